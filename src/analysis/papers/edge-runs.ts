/** What the edge-element cases share: meshes of the unit cube, its lowest mode, and runs through the engine. */
import { evaluate, facePoints, type Field } from "../../edge/assembly";
import { observed } from "../../edge/discretise";
import { type Medium, uniform } from "../../edge/medium";
import { faceDiameter, referenceOf } from "../../edge/penalty";
import type { Space } from "../../edge/spaces/space";
import {
  type Integrator,
  type Load,
  type Problem,
  recordSteps,
  type Stepping,
} from "../../edge/stepping/program";
import { CpuBackend } from "../../engine/cpu-backend";
import { GpuBackend } from "../../engine/gpu-backend";
import { planFor } from "../../engine/plan";
import { advanceTo, startSimulation } from "../../engine/run";
import { Simulation } from "../../engine/simulation";
import { cross, dot, minus, plus, type Vector, vectorOf } from "../../geometry/vectors";
import { type Cut, evenLines, hexahedralLattice, tetrahedralLattice } from "../../mesh/solid/lattice";
import { centreOfCell, keepCells } from "../../mesh/solid/mesh";
import { type SolidScene, vacuumScene } from "../../mesh/solid/scene";
import { nedelec } from "../../methods/nedelec/descriptor";
import { sum } from "../../numerics/scalar";
import { parseScenario } from "../../scenario/parse";
import type { ScenarioInput } from "../../scenario/schema";
import { noise } from "../../solver/machine/spectrum";
import { type CaseContext, near, type PaperCase } from "../checks";

const { sin, cos, PI } = Math;

/** A mode of the metal unit cube, with curl curl E = 2π²E. */
export const cubeMode: Field = ([x, y, z]) => [
  sin(PI * y) * sin(PI * z),
  sin(PI * z) * sin(PI * x),
  sin(PI * x) * sin(PI * y),
];

export const cubeModeCurl: Field = (point) =>
  vectorOf(
    (axis) =>
      PI * sin(PI * point[axis]) * (cos(PI * point[(axis + 1) % 3]) - cos(PI * point[(axis + 2) % 3])),
  );

export const times =
  (field: Field, factor: number): Field =>
  (point) =>
    plus([0, 0, 0], field(point), factor);
export const scaledBy = (values: Float64Array, factor: number): Float64Array =>
  values.map((value) => factor * value);
export const rootOfSum = (squares: readonly number[]): number => Math.sqrt(sum(squares));

export const vacuum = (conductivity = 0): Medium<number> => ({
  epsilon: uniform(1),
  inverseMu: uniform(1),
  conductivity: uniform(conductivity),
});

export const cutCube = (cubes: number, cut: Cut): SolidScene =>
  vacuumScene(tetrahedralLattice(evenLines(cubes), cut));

/** Kuhn's cut of `coarse`³ cubes with every vertex shaken, and then each tetrahedron cut in eight, `levels` times. */
export function shakenCube(coarse: number, levels = 0): SolidScene {
  const shakes = noise(3 * (coarse + 1) ** 3, 7);
  const shakeOf = (index: number[]): Vector =>
    vectorOf((axis) =>
      index[axis] % coarse === 0
        ? 0
        : (0.4 / coarse) *
          shakes[3 * (index[0] + (coarse + 1) * (index[1] + (coarse + 1) * index[2])) + axis],
    );
  const mesh = tetrahedralLattice(evenLines(coarse * 2 ** levels), "six");
  const points = mesh.points.map((point) => {
    // The coarse tetrahedron is a walk up the axes, in the order of the point's fractions.
    const index = point.map((at) => Math.min(Math.floor(at * coarse), coarse - 1));
    const fractions = point.map((at, axis) => at * coarse - index[axis]);
    return [0, 1, 2]
      .sort((a, b) => fractions[b] - fractions[a])
      .reduce(
        (moved, axis) => {
          const before = shakeOf(index);
          index[axis]++;
          return plus(moved, minus(shakeOf(index), before), fractions[axis]);
        },
        plus(point, shakeOf(index)),
      );
  });
  return vacuumScene({ ...mesh, points });
}

/** Σ ∮ |[e]|² / h over the faces of a discontinuous field's error. */
export function squaredJumps(space: Space, weights: Float64Array, exact: Field): number {
  const valueAt = (cell: number, reference: Vector): Vector =>
    evaluate([space, "values"], weights, cell, reference);
  const squares = space.scene.connectivity.beyond.flatMap((faces, cell) =>
    faces.flatMap((beyond, face) =>
      facePoints(space, cell, face, 2 * space.degree + 4).map(({ reference, point, normal, area }) => {
        const isWall = typeof beyond === "string";
        const other = isWall ? exact(point) : valueAt(beyond.cell, referenceOf(space, beyond.cell, point));
        const jump = cross(normal, minus(valueAt(cell, reference), other));
        return ((isWall ? 1 : 0.5) * area * dot(jump, jump)) / faceDiameter(space, cell, face);
      }),
    ),
  );
  return sum(squares);
}

