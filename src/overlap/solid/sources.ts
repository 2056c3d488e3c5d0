/** A 3D scene's sources on overlapping grids, and the room that its currents need. */
import { type Block, blockAround, type Vector } from "../../geometry/vectors";
import { materialNamed } from "../../materials/fill";
import type { Composite } from "../../mesh/overlap/solid";
import { bodiesOf, distanceTo } from "../../mesh/overlap/solid/bodies";
import { latticeOf } from "../../mesh/overlap/solid/lattice";
import type { Squeeze } from "../../mesh/overlap/solid/layout";
import { extentsOf } from "../../scenario/domain";
import { PEC, VACUUM } from "../../scenario/rules";
import type { Domain, Scenario } from "../../scenario/schema";
import { headingOf, type WaveMedium } from "../../sources/currents";
import { dipolesOf, polarizationOf } from "../../sources/solid-currents";
import type { Assembly } from "../assembly";
import { DelayLine } from "../plane-wave";
import type { Medium } from "../scheme";
import type { KnownVector } from "./fills";
import type { DipoleForcer } from "./forcing";
import { type SolidWave, waveFields } from "./observers";

/** In cells from a wall. Nearer than this, a collar would have to interpolate the roughest part of a dipole's field. */
const LEAST_CLEARANCE = 9;
/** The room round a line or a beam is judged from this many points across the domain. */
const SURVEY_POINTS = 64;

/** Where the currents lie. Those in metal do not count. */
export interface Currents {
  /** For each source, how far its nearest current lies from a wall. */
  clearances: number[];
  bounds: Block[];
}

export function surveyCurrents(scenario: Scenario): Currents {
  const { sources, domain, background = VACUUM } = scenario;
  const found = bodiesOf(scenario);
  const bodies = typeof found === "string" ? [] : found;
  const distances = bodies.map(distanceTo);
  const materialAt = (at: Vector): string =>
    bodies[distances.findLastIndex((distance) => distance(...at) <= 0)]?.material ?? background;
  const mediumAt = (at: Vector): WaveMedium => {
    const { epsilon, mu } = materialNamed(scenario, materialAt(at));
    return { a: Number(epsilon), b: Number(mu) };
  };
  const spacing = Math.max(...extentsOf(domain)) / SURVEY_POINTS;
  const places = sources.map((source) =>
    (source.kind === "plane" ? [] : dipolesOf(source, { domain, spacing, mediumAt }))
      .map(({ at }) => at)
      .filter((at) => materialAt(at) !== PEC),
  );
  const clearanceAt = (at: Vector): number =>
    Math.min(...distances.map((distance) => Math.abs(distance(...at))));
  return {
    clearances: places.map((points) =>
      points.reduce((least, at) => Math.min(least, clearanceAt(at)), Infinity),
    ),
    bounds: places.filter((points) => points.length > 0).map((points) => blockAround(points.flat())),
  };
}

export function sourceSqueezes({ clearances }: Currents, domain: Domain, resolution: number): Squeeze[] {
  const needed = LEAST_CLEARANCE * latticeOf(domain, resolution).cell;
  return clearances.flatMap((clearance, number) =>
    clearance < needed * (1 - 1e-9)
      ? { cause: `sources[${number}] lies too close to a surface`, factor: Math.min(needed / clearance, 1e3) }
      : [],
  );
}

/** Returns the plane waves, and adds to the `warnings`. */
export function addSources(
  scenario: Scenario,
  assembly: Assembly,
  composite: Composite,
  media: Medium[],
  forcer: DipoleForcer,
  warnings: string[],
): SolidWave[] {
  const { lattice } = composite.layout;
  return scenario.sources.flatMap((source, number) => {
    if (source.kind === "plane") {
      const delays = new DelayLine(assembly, lattice, source, number, media[0], lattice.cell);
      return { delays, fields: waveFields(headingOf(source), polarizationOf(source), media[0]) };
    }
    const mediumAt = (at: Vector): Medium => media[composite.regionAt(at)];
    const dipoles = dipolesOf(source, { domain: scenario.domain, spacing: lattice.cell, mediumAt });
    if (!forcer.add(number, dipoles))
      warnings.push(`sources[${number}] lies inside metal, so it radiates nothing.`);
    return [];
  });
}

export function incidentOf(waves: SolidWave[]): KnownVector | undefined {
  if (waves.length === 0) return undefined;
  return ({ isRate }, at) =>
    [0, 1, 2].map((component) =>
      waves.flatMap(({ delays, fields: [electric] }) =>
        electric[component] === 0 ? [] : delays.termsAt(at, electric[component], 0, isRate),
      ),
    );
}
