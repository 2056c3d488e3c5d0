/** A material's own dispersion beside the grid's, for `conformal` and `yee` along an axis. */
import { permittivityOf } from "../../materials/dispersion";
import { sqrt } from "../../numerics/complex";
import { TAU } from "../../numerics/scalar";
import type { Material } from "../../scenario/schema";

export interface GridSteps {
  spacing: number;
  dt: number;
}

/**
 * The wavenumber in a clear, non-magnetic material. On a grid it obeys sin(kh/2) / h = n sin(ωΔt/2) / Δt, where the
 * trapezoidal rule takes n at the frequency (2/Δt) tan(ωΔt/2). It is NaN where the grid carries no wave.
 */
function wavenumberOf(material: Material, omega: number, grid: GridSteps | undefined): number {
  const indexAt = (angular: number): number => sqrt(permittivityOf(material, angular / TAU)).re;
  if (!grid) return omega * indexAt(omega);
  const { spacing, dt } = grid;
  const index = indexAt((2 / dt) * Math.tan((omega * dt) / 2));
  return (2 / spacing) * Math.asin(((index * spacing) / dt) * Math.sin((omega * dt) / 2));
}

/** The phase and group index. Without a grid they are the material's true ones. */
export function indicesAt(
  material: Material,
  frequency: number,
  grid?: GridSteps,
): { phase: number; group: number } {
  const omega = TAU * frequency;
  const [below, here, above] = [1 - 1e-5, 1, 1 + 1e-5].map((share) =>
    wavenumberOf(material, share * omega, grid),
  );
  return { phase: here / omega, group: (above - below) / (2e-5 * omega) };
}
