import { describe, expect, test } from "vitest";
import { cylinderField, cylinderRcs, cylinderWidths } from "../src/exact/cylinder";
import { lineCurrentField } from "../src/exact/line-current";
import { slabSpectrum } from "../src/exact/slab";
import { continuous, pulse, relativeError, rod, solve, square } from "./support/scenes";

const FREQUENCIES = [0.5, 0.7, 0.9, 1.1];

async function rodError(physics, medium, solver, { center = [0.013, -0.021], angle = 0 } = {}) {
  const { monitors } = await solve({
    physics,
    domain: square(0.8),
    materials: medium === "pec" ? {} : { rod: medium },
    objects: [rod(medium === "pec" ? "pec" : "rod", center)],
    sources: [{ kind: "plane", angle, waveform: pulse() }],
    monitors: [{ id: "widths", kind: "scattering", frequencies: FREQUENCIES }],
    solver,
  });
  const exact = FREQUENCIES.map((f) =>
    cylinderWidths({ polarization: physics, shells: [{ radius: 0.5, medium }] }, f),
  );
  return relativeError(
    [...monitors.widths.scattering, ...monitors.widths.absorption],
    [...exact.map(({ scattering }) => scattering), ...exact.map(({ absorption }) => absorption)],
  );
}

describe("a rod against its Bessel series", () => {
  test.each([
    ["tm", "pec", 2e-4],
    ["te", "pec", 3e-4],
    ["tm", { epsilon: 2.25 }, 1e-3],
    ["te", { epsilon: 2.25 }, 1e-3],
    ["tm", { mu: 2 }, 1e-3],
    ["tm", { epsilon: 2, conductivity: 3 }, 1e-3],
    ["te", { epsilon: 2, conductivity: 3 }, 1e-3],
  ])("conformal is second order in %s on %j", async (physics, medium, tolerance) => {
    const coarse = await rodError(physics, medium, { resolution: 25 });
    const fine = await rodError(physics, medium, { resolution: 100 });
    expect(fine).toBeLessThan(tolerance);
    expect(Math.log(coarse / fine) / Math.log(4)).toBeGreaterThan(1.75);
  });

  test.each(["tm", "te"])(
    "yee converges in %s, but its staircase costs it a factor of ten",
    async (physics) => {
      const staircased = await rodError(physics, "pec", { method: "yee", resolution: 80 });
      expect(staircased).toBeLessThan(
        (await rodError(physics, "pec", { method: "yee", resolution: 20 })) / 2,
      );
      expect(staircased).toBeGreaterThan(10 * (await rodError(physics, "pec", { resolution: 80 })));
    },
  );

  test.each([17, 45, 120, 270])("the widths are the same for a wave at %i°", async (angle) => {
    expect(await rodError("te", { epsilon: 2.25 }, { resolution: 40 }, { angle })).toBeLessThan(4e-3);
  });

  test.each(["tm", "te"])("the far field and a near phasor are right in %s", async (physics) => {
    const cylinder = {
      polarization: physics,
      shells: [
        { radius: 0.3, medium: "pec" },
        { radius: 0.5, medium: { epsilon: 2.25 } },
      ],
    };
    const angles = [0, 30, 90, 140, 180];
    const { monitors } = await solve({
      physics,
      objects: [rod("glass"), rod("pec", [0, 0], 0.3)],
      sources: [{ kind: "plane", waveform: pulse() }],
      monitors: [
        { id: "far", kind: "farfield", frequencies: [0.8], angles },
        { id: "near", kind: "phasor", at: [0.71, 0.33], frequencies: [0.8] },
      ],
      solver: { resolution: 60 },
    });
    expect(
      relativeError(
        monitors.far.rcs[0],
        angles.map((angle) => cylinderRcs(cylinder, 0.8, angle)),
      ),
    ).toBeLessThan(5e-3);
    const { re, im } = cylinderField(cylinder, 0.8, [0.71, 0.33]);
    expect(Math.hypot(monitors.near.re[0] - re, monitors.near.im[0] - im)).toBeLessThan(5e-3);
  });
});

