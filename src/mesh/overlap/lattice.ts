/** The Cartesian lattice of a scene: a node at the centre of each cell, and more cells beyond each open side. */
import { type Box, type Point, toPoint } from "../../geometry/rings";
import { boundariesOf, extentsOf } from "../../scenario/domain";
import { metalPinsScalar } from "../../scenario/fields";
import type { Boundary, Scenario } from "../../scenario/schema";
import type { Block, End } from "./grids";

export interface Lattice {
  domain: Box;
  /** The domain's cells. */
  counts: Point;
  spacings: Point;
  /** The larger spacing. */
  cell: number;
  ends: [End, End][];
}

export function latticeOf({ domain, physics }: Scenario, resolution: number): Lattice {
  const extents = extentsOf(domain);
  const counts = toPoint(extents.map((extent) => Math.max(4, Math.ceil(extent * resolution - 1e-9))));
  const spacings = toPoint(extents.map((extent, axis) => extent / counts[axis]));
  const endFor = (boundary: Boundary): End => {
    if (boundary === "open") return "none";
    if (boundary === "periodic") return "wrap";
    return (boundary === "pec") === metalPinsScalar(physics) ? "odd" : "even";
  };
  return {
    domain: { min: toPoint(domain.min), max: toPoint(domain.max) },
    counts,
    spacings,
    cell: Math.max(...spacings),
    ends: [0, 1].map((axis) => boundariesOf(domain, axis).map(endFor) as [End, End]),
  };
}

/** The cells from `first` up to `end`, counted from the domain's corner. */
function blockOf(lattice: Lattice, region: number, first: number[], end: number[]): Omit<Block, "ends"> {
  const { domain, spacings } = lattice;
  return {
    kind: "block",
    region,
    start: 0,
    width: end[0] - first[0],
    height: end[1] - first[1],
    origin: toPoint(first.map((cell, axis) => domain.min[axis] + (cell + 0.5) * spacings[axis])),
    spacings,
  };
}

const cellsOf = ({ domain, spacings }: Lattice, point: Point, round: (cells: number) => number): number[] =>
  point.map((value, axis) => round((value - domain.min[axis]) / spacings[axis]));

/** The block that fills the domain. Past an open side it clears `covered` as well, and then has `margin` cells more. */
export function outerBlock(lattice: Lattice, covered: Box, margin: number): Block {
  const { counts, ends } = lattice;
  const first = cellsOf(lattice, covered.min, Math.floor).map((cell, axis) =>
    ends[axis][0] === "none" ? Math.min(cell, 0) - margin : 0,
  );
  const end = cellsOf(lattice, covered.max, Math.ceil).map((cell, axis) =>
    ends[axis][1] === "none" ? Math.max(cell, counts[axis]) + margin : counts[axis],
  );
  return { ...blockOf(lattice, 0, first, end), ends };
}

export function innerBlock(lattice: Lattice, region: number, bounds: Box, margin: number): Block {
  const first = cellsOf(lattice, bounds.min, Math.floor).map((cell) => cell - margin);
  const end = cellsOf(lattice, bounds.max, Math.ceil).map((cell) => cell + margin);
  const ends: [End, End] = ["none", "none"];
  return { ...blockOf(lattice, region, first, end), ends: [ends, ends] };
}
