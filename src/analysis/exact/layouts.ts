/** Recognises a scene's objects as a stack of slabs, or as concentric cylinders. */
import type { Wall } from "../../exact/layers";
import { type Point, toPoint } from "../../geometry/rings";
import type { Complex } from "../../numerics/complex";
import { boundariesOf, allBoundariesOf, dimensionOf } from "../../scenario/domain";
import { PEC } from "../../scenario/rules";
import type { Scenario, SceneObject, SourceOf } from "../../scenario/schema";
import { directionOf } from "../../sources/currents";
import { isClear, layerConstants, type Uniform, uniformMaterial, wallOf } from "./media";

/** Layer 0 is the one that the wave comes from. Edge i ends layer i, and if there is a wall, it is the last edge. */
export interface Layers {
  materials: Uniform[];
  edges: number[];
  wall: Wall | undefined;
}

/** Its edges are distances from the origin along the wave's direction. */
export type Stack = Layers;

/** Its edges are radii. */
export interface Rod extends Layers {
  centre: Point;
}

/** The domain's extent along a direction. */
export function spanAlong({ domain }: Scenario, direction: Point): [first: number, last: number] {
  const ends = domain.min.map((low, axis) => [low * direction[axis], domain.max[axis] * direction[axis]]);
  const total = (pick: typeof Math.min): number => ends.reduce((partial, pair) => partial + pick(...pair), 0);
  return [total(Math.min), total(Math.max)];
}

/** Metal ends the layers, since nothing behind it is lit. */
function layersOf(scenario: Scenario, names: (string | undefined)[], edges: number[]): Layers | undefined {
  const metal = names.indexOf(PEC);
  const lit = metal < 0 ? names : names.slice(0, metal);
  const materials = lit.flatMap((name) => uniformMaterial(scenario, name) ?? []);
  if (materials.length === 0 || materials.length < lit.length || !isClear(materials[0])) return undefined;
  if (metal < 0) return { materials, edges, wall: undefined };
  return { materials, edges: edges.slice(0, metal), wall: wallOf("pec", scenario.physics) };
}

/** Where an object begins and ends along an axis, if it fills the domain across it. */
function slabExtent(object: SceneObject, { domain }: Scenario, axis: number): number[] | undefined {
  if (object.shape === "circle" && dimensionOf(domain) === 1)
    return [-1, 1].map((side) => object.center[0] + side * object.radius);
  if (object.shape !== "rectangle" || object.angle % 90 !== 0) return undefined;
  const size = object.angle % 180 === 0 ? object.size : object.size.toReversed();
  const ends = (along: number): number[] =>
    [-0.5, 0.5].map((side) => object.center[along] + side * size[along]);
  const fills = (along: number): boolean =>
    along === axis || (ends(along)[0] <= domain.min[along] && ends(along)[1] >= domain.max[along]);
  return domain.min.every((_, along) => fills(along)) ? ends(axis) : undefined;
}

export function recogniseStack(scenario: Scenario, source: SourceOf<"plane">): Stack | undefined {
  const { domain, objects, physics, background } = scenario;
  if (objects.length === 0 && allBoundariesOf(domain).every((side) => side === "open"))
    return layersOf(scenario, [background], []);
  if (source.angle % 90 !== 0) return undefined;
  const direction = directionOf(source.angle);
  const axis = direction[0] === 0 ? 1 : 0;
  const sides = boundariesOf(domain, axis);
  const [near, far] = direction[axis] > 0 ? sides : sides.toReversed();
  const flanks = dimensionOf(domain) === 2 ? boundariesOf(domain, 1 - axis) : [];
  const isPinned = flanks.some(
    (side) => (side === "pec" || side === "pmc") && wallOf(side, physics) === "pinned",
  );
  if (near !== "open" || far === "periodic" || isPinned) return undefined;

  const extents = objects.map((object) => slabExtent(object, scenario, axis) ?? []);
  if (extents.some((extent) => extent.length === 0)) return undefined;
  const slabs = extents.map((extent) => extent.map((x) => x * direction[axis]).sort((a, b) => a - b));
  const [first, last] = spanAlong(scenario, direction);
  const edges = [...new Set(slabs.flat())].filter((x) => x > first && x < last).sort((a, b) => a - b);
  const names = [first, ...edges].map((start, i) => {
    const middle = (start + (edges[i] ?? last)) / 2;
    return objects.findLast((_, j) => slabs[j][0] < middle && middle < slabs[j][1])?.material ?? background;
  });
  const layers = layersOf(scenario, names, edges);
  if (!layers || layers.wall || far === "open") return layers;
  return { ...layers, edges: [...edges, last], wall: wallOf(far, physics) };
}

/** The centre and the layers of objects that are all circles about one point, and all inside the domain. */
export function concentricLayers(
  scenario: Scenario,
): { centre: Point; names: (string | undefined)[]; radii: number[] } | undefined {
  const { domain, objects, background } = scenario;
  const circles = objects.filter((object) => object.shape === "circle");
  if (dimensionOf(domain) !== 2 || circles.length === 0 || circles.length < objects.length) return undefined;
  const centre = toPoint(circles[0].center);
  const isPlaced = circles.every(({ center, radius }) =>
    center.every(
      (x, axis) => x === centre[axis] && x - radius >= domain.min[axis] && x + radius <= domain.max[axis],
    ),
  );
  if (!isPlaced) return undefined;
  const radii = [...new Set(circles.map(({ radius }) => radius))].sort((a, b) => b - a);
  const names = radii.map((edge) => circles.findLast(({ radius }) => radius >= edge)?.material);
  return { centre, names: [background, ...names], radii };
}

export function recogniseRod(scenario: Scenario): Rod | undefined {
  const rings = concentricLayers(scenario);
  if (!rings || allBoundariesOf(scenario.domain).some((side) => side !== "open")) return undefined;
  const layers = layersOf(scenario, rings.names, rings.radii);
  return layers && { ...layers, centre: rings.centre };
}

/** Nepers across a layer's radius beyond which the Bessel functions lose six digits or more. A core needs only J. */
const MOST_DECAY = { shell: 11, core: 22 };

/** Whether the Bessel series can be summed accurately at these angular frequencies. */
export function seriesHolds(
  { physics }: Scenario,
  { materials, edges, wall }: Rod,
  omegas: Complex[],
): boolean {
  return materials.every((material, layer) => {
    const most = MOST_DECAY[!wall && layer === materials.length - 1 ? "core" : "shell"];
    return omegas.every(
      (omega) => layerConstants(material, physics, omega).k.im * (edges[layer - 1] ?? 0) < most,
    );
  });
}
