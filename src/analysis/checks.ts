/** What a paper's cases are made of. */
import type { Gpu } from "../gpu/device";

/**
 * Where an expected value comes from: the paper's tables, an exact solution, a theoretical order of accuracy,
 * or an independent prototype of the paper's formulas.
 */
export type Basis = "printed" | "exact" | "order" | "prototype";

export interface Check {
  quantity: string;
  expected: number;
  got: number;
  /** Absolute. */
  tolerance: number;
  /** A lower bound that is tighter than the tolerance. */
  least?: number;
  basis: Basis;
  /** `near` holds within the tolerance either way. The others may pass `expected` by any amount on one side. */
  relation: "near" | "atMost" | "atLeast";
  /** For example, that the paper prints another value, and why. */
  note?: string;
}

export interface CaseContext {
  /** Given only to a case that `fitsFloat32`. Without one, run on the CPU. */
  gpu: Gpu | undefined;
  /** Await this between runs. It lets messages through, and throws if the user has cancelled. */
  pause: () => Promise<void>;
}

export interface PaperCase {
  name: string;
  /** Runs only when all cases are asked for. */
  isSlow?: boolean;
  /** Whether it can run on the GPU. A case that cannot runs on the CPU, and its rows say so. */
  fitsFloat32?: boolean;
  run(context: CaseContext): Check[] | Promise<Check[]>;
}

export const near = (
  quantity: string,
  got: number,
  expected: number,
  tolerance: number,
  basis: Basis,
): Check => ({
  quantity,
  expected,
  got,
  tolerance,
  basis,
  relation: "near",
});

/** `share` is the tolerance as a fraction of the expected value. */
export const nearRelative = (
  quantity: string,
  got: number,
  expected: number,
  share: number,
  basis: Basis,
): Check => near(quantity, got, expected, share * Math.abs(expected), basis);

/** Between `expected` over the factor and `expected` times it. */
export const withinFactor = (
  quantity: string,
  got: number,
  expected: number,
  factor: number,
  basis: Basis,
): Check => ({
  ...nearRelative(quantity, got, expected, factor - 1, basis),
  least: expected / factor,
});

export const atMost = (quantity: string, got: number, bound: number, basis: Basis): Check => ({
  ...near(quantity, got, bound, 0, basis),
  relation: "atMost",
});

export const atLeast = (quantity: string, got: number, bound: number, basis: Basis): Check => ({
  ...near(quantity, got, bound, 0, basis),
  relation: "atLeast",
});

/** NaN never holds. */
export function holds({ got, expected, tolerance, relation, least }: Check): boolean {
  const isLowEnough = relation === "atLeast" || got <= expected + tolerance;
  const isHighEnough = relation === "atMost" || got >= (least ?? expected - tolerance);
  return isLowEnough && isHighEnough;
}

/** The order of accuracy shown by the last two of a list of errors, each on a grid twice as fine as the one before. */
export const lastOrder = (errors: readonly number[]): number =>
  Math.log2(errors[errors.length - 2] / errors[errors.length - 1]);
