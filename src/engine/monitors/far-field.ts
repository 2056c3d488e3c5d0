/** The far field, from Green's representation of the scattered field on the domain's edge. */
import { cross, dot, toVector, type Vector } from "../../geometry/vectors";
import { absSquared, add, complex, multiply, polar, scale } from "../../numerics/complex";
import { linspace, sum, TAU } from "../../numerics/scalar";
import { isInSpace } from "../../scenario/domain";
import type { MonitorOf } from "../../scenario/schema";
import { directionOf } from "../../sources/currents";
import {
  type EdgeField,
  incidentDirection,
  incidentIntensity,
  overFrequencies,
  requestEnclosure,
} from "./flux";
import type { MonitorKind } from "./types";

const EVERY_SECOND_DEGREE = linspace(0, 358, 180);
const LOBE = { angles: linspace(0, 354, 60), elevations: linspace(-90, 90, 31) };

/** Where a monitor looks, with the angle running fastest. */
export function farDirections(
  monitor: MonitorOf<"farfield">,
  isSolid: boolean,
): { angles: number[]; elevations: number[]; directions: Vector[] } {
  const angles = monitor.angles ?? (isSolid ? LOBE.angles : EVERY_SECOND_DEGREE);
  const elevations = monitor.elevations ?? (isSolid && !monitor.angles ? LOBE.elevations : [0]);
  const directions = elevations
    .map(directionOf)
    .flatMap(([level, up]) => angles.map(directionOf).map(([x, y]): Vector => [level * x, level * y, up]));
  return { angles, elevations, directions };
}

/** The wave in the medium round the domain, at one frequency. */
interface Carrier {
  k: number;
  impedance: number;
  cyclesPerStep: number;
}

/** The node spacing along each axis, if the pieces come from a staggered grid. */
function spacingsOf(edge: EdgeField[], dimension: number): number[] | undefined {
  const spacings = Array.from(
    { length: dimension },
    (_, axis) => edge.find(({ normal }) => normal[axis] !== 0)?.depth ?? 0,
  );
  return spacings.every((spacing) => spacing > 0) ? spacings : undefined;
}

/**
 * The plane wave that picks one direction out of the edge's fields. On a staggered grid it is the grid's own wave:
 * the true one would let a strong forward lobe leak into the back. `slope` is what differences make of its direction,
 * and `mean` what the mean of two nodes makes of its size, along each axis.
 */
function testWave(
  spacings: number[] | undefined,
  outward: Vector,
  { k, cyclesPerStep }: Carrier,
): { wavenumber: number; slope: Vector; mean: Vector } {
  if (!spacings) return { wavenumber: k, slope: outward, mean: [1, 1, 1] };
  const stepped = (k * Math.sin(Math.PI * cyclesPerStep)) / (Math.PI * cyclesPerStep);
  const wavenumber =
    stepped * (1 + (k ** 2 * sum(spacings.map((h, axis) => (h * outward[axis] ** 2) ** 2))) / 24);
  const halves = spacings.map((h, axis) => (wavenumber * outward[axis] * h) / 2);
  const slope = toVector(halves.map((half, axis) => (2 * Math.sin(half)) / (stepped * spacings[axis])));
  return { wavenumber, slope, mean: toVector(halves.map(Math.cos)) };
}

const meanAcross = (mean: Vector, normal: Vector): number =>
  sum(normal.map((part, axis) => part * part * mean[axis]));

/** P(φ) = k |∮ (r̂·n u + Z wₙ) exp(−ik r̂·x) ds|² / (16π Z), for each radian. */
function planarPattern(edge: EdgeField[], directions: Vector[], carrier: Carrier): number[] {
  const { k, impedance } = carrier;
  const spacings = spacingsOf(edge, 2);
  return directions.map((outward) => {
    const { wavenumber, slope, mean } = testWave(spacings, outward, carrier);
    let integral = complex(0);
    for (const { scattered, normal, size, at } of edge) {
      const source = add(
        scale(scattered.scalar, dot(slope, normal)),
        scale(scattered.outwardFlux, impedance * meanAcross(mean, normal)),
      );
      integral = add(integral, multiply(source, polar(size, -wavenumber * dot(outward, at))));
    }
    return (k * absSquared(integral)) / (8 * TAU * impedance);
  });
}

/**
 * P(r̂) = k² |r̂ × (L + Z r̂ × N)|² / (32π² Z), for each steradian. N and L are the integrals of the surface currents
 * n × H and E × n, with the phase exp(−ik r̂·x).
 */
