/** Fictitious values in 3D. The ray from a node meets four grid planes, and takes its value on each from 4 × 4 nodes. */
import { dot, minus, plus, type Vector, vectorOf } from "../../../geometry/vectors";
import { sum } from "../../../numerics/scalar";
import type { Terms } from "../../../numerics/sparse";
import { stridesOf } from "../box";
import {
  alongRay,
  conditionOf,
  type Crossing,
  type Fictitious,
  FIXED_MARGIN,
  lastInside,
  LONGEST_RAY,
  mirrored,
  RAY_POINTS,
  SAME_FACE,
} from "../fictitious";
import type { SolidBody, SurfacePoint } from "./body";
import { cubicAt } from "./interpolation";

/** At the first and second nodes beyond a crossing. Without `mayCast`, or room for a ray, they are of low order. */
export function valuesBeyond(
  body: SolidBody,
  conductance: number,
  crossing: Crossing<Vector>,
  mayCast: boolean,
): Fictitious<Vector>[] {
  const face = body.faceAt(crossing);
  const wall = body.wallAt(face);
  return [1, 2].map((depth) => {
    const at = vectorOf((axis) =>
      axis === crossing.axis ? lastInside(crossing) + crossing.outward * depth : crossing.at[axis],
    );
    const nearest = face.footOf(at);
    const isSameFace = dot(nearest.normal, face.normal) > SAME_FACE;
    const { point, normal } = isSameFace ? nearest : face;
    const height = dot(minus(at, point), normal);
    const node = sum(at.map((place, axis) => place * stridesOf(body.box)[axis]));
    // A grid line that only grazes the wall comes back inside the same face, where the node's own value will do.
    if (mayCast && height < 0 && isSameFace && body.isInside[node])
      return {
        at,
        terms: [[node, 1]],
        dataWeight: 0,
        foot: face.point,
        normal: face.normal,
        wall,
        isCast: true,
      };
    const foot = plus(at, normal, -height);
    // Near an edge of the conductor the foot may lie on a part of the surface that something else covers.
    const own = Math.abs(body.distance(foot)) < 1e-4 ? body.wallAt({ point: foot, normal }) : wall;
    const condition = conditionOf(own.wall, conductance);
    const stops =
      mayCast && height > -1e-3
        ? stopsOn(
            body,
            at,
            height,
            { point: foot, normal },
            condition.value > condition.slope ? FIXED_MARGIN : 0,
          )
        : undefined;
    const cast = stops && alongRay(height, stops, condition);
    return cast
      ? { at, ...cast, foot, normal, wall: own, isCast: true }
      : {
          at,
          ...mirrored(body.box, crossing, face.normal, conditionOf(wall.wall, conductance), depth),
          foot: crossing.at,
          normal: face.normal,
          wall,
          isCast: false,
        };
  });
}

function stopsOn(
  body: SolidBody,
  node: Vector,
  height: number,
  { normal }: SurfacePoint,
  margin: number,
): { s: number; terms: Terms }[] | undefined {
  const sizes = normal.map(Math.abs);
  const major = sizes.indexOf(Math.max(...sizes));
  const others = [0, 1, 2].filter((axis) => axis !== major);
  const stops: { s: number; terms: Terms }[] = [];
  for (let k = 1; stops.length < RAY_POINTS; k++) {
    const s = height - k / sizes[major];
    if (s >= -margin) continue;
    const place = plus(node, normal, s - height);
    if (s < -LONGEST_RAY || body.distance(place) > 0) return undefined;
    const terms = cubicAt(body, place, others);
    if (terms) stops.push({ s, terms });
  }
  return stops;
}
