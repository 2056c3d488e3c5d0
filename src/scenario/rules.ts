/** Checks that tie one part of a well-formed scenario to another. */
import { checkAnisotropy } from "./anisotropy";
import { roundTo, TAU } from "../numerics/scalar";
import { allBoundariesOf, AXIS_NAMES, boundariesOf, contains, dimensionOf, isInSpace } from "./domain";
import { type Path, type Problem, suggest } from "./errors";
import { compileExpression, ExpressionError, isFreeName } from "./expression";
import { fieldNames } from "./fields";
import { readPath } from "./formulas";
import { HEATING_VARIABLES, THERMAL_PATHS, WALL_VARIABLES } from "./heat";
import { frequencyOfGain, polesOf } from "./poles";
import type { Material, Monitor, Profile, Scenario, SceneObject, Source } from "./schema";
import { checkSolid, checkSolidSource, isSolid, planeAxes } from "./solid-rules";

export const PEC = "pec";
export const VACUUM = "vacuum";
/** `r` is the distance from the centre of the object that the material fills. */
export const MATERIAL_VARIABLES = [...AXIS_NAMES, "r"];

export const GRADED_KEYS = ["epsilon", "mu", "conductivity"] as const;

type Problems = Generator<Problem, void, undefined>;

export function findProblems(scenario: Scenario): Problem[] {
  const inDomain = [...checkDomain(scenario)];
  if (inDomain.length > 0) return inDomain;
  return [
    ...checkParameters(scenario),
    ...checkAnnotations(scenario),
    ...checkMaterials(scenario),
    ...checkHeat(scenario),
    ...scenario.objects.flatMap((object, i) => [...checkObject(scenario, object, ["objects", i])]),
    ...scenario.sources.flatMap((source, i) => [...checkSource(scenario, source, ["sources", i])]),
    ...checkMesh(scenario),
    ...checkInitial(scenario),
    ...scenario.monitors.flatMap((monitor, i) => [...checkMonitor(scenario, monitor, ["monitors", i])]),
  ];
}

export const materialNames = (scenario: Scenario): string[] => [
  ...new Set([PEC, VACUUM, ...Object.keys(scenario.materials)]),
];

function* checkDomain({ domain, physics }: Scenario): Problems {
  const dimension = dimensionOf(domain);
  if (domain.max.length !== dimension) {
    yield { path: ["domain", "max"], message: `Give ${dimension} coordinates, as domain.min has.` };
    return;
  }
  if (physics === "maxwell3d" && dimension !== 3) {
    yield {
      path: ["physics"],
      message: `"maxwell3d" needs a 3D domain. In ${dimension}D, use "tm" or "te".`,
    };
  }
  if ((physics === "tm" || physics === "te") && dimension === 3) {
    yield { path: ["physics"], message: `"${physics}" needs a 1D or 2D domain. In 3D, use "maxwell3d".` };
  }
  for (let axis = 0; axis < dimension; axis++) {
    if (domain.max[axis] <= domain.min[axis]) {
      const message = `Must be greater than domain.min[${axis}], which is ${domain.min[axis]}.`;
      yield { path: ["domain", "max", axis], message };
    }
    const [low, high] = boundariesOf(domain, axis);
    if ((low === "periodic") !== (high === "periodic")) {
      const message = `Only one side of ${AXIS_NAMES[axis]} is periodic. Make both periodic, or neither.`;
      yield { path: ["domain", "boundary"], message };
    }
  }
}

function* checkParameters({ parameters = {} }: Scenario): Problems {
  for (const [name, { value, min, max }] of Object.entries(parameters)) {
    const path = ["parameters", name];
    if (!isFreeName(name)) {
      yield {
        path,
        message: "A name is a letter and then letters or digits, and not x, y, z, r, e, pi or a function.",
      };
    }
    if (min >= max) yield { path: [...path, "max"], message: `Must be greater than min, which is ${min}.` };
    else if (value < min || value > max)
      yield { path: [...path, "value"], message: `Must be from ${min} to ${max}, not ${value}.` };
  }
}

function* checkAnnotations(scenario: Scenario): Problems {
  for (const [i, annotation] of scenario.annotations.entries()) {
    for (const [key, value] of Object.entries(annotation)) {
      if (Array.isArray(value)) yield* checkLength(scenario, value, ["annotations", i, key]);
    }
  }
}

