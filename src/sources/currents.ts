/** Turns point, line, array and beam sources into point currents, which any method can spread on its nodes. */
import { lerp, type Point, toPoint } from "../geometry/rings";
import { toVector, unit, type Vector } from "../geometry/vectors";
import { add, type Complex, complex, multiply, polar, scale } from "../numerics/complex";
import { clamp, TAU, toRadians } from "../numerics/scalar";
import { contains } from "../scenario/domain";
import type { Component } from "../scenario/fields";
import type { Domain, Source, SourceOf } from "../scenario/schema";

/** A current J in the equation of one component, (a or b) ∂/∂t + … = −J, concentrated at a point. */
export interface PointCurrent {
  at: Point;
  component: Component;
  strength: Complex;
}

/** The coefficients of the wave system in `scenario/fields.ts`. The refractive index is √(ab). */
export interface WaveMedium {
  a: number;
  b: number;
}

export interface Surroundings {
  domain: Domain;
  /** How far apart to place the currents that stand for a continuous line. */
  spacing: number;
  mediumAt(point: Point): WaveMedium;
}

export const complexAmplitude = (source: Source): Complex => polar(source.amplitude, toRadians(source.phase));

/** The unit vector at an angle in degrees, exact along the axes. */
export function directionOf(degrees: number): Point {
  const exact = (value: number): number => (degrees % 90 === 0 ? Math.round(value) : value);
  return [exact(Math.cos(toRadians(degrees))), exact(Math.sin(toRadians(degrees)))];
}

/** The unit vector along which a plane wave or a beam travels, in any dimension. */
export const headingOf = ({ angle, direction }: { angle: number; direction?: number[] }): Vector =>
  direction ? unit(toVector(direction)) : toVector(directionOf(angle));

export function currentsOf(
  source: Exclude<Source, { kind: "plane" }>,
  surroundings: Surroundings,
): PointCurrent[] {
  const amplitude = complexAmplitude(source);
  return unitCurrents(source, surroundings).map((current) => ({
    ...current,
    strength: multiply(current.strength, amplitude),
  }));
}

function unitCurrents(
  source: Exclude<Source, { kind: "plane" }>,
  surroundings: Surroundings,
): PointCurrent[] {
  switch (source.kind) {
    case "point":
      return [{ at: toPoint(source.at), component: 0, strength: complex(1) }];
    case "line": {
      const pieces = piecesOfLine(toPoint(source.from), toPoint(source.to), surroundings);
      return pieces.map(({ at, length }) => ({ at, component: 0, strength: complex(length) }));
    }
    case "array":
      return arrayCurrents(source, surroundings);
    case "beam":
      return beamCurrents(source, surroundings);
  }
}

/** Equal pieces of the part of a segment that lies in the domain. `along` is how far along it each one's middle is. */
export function divideLine(
  from: readonly number[],
  to: readonly number[],
  { domain, spacing }: Pick<Surroundings, "domain" | "spacing">,
): { along: number; length: number }[] {
  const span = from.map((coordinate, axis) => to[axis] - coordinate);
  let start = 0;
  let end = 1;
  for (const axis of [...span.keys()].filter((candidate) => span[candidate] !== 0)) {
    const stops = [domain.min, domain.max].map((side) => (side[axis] - from[axis]) / span[axis]);
    start = Math.max(start, Math.min(...stops));
    end = Math.min(end, Math.max(...stops));
  }
  const length = Math.hypot(...span) * Math.max(0, end - start);
  const count = Math.ceil(length / spacing - 1e-9);
  return Array.from({ length: count }, (_, i) => ({
    along: start + ((end - start) * (i + 0.5)) / count,
    length: length / count,
  })).filter(({ along }) =>
    contains(
      domain,
      from.map((coordinate, axis) => coordinate + along * span[axis]),
    ),
  );
}

const piecesOfLine = (from: Point, to: Point, surroundings: Surroundings): { at: Point; length: number }[] =>
  divideLine(from, to, surroundings).map(({ along, length }) => ({ at: lerp(from, to, along), length }));

/**
 * In radians, from an array's first element to its last, in a medium of this index. The phase shifters turn the
 * main lobe by `steer` from broadside towards the `to` end, at the centre frequency.
 */
export function phaseAcross({ from, to, steer, waveform }: SourceOf<"array">, index: number): number {
  const length = Math.hypot(...from.map((x, axis) => to[axis] - x));
  return TAU * waveform.frequency * index * length * Math.sin(toRadians(steer));
}

function arrayCurrents(source: SourceOf<"array">, surroundings: Surroundings): PointCurrent[] {
  const from = toPoint(source.from);
  const to = toPoint(source.to);
  const { a, b } = surroundings.mediumAt(lerp(from, to, 0.5));
  const phase = phaseAcross(source, Math.sqrt(a * b));
  return Array.from({ length: source.count }, (_, i) => {
    const along = i / (source.count - 1);
    return { at: lerp(from, to, along), component: 0, strength: polar(1, phase * (along - 0.5)) };
  });
}

/**
 * A Huygens sheet across the beam, which radiates forwards only. The field on it is a sum of true plane waves
 * with a Gaussian spectrum, so a tight focus needs no paraxial approximation.
 */
function beamCurrents(source: SourceOf<"beam">, surroundings: Surroundings): PointCurrent[] {
  const { waist, focus } = source;
  const centre = toPoint(source.at);
  const forward = directionOf(source.angle);
  const { a, b } = surroundings.mediumAt(centre);
  const k = TAU * source.waveform.frequency * Math.sqrt(a * b);
  const halfLength = 3.5 * Math.hypot(waist, (2 * focus) / (k * waist), 2 / k);
  const edge = (side: number): Point => [centre[0] - side * forward[1], centre[1] + side * forward[0]];

  const widest = Math.asin(Math.min(1, 9 / (k * waist)));
  const count = clamp(Math.ceil(2 * k * (halfLength + Math.abs(focus)) * widest), 64, 4096);
  const waves = Array.from({ length: count }, (_, i) => {
    const angle = widest * ((2 * i + 1) / count - 1);
    const spectrum =
      (waist / (2 * Math.sqrt(Math.PI))) * Math.exp(-(((k * Math.sin(angle) * waist) / 2) ** 2));
    return { angle, weight: (spectrum * k * Math.cos(angle) * 2 * widest) / count };
  });

  return piecesOfLine(edge(-halfLength), edge(halfLength), surroundings).flatMap(({ at, length }) => {
    const offset = (at[1] - centre[1]) * forward[0] - (at[0] - centre[0]) * forward[1];
    let scalar = complex(0);
    let flux = complex(0);
    for (const { angle, weight } of waves) {
      const wave = polar(weight, k * (offset * Math.sin(angle) - focus * Math.cos(angle)));
      scalar = add(scalar, wave);
      flux = add(flux, scale(wave, Math.sqrt(a / b) * Math.cos(angle)));
    }
    const currents: PointCurrent[] = [
      { at, component: 0, strength: scale(flux, -length) },
      { at, component: 1, strength: scale(scalar, -length * forward[0]) },
      { at, component: 2, strength: scale(scalar, -length * forward[1]) },
    ];
    return currents;
  });
}
