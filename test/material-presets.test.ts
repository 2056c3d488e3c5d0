/** The presets of metals and dispersive media show what they say, and the Dispersion view's material curves are true. */
import { expect, test } from "vitest";
import { indicesAt } from "../src/analysis/dispersion/material";
import { indexOf, permittivityOf } from "../src/materials/dispersion";
import { maxAbs, TAU, toDegrees } from "../src/numerics/scalar";
import { libraryMaterial } from "../src/scenario/library";
import { pulse, solve } from "./support/scenes";
import { peakOf, runPreset, wavenumberAlong } from "./support/steady";

const coarser = (resolution) => (scenario) => ({ ...scenario, solver: { resolution } });

test("the gold wire's scattering peaks near 520 nm", async () => {
  const { frequencies, scattering } = (await runPreset("plasmonic-wire", 9000, coarser(0.125))).monitors
    .widths;
  const green = scattering.map((width, i) => (1 / frequencies[i] > 450 ? width : 0));
  expect(Math.abs(1 / frequencies[green.indexOf(maxAbs(green))] - 520)).toBeLessThan(6);
});

test("the dimer's gap holds many times the incident field", async () => {
  expect(maxAbs((await runPreset("dimer", 4000, coarser(0.25))).monitors.gap.Ex)).toBeGreaterThan(6);
});

test("the surface plasmon is about an eighth shorter than the light", async () => {
  const { re: epsilon } = permittivityOf(libraryMaterial("silver", "nm"), 1 / 400);
  const index = Math.sqrt(epsilon / (epsilon + 1));
  expect(1 - 1 / index).toBeCloseTo(1 / 8, 1.7);
  const run = await runPreset("surface-plasmon", 6000, coarser(0.1));
  // The source's own light overlaps the plasmon, and pulls the measurement a little.
  expect(Math.abs((400 * wavenumberAlong(run, -100, 900, 20)) / index - 1)).toBeLessThan(0.02);
});

test.each([
  [0, 12],
  [1, 20],
])("the prism turns beam %i by %d°", async (number, stated) => {
  const { monitors } = await runPreset("prism-colours", 36, (scenario) => {
    const source = scenario.sources[number];
    return {
      ...scenario,
      sources: [source],
      monitors: [{ id: "far", kind: "farfield", frequencies: [source.waveform.frequency] }],
    };
  });
  const apex = Math.atan2(4.27, 9.6);
  const index = Math.sqrt(1 + 0.75 / (1 - ([1, 1.4][number] / 1.8) ** 2));
  expect(toDegrees(Math.asin(index * Math.sin(apex)) - apex)).toBeCloseTo(stated, -0.1);
  const turn = peakOf(
    (degrees) => monitors.far.power[0][monitors.far.angles.indexOf(360 - degrees)],
    2,
    60,
    29,
  );
  expect(Math.abs(turn - stated)).toBeLessThanOrEqual(2);
});

test("the precursor arrives at the speed of light, well before the signal", async () => {
  const { t, Ez } = (await runPreset("precursor", 45)).monitors["far side"];
  const largest = (from, to) => maxAbs(Ez.filter((_, i) => t[i] > from && t[i] < to));
  expect(largest(0, 13.9)).toBeLessThan(1e-4);
  expect(largest(14, 15)).toBeGreaterThan(3 * largest(18, 19.5));
  expect(largest(30, 45)).toBeGreaterThan(0.25);
});

test("red light falls by e every 29 nm in gold", async () => {
  const depth = 650 / (TAU * indexOf(libraryMaterial("gold", "nm"), 1 / 650).im);
  const { size } = await runPreset("skin-depth", 12_000);
  expect(depth).toBeCloseTo(29, 0);
  expect(60 / Math.log(size(21) / size(81)) / depth).toBeCloseTo(1, 2);
});

test("a glass's phase index on a coarse grid is the one that the Dispersion view draws", async () => {
  const glass = libraryMaterial("sf11", "um");
  const phasor = (id, x) => ({ id, kind: "phasor", at: [x], frequencies: [2.2] });
  const { monitors, dt } = await solve({
    unit: "um",
    domain: { min: [0], max: [2] },
    materials: { glass },
    background: "glass",
    sources: [{ kind: "point", at: [0.5], waveform: pulse(2.2, 0.6) }],
    monitors: [phasor("near", 1.0125), phasor("far", 1.1125)],
    solver: { resolution: 40, options: { absorberCells: 40 } },
  });
  const [near, far] = [monitors.near, monitors.far].map(({ re, im }) => Math.atan2(im[0], re[0]));
  const measured = ((far - near + TAU) % TAU) / (TAU * 2.2 * 0.1);
  expect(measured).toBeCloseTo(indicesAt(glass, 2.2, { spacing: 1 / 40, dt }).phase, 4);
  expect(measured - indicesAt(glass, 2.2).phase).toBeGreaterThan(0.01);
});
