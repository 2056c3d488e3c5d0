/** Fits a passive pole model to measured ε, adding one pole at a time until it is good enough. */
import { abs, subtract } from "../../numerics/complex";
import { roundTo, TAU } from "../../numerics/scalar";
import { isPassive, type Pole } from "../../scenario/poles";
import { describeGain } from "../../scenario/rules";
import type { Material, MaterialPole } from "../../scenario/schema";
import { permittivityOf } from "../dispersion";
import { FitProblem, type Model, type Passivity, type Shape } from "./problem";
import { type Sample, type Samples, spreadOver } from "./samples";

export interface Fit {
  /** For a scene in µm. */
  material: Material;
  /** The largest |Δε| / |ε|. */
  maxError: number;
  /** The largest error in Im ε, over the largest Im ε. It is 0 where the loss is too small to model. */
  lossError: number;
  tolerance: number;
}

export const MOST_POLES = 10;
const [CLEAR_TOLERANCE, ABSORBING_TOLERANCE] = [2e-4, 0.025];
/** Loss tangents: under the first a material counts as lossless, and under the second as clear. */
const [NEGLIGIBLE_LOSS, SLIGHT_LOSS] = [1e-5, 2e-3];
/** A small loss hardly shows in |Δε| / |ε| but decides how far a wave goes, so it has a tolerance of its own. */
const LOSS_TOLERANCE = 0.15;
/** Where the tolerance is out of reach, a further pole must cut the error by this factor to earn its cost. */
const WORTHWHILE = 0.85;
const DIGITS = 8;

const largest = (samples: readonly Sample[], value: (sample: Sample) => number): number =>
  samples.reduce((most, sample) => Math.max(most, value(sample)), 0);

const lossTangent = ({ epsilon }: Sample): number => epsilon.im / abs(epsilon);

function defaultTolerance({ measured }: Samples): number {
  const isClear =
    largest(measured, lossTangent) < SLIGHT_LOSS && measured.every(({ epsilon }) => epsilon.re > 0);
  // A gas differs from vacuum by less than any fixed tolerance.
  const fromVacuum = largest(measured, ({ epsilon }) => Math.hypot(epsilon.re - 1, epsilon.im));
  return isClear
    ? roundTo(Math.max(1e-9, Math.min(CLEAR_TOLERANCE, 0.01 * fromVacuum)), 1)
    : ABSORBING_TOLERANCE;
}

function measureFit(material: Material, measured: readonly Sample[]): Pick<Fit, "maxError" | "lossError"> {
  const gapAt = ({ wavelength, epsilon }: Sample): Sample["epsilon"] =>
    subtract(permittivityOf(material, 1 / wavelength), epsilon);
  const isLossy = largest(measured, lossTangent) > NEGLIGIBLE_LOSS;
  return {
    maxError: largest(measured, (sample) => abs(gapAt(sample)) / abs(sample.epsilon)),
    lossError: isLossy
      ? largest(measured, (sample) => Math.abs(gapAt(sample).im)) /
        largest(measured, ({ epsilon }) => epsilon.im)
      : 0,
  };
}

/** A fit that `isPlain` has only Drude and Lorentz poles. */
export function fitMaterial(
  samples: Samples,
  tolerance = defaultTolerance(samples),
  mostPoles = MOST_POLES,
  isPlain = false,
): Fit {
  const peakLoss = largest(samples.measured, lossTangent);
  const isLossy = peakLoss > NEGLIGIBLE_LOSS;
  const slightLossWeight = Math.min(tolerance, SLIGHT_LOSS) / (LOSS_TOLERANCE * peakLoss);
  const lossWeight = (sample: Sample): number =>
    isLossy ? Math.max(1, slightLossWeight, Math.min(3, lossTangent(sample) ** -0.5)) : 1;
  const isGood = ({ maxError, lossError }: Fit): boolean =>
    maxError <= tolerance && lossError <= LOSS_TOLERANCE;
  const judge = (model: Model): Fit | undefined => {
    const material = toMaterial(model);
    if (describeGain(material)) return undefined;
    const fit = { material, ...measureFit(material, samples.measured), tolerance };
    return Number.isFinite(fit.maxError) ? fit : undefined;
  };
  const search = (passivity: Passivity, damped: boolean): Generator<Fit | undefined, void, undefined> =>
    growModel(new FitProblem(samples, passivity, lossWeight), damped, judge, isGood);

  // Lossless data get lossless poles, unless their dispersion is of a kind that only absorption can cause.
  // A metal's free electrons are left to a pole, since a conductivity in their place holds over no wider band.
  const isMetal = samples.measured.some(({ epsilon }) => epsilon.re < 0);
  const general = isLossy
    ? [[search(isMetal ? "each" : "conducting", true), search("sum", true)]]
    : [[search("each", false)], [search("each", true)]];
  const stages = isPlain ? [[search("plain", true)]] : general;
  const fits: Fit[] = [];
  for (const searches of stages) {
    for (let poles = 0; poles <= mostPoles; poles++) {
      for (const running of searches) {
        const fit = running.next().value;
        if (fit && isGood(fit)) return fit;
        if (fit) fits.push(fit);
      }
    }
  }
  const enough = Math.max(tolerance, Math.min(...fits.map(({ maxError }) => maxError)) / WORTHWHILE);
  const adequate = fits.filter(({ maxError }) => maxError <= enough);
  return adequate.sort((a, b) => poleCount(a) - poleCount(b))[0];
}

