import { expect, test } from "vitest";
import { colourMapFor, toRgb } from "../src/render/colour-maps";

/** Full severity, in linear RGB: Machado, Oliveira and Fernandes, "A physiologically-based model for simulation of color vision deficiency". */
const VISIONS = {
  normal: [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ],
  protanopia: [
    [0.152, 1.053, -0.205],
    [0.115, 0.786, 0.099],
    [-0.004, -0.048, 1.052],
  ],
  deuteranopia: [
    [0.367, 0.861, -0.228],
    [0.28, 0.673, 0.047],
    [-0.012, 0.043, 0.969],
  ],
  tritanopia: [
    [1.256, -0.077, -0.179],
    [-0.078, 0.931, 0.148],
    [0.005, 0.691, 0.304],
  ],
};

const dot = (a, b) => a.reduce((total, value, i) => total + value * b[i], 0);

/** CIELAB, as someone with this vision sees it. */
function seen(hex, vision) {
  const linear = toRgb(hex).map((value) => (value / 255) ** 2.2);
  const rgb = vision.map((row) => Math.max(dot(row, linear), 0));
  const [x, y, z] = [
    [0.434, 0.376, 0.19],
    [0.213, 0.715, 0.072],
    [0.018, 0.109, 0.873],
  ].map((row) => Math.cbrt(dot(row, rgb)));
  return [116 * y - 16, 500 * (x - y), 200 * (y - z)];
}

test.each(Object.keys(VISIONS).flatMap((name) => ["dark", "light"].map((theme) => [name, theme])))(
  "with %s vision, the %s maps still show size and sign",
  (name, theme) => {
    const [signed, unsigned] = [true, false].map((isSigned) =>
      colourMapFor(theme, isSigned).stops.map((hex) => seen(hex, VISIONS[name])),
    );
    const middle = (signed.length - 1) / 2;
    const [negative, positive] = [signed.slice(0, middle + 1).reverse(), signed.slice(middle)];
    for (const ramp of [negative, positive, unsigned]) {
      const steps = ramp
        .slice(1)
        .map(([lightness], i) => (lightness - ramp[i][0]) * (theme === "dark" ? 1 : -1));
      expect(Math.min(...steps)).toBeGreaterThan(4);
    }
    const gaps = positive
      .slice(1)
      .map((colour, i) => Math.hypot(...colour.map((value, k) => value - negative[i + 1][k])));
    expect(Math.min(...gaps)).toBeGreaterThan(20);
  },
);
