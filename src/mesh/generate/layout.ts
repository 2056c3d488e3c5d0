/** What the mesher is asked to fill. */
import { type Box, boundsOf, type Point, type Ring, ringsContain } from "../../geometry/rings";

export interface MeshRegion {
  rings: Ring[];
  /** The length of edge wanted. A region without one is a hole. */
  size?: number;
  /** Fields are singular at corners between regions where this differs. */
  contrast: number;
}

export interface Layout {
  box: Box;
  periodic: readonly boolean[];
  /** They tile the box. */
  regions: MeshRegion[];
  /** How far the rings may stray from the true curves. */
  tolerance: number;
  /** Their coordinates have been rounded by about this much. */
  roundOff: number;
  /** Anything narrower is closed up. */
  gap: number;
  /** How many times edges halve towards the sharpest corners. */
  grading: number;
  /** The most that a curve may turn along one edge, in radians. */
  widestTurn: number;
  mostTriangles: number;
}

export const OUTSIDE = -1;

/** Gives the number of the region at a point, or `OUTSIDE`. */
export function regionFinder({ regions }: Layout): (point: Point) => number {
  const boxed = regions.map(({ rings }) => rings.map((ring) => ({ ring, ...boundsOf([ring]) })));
  return (point) => {
    const [x, y] = point;
    return boxed.findIndex((rings) => {
      const near = rings.filter(({ min, max }) => x >= min[0] && x <= max[0] && y >= min[1] && y <= max[1]);
      return ringsContain(
        near.map(({ ring }) => ring),
        point,
      );
    });
  };
}

/** Infinite where nothing is meshed. */
export const sizeIn = ({ regions }: Layout, region: number): number => regions[region]?.size ?? Infinity;

export const largestSize = ({ regions }: Layout): number =>
  Math.max(0, ...regions.map(({ size }) => size ?? 0));
