/** Every preset runs, and shows what its description says. Each number there is checked against theory. */
import { describe, expect, test } from "vitest";
import { cylinderRcs, cylinderWidths } from "../src/exact/cylinder";
import { maxAbs, TAU, toDegrees, toRadians } from "../src/numerics/scalar";
import { parseScenario } from "../src/scenario/parse";
import { presetById } from "../src/scenario/presets";
import {
  intensityAlong,
  peakOf,
  runPreset,
  spectrumAlong,
  troughOf,
  wavenumberAlong,
} from "./support/steady";

const asin = (sine) => toDegrees(Math.asin(sine));
const withKnob = (name, value) => (scenario) => {
  scenario.parameters[name].value = value;
  return scenario;
};
const valueAt = (monitor, key, frequency) =>
  monitor[key][monitor.frequencies.findIndex((f) => Math.abs(f - frequency) < 1e-4)];
const towards = ({ monitors: { pattern } }, degrees) =>
  (pattern.rcs ?? pattern.power)[0][pattern.angles.indexOf(degrees)];
const mainLobe = (run, from, to) => peakOf((degrees) => towards(run, degrees), from, to, (to - from) / 2);

/** The effective index of the even or odd mode of two strips of index 2 and thickness 0.25, `gap` apart. */
function guideIndex(gap, parity) {
  const mismatch = (index) => {
    const [inside, outside] = [Math.sqrt(4 - index ** 2), Math.sqrt(index ** 2 - 1)].map(
      (value) => TAU * value,
    );
    const inner = outside * Math.tanh((outside * gap) / 2) ** parity;
    return Math.abs(0.25 * inside - Math.atan(outside / inside) - Math.atan(inner / inside));
  };
  return peakOf((index) => -mismatch(index), 1.2, 1.95, 100_000);
}

