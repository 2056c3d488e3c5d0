/** Checks that dispersive materials are used where their models hold, on a grid that can follow them. */
import { outlineOf } from "../geometry/outline";
import { areaOf, perimeterOf, segmentsOf } from "../geometry/rings";
import { bandSamples, dispersiveNames, indexOf, permittivityOf } from "../materials/dispersion";
import { materialNamed, namesInUse } from "../materials/fill";
import { atLeast, roundTo, TAU } from "../numerics/scalar";
import { bandOfInterest } from "../scenario/band";
import type { Scenario } from "../scenario/schema";
import { formatMicrons, formatQuantity, micronsIn } from "../scenario/units";
import type { MethodDescriptor } from "../solver/contract";
import type { Warning } from "./guards";

const FEWEST_CELLS_PER_SKIN = 2;
const AMPLE_CELLS_PER_SKIN = 6;
const MESH_GAIN = 4;
/**
 * A wire's absorption is off by about 5% when it has a cell in its radius for every 5 of the metal's −Re ε / Im ε,
 * and by about 1% with a cell for every 2.5.
 */
const MOST_QUALITY_PER_CELL = 4;
const AMPLE_QUALITY_PER_CELL = 2.5;
/** A band's ends are often typed with few digits. */
const BAND_SLACK = 1.005;

export const checkMaterials = (
  scenario: Scenario,
  method: MethodDescriptor,
  resolution: number,
): Warning[] => [
  ...namesInUse(scenario).flatMap((name) => checkOrigin(scenario, name)),
  // A fitted mesh shrinks its elements towards a skin's depth by itself.
  ...dispersiveNames(scenario).flatMap((name) =>
    checkSkin(scenario, name, resolution, method.isMeshed ? MESH_GAIN : 1),
  ),
  ...(method.hasFalsePlasmons ? checkCurvedMetal(scenario, resolution) : []),
];

/** The shortest distance over which the material weakens a field by the factor e. */
function skinDepth(scenario: Scenario, name: string): number {
  const material = materialNamed(scenario, name);
  const rates = bandSamples(scenario).map((frequency) => TAU * frequency * indexOf(material, frequency).im);
  return 1 / Math.max(0, ...rates.filter(Number.isFinite));
}

export const resolutionForSkin = (scenario: Scenario): number =>
  AMPLE_CELLS_PER_SKIN / Math.min(...dispersiveNames(scenario).map((name) => skinDepth(scenario, name)));

function checkSkin(scenario: Scenario, name: string, resolution: number, gain: number): Warning[] {
  const depth = skinDepth(scenario, name);
  if (gain * depth * resolution >= FEWEST_CELLS_PER_SKIN) return [];
  const ample = atLeast(AMPLE_CELLS_PER_SKIN / depth);
  const cause = `The skin depth of "${name}" is ${formatQuantity(depth, "length", scenario.unit, 2)}, only ${roundTo(depth * resolution, 2)} cells, so its loss will be rough.`;
  if (ample > 30 * resolution) return [{ message: `${cause} At this scale "pec" is the better model.` }];
  const message = `${cause} A resolution of ${ample} gives ${AMPLE_CELLS_PER_SKIN}.`;
  return [{ message, fix: { resolution: ample } }];
}

/** False lines matter only in the absorption of a metal that has very little. */
function checkCurvedMetal(scenario: Scenario, resolution: number): Warning[] {
  const { physics, monitors, objects } = scenario;
  const reportsLoss = monitors.some(({ kind }) => kind === "scattering" || kind === "transmission");
  if (physics !== "te" || !reportsLoss) return [];
  const needs = dispersiveNames(scenario).flatMap((name) => {
    const permittivities = bandSamples(scenario).map((frequency) =>
      permittivityOf(materialNamed(scenario, name), frequency),
    );
    const quality = Math.max(0, ...permittivities.map(({ re, im }) => (im > 0 ? -re / im : 0)));
    return objects
      .filter(({ material }) => material === name)
      .map((object) => outlineOf(object, 0.01 / resolution))
      .filter((rings) =>
        segmentsOf(rings).some(
          ([a, b]) => Math.min(Math.abs(a[0] - b[0]), Math.abs(a[1] - b[1])) * resolution > 1e-6,
        ),
      )
      .map((rings) => ({ name, perLength: (quality * perimeterOf(rings)) / (2 * areaOf(rings)) }));
  });
  const [worst] = needs.sort((a, b) => b.perLength - a.perLength);
  if (!worst || worst.perLength <= MOST_QUALITY_PER_CELL * resolution) return [];
  const ample = atLeast(worst.perLength / AMPLE_QUALITY_PER_CELL);
  const cause = `"${worst.name}" has so little loss that, where its surface curves or slants, the absorption may show false lines of several percent or more.`;
  if (ample > 30 * resolution)
    return [{ message: `${cause} Compare two resolutions to tell them from true ones.` }];
  return [
    { message: `${cause} A resolution of ${ample} brings them to about 1%.`, fix: { resolution: ample } },
  ];
}

function checkOrigin(scenario: Scenario, name: string): Warning[] {
  const { origin } = materialNamed(scenario, name);
  if (!origin) return [];
  const { unit = origin.unit } = scenario;
  if (unit !== origin.unit) {
    const message = `"${name}" was fitted for lengths in ${origin.unit}, and this scene is in ${unit}. Pick or fit it again, or set the unit back.`;
    return [{ message }];
  }
  const band = bandOfInterest(scenario);
  if (!band) return [];
  const [longest, shortest] = band.map((frequency) => micronsIn(unit) / frequency);
  const [min, max] = origin.wavelengths;
  if (shortest * BAND_SLACK >= min && longest <= max * BAND_SLACK) return [];
  const used = [...new Set([shortest, longest])].map((end) => (end < Infinity ? formatMicrons(end) : "∞"));
  const message =
    `"${name}" is valid from ${formatMicrons(min)} to ${formatMicrons(max)}, and this scene uses ${used.join(" to ")}. ` +
    "Outside its band the model is only an extrapolation. Keep the frequencies inside it, or fit data that cover them.";
  return [{ message }];
}
