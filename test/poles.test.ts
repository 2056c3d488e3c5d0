/** Dispersive materials on the staggered grid. */
import { describe, expect, test } from "vitest";
import { prepare } from "../src/engine/plan";
import { cylinderWidths } from "../src/exact/cylinder";
import { slabSpectrum } from "../src/exact/slab";
import { maxAbs } from "../src/numerics/scalar";
import { StaggeredCpuStepper } from "../src/staggered/cpu-stepper";
import { jumble, pulse, relativeError, rod, scene, solve, square } from "./support/scenes";

const drude = { poles: [{ kind: "drude", plasma: 1.4, damping: 0.2 }] };
const everyKind = {
  epsilon: 2,
  conductivity: 0.3,
  poles: [
    { kind: "drude", plasma: 0.5, damping: 0.1 },
    { kind: "lorentz", strength: 0.8, frequency: 0.9, damping: 0.2 },
    { kind: "debye", strength: 0.5, time: 0.3 },
    { kind: "general", a0: 30, a1: 1, b0: 70, b1: 4 },
  ],
};
const frequencies = [0.5, 0.7, 0.9, 1.1, 1.3];
const plane = { kind: "plane", waveform: pulse() };

async function slabError(material, physics, solver) {
  const { monitors } = await solve({
    physics,
    domain: { min: [-0.5, 0], max: [0.5, 0.05], boundary: { x: "open", y: "periodic" } },
    materials: { film: material },
    objects: [{ shape: "rectangle", center: [0.0137, 0], size: [0.4, 1], material: "film" }],
    sources: [plane],
    monitors: [{ id: "power", kind: "transmission", frequencies }],
    solver,
  });
  const exact = frequencies.map((frequency) => slabSpectrum(material, 0.4, frequency));
  const both = ({ reflectance, transmittance }) => [reflectance, transmittance].flat();
  const expected = [...exact.map((e) => e.reflectance), ...exact.map((e) => e.transmittance)];
  return relativeError(both(monitors.power), expected);
}

async function stepperOf(parts) {
  const { program } = await prepare(scene({ ...parts, monitors: [{ id: "e", kind: "energy" }] }));
  const stepper = new StaggeredCpuStepper(program);
  const silence = new Float64Array(program.signals.length);
  const energyAfter = (steps) => {
    for (let step = 0; step < steps; step++) stepper.step(silence, 0);
    return stepper.survey().energy;
  };
  return { program, energyAfter };
}

describe.each(["tm", "te"])("in %s", (physics) => {
  test("a slab with every kind of pole converges at second order", async () => {
    const coarse = await slabError(everyKind, physics, { resolution: 40 });
    const fine = await slabError(everyKind, physics, { resolution: 160 });
    expect(fine).toBeLessThan(5e-4);
    expect(Math.log2(coarse / fine) / 2).toBeGreaterThan(1.8);
    expect(await slabError(everyKind, physics, { resolution: 160, method: "yee" })).toBeLessThan(5e-3);
  });

  test("a Drude rod matches the Bessel series", async () => {
    const { monitors } = await solve({
      physics,
      domain: square(0.5),
      materials: { drude },
      objects: [rod("drude", [0.013, 0.007], 0.3)],
      sources: [plane],
      monitors: [{ id: "s", kind: "scattering", frequencies }],
      solver: { resolution: 80 },
    });
    const cylinder = { polarization: physics, shells: [{ radius: 0.3, medium: drude }] };
    const keys = ["scattering", "absorption"];
    const exact = keys.flatMap((key) =>
      frequencies.map((frequency) => cylinderWidths(cylinder, frequency)[key]),
    );
    // The band straddles ε = −1, where plasmons of every order pile up, which is the hardest case for TE.
    expect(
      relativeError(
        keys.flatMap((key) => monitors.s[key]),
        exact,
      ),
    ).toBeLessThan(physics === "tm" ? 0.002 : 0.005);
  });

  const initial = { [physics === "tm" ? "Ez" : "Hz"]: "exp(-20 * (x^2 + y^2)) + sin(9 * x * y)" };
  const dispersiveJumble = (seed, damping) => {
    const { materials, objects } = jumble(seed);
    const lossy = { poles: [{ kind: "drude", plasma: 3, damping }] };
    const glass = { epsilon: 1.5, poles: [{ kind: "lorentz", strength: 2, frequency: 1.5, damping }] };
    const domain = square(1, seed % 2 ? "pec" : "periodic");
    const parts = { materials: { ...materials, lossy, glass }, background: "glass", objects };
    return { physics, domain, ...parts, initial, solver: { resolution: 16, options: { courant: 1 } } };
  };

  test.each([1, 2, 3, 4])("undamped poles conserve energy in jumble %i", async (seed) => {
    const { energyAfter } = await stepperOf(dispersiveJumble(seed, 0));
    const start = energyAfter(1);
    expect(Math.abs(energyAfter(1500) / start - 1)).toBeLessThan(1e-6);
  });

  test("the GPU agrees with the CPU, in fields and in energy", async () => {
    const parts = dispersiveJumble(3, 0.1);
    const monitors = [
      { id: "p", kind: "probe", at: [0.3, 0.2] },
      { id: "e", kind: "energy" },
    ];
    parts.materials.dense = everyKind;
    const run = (backend) => solve({ ...parts, monitors, solver: { resolution: 16, until: 6 } }, backend);
    const [cpu, gpu] = [await run("cpu"), await run("gpu")];
    for (const id of ["p", "e"]) {
      for (const key of Object.keys(cpu.monitors[id]))
        expect(relativeError(gpu.monitors[id][key], cpu.monitors[id][key])).toBeLessThan(1e-4);
    }
  });

  test.each(physics === "te" ? [0.2, 0] : [0])(
    "a Drude slab with damping %d runs into the absorber for 50,000 steps",
    async (damping) => {
      const { monitors, steps } = await solve({
        physics,
        domain: square(0.5),
        materials: { metal: { poles: [{ kind: "drude", plasma: 1.4, damping }] } },
        objects: [{ shape: "rectangle", center: [0, 0.02], size: [3, 0.21], material: "metal" }],
        sources: [{ kind: "point", at: [0.1, 0.2], waveform: pulse() }],
        monitors: [{ id: "p", kind: "probe", at: [-0.3, 0.16] }],
        solver: { resolution: 20, until: 1600 },
      });
      const trace = monitors.p[physics === "tm" ? "Ez" : "Hz"];
      expect(steps).toBeGreaterThan(50_000);
      expect(maxAbs(trace.slice(-trace.length / 10))).toBeLessThan(
        0.02 * maxAbs(trace.slice(0, trace.length / 10)),
      );
    },
  );
});

