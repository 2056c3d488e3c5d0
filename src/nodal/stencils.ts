/**
 * Turns operators into weights at a node. The papers' schemes are for one material with no walls, so near a surface
 * we put the network's own second differences in place of X and Y. At a straight wall that is the method of images.
 *
 * The network's difference is s²X where the relative speed is s. A term sᵐ Xᵖ Yᵠ of degree d therefore needs a
 * further factor s^(m − 2d). It goes in the middle of the product, which keeps every term self-adjoint, and takes the
 * greatest speed that the product can see from there, which keeps the term no larger than in the fastest material.
 */
import type { Point } from "../geometry/rings";
import { type NodeNetwork, SIDES } from "./network";
import { degreeOf, haloOf, type Monomial, type Operator } from "./operator";

const extraPower = (term: Monomial): number => term.speed - 2 * degreeOf(term);

/** How far round a node the scene must be uniform for its weights to be the regular ones. */
export const reachOf = (operators: readonly Operator[]): number =>
  haloOf(operators) - (operators.flat().every((term) => extraPower(term) === 0) ? 1 : 0);

/** The axes of a term's factors, in an order that reads the same both ways, or in two mirrored orders. */
function orderings({ x, y }: Monomial): number[][] {
  const half = [...Array<number>(x >> 1).fill(0), ...Array<number>(y >> 1).fill(1)];
  const order = [...half, ...(x % 2 ? [0] : []), ...(y % 2 ? [1] : []), ...half.toReversed()];
  return x % 2 && y % 2 ? [order, order.toReversed()] : [order];
}

/** The network in a square about one node. Sites are numbered row by row. */
interface Window {
  /** For each side and site, the coupling over the fastest material's. */
  couplings: Float64Array[];
  /** For each radius and site, the greatest speed within that radius. */
  speeds: Float64Array[];
  /** 1 where local terms act. */
  local: Float64Array;
}

export class Stencils {
  /** The nodes that any operator can reach, the centre first. */
  readonly offsets: Point[];
  readonly halo: number;
  private readonly width: number;
  private readonly steps: number[];
  private readonly products: { term: Monomial; orders: number[][]; weights: number[] }[] = [];
  private readonly regular = new Map<number, Map<number, Float64Array>>();

  /** `courants` are the Courant numbers along x and y in the fastest material. */
  constructor(
    private readonly network: NodeNetwork,
    private readonly operators: readonly Operator[],
    private readonly courants: readonly number[],
  ) {
    this.halo = haloOf(operators);
    this.width = 2 * this.halo + 1;
    this.steps = SIDES.map(([dx, dy]) => dy * this.width + dx);
    const square = Array.from({ length: this.width ** 2 }, (_, site) => this.offsetOf(site));
    const isReached = ([dx, dy]: Point): boolean =>
      operators.flat().some(({ x, y }) => Math.abs(dx) <= x && Math.abs(dy) <= y);
    this.offsets = [
      [0, 0],
      ...square.filter((offset) => isReached(offset) && offset.some((part) => part !== 0)),
    ];

    operators.forEach((operator, number) => {
      for (const term of operator) {
        let product = this.products.find(
          ({ term: { x, y, speed, isLocal } }) =>
            x === term.x && y === term.y && speed === term.speed && isLocal === term.isLocal,
        );
        if (!product)
          this.products.push((product = { term, orders: orderings(term), weights: operators.map(() => 0) }));
        product.weights[number] += term.weight;
      }
    });
  }

  /** For each offset, the weight of each operator. Nodes in metal have none. */
  at(i: number, j: number): Float64Array {
    const { network, regular } = this;
    if (!network.isRegular(i, j)) return this.compose(i, j);
    const [gain, faceGain] = [network.gainAt(i, j), network.faceGainAt(i, j, 0)];
    const known = regular.get(gain)?.get(faceGain);
    if (known) return known;
    const weights = this.compose(i, j);
    regular.set(gain, (regular.get(gain) ?? new Map<number, Float64Array>()).set(faceGain, weights));
    return weights;
  }

  private offsetOf(site: number): Point {
    return [(site % this.width) - this.halo, Math.floor(site / this.width) - this.halo];
  }

  private siteOf([dx, dy]: Point): number {
    return (dy + this.halo) * this.width + dx + this.halo;
  }

  private compose(i: number, j: number): Float64Array {
    const count = this.operators.length;
    const window = this.windowAbout(i, j);
    const sites = this.offsets.map(([dx, dy]) =>
      this.network.gainAt(i + dx, j + dy) > 0 ? this.siteOf([dx, dy]) : undefined,
    );
    const result = new Float64Array(count * sites.length);
    for (const { term, orders, weights } of this.products) {
      for (const order of orders) {
        const row = this.rowOf(order, term, window);
        sites.forEach((site, k) => {
          if (site === undefined || row[site] === 0) return;
          for (let number = 0; number < count; number++)
            result[count * k + number] += (weights[number] * row[site]) / orders.length;
        });
      }
    }
    return result;
  }

  private windowAbout(i: number, j: number): Window {
    const { network, halo, steps } = this;
    const blank = (): Float64Array => new Float64Array(this.width ** 2);
    const couplings = SIDES.map(blank);
    const speeds = [blank()];
    const local = blank();
    for (let site = 0; site < this.width ** 2; site++) {
      const [dx, dy] = this.offsetOf(site);
      const distance = Math.abs(dx) + Math.abs(dy);
      if (distance > halo || (dy !== 0 && network.sideCount === 2)) continue;
      speeds[0][site] = network.speedAt(i + dx, j + dy);
      local[site] = Number(network.isBesideSurface(i + dx, j + dy));
      for (let side = 0; distance < halo && side < network.sideCount; side++)
        couplings[side][site] = network.couplingAt(i + dx, j + dy, side) / this.courants[side >> 1] ** 2;
    }
    for (let radius = 1; radius <= halo >> 1; radius++) {
      const inner = speeds[radius - 1];
      const widen = (speed: number, site: number): number =>
        steps.reduce(
          (most, step, side) => (couplings[side][site] > 0 ? Math.max(most, inner[site + step]) : most),
          speed,
        );
      speeds.push(inner.map(widen));
    }
    return { couplings, speeds, local };
  }

  /** The centre's row of a product of second differences along the given axes. */
  private rowOf(axes: number[], term: Monomial, { couplings, speeds, local }: Window): Float64Array {
    const exponent = extraPower(term);
    const middle = axes.length >> 1;
    const speed = speeds[middle];
    let row = new Float64Array(this.width ** 2);
    row[this.siteOf([0, 0])] = 1;
    axes.forEach((axis, factor) => {
      const next = new Float64Array(row.length);
      for (let site = 0; site < row.length; site++) {
        for (let side = 2 * axis; row[site] !== 0 && side < 2 * axis + 2; side++) {
          if (couplings[side][site] === 0) continue;
          const neighbour = site + this.steps[side];
          let share = row[site] * couplings[side][site];
          // The middle of an odd product is a face, and that of an even one a node.
          if (factor === middle && exponent !== 0)
            share *= (axes.length % 2 ? Math.max(speed[site], speed[neighbour]) : speed[site]) ** exponent;
          if (factor === middle && term.isLocal) share *= local[site];
          next[neighbour] += share;
          next[site] -= share;
        }
      }
      row = next;
    });
    return row;
  }
}
