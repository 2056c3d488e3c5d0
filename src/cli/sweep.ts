import { once } from "node:events";
import { existsSync, readFileSync, statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import {
  isSameSweep,
  parseAxis,
  pendingPoints,
  planSweep,
  runPoints,
  type Sweep,
  SWEEP_VERSION,
  type SweepPoint,
  withPoints,
} from "../analysis/sweep";
import { curvesOf } from "../analysis/sweep-curves";
import { type Result, runScenario } from "../engine/run";
import { plotSvg } from "../formats/plot";
import { InputError, messageOf } from "../scenario/errors";
import { readJson } from "../scenario/parse";
import type { Scenario } from "../scenario/schema";
import { type Command, loadScenario, overrideSolver, parseArguments, threadsOption, toJson } from "./command";
import { checkWritable, writeWhole } from "./files";
import { SWEEP_WORKER } from "./folders";
import { chooseGpu } from "./node-gpu";
import { createProgressLine } from "./progress";

type Values = Record<string, string | undefined>;

/** A long sweep's file is large, so saving it may take at most this share of the time. */
const SAVING_SHARE = 0.05;

export const sweep: Command = async (args) => {
  const { values, lists, flags, positionals } = parseArguments(args, {
    values: ["vary", "method", "resolution", "backend", "threads", "shard", "out", "plot"],
    flags: ["merge", "json"],
    mostPositionals: Infinity,
  });
  const { out, plot } = values;
  for (const file of [out, plot]) if (file !== undefined) checkWritable(file);
  const isMerging = flags.has("merge");
  if (isMerging ? positionals.length === 0 : positionals.length !== 1)
    throw new InputError("Name one scene to sweep, or with --merge the files of its shards. See --help.");

  const done = isMerging ? merge(positionals) : await runSweep(positionals[0], lists.vary ?? [], values);
  if (out === undefined) process.stdout.write(toJson(done));
  else writeWhole(out, toJson(done));
  if (plot !== undefined) writeWhole(plot, plotSvg(curvesOf(done)));

  const warnings = new Set(done.points.flatMap(({ result }) => result?.warnings ?? []));
  for (const warning of warnings) process.stderr.write(`Warning: ${warning}\n`);
  const failed = done.points.filter(({ result }) => !result);
  for (const { parameters, error } of failed)
    process.stderr.write(`At ${JSON.stringify(parameters)}: ${error}\n`);
  const missing = isMerging ? done.total - done.points.length : 0;
  if (missing > 0) process.stderr.write(`${missing} of ${done.total} runs are in none of these files.\n`);
  return failed.length + missing > 0 ? 1 : 0;
};

function readSweep(file: string): Sweep {
  try {
    const data = readJson(readFileSync(file), "sweep") as Partial<Sweep> | null;
    if (data?.version === SWEEP_VERSION && Array.isArray(data.axes) && Array.isArray(data.points))
      return data as Sweep;
  } catch (error) {
    throw new InputError(`${file} cannot be read as a sweep: ${messageOf(error)}`);
  }
  throw new InputError(`${file} is not the result of a sweep.`);
}

function merge(files: string[]): Sweep {
  const shards = files.map(readSweep);
  const stranger = shards.findIndex((shard) => !isSameSweep(shard, shards[0]));
  if (stranger >= 0)
    throw new InputError(`${files[stranger]} is from another scene or range than ${files[0]}.`);
  return withPoints(
    shards[0],
    shards.flatMap(({ points }) => points),
  );
}

function shardOption(text = "1/1"): [shard: number, shards: number] {
  const [, shard, shards] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).map(Number);
  if (shard >= 1 && shard <= shards) return [shard, shards];
  throw new InputError(`--shard must be K/N, with K from 1 to N, such as 2/8, not "${text}".`);
}

/** What an earlier run left in the file, if it was this sweep. Any other file is not ours to replace. */
function resumed(planned: Sweep, file: string | undefined): Sweep {
  if (file === undefined || !existsSync(file) || statSync(file).size === 0) return planned;
  const earlier = readSweep(file);
  if (!isSameSweep(earlier, planned))
    throw new InputError(`${file} holds a sweep of another scene or range. Delete it, or name another file.`);
  process.stderr.write(
    `Resuming: ${earlier.points.filter(({ result }) => result).length} runs are already done.\n`,
  );
  return earlier;
}

/** A thread that dies, as it may for lack of memory, fails its own point and is replaced. */
function createThread(): (scenario: Scenario) => Promise<Result> {
  let worker: Worker | undefined;
  return async (scenario) => {
    worker ??= new Worker(SWEEP_WORKER).on("error", () => (worker = undefined));
    worker.postMessage(scenario);
    const [{ result, error }] = (await once(worker, "message")) as Pick<SweepPoint, "result" | "error">[];
    if (!result) throw new Error(error);
    return result;
  };
}

async function runSweep(scene: string, ranges: string[], values: Values): Promise<Sweep> {
  const scenario = overrideSolver(loadScenario(scene), values);
  const axes = ranges.map((text) => parseAxis(text, scenario));
  if (axes.length === 0) throw new InputError("Name a parameter to vary: --vary NAME=FROM:TO:COUNT");
  const shard = shardOption(values.shard);
  const threads = threadsOption(values.threads) ?? availableParallelism();
  const gpu = await chooseGpu(values.backend ?? "cpu");
  const earlier = resumed(planSweep(scenario, axes), values.out);
  const pending = pendingPoints(earlier, shard);
  const solvers = gpu
    ? [(point: Scenario) => runScenario(point, { gpu })]
    : Array.from({ length: Math.min(threads, pending.length) }, createThread);

  const points: SweepPoint[] = [];
  let nextSave = 0;
  const save = (): void => {
    const started = performance.now();
    if (values.out !== undefined) writeWhole(values.out, toJson(withPoints(earlier, points)));
    nextSave = started + (performance.now() - started) / SAVING_SHARE;
  };
  // A scheduler such as Slurm ends a job with SIGTERM.
  for (const signal of ["SIGINT", "SIGTERM"]) {
    process.once(signal, () => {
      save();
      process.exit(1);
    });
  }
  const progress = createProgressLine((count) => `Sweeping: ${count} of ${pending.length}`);
  await runPoints(earlier, pending, solvers, (point) => {
    progress.show(points.push(point));
    if (performance.now() >= nextSave) save();
  });
  progress.clear();
  return withPoints(earlier, points);
}
