/** Recognises a scene of flat layers that lie square to an axis, and gives their exact positions. */
import { roundTo, wrap } from "../numerics/scalar";
import { boundariesOf, dimensionOf } from "../scenario/domain";
import { VACUUM } from "../scenario/rules";
import type { Scenario, SceneObject } from "../scenario/schema";

/** Each layer runs from its start to the next one's. The first starts at the domain's side. */
export interface FlatLayers {
  axis: number;
  layers: { start: number; material: string }[];
}

/** The stretch of an axis that an object fills, if it spans the domain the other way. */
export function layerExtent(object: SceneObject, { domain }: Scenario, axis: number): number[] | undefined {
  const extent = (sizes: number[], centre: number[], along: number): number[] =>
    [-0.5, 0.5].map((side) => roundTo(centre[along] + side * sizes[along], 15));
  if (dimensionOf(domain) === 1 && "radius" in object) return extent([2 * object.radius], object.center, 0);
  if (dimensionOf(domain) === 1 && "size" in object) return extent(object.size, object.center, 0);
  if (object.shape !== "rectangle" || object.angle % 90 !== 0) return undefined;
  const sizes = object.angle % 180 === 0 ? object.size : object.size.toReversed();
  const [low, high] = extent(sizes, object.center, 1 - axis);
  const [min, max] = [domain.min[1 - axis], domain.max[1 - axis]];
  const slack = 1e-12 * (max - min);
  const isPeriodic = boundariesOf(domain, 1 - axis)[0] === "periodic";
  const spans = isPeriodic ? high - low >= max - min - slack : low <= min + slack && high >= max - slack;
  return spans ? extent(sizes, object.center, axis) : undefined;
}

/** Undefined if some object is not a rectangle across the whole domain, or if two cross. */
export function flatLayersOf(scenario: Scenario): FlatLayers | undefined {
  const { domain, objects } = scenario;
  const axis = domain.min.findIndex((_, along) =>
    objects.every((item) => layerExtent(item, scenario, along)),
  );
  if (axis < 0) return undefined;

  const [min, max] = [domain.min[axis], domain.max[axis]];
  const isPeriodic = boundariesOf(domain, axis)[0] === "periodic";
  const extents = objects.map((object) => layerExtent(object, scenario, axis) ?? []);
  const covers = ([low, high]: number[], x: number): boolean =>
    isPeriodic ? wrap(x - low, max - min) < high - low : low < x && x < high;
  // Rounding may part edges that are meant to meet.
  const slack = 1e-12 * (max - min);
  const starts = [min, ...extents.flat().map((x) => (isPeriodic ? min + wrap(x - min, max - min) : x))]
    .filter((x) => x >= min && x < max - slack)
    .sort((a, b) => a - b)
    .filter((x, i, all) => i === 0 || x > all[i - 1] + slack);
  const pieces = starts.map((start, i) => {
    const middle = (start + (starts[i + 1] ?? max)) / 2;
    const top = objects.findLast((_, j) => covers(extents[j], middle));
    return { start, material: top?.material ?? scenario.background ?? VACUUM };
  });
  return { axis, layers: pieces.filter(({ material }, i) => material !== pieces[i - 1]?.material) };
}
