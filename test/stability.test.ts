import { describe, expect, test } from "vitest";
import { advanceTo } from "../src/engine/run";
import { maxAbs, TAU } from "../src/numerics/scalar";
import { transientEnd } from "../src/sources/waveform";
import { jumble, pulse, rod, square, start } from "./support/scenes";

const onCircle = (radius, angle) => [radius * Math.cos(angle), radius * Math.sin(angle)];

/** The energy from when the source ends, relative to what it was then. */
async function energyAfterPulse(parts, steps, backend) {
  const simulation = await start({ ...parts, monitors: [] }, backend);
  await advanceTo(simulation, steps * simulation.plan.program.dt);
  const { t, energy } = (await simulation.record()).energy;
  const quiet = energy.filter((_, i) => t[i] > transientEnd(parts.sources[0].waveform));
  simulation.backend.dispose();
  return {
    relative: quiet.map((value) => value / quiet[0]),
    share: quiet.map((value) => value / simulation.highest.energy),
  };
}

/** The most by which a series ever rises above its lowest value so far. */
function largestRise(values) {
  let [lowest, rise] = [Infinity, 0];
  for (const value of values) [lowest, rise] = [Math.min(lowest, value), Math.max(rise, value - lowest)];
  return rise;
}

describe("100,000 steps", () => {
  const ring = {
    objects: Array.from({ length: 32 }, (_, i) => ({
      shape: "wall",
      points: [i - 0.1, i + 1.1].map((k) => onCircle(0.8, (TAU * (k + 0.3)) / 32)),
      thickness: 0.03,
      material: "pec",
    })),
    sources: [{ kind: "point", at: [0.2, 0.1], waveform: pulse() }],
  };

  test.each(["tm", "te"])("a ring of 32 slanted walls holds its energy exactly in %s", async (physics) => {
    const { relative } = await energyAfterPulse({ ...ring, physics, solver: { resolution: 16 } }, 100_000);
    expect(maxAbs(relative.map((value) => value - 1))).toBeLessThan(1e-9);
  });

  // A software adapter takes minutes over a full run, which `verify grid --full --backend gpu` makes.
  test("and to float32's precision on the GPU, for the first 3,000 of them", async () => {
    const parts = { ...ring, physics: "te", domain: square(0.9, "pec"), solver: { resolution: 8 } };
    const { relative } = await energyAfterPulse(parts, 3000, "gpu");
    expect(maxAbs(relative.map((value) => value - 1))).toBeLessThan(5e-5);
  });

  test.each(["tm", "te"])(
    "a row of holes that runs into the absorber only loses energy in %s",
    async (physics) => {
      const { share } = await energyAfterPulse(
        {
          physics,
          domain: { min: [-2, -1.2], max: [2, 1.2] },
          materials: { silicon: { epsilon: 12 } },
          objects: [
            { shape: "rectangle", center: [0, 0], size: [12, 1.2], material: "silicon" },
            ...Array.from({ length: 9 }, (_, i) => rod("vacuum", [i - 3.9, 0], 0.36)),
          ],
          sources: [{ kind: "point", at: [0.55, 0.1], waveform: pulse(0.3, 0.4) }],
          solver: { resolution: 14 },
        },
        100_000,
      );
      expect(largestRise(share)).toBeLessThan(1e-4);
      expect(share.at(-1)).toBeLessThan(1e-4);
    },
  );
});

describe.each(["tm", "te"])("anything that can be drawn, in %s", (physics) => {
  const sources = [{ kind: "line", from: [-1, -0.9], to: [1, 0.8], waveform: pulse(2, 4) }];
  const solver = { resolution: 13, options: { courant: 0.999 } };

  test.each([1, 2, 3, 4, 5, 6])(
    "never gains energy in a closed box at the full step (jumble %i)",
    async (seed) => {
      const domain = square(1, ["pec", "pmc", "periodic"][seed % 3]);
      const { relative } = await energyAfterPulse(
        { ...jumble(seed), physics, domain, sources, solver },
        10_000,
      );
      expect(largestRise(relative)).toBeLessThan(1e-6);
    },
  );

  test.each([11, 12, 13])("stays bounded where it runs into the absorbers (jumble %i)", async (seed) => {
    const { share } = await energyAfterPulse({ ...jumble(seed), physics, sources, solver }, 50_000);
    const [earlier, later] = [share.slice(0, share.length / 2), share.slice(share.length / 2)];
    expect(maxAbs(later)).toBeLessThanOrEqual(1.001 * maxAbs(earlier.slice(earlier.length / 2)) + 1e-9);
  });
});
