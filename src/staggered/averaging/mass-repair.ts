/**
 * Keeps the full time step however small a cut cell is.
 *
 * By Gershgorin's theorem, leapfrog is stable if every node's mass is at least dt²/4 times the absolute sum of
 * its row of the stiffness matrix. Nodes that fall short are topped up, in a way that keeps second order:
 *
 * - Beside metal that pins u, u is O(h), so added mass changes the solution by O(h³).
 * - Elsewhere u is not small, so the mass is borrowed from neighbours that can spare it.
 *   The total is kept, and it moves by O(h) in a layer of thickness h.
 */
import { sum } from "../../numerics/scalar";
import { AXES } from "../grid";
import { GROUND, type Network } from "../medium";
import type { Patch } from "../patch";

/** A debt travels one cell a round. What is left after the last is simply added. */
const ROUNDS = 8;
const ROUND_OFF = 1e-12;

export type Neighbour = [node: number, stiffness: number];
type Masses = Record<number, number>;

export function repairMasses(
  patch: Patch,
  network: Network,
  ceilings: readonly Float64Array[],
  dt: number,
): void {
  const { mass, openings } = network;
  const cells = patch.width * patch.height;
  const factors = patch.grid.map(({ spacing }) => (dt / (2 * spacing)) ** 2);
  const needed = new Float64Array(mass.length);
  const pinned = new Set<number>();
  const linked = new Map<number, Neighbour[]>();

  const demand = (a: number, b: number, stiffness: number): void => {
    const isLiveA = a !== GROUND && mass[a] > 0;
    const isLiveB = b !== GROUND && mass[b] > 0;
    if (isLiveA && isLiveB) {
      needed[a] += 2 * stiffness;
      needed[b] += 2 * stiffness;
    } else if (stiffness > 0 && (isLiveA || isLiveB)) {
      needed[isLiveA ? a : b] += stiffness;
      if (patch.metalPins) pinned.add(isLiveA ? a : b);
    }
  };
  const faceStiffness = (axis: number, face: number): number =>
    factors[axis] * openings[axis][face] * ceilings[axis][face];
  for (const axis of AXES) {
    const stride = patch.strides[axis];
    for (let face = stride; face < cells; face++) demand(face - stride, face, faceStiffness(axis, face));
  }
  for (const { axis, face, from, to, opening } of network.links) {
    const stiffness = factors[axis] * opening * ceilings[axis][face];
    demand(from, to, stiffness);
    linked.set(from, [...(linked.get(from) ?? []), [to, stiffness]]);
    linked.set(to, [...(linked.get(to) ?? []), [from, stiffness]]);
  }

  const neighboursOf = (node: number): Neighbour[] => {
    const regular = (node < cells ? AXES : []).flatMap((axis): Neighbour[] => [
      [node - patch.strides[axis], faceStiffness(axis, node)],
      [node + patch.strides[axis], faceStiffness(axis, node + patch.strides[axis])],
    ]);
    return [...regular, ...(linked.get(node) ?? [])].filter(
      ([other, stiffness]) => stiffness > 0 && mass[other] > 0,
    );
  };
  const isShort = (node: number): boolean => mass[node] < needed[node] * (1 - ROUND_OFF);
  for (const node of pinned) mass[node] = Math.max(mass[node], needed[node]);
  const debtors: number[] = [];
  for (let node = 0; node < mass.length; node++) {
    if (isShort(node)) debtors.push(node);
  }

  settleDebts(debtors, neighboursOf, mass, needed);
}

/** Brings every debtor's mass up to what it needs. Within a round all borrow at once, so a symmetric scene stays so. */
export function settleDebts(
  debtors: number[],
  neighboursOf: (node: number) => Neighbour[],
  mass: Masses,
  needed: Masses,
): void {
  for (let round = 0; round < ROUNDS; round++) {
    const loans = debtors.flatMap((debtor) => borrow(debtor, neighboursOf(debtor), mass, needed));
    for (const debtor of debtors) mass[debtor] = needed[debtor];
    for (const [lender, amount] of loans) mass[lender] -= amount;
    debtors = [...new Set(loans.map(([lender]) => lender))].filter((node) => mass[node] < needed[node]);
  }
  for (const debtor of debtors) mass[debtor] = needed[debtor];
}

/** Shares a node's debt among its neighbours, mostly those with mass to spare. They may fall into debt in turn. */
function borrow(debtor: number, neighbours: Neighbour[], mass: Masses, needed: Masses): Neighbour[] {
  const debt = needed[debtor] - mass[debtor];
  const claims = neighbours.map(
    ([node, stiffness]) => stiffness * Math.max(mass[node] - needed[node], 1e-3 * needed[node]),
  );
  const total = sum(claims);
  return neighbours.map(([node], i) => [node, (debt * claims[i]) / total]);
}
