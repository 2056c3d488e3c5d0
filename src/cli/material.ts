import { existsSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { fitMaterial, MOST_POLES } from "../materials/fit";
import { countPoles, formatPercent, shortfalls, withOrigin } from "../materials/fit/report";
import { NEGATIVE_LOSS, sampleData } from "../materials/fit/samples";
import { decodeData, readOpticalData } from "../materials/import";
import {
  type Band,
  DataError,
  formatBand,
  type OpticalData,
  QUANTITIES,
  type Question,
} from "../materials/import/data";
import { AXIS_UNIT_NAMES, unitIn } from "../materials/import/headings";
import { rescaleMaterial } from "../scenario/rescale";
import { InputError, isInputError, messageOf, suggest } from "../scenario/errors";
import { LIBRARY, libraryMaterial } from "../scenario/library";
import { type Material, UNITS } from "../scenario/schema";
import { type Command, numberOption, parseArguments, toJson } from "./command";

type Values = Record<string, string | undefined>;

interface Outcome {
  material: Material;
  maxError: number;
  warnings: string[];
}

export const material: Command = (args) => {
  const { values, flags, positionals } = parseArguments(args, {
    values: ["wavelengths", "tolerance", "poles", "unit", "columns", "negative-loss", "scene-unit"],
    flags: ["json"],
    mostPositionals: 1,
  });
  if (positionals.length === 0) {
    if (Object.keys(values).length > 0)
      throw new InputError("Give a file to fit, or the name of a library material.");
    process.stdout.write(flags.has("json") ? toJson(LIBRARY) : listLibrary());
    return Promise.resolve(0);
  }

  const [name] = positionals;
  const band = values.wavelengths === undefined ? undefined : readBand(values.wavelengths);
  const sceneUnit = choice("scene-unit", values["scene-unit"], UNITS) ?? "um";
  const outcome = existsSync(name) ? fitFile(name, band, values) : lookUp(name, band);
  const result = { ...outcome, material: rescaleMaterial(outcome.material, "um", sceneUnit) };
  for (const warning of result.warnings) process.stderr.write(`${warning}\n`);
  if (flags.has("json")) {
    process.stdout.write(toJson(result));
  } else {
    process.stderr.write(
      `With ${countPoles(result.material)}, ε is within ${formatPercent(result.maxError)}.\n`,
    );
    process.stdout.write(`${JSON.stringify(result.material, null, 2)}\n`);
  }
  return Promise.resolve(0);
};

function listLibrary(): string {
  const lines = LIBRARY.map(({ id, wavelengths, maxError, material }) =>
    [
      id.padEnd(18),
      formatBand(wavelengths).padEnd(22),
      countPoles(material).padEnd(10),
      formatPercent(maxError),
    ].join(""),
  );
  return `${lines.join("\n")}\n`;
}

function choice<Name extends string>(
  option: string,
  given: string | undefined,
  valid: readonly Name[],
): Name | undefined {
  const found = valid.find((name) => name === given);
  if (given !== undefined && !found)
    throw new InputError(`--${option} cannot be "${given}". ${suggest(given, valid)}`);
  return found;
}

function readBand(text: string): Band {
  const ends = text.split(",").map(Number);
  if (ends.length !== 2 || !ends.every((end) => end > 0 && end < Infinity) || ends[0] > ends[1])
    throw new InputError(
      `--wavelengths must be MIN,MAX in µm, the shorter first, such as 0.4,0.8, not "${text}".`,
    );
  return [ends[0], ends[1]];
}

function lookUp(name: string, band: Band | undefined): Outcome {
  const entry = LIBRARY.find(({ id }) => id === name.toLowerCase());
  if (!entry) {
    const ids = LIBRARY.map(({ id }) => id);
    throw new InputError(
      `There is no file or library material called "${name}". For the library: ${suggest(name, ids)}`,
    );
  }
  if (band && (band[0] < entry.wavelengths[0] || band[1] > entry.wavelengths[1]))
    throw new InputError(
      `"${entry.id}" is valid from ${formatBand(entry.wavelengths)}. For ${formatBand(band)}, fit a file that covers it.`,
    );
  return { material: libraryMaterial(entry.id, "um"), maxError: entry.maxError, warnings: [] };
}

function fitFile(path: string, asked: Band | undefined, values: Values): Outcome {
  const hints = {
    unit: choice("unit", values.unit && (unitIn(values.unit) ?? values.unit), AXIS_UNIT_NAMES),
    columns: values.columns?.split(",").flatMap((name) => choice("columns", name, QUANTITIES) ?? []),
  };
  const negativeLoss = choice("negative-loss", values["negative-loss"], NEGATIVE_LOSS);
  const optional = (name: string, wanted: string, isValid: (value: number) => boolean): number | undefined =>
    values[name] === undefined ? undefined : numberOption(name, values[name], wanted, isValid);
  const tolerance = optional("tolerance", "between 0 and 1", (value) => value > 0 && value < 1);
  const mostPoles = optional(
    "poles",
    `a whole number up to ${2 * MOST_POLES}`,
    (value) => Number.isInteger(value) && value >= 0 && value <= 2 * MOST_POLES,
  );

  let data: OpticalData | undefined;
  try {
    data = readOpticalData(decodeData(readBytes(path)), hints);
    const band = asked ?? data.band;
    const fit = fitMaterial(sampleData(data, band, negativeLoss), tolerance, mostPoles);
    const material = withOrigin(fit, data.source ?? basename(path), band);
    return { material, maxError: fit.maxError, warnings: [...data.notes, ...shortfalls(fit)] };
  } catch (error) {
    if (!isInputError(error)) throw error;
    const cures =
      error instanceof DataError ? error.questions.map((question) => cureFor(question, data)) : [];
    throw new InputError([`${path}: ${error.message}`, ...cures].join("\n"));
  }
}

function readBytes(path: string): Uint8Array {
  try {
    return readFileSync(path);
  } catch (error) {
    throw new InputError(`It cannot be read: ${messageOf(error)}`);
  }
}

function cureFor(question: Question, data: OpticalData | undefined): string {
  switch (question) {
    case "unit":
      return `Or give --unit, one of: ${AXIS_UNIT_NAMES.join(", ")}.`;
    case "columns":
      return `Or give --columns, such as n,k or eps1,eps2, from: ${QUANTITIES.join(", ")}.`;
    case "wavelengths":
      return `Give --wavelengths, in µm, within ${data?.band.map((end) => Number(end.toPrecision(5))).join(",")}.`;
    case "negative-loss":
      return "Give --negative-loss flip, or --negative-loss zero.";
  }
}
