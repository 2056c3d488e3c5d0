/**
 * What a scheme must do to a periodic scene, from its paper's symbol and no solver: each Fourier mode of (u, w),
 * where w = Δt · u_t, is multiplied by a 2 × 2 matrix at every step.
 */
import { lagrangeStencil } from "../../src/numerics/interpolation";
import { sum, TAU } from "../../src/numerics/scalar";
import { compileExpression } from "../../src/scenario/expression";

/** u⁺ − 2u + u⁻ = S u, with the first step u + (1 + F) w + S u / 2. */
const leapfrog = (S, F = 0) => ({ step: [1 + S, 1, S, 1], start: [-S / 2, 1 + F] });
const oneStep = (A, B, C, D) => ({ step: [1 + A, 1 + B, C, 1 + D], start: [0, 1] });
/** Khutoryansky's rings (1, 0), (1, 1) and (2, 0), in the second differences X and Y. */
const rings = ([a1, a2, a3], X, Y) =>
  a1 * (X + Y) + a2 * (X * Y + 2 * (X + Y)) + a3 * (X * (X + 4) + Y * (Y + 4));
const thirteen = (l, X, Y) => l ** 2 * rings([(4 - 2 * l ** 2) / 3, l ** 2 / 6, (l ** 2 - 1) / 12], X, Y);
const five = (l, X, Y) => leapfrog(l ** 2 * (X + Y));
const yeeLimit = (dimension) => dimension ** -0.5;

/** For each scheme, its limit on the Courant number l, and its matrices. Those of Banks and Henshaw are for 1D. */
const SCHEMES = {
  yee: [yeeLimit, five],
  c2: [yeeLimit, five],
  c5: [yeeLimit, five],
  p5: [yeeLimit, (l, X, Y) => leapfrog(l ** 2 * (X + Y), (l ** 2 * (X + Y)) / 6)],
  c9: [() => Math.sqrt(3) / 2, (l, X, Y) => leapfrog(l ** 2 * rings([2 / 3, 1 / 6, 0], X, Y))],
  c13: [yeeLimit, (l, X, Y) => leapfrog(thirteen(l, X, Y))],
  p13: [
    yeeLimit,
    (l, X, Y) => {
      const first = [4 / 3 - 0.4 * l ** 2, l ** 2 / 10, l ** 2 / 20 - 1 / 12];
      return leapfrog(thirteen(l, X, Y), (l ** 2 * rings(first, X, Y)) / 6);
    },
  ],
  uw1: [() => 1, (l, X) => oneStep((l ** 2 * X) / 2, (l * X) / 4, l ** 2 * X, (l * X) / 2)],
  uw2: [
    () => (Math.sqrt(5) - 1) / 2,
    (l, X) => {
      const [C, D] = [l ** 2 * X * (1 + (l * X) / 4), (l ** 2 * X) / 2 - (l * X ** 2) / 8];
      return oneStep(C / 2, D / 2, C, D);
    },
  ],
  uw4: [
    () => 1.09,
    (l, X) => {
      const [P, P4] = [l ** 2 * X, l ** 2 * (X - X ** 2 / 12)];
      const ofU = [P4, (-l * X ** 2 * P) / 8, P ** 2 / 2, (l * X * P ** 2) / 12];
      const ofW = [(5 / 288) * l * X ** 3, P4, (-l * X ** 2 * P) / 12, P ** 2 / 6];
      const over = (terms, divisors) => sum(terms.map((term, i) => term / divisors[i]));
      const [inU, inW] = [
        [2, 6, 12, 18],
        [1, 2, 3, 4],
      ];
      return oneStep(over(ofU, inU), over(ofW, inU), over(ofU, inW), over(ofW, inW));
    },
  ],
  uw6: [
    () => 0.95,
    (l, X) => {
      const series = (...terms) => sum(terms.map((term, i) => term * X ** (i + 1)));
      const even = [l ** 2 / 2, (l ** 4 - l ** 2) / 24, l ** 2 / 180 - l ** 4 / 144 + l ** 6 / 720];
      return oneStep(
        series(...even, (7 * l ** 3) / 1440 - l ** 5 / 720 + (29 * l ** 7) / 288000),
        series(
          l ** 2 / 6,
          l ** 4 / 120 - l ** 2 / 72,
          l ** 2 / 540 - l ** 4 / 720 + (29 * l ** 6) / 144000,
          (-31 * l) / 17280 + (43 * l ** 3) / 34560 - l ** 5 / 3456,
        ),
        series(
          l ** 2,
          l ** 4 / 6 - l ** 2 / 12,
          l ** 2 / 90 - l ** 4 / 36 + l ** 6 / 120,
          (7 * l ** 3) / 480 - l ** 5 / 144 + l ** 7 / 1440,
        ),
        series(...even, (-31 * l) / 8640 + (43 * l ** 3) / 8640 - l ** 5 / 576),
      );
    },
  ],
};