function* checkMaterials(scenario: Scenario): Problems {
  for (const [name, material] of Object.entries(scenario.materials)) {
    if (name === PEC)
      yield { path: ["materials", name], message: `"${PEC}" is built in. Choose another name.` };
    for (const key of GRADED_KEYS) {
      yield* checkExpression(material[key], MATERIAL_VARIABLES, ["materials", name, key]);
    }
    yield* checkAnisotropy(material, scenario.physics, ["materials", name]);
    const gain = describeGain(material);
    if (gain) yield { path: ["materials", name, "poles"], message: gain };
  }
  if (scenario.background !== undefined)
    yield* checkMaterialName(scenario, scenario.background, ["background"]);
}

function* checkHeat({ heat, materials }: Scenario): Problems {
  yield* checkExpression(heat?.heating ?? 0, HEATING_VARIABLES, ["heat", "heating"]);
  for (const [name, material] of Object.entries(materials)) {
    for (const keys of THERMAL_PATHS) {
      const value = (readPath(material, keys) ?? 0) as number | string;
      const variables = keys[0] === "wall" ? WALL_VARIABLES : HEATING_VARIABLES;
      yield* checkExpression(value, variables, ["materials", name, ...keys]);
    }
    if (material.wall && material.heating) {
      const message = 'A wall holds no heat. Give it the kind "flux", or remove "wall" so that it conducts.';
      yield { path: ["materials", name, "heating"], message };
    }
  }
}

export function describeGain(material: Material): string | undefined {
  const { conductivity } = material;
  const omega = frequencyOfGain(polesOf(material), typeof conductivity === "number" ? conductivity : 0);
  if (omega === undefined) return undefined;
  return (
    `These poles have gain: Im ε is negative near frequency ${roundTo(omega / TAU, 3)}, so waves there would grow without limit. ` +
    "Make every strength positive, or fit the data with the importer, whose fits are always passive."
  );
}

function* checkMaterialName(scenario: Scenario, name: string, path: Path): Problems {
  const known = materialNames(scenario);
  if (!known.includes(name))
    yield { path, message: `No material is called "${name}". ${suggest(name, known)}` };
}

function* checkExpression(value: number | string, variables: readonly string[], path: Path): Problems {
  try {
    if (typeof value === "string") compileExpression(value, variables);
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    yield { path, message: error.message };
  }
}

function* checkLength({ domain }: Scenario, vector: readonly number[], path: Path): Problems {
  const dimension = dimensionOf(domain);
  if (vector.length !== dimension) {
    yield { path, message: `Give ${dimension} numbers for a ${dimension}D domain, not ${vector.length}.` };
  }
}

function* checkInside(scenario: Scenario, point: readonly number[], path: Path): Problems {
  const { domain } = scenario;
  yield* checkLength(scenario, point, path);
  if (point.length === dimensionOf(domain) && !contains(domain, point)) {
    const range = `[${domain.min.join(", ")}] and [${domain.max.join(", ")}]`;
    yield { path, message: `[${point.join(", ")}] is outside the domain. Choose a point between ${range}.` };
  }
}

function* checkObject(scenario: Scenario, object: SceneObject, path: Path): Problems {
  yield* checkMaterialName(scenario, object.material, [...path, "material"]);
  if (isSolid(object) !== isInSpace(scenario)) {
    const message = isSolid(object)
      ? `A ${object.shape} needs a 3D domain. Use a circle or a rectangle.`
      : `A ${object.shape} is flat, and this domain is 3D. Use a sphere or a box, or make it the profile of an extrusion.`;
    yield { path: [...path, "shape"], message };
    return;
  }
  if (isSolid(object)) {
    yield* checkSolid(object, path);
    const plane = { ...scenario, domain: { ...scenario.domain, min: [0, 0] } };
    if ("profile" in object) yield* checkFlat(plane, object.profile, [...path, "profile"]);
  } else {
    yield* checkFlat(scenario, object, path);
  }
}

