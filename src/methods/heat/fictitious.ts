/**
 * Fictitious values, equation (9): the temperature continued to the two nodes beyond each crossing of a grid line
 * with the wall. Each crossing has its own, so a thin wall may have other values for each of its faces.
 */
import type { Foot } from "../../geometry/boundaries";
import { dot, minus, type Point } from "../../geometry/rings";
import { derivativeTable } from "../../numerics/lagrange";
import { clamp, sum } from "../../numerics/scalar";
import { scaleTerms, type Terms } from "../../numerics/sparse";
import type { Wall } from "../../scenario/schema";
import { oriented } from "../../staggered/grid";
import type { Body, NamedWall, Run } from "./body";
import { type HeatBox, lineStart, stridesOf } from "./box";

/** Where a run of nodes meets the wall. */
export interface Crossing<Place = Point> {
  axis: number;
  line: number;
  run: Run;
  /** The way out of the conductor along the axis. */
  outward: 1 | -1;
  at: Place;
}

/** û = terms · U + dataWeight · (the wall's temperature or flux at `foot`). */
export interface Fictitious<Place = Point> {
  at: Place;
  terms: Terms;
  dataWeight: number;
  foot: Place;
  normal: Place;
  wall: NamedWall;
  /** Whether it comes from a ray, at full order. */
  isCast: boolean;
}

export const RAY_POINTS = 4;
const LINE_NODES = 5;
/** In cells: the furthest that a ray looks, and how far it keeps from a wall that holds the temperature. */
export const LONGEST_RAY = 9;
export const FIXED_MARGIN = 0.3;
/** A foot belongs to a crossing's own face if the cosine between their normals is above this. */
export const SAME_FACE = 0.3;

const moved = (from: Point, direction: Point, length: number): Point => [
  from[0] + length * direction[0],
  from[1] + length * direction[1],
];

export function crossingsOf({ runs }: Body): [Crossing, Crossing][] {
  return runs.flatMap((lines, axis) =>
    lines.flatMap((inLine, line) =>
      inLine.map((run): [Crossing, Crossing] => [
        { axis, line, run, outward: -1, at: oriented(axis, run.ends[0], line) },
        { axis, line, run, outward: 1, at: oriented(axis, run.ends[1], line) },
      ]),
    ),
  );
}

/** The place along the axis of the run's last node before a crossing. */
export const lastInside = ({ run, outward }: Crossing<unknown>): number => (outward > 0 ? run.high : run.low);

export class FictitiousValues {
  /** `conductance` is β/h, which turns a slope per cell into a flux. */
  constructor(
    private readonly body: Body,
    private readonly conductance: number,
  ) {}

  /** At the first and second nodes beyond a crossing. Without `mayCast`, or room for a ray, they are of low order. */
  beyond(crossing: Crossing, mayCast: boolean): Fictitious[] {
    const { axis, line, outward, at } = crossing;
    const face = this.body.boundary.nearest(at, 0.1) ?? straightFace(crossing);
    return [1, 2].map((depth) => {
      const node = oriented(axis, lastInside(crossing) + outward * depth, line);
      const cast = mayCast && (this.grazed(crossing, node, face) ?? this.cast(node, this.footOn(face, node)));
      return cast || this.mirror(crossing, face, depth);
    });
  }

  /** A grid line that only grazes the wall comes back inside the same face, where the node's own value will do. */
  private grazed({ axis, line, outward }: Crossing, at: Point, face: Foot): Fictitious | undefined {
    const { box, boundary, runs } = this.body;
    const node = at[1] * stridesOf(box)[1] + at[0];
    const run = runs[axis][line].find(({ low, high }) => low <= at[axis] && at[axis] <= high);
    const nearest = run && boundary.nearest(oriented(axis, run.ends[outward > 0 ? 0 : 1], line), 0.1);
    if (!nearest || dot(nearest.normal, face.normal) <= SAME_FACE) return undefined;
    const wall = this.body.wallAt(face.point, face.normal);
    return {
      at,
      terms: [[node, 1]],
      dataWeight: 0,
      foot: face.point,
      normal: face.normal,
      wall,
      isCast: true,
    };
  }

  /** The nearest point of the outline or, if that is on another face, of the crossing's own. */
  private footOn(face: Foot, node: Point): Foot {
    const { boundary } = this.body;
    const nearest = boundary.nearest(node, 2.1);
    if (nearest && nearest.distance >= 0 && dot(nearest.normal, face.normal) > SAME_FACE) return nearest;
    let foot = face;
    for (let step = 0; step < 6; step++) {
      const height = dot(minus(node, foot.point), foot.normal);
      const next = boundary.nearest(moved(node, foot.normal, -height), 1);
      if (!next || next.toCorner < 0.01 || dot(next.normal, face.normal) <= SAME_FACE) break;
      foot = next;
    }
    return foot;
  }

