import { type Result, runScenario } from "../engine/run";
import { roundTo } from "../numerics/scalar";
import { InputError } from "../scenario/errors";
import type { Scenario } from "../scenario/schema";
import type { CpuTuning, Precision } from "../solver/contract";
import {
  type Command,
  loadScenario,
  numberOption,
  overrideSolver,
  parseArguments,
  threadsOption,
  toJson,
} from "./command";
import { checkWritable, writeWhole } from "./files";
import { chooseGpu } from "./node-gpu";
import { createProgressLine } from "./progress";
import { nodeThreads } from "./threads";

export const run: Command = async (args) => {
  const { values, positionals } = parseArguments(args, {
    values: [
      "method",
      "resolution",
      "backend",
      "threads",
      "precision",
      "out",
      "accuracy",
      "time-limit",
      "mesh",
      "map",
    ],
    flags: ["json"],
    mostPositionals: 1,
  });
  if (positionals.length === 0)
    throw new InputError("Name a scenario file or a preset: phasefront run FILE|PRESET");
  const { backend = "auto", threads, out } = values;
  const cpu = { threads: nodeThreads(threadsOption(threads)), precision: precisionOption(values.precision) };
  if (cpu.precision === "double" && backend === "gpu")
    throw new InputError("The GPU steps in single precision. Use --backend cpu with --precision double.");
  const chosen = cpu.precision === "double" && backend === "auto" ? "cpu" : backend;
  if (out !== undefined) checkWritable(out);

  if (values.map !== undefined && values.mesh === undefined) throw new InputError("--map needs --mesh FILE.");
  if (values["time-limit"] !== undefined && values.accuracy === undefined)
    throw new InputError("--time-limit needs --accuracy E.");

  let scenario = loadScenario(positionals[0]);
  if (values.mesh !== undefined) {
    const { attachMesh, loadMesh } = await import("./mesh");
    scenario = attachMesh(scenario, loadMesh(values.mesh), values.map);
  }
  overrideSolver(scenario, values);

  const result = await (values.accuracy === undefined
    ? runOnce(scenario, chosen, cpu)
    : runToAccuracy(scenario, chosen, cpu, values.accuracy, values["time-limit"]));
  for (const warning of result.warnings) process.stderr.write(`Warning: ${warning}\n`);
  if (out === undefined) process.stdout.write(toJson(result));
  else writeWhole(out, toJson(result));
  return 0;
};

function precisionOption(text: string | undefined): Precision | undefined {
  if (text === undefined || text === "single" || text === "double") return text;
  throw new InputError(`--precision must be single or double, not "${text}".`);
}

async function runOnce(scenario: Scenario, backend: string, cpu: CpuTuning): Promise<Result> {
  const gpu = await chooseGpu(backend);
  const progress = createProgressLine((time) => `Running: t = ${roundTo(time, 4)}`);
  return runScenario(scenario, { gpu, cpu, onProgress: progress.show }).finally(progress.clear);
}

/** Ctrl-C stops the refinement, and the best answer so far is printed. */
async function runToAccuracy(
  scenario: Scenario,
  backend: string,
  cpu: CpuTuning,
  accuracy: string,
  seconds?: string,
): Promise<Result> {
  const requested = numberOption(
    "accuracy",
    accuracy,
    "a number between 0 and 1, such as 1e-3",
    (n) => n > 0 && n < 1,
  );
  const timeLimit =
    seconds === undefined
      ? undefined
      : numberOption("time-limit", seconds, "a number of seconds", (n) => n > 0);
  const { ERROR_FLOOR, solveAccurately } = await import("../analysis/accuracy");
  const gpu = await chooseGpu(backend === "auto" && requested < 10 * ERROR_FLOOR.gpu ? "cpu" : backend);
  const controller = new AbortController();
  process.once("SIGINT", () => controller.abort());
  let heading = "";
  const progress = createProgressLine((time) => `${heading}, t = ${roundTo(time, 4)}`);
  return solveAccurately(scenario, requested, {
    gpu,
    cpu,
    timeLimit,
    signal: controller.signal,
    onProgress({ run: number, method, cells, time, best }) {
      const soFar = best && best.accuracy.runs > 1 ? `, error so far ${roundTo(best.estimatedError, 2)}` : "";
      const latest = `Run ${number}: ${method}, ${cells} nodes${soFar}`;
      if (latest !== heading && !process.stderr.isTTY) process.stderr.write(`${latest}\n`);
      heading = latest;
      progress.show(time);
    },
  }).finally(progress.clear);
}
