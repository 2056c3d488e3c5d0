/** The methods that follow a surface through a plain grid, on drawn scenes. BFECC has a file of its own. */
import { describe, expect, test } from "vitest";
import { amplificationFactors, analyse } from "../src/analysis/dispersion/model";
import { schemesIn } from "../src/analysis/dispersion/schemes";
import { prepare } from "../src/engine/plan";
import { advanceTo } from "../src/engine/run";
import { slabSpectrum } from "../src/exact/slab";
import { TAU } from "../src/numerics/scalar";
import { pulse, randomNumbers, relativeError, rod, scene, solve, square, start } from "./support/scenes";

const MATERIALS = {
  glass: { epsilon: 2.25 },
  silicon: { epsilon: 12 },
  ferrite: { epsilon: 2, mu: 2 },
  drude: { epsilon: 2, poles: [{ kind: "drude", plasma: 1, damping: 0.1 }] },
};
const CURVED = [
  ["embedded", "tm", "pec"],
  ["embedded", "te", "pec"],
  ["embedded", "te", "glass"],
  ["mib", "te", "ferrite"],
  ["mib-drude", "tm", "drude"],
];
const block = (material, center, size, angle = 0) => ({ shape: "rectangle", center, size, angle, material });
const lit = (physics, objects, method, resolution) => ({
  physics,
  domain: square(0.6),
  materials: MATERIALS,
  objects,
  sources: [{ kind: "plane", angle: 25, waveform: pulse(0.7, 2) }],
  monitors: [{ id: "widths", kind: "scattering", frequencies: [0.4, 0.7] }],
  solver: { method, resolution, until: 9 },
});
const widthsOf = async (...parts) => (await solve(lit(...parts))).monitors.widths.scattering;

function blob(seed, material) {
  const random = randomNumbers(seed + 70);
  const [x, y, turn] = [random(-0.08, 0.08), random(-0.08, 0.08), random(0, TAU)];
  const points = [0, 1, 2, 3, 4, 5].map((k) => {
    const [radius, angle] = [random(0.27, 0.42), turn + (TAU * k) / 6];
    return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
  });
  return { shape: "curve", points, material };
}

/** Noise in a closed box: its energy late in the run, over that a quarter of the way through. */
async function growthOf(parts, steps) {
  const noise = { [parts.physics === "te" ? "Hz" : "Ez"]: "sin(1e4 * x * (x + y + 3))" };
  const simulation = await start({ materials: MATERIALS, initial: noise, ...parts });
  const { dt } = simulation.plan.program;
  await advanceTo(simulation, (steps / 4) * dt);
  const early = simulation.latest.energy;
  await advanceTo(simulation, steps * dt);
  return simulation.latest.energy / early;
}

test.each(CURVED.map((entry, seed) => [...entry, seed]))(
  "%s, %s: a random smooth shape of %s stays bounded, and converges to the answer of conformal",
  async (method, physics, material, seed) => {
    const objects = [blob(seed, material)];
    const reference = await widthsOf(physics, objects, "conformal", 70);
    const coarse = relativeError(await widthsOf(physics, objects, method, 13), reference);
    const fine = relativeError(await widthsOf(physics, objects, method, 30), reference);
    expect(fine).toBeLessThan(Math.min(6e-3, coarse / 2.5));
    const solver = { method, resolution: 14 };
    expect(await growthOf({ physics, domain: square(0.6, "pec"), objects, solver }, 5000)).toBeLessThan(1);
  },
);

test("silicon grows under the paper's matched interface, and not under the damped one", async () => {
  const objects = [block("silicon", [0.02, 0], [0.7, 0.5], 23)];
  const withOptions = (options) =>
    growthOf(
      {
        domain: square(0.6, "pec"),
        objects,
        solver: { method: "mib", resolution: 14, options },
      },
      12_000,
    );
  expect(await withOptions({ damping: 0 }).catch(() => Infinity)).toBeGreaterThan(10);
  expect(await withOptions({})).toBeLessThan(1);
});

describe.each([
  ["uebm", {}, 3.7, 20],
  ["mib-drude", { scheme: "order4" }, 3.7, 40],
  ["mib-drude", { scheme: "order6" }, 5.5, 20],
])("flat layers by %s %j", (method, options, order, coarse) => {
  const slab = (center) => ({ shape: "rectangle", center: [center], size: [0.6], material: "glass" });

  test("keep their order with the damping on", async () => {
    const frequencies = [1, 1.15, 1.3];
    const exact = frequencies.map((f) => slabSpectrum(MATERIALS.glass, 0.6, f).transmittance);
    const errorAt = async (resolution) => {
      const { monitors } = await solve({
        domain: { min: [-1], max: [1] },
        objects: [slab(0.3 / resolution)],
        sources: [{ kind: "plane", waveform: pulse(1.1) }],
        monitors: [{ id: "power", kind: "transmission", frequencies }],
        solver: { method, resolution, until: 25, options: { ...options, absorberCells: 40, courant: 0.25 } },
      });
      return relativeError(monitors.power.transmittance, exact);
    };
    expect(Math.log2((await errorAt(coarse)) / (await errorAt(2 * coarse)))).toBeGreaterThan(order);
  });

  test.each([0, 0.013, 0.025])("stay bounded in a cavity, moved by %d", async (center) => {
    const domain = { min: [-1], max: [1], boundary: "pec" };
    expect(
      await growthOf(
        { domain, objects: [slab(center)], solver: { method, resolution: 20, options } },
        50_000,
      ),
    ).toBeLessThan(1);
  });
});

