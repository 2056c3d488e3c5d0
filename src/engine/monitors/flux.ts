/**
 * Monitors that watch the domain's edge. Each records the total and the incident field there in the same run,
 * so the scattered field and the incident power need no reference run.
 */
import type { Point } from "../../geometry/rings";
import {
  absSquared,
  add,
  type Complex,
  complex,
  multiply,
  polar,
  scale,
  subtract,
} from "../../numerics/complex";
import { sum, TAU } from "../../numerics/scalar";
import { InputError } from "../../scenario/errors";
import type { Monitor, MonitorOf, Scenario } from "../../scenario/schema";
import type { Discretisation, EdgePiece } from "../../solver/contract";
import { directionOf } from "../../sources/currents";
import type { MonitorKind, Observation, Request } from "./types";

type Wave = { scalar: Complex; outwardFlux: Complex };

interface EdgeField extends Record<"total" | "incident" | "scattered", Wave> {
  at: Point;
  normal: Point;
  length: number;
  depth?: number;
}

const dot = (a: Point, b: Point): number => a[0] * b[0] + a[1] * b[1];

function requestEdge(pieces: EdgePiece[], discretisation: Discretisation): Request {
  return {
    spectra: pieces.flatMap(({ scalar, outwardFlux }) => [
      scalar.total,
      outwardFlux.total,
      scalar.incident,
      outwardFlux.incident,
    ]),
    facts: {
      edge: pieces.map(({ at, normal, length, depth }) => ({ at, normal, length, depth })),
      medium: discretisation.surrounding(),
    },
  };
}

function requestEnclosure(monitor: Monitor, scenario: Scenario, discretisation: Discretisation): Request {
  if (!discretisation.surrounding()) {
    throw InputError.at(
      ["monitors", scenario.monitors.indexOf(monitor)],
      `A ${monitor.kind} monitor needs one uniform, lossless material all round the domain's edge. ` +
        "Enlarge the domain, so that no object reaches it.",
    );
  }
  return requestEdge(discretisation.edge(), discretisation);
}

/** Evaluates `measure` on the edge's fields at each frequency. */
function overFrequencies<Value>(
  { spectra, facts }: Observation,
  measure: (edge: EdgeField[], frequency: number) => Value,
): (Value | null)[] {
  return spectra.map((samples, frequency) => {
    if (!samples) return null;
    const edge = (facts.edge ?? []).map((piece, i): EdgeField => {
      const [scalar, flux, incidentScalar, incidentFlux] = samples.slice(4 * i, 4 * i + 4);
      return {
        ...piece,
        total: { scalar, outwardFlux: flux },
        incident: { scalar: incidentScalar, outwardFlux: incidentFlux },
        scattered: { scalar: subtract(scalar, incidentScalar), outwardFlux: subtract(flux, incidentFlux) },
      };
    });
    return measure(edge, frequency);
  });
}

/** The mean power that one part of the field carries out through some of the edge. */
function outflow(edge: EdgeField[], part: "total" | "incident" | "scattered"): number {
  return sum(
    edge.map((piece) => {
      const { scalar, outwardFlux } = piece[part];
      return (piece.length * (scalar.re * outwardFlux.re + scalar.im * outwardFlux.im)) / 2;
    }),
  );
}

function incidentDirection({ sources: [source] }: Scenario): Point {
  return directionOf(source.kind === "plane" ? source.angle : 0);
}

const entryOf = (edge: EdgeField[], direction: Point): EdgeField[] =>
  edge.filter(({ normal }) => dot(normal, direction) < 0);

/** The plane wave's power per unit width, as the grid carries it. */
function incidentIntensity(edge: EdgeField[], direction: Point): number {
  const entry = entryOf(edge, direction);
  return outflow(entry, "incident") / sum(entry.map(({ normal, length }) => dot(normal, direction) * length));
}

export const scattering: MonitorKind<MonitorOf<"scattering">> = {
  request: requestEnclosure,
  report({ frequencies }, scenario, observation) {
    const widths = overFrequencies(observation, (edge) => {
      const intensity = incidentIntensity(edge, incidentDirection(scenario));
      return {
        scattered: outflow(edge, "scattered") / intensity,
        absorbed: -outflow(edge, "total") / intensity,
      };
    });
    return {
      frequencies,
      scattering: widths.map((width) => width && width.scattered),
      absorption: widths.map((width) => width && width.absorbed),
      extinction: widths.map((width) => width && width.scattered + width.absorbed),
    };
  },
};

