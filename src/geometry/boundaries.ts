/** Questions about a region's outline near a point: distance, normal, curvature, corners and thickness. */
import { clamp, wrap } from "../numerics/scalar";
import { cross, distance, dot, lerp, minus, type Point, type Ring } from "./rings";

/** The point of an outline that is nearest to another. */
export interface Foot {
  point: Point;
  /** Positive outside the region. */
  distance: number;
  /** Out of the region. Off a corner it is the gradient of the distance, and on one the bisector. */
  normal: Point;
  /** Positive where the region is convex, and 0 at a corner. */
  curvature: number;
  /** How far along the outline the nearest corner lies. */
  toCorner: number;
}

/** A ring, with the arc length at each vertex and then its whole length. */
interface Loop {
  points: Point[];
  arcs: number[];
  /** The arc lengths of the corners. */
  corners: number[];
}

interface Edge {
  loop: Loop;
  number: number;
  from: Point;
  to: Point;
}

/** A vertex that turns by more than this many radians is a corner. Flattened curves turn by far less. */
const CORNER_ANGLE = 0.25;
/** As fractions of the scale: edges whose direction is only rounding, and distances that count as none. */
const SHORTEST_EDGE = 1e-3;
const TOUCHING = 1e-5;
const BUCKET = 2;

const turnBetween = (a: Point, b: Point): number => Math.atan2(cross(a, b), dot(a, b));
const headingOf = (from: Point, to: Point): number => Math.atan2(to[1] - from[1], to[0] - from[0]);
/** The region lies to the left of its outline. */
const normalFor = (heading: number): Point => [Math.sin(heading), -Math.cos(heading)];

export class Boundary {
  private readonly loops: Loop[];
  private readonly buckets = new Map<string, Edge[]>();

  /** `scale` is about one cell. Normals and curvatures are smoothed over it, but never across a corner. */
  constructor(
    rings: readonly Ring[],
    private readonly scale: number,
  ) {
    this.loops = rings.map((ring) => loopOf(ring, scale)).filter(({ points }) => points.length >= 3);
    for (const loop of this.loops) {
      loop.points.forEach((from, number) => {
        this.file({ loop, number, from, to: loop.points[(number + 1) % loop.points.length] });
      });
    }
  }

  get corners(): Point[] {
    return this.loops.flatMap((loop) => loop.corners.map((arc) => pointAt(loop, arc)));
  }

  /** Undefined if the outline is further than `reach`. The cost grows with the square of `reach`. */
  nearest(point: Point, reach: number): Foot | undefined {
    let best: { edge: Edge; share: number } | undefined;
    let least = reach ** 2;
    this.visitEdges(point, reach, (edge) => {
      const [dx, dy] = [edge.to[0] - edge.from[0], edge.to[1] - edge.from[1]];
      const [x, y] = [point[0] - edge.from[0], point[1] - edge.from[1]];
      const share = clamp((x * dx + y * dy) / (dx * dx + dy * dy), 0, 1);
      const squared = (x - share * dx) ** 2 + (y - share * dy) ** 2;
      if (squared > least) return;
      least = squared;
      best = { edge, share };
    });
    if (!best) return undefined;

    const { loop, number, from, to } = best.edge;
    const arc = loop.arcs[number] + best.share * distance(from, to);
    const foot = { point: lerp(from, to, best.share), ...this.shapeAt(loop, arc) };
    const away = minus(point, foot.point);
    const signed = Math.sqrt(least) * (dot(away, foot.normal) < 0 ? -1 : 1);
    const isOffCorner = foot.toCorner <= TOUCHING * this.scale && Math.abs(signed) > TOUCHING * this.scale;
    return {
      ...foot,
      distance: signed,
      ...(isOffCorner && { normal: [away[0] / signed, away[1] / signed] }),
    };
  }

  /** How far a ray from a point of the outline runs before it meets the outline again. At most `reach`. */
  clearance(from: Point, direction: Point, reach: number): number {
    let nearest = reach;
    this.visitEdges(from, reach, (edge) => {
      const [span, offset] = [minus(edge.to, edge.from), minus(edge.from, from)];
      const slant = cross(direction, span);
      const [length, share] = [cross(offset, span) / slant, cross(offset, direction) / slant];
      if (share >= 0 && share <= 1 && length > TOUCHING * this.scale) nearest = Math.min(nearest, length);
    });
    return nearest;
  }

