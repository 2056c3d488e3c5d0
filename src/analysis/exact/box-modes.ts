/** Expands initial data in the sines and cosines of a box, each of which then rings as a damped oscillator. */
import { Matrix } from "ml-matrix";
import type { Wall } from "../../exact/layers";
import type { Raster } from "../../solver/contract";
import type { WaveMedium } from "../../sources/currents";
import type { Field, InitialData } from "./media";
import { type ExactField, pixelCentres } from "./solution";

export interface Interval {
  from: number;
  to: number;
  sides: [Wall | "periodic", Wall | "periodic"];
}

/** u″ + damping · u′ = Δu / ab. The loss acts on the scalar or else on the flux, which changes only u′(0). */
interface Equation extends WaveMedium {
  damping: number;
  dampsScalar: boolean;
}

/** cos(k (x − from) − phase). */
interface Mode {
  k: number;
  phase: number;
}

/** Quadrature points along each axis, tried in turn. */
const SAMPLINGS = [96, 192, 384];
/** Relative to the largest coefficient: what the highest modes may hold, and what is dropped. */
const RESOLVED = 1e-7;
const DROPPED = 1e-13;

/** One axis's modes, and midpoints at which they are orthogonal. A missing axis has the one constant mode. */
class Basis {
  readonly modes: Mode[];
  readonly points: number[];
  private readonly from: number;

  constructor(interval: Interval | undefined, count: number) {
    const { from, to, sides } = interval ?? { from: -1, to: 1, sides: ["free", "free"] };
    const size = interval ? count : 1;
    const unit = Math.PI / (to - from);
    const pinned = sides.filter((side) => side === "pinned").length;
    this.from = from;
    this.points = Array.from({ length: size }, (_, i) => from + ((i + 0.5) * (to - from)) / size);
    this.modes = Array.from({ length: Math.max(size - 1, 1) }, (_, m) =>
      sides[0] === "periodic"
        ? { k: 2 * Math.ceil(m / 2) * unit, phase: (m % 2) * (Math.PI / 2) }
        : { k: (m + pinned / 2) * unit, phase: sides[0] === "pinned" ? Math.PI / 2 : 0 },
    );
  }

  valueOf({ k, phase }: Mode, x: number): number {
    return Math.cos(k * (x - this.from) - phase);
  }

  /** Takes values at the points to coefficients. With `isSlope`, to those of minus their derivative. */
  projector(isSlope: boolean): Matrix {
    const rows = this.modes.map(({ k, phase }) => {
      const weight = ((k === 0 ? 1 : 2) * (isSlope ? k : 1)) / this.points.length;
      const mode = { k, phase: isSlope ? phase - Math.PI / 2 : phase };
      return this.points.map((x) => weight * this.valueOf(mode, x));
    });
    return new Matrix(rows);
  }
}

/** Undefined if the data is too rough, or fits the walls too badly, for the series to converge. */
export function expandInModes(
  box: [Interval | undefined, Interval | undefined],
  data: InitialData,
  equation: Equation,
): ((raster: Raster) => ExactField) | undefined {
  for (const count of SAMPLINGS) {
    const [x, y] = box.map((interval) => new Basis(interval, count));
    const project = (field: Field | undefined, slopeAxis?: number): Matrix => {
      if (!field) return Matrix.zeros(y.modes.length, x.modes.length);
      const values = new Matrix(y.points.map((v) => x.points.map((u) => field(u, v))));
      return y
        .projector(slopeAxis === 1)
        .mmul(values)
        .mmul(x.projector(slopeAxis === 0).transpose());
    };
    const start = project(data.u);
    const rate = project(data.flux[0], 0).add(project(data.flux[1], 1)).div(equation.a);
    if (equation.dampsScalar) rate.sub(Matrix.mul(start, equation.damping));

    const frequency = (row: number, column: number): number =>
      Math.hypot(y.modes[row].k, x.modes[column].k) / Math.sqrt(equation.a * equation.b);
    const sizes = Matrix.zeros(start.rows, start.columns).apply(function (this: Matrix, row, column) {
      const swing = rate.get(row, column) / (frequency(row, column) || 1);
      this.set(row, column, Math.hypot(start.get(row, column), swing));
    });
    const largest = sizes.max();
    const [rowSizes, columnSizes] = [sizes.max("row"), sizes.max("column")];
    const isResolved = [rowSizes, columnSizes].every((line) =>
      line.slice(Math.ceil(0.9 * line.length)).every((size) => size <= RESOLVED * largest),
    );
    if (!(largest > 0) || !isResolved) continue;

    const [rows, columns] = [rowSizes, columnSizes].map((line) =>
      line.flatMap((size, m) => (size > DROPPED * largest ? [m] : [])),
    );
    return (raster) => {
      const up = new Matrix(pixelCentres(raster, 1).map((v) => rows.map((m) => y.valueOf(y.modes[m], v))));
      const centres = pixelCentres(raster, 0);
      const across = new Matrix(columns.map((m) => centres.map((u) => x.valueOf(x.modes[m], u))));
      return (time) => {
        const amplitudes = rows.map((row) =>
          columns.map((column) =>
            ring(
              start.get(row, column),
              rate.get(row, column),
              frequency(row, column),
              equation.damping,
              time,
            ),
          ),
        );
        return Float64Array.from(up.mmul(new Matrix(amplitudes).mmul(across)).to1DArray());
      };
    };
  }
  return undefined;
}

/** The solution of q″ + damping · q′ + ω² q = 0. */
function ring(start: number, rate: number, omega: number, damping: number, time: number): number {
  const decay = damping / 2;
  const push = rate + decay * start;
  const root = Math.sqrt(Math.abs(omega ** 2 - decay ** 2));
  if (root === 0) return Math.exp(-decay * time) * (start + push * time);
  if (omega > decay)
    return Math.exp(-decay * time) * (start * Math.cos(root * time) + (push * Math.sin(root * time)) / root);
  const [slow, fast] = [root - decay, -root - decay].map((exponent) => Math.exp(exponent * time));
  return (start * (slow + fast) + (push * (slow - fast)) / root) / 2;
}
