/** `nodal-dg` and `heat` in three dimensions. */
import { describe, expect, test } from "vitest";
import { cubeModeError } from "../src/analysis/papers/13-solid";
import { runScenario } from "../src/engine/run";
import { absSquared, add, complex, divide, exp, multiply, sqrt, subtract } from "../src/numerics/complex";
import { cube, gap, pulse, solidScene } from "./support/solid-scenes";

const run = async (parts) => (await runScenario(solidScene(parts))).monitors;

describe("nodal-dg on tetrahedra", () => {
  test("a mode on six tetrahedra has the error that an independent prototype found", async () => {
    expect(await cubeModeError(4)).toBeCloseTo(0.15, 2);
  });

  test("some sixty curved elements give a spherical cavity's lowest mode to four digits", async () => {
    const { modes } = await run({
      domain: { ...cube(0.55), boundary: "pec" },
      background: "pec",
      objects: [{ shape: "sphere", center: [0, 0, 0], radius: 0.5, material: "vacuum" }],
      sources: [{ kind: "point", at: [0.03, 0.02, 0.01], waveform: pulse(0.87, 3) }],
      monitors: [{ id: "modes", kind: "resonances", at: [0.15, 0.1, 0.2], band: [0.7, 1] }],
      solver: { method: "nodal-dg", resolution: 8, until: 12, options: { degree: 4 } },
    });
    expect(gap(modes.frequencies, [2.743707269992 / Math.PI])).toBeLessThan(2e-4);
  });

  test("a lossy slab between periodic sides follows Airy's formula", async () => {
    const { slab } = await run({
      domain: { min: [-0.4, 0, 0], max: [0.4, 0.3, 0.3], boundary: { y: "periodic", z: "periodic" } },
      materials: { slab: { epsilon: 2, mu: 1.3, conductivity: 1 } },
      objects: [{ shape: "box", center: [0, 0, 0], size: [0.3, 1, 1], material: "slab" }],
      sources: [{ kind: "plane", polarization: [0, 1, 2], waveform: pulse(0.8, 2) }],
      monitors: [{ id: "slab", kind: "transmission", frequencies: [0.8] }],
      solver: { method: "nodal-dg", resolution: 12, until: 8 },
    });
    const omega = 2 * Math.PI * 0.8;
    const index = sqrt(complex(2 * 1.3, 1.3 / omega));
    const reflection = divide(subtract(complex(1.3), index), add(complex(1.3), index));
    const [squared, delay] = [
      multiply(reflection, reflection),
      exp(multiply(complex(0, 0.3 * omega), index)),
    ];
    const through = divide(
      multiply(subtract(complex(1), squared), delay),
      subtract(complex(1), multiply(squared, multiply(delay, delay))),
    );
    expect(slab.transmittance[0]).toBeCloseTo(absSquared(through), 3);
  });
});

describe("heat in 3D", () => {
  test("a brick with cold and insulated sides cools at the exact rate", async () => {
    const { probe } = await run({
      physics: "heat",
      domain: { min: [0, 0, 0], max: [1, 0.75, 0.5], boundary: { x: "pec", y: "pec", z: "pmc" } },
      initial: { u: "sin(pi * x) * sin(pi * y / 0.75) * cos(2 * pi * z)" },
      monitors: [{ id: "probe", kind: "probe", at: [0.5, 0.375, 0.1] }],
      solver: { resolution: 12, until: 0.005, options: { steps: 4, smoothStart: false } },
    });
    const rate = Math.PI ** 2 * (1 + 1 / 0.75 ** 2 + 4);
    expect(
      gap(
        probe.u,
        probe.t.map((t) => Math.cos(0.2 * Math.PI) * Math.exp(-rate * t)),
      ),
    ).toBeLessThan(5e-3);
  });
});
