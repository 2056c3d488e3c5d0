/** Cell updates a second against Meep's, which steps in float64. */
import type { Scenario } from "../../scenario/schema";
import { type Benchmark, compareRates, glassRod, type Measurement, updateRate } from "./measure";
import { runMeep } from "./meep-process";
import { glassBall } from "./solid";

/** Each precision's target. */
const TARGETS = [
  ["single", 3],
  ["double", 1],
] as const;

async function race(
  name: string,
  scenario: Scenario,
  steps: number,
  absorberCells: number,
): Promise<Measurement[]> {
  const meepRate = (): number => {
    // Meep's speed is steady from its first step, so fewer serve.
    const args = [scenario.physics, scenario.solver.resolution ?? 0, Math.round(steps / 4), absorberCells];
    const run = runMeep<Record<"cells" | "steps" | "seconds", number>>("meep_rod.py", args);
    return (run.cells * run.steps) / run.seconds;
  };
  const measurements: Measurement[] = [];
  for (const [precision, atLeast] of TARGETS) {
    const ratio = await compareRates(() => updateRate(scenario, steps, undefined, { precision }), meepRate);
    measurements.push({
      name: `conformal in ${precision} precision against Meep, ${name}, one core`,
      atLeast,
      ...ratio,
    });
  }
  return measurements;
}

export const solidAgainstMeep: Benchmark = () => race("glass ball", glassBall(36), 240, 8);

export const againstMeep: Benchmark = async () => [
  ...(await race("tm glass rod", glassRod("tm", 120), 4000, 12)),
  ...(await race("te glass rod", glassRod("te", 120), 4000, 12)),
  ...(await race("tm glass rod on a million cells", glassRod("tm", 400), 1200, 12)),
];