function* checkFlat(scenario: Scenario, object: Profile, path: Path): Problems {
  if (dimensionOf(scenario.domain) === 1 && !["rectangle", "ellipse", "circle"].includes(object.shape)) {
    const message = `A ${object.shape} needs a 2D domain. For a layer in 1D, use a rectangle with one size.`;
    yield { path: [...path, "shape"], message };
    return;
  }
  if ("center" in object) yield* checkLength(scenario, object.center, [...path, "center"]);
  if ("size" in object) yield* checkLength(scenario, object.size, [...path, "size"]);
  if ("points" in object)
    yield* checkPoints(scenario, object.points, object.shape !== "wall", [...path, "points"]);
  if (
    object.shape === "lens" &&
    Math.abs(object.thickness - object.edge) > object.aperture * (object.flatBack ? 0.5 : 1)
  ) {
    yield {
      path: [...path, "thickness"],
      message:
        "The faces would bulge beyond half a circle. Widen the aperture, or bring thickness and edge closer.",
    };
  }
  if (object.shape === "polygon") {
    for (const [i, hole] of (object.holes ?? []).entries()) {
      yield* checkPoints(scenario, hole, true, [...path, "holes", i]);
    }
  }
}

function* checkMesh(scenario: Scenario): Problems {
  const { mesh, domain, objects } = scenario;
  if (!mesh) return;
  if (objects.length > 0) {
    const message =
      'A scene has either an imported mesh or objects. To draw, use the command "Turn the mesh into shapes".';
    yield { path: ["objects"], message };
  }
  const dimension = dimensionOf(domain);
  if (dimension === 1) yield { path: ["mesh"], message: "A mesh needs a 2D or 3D domain." };
  if (mesh.element && dimension !== 3)
    yield { path: ["mesh", "element"], message: `A ${mesh.element} needs a 3D domain.` };
  const isHexahedral = mesh.element === "hexahedron";
  const perTriangle = ((mesh.order + 1) * (mesh.order + 2)) / 2;
  const perSolid = isHexahedral ? (mesh.order + 1) ** 3 : (perTriangle * (mesh.order + 3)) / 3;
  function* checkList(list: number[], group: number, limit: number, path: Path): Problems {
    if (list.length % group !== 0) yield { path, message: `Must hold a multiple of ${group} numbers.` };
    const stray = list.findIndex((node) => node >= limit);
    if (stray >= 0)
      yield { path: [...path, stray], message: `The nodes are numbered from 0 to ${limit - 1}.` };
  }
  const nodes = Math.floor(mesh.nodes.length / dimension);
  yield* checkList(mesh.nodes, dimension, Infinity, ["mesh", "nodes"]);
  for (const [i, { material, elements }] of mesh.regions.entries()) {
    const path = ["mesh", "regions", i];
    yield* checkMaterialName(scenario, material, [...path, "material"]);
    yield* checkList(elements, dimension === 3 ? perSolid : perTriangle, nodes, [...path, "elements"]);
  }
  for (const [i, { edges, faces = [] }] of mesh.boundaries.entries()) {
    yield* checkList(edges, 2, nodes, ["mesh", "boundaries", i, "edges"]);
    yield* checkList(faces, isHexahedral ? 4 : 3, nodes, ["mesh", "boundaries", i, "faces"]);
  }
}

function* checkPoints(scenario: Scenario, points: number[][], needsArea: boolean, path: Path): Problems {
  for (const [i, point] of points.entries()) yield* checkLength(scenario, point, [...path, i]);
  if (points.some((point) => point.length !== 2)) return;

  const offsets = points.map(([x, y]) => [x - points[0][0], y - points[0][1]]);
  const [farX, farY] = offsets.reduce((far, next) => (Math.hypot(...next) > Math.hypot(...far) ? next : far));
  const isOffLine = ([x, y]: number[]): boolean =>
    Math.abs(x * farY - y * farX) > 1e-9 * (farX ** 2 + farY ** 2);
  if (farX === 0 && farY === 0) {
    yield { path, message: "All the points coincide. Move them apart." };
  } else if (needsArea && !offsets.some(isOffLine)) {
    yield {
      path,
      message: 'The points lie on one line and enclose nothing. For a line, use the shape "wall".',
    };
  }
}

