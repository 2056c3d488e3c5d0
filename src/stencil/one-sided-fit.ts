/** Values and derivatives at an interface, from a weighted least-squares quadratic through one side's unknowns. */
import { inverse, Matrix } from "ml-matrix";
import type { Point } from "../geometry/rings";
import { type Terms, weighTerms } from "../numerics/sparse";
import type { Sites } from "./sites";

/** The powers of x and y in each term. */
const POWERS = [
  [0, 0],
  [1, 0],
  [0, 1],
  [2, 0],
  [0, 2],
  [1, 1],
];
/** By degree. Where a side has too few unknowns, these choose the flattest of the fits. */
const RIDGES = [1e-12, 1e-6, 1e-4];

export class OneSidedFit {
  private readonly points: Point[] = [];
  /** For each term, the weight of each point. */
  private readonly weights: number[][];

  /** Fits a plane's unknowns in `region` within `radius` cells of `centre`. */
  constructor(
    private readonly sites: Sites,
    private readonly plane: number,
    region: number,
    centre: Point,
    radius: number,
  ) {
    const reach = sites.grid.map(({ isFlat }) => (isFlat ? 0 : Math.ceil(radius) + 1));
    const rows: number[][] = [];
    const importance: number[] = [];
    for (let j = -reach[1]; j <= reach[1]; j++) {
      for (let i = -reach[0]; i <= reach[0]; i++) {
        const point = sites.pointOf(plane, Math.floor(centre[0]) + i, Math.floor(centre[1]) + j);
        const [x, y] = [point[0] - centre[0], point[1] - centre[1]];
        if (x * x + y * y > radius * radius || sites.regionAt(point) !== region) continue;
        this.points.push(point);
        importance.push(1 / (1 + x * x + y * y));
        rows.push(POWERS.map(([p, q]) => (x ** p * y ** q) / (1 + x * x + y * y)));
      }
    }
    if (rows.length === 0) {
      this.weights = POWERS.map(() => []);
      return;
    }
    const basis = new Matrix(rows);
    const normal = basis.transpose().mmul(basis);
    normal.add(Matrix.diag(POWERS.map(([p, q]) => RIDGES[p + q])));
    this.weights = inverse(normal).mmul(basis.transpose()).mulRowVector(importance).to2DArray();
  }

  /** With `valueAt`, of some other quantity that lives on the same sites. */
  value(valueAt = (point: Point): Terms => this.sites.value(this.plane, point)): Terms {
    return weighTerms(this.weights[0], this.points.map(valueAt));
  }

  derivative(axis: number, order: 1 | 2): Terms {
    const factor = order / this.sites.grid[axis].spacing ** order;
    return weighTerms(
      this.weights[2 * order - 1 + axis].map((weight) => factor * weight),
      this.points.map((point) => this.sites.value(this.plane, point)),
    );
  }
}
