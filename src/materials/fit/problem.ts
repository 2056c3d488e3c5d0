/**
 * The least-squares problem behind a fit. A pole's numerator is a sum, with weights of 0 or more, of the two
 * that bound passivity: 1, and b0 + b1 s. So for given denominators the best passive model is a non-negative
 * linear problem, and only the denominators need a search (variable projection).
 *
 * A sharp band edge, such as gold's, takes far fewer poles if only their sum must be passive. So the weights
 * may instead be free, with Im ε held above 0 at a set of frequencies, which grows until no gain is left.
 */
import { innerProduct } from "../../numerics/arrays";
import { abs } from "../../numerics/complex";
import {
  constrainedLeastSquares,
  minimiseResiduals,
  nonNegativeLeastSquares,
} from "../../numerics/least-squares";
import { TAU } from "../../numerics/scalar";
import { frequencyOfGain, type Pole } from "../../scenario/poles";
import { type Sample, type Samples, spreadOver } from "./samples";

/** A denominator, by the logarithms of its rates: (γ) for `free`, (ω₀) for `undamped`, and (ω₀, γ) for `damped`. */
export interface Shape {
  kind: "free" | "undamped" | "damped";
  logs: number[];
}

/** Rates are in radians per µm. */
export interface Model {
  epsilon: number;
  conductivity: number;
  poles: Pole[];
}

interface Solution {
  model: Model;
  residuals: Float64Array;
}

interface Row extends Sample {
  omega: number;
  /** How much this sample counts, and how much more its loss does. */
  trust: number;
  lossWeight: number;
}

/**
 * Whether each pole is passive or only their sum. With `conducting` there may be a conductivity too. With `plain` each
 * is a Drude or Lorentz pole near the band, which is all that an explicit scheme such as Meep's can take.
 */
export type Passivity = "each" | "conducting" | "sum" | "plain";

const MOST_ROWS = 160;
const MOST_WATCHED = 12;
/** Poles that nearly cancel would lose their digits in float32. */
const RIDGE = 1e-6;
/** Interpolated values count for less than data. */
const BETWEEN_TRUST = 0.4;
/** How far outside the band a rate may lie. */
const [SLOWEST, FASTEST] = [1e-7, 1e3];
/** A resonance further above the band than this only adds a constant. */
const HIGHEST_RESONANCE = 30;
const FASTEST_PLAIN = 4;

export class FitProblem {
  readonly lowest: number;
  readonly highest: number;
  private readonly rows: Row[];
  /** The measured angular frequencies, descending. */
  private readonly knots: number[];
  /** The least Im ε in the band. */
  private readonly leastLoss: number;
  private weights: number[];

  /** `lossWeight` says how much more an error in Im ε counts at a sample than one in Re ε. */
  constructor(
    { measured, between }: Samples,
    private readonly passivity: Passivity,
    lossWeight: (sample: Sample) => number,
  ) {
    const stride = Math.ceil(measured.length / MOST_ROWS);
    const kept = measured.filter((_, i) => i % stride === 0 || i === measured.length - 1);
    const toRow = (sample: Sample, trust: number): Row => ({
      ...sample,
      omega: TAU / sample.wavelength,
      trust,
      lossWeight: lossWeight(sample),
    });
    this.rows = [
      ...kept.map((sample) => toRow(sample, 1)),
      ...between.map((sample) => toRow(sample, BETWEEN_TRUST)),
    ];
    this.knots = kept.map(({ wavelength }) => TAU / wavelength);
    [this.highest, this.lowest] = [this.knots[0], this.knots[this.knots.length - 1]];
    this.leastLoss = Math.min(...kept.map(({ epsilon }) => epsilon.im));
    this.weights = this.rows.map(() => 1);
  }

  cost(shapes: readonly Shape[]): number {
    const residuals = this.solve(shapes)?.residuals;
    return residuals ? innerProduct(residuals, residuals) : Infinity;
  }

  /** Moves the denominators to a local optimum. */
  refine(shapes: readonly Shape[], iterations: number): Shape[] {
    const withLogs = (flat: number[]): Shape[] => {
      const rest = [...flat];
      return shapes.map(({ kind, logs }) => ({ kind, logs: rest.splice(0, logs.length) }));
    };
    const start = shapes.flatMap(({ logs }) => logs);
    return withLogs(minimiseResiduals((flat) => this.solve(withLogs(flat))?.residuals, start, iterations));
  }

  /** The least-squares model, and then ones that trade mean error for a smaller largest one (Lawson's reweighting). */
  *models(start: readonly Shape[], rounds: number): Generator<Model, void, undefined> {
    try {
      for (let round = 0, shapes = start; round <= rounds; round++, shapes = this.refine(shapes, 3)) {
        const solution = this.solvePassive(shapes);
        if (!solution) return;
        yield solution.model;
        const errors = this.rows.map(({ lossWeight }, i) => {
          const { residuals } = solution;
          return Math.hypot(residuals[2 * i], residuals[2 * i + 1] / lossWeight) / this.weights[i];
        });
        const raised = this.weights.map((weight, i) => weight * Math.sqrt(errors[i]));
        const largest = Math.max(...raised) || 1;
        this.weights = raised.map((weight) => Math.max(weight / largest, 0.05));
      }
    } finally {
      this.weights = this.rows.map(() => 1);
    }
  }

