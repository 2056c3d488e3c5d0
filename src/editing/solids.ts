/** Making and placing the things in a 3D scene. */
import { restingBounds } from "../geometry/solid-gauge";
import { minus, plus, scaled, toVector, type Vector } from "../geometry/vectors";
import { clamp, roundTo } from "../numerics/scalar";
import { boundariesOf, centreOf, extentsOf } from "../scenario/domain";
import type {
  Domain,
  ObjectOf,
  Profile,
  Scenario,
  ScenarioInput,
  SceneObject,
  SolidObject,
} from "../scenario/schema";
import { isSolid } from "../scenario/solid-rules";
import type { PRIMITIVES } from "../scenario/solid-shapes";
import { headingOf } from "../sources/currents";
import { anchorsOf, type Item } from "./items";
import { grainOf, quantise, tidyAngle } from "./transform";

/** Where a gizmo has left an item. The stretch is along the item's own axes. */
export interface Pose {
  anchor: Vector;
  rotation: Vector;
  stretch: Vector;
}

export const isMovable = (item: Item): boolean => anchorsOf(item).length > 0;

/** Where an item is drawn. A plane wave is drawn on its way in, and a monitor of the whole domain not at all. */
export function anchorOf(item: Item, domain: Domain): Vector | undefined {
  const anchors = anchorsOf(item).map(toVector);
  if (anchors.length > 0)
    return scaled(
      anchors.reduce((a, b) => plus(a, b)),
      1 / anchors.length,
    );
  if (!("waveform" in item && item.kind === "plane")) return undefined;
  const [heading, extents] = [headingOf(item), extentsOf(domain)];
  const toSide = Math.min(...extents.map((extent, axis) => extent / (2 * Math.abs(heading[axis]))));
  return plus(toVector(centreOf(domain)), heading, -toSide - 0.15 * Math.max(...extents));
}

/** Whatever the pose leaves as it was keeps its exact value, and so its formula. */
export function applyPose(scenario: Scenario, item: Item, { anchor, rotation, stretch }: Pose): void {
  const { domain } = scenario;
  const grain = 10 * grainOf(scenario);
  const shift = minus(anchor, anchorOf(item, domain) ?? anchor);
  for (const point of anchorsOf(item)) {
    shift.forEach((by, axis) => {
      if (Math.abs(by) < grain) return;
      const moved = quantise(point[axis] + by, grain);
      point[axis] = "shape" in item ? moved : clamp(moved, domain.min[axis], domain.max[axis]);
    });
  }
  if (!("shape" in item && isSolid(item))) return;
  if (
    item.shape !== "sphere" &&
    rotation.some((angle, axis) => Math.abs(angle - (item.rotation?.[axis] ?? 0)) > 0.05)
  )
    item.rotation = rotation.map((angle) => tidyAngle(quantise(angle, 0.1)));
  if (stretch.some((factor) => factor !== 1)) stretchSolid(item, toVector(stretch.map(Math.abs)));
}

const boldest = (factors: readonly number[]): number =>
  factors.reduce((a, b) => (Math.abs(Math.log(b)) > Math.abs(Math.log(a)) ? b : a));

const times = (length: number, factor: number): number =>
  factor === 1 ? length : roundTo(length * factor, 4);

/** A shape that must stay round takes the largest of the stretches across it. */
function stretchSolid(object: SolidObject, stretch: Vector): void {
  const [overall, across] = [boldest(stretch), boldest(stretch.slice(0, 2))];
  if ("size" in object) object.size = object.size.map((extent, axis) => times(extent, stretch[axis]));
  if ("height" in object) object.height = times(object.height, stretch[2]);
  if ("radius" in object) object.radius = times(object.radius, object.shape === "sphere" ? overall : across);
  if ("tube" in object) object.tube = times(object.tube, stretch[2]);
  if ("profile" in object) scaleProfile(object.profile, object.shape === "extrusion" ? across : overall);
  if (object.shape === "polyhedron") object.scale = times(object.scale ?? 1, overall);
  if (object.shape === "box" && object.rounding)
    object.rounding = Math.min(object.rounding, Math.min(...object.size) / 2);
}

/** Every number of a profile is a length, apart from these. */
const NOT_LENGTHS = ["angle", "count", "columns", "rows"];

function scaleProfile(profile: Profile, factor: number): void {
  const scale = (value: unknown): unknown =>
    Array.isArray(value) ? value.map(scale) : typeof value === "number" ? times(value, factor) : value;
  for (const [key, value] of Object.entries(profile))
    if (!NOT_LENGTHS.includes(key)) Object.assign(profile, { [key]: scale(value) });
}

