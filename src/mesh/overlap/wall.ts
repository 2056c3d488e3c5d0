/** A smooth closed curve as evenly spaced nodes, which the grids on its two sides share. */
import { boundsOf, type Box, distance, type Point } from "../../geometry/rings";
import { lagrangeStencil } from "../../numerics/interpolation";
import { wrap } from "../../numerics/scalar";
import { Buckets } from "../buckets";
import type { Curve } from "../generate/curve";

export interface Wall {
  ring: Point[];
  bounds: Box;
  /** Out of the loop. */
  normals: Point[];
  /** Positive where the loop is convex. */
  curvatures: number[];
  spacing: number;
}

/** Centred differences of order 8: the weights of the nodes 1 to 4 ahead. */
const SLOPE = [4 / 5, -1 / 5, 4 / 105, -1 / 280];
const BEND = [8 / 5, -1 / 5, 8 / 315, -1 / 560];

/** Normals and curvatures come from the nodes themselves, so that they fit them whatever the curve does between. */
export function wallOn(curve: Curve, count: number): Wall {
  const ring = Array.from({ length: count }, (_, i) => curve.at((i * curve.length) / count));
  const normals: Point[] = [];
  const curvatures: number[] = [];
  let length = 0;
  ring.forEach(([x, y], i) => {
    let [dx, dy, ddx, ddy] = [0, 0, 0, 0];
    for (let k = 0; k < SLOPE.length; k++) {
      const [ahead, behind] = [ring[(i + k + 1) % count], ring[wrap(i - k - 1, count)]];
      dx += SLOPE[k] * (ahead[0] - behind[0]);
      dy += SLOPE[k] * (ahead[1] - behind[1]);
      ddx += BEND[k] * (ahead[0] + behind[0] - 2 * x);
      ddy += BEND[k] * (ahead[1] + behind[1] - 2 * y);
    }
    const speed = Math.hypot(dx, dy);
    normals.push([dy / speed, -dx / speed]);
    curvatures.push((dx * ddy - dy * ddx) / speed ** 3);
    length += speed;
  });
  return { ring, bounds: boundsOf([ring]), normals, curvatures, spacing: length / count };
}

export const offsetFrom = ({ ring, normals }: Wall, node: number, offset: number): Point => [
  ring[node][0] + offset * normals[node][0],
  ring[node][1] + offset * normals[node][1],
];

/** A point in a wall's own coordinates: `along` in nodes, and `offset` out of the loop. */
export interface Footing {
  along: number;
  offset: number;
  normal: Point;
  curvature: number;
}

/** Newton's iteration from a node nearby. */
export function footingOn({ ring, normals, curvatures, spacing }: Wall, node: number, point: Point): Footing {
  let along = node;
  for (let round = 0; ; round++) {
    const { first, weights } = lagrangeStencil(along, 6);
    let [x, y, nx, ny, curvature] = [point[0], point[1], 0, 0, 0];
    for (let k = 0; k < weights.length; k++) {
      const i = wrap(first + k, ring.length);
      x -= weights[k] * ring[i][0];
      y -= weights[k] * ring[i][1];
      nx += weights[k] * normals[i][0];
      ny += weights[k] * normals[i][1];
      curvature += weights[k] * curvatures[i];
    }
    const offset = (x * nx + y * ny) / (nx * nx + ny * ny);
    const move = (y * nx - x * ny) / (spacing * Math.max(1 + curvature * offset, 0.2));
    along += move;
    if (Math.abs(move) < 1e-6 || round === 20) return { along, offset, normal: [nx, ny], curvature };
  }
}

export interface WallNode {
  wall: number;
  node: number;
  at: Point;
}

/** Finds the walls' nodes within `reach` of a point. */
export class WallIndex {
  private readonly nodes: WallNode[];
  private readonly buckets: Buckets;

  constructor(
    walls: readonly Wall[],
    private readonly reach: number,
  ) {
    this.nodes = walls.flatMap(({ ring }, wall) => ring.map((at, node) => ({ wall, node, at })));
    this.buckets = new Buckets(reach);
    this.nodes.forEach(({ at }, item) => this.buckets.addSegment(item, at, at, reach));
  }

  /** It may hold some that are farther. */
  around(point: Point): WallNode[] {
    return this.buckets.at(point).map((item) => this.nodes[item]);
  }

  nearest(point: Point, counts: (wall: number) => boolean): (WallNode & { distance: number }) | undefined {
    let best: WallNode | undefined;
    let least = this.reach ** 2;
    for (const item of this.buckets.at(point)) {
      const node = this.nodes[item];
      const squared = (node.at[0] - point[0]) ** 2 + (node.at[1] - point[1]) ** 2;
      if (squared >= least || !counts(node.wall)) continue;
      least = squared;
      best = node;
    }
    return best && { ...best, distance: distance(best.at, point) };
  }
}
