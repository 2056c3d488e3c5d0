/** Flat pictures of a cavity, as plain data: a 2D scene itself, or a cut through a 3D one. */
import type { Point } from "../../geometry/rings";
import { plus, minus, type Vector, vectorOf } from "../../geometry/vectors";
import { cornersOf, type SolidMesh, TETRAHEDRON_EDGES } from "../../mesh/solid/mesh";
import { linspace, maxAbs, roundTo } from "../../numerics/scalar";
import type { Domain } from "../../scenario/schema";

export interface Tile {
  outline: Point[];
  /** From 0 to 1, or from −1 in a signed picture. NaN leaves it blank. */
  value: number;
}

export interface Picture {
  min: Point;
  max: Point;
  label: string;
  /** What the two ends of the colour bar stand for. */
  ends: [string, string];
  /** What blank tiles stand for, if there are any. */
  blank?: string;
  isSigned: boolean;
  /** Set if the tiles are the mesh's own cells, whose edges are then drawn. */
  isMesh: boolean;
  tiles: Tile[];
  /** Each from its middle, with its half-length. */
  arrows: [at: Point, half: Point][];
}

/** The plane across an axis, at a share of the domain's extent. */
export interface Cut {
  axis: number;
  share: number;
}

const PIXELS = 128;
const PIXELS_TO_AN_ARROW = 9;

const flatten = (point: readonly number[], { axis }: Cut): Point => [
  point[axis === 0 ? 1 : 0],
  point[axis === 2 ? 1 : 2],
];

/** Just off any plane of the lattice, on which a cut would graze whole faces. */
const levelOf = ({ min, max }: Domain, { axis, share }: Cut): number =>
  min[axis] + (max[axis] - min[axis]) * (1e-4 + 0.9997 * share);

/** The size of a field on a cut, and arrows for its part in the plane. `fieldAt` is undefined in metal. */
export function fieldPicture(
  domain: Domain,
  cut: Cut,
  fieldAt: (point: Vector) => Vector | undefined,
): Picture {
  const [min, max] = [flatten(domain.min, cut), flatten(domain.max, cut)];
  const longest = Math.max(max[0] - min[0], max[1] - min[1]);
  const [xs, ys] = [0, 1].map((k) =>
    linspace(min[k], max[k], 1 + Math.ceil((PIXELS * (max[k] - min[k])) / longest)),
  );
  const samples = ys.slice(1).flatMap((top, j) =>
    xs.slice(1).flatMap((right, i) => {
      const at: Point = [(xs[i] + right) / 2, (ys[j] + top) / 2];
      const inSpace = [...at].toSpliced(cut.axis, 0, levelOf(domain, cut));
      const field = fieldAt(vectorOf((axis) => inSpace[axis]));
      const outline: Point[] = [
        [xs[i], ys[j]],
        [right, ys[j]],
        [right, top],
        [xs[i], top],
      ];
      const hasArrow =
        i % PIXELS_TO_AN_ARROW === 4 &&
        j % PIXELS_TO_AN_ARROW === 4 &&
        i + 5 < xs.length &&
        j + 5 < ys.length;
      return field ? { at, field, outline, hasArrow, size: Math.hypot(...field) } : [];
    }),
  );
  // A source or a sharp edge would otherwise leave all the rest dark.
  const top = samples.map(({ size }) => size).sort((a, b) => a - b)[Math.floor(0.985 * samples.length)] || 1;
  const reach = (0.45 * PIXELS_TO_AN_ARROW * longest) / PIXELS;
  return {
    min,
    max,
    label: "|E|",
    ends: ["0", "largest on this cut"],
    isSigned: false,
    isMesh: false,
    tiles: samples.map(({ outline, size }) => ({ outline, value: Math.min(size / top, 1) })),
    arrows: samples
      .filter(({ hasArrow }) => hasArrow)
      .map(({ at, field, size }) => [at, flatten(plus([0, 0, 0], field, reach / Math.max(size, top)), cut)]),
  };
}

/** The tetrahedra that a cut meets, each with its value. */
export function meshPicture(
  domain: Domain,
  cut: Cut,
  mesh: SolidMesh,
  values: number[],
  label: string,
): Picture {
  const level = levelOf(domain, cut);
  const tiles = mesh.cells.flatMap((_, cell): Tile[] => {
    const corners = cornersOf(mesh, cell);
    const crossings = TETRAHEDRON_EDGES.flatMap(([a, b]): Point[] => {
      const share = (level - corners[a][cut.axis]) / (corners[b][cut.axis] - corners[a][cut.axis]);
      return share > 0 && share < 1
        ? [flatten(plus(corners[a], minus(corners[b], corners[a]), share), cut)]
        : [];
    });
    const [x, y] = [0, 1].map((k) =>
      crossings.reduce((total, point) => total + point[k] / crossings.length, 0),
    );
    const angleOf = (point: Point): number => Math.atan2(point[1] - y, point[0] - x);
    return crossings.length < 3
      ? []
      : [{ outline: crossings.sort((a, b) => angleOf(a) - angleOf(b)), value: values[cell] }];
  });
  const top = maxAbs(tiles.map(({ value }) => value || 0)) || 1;
  for (const tile of tiles) tile.value /= top;
  return {
    label,
    ends: ["0", String(roundTo(top, 2))],
    min: flatten(domain.min, cut),
    max: flatten(domain.max, cut),
    isSigned: false,
    isMesh: true,
    tiles,
    arrows: [],
  };
}
