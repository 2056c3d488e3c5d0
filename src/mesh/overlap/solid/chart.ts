/**
 * A patch of a body's surface, made by sweeping a profile along a plan. Its grid lines follow the lines of curvature, so
 * they stay at right angles at any distance from the wall, and no operator on it has mixed derivatives.
 */
import { dot, minus, plus, type Vector, vectorOf } from "../../../geometry/vectors";
import { wrap } from "../../../numerics/scalar";
import type { Curve, CurvePoint } from "./curves";
import { PAD } from "./lattice";

export interface Pose {
  centre: Vector;
  /** The plan lies in the plane of the first two. */
  axes: readonly Vector[];
}

/** The nodes along one of a chart's curves, not counting the `PAD` at each end. They lie evenly about its arc 0. */
export interface Ruling {
  curve: Curve;
  count: number;
  spacing: number;
  /** Set if they go all the way round. */
  isClosed?: boolean;
}

export class Chart {
  readonly width: number;
  readonly height: number;
  private readonly plan: CurvePoint[];
  /** With x measured from the plan. */
  private readonly profile: CurvePoint[];
  private readonly girth: number;

  constructor(
    private readonly pose: Pose,
    readonly rulings: readonly [plan: Ruling, profile: Ruling],
  ) {
    [this.width, this.height] = rulings.map(({ count }) => count + 2 * PAD);
    const [plan, profile] = rulings.map(({ curve, count, spacing }) =>
      Array.from({ length: count + 2 * PAD }, (_, index) =>
        curve.at((index - PAD - (count - 1) / 2) * spacing),
      ),
    );
    this.girth = rulings[1].curve.at(0).x;
    this.plan = plan;
    this.profile = profile.map((point) => ({ ...point, x: point.x - this.girth }));
  }

  /** A column is a node on the wall with those along its normal. They are numbered row by row. */
  get columns(): number {
    return this.width * this.height;
  }

  /** `offset` is along the outward normal. */
  pointAt(column: number, offset: number): Vector {
    const [plan, profile] = this.curvesAt(column);
    const out = profile.x + offset * profile.cos;
    const local = this.turned(
      plan.x + out * plan.cos,
      plan.y + out * plan.sin,
      profile.y + offset * profile.sin,
    );
    return plus(this.pose.centre, local);
  }

  /** The unit tangents along the plan and the profile, and the outward normal. */
  frameAt(column: number): Vector[] {
    const [plan, profile] = this.curvesAt(column);
    return [
      this.turned(-plan.sin, plan.cos, 0),
      this.turned(-profile.sin * plan.cos, -profile.sin * plan.sin, profile.cos),
      this.turned(profile.cos * plan.cos, profile.cos * plan.sin, profile.sin),
    ];
  }

  /** The distance between nodes along the plan or the profile. It turns negative where the normals have crossed. */
  spacingAt(column: number, offset: number, axis: number): number {
    const [plan, profile] = this.curvesAt(column);
    const stretch =
      axis === 0 ? plan.curvature * (profile.x + offset * profile.cos) : profile.curvature * offset;
    return this.rulings[axis].spacing * (1 + stretch);
  }

  /** A point's two indices, and its offset from the wall. */
  locate(point: Vector): Vector {
    const relative = minus(point, this.pose.centre);
    const [x, y, z] = this.pose.axes.map((axis) => dot(axis, relative));
    const [along, across] = this.rulings;
    const planArc = along.curve.arcOf(x, y);
    const plan = along.curve.at(planArc);
    const out = this.girth + (x - plan.x) * plan.cos + (y - plan.y) * plan.sin;
    const profileArc = across.curve.arcOf(out, z);
    const profile = across.curve.at(profileArc);
    const i = planArc / along.spacing + (along.count - 1) / 2;
    return [
      PAD + (along.isClosed ? wrap(i + 0.5, along.count) - 0.5 : i),
      PAD + profileArc / across.spacing + (across.count - 1) / 2,
      (out - profile.x) * profile.cos + (z - profile.y) * profile.sin,
    ];
  }

  private curvesAt(column: number): [CurvePoint, CurvePoint] {
    return [this.plan[column % this.width], this.profile[Math.floor(column / this.width)]];
  }

  private turned(x: number, y: number, z: number): Vector {
    const [u, v, w] = this.pose.axes;
    return vectorOf((axis) => x * u[axis] + y * v[axis] + z * w[axis]);
  }
}
