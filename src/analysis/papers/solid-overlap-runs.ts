/** What the 3D cases on overlapping grids share: running a problem from its exact solution, and measuring the errors. */
import { CPU_CAPACITY, planFor } from "../../engine/plan";
import { advanceTo } from "../../engine/run";
import { solidPlaneWave, sphereWaves } from "../../exact/solid-waves";
import { methodById, resolveOptions } from "../../methods/registry";
import { add, type Complex } from "../../numerics/complex";
import { discretiseSolid } from "../../overlap/solid/discretise";
import type { SolidProblem } from "../../overlap/solid/exact";
import { allBoundariesOf } from "../../scenario/domain";
import { parseScenario } from "../../scenario/parse";
import type { ScenarioInput } from "../../scenario/schema";
import { atLeast, type CaseContext, type Check, lastOrder, type PaperCase } from "../checks";
import { endurance } from "./endurance";
import { withSimulation } from "./node-runs";
import { insetBy, type OverlapRun } from "./overlap-runs";

export interface SolidRun extends Omit<OverlapRun, "layout"> {
  /** The spacing on walls, in cells. */
  wallSpacing?: number;
}

type Scene = Partial<ScenarioInput>;

export const COMPONENTS = ["Ex", "Ey", "Ez"];

export const cubeOf = (half: number): ScenarioInput["domain"] => ({
  min: [-half, -half, -half],
  max: [half, half, half],
});

export const sphereIn = (half: number, radius: number, epsilon?: number): Scene => ({
  domain: cubeOf(half),
  materials: epsilon ? { glass: { epsilon } } : {},
  objects: [{ shape: "sphere", center: [0, 0, 0], radius, material: epsilon ? "glass" : "pec" }],
});

/** A metal cylinder of radius 1, whose flat ends are the domain's sides. */
export const cavityOf = (length: number, material = "vacuum"): Scene => ({
  domain: { min: [-1.2, -1.2, 0], max: [1.2, 1.2, length], boundary: "pec" },
  background: "pec",
  objects: [{ shape: "cylinder", center: [0, 0, length / 2], radius: 1, height: length, material }],
});

/** The grids carry the field that a metal sphere scatters. */
export const metalSphere = (s: Complex, k: number, radius: number): SolidProblem => ({
  s,
  field: sphereWaves(k, radius).scattered,
  incident: solidPlaneWave(k),
});

/** The grids carry the whole field, round and within a sphere of index m. */
export function glassSphere(s: Complex, k: number, radius: number, m: number): SolidProblem {
  const [{ scattered, inside }, incident] = [sphereWaves(k, radius, m), solidPlaneWave(k)];
  const outside = (...at: Parameters<typeof incident>): Complex[] => {
    const known = incident(...at);
    return scattered(...at).map((part, axis) => add(part, known[axis]));
  };
  return { s, field: (at, region) => (region === 0 ? outside(at) : inside(at)) };
}

/** The largest errors in Ex, Ey and Ez over the stepped nodes, for each quantity that the scheme fills: E first, then its rate or its poles. */
export async function solidErrorsOf(
  { method: id, schemeFor, scene, resolution, options, wallSpacing, until }: SolidRun,
  exact: SolidProblem,
  context: CaseContext,
): Promise<number[][]> {
  await context.pause();
  const drawn = parseScenario({
    version: 1,
    physics: "maxwell3d",
    ...scene,
    solver: { method: id, resolution, options },
  });
  // Nodes lie at the centres of cells. Half a cell in, the first that take exact data lie on an open side, as in the papers.
  const inset = allBoundariesOf(drawn.domain).includes("open") ? 0.5 / resolution : 0;
  const scenario = { ...drawn, domain: insetBy(drawn.domain, inset) };
  const method = methodById(id);
  const settings = { ...resolveOptions(method, scenario), resolution, capacity: 2 * CPU_CAPACITY };
  const chooseStep = (stableDt: number): number =>
    until / Math.ceil(until / (settings.options.courant * stableDt));
  const discretisation = discretiseSolid(scenario, settings, schemeFor(settings, scenario), {
    exact,
    wallSpacing,
    chooseStep,
  });
  return withSimulation(
    planFor(scenario, method, resolution, discretisation),
    context,
    async (simulation) => {
      await advanceTo(simulation, until);
      return discretisation.exact?.errorsIn(await simulation.backend.readState(), until) ?? [];
    },
  );
}

/** `errors` has a row for each grid, and in that an entry for each name. */
export const orderChecks = (names: readonly string[], errors: number[][], least: number): Check[] =>
  names.map((name, k) => atLeast(`${name}, order`, lastOrder(errors.map((row) => row[k])), least, "order"));

/** A metal ball in a closed box, with just enough room at resolution 6 for its grids and for a dipole. */
export const CRAMPED_BALL = {
  physics: "maxwell3d",
  domain: { min: [0, 0, 0], max: [3, 3, 3], boundary: "pec" },
  objects: [{ shape: "sphere", center: [1.46, 1.5, 1.53], radius: 0.52, material: "pec" }],
  sources: [
    {
      kind: "point",
      at: [2.8, 2.7, 0.2],
      polarization: [1, 2, 2],
      waveform: { kind: "pulse", frequency: 0.5, bandwidth: 1 },
    },
  ],
} satisfies Scene;

/** A short length of metal tube. It has a fifth of the ball's work, which suits a software adapter. */
const SHORT_TUBE = {
  ...CRAMPED_BALL,
  domain: { min: [-1.75, -1.75, 0], max: [1.75, 1.75, 0.65], boundary: "pec" },
  background: "pec",
  objects: [{ shape: "cylinder", center: [0.02, 0.01, 0], radius: 1.62, height: 2, material: "medium" }],
  sources: [{ ...CRAMPED_BALL.sources[0], at: [0.08, 0.05, 0.2] }],
} satisfies Scene;

export const solidEndurance = (
  method: string,
  medium: NonNullable<Scene["materials"]>[string] = {},
): PaperCase[] =>
  (
    [
      ["order2", "round a ball", CRAMPED_BALL],
      ["order4", "round a ball", CRAMPED_BALL],
      ["order4", "in a tube", SHORT_TUBE],
    ] as const
  ).map(([scheme, place, scene]) =>
    endurance(`${scheme} ${place} on overlapping grids in 3D`, {
      background: "medium",
      ...scene,
      materials: { medium },
      solver: { method, options: { scheme } },
    }),
  );
