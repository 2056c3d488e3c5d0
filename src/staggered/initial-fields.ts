/** A scenario's initial fields, on the grid. */
import type { Point } from "../geometry/rings";
import { roundTo } from "../numerics/scalar";
import { AXIS_NAMES, contains } from "../scenario/domain";
import { InputError } from "../scenario/errors";
import { compileExpression } from "../scenario/expression";
import { planarFields } from "../scenario/fields";
import type { Scenario } from "../scenario/schema";
import { cellCount, type Grid, toScene } from "./grid";
import type { Medium } from "./medium";
import { type Patch, patchCell } from "./patch";

/** A component's value at a point in grid coordinates. Outside the domain it is 0 wherever it is not finite. */
export type InitialField = (point: Point) => number;

/** One for each component, or undefined where the scenario gives none. */
export function initialFields(
  { physics, initial, domain }: Scenario,
  grid: Grid,
): (InitialField | undefined)[] {
  const byComponent = planarFields(physics).toSorted((a, b) => a.component - b.component);
  return byComponent.map(({ name, sign }) => {
    const text = initial?.[name];
    if (text === undefined) return undefined;
    const expression = compileExpression(String(text), AXIS_NAMES);
    return (place) => {
      const point = toScene(grid, place);
      const value = expression([point[0], grid[1].isFlat ? 0 : point[1], 0]);
      if (Number.isFinite(value)) return sign * value;
      if (!contains(domain, point)) return 0;
      const where = domain.min.map((_, axis) => roundTo(point[axis], 3)).join(", ");
      throw InputError.at(
        ["initial", name],
        `Is ${value} at (${where}). It must be finite all over the domain.`,
      );
    };
  });
}

/** A state of the given size that holds u and the fluxes at time 0. */
export function sampleInitialFields(
  scenario: Scenario,
  patch: Patch,
  medium: Medium,
  size: number,
): Float64Array {
  const { grid } = patch;
  const state = new Float64Array(size);
  initialFields(scenario, grid).forEach((field, component) => {
    if (!field) return;
    for (let j = 0, index = component * cellCount(grid); j < grid[1].size; j++) {
      for (let i = 0; i < grid[0].size; i++, index++) {
        const opening = component === 0 ? 1 : medium.openings[component - 1][patchCell(patch, [i, j])];
        state[index] =
          field([i + (component === 1 ? 0 : 0.5), j + (component === 2 ? 0 : 0.5)]) * Math.min(opening, 1);
      }
    }
  });
  return state;
}
