/**
 * Difference operators as polynomials in X and Y, the undivided second differences along the two axes.
 * Each term remembers its power of the wave speed, so that one polynomial serves every material.
 */
export interface Monomial {
  x: number;
  y: number;
  speed: number;
  /** The coefficient in the fastest material. */
  weight: number;
  /** A term of even degree that acts only beside the surfaces of objects. See `besideSurfaces`. */
  isLocal?: boolean;
}

export type Operator = readonly Monomial[];

export const ZERO: Operator = [];
export const X: Operator = [{ x: 1, y: 0, speed: 0, weight: 1 }];
export const Y: Operator = [{ x: 0, y: 1, speed: 0, weight: 1 }];

export const constant = (weight: number): Operator => [{ x: 0, y: 0, speed: 0, weight }];

/** A Courant number cΔt/h as a factor. */
export const courantFactor = (weight: number): Operator => [{ x: 0, y: 0, speed: 1, weight }];

export function plus(...operators: Operator[]): Operator {
  const merged = new Map<string, Monomial>();
  for (const term of operators.flat()) {
    const key = `${term.x} ${term.y} ${term.speed}`;
    merged.set(key, { ...term, weight: term.weight + (merged.get(key)?.weight ?? 0) });
  }
  return [...merged.values()].filter(({ weight }) => weight !== 0);
}

export function times(...factors: (Operator | number)[]): Operator {
  const multiply = (left: Operator, right: Operator): Operator =>
    plus(
      left.flatMap((a) =>
        right.map((b) => ({
          x: a.x + b.x,
          y: a.y + b.y,
          speed: a.speed + b.speed,
          weight: a.weight * b.weight,
        })),
      ),
    );
  return factors
    .map((factor) => (typeof factor === "number" ? constant(factor) : factor))
    .reduce(multiply, constant(1));
}

export const power = (operator: Operator, exponent: number): Operator =>
  times(...Array<Operator>(exponent).fill(operator));

/** The same operator, switched off away from objects' surfaces. Append its terms to a finished operator. */
export const besideSurfaces = (operator: Operator): Operator =>
  operator.map((term) => ({ ...term, isLocal: true }));

export const degreeOf = ({ x, y }: Monomial): number => x + y;

/** How many nodes away the operators reach. */
export const haloOf = (operators: readonly Operator[]): number =>
  Math.max(1, ...operators.flat().map(degreeOf));
