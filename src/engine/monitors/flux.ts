/**
 * Monitors that watch the domain's edge. Each records the total and the incident field there in the same run,
 * so the scattered field and the incident power need no reference run.
 */
import { dot, scaled, type Vector } from "../../geometry/vectors";
import { type Complex, subtract } from "../../numerics/complex";
import { sum } from "../../numerics/scalar";
import { InputError } from "../../scenario/errors";
import type { Monitor, MonitorOf, Scenario } from "../../scenario/schema";
import { headingOf } from "../../sources/currents";
import type { Observers, Piece, PieceShape } from "./observers";
import type { MonitorKind, Observation, Request } from "./types";

type Wave = { scalar: Complex; outwardFlux: Complex };

export type EdgeField = PieceShape & Record<"total" | "incident" | "scattered", Wave>;

function requestEdge(pieces: Piece[], observers: Observers): Request {
  return {
    spectra: pieces.flatMap(({ scalar, outwardFlux }) => [
      scalar.total,
      outwardFlux.total,
      scalar.incident,
      outwardFlux.incident,
    ]),
    facts: {
      edge: pieces.map(({ shape }) => shape),
      medium: observers.surrounding(),
    },
  };
}

export function requestEnclosure(monitor: Monitor, scenario: Scenario, observers: Observers): Request {
  if (!observers.surrounding()) {
    throw InputError.at(
      ["monitors", scenario.monitors.indexOf(monitor)],
      `A ${monitor.kind} monitor needs one uniform, lossless material all round the domain's edge. ` +
        "Enlarge the domain, so that no object reaches it.",
    );
  }
  return requestEdge(observers.edge(), observers);
}

/** Evaluates `measure` on the edge's fields at each frequency. */
export function overFrequencies<Value>(
  { spectra, facts }: Observation,
  measure: (edge: EdgeField[], frequency: number) => Value,
): (Value | null)[] {
  return spectra.map((samples, frequency) => {
    if (!samples) return null;
    const edge = (facts.edge ?? []).map(({ at, normal, size, along, depth }, i): EdgeField => {
      const [scalar, flux, incidentScalar, incidentFlux] = samples.slice(4 * i, 4 * i + 4);
      // Spreading the piece instead would take many times as long.
      return {
        at,
        normal,
        size,
        along,
        depth,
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
      return (piece.size * (scalar.re * outwardFlux.re + scalar.im * outwardFlux.im)) / 2;
    }),
  );
}

export function incidentDirection({ sources: [source] }: Scenario): Vector {
  return headingOf(source.kind === "plane" ? source : { angle: 0 });
}

const entryOf = (edge: EdgeField[], direction: Vector): EdgeField[] =>
  edge.filter(({ normal }) => dot(normal, direction) < 0);

/** The plane wave's power per unit width, or area, as the grid carries it. */
export function incidentIntensity(edge: EdgeField[], direction: Vector): number {
  const entry = entryOf(edge, direction);
  // In 3D each patch is there twice, once for each tangent.
  const facing = entry.map(({ normal, size, along }) => dot(normal, direction) * (along ? size / 2 : size));
  return outflow(entry, "incident") / sum(facing);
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
  request(_, scenario, observers) {
    const direction = incidentDirection(scenario);
    const ends = observers.edge().filter(({ shape }) => dot(shape.normal, direction) !== 0);
    return requestEdge(ends, observers);
  },
  report({ frequencies }, scenario, observation) {
    const direction = incidentDirection(scenario);
    const shares = overFrequencies(observation, (edge) => {
      const entry = entryOf(edge, direction);
      const exit = entryOf(edge, scaled(direction, -1));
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
