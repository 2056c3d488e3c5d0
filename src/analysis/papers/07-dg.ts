/** Zhang and others' tables 4 and 5: nodal DG on straight triangles, round a dielectric and magnetic cylinder. */
import { advanceTo } from "../../engine/run";
import type { Point } from "../../geometry/rings";
import { meshScene } from "../../mesh/scene";
import { triangleOf } from "../../mesh/triangles";
import type { Drives } from "../../methods/nodal-dg/drives";
import { besselSlope, besselTable, hankelTable } from "../../numerics/bessel";
import {
  add,
  type Complex,
  complex,
  conjugate,
  divide,
  multiply,
  polar,
  scale,
  subtract,
} from "../../numerics/complex";
import { TAU } from "../../numerics/scalar";
import { parseScenario } from "../../scenario/parse";
import type { ScenarioInput } from "../../scenario/schema";
import { atLeast, atMost, type CaseContext, type Check, near, type PaperCase } from "../checks";
import { dividing, meanError, planDg } from "./dg-runs";
import { withSimulation } from "./node-runs";

const RADIUS = 0.4;
const OMEGA = TAU;
const TERMS = 26;
const SQUARE = { min: [-1, -1], max: [1, 1] };

/** The phasors of u, wx and wy at a point, by the formula for one side of the circle. */
type Series = (point: Point, isInside: boolean) => Complex[];

/** (5.3) to (5.6), for a cylinder of coefficients a and b. As in the paper, its Hankel functions are of the second kind. */
function seriesFor(a: number, b: number): Series {
  const k = OMEGA * Math.sqrt(a * b);
  const regular = (x: number): Complex[] => besselTable(complex(x), TERMS).j;
  const singular = (x: number): Complex[] => hankelTable(complex(x), TERMS).map(conjugate);
  const [outer, hankel, inner] = [regular(OMEGA * RADIUS), singular(OMEGA * RADIUS), regular(k * RADIUS)];
  const coefficients = Array.from({ length: TERMS }, (_, n) => {
    // p · f′ · g − q · g′ · f
    const cross = (f: Complex[], p: number, g: Complex[], q: number): Complex =>
      subtract(scale(multiply(besselSlope(f, n), g[n]), p), scale(multiply(besselSlope(g, n), f[n]), q));
    const common = divide(polar(n === 0 ? 1 : 2, (-n * Math.PI) / 2), cross(inner, k / b, hankel, OMEGA));
    return [cross(outer, OMEGA, hankel, OMEGA), cross(outer, OMEGA, inner, k / b)].map((top) =>
      multiply(top, common),
    );
  });

  return ([x, y], isInside) => {
    const [r, angle] = [Math.max(Math.hypot(x, y), 1e-4), Math.atan2(y, x)];
    const table = isInside ? regular(k * r) : singular(OMEGA * r);
    let [u, alongR, round] = [complex(0), complex(0), complex(0)];
    coefficients.forEach((pair, n) => {
      const coefficient = pair[isInside ? 0 : 1];
      const term = multiply(coefficient, table[n]);
      u = add(u, scale(term, Math.cos(n * angle)));
      round = add(round, scale(term, (-n * Math.sin(n * angle)) / r));
      alongR = add(
        alongR,
        scale(multiply(coefficient, besselSlope(table, n)), (isInside ? k : OMEGA) * Math.cos(n * angle)),
      );
    });
    // w = grad u / iωb
    const flux = (onR: number, onRound: number): Complex =>
      divide(add(scale(alongR, onR), scale(round, onRound)), complex(0, OMEGA * (isInside ? b : 1)));
    const incident = polar(isInside ? 0 : 1, -OMEGA * x);
    return [
      add(u, incident),
      subtract(flux(Math.cos(angle), -Math.sin(angle)), incident),
      flux(Math.sin(angle), Math.cos(angle)),
    ];
  };
}

/** Straight triangles of one size, whatever the wavelength, as the paper's are. */
function uniformMesh(triangles: number): NonNullable<ScenarioInput["mesh"]> {
  const rod = { shape: "circle", center: [0, 0], radius: RADIUS, material: "rod" };
  const scenario = parseScenario({
    version: 1,
    physics: "tm",
    domain: SQUARE,
    materials: { rod: {} },
    objects: [rod],
  });
  const size = Math.sqrt(16 / (Math.sqrt(3) * triangles));
  const { mesh, fills } = meshScene(scenario, { size, grading: 0, isCurved: true, mostTriangles: Infinity });
  const regions = fills.map(({ name }, region) => ({
    material: name,
    elements: mesh.triangles.filter((_, side) => mesh.regions[triangleOf(side)] === region),
  }));
  return { nodes: mesh.points.flat(), regions };
}

interface Problem {
  name: string;
  physics: "tm" | "te";
  mu: number;
  degree: number;
  /** The paper's triangle counts, and its errors where it prints them. */
  levels: [triangles: number, printed?: number][];
  /** The least order between the last two. */
  order?: number;
}

