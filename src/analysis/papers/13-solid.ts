/** Hesthaven and Warburton's cases in three dimensions. */
import { CpuBackend } from "../../engine/cpu-backend";
import { planFor, settingsFor, CPU_CAPACITY } from "../../engine/plan";
import { advanceTo, runScenario } from "../../engine/run";
import { Simulation } from "../../engine/simulation";
import { sphereScattering } from "../../exact/sphere";
import { evenLines, tetrahedralLattice } from "../../mesh/solid/lattice";
import { slotOf } from "../../methods/nodal-dg/solid/data";
import { discretise } from "../../methods/nodal-dg/solid/solver";
import { linspace, maxAbs, TAU, toRadians } from "../../numerics/scalar";
import { parseScenario } from "../../scenario/parse";
import { atMost, type CaseContext, type Check, type PaperCase, withinFactor } from "../checks";
import { CLOSED_CUBE, endurance } from "./endurance";

const { PI, sin, cos, SQRT2 } = Math;
const UNIT_CUBE = tetrahedralLattice(evenLines(1), "six");

/** The largest error in Ez at the nodes, at time 1, for a mode of the metal unit cube cut into six tetrahedra. */
export async function cubeModeError(degree: number): Promise<number> {
  const scenario = parseScenario({
    version: 1,
    physics: "maxwell3d",
    domain: { min: [0, 0, 0], max: [1, 1, 1], boundary: "pec" },
    mesh: {
      nodes: UNIT_CUBE.points.flat(),
      regions: [{ material: "vacuum", elements: UNIT_CUBE.cells.flat() }],
    },
    initial: { Ez: "sin(pi * x) * sin(pi * y)" },
    solver: { method: "nodal-dg", resolution: degree, options: { degree } },
  });
  const { method, settings } = settingsFor(scenario, CPU_CAPACITY);
  const { elements, ...discretisation } = discretise(scenario, settings);
  const { program } = discretisation;
  program.dt = 1 / Math.ceil(1 / program.dt);
  const plan = planFor(scenario, method, degree, discretisation);
  const simulation = new Simulation(plan, await CpuBackend.create(plan));
  await advanceTo(simulation, 1);
  const state = await simulation.backend.readState();
  const { nodes } = elements.reference;
  const errors = UNIT_CUBE.cells.flatMap((_, cell) =>
    nodes.map((place, node) => {
      const [x, y] = elements.pointAt(cell, place);
      return (
        state[6 * (cell * nodes.length + node) + slotOf(2)] - sin(PI * x) * sin(PI * y) * cos(SQRT2 * PI)
      );
    }),
  );
  return maxAbs(errors);
}

async function degrees({ pause }: CaseContext): Promise<Check[]> {
  const checks: Check[] = [];
  for (const [degree, expected] of [
    [4, 1.5e-1],
    [6, 1.7e-2],
    [7, 5.5e-3],
  ]) {
    await pause();
    checks.push(
      withinFactor(
        `largest error in Ez, degree ${degree}`,
        await cubeModeError(degree),
        expected,
        2,
        "prototype",
      ),
    );
  }
  return checks;
}

/** The largest error in a metal sphere's radar cross-section over two planes, relative to the largest value. */
async function sphereError(
  ka: number,
  size: number,
  degree: number,
  { gpu }: Pick<CaseContext, "gpu">,
): Promise<number> {
  const frequency = ka / TAU;
  const [angles, elevations] = [linspace(0, 180, 13), [0, 60]];
  const half = 1 + size / 2;
  // A small sphere's near field reaches into the absorber, whose echo would hide the error of degree 3.
  const [absorberLayers, until] = ka < 5 ? [2, 20] : [1, 7];
  const scenario = parseScenario({
    version: 1,
    physics: "maxwell3d",
    domain: { min: [-half, -half, -half], max: [half, half, half] },
    objects: [{ shape: "sphere", center: [0, 0, 0], radius: 1, material: "pec" }],
    sources: [
      { kind: "plane", waveform: { kind: "pulse", frequency, bandwidth: Math.max(2 * frequency, 1) } },
    ],
    monitors: [{ id: "far", kind: "farfield", frequencies: [frequency], angles, elevations }],
    solver: { method: "nodal-dg", resolution: degree / size, options: { degree, absorberLayers }, until },
  });
  const got = (await runScenario(scenario, { gpu })).monitors.far.rcs[0] as number[];
  const { rcs } = sphereScattering(1, frequency);
  const exact = elevations
    .map(toRadians)
    .flatMap((up) =>
      angles
        .map(toRadians)
        .map((round) => rcs(Math.acos(cos(up) * cos(round)), Math.atan2(cos(up) * sin(round), sin(up)))),
    );
  return maxAbs(exact.map((value, i) => got[i] - value)) / maxAbs(exact);
}

const fallsWithDegree =
  (ka: number, size: number, list: number[]) =>
  async (context: CaseContext): Promise<Check[]> => {
    const errors: number[] = [];
    for (const degree of list) {
      await context.pause();
      errors.push(await sphereError(ka, size, degree, context));
    }
    return errors
      .slice(1)
      .map((error, i) =>
        atMost(
          `error in the RCS at degree ${list[i + 1]}, against degree ${list[i]}`,
          error,
          errors[i],
          "exact",
        ),
      );
  };

export const SOLID_CASES: PaperCase[] = [
  { name: "Cube of six tetrahedra", run: degrees },
  { name: "Metal sphere, ka = 1", isSlow: true, fitsFloat32: true, run: fallsWithDegree(1, 1, [1, 2, 3]) },
  {
    name: "Metal sphere, ka = 10",
    isSlow: true,
    fitsFloat32: true,
    run: fallsWithDegree(10, 0.5, [2, 3, 4]),
  },
  endurance("upwind flux on curved tetrahedra", {
    ...CLOSED_CUBE,
    solver: { method: "nodal-dg", resolution: 2, options: { degree: 2 } },
  }),
];
