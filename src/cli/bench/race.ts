/** The time to a right answer on rods, against Meep. Set-up counts on both sides, and so does Meep's normalisation run. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Result, runScenario } from "../../engine/run";
import { cylinderWidths } from "../../exact/cylinder";
import { METHODS } from "../../methods/registry";
import { maxAbs, median } from "../../numerics/scalar";
import { isInputError } from "../../scenario/errors";
import { frequenciesOf } from "../../scenario/monitors";
import type { Scenario, ScenarioInput } from "../../scenario/schema";
import { MAIN_SCRIPT } from "../folders";
import { type Benchmark, glassRod, type Measurement, REPEATS } from "./measure";
import { runMeep } from "./meep-process";

const TARGET = 1e-3;
const GLASS = { epsilon: 2.25 };
const DRUDE = { epsilon: 1, poles: [{ kind: "drude" as const, plasma: 1.4, damping: 0.2 }] };

interface Rod {
  physics: "tm" | "te";
  medium: "pec" | typeof GLASS | typeof DRUDE;
  radius: number;
  /** By when its ringing has died down to well under the target. */
  until: number;
}

interface Attempt {
  seconds: number;
  error: number;
}

const glass = (physics: Rod["physics"]): Rod => ({ physics, medium: GLASS, radius: 0.5, until: 16 });

function sceneOf({ physics, medium, radius }: Rod, solver: ScenarioInput["solver"]): Scenario {
  return glassRod(physics, 0, {
    materials: medium === "pec" ? {} : { rod: medium },
    objects: [{ shape: "circle", center: [0, 0], radius, material: medium === "pec" ? medium : "rod" }],
    solver,
  });
}

const FREQUENCIES = frequenciesOf(glassRod("tm", 1).monitors[0]);

function errorOf({ physics, medium, radius }: Rod, widths: Record<string, unknown>): number {
  const exact = FREQUENCIES.map((f) =>
    cylinderWidths({ polarization: physics, shells: [{ radius, medium }] }, f),
  );
  const keys = ["scattering", "absorption"] as const;
  const gaps = keys.flatMap((key) => (widths[key] as number[]).map((width, i) => width - exact[i][key]));
  return maxAbs(gaps) / maxAbs(keys.flatMap((key) => exact.map((each) => each[key])));
}

function inMeep(rod: Rod, resolution: number): Attempt {
  const run = { ...rod, frequencies: FREQUENCIES, resolution, absorberCells: 8, normalisationUntil: 9 };
  const output = runMeep<{ seconds: number }>("meep_race.py", [JSON.stringify(run)]);
  return { seconds: output.seconds, error: errorOf(rod, output) };
}

/** Tuned by hand like Meep: a thin absorber, a long step and a known end. */
const tuned = ({ until }: Rod, method: string, resolution: number): ScenarioInput["solver"] => ({
  method,
  resolution,
  until,
  options: method === "conformal" || method === "yee" ? { courant: 0.98, absorberCells: 8 } : {},
});

/** As in the lab or a sweep, with the code already compiled. The time is the processor's, over all threads. */
async function inThisProcess(rod: Rod, method: string, resolution: number): Promise<Attempt> {
  const before = process.cpuUsage();
  const { monitors } = await runScenario(sceneOf(rod, tuned(rod, method, resolution)), {
    cpu: { precision: "single" },
  });
  const { user, system } = process.cpuUsage(before);
  return { seconds: (user + system) / 1e6, error: errorOf(rod, monitors.widths) };
}

/** Where the system can, the process is held to one core, so that compiling and collecting garbage get no other. */
function inNewProcess(rod: Rod, solver: ScenarioInput["solver"], ...flags: string[]): Attempt {
  const folder = mkdtempSync(join(tmpdir(), "phasefront-"));
  const file = join(folder, "rod.json");
  writeFileSync(file, JSON.stringify(sceneOf(rod, solver)));
  const pinning = spawnSync("taskset", ["-c", "0", "true"]).status === 0 ? ["taskset", "-c", "0"] : [];
  const [program, ...args] = [
    ...pinning,
    process.execPath,
    MAIN_SCRIPT,
    "run",
    file,
    "--backend",
    "cpu",
    "--threads",
    "1",
  ];
  const { status, stdout, stderr } = spawnSync(program, [...args, ...flags], { encoding: "utf8" });
  rmSync(folder, { recursive: true });
  if (status !== 0) throw new Error(stderr.trim());
  const { seconds, monitors } = JSON.parse(stdout) as Result;
  return { seconds: seconds.total, error: errorOf(rod, monitors.widths) };
}

