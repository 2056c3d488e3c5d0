/** A scenario's initial fields, at any point. */
import type { Point } from "../geometry/rings";
import { formatPoint } from "../mesh/generate";
import { AXIS_NAMES, contains } from "../scenario/domain";
import { InputError } from "../scenario/errors";
import { compileExpression } from "../scenario/expression";
import { planarFields } from "../scenario/fields";
import type { Scenario } from "../scenario/schema";

/** u, wx and wy. Each is undefined if the scenario does not give it. */
export function initialFields({
  physics,
  initial = {},
  domain,
}: Scenario): (((at: Point) => number) | undefined)[] {
  return planarFields(physics)
    .toSorted((a, b) => a.component - b.component)
    .map(({ name, sign }) => {
      if (initial[name] === undefined) return undefined;
      const expression = compileExpression(String(initial[name]), AXIS_NAMES);
      return (at) => {
        const value = expression([at[0], at[1], 0]);
        if (Number.isFinite(value)) return sign * value;
        if (!contains(domain, at)) return 0;
        throw InputError.at(
          ["initial", name],
          `Is ${value} at ${formatPoint(at)}. It must be finite all over the domain.`,
        );
      };
    });
}

/** To fourth order, from points half a cell apart. */
export function slopeAt(field: (at: Point) => number, [x, y]: Point, axis: number, cell: number): number {
  const at = (cells: number): number => field(axis === 0 ? [x + cells * cell, y] : [x, y + cells * cell]);
  return (8 * (at(0.5) - at(-0.5)) - (at(1) - at(-1))) / (6 * cell);
}
