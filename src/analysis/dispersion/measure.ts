/** Measures dispersion by running a standing wave on the real kernel, with no use of the predicted factors. */
import { advanceTo, startSimulation } from "../../engine/run";
import type { Gpu } from "../../gpu/device";
import { roundTo, TAU, toDegrees } from "../../numerics/scalar";
import { InputError } from "../../scenario/errors";
import { directionOf } from "../../sources/currents";
import type { Wave } from "./curves";
import { stabilityLimit } from "./model";
import { type Dimension, emptySpace, type Scheme } from "./schemes";

/** `points` and `angle` are those of the wave that was run: the nearest to the one asked for that fits a periodic box. */
export interface Measured extends Wave {
  phaseSpeed: number;
  damping: number;
}

const WIDEST_BOX = 48;
/** In elements, each of which costs as much as hundreds of cells. */
const WIDEST_MESH = 8;
const PERIODS = 2;

/** A box of cells that holds a whole number of waves, for a wavenumber near the given one, in cycles per cell. */
function fitBox(wavenumber: number, widest: number): { cells: number; waves: number } {
  const target = Math.abs(wavenumber);
  if (target < 1e-4) return { cells: 1, waves: 0 };
  if (target < 1 / widest)
    return { cells: Math.min(Math.round(1 / target), 1000), waves: Math.sign(wavenumber) };
  const boxes = Array.from({ length: widest }, (_, i) => ({
    cells: i + 1,
    waves: Math.round((i + 1) * wavenumber),
  }));
  const miss = ({ cells, waves }: (typeof boxes)[number]): number => Math.abs(waves / cells - wavenumber);
  return boxes.reduce((best, box) => (miss(box) < miss(best) - 1e-12 ? box : best));
}

/** Without a `gpu` it runs on the CPU. */
export async function measureDispersion(
  scheme: Scheme,
  dimension: Dimension,
  courant: number,
  wave: Wave,
  gpu?: Gpu,
): Promise<Measured> {
  const limit = await stabilityLimit(scheme, dimension);
  if (courant > limit * (1 + 1e-12))
    throw new InputError(
      `${scheme.title} is unstable above a Courant number of ${roundTo(limit, 3)}, so no wave can be measured.`,
    );
  if (!(wave.points > 2 && wave.points <= 1000))
    throw new InputError(
      `A wave to measure needs more than 2 points per wavelength and at most 1000, not ${wave.points}.`,
    );

  const direction = dimension === 1 ? [1] : directionOf(wave.angle);
  const { span } = scheme;
  const boxes = direction.map((part) => {
    const { cells, waves } = fitBox((part * (span ?? 1)) / wave.points, span ? WIDEST_MESH : WIDEST_BOX);
    return { cells: cells * (span ?? 1), waves };
  });
  const [kx, ky = 0] = boxes.map(({ cells, waves }) => (TAU * waves) / cells);
  const k = Math.hypot(kx, ky);
  // The probe lies on the node at the middle of the first cell, under a crest.
  const scenario = emptySpace(
    scheme,
    boxes.map(({ cells }) => cells),
    Math.min(courant / limit, 1),
    {
      initial: { u: `cos(${kx} * (x - 0.5) + ${ky} * (y - 0.5))` },
      monitors: [{ id: "crest", kind: "probe", at: boxes.map(() => 0.5) }],
    },
  );

  // Samples about a radian apart make the fit least sensitive to round-off.
  const stride = Math.max(1, Math.floor(1 / (courant * k)));
  const simulation = await startSimulation(scenario, gpu);
  try {
    // Elements have other modes too, which the start excites and the flux soon damps.
    const skipped = Math.round((6 * (span ?? 0)) / courant);
    await advanceTo(simulation, skipped * courant + Math.max((PERIODS * TAU) / k, 8 * courant));
    const { phase, decay } = fitOscillation((await simulation.record()).traces[0].subarray(skipped), stride);
    // A mesh finds its own step limit, which differs a little from box to box.
    const time = stride * simulation.plan.program.dt;
    return {
      points: TAU / k,
      angle: toDegrees(Math.atan2(ky, kx)),
      phaseSpeed: phase / (time * k),
      damping: (decay * TAU) / (time * k),
    };
  } finally {
    simulation.backend.dispose();
  }
}

/** Prony's method for one damped oscillation: fits x[n + s] = p · x[n] − q · x[n − s] by least squares. */
function fitOscillation(x: Float64Array, stride: number): { phase: number; decay: number } {
  const correlation = (first: number, second: number): number => {
    let total = 0;
    for (let n = stride; n + stride < x.length; n++) total += x[n + first * stride] * x[n + second * stride];
    return total;
  };
  const determinant = correlation(0, 0) * correlation(-1, -1) - correlation(0, -1) ** 2;
  const p = (correlation(1, 0) * correlation(-1, -1) - correlation(1, -1) * correlation(0, -1)) / determinant;
  const q = (correlation(1, 0) * correlation(0, -1) - correlation(1, -1) * correlation(0, 0)) / determinant;
  const discriminant = q - (p * p) / 4;
  if (discriminant >= 0)
    return { phase: Math.atan2(Math.sqrt(discriminant), p / 2), decay: -Math.log(q) / 2 };
  // Too strongly damped to oscillate: the slower of two real decays.
  return { phase: p < 0 ? Math.PI : 0, decay: -Math.log(Math.abs(p) / 2 + Math.sqrt(-discriminant)) };
}
