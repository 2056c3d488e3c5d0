/** A hierarchy of bounding boxes, for finding the few segments or triangles that are near a point or a ray. */
import { type Block, blockAround, vectorOf } from "./vectors";

const LEAF_SIZE = 4;

export interface BlockTree extends Block {
  /** A leaf has items, and any other node two halves. */
  items: number[];
  halves: BlockTree[];
}

export function buildTree(blocks: readonly Block[], items = blocks.map((_, item) => item)): BlockTree {
  if (items.length <= LEAF_SIZE) {
    const { min, max } = blockAround(items.flatMap((item) => [...blocks[item].min, ...blocks[item].max]));
    return { min, max, items, halves: [] };
  }
  const middle = (item: number, axis: number): number => blocks[item].min[axis] + blocks[item].max[axis];
  const spreads = vectorOf((axis) => {
    const highest = items.reduce((most, item) => Math.max(most, middle(item, axis)), -Infinity);
    return highest - items.reduce((least, item) => Math.min(least, middle(item, axis)), Infinity);
  });
  const axis = spreads.indexOf(Math.max(...spreads));
  items.sort((a, b) => middle(a, axis) - middle(b, axis));
  const half = items.length >> 1;
  const halves = [buildTree(blocks, items.slice(0, half)), buildTree(blocks, items.slice(half))];
  const { min, max } = blockAround(halves.flatMap((node) => [...node.min, ...node.max]));
  return { min, max, items: [], halves };
}

function squaredGap({ min, max }: Block, x: number, y: number, z: number): number {
  const dx = Math.max(min[0] - x, x - max[0], 0);
  const dy = Math.max(min[1] - y, y - max[1], 0);
  const dz = Math.max(min[2] - z, z - max[2], 0);
  return dx * dx + dy * dy + dz * dz;
}

/** The least squared distance from a point to any item. */
export function nearestSquared(
  tree: BlockTree,
  x: number,
  y: number,
  z: number,
  squaredTo: (item: number) => number,
): number {
  let least = Infinity;
  const visit = ({ items, halves }: BlockTree): void => {
    for (const item of items) least = Math.min(least, squaredTo(item));
    if (halves.length === 0) return;
    const first = squaredGap(halves[0], x, y, z);
    const second = squaredGap(halves[1], x, y, z);
    const nearer = first <= second ? 0 : 1;
    if (Math.min(first, second) < least) visit(halves[nearer]);
    if (Math.max(first, second) < least) visit(halves[1 - nearer]);
  };
  visit(tree);
  return least;
}

/** Sums `crossing` over the items whose boxes the ray from a point along +x may meet. */
export function sumAlongRay(
  tree: BlockTree,
  x: number,
  y: number,
  z: number,
  crossing: (item: number) => number,
): number {
  const { min, max, items, halves } = tree;
  if (x > max[0] || y < min[1] || y > max[1] || z < min[2] || z > max[2]) return 0;
  let total = 0;
  for (const item of items) total += crossing(item);
  for (const half of halves) total += sumAlongRay(half, x, y, z, crossing);
  return total;
}
