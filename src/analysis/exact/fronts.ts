/** Where a 2D scene's waves would be in its background alone, if the grid did not slow them. */
import type { Plan } from "../../engine/plan";
import { type Point, toPoint } from "../../geometry/rings";
import { linspace, TAU, toRadians } from "../../numerics/scalar";
import { extentsOf } from "../../scenario/domain";
import type { Scenario, SourceOf } from "../../scenario/schema";
import { directionOf } from "../../sources/currents";
import { transientEnd } from "../../sources/waveform";
import { spanAlong } from "./layouts";
import { indexOf, initialData, isClear, uniformMaterial } from "./media";

/** A circle, or the line that lies `distance` from the origin along `direction`. */
export type Front = { centre: Point; radius: number } | { direction: Point; distance: number };

/** Beyond this many crests of one source, only every second or third is given. */
const MOST_CRESTS = 48;
const SCAN_POINTS = 161;

/** For a continuous wave, its crests. For a pulse, its middle. `time` is the run's own. */
export function frontsOf({ scenario, program }: Plan): (time: number) => Front[] {
  const medium = uniformMaterial(scenario, scenario.background);
  if (!medium || !isClear(medium)) return () => [];
  const speed = 1 / indexOf(medium);
  const origin = releasePoint(scenario);
  const diagonal = Math.hypot(...extentsOf(scenario.domain));
  return (time) => [
    ...(origin ? [{ centre: origin, radius: speed * time }] : []),
    ...scenario.sources.flatMap((source): Front[] => {
      if (source.kind === "plane") {
        const direction = directionOf(source.angle);
        const distances = reached(
          source,
          spanAlong(scenario, direction),
          speed,
          time,
          program.planeLead ?? 0,
          0,
        );
        return distances.map((distance) => ({ direction, distance }));
      }
      if (source.kind !== "point") return [];
      // Far from its source, −H₀(kr) has the phase kr + 3π/4.
      const radii = reached(source, [0, diagonal], speed, time, 0, (3 * Math.PI) / 4);
      return radii.map((radius) => ({ centre: toPoint(source.at), radius }));
    }),
  ];
}

/** The places along the wave's path, for a wave that goes as cos(ks − ωt + phase) and leaves `first` at `delay`. */
function reached(
  { waveform, amplitude, phase }: SourceOf<"plane" | "point">,
  [first, last]: [number, number],
  speed: number,
  time: number,
  delay: number,
  extraPhase: number,
): number[] {
  const isOnPath = (place: number): boolean =>
    place > first && place <= Math.min(last, first + speed * (time - delay));
  if (waveform.kind === "pulse")
    return [first + speed * (time - delay - transientEnd(waveform) / 2)].filter(isOnPath);
  const wavelength = speed / waveform.frequency;
  const turns = (toRadians(phase) + extraPhase) / TAU + (amplitude < 0 ? 0.5 : 0);
  const spacing = wavelength * Math.ceil((last - first) / wavelength / MOST_CRESTS);
  const crest = speed * time - turns * wavelength;
  const start = crest + spacing * Math.floor((first - crest) / spacing);
  return Array.from({ length: MOST_CRESTS + 2 }, (_, i) => start + i * spacing).filter(isOnPath);
}

/** The middle of the initial field, if it is one compact bump. */
function releasePoint(scenario: Scenario): Point | undefined {
  const { u } = initialData(scenario);
  if (!u) return undefined;
  const { min, max } = scenario.domain;
  const [xs, ys] = [0, 1].map((axis) => linspace(min[axis], max[axis], SCAN_POINTS));
  const samples = ys.flatMap((y) => xs.map((x) => ({ x, y, weight: u(x, y) ** 2 })));
  const total = samples.reduce((partial, { weight }) => partial + weight, 0);
  const mean = (term: (x: number, y: number) => number): number =>
    samples.reduce((partial, { x, y, weight }) => partial + weight * term(x, y), 0) / total;
  const centre: Point = [mean((x) => x), mean((_, y) => y)];
  const spread = Math.sqrt(mean((x, y) => (x - centre[0]) ** 2 + (y - centre[1]) ** 2));
  return spread < 0.1 * Math.min(...extentsOf(scenario.domain)) ? centre : undefined;
}
