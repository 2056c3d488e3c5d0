/** Whether the walls leave room for their grids, and what resolution would make it. */
import { type Box, distance, lerp, type Point } from "../../geometry/rings";
import { type Wall, WallIndex } from "./wall";

/** A place that needs cells smaller by `factor`. */
export interface Squeeze {
  kind: "bend" | "gap" | "side" | "donor";
  at: Point;
  factor: number;
}

/** In cells: the radius of a bend that a grid lies within, and of one that it lies round. */
export const TIGHTEST_HOLLOW = 5;
export const TIGHTEST_BULGE = 3.5;
/** In cells: between two walls, and from a wall to a side of the domain that is not open. */
const NARROWEST_GAP = 6;
const NARROWEST_MARGIN = 7.5;

/** A side of a wall that has a grid. */
export interface Side {
  region: number;
  /** 1 outside the loop, and −1 inside it. */
  side: number;
  /** Its refractive index over the lower of the two sides'. */
  contrast: number;
}

/** A dense body traps its waves, so a cramped overlap within it has time to make them grow. */
const hollowFor = (contrast: number): number => TIGHTEST_HOLLOW + Math.min(1.5 * (contrast - 1), 3.5);

export interface Surroundings {
  /** For each wall. */
  sides: Side[][];
  /** The domain's closed sides. Open ones are infinitely far. */
  enclosure: Box;
  cell: number;
}

export function findSqueezes(walls: readonly Wall[], { sides, enclosure, cell }: Surroundings): Squeeze[] {
  const index = new WallIndex(walls, NARROWEST_GAP * cell);
  const squeezes: Squeeze[] = [];
  const need = (kind: Squeeze["kind"], at: Point, cells: number, room: number): void => {
    if (cells * cell > room) squeezes.push({ kind, at, factor: (cells * cell) / Math.max(room, 0) });
  };
  walls.forEach(({ ring, normals, curvatures }, number) =>
    ring.forEach((at, node) => {
      const others = index.around(at);
      for (const { side, contrast } of sides[number]) {
        const curvature = side * curvatures[node];
        need("bend", at, curvature < 0 ? hollowFor(contrast) : TIGHTEST_BULGE, 1 / Math.abs(curvature));
        // The widest disc that touches the wall here, and no wall that faces it.
        let [width, across] = [Infinity, at];
        for (const other of others) {
          const [dx, dy] = [other.at[0] - at[0], other.at[1] - at[1]];
          const rise = side * (dx * normals[node][0] + dy * normals[node][1]);
          if (rise <= 0 || dx * dx + dy * dy >= width * rise) continue;
          if (other.wall === number && 2 * rise < distance(at, other.at)) continue;
          [width, across] = [(dx * dx + dy * dy) / rise, other.at];
        }
        need("gap", lerp(at, across, 0.5), NARROWEST_GAP, width);
      }
      const margins = [0, 1].flatMap((axis) => [
        at[axis] - enclosure.min[axis],
        enclosure.max[axis] - at[axis],
      ]);
      if (sides[number].length > 0) need("side", at, NARROWEST_MARGIN, Math.min(...margins));
    }),
  );
  return squeezes;
}
