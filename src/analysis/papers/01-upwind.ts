/**
 * Banks and Henshaw, "Upwind schemes for the wave equation in second-order form". The paper states its orders, but only
 * plots its errors.
 */
import { advanceTo } from "../../engine/run";
import { maxAbs, sum, TAU } from "../../numerics/scalar";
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
import { fourierCases } from "./01-fourier";
import { boundSurfaceWave, SURFACE_WAVE, surfaceWaveScene } from "./01-surface-wave";
import { FLOAT32_FLOOR, type NodeValue, planAt, readNodes, type Scene, withSimulation } from "./node-runs";
import type { Plan } from "../../engine/plan";
import { CLOSED_BOX, CLOSED_LINE, enduranceOfSchemes } from "./endurance";

/** Runs to `time` in a whole number of steps, each at most 0.9 of the limit. */
async function solve(
  scene: Scene,
  time: number,
  context: CaseContext,
  adjust?: (plan: Plan) => void,
): Promise<NodeValue[]> {
  const plan = await planAt(scene, (limit) => time / Math.ceil(time / (0.9 * limit)));
  adjust?.(plan);
  return withSimulation(plan, context, async (simulation) => {
    await advanceTo(simulation, time);
    return readNodes(simulation);
  });
}

const ring = (scheme: string, cells: number, initial: Scene["initial"]): Scene => ({
  domain: { min: [-1], max: [1], boundary: "periodic" },
  initial,
  solver: { method: "upwind", resolution: cells / 2, options: { scheme } },
});

interface Series {
  scheme: string;
  /** The largest error in u at each size. */
  errors: number[];
  /** Of u and of v. */
  orders: [number, number];
}

/** Each error to 1%, or 5% near round-off, and the orders on the last pair of sizes. */
const refinement = (
  name: string,
  sizes: number[],
  all: Series[],
  errorsOf: (scheme: string, size: number, context: CaseContext) => Promise<[u: number, v: number]>,
): PaperCase => ({
  name,
  fitsFloat32: true,
  async run(context) {
    const checks: Check[] = [];
    for (const { scheme, errors, orders } of all) {
      const label = scheme.toUpperCase();
      const found: [number, number][] = [];
      for (const [i, expected] of errors.entries()) {
        if (context.gpu && expected < FLOAT32_FLOOR) continue;
        found.push(await errorsOf(scheme, sizes[i], context));
        checks.push(
          nearRelative(
            `${label} error, N = ${sizes[i]}`,
            found[i][0],
            expected,
            expected < 1e-11 ? 0.05 : 0.01,
            "prototype",
          ),
        );
      }
      if (found.length < errors.length) continue;
      ["u", "v"].forEach((field, k) =>
        checks.push(
          near(
            `${label} order in ${field}`,
            lastOrder(found.map((pair) => pair[k])),
            orders[k],
            0.1,
            "printed",
          ),
        ),
      );
    }
    return checks;
  },
});

const travellingSine = refinement(
  "A. Travelling sine",
  [20, 40, 80, 160, 320],
  [
    { scheme: "uw1a", errors: [2.677e-1, 1.409e-1, 7.32e-2, 3.731e-2, 1.883e-2], orders: [1, 1] },
    { scheme: "uw1", errors: [6.154e-2, 2.696e-2, 1.239e-2, 6.217e-3, 3.114e-3], orders: [1, 1] },
    { scheme: "uw2", errors: [6.086e-2, 1.525e-2, 3.81e-3, 9.521e-4, 2.38e-4], orders: [2, 2] },
    { scheme: "hr2", errors: [1.102e-1, 3.296e-2, 9.281e-3, 2.457e-3, 6.323e-4], orders: [2, 4 / 3] },
    { scheme: "uw4", errors: [1.024e-3, 6.314e-5, 3.946e-6, 2.466e-7, 1.538e-8], orders: [4, 4] },
    { scheme: "uw6", errors: [2.296e-5, 3.627e-7, 5.688e-9, 8.897e-11, 1.39e-12], orders: [6, 6] },
  ],
  async (scheme, size, context) => {
    // One period.
    const nodes = await solve(ring(scheme, size, { u: "sin(pi * x)", vx: "sin(pi * x)" }), 2, context);
    return [
      maxAbs(nodes.map(({ x, u }) => u - Math.sin(Math.PI * x))),
      maxAbs(nodes.map(({ x, v }) => v + Math.PI * Math.cos(Math.PI * x))),
    ];
  },
);

