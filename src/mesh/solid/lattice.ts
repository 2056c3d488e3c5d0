/** Meshes of a box, on the lines of a tensor grid. */
import { type Vector, vectorOf } from "../../geometry/vectors";
import { linspace } from "../../numerics/scalar";
import { signedVolume, type SolidMesh } from "./mesh";

/** The ascending coordinates of the grid's planes, along each axis. */
export type GridLines = number[][];

/**
 * `five` leaves a regular tetrahedron in each cube, on the vertices whose indices have an even sum, and `fiveOdd` on
 * the others. Both repeat after two cubes. `six` is Kuhn's cut, round the cube's rising diagonal.
 */
export type Cut = "five" | "fiveOdd" | "six";

// prettier-ignore
const KUHN = [[0, 1, 3, 7], [0, 1, 5, 7], [0, 2, 3, 7], [0, 2, 6, 7], [0, 4, 5, 7], [0, 4, 6, 7]];
// prettier-ignore
const FIVE = [[0, 3, 5, 6], [1, 0, 3, 5], [2, 0, 3, 6], [4, 0, 5, 6], [7, 3, 5, 6]];

export const evenLines = (cubes: number, low = 0, high = 1): GridLines =>
  [0, 1, 2].map(() => linspace(low, high, cubes + 1));

/** Lines no more than `size` apart, which include the ends and each break between them. */
export function linesThrough(low: number, high: number, breaks: readonly number[], size: number): number[] {
  const slack = 1e-7 * (high - low);
  const inner = breaks.filter((at) => at > low + slack && at < high - slack).sort((a, b) => a - b);
  const stops = [low, ...inner.filter((at, i) => i === 0 || at - inner[i - 1] > slack), high];
  const stretches = stops.slice(1).map((end, i) => {
    const pieces = Math.max(1, Math.ceil((end - stops[i]) / size - 1e-6));
    return linspace(stops[i], end, pieces + 1).slice(0, -1);
  });
  return [...stretches.flat(), high];
}

/** Every index triple below `counts`, with x running fastest. */
export function* indicesBelow(counts: readonly number[]): Generator<Vector> {
  for (let k = 0; k < counts[2]; k++) {
    for (let j = 0; j < counts[1]; j++) for (let i = 0; i < counts[0]; i++) yield [i, j, k];
  }
}

export function hexahedralLattice(lines: GridLines): SolidMesh {
  const counts = lines.map(({ length }) => length);
  const points = Array.from(indicesBelow(counts), (index) => vectorOf((axis) => lines[axis][index[axis]]));
  const cells = Array.from(indicesBelow(counts.map((count) => count - 1)), ([i, j, k]) =>
    Array.from(indicesBelow([2, 2, 2]), ([a, b, c]) => i + a + counts[0] * (j + b + counts[1] * (k + c))),
  );
  return { shape: "hexahedron", points, cells, regions: cells.map(() => 0), curves: new Map() };
}

export function tetrahedralLattice(lines: GridLines, cut: Cut): SolidMesh {
  const { points, cells: cubes } = hexahedralLattice(lines);
  const cells = [...indicesBelow(lines.map(({ length }) => length - 1))].flatMap(([i, j, k], cube) => {
    const mirror = cut === "six" ? 0 : (i + j + k + Number(cut === "fiveOdd")) % 2;
    return (cut === "six" ? KUHN : FIVE).map((corners) => {
      const [a, b, c, d] = corners.map((corner) => cubes[cube][corner ^ mirror]);
      return signedVolume([a, b, c, d].map((vertex) => points[vertex])) > 0 ? [a, b, c, d] : [a, b, d, c];
    });
  });
  return { shape: "tetrahedron", points, cells, regions: cells.map(() => 0), curves: new Map() };
}
