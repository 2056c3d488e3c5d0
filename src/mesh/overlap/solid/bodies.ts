/** The objects of a 3D scene that grids can wrap, and how they lie within one another. None of it depends on a grid. */
import type { Distance } from "../../../geometry/distances";
import { projectOnto } from "../../../geometry/solids";
import {
  axisVector,
  type Block,
  blocksOverlap,
  dot,
  minus,
  plus,
  toVector,
  turnedAxes,
  type Vector,
  vectorOf,
} from "../../../geometry/vectors";
import { linspace, sum } from "../../../numerics/scalar";
import { boundariesOf } from "../../../scenario/domain";
import { VACUUM } from "../../../scenario/rules";
import type { Domain, Scenario } from "../../../scenario/schema";
import type { Pose } from "./chart";
import { AXES } from "./lattice";

/** A box or a cylinder with rounded edges. A sphere is a cube that is all edge. */
export interface Shape extends Pose {
  isCylinder: boolean;
  halves: Vector;
  rounding: number;
  /** For a rod, which runs from one closed side to the other along its third axis: the domain's axis that this is. */
  through?: number;
}

export interface Body extends Shape {
  /** Its place among the scenario's objects. */
  object: number;
  material: string;
  /** The region round it. Region 0 is the background, and each body's inside follows in turn. */
  outside: number;
}

export function distanceTo({ centre, axes, halves, rounding, isCylinder, through }: Shape): Distance {
  const [a, b, c] = halves.map((half) => half - rounding);
  const [u, v, w] = axes;
  return (x, y, z) => {
    const relative: Vector = [x - centre[0], y - centre[1], z - centre[2]];
    const [p, q] = [dot(u, relative), dot(v, relative)];
    const first = (isCylinder ? Math.sqrt(p * p + q * q) : Math.abs(p)) - a;
    const second = isCylinder ? -Infinity : Math.abs(q) - b;
    const third = through === undefined ? Math.abs(dot(w, relative)) - c : -Infinity;
    const beyond = Math.sqrt(Math.max(first, 0) ** 2 + Math.max(second, 0) ** 2 + Math.max(third, 0) ** 2);
    return (beyond || Math.max(first, second, third)) - rounding;
  };
}

export function boundsOf({ centre, axes, halves, rounding, isCylinder, through }: Shape): Block {
  const reach = vectorOf((axis) => {
    if (axis === through) return halves[2];
    const [p, q, r] = axes.map((own, k) => Math.abs(own[axis]) * (halves[k] - rounding));
    return sum([isCylinder ? Math.hypot(p, q) : p + q, r, rounding]);
  });
  return { min: minus(centre, reach), max: plus(centre, reach) };
}

const SAMPLES = linspace(-1, 1, 13);

/** Some hundred points, all over the surface. */
export function surfaceOf(shape: Shape): Vector[] {
  const solid = { distance: distanceTo(shape), bounds: boundsOf(shape) };
  return SAMPLES.flatMap((x) => SAMPLES.flatMap((y) => SAMPLES.map((z) => [x, y, z])))
    .filter((place) =>
      place.slice(0, shape.through === undefined ? 3 : 2).some((part) => Math.abs(part) > 0.99),
    )
    .map((place) =>
      place.reduce((at, part, k) => plus(at, shape.axes[k], part * shape.halves[k]), shape.centre),
    )
    .map((at) => projectOnto(solid, at));
}

function shapeOf(object: Scenario["objects"][number]): Shape | undefined {
  if (object.shape !== "sphere" && object.shape !== "box" && object.shape !== "cylinder") return undefined;
  const pose = {
    centre: toVector(object.center),
    axes: turnedAxes("rotation" in object ? object.rotation : undefined),
    isCylinder: object.shape === "cylinder",
  };
  if (object.shape === "box")
    return { ...pose, halves: vectorOf((axis) => object.size[axis] / 2), rounding: object.rounding ?? 0 };
  const { radius } = object;
  return object.shape === "sphere"
    ? { ...pose, halves: [radius, radius, radius], rounding: radius }
    : { ...pose, halves: [radius, radius, object.height / 2], rounding: 0 };
}

/** The shape as a rod, cut to the domain's length, if it is one. */
function asRod(shape: Shape, domain: Domain): Shape | undefined {
  const { centre, axes, halves, rounding, isCylinder } = shape;
  for (const own of isCylinder ? [2] : AXES) {
    const through = axes[own].findIndex((part) => Math.abs(part) === 1);
    if (through < 0 || boundariesOf(domain, through).includes("open")) continue;
    const [low, high] = [domain.min[through], domain.max[through]];
    const reach = halves[own] - rounding + 1e-9 * (high - low);
    if (centre[through] - reach > low || centre[through] + reach < high) continue;
    const [first, second] = [(own + 1) % 3, (own + 2) % 3];
    return {
      centre: vectorOf((axis) => (axis === through ? (low + high) / 2 : centre[axis])),
      axes: [axes[first], axes[second], axisVector(through)],
      halves: [halves[first], halves[second], (high - low) / 2],
      rounding: isCylinder ? halves[0] : rounding,
      isCylinder: false,
      through,
    };
  }
  return undefined;
}

/** The bodies that show, outer ones first, or else why grids cannot wrap them. */
export function bodiesOf({ objects, domain, background = VACUUM }: Scenario): Body[] | string {
  const box = { min: toVector(domain.min), max: toVector(domain.max) };
  const repeats = AXES.some((axis) => boundariesOf(domain, axis)[0] === "periodic");
  const drawn: Omit<Body, "outside">[] = [];
  for (const [number, object] of objects.entries()) {
    const whole = shapeOf(object);
    if (!whole)
      return `In 3D it wraps spheres, cylinders and boxes, and objects[${number}] is none of these.`;
    if (!repeats && !blocksOverlap(boundsOf(whole), box)) continue;
    const shape = asRod(whole, domain) ?? whole;
    const { min, max } = boundsOf(shape);
    if (
      AXES.some(
        (axis) => axis !== shape.through && (min[axis] <= box.min[axis] || max[axis] >= box.max[axis]),
      )
    )
      return `It wraps a grid round each body, and objects[${number}] reaches the domain's edge.`;
    drawn.push({ ...shape, object: number, material: object.material });
  }

  const bodies: Body[] = [];
  for (const body of drawn) {
    const surface = drawn.length > 1 ? surfaceOf(body) : [];
    const around: number[] = [];
    for (const other of drawn.filter((each) => each !== body)) {
      const distance = distanceTo(other);
      const inside = surface.filter((at) => distance(...at) <= 0).length;
      if (inside > 0 && inside < surface.length)
        return `It wraps a grid round each body, and objects[${body.object}] meets objects[${other.object}].`;
      if (inside > 0) around.push(other.object);
    }
    const outside = 1 + bodies.findLastIndex(({ object }) => around.includes(object));
    const isCovered = around.some((object) => object > body.object);
    if (!isCovered && body.material !== (bodies[outside - 1]?.material ?? background))
      bodies.push({ ...body, outside });
  }
  return bodies;
}
