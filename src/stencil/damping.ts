/**
 * One-sided rows at an interface conserve no energy, so a few modes grow slowly. A loss on the differences of u, in a
 * band beside the interface, outweighs that. It is of higher order than the rows themselves.
 * The flux is left alone, because damping it would turn static fields into growing ones.
 */
import type { Point } from "../geometry/rings";
import { sum } from "../numerics/scalar";
import { sumTerms, type Terms } from "../numerics/sparse";
import { spacingsOf } from "../staggered/grid";
import { CellMarks } from "./cell-marks";
import type { Scheme } from "./scheme";
import { shifted, type Sites } from "./sites";

/** In cells from an interface. */
const BAND = 2;

/** The weights of an undivided difference: signed binomial coefficients. */
export function plainDifference(order: number): number[] {
  if (order === 0) return [1];
  const lower = plainDifference(order - 1);
  return [0, ...lower].map((weight, k) => weight - (lower[k] ?? 0));
}

/** A node's row of DᵀD, where D applies a difference along an axis to each window of nodes that `counts`. */
export function differenceLoss(
  difference: number[],
  axis: number,
  node: Point,
  counts: (window: Point[]) => boolean,
): [weight: number, node: Point][] {
  return difference.flatMap((own, place) => {
    const window = difference.map((_, k) => shifted(node, axis, k - place));
    return counts(window) ? window.map((site, k): [number, Point] => [own * difference[k], site]) : [];
  });
}

export class BandDamping {
  /** It changes rows up to this many cells from an interface. */
  readonly reach: number;
  private readonly difference: number[];
  private readonly band: CellMarks;

  /** `nodes` are those beside interfaces, and `order` is the scheme's. */
  constructor(
    private readonly sites: Sites,
    private readonly scheme: Scheme,
    private readonly strength: number,
    nodes: Point[],
    order: number,
  ) {
    // Scaled so that the largest eigenvalue of DᵀD is 16 at any order.
    const degree = order / 2 + 1;
    this.difference = plainDifference(degree).map((weight) => weight * 2 ** (2 - degree));
    this.reach = BAND + this.difference.length;
    this.band = new CellMarks(sites);
    for (const node of nodes) this.band.addAround(node, BAND);
  }

  /** The fastest decay of a wave, which is half that of u alone. */
  peakRate(speed: number): number {
    return 8 * this.strength * sum(spacingsOf(this.sites.grid).map((spacing) => speed / spacing));
  }

  /** The electric current that does the damping at a node: strength · a · (c/h) · DᵀD u. */
  currentAt(point: Point): Terms {
    const { sites, scheme, band } = this;
    const region = sites.regionAt(point);
    const { a, b } = sites.material(region);
    const isDamped = (window: Point[]): boolean =>
      window.some((node) => band.has(node)) &&
      window.every((node) => sites.regionAt(node) === region && scheme.gain(0, node) > 0);
    return sumTerms(
      sites.axes.flatMap((axis) => {
        const factor = (this.strength * Math.sqrt(a / b)) / sites.grid[axis].spacing;
        const weights = differenceLoss(this.difference, axis, point, isDamped);
        return weights.map(([weight, node]) => [factor * weight, sites.value(0, node)] as const);
      }),
    );
  }
}
