/** What a step on overlapping grids costs in 3D, and how near it comes to Mie's series, against `conformal` at the same resolution. */
import { runScenario } from "../../engine/run";
import { sphereScattering } from "../../exact/sphere";
import { complex } from "../../numerics/complex";
import { maxAbs } from "../../numerics/scalar";
import type { Benchmark, Measurement } from "./measure";
import { glassBall } from "./solid";

const RESOLUTION = 16;
const HALF_WIDTH = 0.625;
/** A larger ball, or a higher frequency, would still be ringing when the run ends. */
const RADIUS = 0.4;
const FREQUENCIES = [0.4, 0.55, 0.7, 0.85, 1];

async function measure(method: string): Promise<{ error: number; seconds: number }> {
  const { monitors, seconds } = await runScenario(
    glassBall(RESOLUTION, {
      domain: { min: [-HALF_WIDTH, -HALF_WIDTH, -HALF_WIDTH], max: [HALF_WIDTH, HALF_WIDTH, HALF_WIDTH] },
      objects: [{ shape: "sphere", center: [0, 0, 0], radius: RADIUS, material: "glass" }],
      monitors: [{ id: "sigma", kind: "scattering", frequencies: FREQUENCIES }],
      solver: { method, resolution: RESOLUTION, until: 11 },
    }),
  );
  const { frequencies, scattering } = monitors.sigma as Record<string, number[]>;
  const exact = frequencies.map((frequency) => sphereScattering(RADIUS, frequency, complex(2.25)).scattering);
  return {
    error: maxAbs(exact.map((area, k) => scattering[k] - area)) / maxAbs(exact),
    seconds: seconds.total,
  };
}

export const solidOverlappingGrids: Benchmark = async () => {
  const plain = await measure("conformal");
  const measurements: Measurement[] = [];
  for (const method of ["overset", "overset-upwind", "gdm"]) {
    const { error, seconds } = await measure(method);
    measurements.push({
      name: `Error on a glass ball at resolution ${RESOLUTION}, ${method} over conformal`,
      value: error / plain.error,
      unit: "×",
      detail: `${error.toExponential(1)} in ${seconds.toFixed(1)} s, against ${plain.error.toExponential(1)} in ${plain.seconds.toFixed(1)} s`,
    });
  }
  return measurements;
};
