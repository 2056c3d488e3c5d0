/** A fit, as it is stored and as it is told. */
import { atLeast, roundTo } from "../../numerics/scalar";
import type { Material } from "../../scenario/schema";
import type { Band } from "../import/data";
import type { Fit } from ".";

export const formatPercent = (fraction: number): string => `${roundTo(100 * fraction, 2)}%`;

export function countPoles({ poles = [] }: Pick<Material, "poles">): string {
  return poles.length === 1 ? "1 pole" : `${poles.length || "no"} poles`;
}

/** The fitted material, with the record of where it came from. */
export function withOrigin({ material, maxError }: Fit, source: string, band: Band): Material {
  const rounded = maxError > 0 ? atLeast(maxError) : 0;
  return { ...material, origin: { source, wavelengths: [...band], maxError: rounded, unit: "um" } };
}

/** What the user should know about a fit that fell short. */
export function shortfalls({ maxError, lossError, tolerance }: Fit): string[] {
  const messages = [];
  if (maxError > tolerance) {
    messages.push(
      `No passive model was found within the tolerance of ${formatPercent(tolerance)}. The data may be noisy, or their ` +
        "n and k may not be causal. A narrower band usually fits better.",
    );
  }
  if (lossError > 0.25)
    messages.push(
      `The loss is off by up to ${formatPercent(lossError)} of its peak, so absorption will be rough.`,
    );
  return messages;
}
