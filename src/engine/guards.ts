/** Checks that keep a run from being silently wrong. */
import { outlineOf } from "../geometry/outline";
import { areaOf, boundsOf, boxesOverlap, perimeterOf, type Point, toPoint } from "../geometry/rings";
import { gaugeOf } from "../geometry/solid-gauge";
import { atLeast, roundTo } from "../numerics/scalar";
import { dimensionOf, extentsOf } from "../scenario/domain";
import { frequenciesOf } from "../scenario/monitors";
import type { Scenario } from "../scenario/schema";
import { isSolid } from "../scenario/solid-rules";
import type { MethodDescriptor, OptionValue, Program } from "../solver/contract";
import { holdsFrequency, usefulBand } from "../sources/waveform";
import { checkMaterials } from "./material-guards";

/** A setting that cures what a warning names. */
export type Fix = { resolution: number } | { option: string; value: OptionValue };

export interface Warning {
  message: string;
  fix?: Fix;
  /** The places that it is about. */
  at?: Point[];
}

/** Fewer points per wavelength than this slow a second-order scheme's waves by about 1%. */
const FEWEST_POINTS = 10;
export const AMPLE_POINTS = 20;

/** The highest frequency that the user cares about: the monitors' if they name any, or else the sources'. */
export function highestFrequency({ monitors, sources }: Scenario): number {
  const measured = monitors.flatMap((monitor) =>
    monitor.kind === "resonances" ? monitor.band : frequenciesOf(monitor),
  );
  return Math.max(
    0,
    ...(measured.length > 0 ? measured : sources.map(({ waveform }) => usefulBand(waveform)[1])),
  );
}

export const pointsPerWavelength = (scenario: Scenario, resolution: number, program: Program): number =>
  resolution / (highestFrequency(scenario) * (program.sampling?.index ?? program.indexRange[1]));

export function warningsFor(
  scenario: Scenario,
  method: MethodDescriptor,
  resolution: number,
  program: Program,
): Warning[] {
  return [
    ...checkStep(method, program),
    ...checkSampling(scenario, resolution, program),
    ...checkFeatures(scenario, method, resolution),
    ...checkSpectra(scenario),
    ...checkMaterials(scenario, method, resolution),
  ];
}

function checkStep(method: MethodDescriptor, { dt, stableDt }: Program): Warning[] {
  if (dt <= stableDt) return [];
  const message = `The time step is ${roundTo(100 * (dt / stableDt - 1), 2)}% over the stability limit, so the fields will blow up.`;
  return [{ message, fix: { option: "courant", value: method.options.courant.default } }];
}

function checkSampling(scenario: Scenario, resolution: number, program: Program): Warning[] {
  const points = pointsPerWavelength(scenario, resolution, program);
  if (points >= (program.sampling?.fewest ?? FEWEST_POINTS)) return [];
  if (scenario.mesh) {
    const message = `The mesh gives only ${roundTo(points, 2)} points per wavelength. Raise the degree, or import a finer mesh.`;
    return [{ message }];
  }
  const ample = atLeast((resolution * AMPLE_POINTS) / points);
  const effect =
    points < Math.PI ? "The grid cannot carry such a wave." : "Waves will lag and results will be rough.";
  const message =
    `There are only ${roundTo(points, 2)} points per wavelength in the densest material. ${effect} ` +
    `A resolution of ${ample} gives ${AMPLE_POINTS}.`;
  return [{ message, fix: { resolution: ample } }];
}