describe("sources", () => {
  test.each([
    ["pulsed", pulse()],
    ["continuous", continuous(0.9)],
  ])("a %s point source gives the Hankel function", async (_, waveform) => {
    const { monitors } = await solve({
      sources: [{ kind: "point", at: [-0.31, 0.12], waveform }],
      monitors: [{ id: "at", kind: "phasor", at: [0.49, 0.72], frequencies: [0.9] }],
      solver: { resolution: 60 },
    });
    const { re, im } = lineCurrentField(0.9, 1);
    expect(relativeError([monitors.at.re[0], monitors.at.im[0]], [re, im])).toBeLessThan(2e-3);
  });

  test("a current sheet radiates half its strength each way", async () => {
    const { monitors } = await solve({
      domain: { min: [-1, 0], max: [1, 0.1], boundary: { y: "periodic" } },
      sources: [{ kind: "line", from: [0, -1], to: [0, 1], waveform: pulse() }],
      monitors: [{ id: "at", kind: "phasor", at: [0.5, 0.05], frequencies: [1] }],
      solver: { resolution: 80 },
    });
    // −½ exp(ikx), half a wavelength on.
    expect(relativeError([monitors.at.re[0], monitors.at.im[0]], [0.5, 0])).toBeLessThan(2e-3);
  });

  test("a phased array has the pattern of its array factor", async () => {
    const angles = [0, 10, 25, 40, 60, 90, -20];
    const { monitors } = await solve({
      domain: { min: [-0.4, -1.3], max: [0.4, 1.3] },
      sources: [{ kind: "array", from: [0, -1], to: [0, 1], count: 5, steer: 25, waveform: pulse(1, 1) }],
      monitors: [{ id: "far", kind: "farfield", frequencies: [1], angles }],
      solver: { resolution: 50 },
    });
    const exact = angles.map((degrees) => {
      const phase = Math.PI * (Math.sin((degrees * Math.PI) / 180) - Math.sin((25 * Math.PI) / 180));
      // One unit current radiates ω/8 in all, so ω/16π a radian.
      return (1 + 2 * Math.cos(phase) + 2 * Math.cos(2 * phase)) ** 2 / 8;
    });
    expect(relativeError(monitors.far.power[0], exact)).toBeLessThan(5e-3);
  });

  test("a slanted beam has its waist at its focus, and sends nothing backwards", async () => {
    const [cos, sin] = [Math.cos(Math.PI / 6), Math.sin(Math.PI / 6)];
    const at = (along, across) => [along * cos - across * sin, along * sin + across * cos];
    const places = { axis: at(1.5, 0), waist: at(1.5, 1.2), behind: at(-1, 0) };
    const { monitors } = await solve({
      domain: square(4),
      sources: [{ kind: "beam", at: [0, 0], angle: 30, waist: 1.2, focus: 1.5, waveform: continuous() }],
      monitors: Object.entries(places).map(([id, point]) => ({
        id,
        kind: "phasor",
        at: point,
        frequencies: [1],
      })),
      solver: { resolution: 24, until: 26 },
    });
    const size = (id) => Math.hypot(monitors[id].re[0], monitors[id].im[0]);
    expect(Math.abs(size("axis") - 1)).toBeLessThan(0.02);
    expect(Math.abs(size("waist") - Math.exp(-1))).toBeLessThan(0.01);
    expect(size("behind")).toBeLessThan(0.01);
  });
});

