import { accessSync, constants, existsSync, renameSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { runScenario } from "../engine/run";
import { roundTo } from "../numerics/scalar";
import { InputError } from "../scenario/errors";
import { type Command, loadScenario, numberOption, parseArguments, toJson } from "./command";
import { chooseGpu } from "./node-gpu";
import { createProgressLine } from "./progress";

export const run: Command = async (args) => {
  const { values, positionals } = parseArguments(args, {
    values: ["method", "resolution", "backend", "threads", "out"],
    flags: ["json"],
    mostPositionals: 1,
  });
  if (positionals.length === 0)
    throw new InputError("Name a scenario file or a preset: phasefront run FILE|PRESET");
  const { backend = "auto", method, resolution, threads, out } = values;
  // An upper limit, which the single-threaded CPU back end always meets.
  if (threads !== undefined)
    numberOption("threads", threads, "a whole number, 1 or more", (n) => Number.isInteger(n) && n > 0);
  if (out !== undefined) checkWritable(out);

  const scenario = loadScenario(positionals[0]);
  if (method !== undefined) scenario.solver.method = method;
  if (resolution !== undefined) {
    scenario.solver.resolution = numberOption(
      "resolution",
      resolution,
      "a number greater than 0",
      (n) => n > 0,
    );
  }

  const gpu = await chooseGpu(backend);
  const progress = createProgressLine((time) => `Running: t = ${roundTo(time, 4)}`);
  const result = await runScenario(scenario, { gpu, onProgress: progress.show }).finally(progress.clear);
  for (const warning of result.warnings) process.stderr.write(`Warning: ${warning}\n`);
  if (out === undefined) process.stdout.write(toJson(result));
  else writeWhole(out, toJson(result));
  return 0;
};

/** Checked before the run, so that no result is lost to a mistyped folder. */
function checkWritable(file: string): void {
  if (existsSync(file) && statSync(file).isDirectory())
    throw new InputError(`--out: "${file}" is a folder. Name a file.`);
  try {
    accessSync(dirname(file), constants.W_OK);
  } catch {
    throw new InputError(`--out: the folder "${dirname(file)}" does not exist, or cannot be written to.`);
  }
}

/** Replaces a regular file in one move, so that an interruption leaves the old one whole. */
function writeWhole(file: string, text: string): void {
  if (existsSync(file) && !statSync(file).isFile()) return writeFileSync(file, text);
  const partial = `${file}.${process.pid}.partial`;
  writeFileSync(partial, text);
  renameSync(partial, file);
}