function checkFeatures(
  { objects, domain }: Scenario,
  method: MethodDescriptor,
  resolution: number,
): Warning[] {
  const box = { min: toPoint(domain.min), max: toPoint(domain.max) };
  const warnings = objects.flatMap((object, i): Warning[] => {
    if (isSolid(object)) {
      const { extent, thickness } = gaugeOf(object, 0.01 / resolution);
      if (!(thickness > 0)) return [{ message: `objects[${i}] encloses nothing, so it has no effect.` }];
      return method.isMeshed ? [] : checkSize(i, extent, thickness, method, resolution);
    }
    const rings = outlineOf(object, 0.01 / resolution);
    const bounds = boundsOf(rings);
    if (rings.length === 0) return [{ message: `objects[${i}] encloses nothing, so it has no effect.` }];
    if (method.isMeshed || !boxesOverlap(bounds, box)) return [];
    const extent = Math.max(...domain.min.map((_, axis) => bounds.max[axis] - bounds.min[axis]));
    const thickness = dimensionOf(domain) === 1 ? extent : (2 * areaOf(rings)) / perimeterOf(rings);
    return checkSize(i, extent, thickness, method, resolution);
  });
  const cells = Math.max(...extentsOf(domain)) * resolution;
  if (cells < 4 && !method.isMeshed)
    warnings.push({ message: `The whole domain is only ${Math.ceil(cells)} cells across.` });
  return warnings.length > 3
    ? [...warnings.slice(0, 2), { message: `${warnings.length - 2} more objects are too small.` }]
    : warnings;
}

function checkSize(
  object: number,
  extent: number,
  thickness: number,
  method: MethodDescriptor,
  resolution: number,
): Warning[] {
  const needed = atLeast(Math.max(2 / extent, method.smallestFeature / thickness));
  if (needed <= resolution) return [];
  if (!Number.isFinite(needed)) return [{ message: `objects[${object}] is too small or thin for any grid.` }];
  const message = `objects[${object}] is too small or thin for "${method.id}" on this grid. A resolution of ${needed} would show it.`;
  return [{ message, fix: { resolution: needed } }];
}

function checkSpectra({ monitors, sources }: Scenario): Warning[] {
  const spectral = monitors.filter((monitor) => "frequencies" in monitor);
  const warnings = spectral.flatMap(({ id, frequencies }): Warning[] => {
    const missing = frequencies.filter((frequency) => !holdsFrequency(sources[0].waveform, frequency));
    if (missing.length === 0) return [];
    const list =
      missing
        .slice(0, 4)
        .map((frequency) => roundTo(frequency, 4))
        .join(", ") + (missing.length > 4 ? ", …" : "");
    return [
      {
        message: `The source holds no power at frequency ${list}, so "${id}" has no value there. Use a pulse that covers it.`,
      },
    ];
  });
  const waveforms = new Set(sources.map(({ waveform }) => JSON.stringify(waveform)));
  if (spectral.length > 0 && waveforms.size > 1) {
    warnings.push({
      message:
        "The sources have different waveforms. Spectra are normalised by the first, so the others do not drop out.",
    });
  }
  for (const monitor of monitors) {
    const isExcited = (frequency: number): boolean =>
      sources.some(({ waveform }) => holdsFrequency(waveform, frequency));
    if (
      monitor.kind === "resonances" &&
      sources.length > 0 &&
      !monitor.band.every((edge) => edge === 0 || isExcited(edge))
    ) {
      warnings.push({
        message: `The pulse does not cover the band of "${monitor.id}", so modes may be missed.`,
      });
    }
  }
  return warnings;
}

/** The fields have grown beyond anything that the sources could have put in. */
export class BlowUpError extends Error {
  override name = "BlowUpError";

  constructor(step: number, { dt, stableDt }: Program) {
    const cause =
      dt > stableDt
        ? `The time step is ${roundTo(100 * (dt / stableDt - 1), 2)}% over the stability limit, so a wave would have to ` +
          'cross more than one cell a step. Set the option "courant" to 1 or less.'
        : "The time step is within its limit, so the scheme itself is unstable here. If its damping is not turned down, try another resolution, and please report the scene.";
    super(`The fields blew up at step ${step}. ${cause}`);
  }
}

/**
 * A stable run cannot much exceed the sum of all that its sources have added. Growth is caught by size, long
 * before overflow, because GPUs may compile a test for NaN away.
 */
export const blowUpThreshold = ({ drive }: Program, steps: number, initialPeak: number): number =>
  1e3 * (initialPeak + drive * (steps + 1));
