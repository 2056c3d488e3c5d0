/** Cuts the holes: decides which nodes the scheme steps, and which others its stencils reach. */
import type { Point } from "../../geometry/rings";
import type { DonorFinder } from "./donors";
import {
  ACTIVE,
  type Block,
  type Collar,
  EXTRAPOLATED,
  forEachNode,
  GHOST,
  type Grid,
  INTERPOLATED,
  nodeAt,
  pointOf,
  stretchAt,
  UNUSED,
} from "./grids";
import type { Wall } from "./wall";

/** In cells, how near a wall the nodes of any grid but its own collar are stepped. */
export const STAND_OFF = 2;
/**
 * A collar ends where its columns have crowded to this share of their spacing on the wall. Crowding shortens the step
 * and lets the overlap grow, so rows that the overlap can do without are held to more.
 */
const LEAST_STRETCH = { needed: 0.38, spare: 0.5 };

/** A block's nodes count where they lie in its region, and clear of that region's `walls`. */
export function cutBlock(block: Block, walls: readonly Wall[], kinds: Uint8Array, standOff: number): void {
  const { start, width, height, origin, spacings } = block;
  const toIndex = (point: Point, axis: number): number => (point[axis] - origin[axis]) / spacings[axis];
  const crossings = Array.from({ length: height }, (): number[] => (block.region === 0 ? [-Infinity] : []));
  for (const { ring } of walls) {
    ring.forEach((from, k) => {
      const to = ring[(k + 1) % ring.length];
      const [low, high] = [toIndex(from, 1), toIndex(to, 1)];
      for (
        let j = Math.max(Math.ceil(Math.min(low, high)), 0);
        j < Math.min(Math.max(low, high), height);
        j++
      )
        crossings[j].push(
          toIndex(from, 0) + ((j - low) / (high - low)) * (toIndex(to, 0) - toIndex(from, 0)),
        );
    });
  }
  crossings.forEach((row, j) => {
    row.sort((a, b) => a - b);
    for (let k = 0; k < row.length; k += 2) {
      const [from, to] = [Math.max(Math.ceil(row[k]), 0), Math.min(Math.ceil(row[k + 1] ?? width), width)];
      if (to > from) kinds.fill(ACTIVE, start + j * width + from, start + j * width + to);
    }
  });

  forEachNear(block, walls, standOff, (node) => (kinds[node] = UNUSED));
}

/** Visits each node within `radius` of the walls, most of them several times. */
export function forEachNear(
  block: Block,
  walls: readonly Wall[],
  radius: number,
  visit: (node: number) => void,
): void {
  const { start, width, height, origin, spacings } = block;
  const [reachI, reachJ] = spacings.map((spacing) => radius / spacing);
  for (const point of walls.flatMap(({ ring }) => ring)) {
    const [x, y] = [(point[0] - origin[0]) / spacings[0], (point[1] - origin[1]) / spacings[1]];
    for (let j = Math.max(Math.ceil(y - reachJ), 0); j <= Math.min(y + reachJ, height - 1); j++) {
      const half = reachI * Math.sqrt(1 - ((j - y) / reachJ) ** 2);
      for (let i = Math.max(Math.ceil(x - half), 0); i <= Math.min(x + half, width - 1); i++)
        visit(start + j * width + i);
    }
  }
}

/** Each column counts from the wall out, until it crowds its neighbours or comes near another wall. */
export function cutCollar(collar: Collar, finder: DonorFinder, kinds: Uint8Array, standOff: number): void {
  const { start, width, wallRow, depthStep, region } = collar;
  const borders = finder.borders(region);
  for (let i = 0; i < width; i++) {
    for (let j = 0; j < collar.height - wallRow; j++) {
      const depth = (j - wallRow) * depthStep;
      if (depth > standOff) {
        const nearest = finder.index.nearest(pointOf(collar, i, j), borders);
        const least = depth > 1.6 * standOff ? LEAST_STRETCH.spare : LEAST_STRETCH.needed;
        if (stretchAt(collar, i, j) < least || (nearest?.distance ?? Infinity) < standOff) break;
      }
      kinds[start + j * width + i] = j === 0 ? EXTRAPOLATED : j < wallRow ? GHOST : ACTIVE;
    }
  }
}

/** Marks the unused nodes that lie within `reach` steps along the axes of an active one. */
export function markFringe(grid: Grid, kinds: Uint8Array, reach: number): void {
  const isActive = (i: number, j: number): boolean => kinds[nodeAt(grid, i, j)] === ACTIVE;
  const mark = (i: number, j: number): void => {
    for (let dj = -reach; dj <= reach; dj++) {
      for (let di = Math.abs(dj) - reach; di <= reach - Math.abs(dj); di++) {
        const node = nodeAt(grid, i + di, j + dj);
        if (kinds[node] === UNUSED) kinds[node] = INTERPOLATED;
      }
    }
  };
  const { width } = grid;
  forEachNode(grid, (node, i, j) => {
    if (kinds[node] !== ACTIVE) return;
    const isInner = i > 0 && i < width - 1 && j > 0 && j < grid.height - 1;
    const isSurrounded = isInner
      ? kinds[node - 1] === ACTIVE &&
        kinds[node + 1] === ACTIVE &&
        kinds[node - width] === ACTIVE &&
        kinds[node + width] === ACTIVE
      : isActive(i - 1, j) && isActive(i + 1, j) && isActive(i, j - 1) && isActive(i, j + 1);
    if (!isSurrounded) mark(i, j);
  });
}
