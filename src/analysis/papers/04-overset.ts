/** Henshaw, "A high-order accurate parallel solver for Maxwell's equations on overlapping grids", in 2D. */
import { runScenario } from "../../engine/run";
import { planeWave, scatteredByMetal, throughGlass } from "../../exact/round-waves";
import type { Point } from "../../geometry/rings";
import { schemeFor } from "../../methods/overset/solver";
import { type Complex, complex } from "../../numerics/complex";
import { linspace, maxAbs, TAU } from "../../numerics/scalar";
import type { ExactProblem } from "../../overlap/exact";
import { parseScenario } from "../../scenario/parse";
import { atLeast, atMost, type CaseContext, type Check, type PaperCase } from "../checks";
import { energyChecks, interfaceChecks, operatorChecks } from "./04-operators";
import { enduranceOfSchemes } from "./endurance";
import {
  BLOB,
  CRAMPED_BOX,
  type Errors,
  errorsOf,
  fieldAfter,
  FIELDS,
  fieldsOf,
  type OverlapRun,
  rodIn,
  squareOf,
} from "./overlap-runs";
import { sourcesBesideRod } from "./overlap-sources";

const METHOD = { method: "overset", schemeFor };

/** Runs each grid, checks it against its row of a table, and checks the order between the last two. */
async function refine(
  runAt: (refinement: number) => OverlapRun,
  problem: ExactProblem,
  table: Record<number, number[] | undefined>,
  leastOrder: number,
  context: CaseContext,
): Promise<Check[]> {
  const checks: Check[] = [];
  const errors: Errors[] = [];
  for (const [refinement, printed] of Object.entries(table)) {
    const [got] = await errorsOf(runAt(Number(refinement)), problem, context);
    errors.unshift(got);
    printed?.forEach((error, k) =>
      checks.push(
        atMost(
          `${FIELDS[k]} on G${refinement}, within 3 times the table`,
          got[FIELDS[k]],
          3 * error,
          "printed",
        ),
      ),
    );
  }
  const orderOf = (field: keyof Errors): number => Math.log2(errors[1][field] / errors[0][field]);
  return [
    ...checks,
    ...FIELDS.map((field) => atLeast(`${field}, order`, orderOf(field), leastOrder, "order")),
  ];
}

function manufactured(context: CaseContext): Promise<Check[]> {
  const field = (at: Point, sign = 1): Complex[] => {
    const [[cx, cy], [sx, sy]] = [Math.cos, Math.sin].map((wave) => at.map((value) => wave(Math.PI * value)));
    return [cx * sy, (sx * sy) / 2, (-cx * cy) / 2].map((value) => complex(sign * value));
  };
  // The wall's conditions hold for the difference from the exact solution.
  const problem = {
    s: complex(0, Math.PI),
    field: (at: Point) => field(at),
    incident: (at: Point) => field(at, -1),
    forcing: Math.PI ** 2,
  };
  const runAt = (refinement: number): OverlapRun => ({
    ...METHOD,
    scene: rodIn(2, 0.5),
    resolution: 15 * refinement,
    until: 1,
  });
  return refine(runAt, problem, { 1: undefined, 2: undefined }, 3.7, context);
}

const PAPER_DAMPING = { damping: "fixed", dissipation: 0.2 };

function metalProblem(): ExactProblem {
  const s = complex(0, -TAU);
  return { s, field: fieldsOf(scatteredByMetal(TAU, 0.5), s), incident: fieldsOf(planeWave(TAU), s) };
}

const metalRun = (refinement: number, until = 3): OverlapRun => ({
  ...METHOD,
  scene: rodIn(2, 0.5),
  resolution: 30 * refinement,
  options: { ...PAPER_DAMPING, collarCells: 8 * refinement - 2 },
  layout: { wallNodes: 160 * refinement, standOff: 3.75 * refinement },
  until,
});

function glassCylinder(table: Record<number, number[]>, context: CaseContext): Promise<Check[]> {
  const s = complex(0, -4 * TAU);
  const [outside, inside] = throughGlass(4 * TAU, 0.5, 0.5).map((wave, region) =>
    fieldsOf(wave, s, region ? 0.25 : 1),
  );
  const runAt = (refinement: number): OverlapRun => ({
    ...METHOD,
    scene: rodIn(1, 0.5, 0.25),
    resolution: 40 * refinement,
    layout: { wallNodes: 101 * refinement },
    until: 1,
  });
  return refine(runAt, { s, field: (at, region) => (region ? inside : outside)(at) }, table, 3.6, context);
}

