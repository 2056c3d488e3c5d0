/** Hexahedra for boxes, cylinders and spheres: a lattice, in which each round block becomes a core wrapped in shells. */
import { axisVector, plus, scaled, unit, type Vector, vectorOf } from "../../../geometry/vectors";
import { linspace } from "../../../numerics/scalar";
import type { Domain, SceneObject } from "../../../scenario/schema";
import { type GridLines, indicesBelow, linesThrough } from "../lattice";
import { type CellMap, REFERENCE_VERTICES, type SolidMesh, weighted } from "../mesh";
import { flatFaces, type RoundBlock } from "./blocks";

/** The core's half-width over the smallest radius. */
const CORE = 0.42;

/** Places a point of the block's own surface, given from its centre in half-widths, on one of the nested surfaces. */
type Wrapping = (onBlock: Vector) => Vector;

export function hexahedralLines(
  domain: Domain,
  objects: readonly SceneObject[],
  blocks: readonly RoundBlock[],
  size: number,
): GridLines {
  return [0, 1, 2].map((axis) => {
    const round = blocks.filter(({ axes }) => axes.includes(axis));
    const breaks = round.flatMap(({ centre, half }) =>
      [-half, 0, half].map((offset) => centre[axis] + offset),
    );
    return linesThrough(domain.min[axis], domain.max[axis], [...flatFaces(objects, axis), ...breaks], size);
  });
}

/** From the core's surface out to the block's. `shells` gives the number of layers in a gap of some width. */
function wrappings({ axes, radii, half }: RoundBlock, shells: (gap: number) => number): Wrapping[] {
  const cube =
    (width: number): Wrapping =>
    (onBlock) =>
      scaled(onBlock, width);
  // The tangent spreads the lattice's lines evenly in angle.
  const ball =
    (radius: number): Wrapping =>
    (onBlock) =>
      scaled(
        unit(vectorOf((axis) => (axes.includes(axis) ? Math.tan((Math.PI / 4) * onBlock[axis]) : 0))),
        radius,
      );
  const widths = [CORE * radii[0], ...radii, half];
  const given = [cube(widths[0]), ...radii.map(ball), cube(half)];
  const between = given.slice(1).flatMap((outer, i) =>
    linspace(0, 1, shells(widths[i + 1] - widths[i]) + 1)
      .slice(1)
      .map(
        (t): Wrapping =>
          (onBlock) =>
            weighted([given[i](onBlock), outer(onBlock)], [1 - t, t]),
      ),
  );
  return [given[0], ...between];
}

/** All of its cells are in region 0. */
export function wrappedLattice(
  lines: GridLines,
  blocks: readonly RoundBlock[],
  shells: (gap: number) => number,
): SolidMesh {
  const mesh: SolidMesh = { shape: "hexahedron", points: [], cells: [], regions: [], curves: new Map() };
  const numbers = new Map<string, number>();
  const add = (map: CellMap, nameOf: (corner: Vector) => string, isCurved: boolean): void => {
    const vertices = REFERENCE_VERTICES.hexahedron.map((corner) => {
      const number = numbers.get(nameOf(corner)) ?? mesh.points.push(map(corner)) - 1;
      numbers.set(nameOf(corner), number);
      return number;
    });
    if (isCurved) mesh.curves.set(mesh.cells.length, map);
    mesh.cells.push(vertices);
    mesh.regions.push(0);
  };
  const surfaces = blocks.map((block) => wrappings(block, shells));

  for (const index of indicesBelow(lines.map(({ length }) => length - 1))) {
    const plain: CellMap = (at) =>
      vectorOf((k) => (1 - at[k]) * lines[k][index[k]] + at[k] * lines[k][index[k] + 1]);
    const name = (corner: Vector): string => plus(index, corner).join();
    const middle = plain([0.5, 0.5, 0.5]);
    const number = blocks.findIndex(({ centre, axes, half }) =>
      axes.every((k) => Math.abs(middle[k] - centre[k]) < half),
    );
    if (number < 0) {
      add(plain, name, false);
      continue;
    }

    const [{ centre, axes, half }, layers] = [blocks[number], surfaces[number]];
    const onBlock = (at: Vector): Vector =>
      vectorOf((k) => (axes.includes(k) ? (plain(at)[k] - centre[k]) / half : 0));
    const onLayer = (layer: number, at: Vector): Vector =>
      plus(
        vectorOf((k) => (axes.includes(k) ? centre[k] : plain(at)[k])),
        layers[layer](onBlock(at)),
      );
    const nameOn = (layer: number, corner: Vector): string =>
      layer === layers.length - 1 ? name(corner) : `${number} ${layer} ${name(corner)}`;
    add(
      (at) => onLayer(0, at),
      (corner) => nameOn(0, corner),
      false,
    );

    for (const [axis, side] of axes.flatMap((k) => [
      [k, 0],
      [k, 1],
    ])) {
      const onFace = (at: Vector): Vector => plus(at, axisVector(axis, side - at[axis]));
      if (Math.abs(onBlock(onFace(middle))[axis]) < 1 - 1e-6) continue;
      const outwards = (at: Vector): number => (side ? at[axis] : 1 - at[axis]);
      for (let layer = 0; layer + 1 < layers.length; layer++) {
        const map: CellMap = (at) =>
          weighted(
            [onLayer(layer, onFace(at)), onLayer(layer + 1, onFace(at))],
            [1 - outwards(at), outwards(at)],
          );
        add(map, (corner) => nameOn(layer + outwards(corner), onFace(corner)), true);
      }
    }
  }
  return mesh;
}
