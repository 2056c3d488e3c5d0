/**
 * Difference operators on a logically rectangular grid of any dimension, with weights that may vary from node to node.
 * Indices wrap round, so on a grid that has ends the weights within reach of them mean nothing.
 */
import { wrap } from "../numerics/scalar";

/** One value for all nodes, or one for each, with the first axis running fastest. */
export type Field = number | Float64Array;

export interface Tap {
  offset: readonly number[];
  weight: Field;
}

export type Stencil = readonly Tap[];
/** A field stands for the operator that multiplies by it. */
export type Factor = Stencil | Field;

export const valueAt = (field: Field, node: number): number =>
  typeof field === "number" ? field : field[node];

export const mapField = (field: Field, change: (value: number) => number): Field =>
  typeof field === "number" ? change(field) : field.map(change);

/** total + a · b. It may reuse `total`. */
function addProduct(total: Field, a: Field, b: Field): Field {
  if (typeof a !== "number" && typeof b === "number") return addProduct(total, b, a);
  if (typeof b === "number") {
    const product = (a as number) * b;
    return mapField(total, (value) => value + product);
  }
  const sum = typeof total === "number" ? new Float64Array(b.length).fill(total) : total;
  if (typeof a === "number") for (let node = 0; node < sum.length; node++) sum[node] += a * b[node];
  else for (let node = 0; node < sum.length; node++) sum[node] += a[node] * b[node];
  return sum;
}

export const product = (a: Field, b: Field): Field => addProduct(0, a, b);

/** The operators of one grid. Differences are undivided, and a value between nodes i and i + 1 is kept at i. */
export class Calculus {
  readonly axes: number[];

  constructor(readonly shape: readonly number[]) {
    this.axes = shape.map((_, axis) => axis);
  }

  /** Consecutive weights along an axis, the first of them `first` nodes away. */
  along(axis: number, first: number, weights: readonly number[]): Stencil {
    return weights
      .map((weight, k) => ({ offset: this.axes.map((other) => (other === axis ? first + k : 0)), weight }))
      .filter(({ weight }) => weight !== 0);
  }

  forward = (axis: number): Stencil => this.along(axis, 0, [-1, 1]);
  backward = (axis: number): Stencil => this.along(axis, -1, [-1, 1]);
  centred = (axis: number): Stencil => this.along(axis, -1, [-0.5, 0, 0.5]);
  mean = (axis: number): Stencil => this.along(axis, 0, [0.5, 0.5]);

  /** δ² along an axis, to a power. */
  second = (axis: number, power = 1): Stencil =>
    this.times(...Array<Stencil>(power).fill(this.along(axis, -1, [1, -2, 1])));

  plus = (...terms: Factor[]): Stencil => {
    const taps = new Map<string, Tap>();
    for (const { offset, weight } of terms.flatMap(this.toStencil)) this.gather(taps, offset, 1, weight);
    return [...taps.values()].filter(({ weight }) => weight !== 0);
  };

  /** The last factor acts first. */
  times = (...factors: Factor[]): Stencil =>
    factors.map(this.toStencil).reduceRight((right, left) => {
      const taps = new Map<string, Tap>();
      for (const outer of left) {
        for (const inner of right) {
          const offset = outer.offset.map((step, axis) => step + inner.offset[axis]);
          this.gather(taps, offset, outer.weight, this.shifted(inner.weight, outer.offset));
        }
      }
      return [...taps.values()].filter(({ weight }) => weight !== 0);
    }, this.toStencil(1));

  /** The sum of a term for each axis. */
  overAxes = (term: (axis: number) => Factor): Stencil => this.plus(...this.axes.map(term));

  apply = (stencil: Stencil, field: Field): Field =>
    stencil.reduce<Field>(
      (total, { offset, weight }) => addProduct(total, weight, this.shifted(field, offset)),
      0,
    );

  private toStencil = (factor: Factor): Stencil =>
    typeof factor === "number" || factor instanceof Float64Array
      ? [{ offset: this.axes.map(() => 0), weight: factor }]
      : factor;

  private gather(taps: Map<string, Tap>, offset: readonly number[], a: Field, b: Field): void {
    const key = offset.join();
    taps.set(key, { offset, weight: addProduct(taps.get(key)?.weight ?? 0, a, b) });
  }

  /** At each node, the field's value `offset` away. */
  private shifted(field: Field, offset: readonly number[]): Field {
    if (typeof field === "number") return field;
    let moved = field;
    let stride = 1;
    this.shape.forEach((count, axis) => {
      const [span, by] = [stride * count, stride * wrap(offset[axis], count)];
      stride = span;
      if (by === 0) return;
      const from = moved;
      moved = new Float64Array(from.length);
      for (let start = 0; start < from.length; start += span) {
        moved.set(from.subarray(start + by, start + span), start);
        moved.set(from.subarray(start, start + by), start + span - by);
      }
    });
    return moved;
  }
}
