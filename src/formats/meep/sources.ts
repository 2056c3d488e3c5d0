/** A scene's sources as the records that `sources.py` turns into Meep's currents. */
import { outlineOf } from "../../geometry/outline";
import { ringsContain, toPoint } from "../../geometry/rings";
import { objectAt, solidOf } from "../../geometry/solids";
import { fillsOf, type Fill } from "../../materials/fill";
import { linspace } from "../../numerics/scalar";
import { boundariesOf, extentsOf, isInSpace } from "../../scenario/domain";
import type { Scenario, SolidObject, Source, SourceOf } from "../../scenario/schema";
import { headingOf, phaseAcross } from "../../sources/currents";
import { polarizationOf } from "../../sources/solid-currents";
import { call, number, type Refuse, text, vector } from "./python";

type Keywords = Record<string, string>;

/** As a share of the domain: how well outlines are known, and how far inside a side it is looked at. */
const [TOLERANCE, INSET] = [1e-4, 1e-9];
/** The side that a plane wave enters by is looked at in this many places along each axis. */
const LOOKS = 65;

function fillsAt(scenario: Scenario, points: (readonly number[])[]): Fill[] {
  const tolerance = TOLERANCE * Math.max(...extentsOf(scenario.domain));
  const { background, objects } = fillsOf(scenario);
  if (isInSpace(scenario)) {
    const solids = scenario.objects.map((object) => solidOf(object as SolidObject, tolerance));
    return points.map(([x, y, z]) => objects[objectAt(solids, x, y, z)] ?? background);
  }
  const outlines = scenario.objects.map((object) => outlineOf(object, tolerance));
  return points.map(
    (point) => objects[outlines.findLastIndex((rings) => ringsContain(rings, toPoint(point)))] ?? background,
  );
}

/** The refractive index at a point, and the ratio of the other field to the source's own in a wave there. */
function mediumAt(scenario: Scenario, point: readonly number[]): { index: number; admittance: number } {
  const { epsilon, mu } = fillsAt(scenario, [point])[0].at(point, 0);
  return {
    index: Math.sqrt(epsilon * mu),
    admittance: Math.sqrt(scenario.physics === "te" ? mu / epsilon : epsilon / mu),
  };
}

function planeWave(scenario: Scenario, source: SourceOf<"plane">, refuse: Refuse): Keywords {
  const { domain } = scenario;
  const heading = headingOf(source);
  const axis = heading.findIndex((part) => Math.abs(part) > 1 - 1e-12);
  if (axis < 0) refuse("a plane wave must run along an axis. Turn the objects in its place");
  if (scenario.sources.length > 1) refuse("a plane wave must be the only source");
  if (axis < 0) return {};

  const end = heading[axis] > 0 ? 0 : 1;
  const places = extentsOf(domain).map((extent, along) => {
    const ends = [domain.min[along] + INSET * extent, domain.max[along] - INSET * extent];
    return along === axis ? [ends[end]] : linspace(ends[0], ends[1], LOOKS);
  });
  const side = places.reduce<number[][]>(
    (starts, next) => starts.flatMap((start) => next.map((x) => [...start, x])),
    [[]],
  );
  const [fill, ...others] = new Set(fillsAt(scenario, side));
  const isClear =
    !fill.isMetal && !fill.isGraded && fill.poles.length === 0 && fill.at(side[0], 0).conductivity === 0;
  if (boundariesOf(domain, axis)[end] !== "open" || others.length > 0 || !isClear)
    refuse("a plane wave must enter by an open side that lies wholly in one clear material");
  return {
    axis: number(axis),
    sense: number(Math.sign(heading[axis])),
    medium: `MATERIALS[${text(fill.name)}]`,
  };
}

function placeOf(scenario: Scenario, source: Source, refuse: Refuse): Keywords {
  switch (source.kind) {
    case "point":
      return { at: vector(source.at) };
    case "plane":
      return planeWave(scenario, source, refuse);
    case "line":
      return { start: vector(source.from), end: vector(source.to) };
    case "array": {
      const { from, to, count } = source;
      const { index } = mediumAt(
        scenario,
        from.map((x, axis) => (x + to[axis]) / 2),
      );
      return {
        start: vector(from),
        end: vector(to),
        count: number(count),
        radians_across: number(phaseAcross(source, index)),
      };
    }
    case "beam": {
      if (isInSpace(scenario)) refuse("a beam in 3D is not translated");
      const { index, admittance } = mediumAt(scenario, source.at);
      const [waist, focus] = [source.waist, source.focus].map(number);
      return {
        at: vector(source.at),
        heading: vector(headingOf(source)),
        waist,
        focus,
        index: number(index),
        admittance: number(admittance),
      };
    }
  }
}

export function translateSource(scenario: Scenario, source: Source, refuse: Refuse): string {
  const { waveform, amplitude, phase } = source;
  const isMagnetic = scenario.physics === "te" || (source.kind === "point" && source.magnetic);
  return call("dict", {
    kind: text(source.kind),
    ...placeOf(scenario, source, refuse),
    current: text(isMagnetic ? "H" : "E"),
    polarization: vector(isInSpace(scenario) ? polarizationOf(source) : [0, 0, 1]),
    amplitude: number(amplitude),
    phase: number(phase),
    frequency: number(waveform.frequency),
    // Spectra are divided by the waveform, so a pulse gives those of a continuous wave too.
    bandwidth: number(waveform.kind === "pulse" ? waveform.bandwidth : waveform.frequency),
  });
}
