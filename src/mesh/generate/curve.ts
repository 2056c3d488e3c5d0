import { distance, lerp, type Point } from "../../geometry/rings";

/** The signed angle by which a path turns at `at`. */
export function turnAt(before: Point, at: Point, after: Point): number {
  const [ax, ay, bx, by] = [at[0] - before[0], at[1] - before[1], after[0] - at[0], after[1] - at[1]];
  return Math.atan2(ax * by - ay * bx, ax * bx + ay * by);
}

/**
 * A stretch of outline without corners, measured by length. Outlines arrive as fine polygons whose vertices lie on
 * the true curve, so a cubic through them recovers it far more closely than the `tolerance` that they were cut to.
 */
export class Curve {
  /** The length up to each point. */
  readonly places: number[] = [0];
  /** The curvature at each point. */
  readonly curvatures: number[];

  constructor(
    readonly points: readonly Point[],
    private readonly tolerance: number,
  ) {
    const { places } = this;
    for (let i = 1; i < points.length; i++) places.push(places[i - 1] + distance(points[i - 1], points[i]));
    this.curvatures = points.map((_, point) => {
      if (points.length < 3) return 0;
      const i = Math.min(Math.max(point, 1), points.length - 2);
      return (2 * turnAt(points[i - 1], points[i], points[i + 1])) / (places[i + 1] - places[i - 1]);
    });
  }

  get length(): number {
    return this.places[this.places.length - 1];
  }

  /** The number of the polygon's edge that holds this place. */
  pieceAt(place: number): number {
    let [low, high] = [0, this.points.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.places[middle] <= place) low = middle;
      else high = middle;
    }
    return low;
  }

  at(place: number): Point {
    const i = this.pieceAt(place);
    const [from, to] = [this.points[i], this.points[i + 1]];
    const length = this.places[i + 1] - this.places[i];
    const t = (place - this.places[i]) / length;
    const [x, y] = lerp(from, to, t);
    const [first, second] = [this.curvatures[i], this.curvatures[i + 1]];
    // A coarser polygon was drawn as one, and its edges stay straight.
    if ((Math.max(Math.abs(first), Math.abs(second)) * length ** 2) / 8 > 2 * this.tolerance) return [x, y];
    const bulge = (length * t * (1 - t) * (first * (2 - t) + second * (1 + t))) / 6;
    return [x + bulge * (to[1] - from[1]), y - bulge * (to[0] - from[0])];
  }
}
