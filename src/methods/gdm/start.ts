/**
 * The poles' share of the Taylor series that goes back from time 0. An unpolarized material has P = 0 and P_t = a1 E,
 * which for a conductor is Ohm's law. A number in a name is that of time derivatives, each times Δt, and D is E + ΣP.
 */
import { laplacian, type Memory, OWN_VALUES, PORTS, SITE_STRIDE, TERM_STRIDE } from "../../nodal/memory";
import { sum } from "../../numerics/scalar";

function termsAt({ sites, terms }: Memory, at: number): Float64Array[] {
  return Array.from({ length: sites[at + 3] }, (_, pole) =>
    terms.subarray(TERM_STRIDE * (sites[at + 2] + pole)),
  );
}

function firstDerivatives(
  terms: Float64Array[],
  E: number,
  D1: number,
): { P1: number[]; E1: number; P2: number[] } {
  const P1 = terms.map(([, A1]) => A1 * E);
  const E1 = D1 - sum(P1);
  return { P1, E1, P2: terms.map(([A0, A1, , B1], m) => A0 * E + A1 * E1 - B1 * P1[m]) };
}

export function startNodes(memory: Memory, fields: Float64Array, state: Float64Array, cells: number): void {
  const { sites, scratch } = memory;
  const derivativesAt = (at: number): ReturnType<typeof firstDerivatives> =>
    firstDerivatives(termsAt(memory, at), fields[sites[at]], fields[cells + sites[at]]);
  // The poles' shares of E1 and E2, which the neighbours need.
  for (let at = 0; at < sites.length; at += SITE_STRIDE) {
    const { P1, P2 } = derivativesAt(at);
    fields[scratch[0] + sites[at]] = -sum(P1);
    fields[scratch[1] + sites[at]] = -sum(P2);
  }

  for (let site = 0, at = 0; at < sites.length; site++, at += SITE_STRIDE) {
    const [node, own, terms] = [sites[at], sites[at + 1], termsAt(memory, at)];
    const waveOf = (plane: number): number => laplacian(memory, fields, site, plane);
    const { P1, E1, P2 } = derivativesAt(at);
    const E2 = waveOf(0) - sum(P2);
    const P3 = terms.map(([A0, A1, B0, B1], m) => A0 * E1 + A1 * E2 - B0 * P1[m] - B1 * P2[m]);
    const E3 = waveOf(cells) + waveOf(scratch[0]) - sum(P3);
    const P4 = terms.map(([A0, A1, B0, B1], m) => A0 * E2 + A1 * E3 - B0 * P2[m] - B1 * P3[m]);
    const changes = P2.map((_, m) => P1[m] - P2[m] / 2 + P3[m] / 6 - P4[m] / 24);
    changes.forEach((change, m) => (state[own + OWN_VALUES + 2 * m + 1] = change));
    state[cells + node] += waveOf(scratch[0]) / 6 - waveOf(scratch[1]) / 24 - sum(changes);
    state[own + 1] = state[node] - state[cells + node];
  }
}

/** A face's values lie half a step behind the nodes'. They start to second order, as the flux itself does. */
export function startFaces(memory: Memory, state: Float64Array): void {
  const { sites } = memory;
  for (let at = 0; at < sites.length; at += SITE_STRIDE) {
    const [ports, own] = [sites[at], sites[at + 1]];
    const [E, D1, D2] = [state[own], state[ports + PORTS.drive], state[ports + PORTS.output]];
    const { P1, P2 } = firstDerivatives(termsAt(memory, at), E, D1);
    const polarizations = P1.map((_, m) => -P1[m] / 2 + P2[m] / 8);
    const changes = P1.map((_, m) => P1[m] - P2[m]);
    state.set(
      polarizations.flatMap((P, m) => [P, changes[m]]),
      own + OWN_VALUES,
    );
    state[own] = E - D1 / 2 - sum(polarizations);
    state[own + 1] = D1 - D2 - sum(changes);
    state[ports + PORTS.output] = -sum(polarizations);
    if (memory.constants.ORDER === 2) continue;
    state[ports + PORTS.lastDrive] = D1 - D2;
    state[ports + PORTS.predictedCurrent] = sum(changes);
  }
}