/** For each preset: how long to run, and what must then hold. `claim(text, theory, measured, tolerance)` ties the three together. */
const CHECKS = {
  "whispering-disc": [
    45,
    ({ monitors }, claim) => claim("0.3827", 2.404825557695773 / TAU, monitors.modes.frequencies[0], 1e-5),
  ],
  "fitted-mesh": [
    40,
    ({ monitors }, claim) => {
      const shells = [
        { radius: 0.4, medium: "pec" },
        { radius: 0.8, medium: { epsilon: 2.25 } },
      ];
      const { scattering } = cylinderWidths({ polarization: "te", shells }, 1);
      claim("4.466", scattering, valueAt(monitors.widths, "scattering", 1), 1e-3);
    },
  ],
  "round-cavity": [
    30,
    ({ monitors }, claim) => claim("0.383", 2.404826 / TAU, monitors.modes.frequencies[0], 4e-4),
  ],
  "thin-films": [
    20,
    ({ monitors }, claim) =>
      claim("0.703", ((1.5 ** 6 - 1) / (1.5 ** 6 + 1)) ** 2, valueAt(monitors.power, "reflectance", 1), 3e-4),
  ],
  "single-slit": [
    22,
    (run, claim) => claim("19°", asin(1 / 3), troughOf(spectrumAlong(run, [-6.5, -6], [-6.5, 6]), 10, 30), 1),
  ],
  "double-slit": [
    22,
    (run, claim) => claim("19°", asin(1 / 3), peakOf(spectrumAlong(run, [-6.5, -6], [-6.5, 6]), 10, 30), 0.6),
  ],
  pinhole: [22, ({ size }) => expect(size(-7 + 2.5, 4.33) / size(-2, 0)).toBeGreaterThan(0.8)],
  grating: [
    22,
    (run, claim) => claim("30°", asin(1 / 2), peakOf(spectrumAlong(run, [-6.5, -6], [-6.5, 6]), 20, 40), 0.6),
  ],
  "knife-edge": [32, ({ size }) => expect(size(8, 0) ** 2).toBeCloseTo(1 / 4, 1.2)],
  "arago-spot": [
    30,
    ({ size }) =>
      expect(size(1, 0)).toBeGreaterThan(
        3 *
          size(
            1,
            troughOf((y) => size(1, y), 0.2, 1.5),
          ),
      ),
  ],
  "zone-plate": [
    32,
    ({ size }) =>
      expect(size(1, 0)).toBeGreaterThan(
        0.95 *
          size(
            peakOf((x) => size(x, 0), -4, 9),
            0,
          ),
      ),
  ],
  talbot: [
    70,
    ({ size }, claim) => {
      const [first, second] = [-3, 3].map((from) => peakOf((x) => size(x, 0.9), from, from + 5.9));
      claim("5.9", 1 / (1 - Math.sqrt(1 - 1 / 1.8 ** 2)), second - first, 0.2);
    },
  ],
  "two-sources": [36, (run, claim) => claim("14.5°", asin(1 / 4), mainLobe(run, 8, 22), 1)],
  "standing-wave": [
    24,
    ({ size }) =>
      [3.5, 3, 2.5].forEach((node) =>
        expect(troughOf((x) => size(x, 0), node - 0.2, node + 0.2)).toBeCloseTo(node, 2),
      ),
  ],
  "lloyds-mirror": [
    28,
    ({ size }, claim) =>
      claim(
        "14.5°",
        asin(1 / 4),
        peakOf((a) => size(-7 + 16 * Math.cos(toRadians(a)), 16 * Math.sin(toRadians(a))), 5, 25),
        0.5,
      ),
  ],
  beats: [
    40,
    ({ monitors: { probe } }, claim) => {
      const envelope = (time) => Math.hypot(...probe.Ez.filter((_, i) => Math.abs(probe.t[i] - time) < 0.95));
      claim("10.", 1 / 0.1, troughOf(envelope, 23, 33) - troughOf(envelope, 13, 23), 0.3);
    },
  ],
  coating: [
    30,
    async ({ monitors }, claim) => {
      const bare = await runPreset("coating", 30, (scenario) => ({
        ...scenario,
        objects: scenario.objects.slice(0, 1),
      }));
      claim("15%", 100 * (1.25 / 3.25) ** 2, 100 * valueAt(bare.monitors.spectrum, "reflectance", 1), 0.5);
      expect(valueAt(monitors.spectrum, "reflectance", 1)).toBeLessThan(1e-4);
    },
  ],
  etalon: [
    40,
    ({ monitors: { spectrum } }, claim) => {
      const peaks = spectrum.frequencies.filter((_, i) => spectrum.transmittance[i] > 0.99);
      claim("0.25", 1 / (2 * 2 * 1), (peaks.at(-1) - peaks[0]) / (peaks.length - 1), 0.005);
    },
  ],
  "bragg-mirror": [
    45,
    ({ monitors }, claim) =>
      claim(
        "98%",
        100 * ((2 ** 8 - 1) / (2 ** 8 + 1)) ** 2,
        100 * valueAt(monitors.spectrum, "reflectance", 1),
        0.2,
      ),
  ],
  snell: [
    26,
    (run, claim) =>
      claim("28°", asin(Math.SQRT1_2 / 1.5), peakOf(spectrumAlong(run, [-6, -2], [9, -2], 1.5), 10, 45), 0.7),
  ],
  "total-reflection": [
    30,
    async (run, claim) => {
      expect(intensityAlong(run, [-9, -2], [9, -2])).toBeLessThan(0.01 * intensityAlong(run, [0, 2], [9, 2]));
      // A beam at the critical angle is half inside it, and its transmitted part skims the surface.
      const critical = await runPreset("total-reflection", 30, withKnob("tilt", 42));
      claim("42°", asin(1 / 1.5), asin(wavenumberAlong(critical, 3, 8, -0.5) / 1.5), 1.5);
    },
  ],
  tunnelling: [
    30,
    async (run) => {
      const wide = await runPreset("tunnelling", 30, withKnob("gap", 0.8));
      expect(intensityAlong(run, [-2, -3], [9, -3])).toBeGreaterThan(
        10 * intensityAlong(wide, [-2, -3], [9, -3]),
      );
    },
  ],
  brewster: [
    26,
    async (run, claim) => {
      claim("56°", toDegrees(Math.atan(1.5)), run.scenario.parameters.tilt.value, 0.1);
      const tm = await runPreset("brewster", 26, (scenario) => ({ ...scenario, physics: "tm" }));
      expect(intensityAlong(run, [2, 3.5], [9, 3.5])).toBeLessThan(
        0.08 * intensityAlong(tm, [2, 3.5], [9, 3.5]),
      );
    },
  ],
  prism: [
    34,
    (run) => {
      expect(Math.abs(peakOf(spectrumAlong(run, [-4, -5], [6, -5]), -30, 30))).toBeLessThan(1.5);
      expect(intensityAlong(run, [-4, -5], [6, -5])).toBeGreaterThan(
        30 * intensityAlong(run, [7, -3], [7, 6]),
      );
    },
  ],
  mirage: [
    46,
    ({ size }) => {
      // The ray is a parabola, whose lowest point lies ε sin²30° / (dε/dy) below its start, about 9 further on.
      expect(Math.abs(peakOf((y) => size(0.9, y), -6, 6) - (1.5 - (2.575 * 0.25) / 0.25))).toBeLessThan(0.5);
      expect(peakOf((y) => size(9, y), -6, 6)).toBeGreaterThan(0.5);
    },
  ],
  "converging-lens": [
    34,
    async ({ size }) => {
      const fat = await runPreset("converging-lens", 34, withKnob("thickness", 3.6));
      const focus = peakOf((x) => size(x, 0), -2, 9);
      expect(size(focus, 0) ** 2).toBeGreaterThan(5);
      expect(peakOf((x) => fat.size(x, 0), -2, 9)).toBeLessThan(focus - 1);
    },
  ],
  "diverging-lens": [30, ({ size }) => expect(size(8, 4) / size(8, 0)).toBeGreaterThan(0.5)],
  "luneburg-lens": [
    30,
    ({ size }) => expect(Math.abs(peakOf((x) => size(x, 0), 0, 9) - 4.5)).toBeLessThan(0.3),
  ],
  "fish-eye": [30, ({ size }) => expect(Math.abs(peakOf((x) => size(x, 0), 0, 9) - 5)).toBeLessThan(0.3)],
  "graded-rod": [
    42,
    ({ size }, claim) => claim("8.", Math.PI / (Math.PI / 8), peakOf((x) => size(x, 0), -4, 4) + 8, 0.3),
  ],
  welcome: [
    30,
    ({
      size,
      scenario: {
        objects: [
          {
            center: [x, y],
            radius,
          },
        ],
      },
    }) => expect(size(x + radius + 0.3, y) ** 2).toBeGreaterThan(4),
  ],
  "parabolic-mirror": [
    32,
    ({ at }, claim) => {
      // The reflected wave alone: what does not go along with the incident one.
      const focus = peakOf(
        (x) => Math.hypot(at(x, 0).re - at(x + 0.25, 0).im, at(x, 0).im + at(x + 0.25, 0).re),
        -1,
        5,
      );
      claim("4 in front", 4, 6 - (focus + 0.125), 0.2);
    },
  ],
  "elliptical-room": [
    24,
    ({ monitors: { focus } }, claim) => {
      const loudness = (time) => Math.hypot(...focus.Ez.filter((_, i) => Math.abs(focus.t[i] - time) < 0.7));
      const pulsePeak = 24 / (TAU * 1.4);
      claim("16", 2 * 8, peakOf(loudness, 10, 23) - pulsePeak, 0.3);
    },
  ],
  "corner-reflector": [
    42,
    (run) => {
      expect(intensityAlong(run, [-3, -6], [-3, -1])).toBeGreaterThan(
        0.5 * intensityAlong(run, [-3, 1], [-3, 6]),
      );
      expect(Math.abs(peakOf(spectrumAlong(run, [-9.5, -6.4], [-9.5, 0]), -30, 30))).toBeLessThan(2);
    },
  ],
  "metal-guide": [
    40,
    (run, claim) =>
      claim("1.28", 1 / Math.sqrt(1 - 1 / 1.6 ** 2), 1 / wavenumberAlong(run, -1.5, 3, 0), 0.01),
  ],
  cutoff: [
    60,
    ({ size }, claim) =>
      claim(
        "0.33",
        1 / (TAU * Math.sqrt(1 / 0.9 ** 2 - 1)),
        0.6 / Math.log(size(-2.6, 0) / size(-2, 0)),
        0.01,
      ),
  ],
  "slab-guide": [32, (run, claim) => claim("1.66", guideIndex(100, 1), wavenumberAlong(run, -2, 5, 0), 0.02)],
  bend: [
    38,
    async ({ size }) => {
      expect(size(3, -3) / size(-2, 2)).toBeGreaterThan(0.9);
      const loose = await runPreset("bend", 38, withKnob("index", 1.1));
      expect(loose.size(3, -3) / loose.size(-2, 2)).toBeLessThan(0.5);
    },
  ],
  coupler: [
    34,
    ({ size }, claim) => {
      const crossed = troughOf((x) => size(x, 0.175), -3.5, 0);
      claim(
        "2.6",
        1 / (2 * (guideIndex(0.1, 1) - guideIndex(0.1, -1))),
        troughOf((x) => size(x, -0.175), crossed + 1, crossed + 4) - crossed,
        0.15,
      );
    },
  ],
  splitter: [
    34,
    ({ size, at }) => {
      expect((size(5, 1.2) / size(-4, 0)) ** 2).toBeCloseTo(0.5, 0.7);
      expect(at(5, 1.2).re).toBeCloseTo(at(5, -1.2).re, 3);
    },
  ],
  ring: [
    150,
    async ({ size }) => {
      const detuned = await runPreset("ring", 70, withKnob("radius", 1.39));
      expect(size(-3, -1.808)).toBeGreaterThan(2 * size(3, 1.808));
      expect(detuned.size(-3, -1.77)).toBeLessThan(0.5 * detuned.size(3, 1.77));
    },
  ],
  "whispering-gallery": [
    90,
    ({ monitors: { modes } }) => {
      const rings = modes.frequencies.filter((_, i) => modes.q[i] > 500);
      expect(rings.length).toBeGreaterThanOrEqual(3);
      const width = (f) =>
        cylinderWidths({ polarization: "tm", shells: [{ radius: 1.3, medium: { epsilon: 4 } }] }, f)
          .scattering;
      const exact = peakOf(
        (f) => Math.abs(width(f + 2e-4) - width(f)),
        rings[0] - 0.01,
        rings[0] + 0.01,
        100,
      );
      expect(rings[0] / exact).toBeCloseTo(1, 2);
    },
  ],
  "box-cavity": [
    120,
    ({ monitors: { modes } }, claim) =>
      ["0.236", "0.320", "0.419"].forEach((text, i) =>
        claim(text, Math.hypot([1, 2, 1][i] / 4, [1, 1, 2][i] / 2.5) / 2, modes.frequencies[i], 1e-3),
      ),
  ],
  drum: [
    50,
    (
      {
        monitors: {
          modes: { frequencies },
        },
      },
      claim,
    ) => {
      claim("1.59", 3.831706 / 2.404826, frequencies[1] / frequencies[0], 2e-3);
      claim("2.14", 5.135622 / 2.404826, frequencies[2] / frequencies[0], 2e-3);
    },
  ],
  stadium: [
    80,
    (run) =>
      expect(intensityAlong(run, [5, -3], [5, 3]) / intensityAlong(run, [-5, -3], [-5, 3])).toBeCloseTo(
        1.2,
        -0.3,
      ),
  ],
  // The gap's edges are those in Joannopoulos, Johnson, Winn and Meade, "Photonic Crystals: Molding the Flow of Light".
  "band-gap": [
    250,
    ({
      monitors: {
        spectrum: { frequencies, transmittance },
      },
    }) => {
      expect(
        maxAbs(transmittance.filter((_, i) => frequencies[i] > 0.315 && frequencies[i] < 0.435)),
      ).toBeLessThan(0.02);
      expect(
        maxAbs(transmittance.filter((_, i) => frequencies[i] > 0.445 && frequencies[i] < 0.49)),
      ).toBeGreaterThan(0.5);
    },
  ],
  "crystal-guide": [
    90,
    ({ size }) => {
      expect(size(3, -3)).toBeGreaterThan(0.5 * size(-2, 2));
      expect(size(-2, -3)).toBeLessThan(0.05 * size(3, -3));
    },
  ],
  "crystal-cavity": [
    200,
    ({ monitors: { modes } }) =>
      expect(modes.frequencies.filter((_, i) => modes.q[i] > 500)).toEqual([expect.closeTo(0.39, 1.5)]),
  ],
  "phased-array": [32, (run, claim) => claim("30°", asin(0.5), mainLobe(run, 0, 88), 1)],
  cardioid: [28, (run) => expect(towards(run, 180)).toBeLessThan(1e-3 * towards(run, 0))],
  horn: [
    42,
    async (run) => {
      const narrow = await runPreset("horn", 42, withKnob("mouth", 1.5));
      expect(towards(run, 24) / towards(run, 0)).toBeLessThan(
        (0.5 * towards(narrow, 24)) / towards(narrow, 0),
      );
    },
  ],
  dish: [42, (run) => expect(towards(run, 0)).toBeGreaterThan(5 * towards(run, 12))],
  "radar-rod": [
    42,
    (run, claim) =>
      claim(
        "6.3",
        cylinderRcs({ polarization: "tm", shells: [{ radius: 2, medium: "pec" }] }, 1, 180),
        towards(run, 180),
        0.15,
      ),
  ],
  "radar-plate": [42, (run, claim) => claim("100", TAU * 16, towards(run, 180), 3)],
  "radar-stealth": [42, (run) => expect(towards(run, 180)).toBeLessThan(0.1 * TAU)],
  "glass-rod": [
    20,
    ({ monitors: { widths } }) => {
      const exact = cylinderWidths(
        { polarization: "tm", shells: [{ radius: 0.5, medium: { epsilon: 2.25 } }] },
        0.9,
      );
      expect(valueAt(widths, "scattering", 0.9) / exact.scattering).toBeCloseTo(1, 2);
    },
  ],
};

describe("what to look for is there", () => {
  test.each(Object.entries(CHECKS))("%s", async (id, [time, check]) => {
    const claim = (text, theory, measured, tolerance) => {
      expect(presetById(id).scenario.description).toContain(text);
      const decimals = /\.(\d+)/.exec(text)?.[1].length ?? 0;
      expect(Math.abs(parseFloat(text) - theory), `"${text}" against theory's ${theory}`).toBeLessThan(
        0.6 * 10 ** -decimals,
      );
      expect(Math.abs(measured - theory), `measured ${measured} against theory's ${theory}`).toBeLessThan(
        tolerance,
      );
    };
    await check({ ...(await runPreset(id, time)), scenario: parseScenario(presetById(id).scenario) }, claim);
  });
});
