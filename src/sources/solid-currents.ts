/** Turns the sources of a 3D scene into dipoles, which any method can spread on its nodes. */
import { cross, dot, minus, plus, scaled, toVector, unit, type Vector } from "../geometry/vectors";
import { besselTable } from "../numerics/bessel";
import { add, type Complex, complex, multiply, polar, scale } from "../numerics/complex";
import { clamp, TAU } from "../numerics/scalar";
import { contains, extentsOf } from "../scenario/domain";
import type { SolidComponent } from "../scenario/fields";
import type { Domain, Source, SourceOf } from "../scenario/schema";
import { complexAmplitude, divideLine, headingOf, phaseAcross, type WaveMedium } from "./currents";

/** A part of J, for components 0 to 2, or of M, for 3 to 5, concentrated at a point: current times length. */
export interface Dipole {
  at: Vector;
  component: SolidComponent;
  strength: Complex;
}

export interface SolidSurroundings {
  domain: Domain;
  /** How far apart to place the dipoles that stand for a line or a sheet. */
  spacing: number;
  /** With a = ε and b = μ. */
  mediumAt(point: Vector): WaveMedium;
}

const UP: Vector = [0, 0, 1];

/** The unit vector along a source's E or current. Only the part of `polarization` across a wave's heading counts. */
export function polarizationOf(source: Source): Vector {
  const given = source.polarization && unit(toVector(source.polarization));
  if (source.kind === "line") return given ?? unit(minus(toVector(source.to), toVector(source.from)));
  if (!("angle" in source)) return given ?? UP;
  const heading = headingOf(source);
  const wanted = given ?? (Math.abs(heading[2]) > 0.999 ? [1, 0, 0] : UP);
  return unit(plus(wanted, heading, -dot(wanted, heading)));
}

/** A current along a vector, as its parts along the axes. */
function dipolesAlong(at: Vector, moment: Vector, strength: Complex, isMagnetic = false): Dipole[] {
  return moment.flatMap((part, axis) =>
    part === 0
      ? []
      : { at, component: (axis + (isMagnetic ? 3 : 0)) as SolidComponent, strength: scale(strength, part) },
  );
}

export function dipolesOf(
  source: Exclude<Source, { kind: "plane" }>,
  surroundings: SolidSurroundings,
): Dipole[] {
  const amplitude = complexAmplitude(source);
  const polarization = polarizationOf(source);
  if (source.kind === "point")
    return dipolesAlong(toVector(source.at), polarization, amplitude, source.magnetic);
  if (source.kind === "beam") return beamDipoles(source, surroundings);
  const from = toVector(source.from);
  const span = minus(toVector(source.to), from);
  if (source.kind === "line") {
    return divideLine(from, toVector(source.to), surroundings).flatMap(({ along, length }) =>
      dipolesAlong(plus(from, span, along), polarization, scale(amplitude, length)),
    );
  }
  const { a, b } = surroundings.mediumAt(plus(from, span, 0.5));
  const phase = phaseAcross(source, Math.sqrt(a * b));
  return Array.from({ length: source.count }, (_, i) => i / (source.count - 1)).flatMap((along) =>
    dipolesAlong(plus(from, span, along), polarization, multiply(amplitude, polar(1, phase * (along - 0.5)))),
  );
}

/**
 * A Huygens sheet across the beam, which radiates forwards only. The field on it is a sum of true plane waves with a
 * Gaussian spectrum. They are summed round the axis in closed form, which leaves Bessel functions of the radius.
 */
function beamDipoles(source: SourceOf<"beam">, surroundings: SolidSurroundings): Dipole[] {
  const { waist, focus } = source;
  const { domain, spacing } = surroundings;
  const centre = toVector(source.at);
  const along = polarizationOf(source);
  const across = cross(headingOf(source), along);
  const { a, b } = surroundings.mediumAt(centre);
  const k = TAU * source.waveform.frequency * Math.sqrt(a * b);
  const reach = Math.min(
    3.5 * Math.hypot(waist, (2 * focus) / (k * waist), 2 / k),
    Math.hypot(...extentsOf(domain)),
  );
  const profile = beamProfile(k, waist, focus, reach);
  const amplitude = scale(complexAmplitude(source), spacing ** 2);
  const admittance = Math.sqrt(a / b);

  const dipoles: Dipole[] = [];
  const half = Math.ceil(reach / spacing);
  for (let i = -half; i < half; i++) {
    for (let j = -half; j < half; j++) {
      const [p, q] = [(i + 0.5) * spacing, (j + 0.5) * spacing];
      const at = plus(plus(centre, along, p), across, q);
      if (Math.hypot(p, q) > reach || !contains(domain, at)) continue;
      const [electric, magnetic, twisted] = profile(Math.hypot(p, q)).map((value) =>
        multiply(value, amplitude),
      );
      const turn = 2 * Math.atan2(q, p);
      const twist = plus(scaled(along, Math.cos(turn)), across, Math.sin(turn));
      // J = n × H and M = E × n.
      dipoles.push(
        ...dipolesAlong(at, scaled(along, -admittance), magnetic),
        ...dipolesAlong(at, scaled(twist, admittance), twisted),
        ...dipolesAlong(at, scaled(across, -1), electric, true),
      );
    }
  }
  return dipoles;
}

/** At a radius on the sheet: E, and the parts of Z·H that go as 1 and as twice the azimuth. */
function beamProfile(k: number, waist: number, focus: number, reach: number): (radius: number) => Complex[] {
  const widest = Math.asin(Math.min(1, 9 / (k * waist)));
  const count = clamp(Math.ceil(2 * k * (reach + Math.abs(focus)) * widest), 48, 2048);
  const cones = Array.from({ length: count }, (_, i) => {
    const angle = (widest * (i + 0.5)) / count;
    const [sin, cos] = [Math.sin(angle), Math.cos(angle)];
    const spectrum = ((k * waist) ** 2 / 2) * Math.exp(-(((k * sin * waist) / 2) ** 2));
    return { sin, cos, weight: polar((spectrum * sin * cos * widest) / count, -k * focus * cos) };
  });
  const known = new Map<number, Complex[]>();
  return (radius) => {
    const fields =
      known.get(radius) ??
      cones.reduce(
        (totals, { sin, cos, weight }) => {
          const [j0, , j2] = besselTable(complex(k * sin * radius), 2).j.map(({ re }) => re);
          const factors = [j0, (j0 * (1 + cos * cos)) / (2 * cos), (j2 * sin * sin) / (2 * cos)];
          return totals.map((total, i) => add(total, scale(weight, factors[i])));
        },
        [complex(0), complex(0), complex(0)],
      );
    known.set(radius, fields);
    return fields;
  };
}
