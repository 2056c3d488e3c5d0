/** A scene's objects as Meep's. */
import { intersectRings, quantumFor } from "../../geometry/boolean";
import { outlineOf } from "../../geometry/outline";
import { boundsOf, boxCentre, boxRing, piecesOf, type Ring } from "../../geometry/rings";
import { solidOf } from "../../geometry/solids";
import { plus, toVector, turnedAxes } from "../../geometry/vectors";
import { boundariesOf, dimensionOf, extentsOf } from "../../scenario/domain";
import type { Domain, SceneObject, SolidObject } from "../../scenario/schema";
import { call, list, number, text, vector } from "./python";

/** Outlines stray from the true curve by at most this share of the domain. */
const OUTLINE_TOLERANCE = 1e-4;
/** An object that reaches an open side is carried this many domains further, through any absorber. */
const RUN_ON = 100;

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

/** For each axis, whether the object reaches its lower and its upper side, where those are open. */
function openSidesReached(object: SceneObject, domain: Domain, tolerance: number): boolean[][] {
  const { min, max } =
    dimensionOf(domain) === 3
      ? solidOf(object as SolidObject, tolerance).bounds
      : boundsOf(outlineOf(object, tolerance));
  return domain.min.map((low, axis) => {
    const reached = [min[axis] <= low + tolerance, max[axis] >= domain.max[axis] - tolerance];
    return boundariesOf(domain, axis).map((side, end) => side === "open" && reached[end]);
  });
}

/** Its source lines. `refuse` is told why, if there can be none. */
export function translateObject(
  object: SceneObject,
  domain: Domain,
  refuse: (reason: string) => string[],
): string[] {
  const extents = extentsOf(domain);
  const tolerance = OUTLINE_TOLERANCE * Math.max(...extents);
  const material = `MATERIALS[${text(object.material)}]`;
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
  if (reached.flat().includes(true))
    return refuse("only an unturned rectangle or box can run on through an open side");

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