function* checkSource(scenario: Scenario, source: Source, path: Path): Problems {
  if (isInSpace(scenario)) yield* checkSolidSource(source, path);
  if ("at" in source) yield* checkInside(scenario, source.at, [...path, "at"]);
  if ("from" in source) {
    // A line may overhang the domain, which cuts it to length. An array's elements may not.
    const check = source.kind === "line" ? checkLength : checkInside;
    yield* check(scenario, source.from, [...path, "from"]);
    yield* check(scenario, source.to, [...path, "to"]);
    if (source.from.every((value, axis) => value === source.to[axis])) {
      yield {
        path: [...path, "to"],
        message: 'Must differ from "from". For one point, use the kind "point".',
      };
    }
  }
  if ("polarization" in source && source.polarization && !isInSpace(scenario)) {
    const message = 'Only 3D scenes take a polarization. In 2D, choose it with physics "tm" or "te".';
    yield { path: [...path, "polarization"], message };
  }
  const isLine = dimensionOf(scenario.domain) === 1;
  if (isLine && source.kind === "beam")
    yield { path: [...path, "kind"], message: 'A beam needs a 2D domain. In 1D, use the kind "plane".' };
  if ("direction" in source && source.direction && !isInSpace(scenario)) {
    const message = 'Only 3D scenes take a direction. Give "angle" in degrees.';
    yield { path: [...path, "direction"], message };
  }
  if (source.kind === "point" && source.magnetic && !isInSpace(scenario)) {
    const message = 'Only 3D scenes take this. In 2D, a current is magnetic with physics "te".';
    yield { path: [...path, "magnetic"], message };
  }
  if (source.kind !== "plane") return;
  if (isLine && source.angle % 180 !== 0)
    yield { path: [...path, "angle"], message: "In 1D a plane wave runs along x. Use 0 or 180." };
  if (!allBoundariesOf(scenario.domain).includes("open")) {
    yield { path, message: 'A plane wave needs an open side to enter by. Open one, or use the kind "line".' };
  }
}

function* checkFieldName({ physics }: Scenario, name: string, path: Path): Problems {
  const known = fieldNames(physics);
  if (!known.includes(name))
    yield { path, message: `"${physics}" has no field "${name}". ${suggest(name, known)}` };
}

function* checkInitial(scenario: Scenario): Problems {
  for (const [name, value] of Object.entries(scenario.initial ?? {})) {
    yield* checkFieldName(scenario, name, ["initial", name]);
    yield* checkExpression(value, AXIS_NAMES, ["initial", name]);
  }
}

function* checkMonitor(scenario: Scenario, monitor: Monitor, path: Path): Problems {
  if (scenario.monitors.find(({ id }) => id === monitor.id) !== monitor) {
    yield { path: [...path, "id"], message: `"${monitor.id}" is taken. Give each monitor its own id.` };
  }
  if ("at" in monitor) yield* checkInside(scenario, monitor.at, [...path, "at"]);
  if (monitor.kind === "phasor" && monitor.field)
    yield* checkFieldName(scenario, monitor.field, [...path, "field"]);
  if (monitor.kind === "resonances" && monitor.band[0] >= monitor.band[1]) {
    yield { path: [...path, "band"], message: "Give the lowest frequency first, then a higher one." };
  }
  if (monitor.kind === "farfield" && monitor.elevations && !isInSpace(scenario))
    yield { path: [...path, "elevations"], message: "Only 3D scenes take elevations." };
  const need = unmetNeed(scenario, monitor.kind);
  if (need) yield { path, message: `A ${monitor.kind} monitor needs ${need}.` };
}

/** What the scene lacks for a monitor of this kind to mean anything. */
function unmetNeed({ sources, domain }: Scenario, kind: Monitor["kind"]): string | undefined {
  if (kind === "probe" || kind === "energy") return undefined;
  if (kind === "resonances") {
    const keepsDriving = sources.some(({ waveform }) => waveform.kind === "continuous");
    return keepsDriving ? 'the scene to ring freely, so make every waveform a "pulse"' : undefined;
  }
  if (sources.length === 0) return "a source to normalise its spectrum by";
  const [first] = sources;
  if (kind === "scattering" || kind === "transmission") {
    if (sources.length > 1 || first.kind !== "plane") return "a plane wave as the only source";
    if (first.amplitude === 0) return "a plane wave whose amplitude is not 0";
  }
  if (kind === "transmission" && first.kind === "plane" && planeAxes(first) > 1) {
    return `the plane wave to run along an axis${first.direction ? "" : ", at an angle of 0, 90, 180 or 270"}`;
  }
  if ((kind === "scattering" || kind === "farfield") && dimensionOf(domain) === 1)
    return 'a 2D or 3D domain. In 1D, use a "transmission" monitor';
  const isOpen = allBoundariesOf(domain).every((boundary) => boundary === "open");
  if ((kind === "scattering" || kind === "farfield") && !isOpen)
    return 'every side of the domain to be "open"';
  return undefined;
}
