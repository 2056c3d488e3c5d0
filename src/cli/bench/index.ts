import { logPlotSvg } from "../../formats/log-plot";
import { roundTo } from "../../numerics/scalar";
import { InputError, messageOf, suggest } from "../../scenario/errors";
import { type Command, parseArguments, toJson } from "../command";
import { checkWritable, writeWhole } from "../files";
import { dragUpdate } from "./drag";
import { drudeRod } from "./drude";
import { assembly, edgeElements, krylov } from "./edge-elements";
import { embeddedBoundaries } from "./embedded";
import { firstLoad } from "./first-load";
import { heatStep } from "./heat";
import { monitors, scaling, streaming, threads } from "./kernels";
import type { Benchmark, Measurement } from "./measure";
import { againstMeep, solidAgainstMeep } from "./meep";
import { gpuMemory } from "./memory";
import { solidMemory } from "./solid";
import { solidOverlappingGrids } from "./solid-overlap";
import { meshing, nodalDg } from "./meshes";
import { overlappingGrids } from "./overlap";
import { pageFrames, pageLeaks } from "./page";
import { errorCurves, race } from "./race";
import { fivePoint, schemes } from "./schemes";

const BENCHMARKS: Record<string, Benchmark> = {
  race,
  errors: errorCurves,
  meep: againstMeep,
  threads,
  streaming,
  monitors,
  scaling,
  memory: gpuMemory,
  drag: dragUpdate,
  "five-point": fivePoint,
  schemes,
  drude: drudeRod,
  embedded: embeddedBoundaries,
  overlap: overlappingGrids,
  heat: heatStep,
  meshing,
  "nodal-dg": nodalDg,
  krylov,
  assembly,
  "edge-elements": edgeElements,
  "meep-3d": solidAgainstMeep,
  "memory-3d": solidMemory,
  "overlap-3d": solidOverlappingGrids,
  load: firstLoad,
  frames: pageFrames,
  leaks: pageLeaks,
};

const holds = ({ value, atLeast = -Infinity, atMost = Infinity }: Measurement): boolean =>
  value >= atLeast && value <= atMost;

function describe(measurement: Measurement): string {
  const { name, value, unit, atLeast, atMost, detail } = measurement;
  const targets = [atLeast && `at least ${atLeast}`, atMost !== undefined && `at most ${atMost}`].filter(
    Boolean,
  );
  return `${holds(measurement) ? "ok  " : "MISS"} ${name}: ${roundTo(value, 3)} ${unit} (${[...targets, detail].join("; ")})\n`;
}

export const bench: Command = async (args) => {
  const { values, flags, positionals } = parseArguments(args, {
    values: ["plot"],
    flags: ["json"],
    mostPositionals: Infinity,
  });
  const names = Object.keys(BENCHMARKS);
  const unknown = positionals.find((name) => !names.includes(name));
  if (unknown) throw new InputError(`No benchmark is called "${unknown}". ${suggest(unknown, names)}`);
  if (values.plot !== undefined && positionals.length > 0 && !positionals.includes("errors"))
    throw new InputError('--plot draws the benchmark "errors", so name that one too.');
  if (values.plot !== undefined) checkWritable(values.plot);

  const all: Measurement[] = [];
  let isComplete = true;
  for (const name of positionals.length > 0 ? positionals : names) {
    try {
      const measurements = await BENCHMARKS[name]();
      all.push(...measurements);
      if (!flags.has("json")) process.stdout.write(measurements.map(describe).join(""));
    } catch (error) {
      isComplete = false;
      process.stderr.write(`"${name}" was not measured. ${messageOf(error)}\n`);
    }
  }
  const curves = all.flatMap(({ curve }) => curve ?? []);
  if (values.plot !== undefined && curves.length > 1)
    writeWhole(values.plot, logPlotSvg(curves, "Seconds, set-up included", "Error in the scattering width"));
  if (flags.has("json"))
    process.stdout.write(toJson(all.map((measurement) => ({ ...measurement, pass: holds(measurement) }))));
  return isComplete && all.every(holds) ? 0 : 1;
};
