/** The nodes near the metal's surface, with the signed distance φ, which is positive inside, and its gradient. */
import type { Point } from "../../geometry/rings";
import { clamp } from "../../numerics/scalar";
import type { DrawnShapes } from "../../stencil/shapes";
import { shifted, type Sites } from "../../stencil/sites";

export interface BandNode {
  index: number;
  point: Point;
  /** A `rim` node (the paper's B1) is outside, beside one inside. A `seed` (S) is outside, beside one of the rim. */
  layer: "inside" | "rim" | "seed";
  phi: number;
  /** Into the metal. */
  normal: Point;
  /** Positive where the metal is convex. */
  curvature: number;
}

export const DIRECTIONS = [0, 1].flatMap((axis) => [-1, 1].map((side) => ({ axis, side })));

/** In cells. Values from deeper nodes reach the ghosts with a weight of about 3 to the power of minus this. */
const DEPTH = 4;
const ON_THE_SURFACE = 1e-3;
/** The largest |κ|h. A tighter bend is as good as a corner. */
const TIGHTEST_BEND = 0.3;
/** Where two faces meet at a right angle |∇φ| is 0.707. Below that, the differences span opposite faces. */
const LEAST_SLOPE = 0.69;

export class Band {
  /** By the index of u. */
  readonly nodes = new Map<number, BandNode>();
  private readonly metal: number;
  private readonly feet = new Map<number, ReturnType<DrawnShapes["nearest"]>>();
  private readonly isMetal: Uint8Array;

  constructor(
    private readonly sites: Sites,
    private readonly shapes: DrawnShapes,
  ) {
    this.metal = sites.patch.regions.findIndex(({ fill }) => fill.isMetal);
    this.isMetal = new Uint8Array(sites.cells);
    if (this.metal < 0) return;
    const points = this.realNodes();
    for (const point of points())
      this.isMetal[sites.index(0, point)] = Number(shapes.regionAt(point) === this.metal);
    const surface = (): Point[] =>
      [...points()].filter(
        (point) => this.isInside(point) && this.around(point).some((other) => !this.isInside(other)),
      );
    for (const point of surface()) {
      if (this.phiAt(point) < ON_THE_SURFACE * shapes.scale) this.isMetal[sites.index(0, point)] = 0;
    }

    const ghosts = surface().map((point) => this.add(point, "inside"));
    this.grow(this.grow(ghosts, "rim"), "seed");
    for (let depth = 1, layer = ghosts; depth < DEPTH; depth++) layer = this.grow(layer, "inside");
  }

  isInside(point: Point): boolean {
    return this.isMetal[this.sites.index(0, point)] === 1;
  }

  at(point: Point): BandNode | undefined {
    return this.nodes.get(this.sites.index(0, point));
  }

  inLayer(wanted: BandNode["layer"]): BandNode[] {
    return [...this.nodes.values()].filter(({ layer }) => layer === wanted);
  }

  private realNodes(): () => Generator<Point> {
    const { sites } = this;
    return function* () {
      for (let j = 0; j < sites.grid[1].size; j++) {
        for (let i = 0; i < sites.grid[0].size; i++) {
          const point = sites.pointOf(0, i, j);
          if (sites.isReal(0, point)) yield point;
        }
      }
    };
  }

  private around(point: Point): Point[] {
    return DIRECTIONS.map(({ axis, side }) => shifted(point, axis, side));
  }

  /** Adds the next layer, outwards or inwards. */
  private grow(from: BandNode[], layer: BandNode["layer"]): BandNode[] {
    return from
      .flatMap(({ point }) => this.around(point))
      .flatMap((point) =>
        this.at(point) || this.isInside(point) !== (layer === "inside") ? [] : this.add(point, layer),
      );
  }

  private add(image: Point, layer: BandNode["layer"]): BandNode {
    const { sites, shapes } = this;
    const index = sites.index(0, image);
    const { point } = sites.locate(index);
    const foot = this.footOf(index);
    const [dx, dy] = sites.grid.map(
      ({ spacing }, axis) =>
        (this.phiAt(shifted(point, axis, 1)) - this.phiAt(shifted(point, axis, -1))) / (2 * spacing),
    );
    const slope = Math.hypot(dx, dy);
    const [outX, outY] = foot?.normal ?? [1, 0];
    const limit = TIGHTEST_BEND / shapes.scale;
    const node: BandNode = {
      index,
      point,
      layer,
      phi: this.phiAt(point),
      normal: slope > LEAST_SLOPE ? [dx / slope, dy / slope] : [-outX, -outY],
      curvature: clamp(foot?.curvature ?? 0, -limit, limit),
    };
    this.nodes.set(index, node);
    return node;
  }

  private phiAt(point: Point): number {
    const foot = this.footOf(this.sites.index(0, point));
    return foot ? -foot.distance : (this.isInside(point) ? 1 : -1) * (DEPTH + 1) * this.shapes.scale;
  }

  private footOf(index: number): ReturnType<DrawnShapes["nearest"]> {
    if (!this.feet.has(index)) {
      const { point } = this.sites.locate(index);
      // Most nodes lie within the shorter reach, which is far quicker to search.
      this.feet.set(
        index,
        this.shapes.nearest(this.metal, point, 2) ?? this.shapes.nearest(this.metal, point, DEPTH + 1),
      );
    }
    return this.feet.get(index);
  }
}

/** Whether two nodes face opposite ways, as on the two sides of a thin wall. */
export const areOpposed = ({ normal: a }: BandNode, { normal: b }: BandNode): boolean =>
  a[0] * b[0] + a[1] * b[1] < -0.3;
