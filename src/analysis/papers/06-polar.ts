/** Park and Strikwerda, "The domain decomposition method for Maxwell's equations … with dispersive metallic media". */
import { CPU_CAPACITY, planFor } from "../../engine/plan";
import { advanceTo, runScenario } from "../../engine/run";
import { cylinderWidths } from "../../exact/cylinder";
import type { Point } from "../../geometry/rings";
import { fillsOf } from "../../materials/fill";
import { polar } from "../../methods/polar/descriptor";
import { discretise, type Extras } from "../../methods/polar/discretise";
import type { Round } from "../../methods/polar/layout";
import { resolveOptions } from "../../methods/registry";
import { linspace, maxAbs, sum } from "../../numerics/scalar";
import { parseScenario } from "../../scenario/parse";
import type { ScenarioInput } from "../../scenario/schema";
import type { OptionValue } from "../../solver/contract";
import {
  atLeast,
  atMost,
  type CaseContext,
  type Check,
  lastOrder,
  near,
  nearRelative,
  type PaperCase,
} from "../checks";
import { endurance } from "./endurance";
import { withSimulation } from "./node-runs";
import { rodIn, squareOf } from "./overlap-runs";
import { sourcesBesideRod } from "./overlap-sources";

/** (7.2), with ω = π/2. */
const PULSE = "sin(pi * t / 4)^6 * step(4 - t)";

interface Run extends Extras {
  scene: Partial<ScenarioInput>;
  cells: number;
  options?: Record<string, OptionValue>;
  /** The step divides the first. */
  times: number[];
  points: Point[];
}

/** u at the points, for each time. */
async function solve(
  { scene, cells, options, times, points, ...extras }: Run,
  context: CaseContext,
): Promise<number[][]> {
  const scenario = parseScenario({
    version: 1,
    physics: "tm",
    ...scene,
    solver: { method: "polar", options },
  });
  const settings = { ...resolveOptions(polar, scenario), resolution: cells, capacity: CPU_CAPACITY };
  const chooseStep = (stableDt: number): number => times[0] / Math.ceil(times[0] / (0.9 * stableDt));
  const discretisation = discretise(scenario, settings, { ...extras, chooseStep });
  const samples = points.map((at) => discretisation.sample(0, at).terms);
  return withSimulation(planFor(scenario, polar, cells, discretisation), context, async (simulation) => {
    const fields: number[][] = [];
    for (const time of times) {
      await advanceTo(simulation, time);
      const state = await simulation.backend.readState();
      fields.push(samples.map((terms) => sum(terms.map(([index, weight]) => weight * state[index]))));
    }
    return fields;
  });
}

/** A disc out to 3, an annulus from 2 to 4, and the Cartesian grid outside [−2, 2]². */
const paperLayout = (cells: number, [disc, annulus]: number[]): Round[] => [
  { centre: [0, 0], inner: 0, step: 1 / cells, rings: 3 * cells + 1, angles: disc, hole: 0 },
  { centre: [0, 0], inner: 2, step: 1 / cells, rings: 2 * cells + 1, angles: annulus, hole: 2 },
];

/** Ez at t = 4, by the midpoint rule on the integral along the wave's history. */
function pointSourceField(radius: number): number {
  const PIECES = 4000;
  if (radius >= 4) return 0;
  const step = Math.acosh(4 / radius) / PIECES;
  const slope = (t: number): number =>
    1.5 * Math.PI * Math.sin((Math.PI * t) / 4) ** 5 * Math.cos((Math.PI * t) / 4);
  const values = Array.from({ length: PIECES }, (_, k) => slope(4 - radius * Math.cosh((k + 0.5) * step)));
  return (-step * sum(values)) / (2 * Math.PI);
}

const WALLED = { domain: { ...squareOf(5), boundary: "pec" as const } };
const TABLE = [
  { cells: 10, angles: [12, 24], error: 0.00987 },
  { cells: 20, angles: [24, 36], error: 0.00241 },
  { cells: 40, angles: [36, 48], error: 0.0006 },
];

function pointSource(rows: typeof TABLE, isSlow: boolean): PaperCase {
  return {
    name: `Point source, Δ = 1/${rows.map(({ cells }) => cells).join(" and 1/")}`,
    isSlow,
    async run(context) {
      const points = linspace(0.1, 5, 50).map((x): Point => [x, 0]);
      const errors: number[] = [];
      for (const { cells, angles } of rows) {
        const run = {
          scene: WALLED,
          cells,
          rounds: paperLayout(cells, angles),
          options: { thinModes: false, dissipation: 0.005 },
          times: [4],
          points,
        };
        const [field] = await solve({ ...run, pulse: { at: [0, 0], expression: PULSE } }, context);
        errors.push(maxAbs(field.map((value, k) => value - pointSourceField(points[k][0]))));
      }
      return [
        near("exact Ez(1, 4)", pointSourceField(1), 0.10984769, 1e-7, "prototype"),
        ...rows.map(({ cells, error }, k) =>
          nearRelative(`error at Δ = 1/${cells}`, errors[k], error, 0.2, "printed"),
        ),
        near("order", lastOrder(errors), 2.05, 0.15, "order"),
      ];
    },
  };
}

const gridOver = (half: number): Point[] =>
  linspace(-half, half, 21).flatMap((x) => linspace(-half, half, 21).map((y): Point => [x, y]));

