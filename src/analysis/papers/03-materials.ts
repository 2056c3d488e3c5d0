/** The materials of Angel and others, and the roots of their dispersion relations. */
import { dispersionRoots } from "../../materials/roots";
import { abs, type Complex } from "../../numerics/complex";
import type { Pole } from "../../scenario/poles";
import type { ScenarioInput } from "../../scenario/schema";

export const pole = (a0: number, a1: number, b0: number, b1: number): Pole => ({ a0, a1, b0, b1 });

/** Table 1. */
export const MATERIALS = {
  ND: [pole(0.9, 0, 1, 0)],
  D: [pole(1, 0, 0, 0.9)],
  GDM: [pole(0.9, 0.2, 1, 0.5), pole(0.7, 0.1, 2, 0.3)],
};
export type Name = keyof typeof MATERIALS;
export type Root = "resonant" | "non-resonant";
export const ROOTS: Root[] = ["resonant", "non-resonant"];

/** As the material "medium" of a scene. */
export const materialOf = (name: Name): ScenarioInput["materials"] => ({
  medium: { poles: MATERIALS[name].map((terms) => ({ kind: "general", ...terms })) },
});

/** The slowest root that is not static, or the fastest. */
export function rootOf(name: Name, ck: number, root: Root): Complex {
  const roots = dispersionRoots(MATERIALS[name], ck).filter((s) => s.im >= 0 && abs(s) > 1e-9);
  return roots.sort((a, b) => a.im - b.im)[root === "resonant" ? 0 : roots.length - 1];
}
