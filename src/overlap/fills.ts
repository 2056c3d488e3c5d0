/** The rows that give ghost and interpolated nodes their values. */
import type { Point } from "../geometry/rings";
import type { Composite } from "../mesh/overlap";
import { weightsOf } from "../mesh/overlap/donors";
import { nodeAt, pointOf } from "../mesh/overlap/grids";
import type { Terms } from "../numerics/sparse";
import type { RowStage } from "../solver/rows";
import { type Assembly, sheetFor } from "./assembly";
import { nodeOf, type Rule, type Site, wallRules } from "./ghosts";
import { merged, RowList } from "./rows";
import type { Medium, Quantity } from "./scheme";

/** A known field at the end of the step, in terms of the signals or the state. */
export type Known = (quantity: Quantity, component: number, at: Point) => Terms;

/** The weights that make a difference of one more than the order vanish. */
export const EXTRAPOLATION: Record<number, number[]> = { 2: [3, -3, 1], 4: [5, -10, 10, -5, 1] };

export function rulesOfWalls(
  { collars }: Composite,
  media: Medium[],
  components: number[],
  isPinned: boolean,
  order: number,
): Rule[] {
  const groups = components.length > 1 ? [[0], [1, 2]] : [[0]];
  return collars
    .filter((sides) => sides.length > 0)
    .flatMap((sides) =>
      groups.flatMap((group) =>
        wallRules({
          collars: sides,
          media: sides.map(({ region }) => media[region]),
          components: group,
          isPinned,
          order,
        }),
      ),
    );
}

/** The walls act on the whole field, so in the surrounding region the `incident` one is added first, and taken off after. */
export function wallRows(
  assembly: Assembly,
  rules: Rule[],
  quantities: Quantity[],
  incident?: Known,
): RowStage {
  const rows = new RowList();
  for (const quantity of quantities) {
    const indexOf = (site: Site): number =>
      assembly.planeStart(quantity.plane, site.component) + nodeOf(site);
    const cache = new Map<number, Terms>();
    const incidentAt = (site: Site): Terms => {
      if (!incident || site.collar.region !== 0) return [];
      const index = indexOf(site);
      const terms =
        cache.get(index) ?? incident(quantity, site.component, pointOf(site.collar, site.column, site.row));
      cache.set(index, terms);
      return terms;
    };
    for (const { target, terms } of rules) {
      rows.push(terms.map(([site, weight]) => [indexOf(site), weight]));
      if (incident)
        rows.push(
          merged([
            [incidentAt(target), -1],
            ...terms.map(([site, weight]) => [incidentAt(site), weight] as const),
          ]),
        );
      rows.end(indexOf(target));
    }
  }
  return rows.stage();
}

/** They run after the walls' rows, whose ghosts they may read. */
export function overlapRows(
  assembly: Assembly,
  composite: Composite,
  quantities: Quantity[],
  order: number,
): RowStage {
  const rows = new RowList();
  for (const component of assembly.components) {
    const starts = quantities.map(({ plane }) => assembly.planeStart(plane, component));
    const add = (node: number, terms: Terms): void => {
      for (const start of starts) rows.push(terms, 1, start).end(start + node);
    };
    for (const { node, donors } of composite.interpolations)
      add(
        node,
        weightsOf(donors, undefined, component === 0 ? undefined : sheetFor(donors.grid, component).ends),
      );
    for (const collar of composite.collars.flat()) {
      for (let i = 0; i < collar.width; i++)
        add(
          collar.start + i,
          EXTRAPOLATION[order].map((weight, k) => [nodeAt(collar, i, k + 1), weight]),
        );
    }
  }
  return rows.stage();
}
