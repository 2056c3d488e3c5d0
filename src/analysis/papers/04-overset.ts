/** Henshaw, "A high-order accurate parallel solver for Maxwell's equations on overlapping grids", in 2D. */
import { runScenario } from "../../engine/run";
import { planeWave, scatteredByMetal, throughGlass } from "../../exact/round-waves";
import type { Point } from "../../geometry/rings";
import { schemeFor } from "../../methods/overset/solver";
import { type Complex, complex } from "../../numerics/complex";
import { maxAbs, TAU } from "../../numerics/scalar";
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
  FIELDS,
  fieldsOf,
  type OverlapRun,
  rodIn,
  squareOf,
} from "./overlap-runs";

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

/** Scattering widths on three grids, and by `conformal`, whose own error is estimated from two of its grids. */
function blob(physics: "tm" | "te", material: string): PaperCase {
  return {
    name: `Drawn blob of ${material === "pec" ? "metal" : material} in ${physics.toUpperCase()}`,
    isSlow: true,
    async run({ pause }) {
      const widths = async (id: string, resolution: number): Promise<number[]> => {
        await pause();
        const { monitors } = await runScenario(
          parseScenario({
            version: 1,
            physics,
            domain: squareOf(1),
            materials: { glass: { epsilon: 2.25 } },
            objects: [{ shape: "curve", points: BLOB, material }],
            sources: [
              { kind: "plane", angle: 20, waveform: { kind: "pulse", frequency: 1.2, bandwidth: 1.6 } },
            ],
            monitors: [{ id: "widths", kind: "scattering", frequencies: [0.8, 1, 1.2, 1.4, 1.6] }],
            solver: { method: id, resolution, until: 40 },
          }),
        );
        return monitors.widths.scattering as number[];
      };
      const gap = (a: number[], b: number[]): number => maxAbs(a.map((value, k) => value - b[k])) / maxAbs(b);
      const [coarse, middle, fine] = [
        await widths("overset", 30),
        await widths("overset", 60),
        await widths("overset", 120),
      ];
      const [rough, reference] = [await widths("conformal", 60), await widths("conformal", 120)];
      return [
        atLeast(
          "order by self-convergence",
          Math.log2(gap(coarse, middle) / gap(middle, fine)),
          3.7,
          "order",
        ),
        atMost(
          "gap to conformal, over that between its own two grids",
          gap(reference, fine) / gap(rough, reference),
          0.6,
          "order",
        ),
        atMost("gap to conformal at resolution 120", gap(reference, fine), 2e-3, "order"),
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
  ...enduranceOfSchemes("overset", ["order2", "order4"], CRAMPED_BOX),
];
