/** Closed polygons. A set of rings is filled where it winds anticlockwise, so holes run clockwise. */
export type Point = readonly [x: number, y: number];
export type Ring = readonly Point[];
export type Segment = readonly [from: Point, to: Point];

export interface Box {
  min: Point;
  max: Point;
}

/** A 1D scene lies along y = 0. */
export const toPoint = (coordinates: readonly number[]): Point => [coordinates[0], coordinates[1] ?? 0];

export const distance = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

export const minus = (a: Point, b: Point): Point => [a[0] - b[0], a[1] - b[1]];

export const dot = (a: Point, b: Point): number => a[0] * b[0] + a[1] * b[1];

export const cross = (a: Point, b: Point): number => a[0] * b[1] - a[1] * b[0];

export const lerp = (a: Point, b: Point, t: number): Point => [
  a[0] + t * (b[0] - a[0]),
  a[1] + t * (b[1] - a[1]),
];

export const boxRing = ({ min, max }: Box): Ring => [min, [max[0], min[1]], max, [min[0], max[1]]];

export const boxCentre = ({ min, max }: Box): Point => lerp(min, max, 0.5);

export const boxesOverlap = (a: Box, b: Box): boolean =>
  a.min[0] <= b.max[0] && b.min[0] <= a.max[0] && a.min[1] <= b.max[1] && b.min[1] <= a.max[1];

export const mapRings = (rings: readonly Ring[], move: (point: Point) => Point): Ring[] =>
  rings.map((ring) => ring.map(move));

export function segmentsOf(rings: readonly Ring[]): Segment[] {
  const segments: Segment[] = [];
  for (const ring of rings) ring.forEach((point, i) => segments.push([point, ring[(i + 1) % ring.length]]));
  return segments;
}

export function boundsOf(rings: readonly Ring[]): Box {
  const min: [number, number] = [Infinity, Infinity];
  const max: [number, number] = [-Infinity, -Infinity];
  for (const ring of rings) {
    for (const [x, y] of ring) {
      min[0] = Math.min(min[0], x);
      min[1] = Math.min(min[1], y);
      max[0] = Math.max(max[0], x);
      max[1] = Math.max(max[1], y);
    }
  }
  return { min, max };
}

/** Signed: holes count against it. */
export function areaOf(rings: readonly Ring[]): number {
  return segmentsOf(rings).reduce((total, [a, b]) => total + ((a[0] + b[0]) * (b[1] - a[1])) / 2, 0);
}

export function perimeterOf(rings: readonly Ring[]): number {
  return segmentsOf(rings).reduce((total, [a, b]) => total + distance(a, b), 0);
}

export function ringsContain(rings: readonly Ring[], [x, y]: Point): boolean {
  let inside = false;
  for (const ring of rings) {
    let a = ring[ring.length - 1];
    for (const b of ring) {
      if (a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1])) inside = !inside;
      a = b;
    }
  }
  return inside;
}

export function segmentsCross([a, b]: Segment, [c, d]: Segment): boolean {
  const isLeft = (from: Point, to: Point, point: Point): boolean =>
    (to[0] - from[0]) * (point[1] - from[1]) > (to[1] - from[1]) * (point[0] - from[0]);
  return isLeft(a, b, c) !== isLeft(a, b, d) && isLeft(c, d, a) !== isLeft(c, d, b);
}

/** Cuts rings to a box (Sutherland–Hodgman). What is filled inside it stays the same; edges may run along it. */
export function clipToBox(rings: readonly Ring[], box: Box): Ring[] {
  const clip = (ring: Ring): Ring => {
    let kept = ring;
    for (const axis of [0, 1]) {
      kept = clipToHalfPlane(kept, axis, box.min[axis], 1);
      kept = clipToHalfPlane(kept, axis, box.max[axis], -1);
    }
    return kept;
  };
  return rings.map(clip).filter((ring) => ring.length >= 3);
}

function clipToHalfPlane(ring: Ring, axis: number, limit: number, keptSide: 1 | -1): Ring {
  const kept: Point[] = [];
  let a = ring[ring.length - 1];
  for (const b of ring) {
    const isInside = keptSide * (b[axis] - limit) >= 0;
    if (isInside !== keptSide * (a[axis] - limit) >= 0) {
      const crossing = lerp(a, b, (limit - a[axis]) / (b[axis] - a[axis]));
      kept.push(axis === 0 ? [limit, crossing[1]] : [crossing[0], limit]);
    }
    if (isInside) kept.push(b);
    a = b;
  }
  return kept;
}

export function distanceToSegment([a, b]: Segment, point: Point): number {
  const along = (point[0] - a[0]) * (b[0] - a[0]) + (point[1] - a[1]) * (b[1] - a[1]);
  return distance(point, lerp(a, b, Math.min(Math.max(along / distance(a, b) ** 2 || 0, 0), 1)));
}

/** Groups simple rings into separate pieces, each an outer ring and then its holes. */
export function piecesOf(rings: readonly Ring[]): Ring[][] {
  const measured = rings.map((ring) => ({ ring, area: areaOf([ring]) }));
  const pieces = measured
    .filter(({ area }) => area > 0)
    .sort((a, b) => a.area - b.area)
    .map(({ ring }) => [ring]);
  for (const { ring: hole } of measured.filter(({ area }) => area < 0)) {
    // The smallest ring around a hole is its own. A vertex may touch that ring, but the middle of an edge cannot.
    pieces.find(([outer]) => ringsContain([outer], lerp(hole[0], hole[1], 0.5)))?.push(hole);
  }
  return pieces;
}