const gapBetween = (a: number[], b: number[]): number =>
  maxAbs(a.map((value, k) => value - b[k])) / maxAbs(b);

const blobScene = (physics: "tm" | "te", material: string): OverlapRun["scene"] => ({
  physics,
  domain: squareOf(0.8),
  materials: { glass: { epsilon: 2.25 } },
  objects: [{ shape: "curve", points: BLOB, material }],
  sources: [{ kind: "plane", angle: 20, waveform: { kind: "pulse", frequency: 1.2, bandwidth: 1.6 } }],
});

/** A pulse's field all over the scene on three grids, and its scattering widths against `conformal`'s on two. */
function blob(physics: "tm" | "te", material: string): PaperCase {
  const scene = blobScene(physics, material);
  const points = linspace(-0.78, 0.78, 40).flatMap((x) =>
    linspace(-0.78, 0.78, 40).map((y): Point => [x, y]),
  );
  return {
    name: `Drawn blob of ${material === "pec" ? "metal" : material} in ${physics.toUpperCase()}`,
    isSlow: true,
    async run(context) {
      const fields: number[][] = [];
      for (const resolution of [35, 70, 140]) {
        const run = { ...METHOD, scene, resolution, options: { electricField: "integrated" }, until: 4 };
        fields.push(await fieldAfter(run, {}, points, context));
      }
      const widths: number[][] = [];
      for (const [method, resolution] of [
        ["overset", 40],
        ["conformal", 50],
        ["conformal", 100],
      ] as const) {
        await context.pause();
        const monitors = [{ id: "widths", kind: "scattering", frequencies: [0.8, 1, 1.2, 1.4] }];
        const result = await runScenario(
          parseScenario({ version: 1, ...scene, monitors, solver: { method, resolution } }),
        );
        widths.push(result.monitors.widths.scattering as number[]);
      }
      const order = Math.log2(gapBetween(fields[0], fields[1]) / gapBetween(fields[1], fields[2]));
      // If the widths are right, conformal's gap to them is its own error, a third of the gap between its two grids.
      return [
        atLeast("order by self-convergence", order, 3.7, "order"),
        atMost(
          "widths, gap to conformal at resolution 100",
          gapBetween(widths[2], widths[0]),
          gapBetween(widths[1], widths[2]) / 2,
          "order",
        ),
      ];
    },
  };
}

const METAL_TABLE = { 1: [4e-4, 6e-4, 1.3e-4], 2: [2.7e-5, 4.1e-5, 8.3e-6], 4: [1.8e-6, 2.7e-6, 5.2e-7] };
const GLASS_TABLE = { 1: [0.14, 0.29, 0.3], 2: [0.01, 0.021, 0.022], 4: [6.8e-4, 1.4e-3, 1.4e-3] };

export const cases: PaperCase[] = [
  { name: "Symmetric operators", run: operatorChecks },
  { name: "Energy on a random grid", run: energyChecks },
  { name: "Interface in 1D", run: interfaceChecks },
  { name: "Manufactured solution", run: manufactured },
  {
    name: "Metal cylinder",
    run: (context) =>
      refine(metalRun, metalProblem(), { 1: METAL_TABLE[1], 2: METAL_TABLE[2] }, 3.7, context),
  },
  {
    name: "Metal cylinder, finest grids",
    isSlow: true,
    run: (context) => refine(metalRun, metalProblem(), { 2: undefined, 4: METAL_TABLE[4] }, 3.7, context),
  },
  {
    name: "Metal cylinder, to t = 40",
    fitsFloat32: true,
    async run(context) {
      const [errors] = await errorsOf(metalRun(1, 40), metalProblem(), context);
      return [atMost("largest error on G1", Math.max(...Object.values(errors)), 5e-3, "prototype")];
    },
  },
  {
    name: "Dielectric cylinder",
    run: (context) => glassCylinder({ 1: GLASS_TABLE[1], 2: GLASS_TABLE[2] }, context),
  },
  {
    name: "Dielectric cylinder, finest grids",
    isSlow: true,
    run: (context) => glassCylinder({ 2: GLASS_TABLE[2], 4: GLASS_TABLE[4] }, context),
  },
  ...(["tm", "te"] as const).flatMap((physics) => [blob(physics, "pec"), blob(physics, "glass")]),
  sourcesBesideRod("overset", 3.7),
  ...enduranceOfSchemes("overset", ["order2", "order4"], CRAMPED_BOX),
];