  /** A line narrower than the gap between samples could hide there, so each is at least that wide. */
  private narrowestAt(omega: number): number {
    const { knots } = this;
    if (knots.length < 2) return Math.max(0, 0.1 * knots[0] - Math.abs(omega - knots[0]));
    const below = knots.findIndex((knot) => knot < omega);
    const i = below < 0 ? knots.length - 1 : Math.max(below, 1);
    const outside = Math.max(0, omega - this.highest, this.lowest - omega);
    return Math.max(0, Math.min(knots[i - 1] - knots[i], 0.1 * knots[i]) - outside);
  }

  private denominatorOf({ kind, logs }: Shape): { b0: number; b1: number } | undefined {
    const rates = logs.map(Math.exp);
    const fastest = this.passivity === "plain" ? FASTEST_PLAIN : FASTEST;
    if (rates.some((rate) => rate < SLOWEST * this.lowest || rate > fastest * this.highest)) return undefined;
    if (kind === "free") return { b0: 0, b1: rates[0] };
    const narrowest = this.narrowestAt(rates[0]);
    if (rates[0] > HIGHEST_RESONANCE * this.highest || (kind === "undamped" && narrowest > 0))
      return undefined;
    return { b0: rates[0] ** 2, b1: kind === "damped" ? narrowest + rates[1] : 0 };
  }

  private solvePassive(shapes: readonly Shape[]): Solution | undefined {
    const watched: number[] = [];
    for (;;) {
      const solution = this.solve(shapes, watched);
      const gain = solution && frequencyOfGain(solution.model.poles, 0);
      if (gain === undefined || watched.push(gain) > MOST_WATCHED) return solution;
    }
  }

  /** Keeps ε∞ at 1 or more, and Im ε a little above 0: far from the band, round each line, and where `watched`. */
  private constraints(
    basis: readonly Pole[],
    watched: readonly number[],
  ): { row: number[]; bound: number }[] {
    const { lowest, highest } = this;
    const lines = basis.flatMap(({ b0, b1 }, j) =>
      j % 2 === 0 ? [-2, -1, -0.4, 0, 0.4, 1, 2].map((widths) => Math.sqrt(b0) + widths * b1) : [],
    );
    const far = [
      SLOWEST * lowest * 1e-3,
      ...spreadOver([lowest / 30, highest * 10], 20),
      FASTEST * highest * 1e3,
    ];
    const losses = [...far, ...lines, ...watched]
      .filter((omega) => omega > 0)
      .map((omega) => ({
        row: [
          0,
          0,
          ...basis.map(
            ({ a0, a1, b0, b1 }) =>
              (omega * (a0 * b1 - a1 * (b0 - omega ** 2))) / ((b0 - omega ** 2) ** 2 + (b1 * omega) ** 2),
          ),
        ],
        bound: 0.02 * this.leastLoss * Math.min(omega / lowest, 1, highest / omega),
      }));
    return [{ row: [1, 0, ...basis.map(() => 0)], bound: 0 }, ...losses];
  }

  private solve(shapes: readonly Shape[], watched: readonly number[] = []): Solution | undefined {
    const denominators = shapes.flatMap((shape) => this.denominatorOf(shape) ?? []);
    if (denominators.length < shapes.length) return undefined;
    // The constant, the conductivity, and then two for each pole.
    const basis: Pole[] = denominators.flatMap(({ b0, b1 }) => [
      { a0: 1, a1: 0, b0, b1 },
      this.passivity === "plain" ? { a0: 0, a1: 0, b0, b1 } : { a0: b1 > 0 ? b0 : 0, a1: b1, b0, b1 },
    ]);
    const size = 2 * this.rows.length;
    const target = new Float64Array(size);
    const columns = Array.from({ length: 2 + basis.length }, () => new Float64Array(size));
    this.rows.forEach(({ omega, epsilon, trust, lossWeight }, i) => {
      const real = (this.weights[i] * trust) / abs(epsilon);
      const imaginary = real * lossWeight;
      // ε∞ stays at 1 or more, since a smaller one would outrun light and shorten the time step.
      target[2 * i] = real * (epsilon.re - 1);
      target[2 * i + 1] = imaginary * epsilon.im;
      columns[0][2 * i] = real;
      columns[1][2 * i + 1] = this.passivity === "conducting" ? imaginary / omega : 0;
      for (let j = 0; j < basis.length; j++) {
        const { a0, a1, b0, b1 } = basis[j];
        const detuning = b0 - omega * omega;
        const inverse = 1 / (detuning * detuning + b1 * b1 * omega * omega);
        columns[2 + j][2 * i] = real * inverse * (a0 * detuning + a1 * b1 * omega * omega);
        columns[2 + j][2 * i + 1] = imaginary * inverse * omega * (a0 * b1 - a1 * detuning);
      }
    });

    const x =
      this.passivity === "sum"
        ? constrainedLeastSquares(columns, target, this.constraints(basis, watched), RIDGE)
        : nonNegativeLeastSquares(columns, target);
    const residuals = target.map((value) => -value);
    columns.forEach((column, j) => {
      for (let i = 0; i < size; i++) residuals[i] += x[j] * column[i];
    });
    const poles = denominators.map(({ b0, b1 }, k) => {
      const [plain, edge] = [x[2 + 2 * k], x[3 + 2 * k]];
      return { a0: plain + edge * basis[2 * k + 1].a0, a1: edge * basis[2 * k + 1].a1, b0, b1 };
    });
    return { model: { epsilon: 1 + Math.max(x[0], 0), conductivity: x[1], poles }, residuals };
  }
}
