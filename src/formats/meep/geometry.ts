/** A scene's objects as Meep's. */
import { intersectRings, quantumFor } from "../../geometry/boolean";
import { tileLayers } from "../../geometry/layers";
import { boundsOfObject, centreOfObject, outlineOf } from "../../geometry/outline";
import {
  boundsOf,
  type Box,
  boxCentre,
  boxRing,
  piecesOf,
  type Point,
  type Ring,
  toPoint,
} from "../../geometry/rings";
import { boundsOfSolid } from "../../geometry/solids";
import { plus, toVector, turnedAxes } from "../../geometry/vectors";
import { isGraded, materialNamed } from "../../materials/fill";
import { boundariesOf, dimensionOf, extentsOf } from "../../scenario/domain";
import type { Domain, Scenario, SceneObject } from "../../scenario/schema";
import { isSolid } from "../../scenario/solid-rules";
import { call, list, number, type Refuse, text, vector } from "./python";

/** Outlines stray from the true curve by at most this share of the domain. */
const OUTLINE_TOLERANCE = 1e-4;
/** An object that reaches an open side is carried this many domains further, through any absorber. */
const RUN_ON = 100;
/** Less for an outline, whose corners are rounded to a share of the whole. */
const OUTLINE_RUN_ON = 10;

/** Meep's prisms have no holes, so a shape is cut through each of its own. */
function withoutHoles(rings: Ring[]): Ring[] {
  return piecesOf(rings).flatMap((piece) => {
    if (piece.length === 1) return piece;
    const { min, max } = boundsOf(piece);
    const [x] = boxCentre(boundsOf([piece[1]]));
    const halves = [boxRing({ min, max: [x, max[1]] }), boxRing({ min: [x, min[1]], max })];
    return halves.flatMap((half) => withoutHoles(intersectRings(piece, [half], quantumFor(piece))));
  });
}

const prisms = (rings: Ring[], rest: Record<string, string>): string[] =>
  withoutHoles(rings).map((ring) =>
    call("mp.Prism", { vertices: `corners([${ring.map(list).join(", ")}])`, ...rest }),
  );

/** For each axis, whether the object reaches its lower and its upper side, where those are open. Undefined if it lies past one. */
function openSidesReached(object: SceneObject, domain: Domain, tolerance: number): boolean[][] | undefined {
  const { min, max } = isSolid(object) ? boundsOfSolid(object, tolerance) : boundsOfObject(object, tolerance);
  const isPast = domain.min.some(
    (low, axis) =>
      boundariesOf(domain, axis)[0] !== "periodic" && (max[axis] <= low || min[axis] >= domain.max[axis]),
  );
  if (isPast) return undefined;
  return domain.min.map((low, axis) => {
    const reached = [min[axis] <= low + tolerance, max[axis] >= domain.max[axis] - tolerance];
    return boundariesOf(domain, axis).map((side, end) => side === "open" && reached[end]);
  });
}

/** A flat outline cut to the domain, and run straight on where it meets a side that is not periodic. */
function runOn(rings: Ring[], domain: Domain): Ring[] {
  const extents = extentsOf(domain);
  const periodic = [0, 1].map((axis) => boundariesOf(domain, axis)[0] === "periodic");
  const box = { min: toPoint(domain.min), max: toPoint(domain.max) };
  const quantum = quantumFor([boxRing(box)], OUTLINE_RUN_ON * Math.max(...extents));
  const grown = (times: (axis: number) => number): Box => {
    const corner = (point: Point, sense: number): Point =>
      toPoint(
        point.map((x, axis) => quantum * Math.round((x + sense * times(axis) * extents[axis]) / quantum)),
      );
    return { min: corner(box.min, -1), max: corner(box.max, 1) };
  };
  const reach = grown((axis) => (periodic[axis] ? 0.1 : OUTLINE_RUN_ON));
  const regions = tileLayers("outside", [{ fill: "inside", rings }], {
    domain: grown(() => 0),
    reach,
    periodic,
    quantum,
  });
  return regions.find(({ fill }) => fill === "inside")?.rings ?? [];
}

