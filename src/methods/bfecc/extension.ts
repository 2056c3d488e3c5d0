/**
 * The extension X of (2.8), which carries values from the seeds along the normals. Its steady state is a fixed
 * weighted mean of the seeds: the chance that a walk from a node, drifting out of the metal, ends on each.
 */
import { sum } from "../../numerics/scalar";
import { shifted } from "../../stencil/sites";
import { areOpposed, type Band, type BandNode, DIRECTIONS } from "./band";

/** Smaller shares are dropped, and the rest scaled to sum to 1. */
const LEAST_SHARE = 1e-5;
/** In a gap too narrow for seeds a walk could wander far. It is given up after so many moves of its shares. */
const MOST_MOVES = 3000;

export type Mean = [seed: BandNode, weight: number][];

export function createExtension(band: Band): (target: BandNode) => Mean {
  const nodes = [...band.nodes.values()];
  const numbers = new Map(nodes.map((node, number) => [node, number]));
  const moves = nodes.map((node) => {
    const open = DIRECTIONS.flatMap(({ axis, side }) => {
      const next = band.at(shifted(node.point, axis, side));
      // The two faces of a thin wall must not mix.
      const isBarred =
        !next || (areOpposed(node, next) && [node, next].some(({ layer }) => layer === "inside"));
      return isBarred ? [] : [{ to: numbers.get(next) ?? 0, weight: 0.2 - 0.1 * side * node.normal[axis] }];
    });
    const total = sum(open.map(({ weight }) => weight));
    return open.map(({ to, weight }) => ({ to, weight: weight / total }));
  });

  const shares = new Float64Array(nodes.length);
  return (target) => {
    const queue = [numbers.get(target) ?? 0];
    const touched = new Set(queue);
    shares[queue[0]] = 1;
    for (let move = 0; move < Math.min(queue.length, MOST_MOVES); move++) {
      const share = shares[queue[move]];
      shares[queue[move]] = 0;
      for (const { to, weight } of moves[queue[move]]) {
        if (shares[to] === 0) touched.add(to);
        const wasSmall = shares[to] < LEAST_SHARE;
        shares[to] += share * weight;
        if (wasSmall && shares[to] >= LEAST_SHARE && nodes[to].layer !== "seed") queue.push(to);
      }
    }
    const ends = [...touched].filter(
      (number) => nodes[number].layer === "seed" && shares[number] >= LEAST_SHARE,
    );
    const total = sum(ends.map((number) => shares[number]));
    const mean: Mean = ends.map((number) => [nodes[number], shares[number] / total]);
    for (const number of touched) shares[number] = 0;
    return mean;
  };
}