export const driven = (on: Load["on"], vector: Float64Array, expression: string): Load => ({
  on,
  vector,
  signal: { source: 0, quadrature: false, expression },
});

export interface State {
  u: Float64Array;
  v: Float64Array;
  memory: Float64Array;
}

export interface Run extends Partial<Problem> {
  system: Problem["system"];
  integrator: Integrator;
  /** The run ends at this time, after so many steps, or after the fewest within that share of the limit. */
  until: number;
  steps: number | { share: number };
  /** Is given the state after each step. */
  watch?: (state: State, step: number) => void;
}

/** It stands in for a scene, so that the engine steps and guards a system that no drawing could give. */
const BLANK = parseScenario({
  version: 1,
  physics: "maxwell3d",
  domain: { min: [0, 0, 0], max: [1, 1, 1], boundary: "pec" },
});

export async function runSystem(run: Run, { gpu, pause }: CaseContext): Promise<State & Stepping> {
  const { system, integrator, until, steps, watch } = run;
  const chooseStep = (limit: number): number =>
    until / (typeof steps === "number" ? steps : Math.ceil(until / (steps.share * limit)));
  const stepping = recordSteps({ loads: [], tolerance: 1e-10, ...run, chooseStep }, integrator);
  const plan = planFor(BLANK, nedelec, 1, observed(BLANK, { resolution: 0.25 }, system, stepping));
  // The blow-up guard goes by E, which these runs may start at zero.
  plan.program.drive = Math.max(plan.program.drive, 1);
  const backend = await (gpu ? GpuBackend.create(plan, gpu.device) : CpuBackend.create(plan));
  const simulation = new Simulation(plan, backend);
  const read = async (): Promise<State> => {
    const memory = Float64Array.from(await backend.readState());
    const [u, v] = [stepping.data.u, stepping.data.v].map(({ at, size }) => memory.subarray(at, at + size));
    return { u, v, memory };
  };
  try {
    for (const count = Math.round(until / stepping.dt); simulation.steps < count;) {
      if (simulation.steps % 50 === 0) await pause();
      await simulation.advance(watch ? 1 : Math.min(50, count - simulation.steps));
      watch?.(await read(), simulation.steps);
    }
    return { ...stepping, ...(await read()) };
  } finally {
    backend.dispose();
  }
}

/** A pulse in a metal box with a glass block, whose energy must stay for 5,000 steps. */
export const solidEndurance = (method: string, solver: ScenarioInput["solver"] = {}): PaperCase => ({
  name: `5,000 steps, ${method}`,
  isSlow: true,
  fitsFloat32: true,
  async run({ gpu, pause }) {
    const scenario = parseScenario({
      ...BLANK,
      materials: { glass: { epsilon: 1.5 } },
      objects: [{ shape: "box", center: [0.5, 0.5, 0.25], size: [1, 1, 0.5], material: "glass" }],
      sources: [
        {
          kind: "point",
          at: [0.31, 0.27, 0.62],
          polarization: [1, 1, 1],
          waveform: { kind: "pulse", frequency: 0.7, bandwidth: 1 },
        },
      ],
      monitors: [{ id: "energy", kind: "energy" }],
      solver: { resolution: 3, ...solver, method },
    });
    const simulation = await startSimulation(scenario, gpu);
    const { dt } = simulation.plan.program;
    try {
      while (simulation.steps < 5000) {
        await pause();
        await advanceTo(simulation, (simulation.steps + 50) * dt);
      }
      // The plain energy wobbles within each period, so its means over two halves of the free run are compared.
      const { t, energy } = (await simulation.record()).energy;
      const free = energy.filter((_, i) => t[i] > 9);
      const half = free.length >> 1;
      return [
        near(
          "late energy over early energy",
          sum(free.slice(-half)) / sum(free.slice(0, half)),
          1,
          0.01,
          "exact",
        ),
      ];
    } finally {
      simulation.backend.dispose();
    }
  },
});

/** (−1, 1)³ without its lowest octant. */
export function fichera(cubes: number, cut: Cut | "whole"): SolidScene {
  const lines = evenLines(cubes, -1, 1);
  const mesh = cut === "whole" ? hexahedralLattice(lines) : tetrahedralLattice(lines, cut);
  return vacuumScene(keepCells(mesh, (cell) => centreOfCell(mesh, cell).some((at) => at > 0)));
}