/** A material as an object has it. A graded one measures its `r` from `centre`. */
export function placed(scenario: Scenario, name: string, centre: readonly number[]): string {
  const entry = `MATERIALS[${text(name)}]`;
  return isGraded(materialNamed(scenario, name)) ? `graded(${entry}, ${vector(centre)})` : entry;
}

/** Its source lines. */
export function translateObject(object: SceneObject, scenario: Scenario, refuse: Refuse): string[] {
  const { domain } = scenario;
  const extents = extentsOf(domain);
  const tolerance = OUTLINE_TOLERANCE * Math.max(...extents);
  const material = placed(
    scenario,
    object.material,
    isSolid(object) ? object.center : centreOfObject(object),
  );
  const turn = "angle" in object ? [0, 0, object.angle] : "rotation" in object ? object.rotation : undefined;
  const isTurned = turn?.some((degrees) => degrees !== 0) ?? false;
  const axes = turnedAxes(turn);
  const frame = isTurned ? { e1: vector(axes[0]), e2: vector(axes[1]), e3: vector(axes[2]) } : {};
  const sized = (name: string, centre: readonly number[], size: readonly number[]): string[] => {
    const parts = [0, 1, 2].map((axis) => (axis < size.length ? number(size[axis]) : "mp.inf"));
    return [
      call(name, { center: vector(centre), size: `mp.Vector3(${parts.join(", ")})`, ...frame, material }),
    ];
  };
  if (object.shape === "box" && object.rounding) return refuse("Meep has no rounded box");

  const reached = openSidesReached(object, domain, tolerance);
  if (!reached) return [];
  if ((object.shape === "rectangle" || object.shape === "box") && !isTurned) {
    const added = reached.map((ends, axis) =>
      ends.map((isReached) => (isReached ? RUN_ON * extents[axis] : 0)),
    );
    const centre = object.center.map((x, axis) => x + (added[axis][1] - added[axis][0]) / 2);
    return sized(
      "mp.Block",
      centre,
      object.size.map((size, axis) => size + added[axis][0] + added[axis][1]),
    );
  }
  if (reached.flat().includes(true)) {
    if (dimensionOf(domain) !== 2)
      return refuse("only an unturned rectangle or box can run on through an open side here");
    return prisms(runOn(outlineOf(object, tolerance), domain), { height: "mp.inf", material });
  }

  switch (object.shape) {
    case "rectangle":
    case "box":
      return sized("mp.Block", object.center, object.size);
    case "ellipse":
    case "ellipsoid":
      return sized("mp.Ellipsoid", object.center, object.size);
    case "circle":
    case "sphere": {
      const name = object.shape === "circle" ? "mp.Cylinder" : "mp.Sphere";
      return [call(name, { radius: number(object.radius), center: vector(object.center), material })];
    }
    case "cylinder": {
      const [radius, height] = [object.radius, object.height].map(number);
      return [
        call("mp.Cylinder", {
          radius,
          height,
          axis: vector(axes[2]),
          center: vector(object.center),
          material,
        }),
      ];
    }
    case "extrusion": {
      const base = plus(toVector(object.center), axes[2], -object.height / 2);
      return withoutHoles(outlineOf(object.profile, tolerance)).map((ring) => {
        const points = ring.map(([x, y]) => list(plus(plus(base, axes[0], x), axes[1], y)));
        const vertices = `corners([${points.join(", ")}])`;
        return call("mp.Prism", { vertices, height: number(object.height), axis: vector(axes[2]), material });
      });
    }
    case "torus":
    case "revolution":
    case "polyhedron":
      return refuse(`Meep has no ${object.shape}`);
    default:
      return prisms(outlineOf(object, tolerance), { height: "mp.inf", material });
  }
}
