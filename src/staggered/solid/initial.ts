/** A scenario's initial fields on the 3D grid. H lags E by half a step, so it is taken back by that much. */
import { roundTo } from "../../numerics/scalar";
import { AXIS_NAMES, contains } from "../../scenario/domain";
import { InputError } from "../../scenario/errors";
import { compileExpression } from "../../scenario/expression";
import { solidFields } from "../../scenario/fields";
import type { Scenario } from "../../scenario/schema";
import { applyRows, type RowStage } from "../../solver/rows";
import { depolarize } from "../polarization";
import type { SolidData } from "./data";
import { curlOfElectric } from "./fields";
import { AXES, cellCount, placeOf, siteOf, toScene } from "./grid";
import type { CellKinds } from "./kinds";

/** `seed` gives the auxiliaries their values, from D on the summed edges. */
export function initialState(
  { initial = {}, physics, domain }: Scenario,
  data: SolidData,
  kinds: CellKinds,
  seed: RowStage,
): Float64Array {
  const { grid, stages } = data;
  const cells = cellCount(grid);
  const state = new Float64Array(data.stateSize);
  for (const { name, component } of solidFields(physics).filter((field) => field.name in initial)) {
    const expression = compileExpression(String(initial[name]), AXIS_NAMES);
    for (let cell = 0; cell < cells; cell++) {
      if (kinds.gainOf(component, cell) === 0) continue;
      const point = toScene(grid, placeOf(component, siteOf(grid, cell)));
      const value = expression([...point]);
      const edge = kinds.edges[kinds.ofCell[cell]][component];
      if (Number.isFinite(value)) {
        state[component * cells + cell] =
          value * (edge?.isSummed ? edge.matter.epsilon : (edge?.opening ?? 1));
      } else if (contains(domain, point)) {
        const where = point.map((coordinate) => roundTo(coordinate, 3)).join(", ");
        throw InputError.at(
          ["initial", name],
          `Is ${value} at (${where}). It must be finite all over the domain.`,
        );
      }
    }
  }
  const apply = (stage: RowStage): void => applyRows(stage, state, new Float64Array(0), 0);
  [seed, stages.scatter, stages.electricImages].forEach(apply);
  depolarize(data.polarization, state);
  const curl = curlOfElectric(grid, state);
  for (const axis of AXES) {
    for (let cell = 0; cell < cells; cell++) {
      const gain = kinds.gainOf(3 + axis, cell);
      if (gain > 0) state[(3 + axis) * cells + cell] += (gain / 2) * curl(axis, cell);
    }
  }
  apply(stages.magneticImages);
  return state;
}