async function errorAt(
  { physics, mu, degree }: Problem,
  triangles: number,
  context: CaseContext,
): Promise<{ error: number; count: number }> {
  const series = physics === "tm" ? seriesFor(10, mu) : seriesFor(mu, 10);
  const scene = {
    physics,
    domain: SQUARE,
    materials: { rod: { epsilon: 10, mu } },
    mesh: uniformMesh(triangles),
    // It radiates nothing, and is there as the clock of the field beyond the boundary.
    sources: [
      { kind: "point", at: [0, 0], amplitude: 0, waveform: { kind: "continuous", frequency: 1, ramp: 0 } },
    ],
    solver: { options: { degree, absorberLayers: 0 } },
  } satisfies Partial<ScenarioInput>;
  const drive = (drives: Drives): void => {
    const { rim, elements } = drives.builder.domain;
    for (const side of rim) {
      elements.nodesOnSide(side).forEach((point, node) =>
        series(point, false).forEach((phasor, component) => {
          const wave = drives.waveform(0, phasor);
          // A period on, since the waveform is still 0 at time 0.
          drives.addBeyond(side, node, component, (offset) => wave(offset + 1 / drives.dt));
        }),
      );
    }
  };
  const run = planDg(scene, dividing(1, 0.7), {
    drive,
    initial: (point, triangle, { mesh, fills }) =>
      series(point, fills[mesh.regions[triangle]].name === "rod").map(({ re }) => re),
  });
  return withSimulation(run.plan, context, async (simulation) => {
    await advanceTo(simulation, 1);
    const exact = (point: Point): number => series(point, Math.hypot(...point) < RADIUS)[0].re;
    return {
      error: meanError(run, await simulation.backend.readState(), exact),
      count: run.domain.firstAbsorber,
    };
  });
}

const caseFor = (problem: Problem, isSlow = false): PaperCase => ({
  name: `DG, degree ${problem.degree}, ${problem.name}${isSlow ? ", fine meshes" : ""}`,
  isSlow,
  fitsFloat32: true,
  async run(context) {
    const checks: Check[] = [];
    const runs: { error: number; count: number }[] = [];
    for (const [triangles, printed] of problem.levels) {
      const { error, count } = await errorAt(problem, triangles, context);
      runs.push({ error, count });
      if (printed === undefined) continue;
      const note = `The paper prints ${printed} on ${triangles} triangles. Meshes differ, so twice that is allowed.`;
      checks.push({ ...atMost(`L² error on ${count} triangles`, error, 2 * printed, "printed"), note });
    }
    const [coarse, fine] = runs.slice(-2);
    const order = (2 * Math.log(coarse.error / fine.error)) / Math.log(fine.count / coarse.count);
    return problem.order ? [...checks, atLeast("Order", order, problem.order, "order")] : checks;
  },
});

/** Values of Ez, Hx and Hy from an independent sum of the series. */
function seriesValues(): Check[] {
  const samples: [mu: number, at: Point, expected: number[]][] = [
    [1, [0.2, 0.1], [-0.629303, 2.472235, 0.309701]],
    [10, [0.7, -0.3], [-0.128756, -0.10244, -0.04588]],
  ];
  return samples.flatMap(([mu, at, expected]) => {
    const [u, wx, wy] = seriesFor(10, mu)(at, Math.hypot(...at) < RADIUS);
    return [u.re, wy.re, -wx.re].map((got, i) =>
      near(`${["Ez", "Hx", "Hy"][i]} at (${at.join(", ")}), μ = ${mu}`, got, expected[i], 1e-6, "prototype"),
    );
  });
}

const TM = { name: "TM, ε = 10", physics: "tm", mu: 1, order: 1.8 } as const;
const TE = { name: "TE, ε = 10", physics: "te", mu: 1, order: 1.8 } as const;
const MAGNETIC = { name: "TM, ε = μ = 10", physics: "tm", mu: 10 } as const;

// prettier-ignore
export const cases: PaperCase[] = [
  { name: "DG, the exact series", run: seriesValues },
  caseFor({ ...TM, degree: 1, levels: [[886, 1.3e-1], [3506, 2.83e-2]] }),
  caseFor({ ...TE, degree: 1, levels: [[886], [3506]] }),
  // Table 5 prints 3.80e-2 for the last, which its own orders show to be a slip.
  caseFor({ ...TM, degree: 2, levels: [[234, 1.03e-1], [886, 1.77e-2], [3506, 3.8e-3]] }),
  caseFor({ ...TM, degree: 1, levels: [[3506], [13884, 6.7e-3]] }, true),
  caseFor({ ...TE, degree: 1, levels: [[3506], [13884]] }, true),
  caseFor({ ...TM, degree: 2, levels: [[3506], [13884, 9.87e-4]] }, true),
  caseFor({ ...MAGNETIC, degree: 1, levels: [[886, 7.32e-1], [3506, 4.18e-1], [13884, 1.15e-1]] }, true),
];
