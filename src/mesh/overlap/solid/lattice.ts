/** The Cartesian lattice of a 3D scene, with a node at the centre of each cell, and the mirrors at its closed sides. */
import { type Block, toVector, type Vector, vectorOf } from "../../../geometry/vectors";
import { wrap } from "../../../numerics/scalar";
import { boundariesOf, extentsOf } from "../../../scenario/domain";
import type { Boundary, Domain } from "../../../scenario/schema";

export const AXES = [0, 1, 2] as const;

/** Past a closed side, or a belt's seam, a grid keeps this many layers of copies. So no stencil needs folding. */
export const PAD = 3;

export interface Lattice {
  domain: Block;
  counts: Vector;
  spacings: Vector;
  /** The largest spacing. */
  cell: number;
  sides: [Boundary, Boundary][];
}

export function latticeOf(domain: Domain, resolution: number): Lattice {
  const extents = extentsOf(domain);
  const counts = toVector(extents.map((extent) => Math.max(4, Math.ceil(extent * resolution - 1e-9))));
  const spacings = vectorOf((axis) => extents[axis] / counts[axis]);
  return {
    domain: { min: toVector(domain.min), max: toVector(domain.max) },
    counts,
    spacings,
    cell: Math.max(...spacings),
    sides: AXES.map((axis) => boundariesOf(domain, axis)),
  };
}

/** The cell whose values another holds, and the sign that each component of E takes. */
export interface Image {
  cell: number;
  signs: Vector;
}

const UNCHANGED: Vector = [1, 1, 1];

/** Cells count from the domain's corner. Past an open side, each is its own image. */
export function imageOf({ counts, sides }: Lattice, axis: number, cell: number): Image {
  const count = counts[axis];
  const side = cell < 0 ? sides[axis][0] : cell >= count ? sides[axis][1] : "open";
  if (side === "open") return { cell, signs: UNCHANGED };
  if (side === "periodic") return { cell: wrap(cell, count), signs: UNCHANGED };
  const along = side === "pec" ? -1 : 1;
  return {
    cell: (cell < 0 ? 0 : 2 * count) - 1 - cell,
    signs: vectorOf((other) => (other === axis ? -along : along)),
  };
}

/** A node that holds another's value, times a sign for each component. */
export interface Copy {
  node: number;
  source: number;
  signs: Vector;
}