const surfaceWave = refinement(
  "C. Surface wave on a Robin wall",
  [20, 40, 80, 160],
  [
    { scheme: "uw1", errors: [1.23e-1, 6.331e-2, 3.214e-2, 1.618e-2], orders: [1, 1] },
    { scheme: "uw2", errors: [1.213e-2, 2.694e-3, 6.406e-4, 1.568e-4], orders: [2, 2] },
    { scheme: "hr2", errors: [3.565e-2, 8.454e-3, 2.035e-3, 4.998e-4], orders: [2, 2] },
    { scheme: "uw4", errors: [5.233e-4, 3.366e-5, 2.124e-6, 1.334e-7], orders: [4, 4] },
  ],
  async (scheme, size, context) => {
    const time = 5;
    const order = scheme === "uw4" ? 4 : 2;
    const all = await solve(surfaceWaveScene(scheme, order, size), time, context, (plan) =>
      boundSurfaceWave(plan, order),
    );
    const inside = all.filter(({ y }) => y < 1e-9);
    const errorIn = (field: "u" | "v"): number =>
      maxAbs(inside.map((node) => node[field] - SURFACE_WAVE[field](node.x, node.y, time)));
    return [errorIn("u"), errorIn("v")];
  },
);

/** Minus the least-squares slope of log error against log size, for sizes that double. */
function fittedOrder(errors: number[]): number {
  const places = errors.map((_, i) => i - (errors.length - 1) / 2);
  return (
    -sum(errors.map((error, i) => places[i] * Math.log2(error))) / sum(places.map((place) => place ** 2))
  );
}

/** The mean error in u, and in the running integral of v. */
async function topHatErrors(scheme: string, size: number, context: CaseContext): Promise<[number, number]> {
  const time = 0.5;
  const hat = (x: number): number => Number(Math.abs(x) < 0.25);
  const nodes = await solve(ring(scheme, size, { u: "step(0.25 - abs(x))" }), time, context);
  const spacing = 2 / size;
  let [integral, inU, inIntegral] = [0, 0, 0];
  for (const { x, u, v } of nodes) {
    inU += Math.abs(u - (hat(x - time) + hat(x + time)) / 2);
    inIntegral += Math.abs(integral + (v * spacing) / 2 - (hat(x + time) - hat(x - time)) / 2);
    integral += v * spacing;
  }
  return [inU / size, inIntegral / size];
}

const topHat: PaperCase = {
  name: "B. Top hat",
  async run(context) {
    const all = {
      uw1a: [1, 3.123e-2],
      uw1: [1, 1.252e-2],
      uw2: [2, 2.333e-2],
      hr2: [2, 2.408e-2],
      uw4: [4, 1.583e-2],
      uw6: [6, 1.033e-2],
    };
    const checks: Check[] = [];
    for (const [scheme, [order, first]] of Object.entries(all)) {
      const label = scheme.toUpperCase();
      const errors: [number, number][] = [];
      for (let size = 200; size <= 6400; size *= 2) errors.push(await topHatErrors(scheme, size, context));
      checks.push(nearRelative(`${label} error, N = 200`, errors[0][0], first, 0.01, "prototype"));
      ["u", "the integral of v"].forEach((field, k) =>
        checks.push(
          near(
            `${label} order in ${field}`,
            fittedOrder(errors.map((pair) => pair[k])),
            order / (order + 1),
            0.1,
            "printed",
          ),
        ),
      );
    }
    return checks;
  },
};

/** x is stretched by 2, which turns the paper's speed of ½ along it into 1. */
const roundTopHat = (size: number): PaperCase => ({
  name: `D. Round top hat, N = ${size}`,
  fitsFloat32: true,
  async run(context) {
    const checks: Check[] = [];
    const steepest: Record<string, number> = {};
    for (const scheme of ["uw1", "uw2", "hr2", "uw4"]) {
      const scene: Scene = {
        domain: { min: [-TAU, -TAU], max: [TAU, 0], boundary: { x: "periodic", y: "pmc" } },
        initial: { u: "step(1 - (x / 2)^2 - (y + 2)^2)" },
        solver: { method: "upwind", resolution: size / TAU, options: { scheme, cellAspect: 2 } },
      };
      const u = (await solve(scene, 3, context)).map((node) => node.u);
      steepest[scheme] = maxAbs(u.slice(size).map((value, k) => value - u[k]));
      checks.push(atMost(`${scheme.toUpperCase()}: stays bounded, largest |u|`, maxAbs(u), 2, "printed"));
    }
    const { uw1, uw2, hr2, uw4 } = steepest;
    return [
      ...checks,
      atLeast("UW4's steepest front over the next", uw4 / Math.max(uw1, uw2, hr2), 1, "printed"),
      atMost("UW1's steepest front over the next", uw1 / Math.min(uw2, hr2, uw4), 1, "printed"),
    ];
  },
});

export const cases: PaperCase[] = [
  travellingSine,
  topHat,
  surfaceWave,
  roundTopHat(100),
  { ...roundTopHat(200), isSlow: true },
  ...fourierCases,
  ...enduranceOfSchemes("upwind", ["uw1", "uw2", "hr2", "uw4", "c2"], CLOSED_BOX),
  ...enduranceOfSchemes("upwind", ["uw1a", "uw6"], CLOSED_LINE),
];