/** In the middle of the domain, at a size that suits it. */
export function newSolid(
  { domain }: Scenario,
  shape: (typeof PRIMITIVES)[number],
  material: string,
): SolidObject {
  const of = (share: number): number => roundTo(share * Math.min(...extentsOf(domain)), 2);
  const placed = { center: centreOf(domain), material };
  const triangle = (...corners: number[][]): Profile => ({
    shape: "polygon",
    points: corners.map((corner) => corner.map(of)),
  });
  switch (shape) {
    case "sphere":
      return { shape, radius: of(0.18), ...placed };
    case "box":
      return { shape, size: [0.3, 0.3, 0.3].map(of), ...placed };
    case "ellipsoid":
      return { shape, size: [0.5, 0.3, 0.25].map(of), ...placed };
    case "cylinder":
      return { shape, radius: of(0.12), height: of(0.45), ...placed };
    case "torus":
      return { shape, radius: of(0.22), tube: of(0.08), ...placed };
    case "extrusion":
      return { shape, profile: triangle([-0.2, -0.15], [0.2, -0.15], [0, 0.2]), height: of(0.4), ...placed };
    case "revolution":
      return { shape, profile: triangle([0, -0.15], [0.2, -0.15], [0, 0.25]), ...placed };
  }
}

/** An imported surface, centred in the domain. It keeps its own size if that suits, and otherwise fills half the domain. */
export function placeSurface(
  { domain }: Scenario,
  surface: Pick<ObjectOf<"polyhedron">, "vertices" | "triangles">,
  material: string,
): ObjectOf<"polyhedron"> {
  const object = { shape: "polyhedron" as const, ...surface, center: centreOf(domain), material };
  const { min, max } = restingBounds(object, 0);
  const share = Math.max(...extentsOf(domain).map((extent, axis) => (max[axis] - min[axis]) / extent));
  const vertices = surface.vertices.map((value, i) => roundTo(value - (min[i % 3] + max[i % 3]) / 2, 7));
  return { ...object, vertices, ...(share > 0.9 || share < 0.1 ? { scale: roundTo(0.5 / share, 2) } : {}) };
}

export const blankSolidScene = (): ScenarioInput => ({
  version: 1,
  title: "Untitled 3D scene",
  physics: "maxwell3d",
  domain: { min: [-2, -1.5, -1.5], max: [2, 1.5, 1.5] },
  sources: [{ kind: "point", at: [-1, 0, 0], waveform: { kind: "continuous", frequency: 0.8 } }],
  solver: { resolution: 13 },
});

/** The same drawing in 3D: standing on the xy plane, or turned about the x axis. Only its half with y ≥ 0 is turned. */
export function liftScene(flat: Scenario, shape: "extrusion" | "revolution"): Scenario {
  const { domain, physics } = flat;
  const isTurned = shape === "revolution";
  const half = isTurned
    ? Math.max(Math.abs(domain.min[1]), Math.abs(domain.max[1]))
    : roundTo(Math.min(...extentsOf(domain)) / 4, 2);
  const lift = ({ material, ...profile }: SceneObject): SolidObject =>
    isTurned
      ? { shape, profile: standUp(profile as Profile), center: [0, 0, 0], rotation: [0, -90, 0], material }
      : { shape: "extrusion", profile: profile as Profile, height: half, center: [0, 0, 0], material };
  const raise = <Thing extends object>(item: Thing): Thing =>
    Object.fromEntries(
      Object.entries(item).map(([key, value]) => [
        key,
        ["at", "from", "to"].includes(key) ? [...(value as number[]), 0] : value,
      ]),
    ) as Thing;
  const [[xMin, xMax], [yMin, yMax]] = [0, 1].map((axis) => boundariesOf(domain, axis));
  // In TE the scalar is Hz, so E lies in the plane.
  const sources = flat.sources.map(raise).map((source) => {
    if (physics !== "te") return { ...source, polarization: [0, 0, 1] };
    if ("angle" in source) return { ...source, polarization: [...headingOf({ angle: source.angle + 90 })] };
    return source.kind === "point" ? { ...source, magnetic: true } : { ...source, polarization: [0, 1, 0] };
  });
  return {
    ...flat,
    description: undefined,
    physics: physics === "heat" ? physics : "maxwell3d",
    domain: {
      min: [domain.min[0], isTurned ? -half : domain.min[1], -half],
      max: [domain.max[0], isTurned ? half : domain.max[1], half],
      boundary: isTurned ? { xMin, xMax } : { xMin, xMax, yMin, yMax },
    },
    objects: flat.objects.map(lift),
    sources: physics === "heat" ? flat.sources.map(raise) : sources,
    monitors: flat.monitors
      .map(raise)
      .map((monitor) => (monitor.kind === "phasor" ? { ...monitor, field: undefined } : monitor)),
    annotations: [],
    initial: undefined,
    // About a million cells, which any device can hold.
    solver: {
      method: "auto",
      options: {},
      resolution: roundTo(
        Math.min(
          flat.solver.resolution ?? Infinity,
          Math.cbrt(1e6 / (extentsOf(domain)[0] * (isTurned ? 2 * half : extentsOf(domain)[1]) * 2 * half)),
        ),
        2,
      ),
    },
    view: undefined,
  };
}

/** A revolution turns about its profile's y axis, so the drawing takes a quarter turn clockwise. */
function standUp(profile: Profile): Profile {
  const turn = ([x, y]: number[]): number[] => [y, -x];
  if ("center" in profile)
    return {
      ...profile,
      center: turn(profile.center),
      ...("angle" in profile && { angle: tidyAngle(profile.angle - 90) }),
    };
  return {
    ...profile,
    points: profile.points.map(turn),
    ...("holes" in profile && { holes: profile.holes?.map((hole) => hole.map(turn)) }),
  };
}
