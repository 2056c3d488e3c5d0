/**
 * Every 1D and 2D wave physics is one system, for a scalar u and a flux vector w:
 *
 *   a ∂u/∂t + div w = −J        b ∂w/∂t + grad u = 0
 *
 * with (a, b) = (ε, μ) in `tm` and `scalar`, and (μ, ε) in `te`. The energy flow is u·w in all three.
 */
import type { Physics } from "./schema";

/** 0 is u, 1 is the x part of w, and 2 its y part. */
export type Component = 0 | 1 | 2;

/** A field under the name that users know: `sign` times a component. */
export interface Field {
  name: string;
  component: Component;
  sign: 1 | -1;
}

const field = (name: string, component: Component, sign: 1 | -1 = 1): Field => ({ name, component, sign });

const PLANAR_FIELDS: Partial<Record<Physics, Field[]>> = {
  scalar: [field("u", 0), field("vx", 1), field("vy", 2)],
  tm: [field("Ez", 0), field("Hx", 2), field("Hy", 1, -1)],
  te: [field("Hz", 0), field("Ex", 2, -1), field("Ey", 1)],
  heat: [field("u", 0), field("qx", 1), field("qy", 2)],
};

/** The fields of a planar physics, the out-of-plane one first. Empty for any other physics. */
export const planarFields = (physics: Physics): Field[] => PLANAR_FIELDS[physics] ?? [];

/** In 3D, 0 to 2 are E along x, y and z, and 3 to 5 are H. Heat has u at 0, and its flux in the place of H. */
export type SolidComponent = 0 | 1 | 2 | 3 | 4 | 5;

export interface SolidField {
  name: string;
  component: SolidComponent;
}

const MAXWELL_NAMES = ["Ex", "Ey", "Ez", "Hx", "Hy", "Hz"];

/** The fields of a 3D scene. */
export function solidFields(physics: Physics): SolidField[] {
  const flux = physics === "heat" ? "q" : "v";
  const names = physics === "maxwell3d" ? MAXWELL_NAMES : ["u", "", "", `${flux}x`, `${flux}y`, `${flux}z`];
  return names
    .map((name, component) => ({ name, component: component as SolidComponent }))
    .filter(({ name }) => name);
}

export function fieldNames(physics: Physics): string[] {
  if (physics === "maxwell3d") return ["Ez", "Ex", "Ey", "Hx", "Hy", "Hz"];
  if (physics === "heat") return ["u"];
  return planarFields(physics).map(({ name }) => name);
}

/** Whether a perfect electric conductor sets u to zero. Otherwise it stops the flux. */
export const metalPinsScalar = (physics: Physics): boolean => physics !== "te";
