/** Sources beside a metal rod, against the sum of their currents' exact fields. The papers have only plane waves. */
import { runScenario } from "../../engine/run";
import { lineCurrentBesideRod } from "../../exact/line-current";
import type { Polarization } from "../../exact/medium";
import type { Point } from "../../geometry/rings";
import { abs, add, type Complex, complex, divide, multiply, subtract } from "../../numerics/complex";
import { TAU } from "../../numerics/scalar";
import { parseScenario } from "../../scenario/parse";
import type { Scenario, ScenarioInput } from "../../scenario/schema";
import { currentsOf } from "../../sources/currents";
import { atLeast, type Check, lastOrder, type PaperCase } from "../checks";

const [FREQUENCY, RADIUS] = [1, 0.3];
const waveform = { kind: "pulse", frequency: FREQUENCY, bandwidth: 1.6 } as const;

const SOURCES = {
  point: { kind: "point", at: [-0.93, 0.21], waveform },
  line: { kind: "line", from: [-1, -0.3], to: [-0.87, 0.45], waveform },
  beam: { kind: "beam", at: [-1, 0.1], angle: -5, waist: 0.2, waveform },
} satisfies Record<string, NonNullable<ScenarioInput["sources"]>[number]>;

/** One in the rod's shadow, one in its collar, and one to the side. */
const PROBES: Point[] = [
  [0.7, -0.1],
  [-0.1, 0.36],
  [-0.3, -0.8],
];

function exactField({ sources: [source], domain }: Scenario, polarization: Polarization, at: Point): Complex {
  if (source.kind === "plane") throw new Error("A plane wave has no currents.");
  const STEP = 1e-4;
  const fieldFrom = (from: Point): Complex =>
    lineCurrentBesideRod(FREQUENCY, [from, at], { polarization, radius: RADIUS });
  const currents = currentsOf(source, {
    domain,
    spacing: source.kind === "line" ? 1e-3 : 0.025,
    mediumAt: () => ({ a: 1, b: 1 }),
  });
  return currents
    .map(({ at: from, component, strength }) => {
      if (component === 0) return multiply(strength, fieldFrom(from));
      // A current K in the flux's equation acts as div K / iω in the scalar's.
      const [behind, ahead] = [-STEP, STEP].map((by) =>
        fieldFrom(component === 1 ? [from[0] + by, from[1]] : [from[0], from[1] + by]),
      );
      return multiply(strength, divide(subtract(behind, ahead), complex(0, 2 * STEP * TAU * FREQUENCY)));
    })
    .reduce(add);
}

/** The largest error of the phasors, over the largest of them. */
export async function sourceError(
  physics: Polarization,
  kind: keyof typeof SOURCES,
  solver: ScenarioInput["solver"],
): Promise<number> {
  const field = physics === "tm" ? "Ez" : "Hz";
  const height = kind === "beam" ? 1.7 : 0.9;
  const scenario = parseScenario({
    version: 1,
    physics,
    domain: { min: [-1.3, -height], max: [0.8, height] },
    objects: [{ shape: "circle", center: [0, 0], radius: RADIUS, material: "pec" }],
    sources: [SOURCES[kind]],
    monitors: PROBES.map((at, k) => ({ id: `p${k}`, kind: "phasor", at, field, frequencies: [FREQUENCY] })),
    solver,
  });
  const { monitors } = await runScenario(scenario);
  const exact = PROBES.map((at) => exactField(scenario, physics, at));
  const gaps = exact.map((value, k) => {
    const { re, im } = monitors[`p${k}`] as Record<string, number[]>;
    return abs(subtract(complex(re[0], im[0]), value));
  });
  return Math.max(...gaps) / Math.max(...exact.map(abs));
}

export const sourcesBesideRod = (method: string, leastOrder: number): PaperCase => ({
  name: "Sources beside a metal rod",
  isSlow: true,
  async run({ pause }) {
    const checks: Check[] = [];
    for (const physics of ["tm", "te"] as const) {
      for (const kind of ["point", "line", "beam"] as const) {
        const errors: number[] = [];
        for (const resolution of [16, 32]) {
          await pause();
          errors.push(await sourceError(physics, kind, { method, resolution, until: 16 }));
        }
        checks.push(
          atLeast(`${kind} in ${physics.toUpperCase()}, order`, lastOrder(errors), leastOrder, "order"),
        );
      }
    }
    return checks;
  },
});