  /** For each ring, points along it that are evenly spaced and no more than `step` apart. */
  walk(step: number): Omit<Foot, "distance">[][] {
    return this.loops.map((loop) => {
      const count = Math.max(Math.ceil(lengthOf(loop) / step), 4);
      return Array.from({ length: count }, (_, k) => {
        const arc = ((k + 0.5) * lengthOf(loop)) / count;
        return { point: pointAt(loop, arc), ...this.shapeAt(loop, arc) };
      });
    });
  }

  /** From the circle through three points of the smooth stretch that holds `arc`. */
  private shapeAt(loop: Loop, arc: number): Pick<Foot, "normal" | "curvature" | "toCorner"> {
    const length = lengthOf(loop);
    let [behind, ahead] = [Infinity, Infinity];
    for (const corner of loop.corners) {
      behind = Math.min(behind, wrap(arc - corner, length));
      ahead = Math.min(ahead, wrap(corner - arc, length));
    }
    const toCorner = Math.min(behind, ahead);
    const isCorner = toCorner <= TOUCHING * this.scale;
    const half = isCorner
      ? (SHORTEST_EDGE * this.scale) / 2
      : Math.min(this.scale, length / 8, (behind + ahead) / 2);
    const shift = isCorner ? 0 : clamp(0, half - behind, ahead - half);
    const [before, middle, after] = [-half, 0, half].map((step) => pointAt(loop, arc + shift + step));
    const curvature = isCorner ? 0 : turnBetween(minus(middle, before), minus(after, middle)) / half;
    return { normal: normalFor(headingOf(before, after) - curvature * shift), curvature, toCorner };
  }

  private file(edge: Edge): void {
    const size = BUCKET * this.scale;
    const pieces = Math.ceil(distance(edge.from, edge.to) / size);
    for (let k = 0; k < pieces; k++) {
      const [a, b] = [k, k + 1].map((end) => lerp(edge.from, edge.to, end / pieces));
      for (const x of [a[0], b[0]]) {
        for (const y of [a[1], b[1]]) {
          const key = `${Math.floor(x / size)} ${Math.floor(y / size)}`;
          const edges = this.buckets.get(key) ?? [];
          if (edges.at(-1) !== edge) edges.push(edge);
          this.buckets.set(key, edges);
        }
      }
    }
  }

  /** Visits every edge within `reach`, and some more than once. */
  private visitEdges([x, y]: Point, reach: number, visit: (edge: Edge) => void): void {
    const size = BUCKET * this.scale;
    for (let j = Math.floor((y - reach) / size); j * size <= y + reach; j++) {
      for (let i = Math.floor((x - reach) / size); i * size <= x + reach; i++)
        this.buckets.get(`${i} ${j}`)?.forEach(visit);
    }
  }
}

const lengthOf = ({ arcs }: Loop): number => arcs[arcs.length - 1];

function loopOf(ring: Ring, scale: number): Loop {
  const points: Point[] = [ring[0]];
  const isApart = (a: Point, b: Point): boolean => distance(a, b) > SHORTEST_EDGE * scale;
  for (const point of ring) if (isApart(point, points[points.length - 1])) points.push(point);
  if (!isApart(points[0], points[points.length - 1])) points.pop();

  const arcs = [0];
  const corners: number[] = [];
  points.forEach((point, i) => {
    const [before, after] = [points[wrap(i - 1, points.length)], points[(i + 1) % points.length]];
    if (Math.abs(turnBetween(minus(point, before), minus(after, point))) > CORNER_ANGLE)
      corners.push(arcs[i]);
    arcs.push(arcs[i] + distance(point, after));
  });
  return { points, arcs, corners };
}

function pointAt(loop: Loop, arc: number): Point {
  const { points, arcs } = loop;
  const wanted = wrap(arc, lengthOf(loop));
  let [low, high] = [0, points.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (arcs[middle] <= wanted) low = middle;
    else high = middle;
  }
  return lerp(points[low], points[high % points.length], (wanted - arcs[low]) / (arcs[high] - arcs[low]));
}
