/** Checks that dispersive materials are used where their models hold, on a grid that can follow them. */
import { bandSamples, dispersiveNames, indexOf } from "../materials/dispersion";
import { materialNamed, namesInUse } from "../materials/fill";
import { atLeast, roundTo, TAU } from "../numerics/scalar";
import { bandOfInterest } from "../scenario/band";
import type { Scenario } from "../scenario/schema";
import { formatMicrons, formatQuantity, micronsIn } from "../scenario/units";
import type { Warning } from "./guards";

const FEWEST_CELLS_PER_SKIN = 2;
const AMPLE_CELLS_PER_SKIN = 6;
/** A band's ends are often typed with few digits. */
const BAND_SLACK = 1.005;

export const checkMaterials = (scenario: Scenario, resolution: number): Warning[] => [
  ...namesInUse(scenario).flatMap((name) => checkOrigin(scenario, name)),
  ...dispersiveNames(scenario).flatMap((name) => checkSkin(scenario, name, resolution)),
];

/** The shortest distance over which the material weakens a field by the factor e. */
function skinDepth(scenario: Scenario, name: string): number {
  const material = materialNamed(scenario, name);
  const rates = bandSamples(scenario).map((frequency) => TAU * frequency * indexOf(material, frequency).im);
  return 1 / Math.max(0, ...rates.filter(Number.isFinite));
}

export const resolutionForSkin = (scenario: Scenario): number =>
  AMPLE_CELLS_PER_SKIN / Math.min(...dispersiveNames(scenario).map((name) => skinDepth(scenario, name)));

function checkSkin(scenario: Scenario, name: string, resolution: number): Warning[] {
  const depth = skinDepth(scenario, name);
  if (depth * resolution >= FEWEST_CELLS_PER_SKIN) return [];
  const ample = atLeast(AMPLE_CELLS_PER_SKIN / depth);
  const cause = `The skin depth of "${name}" is ${formatQuantity(depth, "length", scenario.unit, 2)}, only ${roundTo(depth * resolution, 2)} cells, so its loss will be rough.`;
  if (ample > 30 * resolution) return [{ message: `${cause} At this scale "pec" is the better model.` }];
  const message = `${cause} A resolution of ${ample} gives ${AMPLE_CELLS_PER_SKIN}.`;
  return [{ message, fix: { resolution: ample } }];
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
