/** A scene's materials as Meep's. */
import { bandSamples, permittivityOf } from "../../materials/dispersion";
import { isGraded, materialNamed } from "../../materials/fill";
import { fitMaterial } from "../../materials/fit";
import { roundTo, sum, TAU } from "../../numerics/scalar";
import { isAnisotropic } from "../../scenario/anisotropy";
import { generalPole } from "../../scenario/poles";
import { PEC } from "../../scenario/rules";
import type { Material, MaterialPole, Scenario } from "../../scenario/schema";
import { call, formula, number, type Refuse } from "./python";

const FIT_TOLERANCE = 2e-3;
/** A refit that is further off than this would be another material. */
const WORST_FIT = 0.1;
const USUAL_COURANT = 0.5;
/** The most that `debye` in the script takes from ε at the grid's highest frequency. */
const DEBYE_SHARE = 0.07;

/** Meep's poles have a constant numerator, and its conductivity would scale them. */
const needsRefit = ({ poles = [], conductivity }: Material): boolean =>
  poles.some((pole) => pole.kind === "general" && pole.a1 !== 0) || (poles.length > 0 && conductivity !== 0);

/** The material, or else Drude and Lorentz poles that follow it over the scene's band. `warn` is told how closely. */
export function materialForMeep(scenario: Scenario, name: string, refuse: Refuse, warn: Refuse): Material {
  const material = materialNamed(scenario, name);
  if (isAnisotropic(material)) refuse("an anisotropic material is not translated");
  if (isGraded(material) && material.poles?.length) refuse("a graded material with poles is not translated");
  const frequencies = [...new Set(bandSamples(scenario))].reverse();
  if (!needsRefit(material) || isGraded(material) || frequencies.length === 0) return material;

  const measured = frequencies.map((frequency) => ({
    wavelength: 1 / frequency,
    epsilon: permittivityOf(material, frequency),
  }));
  const fit = fitMaterial({ measured, between: [] }, FIT_TOLERANCE, undefined, true);
  const gap = `${roundTo(100 * fit.maxError, 2)}% off in ε`;
  if (fit.maxError > WORST_FIT)
    refuse(`Meep has only Drude and Lorentz poles, which are ${gap} here. Narrow the band`);
  const band = [frequencies[frequencies.length - 1], frequencies[0]]
    .map((end) => roundTo(end, 3))
    .join(" to ");
  warn(`Meep lacks its kind of pole, so it was fitted anew from frequency ${band}, and is up to ${gap}`);
  return { ...fit.material, mu: material.mu };
}

function translatePole(pole: MaterialPole): string {
  if (pole.kind === "debye")
    return call("debye", { strength: number(pole.strength), time: number(pole.time) });
  const { a0, b0, b1 } = generalPole(pole);
  const isDrude = b0 === 0;
  const square = isDrude ? Math.abs(a0) : b0;
  const [frequency, gamma, sigma] = [Math.sqrt(square) / TAU, b1 / TAU, a0 / (square || 1)].map(number);
  return call(isDrude ? "mp.DrudeSusceptibility" : "mp.LorentzianSusceptibility", {
    frequency,
    gamma,
    sigma,
  });
}

export function translateMaterial(name: string, material: Material): string {
  if (name === PEC) return "mp.metal";
  const { epsilon, mu, conductivity, poles = [] } = material;
  if (isGraded(material)) {
    const values = [epsilon, mu, conductivity].map((value) =>
      typeof value === "string" ? formula(value) : number(value),
    );
    return `lambda x, y, z, r: (${values.join(", ")})`;
  }
  return call("mp.Medium", {
    epsilon: number(Number(epsilon)),
    mu: mu === 1 ? undefined : number(Number(mu)),
    D_conductivity: conductivity === 0 ? undefined : number(Number(conductivity) / Number(epsilon)),
    E_susceptibilities: poles.length === 0 ? undefined : `[${poles.map(translatePole).join(", ")}]`,
  });
}

/** Meep steps its poles explicitly, so each lowers ε at the grid's highest frequency, and may shorten the step. */
export function stableCourant(materials: Material[], dimension: number, resolution: number): number {
  const isStable = ({ epsilon, mu, poles = [] }: Material, courant: number): boolean => {
    const squaredStep = (courant / resolution) ** 2;
    const shares = poles.map((pole) => {
      if (pole.kind === "debye") return DEBYE_SHARE * (courant / USUAL_COURANT) ** 2;
      const { a0, b0 } = generalPole(pole);
      return b0 * squaredStep < 4 ? (a0 * squaredStep) / (4 - b0 * squaredStep) : Infinity;
    });
    const [least, ofMu] = [epsilon, mu].map((value) => (typeof value === "number" ? value : 1));
    return (least - sum(shares)) * ofMu > 1.1 * dimension * courant ** 2;
  };
  let courant = USUAL_COURANT;
  while (courant > 1e-6 && !materials.every((material) => isStable(material, courant)))
    courant = roundTo(0.9 * courant, 2);
  return courant;
}
