/** The mesher's scaling, and nodal DG's memory and cost. */
import { prepare } from "../../engine/plan";
import { runScenario } from "../../engine/run";
import { cylinderWidths } from "../../exact/cylinder";
import { meshScene } from "../../mesh/scene";
import type { DgData } from "../../methods/nodal-dg/data";
import { maxAbs } from "../../numerics/scalar";
import type { Scenario, ScenarioInput } from "../../scenario/schema";
import { type Benchmark, compareRates, glassRod, median, REPEATS, updateRate } from "./measure";

const dgRod = (resolution: number, degree: number, changes: Partial<ScenarioInput> = {}): Scenario =>
  glassRod("te", resolution, { ...changes, solver: { method: "nodal-dg", resolution, options: { degree } } });

export const meshing: Benchmark = () => {
  const scenario = dgRod(1, 1, {
    objects: [
      { shape: "circle", center: [-0.3, 0], radius: 0.5, material: "glass" },
      { shape: "rectangle", center: [0.4, 0.2], size: [0.8, 0.5], angle: 20, material: "pec" },
    ],
  });
  const timeFor = (size: number): { count: number; seconds: number } => {
    const started = performance.now();
    const { mesh } = meshScene(scenario, { size, grading: 2, isCurved: true, mostTriangles: Infinity });
    return { count: mesh.regions.length, seconds: (performance.now() - started) / 1e3 };
  };
  // The first meshes warm the compiler up, and find the sizes that give the counts.
  const sizes = [1e4, 1e5].map((count) => 0.04 * Math.sqrt(timeFor(0.04).count / count));
  const runs = Array.from({ length: REPEATS }, () => sizes.map(timeFor));
  const [small, large] = sizes.map((_, i) => ({
    count: runs[0][i].count,
    seconds: median(runs.map((run) => run[i].seconds)),
  }));
  return Promise.resolve([
    {
      name: "Meshing time for ten times the triangles",
      value: (10 * (large.seconds / large.count)) / (small.seconds / small.count),
      unit: "×",
      atMost: 15,
      detail: [small, large].map(({ count, seconds }) => `${count} in ${seconds.toFixed(2)} s`).join(", "),
    },
  ]);
};

/** The seconds of the first of these runs that brings the rod's scattering within `tolerance`. */
async function timeToReach(tolerance: number, scenarios: Scenario[]): Promise<number> {
  const rod = { polarization: "te" as const, shells: [{ radius: 0.5, medium: { epsilon: 2.25 } }] };
  for (const scenario of scenarios) {
    const { monitors, seconds } = await runScenario(scenario);
    const exact = monitors.widths.frequencies.map(
      (frequency) => cylinderWidths(rod, Number(frequency)).scattering,
    );
    const error =
      maxAbs(exact.map((width, i) => Number(monitors.widths.scattering[i]) - width)) / maxAbs(exact);
    if (error <= tolerance) return seconds.total;
  }
  throw new Error(`No run came within ${tolerance}.`);
}

export const nodalDg: Benchmark = async () => {
  // The tables of an empty scene hold only what straight elements need.
  const tableSize = async (resolution: number): Promise<number[]> => {
    const { reals, shape } = (await prepare(dgRod(resolution, 8, { objects: [] }))).program.data as DgData;
    return [reals.length, shape.elements, shape.nodes];
  };
  const [[small, few], [large, many, nodes]] = [await tableSize(20), await tableSize(40)];
  const TOLERANCE = 1e-4;
  const ours = await timeToReach(
    TOLERANCE,
    [4, 5, 6, 7].map((degree) => dgRod(3 * degree, degree)),
  );
  const grids = await timeToReach(
    TOLERANCE,
    [100, 140, 200, 280, 400].map((resolution) => glassRod("te", resolution)),
  );
  return [
    {
      name: "Coefficients stored for each straight element of degree 8",
      value: (large - small) / (many - few),
      unit: "numbers",
      atMost: nodes,
      detail: `one matrix of its own would take ${nodes ** 2}`,
    },
    {
      name: "Nodal DG of degree 4 against conformal, CPU",
      ...(await compareRates(
        () => updateRate(dgRod(40, 4), 100),
        () => updateRate(glassRod("te", 100), 1000),
      )),
    },
    {
      name: `Time to an error of ${TOLERANCE} on a glass rod, conformal over nodal DG`,
      value: grids / ours,
      unit: "×",
      atLeast: 1,
      detail: `${grids.toFixed(1)} s against ${ours.toFixed(1)} s`,
    },
  ];
};
