/** The cases of Jenkinson and Banks in one material. */
import type { Plan } from "../../engine/plan";
import { dispersionRoots } from "../../materials/roots";
import type { NodalData } from "../../nodal/data";
import { polar } from "../../numerics/complex";
import { maxAbs, TAU } from "../../numerics/scalar";
import { toScene } from "../../staggered/grid";
import { atLeast, atMost, type Check, lastOrder, near, nearRelative, type PaperCase } from "../checks";
import { drudeMode } from "./05-drude-mode";
import { interfaceCases } from "./05-interfaces";
import { fittedStep, growthFactors, type Mode } from "./memory-runs";
import { planAt } from "./node-runs";
import { CLOSED_BOX, enduranceOfSchemes } from "./endurance";

const [PLASMA, GAMMA, K] = [3, 10, 5];
const [ROOT] = dispersionRoots([{ a0: PLASMA ** 2, a1: 0, b0: 0, b1: GAMMA }], K).sort((a, b) => a.im - b.im);

/** A ring of length 2π, with nodes at multiples of the spacing. The rates are angular. */
function ring(
  scheme: string,
  intervals: number,
  [plasma, gamma]: number[],
  chooseStep: (stableDt: number) => number,
): Promise<Plan> {
  const h = TAU / intervals;
  return planAt(
    {
      domain: { min: [-Math.PI - h / 2], max: [Math.PI - h / 2], boundary: "periodic" },
      materials: { metal: { poles: [{ kind: "drude", plasma: plasma / TAU, damping: gamma / TAU }] } },
      background: "metal",
      solver: { method: "convolution", resolution: 1 / h, options: { scheme } },
    },
    chooseStep,
  );
}

async function periodicMode(
  scheme: string,
  intervals: number,
  until: number,
): Promise<{ mode: Mode; steps: number }> {
  const plan = await ring(scheme, intervals, [PLASMA, GAMMA], (stableDt) =>
    fittedStep(0.99 * stableDt, until),
  );
  const mode = drudeMode(plan, ROOT, GAMMA);
  const { grid } = plan.program.data as NodalData;
  for (let node = 0; node < intervals; node++)
    mode.add(node, polar(1, K * toScene(grid, [node + 0.5, 0])[0]), "measured");
  return { mode, steps: Math.round(until / plan.program.dt) };
}

const PROTOTYPE: Record<number, [intervals: number, steps: number, error: number][]> = {
  2: [
    [200, 645, 7.624e-5],
    [400, 1287, 1.879e-5],
    [800, 2573, 4.676e-6],
  ],
  4: [
    [200, 646, 8.116e-7],
    [400, 1288, 7.731e-8],
    [800, 2573, 5.958e-9],
    [1600, 5145, 4.123e-10],
    [3200, 10289, 2.712e-11],
  ],
};

const root: PaperCase = {
  name: "Root of the dispersion relation",
  run: () => [
    {
      ...near("Re ω", -ROOT.im, 5.185973, 5e-7, "printed"),
      note: "The paper calls this root s, but it is ω = is.",
    },
    near("Im ω", ROOT.re, -0.3765531, 5e-8, "printed"),
  ],
};

const periodicWave = (order: number): PaperCase => ({
  name: `Periodic wave, order ${order}`,
  async run({ pause }) {
    const UNTIL = 20;
    const checks: Check[] = [];
    const errors: number[] = [];
    for (const [intervals, expectedSteps, expected] of PROTOTYPE[order]) {
      await pause();
      const { mode, steps } = await periodicMode(`order${order}`, intervals, UNTIL);
      const error = maxAbs(mode.errors(await mode.run(UNTIL), UNTIL));
      errors.push(error);
      checks.push(
        near(`steps, N = ${intervals}`, steps, expectedSteps, 0, "prototype"),
        nearRelative(`error, N = ${intervals}`, error, expected, 0.02, "prototype"),
      );
    }
    return [...checks, atLeast("order", lastOrder(errors), order === 2 ? 1.9 : 3.8, "order")];
  },
});

/** The largest |E| on a coarse ring, in each stretch of five units of time. */
async function envelope(scheme: string): Promise<number[]> {
  const [INTERVALS, UNTIL] = [100, 200];
  const peaks = Array<number>(UNTIL / 5).fill(0);
  const { mode } = await periodicMode(scheme, INTERVALS, UNTIL);
  await mode.run(UNTIL, (state, time) => {
    const stretch = Math.min(Math.floor(time / 5), peaks.length - 1);
    peaks[stretch] = Math.max(peaks[stretch], maxAbs(state.subarray(0, INTERVALS)));
  });
  return peaks;
}

/** The growth of a constant field in one step, at these values of γΔt and ωpΔt. */
async function constantGrowth(scheme: string, gammaDt: number, plasmaDt: number): Promise<number> {
  const dt = 0.1;
  const plan = await ring(scheme, 16, [plasmaDt / dt, gammaDt / dt], () => dt);
  return (await growthFactors(plan, 1, [[0, 0]]))[0] - 1;
}

const growth: PaperCase = {
  name: "Spurious growth",
  async run() {
    const second = await envelope("order2");
    const least = Math.min(...second);
    return [
      {
        ...near(
          "order 2: the time at which the decay turns to growth",
          5 * second.indexOf(least) + 2.5,
          65,
          15,
          "printed",
        ),
        note: "Round-off seeds the growth, so the time depends on the arithmetic.",
      },
      atLeast("order 2: growth from then until t = 200", second[second.length - 1] / least, 1e6, "printed"),
      atMost(
        "order 4: largest field from t = 100 to 200",
        Math.max(...(await envelope("order4")).slice(20)),
        1e-12,
        "printed",
      ),
      atMost(
        "order 2 with the memory of order 4: the same",
        Math.max(...(await envelope("mixed")).slice(20)),
        1e-12,
        "printed",
      ),
      nearRelative(
        "order 2: a constant's growth in a step, against Γ³/12",
        await constantGrowth("order2", 0.1, 0.03),
        1e-3 / 12,
        0.02,
        "printed",
      ),
      atMost(
        "order 4: a constant's growth in a step at Γ = 0.68",
        await constantGrowth("order4", 0.68, 0.05),
        1e-12,
        "printed",
      ),
      atLeast(
        "order 4: a constant's growth in a step at Γ = 0.70",
        await constantGrowth("order4", 0.7, 0.05),
        1e-12,
        "printed",
      ),
    ];
  },
};

const METAL_BOX = {
  ...CLOSED_BOX,
  materials: { medium: { epsilon: 1.5, poles: [{ kind: "drude" as const, plasma: 1.4, damping: 0.2 }] } },
};

export const cases: PaperCase[] = [
  root,
  periodicWave(2),
  periodicWave(4),
  growth,
  ...interfaceCases,
  // Order 2 is left out, since its slow growth is the paper's own finding.
  ...enduranceOfSchemes("convolution", ["mixed", "order4"], { ...METAL_BOX, physics: "tm" }),
  ...enduranceOfSchemes("convolution", ["mixed", "order4"], {
    ...METAL_BOX,
    domain: { min: [0, 0], max: [2, 0.5], boundary: { x: "open", y: "periodic" } },
    objects: [{ shape: "rectangle", center: [1.43, 0], size: [0.57, 2], material: "medium" }],
    sources: [{ ...METAL_BOX.sources[0], at: [0.5, 0.2] }],
    solver: { resolution: 8, options: { absorberWavelengths: 0.25 } },
  }),
];
