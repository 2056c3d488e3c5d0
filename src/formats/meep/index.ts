/** A scenario as a Python script for Meep: the scene in Meep's own terms, and then the code that runs any scene. */
import { farDirections } from "../../engine/monitors/far-field";
import { defaultResolution } from "../../engine/plan";
import { materialNamed, namesInUse } from "../../materials/fill";
import { boundariesOf, dimensionOf, isInSpace } from "../../scenario/domain";
import { formatPath, InputError, type Path, type Problem } from "../../scenario/errors";
import { fieldNames } from "../../scenario/fields";
import { PEC, VACUUM } from "../../scenario/rules";
import type { Monitor, Scenario } from "../../scenario/schema";
import cell from "./cell.py?raw";
import { placed, translateObject } from "./geometry";
import { materialForMeep, stableCourant, translateMaterial } from "./materials";
import monitorCode from "./monitors.py?raw";
import preamble from "./preamble.py?raw";
import { block, call, list, number, type Refuse, text, vector } from "./python";
import runner from "./runner.py?raw";
import { translateSource } from "./sources";
import sourceCode from "./sources.py?raw";

function translateMonitor(scenario: Scenario, monitor: Monitor, leaveOut: Refuse): string[] {
  const { physics, sources } = scenario;
  if (monitor.kind === "energy") return leaveOut(`the kind "${monitor.kind}" is not translated`);
  const isTimed = sources.every(({ kind, waveform }) => kind !== "plane" && waveform.kind === "pulse");
  if (monitor.kind === "probe" && !isTimed)
    return leaveOut("a probe is translated only under pulses, and not under a plane wave");
  const far = monitor.kind === "farfield" ? farDirections(monitor, isInSpace(scenario)) : undefined;
  return [
    call("dict", {
      id: text(monitor.id),
      kind: text(monitor.kind),
      at: "at" in monitor ? vector(monitor.at) : undefined,
      field: monitor.kind === "phasor" ? text(monitor.field ?? fieldNames(physics)[0]) : undefined,
      frequencies: "frequencies" in monitor ? list(monitor.frequencies) : undefined,
      angles: far && list(far.angles),
      elevations: far && isInSpace(scenario) ? list(far.elevations) : undefined,
      band: "band" in monitor ? list(monitor.band) : undefined,
    }),
  ];
}

function staircaseWarnings(scenario: Scenario): string[] {
  const isStaircased = scenario.objects.some(({ shape, material }) => {
    const isAveraged = material !== PEC && !materialNamed(scenario, material).poles?.length;
    return !isAveraged && shape !== "rectangle" && shape !== "box";
  });
  const message = "Meep staircases metal and poles, so its error falls slowly. Compare two resolutions.";
  return isStaircased ? [message] : [];
}

/**
 * `omissions` name the monitors that the script lacks, and the materials that it only approximates. Whatever else
 * has no translation would change the answer, so it is all listed in an `InputError`.
 */
export function toMeep(scenario: Scenario): { script: string; omissions: string[] } {
  const { physics, domain, solver, objects, sources, monitors } = scenario;
  const [problems, omissions]: [Problem[], string[]] = [[], []];
  const refuse =
    (...path: Path): Refuse =>
    (reason) => {
      problems.push({ path, message: `It cannot go to Meep: ${reason}.` });
      return [];
    };
  const note =
    (verb: string, ...path: Path): Refuse =>
    (reason) => {
      omissions.push(`${formatPath(path)} is ${verb}: ${reason}.`);
      return [];
    };
  if (physics === "heat") refuse("physics")("it solves no heat flow");
  if (physics === "scalar") refuse("physics")('use "tm", whose Ez obeys the same equation as u');
  if (scenario.mesh) refuse("mesh")("it has no meshes. In the lab, turn the mesh into shapes");
  if (scenario.initial) refuse("initial")("initial fields are not translated");
  else if (sources.length === 0) refuse("sources")("the scene has none");

  const resolution = solver.resolution ?? defaultResolution(scenario);
  const names = [...new Set([scenario.background ?? VACUUM, ...namesInUse(scenario)])];
  const materials = names.map((name) =>
    materialForMeep(scenario, name, refuse("materials", name), note("approximate", "materials", name)),
  );
  const sides = domain.min.map((_, axis) => `[${boundariesOf(domain, axis).map(text).join(", ")}]`);
  const scene = [
    `TITLE = ${text(scenario.title ?? "")}`,
    `RESOLUTION = ${number(resolution)}`,
    `COURANT = ${number(stableCourant(materials, dimensionOf(domain), resolution))}`,
    `UNTIL = ${solver.until === undefined ? "None  # Runs until the spectra have settled." : number(solver.until)}`,
    `FIELDS = [${fieldNames(physics).map(text).join(", ")}]`,
    `MIN, MAX = ${list(domain.min)}, ${list(domain.max)}`,
    `SIDES = [${sides.join(", ")}]`,
    block(
      "MATERIALS",
      names.map((name, i) => `${text(name)}: ${translateMaterial(name, materials[i])}`),
      ["{", "}"],
    ),
    `BACKGROUND = ${placed(scenario, scenario.background ?? VACUUM, [0, 0])}`,
    block(
      "GEOMETRY",
      objects.flatMap((object, i) => translateObject(object, scenario, refuse("objects", i))),
    ),
    block(
      "SOURCES",
      sources.map((source, i) => translateSource(scenario, source, refuse("sources", i))),
    ),
    block(
      "MONITORS",
      monitors.flatMap((monitor, i) => translateMonitor(scenario, monitor, note("left out", "monitors", i))),
    ),
    block("WARNINGS", [...omissions, ...staircaseWarnings(scenario)].map(text)),
  ];
  if (problems.length > 0) throw InputError.from(problems);
  return {
    script: [preamble, "# The scene.", ...scene, "", cell, sourceCode, monitorCode, runner].join("\n"),
    omissions,
  };
}
