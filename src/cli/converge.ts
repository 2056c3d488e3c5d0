import { DEFAULT_LEVELS, defaultResolutions, MEASURES, refine, type Study } from "../analysis/convergence";
import { roundTo } from "../numerics/scalar";
import { InputError, suggest } from "../scenario/errors";
import { type Command, loadScenario, numberOption, parseArguments, toJson } from "./command";
import { chooseGpu } from "./node-gpu";
import { createProgressLine } from "./progress";

export const converge: Command = async (args) => {
  const { values, flags, positionals } = parseArguments(args, {
    values: ["method", "resolutions", "levels", "measure", "backend"],
    flags: ["json"],
    mostPositionals: 1,
  });
  if (positionals.length === 0) throw new InputError("Name a scenario: phasefront converge FILE|LINK|PRESET");
  const { method, levels = String(DEFAULT_LEVELS), measure: asked = "auto", backend = "cpu" } = values;
  const measure = MEASURES.find((candidate) => candidate === asked);
  if (!measure) throw new InputError(`--measure "${asked}" is not valid. ${suggest(asked, MEASURES)}`);
  if (values.levels && values.resolutions) throw new InputError("Give --levels or --resolutions, not both.");
  const isCount = (n: number): boolean => Number.isInteger(n) && n >= 2 && n <= 20;
  const count = numberOption("levels", levels, "a whole number from 2 to 20", isCount);
  const listed = values.resolutions
    ?.split(",")
    .map((text) =>
      numberOption("resolutions", text, "numbers greater than 0, such as 20,40,80", (n) => n > 0),
    );

  const scenario = loadScenario(positionals[0]);
  if (method !== undefined) scenario.solver.method = method;
  const progress = createProgressLine((share) => `Refining: ${Math.floor(100 * share)}%`);
  const study = await refine(scenario, {
    resolutions: listed ?? defaultResolutions(scenario, count),
    measure,
    gpu: await chooseGpu(backend),
    onProgress: progress.show,
  }).finally(progress.clear);
  for (const warning of study.warnings) process.stderr.write(`Warning: ${warning}\n`);
  process.stdout.write(flags.has("json") ? toJson(study) : tableOf(study));
  return 0;
};

function tableOf({ method, quantity, reference, levels, order }: Study): string {
  const rows = levels.map(({ resolution, cells, steps, seconds, error }) => [
    roundTo(resolution, 4),
    cells,
    steps,
    seconds.toFixed(2),
    error?.toExponential(2) ?? "–",
  ]);
  const lines = [["resolution", "cells", "steps", "seconds", "error"], ...rows].map((row) =>
    row.map((entry) => String(entry).padStart(11)).join(""),
  );
  const basis = reference === "exact" ? "against the exact solution" : "estimated by refinement";
  return [
    `${method}: the error in ${quantity}, ${basis}`,
    ...lines,
    `Fitted order: ${order?.toFixed(2) ?? "none"}\n`,
  ].join("\n");
}
