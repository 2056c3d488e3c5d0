/** Recognises a 3D scene as one sphere in a plane wave, which Mie's series solves. */
import { farDirections } from "../../engine/monitors/far-field";
import type { MonitorResult } from "../../engine/monitors/types";
import { sphereScattering, type SphereScattering } from "../../exact/sphere";
import { cross, dot, type Vector } from "../../geometry/vectors";
import { complex, multiply, scale } from "../../numerics/complex";
import { clamp, TAU } from "../../numerics/scalar";
import { allBoundariesOf } from "../../scenario/domain";
import { PEC } from "../../scenario/rules";
import type { Monitor, Scenario } from "../../scenario/schema";
import { headingOf } from "../../sources/currents";
import { polarizationOf } from "../../sources/solid-currents";
import { indexOf, isClear, layerConstants, uniformMaterial } from "./media";

/** The series at each frequency. The sphere must have the μ of its surroundings, or be metal. */
function recogniseSphere(scenario: Scenario): ((frequency: number) => SphereScattering) | undefined {
  const { physics, domain, objects, sources, background, initial } = scenario;
  const [sphere] = objects;
  if (physics !== "maxwell3d" || initial || sources.length !== 1 || sources[0].kind !== "plane")
    return undefined;
  if (objects.length !== 1 || sphere.shape !== "sphere") return undefined;
  const { center, radius, material } = sphere;
  const isInside = center.every(
    (x, axis) => x - radius >= domain.min[axis] && x + radius <= domain.max[axis],
  );
  if (!isInside || allBoundariesOf(domain).some((side) => side !== "open")) return undefined;
  const [outside, inside] = [background, material].map((name) => uniformMaterial(scenario, name));
  if (!outside || !isClear(outside) || (material !== PEC && inside?.mu !== outside.mu)) return undefined;
  const index = indexOf(outside);
  return (frequency) => {
    const k = inside && layerConstants(inside, physics, complex(TAU * frequency)).k;
    const contrast = k && scale(multiply(k, k), 1 / (TAU * frequency * index) ** 2);
    return sphereScattering(radius, frequency * index, contrast);
  };
}

export function sphereMonitor(scenario: Scenario, monitor: Monitor): MonitorResult | undefined {
  const seriesAt = recogniseSphere(scenario);
  if (!seriesAt || (monitor.kind !== "scattering" && monitor.kind !== "farfield")) return undefined;
  const series = monitor.frequencies.map(seriesAt);
  if (monitor.kind === "scattering")
    return {
      scattering: series.map(({ scattering }) => scattering),
      absorption: series.map(({ absorption }) => absorption),
    };
  const [source] = scenario.sources;
  if (source.kind !== "plane") return undefined;
  const [forward, electric] = [headingOf(source), polarizationOf(source)];
  const magnetic = cross(forward, electric);
  const anglesOf = (direction: Vector): [number, number] => [
    Math.acos(clamp(dot(direction, forward), -1, 1)),
    Math.atan2(dot(direction, magnetic), dot(direction, electric)),
  ];
  const places = farDirections(monitor, true).directions.map(anglesOf);
  return { rcs: series.map(({ rcs }) => places.map((place) => rcs(...place))) };
}
