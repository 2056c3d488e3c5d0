/** The time that overlapping grids take to reach four digits on a rod, against `conformal`'s. Set-up counts. */
import { runScenario } from "../../engine/run";
import { cylinderWidths } from "../../exact/cylinder";
import { maxAbs } from "../../numerics/scalar";
import { type Benchmark, glassRod, type Measurement, median, REPEATS } from "./measure";

const TARGET = 1e-4;
const FINEST = 640;
/** A run that takes longer than this, in seconds, is steady enough to be timed once. */
const LONG_RUN = 3;
/** Coarse runs are cheap, and foretell the resolution well. So there is only one costly run, as a rule. */
const MOST_RISE = 4;

/** Raises the resolution until the error is met, by as much as the method's order foretells, and then times that run. */
async function timeToTarget(
  method: string,
  order: number,
  material: string,
): Promise<{ seconds: number; resolution: number }> {
  const shells = [{ radius: 0.5, medium: material === "pec" ? ("pec" as const) : { epsilon: 2.25 } }];
  for (let resolution = 20; resolution <= FINEST;) {
    const scenario = glassRod("tm", resolution, {
      objects: [{ shape: "circle", center: [0, 0], radius: 0.5, material }],
      solver: { method, resolution },
    });
    const {
      monitors: { widths },
      seconds,
    } = await runScenario(scenario);
    const exact = (widths.frequencies as number[]).map(
      (f) => cylinderWidths({ polarization: "tm", shells }, f).scattering,
    );
    const error = maxAbs((widths.scattering as number[]).map((width, k) => width - exact[k])) / maxAbs(exact);
    if (error <= TARGET) {
      if (seconds.total > LONG_RUN) return { seconds: seconds.total, resolution };
      const times: number[] = [];
      for (let turn = 0; turn < REPEATS; turn++) times.push((await runScenario(scenario)).seconds.total);
      return { seconds: median(times), resolution };
    }
    resolution = Math.ceil(resolution * Math.min(MOST_RISE, 1.02 * (error / TARGET) ** (1 / order)));
  }
  throw new Error(`"${method}" did not reach ${TARGET} by resolution ${FINEST}.`);
}

export const overlappingGrids: Benchmark = async () => {
  const measurements: Measurement[] = [];
  for (const material of ["pec", "glass"]) {
    const [ours, theirs] = [
      await timeToTarget("overset", 4.5, material),
      await timeToTarget("conformal", 2, material),
    ];
    measurements.push({
      name: `Time to 1e-4 on the ${material === "pec" ? "metal" : material} rod, overset over conformal`,
      value: ours.seconds / theirs.seconds,
      unit: "×",
      atMost: 0.2,
      detail: [ours, theirs]
        .map(({ seconds, resolution }) => `${seconds.toFixed(2)} s at ${resolution}`)
        .join(" against "),
    });
  }
  return measurements;
};
