import { roundTo } from "../numerics/scalar";
import { AXIS_NAMES, contains } from "../scenario/domain";
import { InputError } from "../scenario/errors";
import { compileExpression } from "../scenario/expression";
import { planarFields } from "../scenario/fields";
import type { Scenario } from "../scenario/schema";
import type { Program } from "../solver/contract";
import { StaggeredCpuStepper } from "./cpu-stepper";
import type { StaggeredData } from "./data";
import { toScene } from "./grid";
import type { Medium } from "./medium";
import { type Patch, patchCell } from "./patch";
import { depolarize } from "./polarization";

/** The state for the scenario's initial fields: u at time 0, and the flux half a step earlier. */
export function initialState(
  scenario: Scenario,
  program: Program<StaggeredData>,
  patch: Patch,
  medium: Medium,
): Float64Array {
  const { grid, stateSize } = program.data;
  const given = new Float64Array(stateSize);
  for (const { name, component, sign } of planarFields(scenario.physics)) {
    const text = scenario.initial?.[name];
    if (text === undefined) continue;
    const expression = compileExpression(String(text), AXIS_NAMES);
    for (let j = 0, index = component * program.cells; j < grid[1].size; j++) {
      for (let i = 0; i < grid[0].size; i++, index++) {
        const point = toScene(grid, [i + (component === 1 ? 0 : 0.5), j + (component === 2 ? 0 : 0.5)]);
        const value = expression([point[0], grid[1].isFlat ? 0 : point[1], 0]);
        const opening = component === 0 ? 1 : medium.openings[component - 1][patchCell(patch, [i, j])];
        if (Number.isFinite(value)) {
          given[index] = sign * value * Math.min(opening, 1);
        } else if (contains(scenario.domain, point)) {
          const where = point.map((coordinate) => roundTo(coordinate, 3)).join(", ");
          throw InputError.at(
            ["initial", name],
            `Is ${value} at (${where}). It must be finite all over the domain.`,
          );
        }
      }
    }
  }

  // Starting the flux at time 0 would cost an order of accuracy, so it goes back by half of its first change.
  const stepper = new StaggeredCpuStepper(program);
  stepper.takeOver(given);
  depolarize(program.data.polarization, stepper.state);
  const start = stepper.state.slice();
  stepper.advanceFlux(new Float64Array(program.signals.length), 0);
  return start.map((value, i) => (program.data.gain[i] === 0 ? 0 : value - (stepper.state[i] - value) / 2));
}
