/** The plane curves from which a chart is swept. Arcs run anticlockwise from where a curve crosses the +x axis. */
import { gaussRule } from "../../../numerics/jacobi";
import { clamp, wrap } from "../../../numerics/scalar";

export interface CurvePoint {
  x: number;
  y: number;
  /** Of the outward normal's angle. */
  cos: number;
  sin: number;
  curvature: number;
}

export interface Curve {
  /** Set if its curvature is the same everywhere. */
  isUniform: boolean;
  at(arc: number): CurvePoint;
  /** The arc of the point that lies nearest. */
  arcOf(x: number, y: number): number;
}

export const STRAIGHT: Curve = {
  isUniform: true,
  at: (arc) => ({ x: 0, y: arc, cos: 1, sin: 0, curvature: 0 }),
  arcOf: (_, y) => y,
};

const PANELS = 16;
const RULE = gaussRule(4);

/** A step from 0 to 1 between −1 and 1, with two continuous derivatives. */
function step(x: number): number {
  const t = clamp(x, -1, 1);
  return 1 / 2 + (t * (15 - 10 * t ** 2 + 3 * t ** 4)) / 16;
}

/** The integral of `step`. */
const ramp = (x: number): number =>
  Math.abs(x) >= 1 ? Math.max(x, 0) : x / 2 + (5 + 15 * x ** 2 - 5 * x ** 4 + x ** 6) / 32;

/**
 * A rectangle with round corners, or a circle. Its curvature eases in over `easing` either side of each corner's start,
 * since a jump would put a kink in the grid lines off the wall.
 */
export class RoundedRectangle implements Curve {
  readonly isUniform: boolean;
  /** The arc of a quarter of it, and that up to the middle of the first corner. */
  readonly quarter: number;
  readonly toCorner: number;
  /** The straight parts of the first quarter: up the right side, and then along the top. */
  private rise: number;
  private run: number;
  /** How far left and up it has gone at the start of each panel of the corner. */
  private travel: [number, number][] = [];

  constructor(
    private readonly halves: readonly [number, number],
    private readonly radius: number,
    private readonly easing: number,
  ) {
    [this.run, this.rise] = halves.map((half) => Math.max(half - radius, 0));
    this.isUniform = this.run + this.rise < 1e-9 * radius;
    // Easing widens a corner a little, so the sides are shortened to leave the faces where they were drawn.
    for (let round = 0; round < 3; round++) {
      this.tabulate();
      const [width, height] = this.travelTo(this.rise + this.bend + this.run);
      this.run = Math.max(this.run + halves[0] - width, 0);
      this.rise = Math.max(this.rise + halves[1] - height, 0);
    }
    this.tabulate();
    this.quarter = this.rise + this.bend + this.run;
    this.toCorner = this.rise + this.bend / 2;
    this.halves = this.travelTo(this.quarter);
  }

  at(arc: number): CurvePoint {
    const { quarter } = this;
    const signed = wrap(arc + 2 * quarter, 4 * quarter) - 2 * quarter;
    const [flipX, flipY] = [Math.abs(signed) > quarter ? -1 : 1, signed < 0 ? -1 : 1];
    const folded = quarter - Math.abs(quarter - Math.abs(signed));
    const [left, up] = this.travelTo(folded);
    const angle = this.angleAt(folded);
    return {
      x: flipX * (this.halves[0] - left),
      y: flipY * up,
      cos: flipX * Math.cos(angle),
      sin: flipY * Math.sin(angle),
      curvature: this.overCorners(folded, step) / this.radius,
    };
  }

  arcOf(x: number, y: number): number {
    const { quarter, radius } = this;
    const [px, py] = [Math.abs(x), Math.abs(y)];
    const [dx, dy] = [px - this.run, py - this.rise];
    let arc = dx > 0 && dy > 0 ? this.rise + radius * Math.atan2(dy, dx) : dx > dy ? py : quarter - px;
    for (let round = 0, change = Number(!this.isUniform); round < 12 && change !== 0; round++) {
      const near = this.at(arc);
      const [gapX, gapY] = [px - near.x, py - near.y];
      const stretch = 1 + near.curvature * (gapX * near.cos + gapY * near.sin);
      change = (gapY * near.cos - gapX * near.sin) / Math.max(stretch, 0.1);
      arc = clamp(arc + change, 0, quarter);
      if (Math.abs(change) < 1e-7 * radius) break;
    }
    return (y < 0 ? -1 : 1) * (x < 0 ? 2 * quarter - arc : arc);
  }

  private get bend(): number {
    return (this.radius * Math.PI) / 2;
  }

  /** The arcs between which the first quarter is curved. */
  private get curved(): [number, number] {
    return [Math.max(this.rise - this.easing, 0), this.rise + this.bend + Math.min(this.easing, this.run)];
  }

  /** Sums over the first quarter's corner and its two neighbours, whose easing may reach it. */
  private overCorners(arc: number, shape: (x: number) => number): number {
    const { rise, run, bend, easing } = this;
    let total = 0;
    for (const start of [-rise - bend, rise, rise + bend + 2 * run])
      total += shape((arc - start) / easing) - shape((arc - start - bend) / easing);
    return total;
  }

  private angleAt(arc: number): number {
    return (this.easing * this.overCorners(arc, ramp)) / this.radius - Math.PI / 2;
  }

  private advance([left, up]: [number, number], from: number, to: number): [number, number] {
    const half = (to - from) / 2;
    const sums: [number, number] = [left, up];
    RULE.nodes.forEach((node, k) => {
      const angle = this.angleAt(from + half * (1 + node));
      sums[0] += half * RULE.weights[k] * Math.sin(angle);
      sums[1] += half * RULE.weights[k] * Math.cos(angle);
    });
    return sums;
  }

  private tabulate(): void {
    const [first, last] = this.curved;
    const panel = (last - first) / PANELS;
    this.travel = [[0, first]];
    for (let k = 0; k < PANELS; k++)
      this.travel.push(this.advance(this.travel[k], first + k * panel, first + (k + 1) * panel));
  }

  private travelTo(arc: number): [left: number, up: number] {
    if (this.isUniform)
      return [this.radius * (1 - Math.cos(arc / this.radius)), this.radius * Math.sin(arc / this.radius)];
    const [first, last] = this.curved;
    if (arc <= first) return [0, arc];
    if (arc >= last) return [this.travel[PANELS][0] + arc - last, this.travel[PANELS][1]];
    const panel = Math.floor((PANELS * (arc - first)) / (last - first));
    return this.advance(this.travel[panel], first + (panel * (last - first)) / PANELS, arc);
  }
}
