/** Bloch analysis of a scheme on elements, whose sites hold dozens of unknowns and so dozens of modes. */
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { type Complex, complex, polar } from "../../numerics/complex";
import { type ComplexVector, nearestEigenvalue } from "../../numerics/inverse-iteration";
import type { Lattice } from "../../solver/contract";

export interface ElementModel {
  /** A site's width, in cells. */
  span: number;
  nodes: NonNullable<Lattice["elements"]>["nodes"];
  /** What one step adds at the site so far from an impulse, as a matrix stored row by row. */
  blocks: { dx: number; dy: number; changes: Float64Array }[];
}

/** One step's matrix, less the identity, for fields that turn by these phases from site to site. */
function blochMatrix({ blocks, nodes }: ElementModel, phaseX: number, phaseY: number): ComplexVector {
  const [re, im] = [0, 1].map(() => new Float64Array(nodes.length ** 2));
  for (const { dx, dy, changes } of blocks) {
    const shift = polar(1, -(phaseX * dx + phaseY * dy));
    for (let i = 0; i < changes.length; i++) {
      re[i] += shift.re * changes[i];
      im[i] += shift.im * changes[i];
    }
  }
  return { re, im };
}

const known = new WeakMap<ElementModel, Map<string, Complex>>();

/** The factor of the mode that is most like the true wave. */
export function elementWaveFactor(model: ElementModel, dt: number, kx: number, ky: number): Complex {
  const k = Math.hypot(kx, ky);
  if (k < 1e-12) return complex(1);
  // The mesh is unchanged by a half turn, and by swapping the axes.
  const key = [Math.min(Math.abs(kx), Math.abs(ky)), kx * ky, k].map((value) => value.toPrecision(12)).join();
  const factors = known.get(model) ?? new Map<string, Complex>();
  known.set(model, factors);
  const found = factors.get(key);
  if (found) return found;

  const { span, nodes } = model;
  const wave = nodes.map(({ component, at }) =>
    polar([1, kx / k, ky / k][component], span * (kx * at[0] + ky * at[1])),
  );
  const start = { re: Float64Array.from(wave, ({ re }) => re), im: Float64Array.from(wave, ({ im }) => im) };
  const exact = complex(Math.cos(k * dt) - 1, -Math.sin(k * dt));
  const { re, im } = nearestEigenvalue(blochMatrix(model, span * kx, span * ky), start, exact);
  factors.set(key, complex(1 + re, im));
  return complex(1 + re, im);
}

/** Every mode's factor, at the centre and the corners of the Brillouin zone and at two points between. */
export function elementSpectrum(model: ElementModel): Complex[] {
  const size = model.nodes.length;
  // prettier-ignore
  const phases = [[0, 0], [1, 0], [1, 1], [0.5, 0.5], [0.5, -0.5]];
  return phases.flatMap(([x, y]) => {
    const bloch = blochMatrix(model, Math.PI * x, Math.PI * y);
    const [re, im] = [bloch.re, bloch.im].map((part) => Matrix.from1DArray(size, size, part));
    // A complex matrix acts as a real one of twice the size, whose eigenvalues are its own and their conjugates.
    const real = Number.isInteger(x)
      ? re
      : Matrix.zeros(2 * size, 2 * size)
          .setSubMatrix(re, 0, 0)
          .setSubMatrix(re, size, size)
          .setSubMatrix(im, size, 0)
          .setSubMatrix(Matrix.mul(im, -1), 0, size);
    const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(real);
    return realEigenvalues.map((change, i) => complex(1 + change, imaginaryEigenvalues[i]));
  });
}