  /** A quartic along the normal, through the node and four points inside, that meets the wall's condition. */
  private cast(node: Point, { point, normal }: Foot): Fictitious | undefined {
    const height = dot(minus(node, point), normal);
    if (height < -1e-3) return undefined;
    const foot = moved(node, normal, -height);
    const wall = this.body.wallAt(point, normal);
    const condition = conditionOf(wall.wall, this.conductance);
    // A point right at a wall that holds the temperature would make the weights huge, and the scheme unstable.
    const margin = condition.value > condition.slope ? FIXED_MARGIN : 0;
    const room = this.body.boundary.clearance(
      moved(point, normal, -1e-3),
      [-normal[0], -normal[1]],
      LONGEST_RAY,
    );

    const major = Math.abs(normal[0]) >= Math.abs(normal[1]) ? 0 : 1;
    const stops: { s: number; terms: Terms }[] = [];
    for (let k = 1; stops.length < RAY_POINTS; k++) {
      const s = height - k / Math.abs(normal[major]);
      if (s < -room) return undefined;
      if (s >= -margin) continue;
      const line = node[major] - k * Math.sign(normal[major]);
      const terms = this.alongLine(1 - major, line, foot[1 - major] + s * normal[1 - major]);
      if (terms) stops.push({ s, terms });
    }

    const cast = alongRay(height, stops, condition);
    return cast && { at: node, ...cast, foot, normal, wall, isCast: true };
  }

  /** Interpolates along a grid line, from five nodes of the run that holds the place. */
  private alongLine(axis: number, line: number, place: number): Terms | undefined {
    const run = this.body.runs[axis][line]?.find(({ ends }) => ends[0] <= place && place <= ends[1]);
    if (!run || run.high - run.low + 1 < LINE_NODES) return undefined;
    const first = clamp(Math.round(place) - 2, run.low, run.high - LINE_NODES + 1);
    const [weights] = derivativeTable(Array.from({ length: LINE_NODES }, (_, k) => first + k - place));
    const strides = stridesOf(this.body.box);
    return weights.map((weight, k) => [line * strides[1 - axis] + (first + k) * strides[axis], weight]);
  }

  private mirror(crossing: Crossing, { point, normal }: Foot, depth: number): Fictitious {
    const wall = this.body.wallAt(point, normal);
    const at = oriented(crossing.axis, lastInside(crossing) + crossing.outward * depth, crossing.line);
    const value = mirrored(this.body.box, crossing, normal, conditionOf(wall.wall, this.conductance), depth);
    return { at, ...value, foot: crossing.at, normal, wall, isCast: false };
  }
}

/** α_Γ and β_Γ of (3), for a slope per cell, and what multiplies the wall's datum to give φ. */
type Condition = Record<"value" | "slope" | "datum", number>;
type Formula = Pick<Fictitious, "terms" | "dataWeight">;

export function conditionOf(wall: Wall, conductance: number): Condition {
  if (wall.kind === "fixed") return { value: 1, slope: 0, datum: 1 };
  if (wall.kind === "flux") return { value: 0, slope: 1, datum: 1 / conductance };
  const biot = wall.transfer / conductance;
  return { value: biot, slope: 1, datum: biot };
}

/** The value at `height` along the normal that lets a polynomial through it and the stops meet the wall's condition. */
export function alongRay(
  height: number,
  stops: { s: number; terms: Terms }[],
  { value, slope, datum }: Condition,
): Formula | undefined {
  const [values, slopes] = derivativeTable([height, ...stops.map(({ s }) => s)]);
  const [own, ...inner] = values.map((weight, m) => value * weight + slope * slopes[m]);
  const terms = stops.flatMap((stop, m) => scaleTerms(stop.terms, -inner[m] / own));
  return Number.isFinite(sum(terms.map(([, weight]) => weight)))
    ? { terms, dataWeight: datum / own }
    : undefined;
}

/** A straight line along the axis, from the node's mirror image, with the slope that the wall's condition gives. */
export function mirrored(
  box: HeatBox,
  crossing: Crossing<readonly number[]>,
  normal: readonly number[],
  { value, slope, datum }: Condition,
  depth: number,
): Formula {
  const { axis, line, run, outward, at } = crossing;
  const last = lastInside(crossing);
  const image = clamp(last - outward * (depth - 1), run.low, run.high);
  const slant = Math.max(Math.abs(normal[axis]), 1e-6);
  const gap = Math.max(Math.abs(at[axis] - image), 0.1);
  const gain = (Math.abs(last + outward * depth - image) * slant) / (slope + value * gap * slant);
  return {
    terms: [[lineStart(box, axis, line) + image * stridesOf(box)[axis], 1 - gain * value]],
    dataWeight: gain * datum,
  };
}

/** For a crossing of a speck too small to have an outline. */
const straightFace = ({ at, axis, outward }: Crossing): Foot => ({
  point: at,
  distance: 0,
  normal: oriented(axis, outward, 0),
  curvature: 0,
  toCorner: 0,
});