function solidPattern(edge: EdgeField[], directions: Vector[], carrier: Carrier): number[] {
  const { k, impedance } = carrier;
  const spacings = spacingsOf(edge, 3);
  const sheets = groupSheets(edge);
  return directions.map((outward) => {
    const { wavenumber, slope, mean } = testWave(spacings, outward, carrier);
    const far = [0, 0, 0, 0, 0, 0];
    for (const sheet of sheets) {
      const { normal, along } = sheet;
      const sums = transformSheet(sheet, outward, wavenumber);
      const fromElectric = cross(slope, cross(along, normal));
      const fromMagnetic = cross(slope, cross(along, slope));
      // H is a mean of two nodes here, so the test wave's own mean goes with E.
      const onElectric = meanAcross(mean, normal);
      for (let i = 0; i < 6; i++) {
        const axis = i >> 1;
        far[i] +=
          onElectric * fromElectric[axis] * sums[i & 1] + impedance * fromMagnetic[axis] * sums[2 + (i & 1)];
      }
    }
    return (k ** 2 * sum(far.map((part) => part * part))) / (8 * TAU ** 2 * impedance);
  });
}

/** The pieces that share a normal and a tangent. A lobe has thousands of directions, so they are packed for speed. */
interface Sheet {
  normal: Vector;
  along: Vector;
  /** For each axis, the distinct coordinates of the pieces. */
  coordinates: number[][];
  /** For each piece, its three places in `coordinates`. */
  places: number[];
  /** For each piece, area × (Re E, Im E, Re H, Im H). */
  fields: number[];
}

function groupSheets(edge: EdgeField[]): Sheet[] {
  const sheets = new Map<string, Sheet & { seen: Map<number, number>[] }>();
  for (const { normal, along = normal, at, size, scattered } of edge) {
    const key = [...normal, ...along].join();
    const sheet = sheets.get(key) ?? {
      normal,
      along,
      coordinates: [[], [], []],
      places: [],
      fields: [],
      seen: at.map(() => new Map<number, number>()),
    };
    sheets.set(key, sheet);
    at.forEach((coordinate, axis) => {
      const place = sheet.seen[axis].get(coordinate) ?? sheet.coordinates[axis].push(coordinate) - 1;
      sheet.seen[axis].set(coordinate, place);
      sheet.places.push(place);
    });
    for (const { re, im } of [scattered.scalar, scattered.outwardFlux])
      sheet.fields.push(size * re, size * im);
  }
  return [...sheets.values()];
}

/** Σ fields · exp(−ik r̂·x). The phase is a product over the axes, so it needs few sines. */
function transformSheet(
  { coordinates, places, fields }: Sheet,
  outward: Vector,
  wavenumber: number,
): number[] {
  const [xs, ys, zs] = coordinates.map((list, axis) =>
    list.map((coordinate) => polar(1, -wavenumber * outward[axis] * coordinate)),
  );
  let [electricRe, electricIm, magneticRe, magneticIm] = [0, 0, 0, 0];
  for (let place = 0, at = 0; place < places.length; place += 3, at += 4) {
    const { re, im } = multiply(multiply(xs[places[place]], ys[places[place + 1]]), zs[places[place + 2]]);
    electricRe += fields[at] * re - fields[at + 1] * im;
    electricIm += fields[at] * im + fields[at + 1] * re;
    magneticRe += fields[at + 2] * re - fields[at + 3] * im;
    magneticIm += fields[at + 2] * im + fields[at + 3] * re;
  }
  return [electricRe, electricIm, magneticRe, magneticIm];
}

export const farField: MonitorKind<MonitorOf<"farfield">> = {
  request: requestEnclosure,
  report(monitor, scenario, observation) {
    const { frequencies } = monitor;
    const isSolid = isInSpace(scenario);
    const { angles, elevations, directions } = farDirections(monitor, isSolid);
    const { a, b } = observation.facts.medium ?? { a: 1, b: 1 };
    const isScattering = scenario.sources.length === 1 && scenario.sources[0].kind === "plane";

    const patterns = overFrequencies(observation, (edge, i) => {
      const carrier = {
        k: TAU * frequencies[i] * Math.sqrt(a * b),
        impedance: Math.sqrt(b / a),
        cyclesPerStep: frequencies[i] * observation.dt,
      };
      const reference = isScattering ? incidentIntensity(edge, incidentDirection(scenario)) : 1;
      return (isSolid ? solidPattern : planarPattern)(edge, directions, carrier).map(
        (power) => power / reference,
      );
    });
    const times = (factor: number): (number | null)[][] =>
      patterns.map((pattern) => directions.map((_, i) => pattern && factor * pattern[i]));
    return {
      frequencies,
      angles,
      ...(isSolid ? { elevations } : {}),
      power: times(1),
      ...(isScattering ? { rcs: times(isSolid ? 2 * TAU : TAU) } : {}),
    };
  },
};
