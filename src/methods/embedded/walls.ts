/** What a rule for perfect conductors changes. Each answer is undefined where the rule has nothing to say. */
import type { Point } from "../../geometry/rings";
import type { Terms } from "../../numerics/sparse";

export interface Walls {
  /** The unknown's weight in the energy, as a share of a whole cell's. 0 if it is dead, or follows others. */
  share(plane: number, point: Point): number;
  slope(plane: number, axis: number, point: Point): Terms | undefined;
  /** The value of a node that follows others. */
  follower(node: Point): Terms | undefined;
  /** The medium of a live site whose own position lies in the metal. */
  regionFor(plane: number, point: Point): number | undefined;
}