test("polarization is stored only inside the material", async () => {
  const size = async (material) => {
    const parts = {
      materials: { material },
      objects: [rod("material", [0, 0], 0.2)],
      solver: { resolution: 100 },
    };
    return (await prepare(scene(parts))).program.data.stateSize;
  };
  const cellsInRod = Math.PI * 20 ** 2;
  expect(((await size(drude)) - (await size({ epsilon: 2 }))) / cellsInRod).toBeLessThan(2.3);
});

test("the time step follows a pole near the band, and a far faster one cannot upset it", async () => {
  const parts = (plasma) => ({
    domain: square(1, "pec"),
    materials: { metal: { poles: [{ kind: "drude", plasma, damping: 0.1 }] } },
    objects: [rod("metal")],
    sources: [{ kind: "point", at: [0.7, 0], waveform: pulse() }],
    initial: { Ez: "cos(40 * x * y)" },
    solver: { resolution: 10 },
  });
  expect((await stepperOf(parts(6))).program.dt).toBeLessThan(1 / (12 * 6));
  const { program, energyAfter } = await stepperOf(parts(1e4));
  expect(program.dt).toBeCloseTo(0.9 * program.stableDt, 12);
  const start = energyAfter(1);
  expect(energyAfter(5000)).toBeLessThan(start);
});

describe("bad materials", () => {
  const withMaterial = (m) => () => scene({ materials: { m } });

  test("a negative constant ε is refused, with Drude and PEC offered", () => {
    expect(withMaterial({ epsilon: -10 })).toThrow(/"pec" or a Drude pole/);
  });

  test.each([
    { poles: [{ kind: "lorentz", strength: -1, frequency: 1, damping: 0.1 }] },
    { poles: [{ kind: "lorentz", strength: -1, frequency: 1, damping: 0 }] },
    { poles: [{ kind: "drude", plasma: 1, damping: -0.1 }] },
    { poles: [{ kind: "debye", strength: -1, time: 1 }] },
    { poles: [{ kind: "general", a0: 1, a1: 2, b0: 4, b1: 0.1 }] },
    { poles: [{ kind: "general", a0: 1, a1: 0, b0: -4, b1: 0.1 }] },
    { conductivity: -1 },
  ])("gain is named: %j", (material) => {
    expect(withMaterial(material)).toThrow(/gain/);
  });

  test("a pole with gain is allowed where the others outweigh it", () => {
    const line = (strength, damping) => ({ kind: "lorentz", strength, frequency: 1, damping });
    expect(withMaterial({ poles: [line(2, 0.5), line(-0.1, 0.3)] })).not.toThrow();
  });
});