async function planeWave(context: CaseContext): Promise<Check[]> {
  const checks: Check[] = [];
  const points = gridOver(4.5);
  const starts = { tm: { Ez: "sin(x)", Hy: "-sin(x)" }, te: { Hz: "sin(x)", Ey: "sin(x)" } };
  for (const physics of ["tm", "te"] as const) {
    const domain = { min: [-2 * Math.PI, -5], max: [2 * Math.PI, 5], boundary: "periodic" as const };
    const errors: number[] = [];
    for (const cells of [10, 20]) {
      const run = {
        scene: { physics, domain, initial: starts[physics] },
        cells,
        rounds: paperLayout(cells, [36, 48]),
        times: [2],
        points,
      };
      const [field] = await solve(run, context);
      errors.push(maxAbs(field.map((value, k) => value - Math.sin(points[k][0] - 2))));
    }
    checks.push(atLeast(`${physics.toUpperCase()}, order`, lastOrder(errors), 1.8, "order"));
  }
  return checks;
}

/** The paper has only plots, so the runs are compared with each other. No echo from the walls returns in time. */
async function metalCylinder(context: CaseContext): Promise<Check[]> {
  const scene = {
    domain: { ...squareOf(5.5), boundary: "pec" as const },
    objects: [{ shape: "circle" as const, center: [0, 1], radius: 2, material: "pec" }],
  };
  const [fill] = fillsOf(parseScenario({ version: 1, physics: "tm", ...scene })).objects;
  const points = linspace(-2.5, 2.5, 21).map((x): Point => [x, -3.5]);
  const fieldOn = async (cells: number, angles: number): Promise<number[]> => {
    const rounds = [
      {
        centre: [0, 1] as const,
        inner: 2,
        step: 1 / cells,
        rings: 2 * cells + 1,
        angles,
        hole: 2.4,
        body: { fill, surface: 0 },
      },
    ];
    // One width of source for all the runs leaves only the grids to differ.
    const pulse = { at: [0, -1.7] as const, expression: PULSE, width: 0.2 };
    return (await solve({ scene, cells, rounds, pulse, times: [4], points }, context))[0];
  };
  const gapsOf = async (...runs: [number, number][]): Promise<number[]> => {
    const fields: number[][] = [];
    for (const run of runs) fields.push(await fieldOn(...run));
    return [0, 1].map((k) => maxAbs(fields[k].map((value, i) => value - fields[k + 1][i])));
  };
  const [inSpacing, inAngle] = [
    await gapsOf([8, 72], [16, 72], [32, 72]),
    await gapsOf([10, 48], [10, 72], [10, 108]),
  ];
  return [
    atLeast("order in Δ, by self-convergence", lastOrder(inSpacing), 1.8, "order"),
    atMost("gap from N = 72 to 108, over that from 48 to 72", inAngle[1] / inAngle[0], 1 / 1.5 ** 2, "order"),
  ];
}

async function drudeWire(): Promise<Check[]> {
  const medium = { poles: [{ kind: "drude" as const, plasma: 1.4, damping: 0.2 }] };
  const frequencies = [0.6, 0.8, 1, 1.2];
  const { monitors } = await runScenario(
    parseScenario({
      version: 1,
      physics: "te",
      ...rodIn(0.7, 0.3, 1),
      materials: { glass: medium },
      sources: [{ kind: "plane", waveform: { kind: "pulse", frequency: 0.9, bandwidth: 1.6 } }],
      monitors: [{ id: "widths", kind: "scattering", frequencies }],
      solver: { method: "polar", resolution: 60, until: 16 },
    }),
  );
  const exact = frequencies.map(
    (f) => cylinderWidths({ polarization: "te", shells: [{ radius: 0.3, medium }] }, f).scattering,
  );
  const error =
    maxAbs((monitors.widths.scattering as number[]).map((width, k) => width - exact[k])) / maxAbs(exact);
  return [atMost("scattering width against the series", error, 0.05, "exact")];
}

async function longRun(context: CaseContext): Promise<Check[]> {
  const times = [20, 40, 60, 80, 100];
  const run = {
    scene: WALLED,
    cells: 10,
    rounds: paperLayout(10, [12, 24]),
    options: { thinModes: false },
    times,
    points: gridOver(4.9),
  };
  const fields = await solve({ ...run, pulse: { at: [0, 0], expression: PULSE } }, context);
  return fields.map((field, k) => atMost(`largest Ez at t = ${times[k]}`, maxAbs(field), 1, "prototype"));
}

export const cases: PaperCase[] = [
  pointSource(TABLE.slice(0, 2), false),
  pointSource(TABLE.slice(1), true),
  { name: "Plane wave through the grids", run: planeWave },
  { name: "Metal cylinder", run: metalCylinder },
  { name: "Drude wire", isSlow: true, run: drudeWire },
  sourcesBesideRod("polar", 1.8),
  { name: "Long run", fitsFloat32: true, run: longRun },
  ...(["pec", "metal"] as const).map((material) =>
    endurance(`a wire of ${material === "pec" ? "perfect" : "Drude"} metal`, {
      physics: "te",
      domain: { ...squareOf(2.8), boundary: "pec" },
      materials: { metal: { poles: [{ kind: "drude", plasma: 0.5, damping: 1e-4 }] } },
      objects: [{ shape: "circle", center: [0.05, 0.1], radius: 0.6, material }],
      sources: [
        { kind: "point", at: [-2, 1.9], waveform: { kind: "pulse", frequency: 0.3, bandwidth: 0.6 } },
      ],
      solver: { method: "polar" },
    }),
  ),
];