describe.each(CURVED.slice(1))("awkward drawings for %s, %s, %s", (method, physics, material) => {
  // At a resolution of 20 the nodes lie at odd multiples of 0.025.
  const through = rod(material, [0.025, 0.025], 0.25);
  const tip = {
    shape: "polygon",
    points: [
      [0.5, 0.03],
      [-0.3, 0.3],
      [-0.3, -0.3],
    ],
    material,
  };
  test.each([
    [
      "a surface through nodes, and one that grazes a row",
      [through, rod("vacuum", [0.025, 0], 0.1251)],
      undefined,
    ],
    [
      "two rods a cell apart",
      [rod(material, [-0.23, 0], 0.2), rod(material, [0.22, 0], 0.2)],
      /under 2 cells thick/,
    ],
    ["a sharp tip that overlaps a rod", [tip, rod(material, [-0.25, 0.2], 0.2)], /sharp corner/],
  ])("%s agrees with conformal", async (_, objects, mark) => {
    const { warnings } = await prepare(scene(lit(physics, objects, method, 20)));
    const marks = warnings.filter(({ at }) => at?.length > 0).map(({ message }) => message);
    expect(marks.join()).toMatch(mark ?? /^$/);
    const reference = await widthsOf(physics, objects, "conformal", 45);
    expect(relativeError(await widthsOf(physics, objects, method, 20), reference)).toBeLessThan(
      mark ? 0.05 : 0.02,
    );
  });

  test("a sliver is refused, with a method that takes it", async () => {
    const sliver = block(material, [0, 0], [0.02, 1], 30);
    await expect(prepare(scene(lit(physics, [sliver], method, 20)))).rejects.toThrow(
      /only 0.4 cells thick.*Use "conformal"/,
    );
  });

  test("noise stays bounded round a bar that runs into the absorbers", async () => {
    const objects = [block(material, [0, 0.1], [9, 0.4], 20)];
    // A static field drains very slowly, and wanders as it does.
    const solver = { method, resolution: 10, options: { absorberCells: 6 } };
    expect(await growthOf({ physics, domain: square(0.6), objects, solver }, 6000)).toBeLessThan(1.5);
  });
});

test.each([
  ["embedded", "te", [rod("silicon")], /factor of 12, and above 4.2.*Use "conformal".*"mib"/],
  ["mib", "tm", [rod("pec")], /no perfect conductors.*"embedded"/],
  ["mib-drude", "te", [rod("drude")], /no TE form.*"conformal"/],
  ["uebm", "tm", [rod("glass")], /flat layers.*"mib"/],
  ["uebm", "tm", [block("glass", [0, 0], [0.2, 9])], /only 4 cells thick, and this method needs 8/],
])("%s refuses what it cannot solve: %#", async (method, physics, objects, message) => {
  await expect(prepare(scene(lit(physics, objects, method, 20)))).rejects.toThrow(message);
});

test.each([
  ["embedded", (k) => 2 * Math.sin(k / 2)],
  ["mib", (k) => 2 * Math.sin(k / 2)],
  ["uebm", (k) => (8 * Math.sin(k) - Math.sin(2 * k)) / 6],
])("the dispersion of %s is that of its difference under Runge–Kutta", async (id, symbol) => {
  const model = await analyse(
    schemesIn(1).find((scheme) => scheme.id === id),
    1,
    0.5,
  );
  const z = 0.5 * symbol(1.1);
  const wave = amplificationFactors(model, 1.1, 0).find(({ im }) => im > 0.1);
  expect(relativeError([wave.re, wave.im], [1 - z ** 2 / 2 + z ** 4 / 24, z - z ** 3 / 6])).toBeLessThan(
    1e-12,
  );
});

test.each([...CURVED, ["uebm", "te", "glass"]])(
  "%s, %s, %s: the back ends agree",
  async (method, physics, material) => {
    const parts = {
      physics,
      domain: square(0.6, { x: "open", y: "periodic" }),
      materials: MATERIALS,
      objects: [method === "uebm" ? block(material, [0.01, 0], [0.7, 9]) : blob(1, material)],
      sources: [
        { kind: "plane", waveform: pulse(2, 8) },
        { kind: "point", at: [-0.5, 0.1], waveform: pulse(2, 8) },
      ],
      initial: { [physics === "te" ? "Hz" : "Ez"]: "cos(5 * x + y)" },
      solver: { method, resolution: 12, options: { absorberCells: 5 } },
    };
    const stateOn = async (backend) => {
      const simulation = await start(parts, backend);
      await simulation.advance(40);
      return (await simulation.backend.readState()).subarray(0, simulation.plan.program.data.size);
    };
    expect(relativeError(await stateOn("gpu"), await stateOn("cpu"))).toBeLessThan(2e-5);
  },
);
