/** Rieben, Rodrigue and White's two guides, each driven by a voltage on its near end. */
import { type Field, massMatrix, ruleFor, squaredErrors } from "../../edge/assembly";
import { mediumOf } from "../../edge/medium";
import { pencilOf } from "../../edge/modes";
import { composed } from "../../edge/stepping/composed";
import type { Load } from "../../edge/stepping/program";
import { scaled } from "../../geometry/vectors";
import { centreOfCell } from "../../mesh/solid/mesh";
import { SYMPLECTIC } from "../../methods/mixed-fem/symplectic";
import { besselTable, hankelTable } from "../../numerics/bessel";
import { complex } from "../../numerics/complex";
import { STAGGERED_CO2 } from "../../numerics/damped-steppers";
import { TAU } from "../../numerics/scalar";
import { applySparse } from "../../numerics/sparse-algebra";
import { Recurrence } from "../../solver/machine/spectrum";
import { atMost, near, type PaperCase } from "../checks";
import { coaxialLine, FIBRE, fibre, type MixedSystem, systemOn } from "./14-meshes";
import { driven, rootOfSum, runSystem, scaledBy } from "./edge-runs";

const { sin, PI } = Math;

/** A field across the guide, times a function of the distance along it. */
const travelling =
  (profile: Field, amplitude: (z: number) => number): Field =>
  (point) =>
    scaled(profile(point), amplitude(point[2]));

/** Holds E on the wall z = 0 at the profile times a signal. `rate` is the signal's derivative. */
function voltageLoads({ edges, faces }: MixedSystem, profile: Field, signal: string, rate: string): Load[] {
  const voltage = edges.interpolate(travelling(profile, (z) => Number(z === 0)));
  const mass = massMatrix(edges, mediumOf(edges.scene).epsilon, "total");
  return [
    driven("u", scaledBy(applySparse(edges.derivativeInto(faces), voltage), -1), signal),
    driven("v", scaledBy(applySparse(mass, voltage), -1), rate),
  ];
}

/** In L², over the cells whose centres lie between two distances along the guide. */
function relativeError(
  { edges }: MixedSystem,
  field: Float64Array,
  exact: Field,
  [from, to]: number[],
): number {
  const counts = (_: number, cell: number): boolean => {
    const [, , z] = centreOfCell(edges.scene.mesh, cell);
    return z > from && z < to;
  };
  const [error, size] = [field, []].map((e) =>
    rootOfSum(squaredErrors([edges, "values"], e, exact, ruleFor(edges)).filter(counts)),
  );
  return error / size;
}

const coax: PaperCase = {
  name: "E. Coaxial line",
  isSlow: true,
  async run(context) {
    const [scene, omega] = [coaxialLine(100), 0.1 * TAU];
    const radial: Field = ([x, y]) => scaled([x, y, 0], 1 / (x * x + y * y));
    const errors: number[] = [];
    // prettier-ignore
    for (const [degree, order] of [[1, 1], [2, 1], [3, 1], [3, 3]]) {
      const system = systemOn(scene, degree, Math.min(degree, 2));
      const loads = voltageLoads(system, radial, `sin(${omega} * t)`, `${omega} * cos(${omega} * t)`);
      const integrator = composed(order === 1 ? STAGGERED_CO2 : SYMPLECTIC[order]);
      const { v } = await runSystem({ system, integrator, loads, tolerance: 1e-5, until: 100, steps: 1000 }, context);
      // The front has a kink, which no degree resolves, so the last two wavelengths are left out.
      errors.push(relativeError(system, v, travelling(radial, (z) => sin(omega * (100 - z))), [0, 80]));
    }
    const names = ["degree 2 over degree 1", "degree 3 over degree 2", "stepper 3 over stepper 1"];
    return names.map((name, i) => ({
      ...atMost(`error, ${name}`, errors[i + 1] / errors[i], 1, "printed"),
      note: `It falls to ${errors[i + 1].toPrecision(2)}.`,
    }));
  },
};

