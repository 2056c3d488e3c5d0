/** A scenario as a Python script for Meep: the scene in Meep's own terms, and then `runner.py`. */
import { isAnisotropic } from "../../scenario/anisotropy";
import { defaultResolution } from "../../engine/plan";
import { isGraded, materialNamed, namesInUse } from "../../materials/fill";
import { TAU } from "../../numerics/scalar";
import { boundariesOf, isInSpace } from "../../scenario/domain";
import { formatPath, InputError, type Path, type Problem } from "../../scenario/errors";
import { fieldNames } from "../../scenario/fields";
import { generalPole } from "../../scenario/poles";
import { PEC, VACUUM } from "../../scenario/rules";
import type { MaterialPole, Monitor, Scenario, Source } from "../../scenario/schema";
import { headingOf } from "../../sources/currents";
import { translateObject } from "./geometry";
import { block, call, list, number, text, vector } from "./python";
import preamble from "./preamble.py?raw";
import runner from "./runner.py?raw";

type Refuse = (reason: string) => string[];

function translatePole(pole: MaterialPole, refuse: Refuse): string[] {
  if (pole.kind === "debye")
    return [call("debye", { strength: number(pole.strength), time: number(pole.time) })];
  const { a0, a1, b0, b1 } = generalPole(pole);
  if (a1 !== 0) return refuse("Meep has no pole with a1 other than 0");
  const isDrude = b0 === 0;
  const square = isDrude ? Math.abs(a0) : b0;
  const [frequency, gamma, sigma] = [Math.sqrt(square) / TAU, b1 / TAU, a0 / (square || 1)].map(number);
  return [
    call(isDrude ? "mp.DrudeSusceptibility" : "mp.LorentzianSusceptibility", { frequency, gamma, sigma }),
  ];
}

function translateMaterial(scenario: Scenario, name: string, refuse: Refuse): string[] {
  if (name === PEC) return ["mp.metal"];
  const material = materialNamed(scenario, name);
  if (isGraded(material)) return refuse("a material that varies with position is not translated");
  if (isAnisotropic(material)) return refuse("an anisotropic material is not translated");
  const [epsilon, mu, conductivity] = [material.epsilon, material.mu, material.conductivity].map(Number);
  const poles = material.poles?.flatMap((pole) => translatePole(pole, refuse)) ?? [];
  if (poles.length > 0 && conductivity > 0)
    return refuse("in Meep a conductivity would also scale the poles");
  return [
    call("mp.Medium", {
      epsilon: number(epsilon),
      mu: mu === 1 ? undefined : number(mu),
      D_conductivity: conductivity === 0 ? undefined : number(conductivity / epsilon),
      E_susceptibilities: poles.length === 0 ? undefined : `[${poles.join(", ")}]`,
    }),
  ];
}

function translateSource(scenario: Scenario, source: Source, refuse: Refuse): string[] {
  if (source.kind !== "point" && source.kind !== "plane")
    return refuse(`a source of the kind "${source.kind}" is not translated`);
  const { waveform, amplitude, phase, polarization = [0, 0, 1] } = source;
  const isMagnetic = scenario.physics === "te" || (source.kind === "point" && source.magnetic);
  const common = {
    kind: text(source.kind),
    current: text(isMagnetic ? "H" : "E"),
    polarization: `${vector(isInSpace(scenario) ? polarization : [0, 0, 1])}.unit()`,
    amplitude: number(amplitude),
    phase: number(phase),
    frequency: number(waveform.frequency),
    // Spectra are divided by the waveform, so a pulse gives those of a continuous wave too.
    bandwidth: number(waveform.kind === "pulse" ? waveform.bandwidth : waveform.frequency),
  };
  if (source.kind === "point") return [call("dict", { ...common, at: vector(source.at) })];
  const heading = headingOf(source);
  const axis = heading.findIndex((part) => Math.abs(part) > 1 - 1e-12);
  if (axis < 0) return refuse("a plane wave must run along an axis. Turn the objects in its place");
  if (scenario.sources.length > 1) return refuse("a plane wave must be the only source");
  return [call("dict", { ...common, axis: number(axis), sense: number(Math.sign(heading[axis])) })];
}

function translateMonitor({ physics, sources }: Scenario, monitor: Monitor, leaveOut: Refuse): string[] {
  if (monitor.kind === "farfield" || monitor.kind === "energy")
    return leaveOut(`the kind "${monitor.kind}" is not translated`);
  const isTimed = sources.every(({ kind, waveform }) => kind === "point" && waveform.kind === "pulse");
  if (monitor.kind === "probe" && !isTimed)
    return leaveOut("a probe is translated only for point sources with pulses");
  return [
    call("dict", {
      id: text(monitor.id),
      kind: text(monitor.kind),
      at: "at" in monitor ? vector(monitor.at) : undefined,
      field: monitor.kind === "phasor" ? text(monitor.field ?? fieldNames(physics)[0]) : undefined,
      frequencies: "frequencies" in monitor ? list(monitor.frequencies) : undefined,
      band: "band" in monitor ? list(monitor.band) : undefined,
    }),
  ];
}

/**
 * `omissions` name the monitors that the script lacks. Whatever else has no translation would change the answer,
 * so it is all listed in an `InputError`.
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
  const leaveOut =
    (...path: Path): Refuse =>
    (reason) => {
      omissions.push(`${formatPath(path)} is left out: ${reason}.`);
      return [];
    };
  if (physics === "heat" || physics === "scalar")
    refuse("physics")('it solves "tm", "te" and "maxwell3d" alone');
  if (scenario.mesh) refuse("mesh")("it has no meshes. In the lab, turn the mesh into shapes");
  if (scenario.initial) refuse("initial")("initial fields are not translated");
  else if (sources.length === 0) refuse("sources")("the scene has none");

  const materials = [...new Set([scenario.background ?? VACUUM, ...namesInUse(scenario)])].flatMap((name) =>
    translateMaterial(scenario, name, refuse("materials", name)).map((source) => `${text(name)}: ${source}`),
  );
  const sides = domain.min.map((_, axis) => `[${boundariesOf(domain, axis).map(text).join(", ")}]`);
  const scene = [
    `TITLE = ${text(scenario.title ?? "")}`,
    `RESOLUTION = ${number(solver.resolution ?? defaultResolution(scenario))}`,
    `UNTIL = ${solver.until === undefined ? "None  # Runs until the spectra have settled." : number(solver.until)}`,
    `FIELDS = [${fieldNames(physics).map(text).join(", ")}]`,
    `MIN, MAX = ${list(domain.min)}, ${list(domain.max)}`,
    `SIDES = [${sides.join(", ")}]`,
    block("MATERIALS", materials, ["{", "}"]),
    `BACKGROUND = MATERIALS[${text(scenario.background ?? VACUUM)}]`,
    block(
      "GEOMETRY",
      objects.flatMap((object, i) => translateObject(object, domain, refuse("objects", i))),
    ),
    block(
      "SOURCES",
      sources.flatMap((source, i) => translateSource(scenario, source, refuse("sources", i))),
    ),
    block(
      "MONITORS",
      monitors.flatMap((monitor, i) => translateMonitor(scenario, monitor, leaveOut("monitors", i))),
    ),
    block("WARNINGS", omissions.map(text)),
  ];
  if (problems.length > 0) throw InputError.from(problems);
  return { script: [preamble, "# The scene.", ...scene, "", runner].join("\n"), omissions };
}