describe("closed and layered scenes", () => {
  test.each([
    [
      "tm",
      "pec",
      [
        [1, 1],
        [2, 1],
        [1, 2],
      ],
    ],
    [
      "tm",
      "pmc",
      [
        [1, 0],
        [0, 1],
        [1, 1],
        [2, 0],
        [2, 1],
        [0, 2],
        [1, 2],
      ],
    ],
    [
      "te",
      "pec",
      [
        [1, 0],
        [0, 1],
        [1, 1],
        [2, 0],
        [2, 1],
        [0, 2],
        [1, 2],
      ],
    ],
    [
      "scalar",
      "periodic",
      [
        [2, 0],
        [0, 2],
      ],
    ],
  ])("a %s box with %s sides rings at its modes, and no others", async (physics, boundary, modes) => {
    const { monitors } = await solve({
      physics,
      domain: { min: [0, 0], max: [1, 0.83], boundary },
      sources: [{ kind: "point", at: [0.17, 0.13], waveform: pulse(0.9, 1.2) }],
      monitors: [{ id: "modes", kind: "resonances", at: [0.91, 0.7], band: [0.4, 1.4] }],
      solver: { resolution: 50 },
    });
    const exact = modes.map(([m, n]) => Math.hypot(m, n / 0.83) / 2);
    expect(relativeError(monitors.modes.frequencies, exact)).toBeLessThan(1e-3);
  });

  test("a lossy cavity has Q = ωε/σ", async () => {
    const { monitors } = await solve({
      domain: square(0.5, "pec"),
      materials: { fill: { epsilon: 2, conductivity: 0.1 } },
      background: "fill",
      sources: [{ kind: "point", at: [0.1, 0.2], waveform: pulse(0.5, 0.5) }],
      monitors: [{ id: "modes", kind: "resonances", at: [-0.2, 0.1], band: [0.3, 0.7] }],
      solver: { resolution: 30 },
    });
    expect(relativeError(monitors.modes.q, [(Math.PI * 2) / 0.1])).toBeLessThan(2e-3);
  });

  test("an initial mode oscillates in place, at second order, and keeps its energy", async () => {
    const errorAt = async (resolution) => {
      const { monitors } = await solve({
        domain: { min: [0, 0], max: [1, 1], boundary: "pec" },
        initial: { Ez: "sin(pi*x) * sin(2*pi*y)" },
        monitors: [
          { id: "probe", kind: "probe", at: [0.5, 0.25] },
          { id: "energy", kind: "energy" },
        ],
        solver: { resolution, until: 3 },
      });
      expect(
        relativeError(
          monitors.energy.energy,
          monitors.energy.t.map(() => 1 / 8),
        ),
      ).toBeLessThan(0.02);
      return relativeError(
        monitors.probe.Ez,
        monitors.probe.t.map((t) => Math.cos(Math.PI * Math.sqrt(5) * t)),
      );
    };
    expect(Math.log2((await errorAt(20)) / (await errorAt(40)))).toBeCloseTo(2, 1);
  });

  const layered = (parts) => ({
    domain: { min: [-1, 0], max: [1, 0.05], boundary: { y: "periodic" } },
    objects: [{ shape: "rectangle", center: [0.013, 0], size: [0.47, 1], material: "slab" }],
    sources: [{ kind: "plane", waveform: pulse() }],
    monitors: [{ id: "slab", kind: "transmission", frequencies: FREQUENCIES }],
    solver: { resolution: 240 },
    ...parts,
  });

  test.each(["tm", "te", "scalar"])(
    "a conducting, magnetic slab follows Airy's formula in %s",
    async (physics) => {
      const slab = { epsilon: 3, mu: 1.4, conductivity: 1.5 };
      const { monitors } = await solve(layered({ physics, materials: { slab } }));
      const exact = FREQUENCIES.map((f) => slabSpectrum(slab, 0.47, f));
      for (const key of ["reflectance", "transmittance"]) {
        expect(
          relativeError(
            monitors.slab[key],
            exact.map((values) => values[key]),
          ),
        ).toBeLessThan(3e-3);
      }
    },
  );

  test("a graded step reflects as Epstein's layer does", async () => {
    const [width, frequencies] = [0.04, [0.5, 0.9]];
    const { monitors } = await solve(
      layered({
        materials: { slab: { epsilon: `1 + 3 / (1 + exp(-x / ${width}))` } },
        objects: [{ shape: "rectangle", center: [1, 0], size: [3.4, 1], material: "slab" }],
        monitors: [{ id: "slab", kind: "transmission", frequencies }],
      }),
    );
    const exact = frequencies.map(
      (f) => (Math.sinh(2 * Math.PI ** 2 * f * width) / Math.sinh(6 * Math.PI ** 2 * f * width)) ** 2,
    );
    expect(relativeError(monitors.slab.reflectance, exact)).toBeLessThan(3e-3);
  });
});