/** The TE01 mode of a fibre with endless cladding: its wavenumber along the axis, and its field. */
function guidedMode(omega: number): { beta: number; profile: Field } {
  const {
    core,
    indices: [inner, outer],
  } = FIBRE;
  const strength = omega * core * Math.sqrt(inner ** 2 - outer ** 2);
  const j = (x: number): number[] => besselTable(complex(x), 1).j.map(({ re }) => re);
  // K₀ and K₁, but for a common factor.
  const k = (x: number): number[] =>
    hankelTable(complex(0, x), 1).map(({ re, im }, n) => (n === 0 ? im : re));
  const decayOf = (u: number): number => Math.sqrt(strength ** 2 - u * u);
  const mismatch = (u: number): number =>
    j(u)[1] / (u * j(u)[0]) + k(decayOf(u))[1] / (decayOf(u) * k(decayOf(u))[0]);
  // It rises through zero between the first zeros of J₀ and J₁.
  let [low, high] = [2.405, 3.831];
  while (high - low > 1e-13) {
    const middle = (low + high) / 2;
    if (mismatch(middle) < 0) low = middle;
    else high = middle;
  }
  const [u, w] = [low, decayOf(low)];
  const [inside, outside] = [j(u)[1], k(w)[1]];
  const profile: Field = ([x, y]) => {
    const r = Math.hypot(x, y) / core;
    if (r < 1e-9) return [0, 0, 0];
    return scaled([-y, x, 0], (r < 1 ? j(u * r)[1] / inside : k(w * r)[1] / outside) / (r * core));
  };
  return { beta: Math.sqrt((omega * inner) ** 2 - (u / core) ** 2), profile };
}

const CARRIER = TAU / FIBRE.wavelength;

const fibreMode: PaperCase = {
  name: "F. Fibre, its TE01 mode",
  isSlow: true,
  run() {
    const { beta, profile } = guidedMode(CARRIER);
    const system = systemOn(fibre(TAU / beta, 4, "periodic"), 3, 2);
    const start = system.edges
      .interpolate(travelling(profile, (z) => sin(beta * z)))
      .slice(0, system.edges.size);
    const { value } = new Recurrence(pencilOf(system, 1e-8), start)
      .extend(200)
      .pairsBetween(1, 2 * CARRIER ** 2)
      .reduce((best, other) => (Math.abs(other.weights[0]) > Math.abs(best.weights[0]) ? other : best));
    const contrast = FIBRE.indices[0] - FIBRE.indices[1];
    return [near("effective index", beta / Math.sqrt(value), beta / CARRIER, 0.02 * contrast, "exact")];
  },
};

const fibrePulse: PaperCase = {
  name: "F. Fibre, a pulse along three wavelengths of it",
  isSlow: true,
  async run(context) {
    const { beta, profile } = guidedMode(CARRIER);
    const slowness =
      (guidedMode(1.001 * CARRIER).beta - guidedMode(0.999 * CARRIER).beta) / (0.002 * CARRIER);
    const [length, swell] = [(3 * TAU) / beta, PI / (20 * FIBRE.wavelength)];
    const system = systemOn(fibre(length, 9, "open"), 3, 2);
    const [wave, envelope] = [`sin(${CARRIER} * t)`, `sin(${swell} * t)^2`];
    const rate = `${CARRIER} * cos(${CARRIER} * t) * ${envelope} + ${swell} * ${wave} * sin(${2 * swell} * t)`;
    const loads = voltageLoads(system, profile, `${wave} * ${envelope}`, rate);
    // The pulse lasts 20 periods. After 12 its peak is in the fibre, and the voltage is zero.
    const until = 12 * FIBRE.wavelength;
    const { v } = await runSystem(
      { system, integrator: composed(STAGGERED_CO2), loads, tolerance: 1e-5, until, steps: 400 },
      context,
    );
    const exact = travelling(
      profile,
      (z) => sin(CARRIER * until - beta * z) * sin(swell * (until - slowness * z)) ** 2,
    );
    return [
      {
        ...atMost(
          "error against the guided mode",
          relativeError(system, v, exact, [0, length]),
          0.05,
          "exact",
        ),
        note: "The paper's fibre is 100 µm long, and it gives no error.",
      },
    ];
  },
};

export const guideCases: PaperCase[] = [coax, fibreMode, fibrePulse];