export const transmission: MonitorKind<MonitorOf<"transmission">> = {
  request(_, scenario, discretisation) {
    const direction = incidentDirection(scenario);
    const ends = discretisation.edge().filter(({ normal }) => dot(normal, direction) !== 0);
    return requestEdge(ends, discretisation);
  },
  report({ frequencies }, scenario, observation) {
    const direction = incidentDirection(scenario);
    const shares = overFrequencies(observation, (edge) => {
      const entry = entryOf(edge, direction);
      const exit = entryOf(edge, [-direction[0], -direction[1]]);
      const power = -outflow(entry, "incident");
      return { reflected: outflow(entry, "scattered") / power, transmitted: outflow(exit, "total") / power };
    });
    return {
      frequencies,
      reflectance: shares.map((share) => share && share.reflected),
      transmittance: shares.map((share) => share && share.transmitted),
    };
  },
};

const EVERY_SECOND_DEGREE = Array.from({ length: 180 }, (_, i) => 2 * i);

/**
 * The plane wave that picks one direction out of the edge's fields, and its weights on the scalar and the flux.
 * On a staggered grid it is the grid's own wave. The true one would let a strong forward lobe leak into the back.
 */
function testWave(
  edge: EdgeField[],
  outward: Point,
  k: number,
  cyclesPerStep: number,
): { wavenumber: number; weigh: (piece: EdgeField) => [number, number] } {
  const [hx, hy] = [0, 1].map((axis) => edge.find(({ normal }) => normal[axis] !== 0)?.depth);
  if (!hx || !hy) return { wavenumber: k, weigh: ({ normal }) => [dot(outward, normal), 1] };
  const stepped = (k * Math.sin(Math.PI * cyclesPerStep)) / (Math.PI * cyclesPerStep);
  const wavenumber =
    stepped * (1 + (k ** 2 * ((hx * outward[0] ** 2) ** 2 + (hy * outward[1] ** 2) ** 2)) / 24);
  const weigh = ({ normal, depth = 0 }: EdgeField): [number, number] => {
    const half = (wavenumber * dot(outward, normal) * depth) / 2;
    return [(2 * Math.sin(half)) / (stepped * depth), Math.cos(half)];
  };
  return { wavenumber, weigh };
}

export const farField: MonitorKind<MonitorOf<"farfield">> = {
  request: requestEnclosure,
  report({ frequencies, angles = EVERY_SECOND_DEGREE }, scenario, observation) {
    const { a, b } = observation.facts.medium ?? { a: 1, b: 1 };
    const impedance = Math.sqrt(b / a);
    const isScattering = scenario.sources.length === 1 && scenario.sources[0].kind === "plane";

    // Green's representation far away: P(φ) = k |∮ (r̂·n u + Z wₙ) exp(−ik r̂·x) ds|² / (16π Z).
    const patterns = overFrequencies(observation, (edge, i) => {
      const k = TAU * frequencies[i] * Math.sqrt(a * b);
      const reference = isScattering ? incidentIntensity(edge, incidentDirection(scenario)) : 1;
      return angles.map((angle) => {
        const outward = directionOf(angle);
        const { wavenumber, weigh } = testWave(edge, outward, k, frequencies[i] * observation.dt);
        let integral = complex(0);
        for (const piece of edge) {
          const { scalar, outwardFlux } = piece.scattered;
          const [onScalar, onFlux] = weigh(piece);
          const source = add(scale(scalar, onScalar), scale(outwardFlux, impedance * onFlux));
          integral = add(
            integral,
            multiply(source, polar(piece.length, -wavenumber * dot(outward, piece.at))),
          );
        }
        return (k * absSquared(integral)) / (8 * TAU * impedance * reference);
      });
    });
    const times = (factor: number): (number | null)[][] =>
      patterns.map((pattern) => angles.map((_, i) => pattern && factor * pattern[i]));
    return { frequencies, angles, power: times(1), ...(isScattering ? { rcs: times(TAU) } : {}) };
  },
};
