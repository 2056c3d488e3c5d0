/** The dispersion that is read from each method's own step, against closed forms and against runs. */
import { describe, expect, test } from "vitest";
import {
  analyse,
  costOf,
  dispersionAt,
  dispersionSurface,
  largestGrowth,
  measureDispersion,
  schemesIn,
  stabilityLimit,
} from "../src/analysis/dispersion";
import { TAU, toRadians } from "../src/numerics/scalar";
import { testGpu } from "./support/scenes";

const named = (id, dimension = 2) => schemesIn(dimension).find((scheme) => scheme.id === id);
const everyScheme = [1, 2].flatMap((dimension) =>
  schemesIn(dimension).map((scheme) => [scheme.id, dimension, scheme]),
);

/** ωΔt of a leapfrog scheme with these weights on the rings (1, 0), (1, 1) and (2, 0). */
function ringPhase([a1, a2 = 0, a3 = 0], courant, xi, eta) {
  const { cos } = Math;
  const symbol =
    a1 * (2 * cos(xi) + 2 * cos(eta) - 4) +
    a2 * (4 * cos(xi) * cos(eta) - 4) +
    a3 * (2 * cos(2 * xi) + 2 * cos(2 * eta) - 4);
  return Math.acos(1 + (courant ** 2 * symbol) / 2);
}

describe("closed forms", () => {
  const courant = 0.6;
  const square = courant ** 2;
  test.each([
    ["yee", [1]],
    ["co2", [1]],
    ["upwind-c2", [1]],
    ["poisson-p5", [1]],
    ["poisson-p9", [1 - square / 3, square / 6]],
    ["poisson-c9", [2 / 3, 1 / 6]],
    ["poisson-p13", [(4 - 2 * square) / 3, square / 6, (square - 1) / 12]],
  ])("%s has its ring formula's phase and group speed, and no damping", async (id, rings) => {
    const model = await analyse(named(id), 2, courant);
    for (const points of [2.5, 6, 40]) {
      for (const angle of [0, 17, 45, 130]) {
        const phase = (k) =>
          ringPhase(rings, courant, k * Math.cos(toRadians(angle)), k * Math.sin(toRadians(angle)));
        const k = TAU / points;
        const { phaseSpeed, groupSpeed, damping } = dispersionAt(model, { points, angle });
        expect(phaseSpeed).toBeCloseTo(phase(k) / (courant * k), 11);
        expect(groupSpeed).toBeCloseTo((phase(k + 1e-5) - phase(k - 1e-5)) / (2e-5 * courant), 6);
        expect(damping).toBeCloseTo(0, 10);
      }
    }
    const { wavenumbers, frequency } = dispersionSurface(model, 6);
    frequency.forEach((omega, i) =>
      expect(omega * courant).toBeCloseTo(
        ringPhase(rings, courant, wavenumbers[i % 6], wavenumbers[Math.floor(i / 6)]),
        10,
      ),
    );
  });

  test("RK4's factor is the exponential's Taylor polynomial", async () => {
    const z = 2 * 1.2 * Math.sin(Math.PI / 5);
    const { factor } = dispersionAt(await analyse(named("rk4", 1), 1, 1.2), { points: 5, angle: 0 });
    expect(factor.re).toBeCloseTo(1 - z ** 2 / 2 + z ** 4 / 24, 12);
    expect(factor.im).toBeCloseTo(-z + z ** 3 / 6, 12);
  });

  test("the calculator inverts Yee's phase error", async () => {
    const model = await analyse(named("yee"), 2, 0.5);
    const { points, cells, steps, amplitude } = costOf(model, { distance: 100, phaseError: 10 });
    const k = TAU / points;
    // The axes are the worst directions.
    expect(360 * 100 * (1 - ringPhase([1], 0.5, k, 0) / (0.5 * k))).toBeCloseTo(10, 3);
    expect([cells / (100 * points) ** 2, steps / (200 * points)]).toEqual([1, 1]);
    expect(amplitude).toBeCloseTo(1, 8);
    expect(costOf(await analyse(named("yee"), 2, 0.8), { distance: 1, phaseError: 10 })).toBeUndefined();
  });
});

// GEX4 is two runs, so its output has no amplification factor of its own.
test.each(everyScheme.filter(([id]) => id !== "gex4"))(
  "%s is stable up to its stated limit in %iD, and not beyond",
  async (id, dimension, scheme) => {
    const limit = await stabilityLimit(scheme, dimension);
    expect(largestGrowth(await analyse(scheme, dimension, 0.999 * limit))).toBeLessThan(1 + 1e-7);
    // Just over its limit, UW4 grows too slowly to tell from round-off.
    // A mesh's limit is an estimate, which keeps 3% in hand.
    const excess = id === "upwind-uw4" ? 1.1 : scheme.span ? 1.06 : 1.03;
    expect(largestGrowth(await analyse(scheme, dimension, excess * limit))).toBeGreaterThan(1 + 1e-6);
  },
);

test.each(everyScheme)("%s runs as predicted in %iD", async (_, dimension, scheme) => {
  const courant = 0.8 * (await stabilityLimit(scheme, dimension));
  const measured = await measureDispersion(
    scheme,
    dimension,
    courant,
    { points: dimension === 1 ? 20 : 11, angle: 25 },
    // Elements are too slow on a software adapter, and their twins are compared elsewhere.
    scheme.span ? undefined : await testGpu(),
  );
  const predicted = dispersionAt(await analyse(scheme, dimension, courant), measured);
  expect(Math.abs(measured.phaseSpeed - predicted.phaseSpeed)).toBeLessThan(1e-4);
  expect(Math.abs(measured.damping - predicted.damping)).toBeLessThan(1e-3);
});

test("the collocated leapfrog's waves follow sin ωΔt = λ sin kh, and not its alternating mode", async () => {
  const plain = { ...named("polar"), options: { dissipation: 0, filter: 0 } };
  const [courant, kh] = [0.5, TAU / 8];
  const exact = Math.asin(courant * Math.sin(kh)) / (courant * kh);
  const wave = { points: 8, angle: 0 };
  expect(dispersionAt(await analyse(plain, 2, courant), wave).phaseSpeed).toBeCloseTo(exact, 10);
  expect(dispersionAt(await analyse(named("polar"), 2, courant), wave).phaseSpeed).toBeCloseTo(exact, 2);
});

test("an unstable step cannot be measured", async () => {
  await expect(measureDispersion(named("yee"), 2, 0.8, { points: 10, angle: 0 })).rejects.toThrow(
    "unstable above a Courant number of 0.707",
  );
});
