import type { Boundary, Domain } from "./schema";

export const AXIS_NAMES = ["x", "y", "z"] as const;

export const dimensionOf = (domain: Domain): number => domain.min.length;

export const isInSpace = ({ domain }: { domain: Domain }): boolean => dimensionOf(domain) === 3;

export const extentsOf = (domain: Domain): number[] => domain.min.map((low, axis) => domain.max[axis] - low);

export const centreOf = (domain: Domain): number[] =>
  domain.min.map((low, axis) => (domain.max[axis] + low) / 2);

/** The conditions on an axis's low and high sides. A side overrides its axis, and the default is open. */
export function boundariesOf({ boundary }: Domain, axis: number): [Boundary, Boundary] {
  if (typeof boundary === "string") return [boundary, boundary];
  const name = AXIS_NAMES[axis];
  const both = boundary[name] ?? "open";
  return [boundary[`${name}Min`] ?? both, boundary[`${name}Max`] ?? both];
}

export const allBoundariesOf = (domain: Domain): Boundary[] =>
  domain.min.flatMap((_, axis) => boundariesOf(domain, axis));

export function contains(domain: Domain, point: readonly number[]): boolean {
  return domain.min.every((low, axis) => {
    const slack = 1e-9 * (domain.max[axis] - low);
    return point[axis] >= low - slack && point[axis] <= domain.max[axis] + slack;
  });
}
