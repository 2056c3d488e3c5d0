/** Crank–Nicolson for heat flow in a shape, by the augmented matched interface and boundary method of Li et al. */
import { distance, type Point } from "../../geometry/rings";
import { scaleTerms } from "../../numerics/sparse";
import { diffusivityOf } from "../../scenario/heat";
import type { Scenario } from "../../scenario/schema";
import type { Discretisation, Settings, Solver } from "../../solver/contract";
import type { Spots } from "../../solver/structure";
import { currentsOf } from "../../sources/currents";
import { Body } from "./body";
import { createBox, toGrid, toScene } from "./box";
import { closeWalls } from "./closure";
import { HeatCpuStepper } from "./cpu-stepper";
import type { HeatData } from "./data";
import type { Fictitious } from "./fictitious";
import { createGpuStepper } from "./gpu-stepper";
import { buildProgram } from "./program";
import { jetAt, sharesAt } from "./sampler";
import { structureOf } from "./structure";

/** In cells. */
const SPOT_SPACING = 6;

export const solver: Solver<HeatData> = {
  discretise,
  createCpu: (program) => new HeatCpuStepper(program),
  createGpu: createGpuStepper,
};

function discretise(scenario: Scenario, settings: Settings): Discretisation<HeatData> {
  const box = createBox(scenario, settings);
  const body = new Body(scenario, box);
  const beta = diffusivityOf(scenario);
  const conductance = beta / box.spacing;
  const crossings = closeWalls(body, conductance);
  const surroundings = {
    domain: scenario.domain,
    spacing: box.spacing / 2,
    mediumAt: () => ({ a: 1, b: 1 }),
  };
  const { program, warnings } = buildProgram(scenario, settings, body, crossings, (source) =>
    currentsOf(source, surroundings).map(({ at, strength }) => ({
      terms: sharesAt(body, toGrid(box, at)),
      strength,
    })),
  );
  const values = crossings.flatMap((crossing) => crossing.values);
  return {
    program,
    warnings,
    spots: roughSpots(body, values),
    structure: () => structureOf(body, crossings),
    sample: (component, at) => ({
      terms: scaleTerms(jetAt(body, toGrid(box, at))[component], component === 0 ? 1 : -conductance),
      timeOffset: 0,
    }),
    sampleIncident: () => {
      throw new Error("Heat flow has no plane waves.");
    },
    edge: () => [],
    surrounding: () => undefined,
    splitting: () => 0,
  };
}

function roughSpots(body: Body, values: readonly Fictitious[]): Spots[] {
  const places: Point[] = [];
  for (const place of [...values.filter(({ isCast }) => !isCast).map(({ foot }) => foot), ...body.slivers]) {
    if (places.every((other) => distance(other, place) > SPOT_SPACING)) places.push(place);
  }
  const message =
    `The conductor is too narrow or sharp for this grid at ${places.length} marked ${places.length === 1 ? "place" : "places"}, ` +
    "so the wall is only first order there. A finer grid shrinks them.";
  return places.length > 0 ? [{ message, at: places.map((place) => toScene(body.box, place)) }] : [];
}
