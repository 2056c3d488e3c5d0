/**
 * Bérenger's perfectly matched layer. In a layer across x, the x flux and the part of u that the x differences have
 * built up both fade. They fade only at the end of a step, since a backward sweep would turn loss into growth, as it
 * does with a convolutional layer.
 */
import type { Point } from "../../geometry/rings";
import { type Grid, MARGIN } from "../../staggered/grid";

const GRADING = 3;
/** The peak rate of loss, in units of wave speed over spacing. */
const PEAK_RATE = 2;

export class SplitAbsorber {
  /** For each axis and each cell along it: the share lost in a step, and its place among the absorbing cells. */
  private readonly strips: { losses: number[]; places: number[]; count: number; start: number }[];

  /** `stride` is the distance that a wave goes in one step. */
  constructor(
    private readonly grid: Grid,
    stride: number,
    allocate: (count: number) => number,
  ) {
    this.strips = grid.map(({ size, first, count: inner, spacing, sides }, axis) => {
      const losses = Array.from({ length: size }, (_, cell) => {
        const end = cell < first ? 0 : 1;
        const [near, far] = end === 0 ? [first - MARGIN, 1] : [first + inner + MARGIN, size - 1];
        const depth = sides[end] === "open" ? Math.max((cell + 0.5 - near) / (far - near), 0) : 0;
        return -Math.expm1((-PEAK_RATE * stride * depth ** GRADING) / spacing);
      });
      let count = 0;
      const places = losses.map((loss) => (loss > 0 ? count++ : -1));
      return { losses, places, count, start: allocate(count * grid[1 - axis].size) };
    });
  }

  lossAt(axis: number, node: Point): number {
    return this.strips[axis].losses[Math.floor(node[axis])];
  }

  /** The part of u that is kept apart at a node, if any. In a corner it is that of x, and the rest is that of y. */
  partAt(node: Point): { axis: number; index: number } | undefined {
    const axis = [0, 1].find((candidate) => this.lossAt(candidate, node) > 0);
    if (axis === undefined) return undefined;
    const { places, count, start } = this.strips[axis];
    const [i, j] = node.map(Math.floor);
    return { axis, index: start + (axis === 0 ? j * count + places[i] : places[j] * this.grid[0].size + i) };
  }
}