/** The lowest resolution, in steps of about 5%, at which an attempt meets the target. */
async function resolutionFor(attempt: (resolution: number) => Attempt | Promise<Attempt>): Promise<number> {
  for (let resolution = 60; resolution < 200; resolution += 4)
    if ((await attempt(resolution)).error <= TARGET) return resolution;
  throw new Error(`No run came within ${TARGET}.`);
}

/** Meep's time over ours, turn about. An answer of ours that misses the target counts as never arriving. */
async function compare(
  ours: () => Attempt | Promise<Attempt>,
  theirs: () => Attempt,
): Promise<Pick<Measurement, "value" | "unit" | "detail">> {
  const turns: [Attempt, Attempt][] = [];
  for (let turn = 0; turn < REPEATS; turn++) turns.push([await ours(), theirs()]);
  const ratios = turns.map(([own, meep]) => (own.error <= TARGET ? meep.seconds / own.seconds : 0));
  const sides = [0, 1].map((side) => {
    const seconds = median(turns.map((turn) => turn[side].seconds));
    return `${seconds.toFixed(2)} s to ${turns[0][side].error.toExponential(1)}`;
  });
  const spread = `${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)}`;
  return { value: median(ratios), unit: "×", detail: `${sides.join(" against ")}; ratios ${spread}` };
}

const unaided = (rod: Rod): Attempt => inNewProcess(rod, {}, "--accuracy", String(TARGET));

export const race: Benchmark = async () => {
  const measurements: Measurement[] = [];
  for (const physics of ["tm", "te"] as const) {
    const rod = glass(physics);
    const theirs = await resolutionFor((resolution) => inMeep(rod, resolution));
    const ours = await resolutionFor((resolution) => inThisProcess(rod, "conformal", resolution));
    const meep = (): Attempt => inMeep(rod, theirs);
    const name = `Sooner than Meep at ${theirs}, ${physics} glass rod`;
    const fresh = (): Attempt => inNewProcess(rod, tuned(rod, "conformal", ours), "--precision", "single");
    measurements.push(
      {
        name: `${name}, conformal at ${ours}`,
        atLeast: 5,
        ...(await compare(() => inThisProcess(rod, "conformal", ours), meep)),
      },
      { name: `${name}, the same in a new process`, atLeast: 5, ...(await compare(fresh, meep)) },
      {
        name: `${name}, --accuracy in a new process`,
        atLeast: 1,
        ...(await compare(() => unaided(rod), meep)),
      },
    );
  }
  for (const physics of ["tm", "te"] as const) {
    const metals: Record<string, Rod> = {
      metal: { physics, medium: "pec", radius: 0.5, until: 12 },
      Drude: { physics, medium: DRUDE, radius: 0.3, until: 16 },
    };
    for (const [kind, rod] of Object.entries(metals)) {
      const ratio = await compare(
        () => unaided(rod),
        () => inMeep(rod, 80),
      );
      measurements.push({
        name: `Sooner than Meep at 80, ${physics} ${kind} rod, --accuracy in a new process`,
        atLeast: 1,
        ...ratio,
      });
    }
  }
  return measurements;
};

/** At least three ever finer runs, until one is slow or has five digits. */
async function curveOf(
  name: string,
  attempt: (resolution: number) => Attempt | Promise<Attempt>,
): Promise<Measurement[]> {
  const [FIRST, RATIO, SLOW, FINE] = [10, 1.5, 1, 2e-5];
  const points: Attempt[] = [];
  for (let resolution = FIRST; resolution < 400; resolution *= RATIO) {
    try {
      // The first run also compiles the method.
      if (points.length === 0) await attempt(resolution);
      points.push(await attempt(2 * Math.round(resolution / 2)));
    } catch (error) {
      if (!isInputError(error)) throw error;
      continue;
    }
    const { seconds, error } = points[points.length - 1];
    if (points.length > 2 && (seconds > SLOW || error < FINE)) break;
  }
  const last = points.at(-1);
  if (!last) return [];
  const curve = { label: name, x: points.map(({ seconds }) => seconds), y: points.map(({ error }) => error) };
  return [
    {
      name: `Error of ${name}, tm glass rod`,
      value: last.error,
      unit: "",
      detail: `in ${last.seconds.toFixed(2)} s`,
      curve,
    },
  ];
}

export const errorCurves: Benchmark = async () => {
  const rod = { ...glass("tm"), until: 26 };
  const measurements = await curveOf("Meep", (resolution) => inMeep(glass("tm"), resolution));
  for (const method of METHODS) {
    const { id } = method;
    if (method.obstacle(sceneOf(rod, { method: id }))) continue;
    measurements.push(...(await curveOf(id, (resolution) => inThisProcess(rod, id, resolution))));
  }
  return measurements;
};