const poleCount = ({ material }: Fit): number => material.poles?.length ?? 0;

/** Yields the best fit with no poles, then with one, and so on until more stop helping. */
function* growModel(
  problem: FitProblem,
  damped: boolean,
  judge: (model: Model) => Fit | undefined,
  isGood: (fit: Fit) => boolean,
): Generator<Fit | undefined, void, undefined> {
  const costs: number[] = [];
  for (let shapes: Shape[] = []; ; shapes = addPole(problem, shapes, damped)) {
    let best: Fit | undefined;
    for (const model of problem.models(shapes, 8)) {
      const fit = judge(model);
      if (fit && (!best || isGood(fit) || fit.maxError < best.maxError)) best = fit;
      if (best && isGood(best)) break;
    }
    yield best;
    costs.push(problem.cost(shapes));
    if (costs.length > 3 && costs[costs.length - 1] > WORTHWHILE * costs[costs.length - 3]) return;
  }
}

/** Tries a new pole in many places, and follows the most promising few to their optima. */
function addPole(problem: FitProblem, shapes: readonly Shape[], damped: boolean): Shape[] {
  const { lowest, highest } = problem;
  const outside = [1.15, 1.5, 2.5, 6].flatMap((factor) => [highest * factor, lowest / factor]);
  const resonances = [...outside, ...(damped ? spreadOver([lowest, highest], 16) : [])];
  const shape = (kind: Shape["kind"], ...rates: number[]): Shape => ({ kind, logs: rates.map(Math.log) });
  const families = damped
    ? [
        spreadOver([lowest / 100, highest * 10], 10).map((rate) => shape("free", rate)),
        ...[0.02, 0.15, 0.8].map((width) => resonances.map((omega) => shape("damped", omega, width * omega))),
      ]
    : [0, 1].map((side) => outside.filter((_, i) => i % 2 === side).map((omega) => shape("undamped", omega)));

  const cheapest = (options: Shape[][]): Shape[] =>
    options
      .map((option) => ({ option, cost: problem.cost(option) }))
      .reduce((a, b) => (b.cost < a.cost ? b : a)).option;
  const starts = families.map((family) => cheapest(family.map((added) => [...shapes, added])));
  const best = problem.refine(cheapest(starts.map((start) => problem.refine(start, 10))), 30);
  // A resonance that has drifted far below the band is a free-electron pole, and reads better as one.
  const isAdrift = ({ kind, logs }: Shape): boolean => kind === "damped" && Math.exp(logs[0]) < lowest / 100;
  return best.map((pole) => (isAdrift(pole) ? { kind: "free", logs: [pole.logs[1]] } : pole));
}

function toMaterial({ epsilon, conductivity, poles }: Model): Material {
  const named = poles.filter(({ a0, a1 }) => a0 !== 0 || a1 !== 0).map(namePole);
  return {
    // A gas needs the digits of ε − 1.
    epsilon: roundTo(1 + roundTo(epsilon - 1, DIGITS), 14),
    mu: 1,
    conductivity: roundTo(conductivity, DIGITS),
    ...(named.length > 0 && { poles: named }),
  };
}

/** The pole under its simplest name. */
function namePole(pole: Pole): MaterialPole {
  const { a0, a1, b0, b1 } = pole;
  const round = (value: number): number => roundTo(value, DIGITS);
  if (a1 === 0 && b0 === 0 && a0 > 0)
    return { kind: "drude", plasma: round(Math.sqrt(a0) / TAU), damping: round(b1 / TAU) };
  if (a0 === 0 && b0 === 0) return { kind: "debye", strength: round(a1 / b1), time: round(1 / b1) };
  if (a1 === 0 && b0 > 0)
    return {
      kind: "lorentz",
      strength: round(a0 / b0),
      frequency: round(Math.sqrt(b0) / TAU),
      damping: round(b1 / TAU),
    };
  // A pole on the edge of passivity must not be rounded over it.
  return {
    kind: "general",
    a0: round(a0),
    a1: round(isPassive(pole) ? a1 * (1 - 1e-6) : a1),
    b0: round(b0),
    b1: round(b1),
  };
}