/** The plain discrete transform of (re, im) along both axes, unscaled. */
function transform([re, im], counts, sign) {
  counts.forEach((count, axis) => {
    const stride = axis === 0 ? 1 : counts[0];
    const [cos, sin] = [Math.cos, Math.sin].map((f) =>
      Float64Array.from({ length: count }, (_, k) => f((sign * TAU * k) / count)),
    );
    const [fromRe, fromIm] = [re, im];
    [re, im] = [new Float64Array(re.length), new Float64Array(re.length)];
    for (let to = 0; to < re.length; to++) {
      const k = Math.floor(to / stride) % count;
      for (let j = 0, from = to - k * stride, turn = 0; j < count; j++, from += stride) {
        re[to] += fromRe[from] * cos[turn] - fromIm[from] * sin[turn];
        im[to] += fromRe[from] * sin[turn] + fromIm[from] * cos[turn];
        turn = (turn + k) % count;
      }
    }
  });
  return [re, im];
}

/** What u at time 0, and w at time 0, each give to u after a number of steps that need not be whole. */
function responseOf({ step: [a, b, c, d], start }, { first, weights }) {
  return [
    [1, start[0]],
    [0, start[1]],
  ].map(([u, w]) => {
    let total = 0;
    for (let n = 0; n < first + weights.length; n++) {
      if (n >= first) total += weights[n - first] * u;
      const next = a * u + b * w;
      w = c * u + d * w;
      u = next;
    }
    return total;
  });
}

/** The pane at its end time, as `measureFigure` takes it. Undefined if the scene or the scheme has no such theory. */
export function predictPeriodic({ domain, initial, solver }) {
  const name = solver.options.scheme ?? solver.method;
  if (domain.boundary !== "periodic" || !SCHEMES[name]) return undefined;
  const [limit, matricesOf] = SCHEMES[name];
  const h = 1 / solver.resolution;
  const courant = (solver.options.courant ?? 0.9) * limit(domain.min.length);
  const steps = solver.until / (courant * h);
  const [min, max] = [
    [...domain.min, 0],
    [...domain.max, h],
  ].map((corner) => corner.slice(0, 2));
  const counts = min.map((low, axis) => Math.round((max[axis] - low) / h));
  const cells = counts[0] * counts[1];
  const placeOf = (node) => [node % counts[0], Math.floor(node / counts[0])];
  const facts = { cells, raster: { width: counts[0], height: counts[1], min, max } };

  if ((solver.options.courant ?? 0) > 1) {
    // The shortest wave grows fastest.
    const half = 2 * courant ** 2 * domain.min.length - 1;
    return { facts, snapshot: { growth: half + Math.sqrt(half ** 2 - 1), steps: NaN, time: NaN } };
  }

  const [u, vx, vy] = ["u", "vx", "vy"].map((field) => {
    const zeros = new Float64Array(cells);
    if (initial[field] === undefined) return [zeros, zeros];
    const formula = compileExpression(initial[field], ["x", "y"]);
    const values = zeros.map((_, node) => formula(placeOf(node).map((i, axis) => min[axis] + (i + 0.5) * h)));
    return transform([values, zeros], counts, -1);
  });
  const levels = lagrangeStencil(steps, 8);
  const modes = [new Float64Array(cells), new Float64Array(cells)];
  let [errors, sizes] = [0, 0];
  for (let mode = 0; mode < cells; mode++) {
    const angles = placeOf(mode).map((k, axis) => TAU * (k / counts[axis] - Math.round(k / counts[axis])));
    const differences = angles.map((angle) => 2 * Math.sin(angle / 2));
    // w = −Δt div v, for these symbols of the two slopes.
    const incrementBy = ([x, y]) => [
      courant * (x * vx[1][mode] + y * vy[1][mode]),
      -courant * (x * vx[0][mode] + y * vy[0][mode]),
    ];
    const [w, trueW] = [name === "yee" ? differences : angles, angles].map(incrementBy);
    const [ofU, ofW] = responseOf(matricesOf(courant, ...differences.map((d) => -d * d)), levels);
    const phase = courant * Math.hypot(...angles);
    for (const part of [0, 1]) {
      modes[part][mode] = ofU * u[part][mode] + ofW * w[part];
      const exact =
        Math.cos(steps * phase) * u[part][mode] + (Math.sin(steps * phase) * trueW[part]) / (phase || 1);
      errors += (modes[part][mode] - exact) ** 2;
      sizes += exact ** 2;
    }
  }
  const values = transform(modes, counts, 1)[0].map((value) => value / cells);
  return { facts, snapshot: { values, steps, time: solver.until }, error: { l2: Math.sqrt(errors / sizes) } };
}
