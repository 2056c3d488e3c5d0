/**
 * Botchev and Verwer's coupled sound and heat flow (6.1) on the periodic unit square, by fourth-order differences:
 *
 *   e_t = dΔe − div w        v_t = div w        w_t = ∇(v − (γ − 1) e)
 *
 * w takes the part of the steppers' u, and (v, e) that of their v, so that CO2 is the paper's scheme (6.3).
 */
import { innerProduct } from "../../numerics/arrays";
import type { Stage } from "../../numerics/damped-steppers";
import { VectorSystem } from "../../numerics/damped-systems";
import { TAU, wrap } from "../../numerics/scalar";

export const GAMMA = 3;

const FIRST = [1, -8, 0, 8, -1].map((weight) => weight / 12);
const SECOND = [-1, 16, -30, 16, -1].map((weight) => weight / 12);
/** Extrapolation needs each step's error to be smooth, so the solves are taken almost to round-off. */
const RESIDUAL = 1e-13;

/** A register holds wx, wy, v and e, each row by row. */
export class SoundAndHeat extends VectorSystem {
  /** √d */
  private readonly root: Float64Array;
  /** For each axis and node, the five nodes of its stencil. */
  private readonly neighbours: Int32Array[];

  constructor(
    dt: number,
    private readonly size: number,
  ) {
    super(dt);
    this.root = this.sample((x, y) => Math.sqrt(0.1 * (Math.sin(Math.PI * x) * Math.sin(Math.PI * y)) ** 10));
    this.neighbours = [0, 1].map((axis) =>
      Int32Array.from({ length: 5 * size * size }, (_, entry) => {
        const [node, shift] = [Math.floor(entry / 5), (entry % 5) - 2];
        return (
          wrap(Math.floor(node / size) + axis * shift, size) * size + wrap(node + (1 - axis) * shift, size)
        );
      }),
    );
  }

  initialState(): number[] {
    const wx = this.sample((x, y) => 0.4 * Math.PI * Math.sin(Math.PI * x) ** 2 * Math.sin(TAU * y));
    const wy = this.sample((x, y) => -0.2 * Math.PI * Math.sin(Math.PI * y) ** 2 * Math.sin(TAU * x));
    return [...wx, ...wy, ...new Float64Array(2 * wx.length)];
  }

  kickU(register: number, length: number): void {
    const [wx, wy, v, e] = this.fieldsOf(register);
    const pressure = v.map((value, i) => value - (GAMMA - 1) * e[i]);
    [wx, wy].forEach((w, axis) => this.addDifference(w, FIRST, axis, pressure, length * this.dt * this.size));
  }

  /** dΔ is not symmetric, and d vanishes in places. With R = √d, e = r + R y, where (I − aτ RΔR) y = aτ RΔr. */
  kickV(register: number, { a, b }: Stage): void {
    const { dt, root } = this;
    const [wx, wy, v, e] = this.fieldsOf(register);
    const compression = new Float64Array(v.length);
    [wx, wy].forEach((w, axis) => this.addDifference(compression, FIRST, axis, w, (a + b) * dt * this.size));
    const explicit = this.rootLaplacian(e, b * dt);
    for (let i = 0; i < v.length; i++) {
      v[i] += compression[i];
      e[i] += root[i] * explicit[i] - compression[i];
    }
    const apply = (y: Float64Array): Float64Array =>
      this.rootLaplacian(
        y.map((value, i) => root[i] * value),
        -a * dt,
      ).map((value, i) => value + y[i]);
    conjugateGradients(apply, this.rootLaplacian(e, a * dt)).forEach((y, i) => (e[i] += root[i] * y));
  }

  slope(): void {
    throw new Error("Heat flow is too stiff for an explicit stepper.");
  }

  private sample(field: (x: number, y: number) => number): Float64Array {
    const { size } = this;
    return Float64Array.from({ length: size * size }, (_, node) =>
      field((node % size) / size, Math.floor(node / size) / size),
    );
  }

  private fieldsOf(register: number): Float64Array[] {
    const nodes = this.size ** 2;
    return [0, 1, 2, 3].map((field) => this.registers[register].subarray(field * nodes, (field + 1) * nodes));
  }

  private addDifference(
    target: Float64Array,
    weights: number[],
    axis: number,
    field: Float64Array,
    factor: number,
  ): void {
    const neighbours = this.neighbours[axis];
    for (let node = 0; node < target.length; node++) {
      let total = 0;
      for (let k = 0; k < 5; k++) total += weights[k] * field[neighbours[5 * node + k]];
      target[node] += factor * total;
    }
  }

  /** factor · R Δ field */
  private rootLaplacian(field: Float64Array, factor: number): Float64Array {
    const result = new Float64Array(field.length);
    for (const axis of [0, 1]) this.addDifference(result, SECOND, axis, field, factor * this.size ** 2);
    for (let i = 0; i < result.length; i++) result[i] *= this.root[i];
    return result;
  }
}

function conjugateGradients(apply: (x: Float64Array) => Float64Array, load: Float64Array): Float64Array {
  const [x, residual, direction] = [new Float64Array(load.length), load.slice(), load.slice()];
  for (let size = innerProduct(load, load); size > RESIDUAL ** 2;) {
    const image = apply(direction);
    const step = size / innerProduct(direction, image);
    for (let i = 0; i < x.length; i++) {
      x[i] += step * direction[i];
      residual[i] -= step * image[i];
    }
    const next = innerProduct(residual, residual);
    for (let i = 0; i < x.length; i++) direction[i] = residual[i] + (next / size) * direction[i];
    size = next;
  }
  return x;
}
