/** What the lab's overlay shows of a composite grid. */
import type { Point } from "../geometry/rings";
import { weightsOf } from "../mesh/overlap/donors";
import { ACTIVE, forEachNode, type Grid, INTERPOLATED, nodeAt, pointOf } from "../mesh/overlap/grids";
import type { Composite } from "../mesh/overlap";
import { contains } from "../scenario/domain";
import type { Domain } from "../scenario/schema";
import type { Structure, StructureNode } from "../solver/structure";

/** The grid lines between the nodes that `shows`, with straight runs joined. */
export function gridLines(grids: readonly Grid[], shows: (node: number, at: Point) => boolean): Float32Array {
  const lines: number[] = [];
  for (const grid of grids) {
    const isShown = (i: number, j: number): boolean =>
      j < grid.height &&
      (i < grid.width || grid.kind === "collar") &&
      i >= 0 &&
      j >= 0 &&
      shows(nodeAt(grid, i, j), pointOf(grid, i % grid.width, j));
    forEachNode(grid, (_, i, j) => {
      for (const [di, dj] of isShown(i, j)
        ? [
            [1, 0],
            [0, 1],
          ]
        : []) {
        const isStraight = grid.kind === "block" || dj === 1;
        if (isStraight && isShown(i - di, j - dj)) continue;
        let steps = 0;
        while ((isStraight || steps === 0) && isShown(i + (steps + 1) * di, j + (steps + 1) * dj)) steps++;
        if (steps > 0)
          lines.push(...pointOf(grid, i, j), ...pointOf(grid, (i + steps * di) % grid.width, j + steps * dj));
      }
    });
  }
  return Float32Array.from(lines);
}

function placeOf(grids: readonly Grid[], node: number): Point {
  const grid = grids.findLast(({ start }) => start <= node) ?? grids[0];
  return pointOf(grid, (node - grid.start) % grid.width, Math.floor((node - grid.start) / grid.width));
}

/** Each grid is drawn where it is stepped, and out to the first of its nodes that are interpolated. */
export function structureOf(
  { grids, kinds, interpolations }: Composite,
  domain: Domain,
  field: string,
): Structure {
  const fringe = new Set<number>();
  for (const grid of grids) {
    forEachNode(grid, (node, i, j) => {
      if (kinds[node] !== INTERPOLATED) return;
      const neighbours = [
        nodeAt(grid, i - 1, j),
        nodeAt(grid, i + 1, j),
        nodeAt(grid, i, j - 1),
        nodeAt(grid, i, j + 1),
      ];
      if (neighbours.some((other) => kinds[other] === ACTIVE)) fringe.add(node);
    });
  }
  const nodes = interpolations
    .filter(({ node }) => fringe.has(node))
    .map(({ node, donors }): StructureNode => ({
      at: placeOf(grids, node),
      kind: donors.grid.kind === "block" ? "irregular" : "ghost",
      label: `${field}, interpolated from ${donors.grid.kind === "block" ? "the Cartesian grid" : "a body-fitted grid"}`,
      stencil: weightsOf(donors).map(([donor, weight]) => ({ at: placeOf(grids, donor), field, weight })),
    }));
  const lines = gridLines(
    grids,
    (node, at) => (kinds[node] === ACTIVE || fringe.has(node)) && contains(domain, at),
  );
  return { lines, nodes, legend: { irregular: "From the Cartesian grid", ghost: "From a fitted grid" } };
}
