/** Laws that hold in any scene, on seeded random ones. */
import { describe, expect, test } from "vitest";
import { rescaleMaterial } from "../src/scenario/rescale";
import { pulse, randomNumbers, relativeError, solve, square } from "./support/scenes";

const FREQUENCIES = [0.6, 1];
const MATERIALS = {
  glass: { epsilon: 3, mu: 1.3, conductivity: 0 },
  metal: {
    epsilon: 2,
    mu: 1,
    conductivity: 0.5,
    poles: [{ kind: "lorentz", strength: 1, frequency: 1.5, damping: 0.4 }],
  },
};

function ellipses(seed, materials) {
  const random = randomNumbers(seed);
  return materials.map((material) => ({
    shape: "ellipse",
    center: [random(-0.25, 0.25), random(-0.25, 0.25)],
    size: [random(0.3, 0.7), random(0.2, 0.4)],
    angle: random(0, 180),
    material,
  }));
}

describe.each([
  ["tm", 1],
  ["te", 2],
])("in %s", (physics, seed) => {
  const objects = ellipses(seed, ["glass", "metal", "pec"]);
  const base = {
    physics,
    domain: square(0.8),
    materials: MATERIALS,
    objects,
    solver: { resolution: 20, until: 20 },
  };
  const widthsOf = async (changes, angle = 20, scale = 1) => {
    const { monitors } = await solve({
      ...base,
      sources: [{ kind: "plane", angle, waveform: pulse(0.9 / scale, 1.6 / scale) }],
      monitors: [{ id: "widths", kind: "scattering", frequencies: FREQUENCIES.map((f) => f / scale) }],
      ...changes,
    });
    return [...monitors.widths.scattering, ...monitors.widths.absorption].map((width) => width / scale);
  };
  const moved = (place, turn) =>
    objects.map((it) => ({ ...it, center: place(it.center), angle: turn(it.angle) }));

  test("a source and a receiver may change places", async () => {
    const heard = async (from, at) => {
      const { monitors } = await solve({
        ...base,
        sources: [{ kind: "point", at: from, waveform: pulse() }],
        monitors: [{ id: "ear", kind: "phasor", at, frequencies: FREQUENCIES }],
      });
      return [...monitors.ear.re, ...monitors.ear.im];
    };
    const [here, there] = [
      [-0.71, 0.33],
      [0.68, -0.52],
    ];
    expect(relativeError(await heard(here, there), await heard(there, here))).toBeLessThan(1e-3);
  });

  test("a lossless grating reflects or transmits all the power", async () => {
    const { monitors } = await solve({
      ...base,
      domain: square(0.8, { x: "open", y: "periodic" }),
      objects: ellipses(seed, ["glass", "pec"]),
      sources: [{ kind: "plane", waveform: pulse(0.3, 0.3) }],
      monitors: [{ id: "power", kind: "transmission", frequencies: [0.25, 0.35] }],
      solver: { resolution: 20 },
    });
    const { reflectance, transmittance } = monitors.power;
    expect(Math.min(...reflectance)).toBeGreaterThan(1e-3);
    expect(
      relativeError(
        reflectance.map((share, k) => share + transmittance[k]),
        [1, 1],
      ),
    ).toBeLessThan(1e-3);
  });

  test("a mirror image, a quarter turn and another unit change nothing, and any turn only within the grid's error", async () => {
    const plain = await widthsOf({});
    const mirrored = await widthsOf(
      {
        objects: moved(
          ([x, y]) => [x, -y],
          (angle) => -angle,
        ),
      },
      -20,
    );
    const quarter = await widthsOf(
      {
        objects: moved(
          ([x, y]) => [-y, x],
          (angle) => angle + 90,
        ),
      },
      110,
    );
    const [cos, sin] = [Math.cos(0.5), Math.sin(0.5)];
    const degrees = 90 / Math.PI;
    const turned = await widthsOf(
      {
        objects: moved(
          ([x, y]) => [cos * x - sin * y, sin * x + cos * y],
          (angle) => angle + degrees,
        ),
      },
      20 + degrees,
    );
    const enlarged = (lengths) => lengths.map((length) => 1000 * length);
    const inNanometres = {
      unit: "nm",
      domain: square(800),
      materials: { ...MATERIALS, metal: rescaleMaterial(MATERIALS.metal, "um", "nm") },
      objects: objects.map((it) => ({ ...it, center: enlarged(it.center), size: enlarged(it.size) })),
      solver: { resolution: 0.02, until: 20_000 },
    };
    expect(relativeError(mirrored, plain)).toBeLessThan(1e-4);
    expect(relativeError(quarter, plain)).toBeLessThan(1e-4);
    expect(relativeError(await widthsOf(inNanometres, 20, 1000), plain)).toBeLessThan(1e-4);
    expect(relativeError(turned, plain)).toBeLessThan(0.03);
  });
});
