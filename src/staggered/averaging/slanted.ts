/**
 * Anisotropic averaging for an element that one slanted interface crosses.
 *
 * Near a flat interface the field is a sum of two solutions: one with a uniform slope g along the tangent t, and
 * one with a uniform flux q along the normal n. On an edge along d their slopes are t_d and n_d ⟨b⟩, where ⟨b⟩ is
 * the mean along that edge. The block below gives both solutions exactly the nodal forces that the neighbouring
 * elements expect, so the grid holds any flat interface without error and a curved one to second order:
 *
 *   K = R_q R_qᵀ / M_q  +  R_g R_gᵀ / M_g  +  a term that vanishes on both solutions
 *
 * R is a solution's forces written as edge fluxes, and M = R · (its slopes). M_q is a series mean of the
 * materials and M_g a parallel one. For K to be symmetric, each solution's forces must do no work on the other.
 * They do none if the flux through an edge is shared between its two nodes in halves for q, and for g by the
 * profile ψ that the q solution has along that edge.
 */
import type { Point } from "../../geometry/rings";
import { abs } from "../../numerics/complex";
import { sum } from "../../numerics/scalar";
import {
  EDGE_AXES,
  EDGES,
  type FluxMaterial,
  inSeries,
  inertiaAt,
  type Response,
  responseOf,
} from "./element";

/** An edge holds material `first` (0 or 1) for this fraction of its length, and the other for the rest. */
export interface EdgeSplit {
  first: number;
  length: number;
}

export const shareOfEdge = ({ first, length }: EdgeSplit, material: number): number =>
  first === material ? length : 1 - length;

/** The low and high node of each edge. Nodes are numbered 00, 10, 01, 11. */
const EDGE_NODES = [
  [0, 1],
  [2, 3],
  [0, 2],
  [1, 3],
];
/** Whether the element's outward normal on each edge points up or down the other axis. */
const OUTWARD = [-1, 1, -1, 1];
/** A flux round the element, which loads no node. */
const CIRCULATION = [1, -1, -1, 1];

/**
 * A metal's stiffness is negative, so in the term that neither solution needs it would cancel its neighbours' and
 * resonate, all through the band. This share of it is too little to.
 */
const LEFTOVER_IN_METAL = 0.05;

const dot = (a: readonly number[], b: readonly number[]): number =>
  a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];

/**
 * `angularFrequency` matters only if a material conducts or has poles. The weights cannot vary with frequency,
 * so they are made for the size of its complex b there. Each part still responds passively at every frequency.
 * `hasMetal` says that one b is negative somewhere in the band.
 */
export function slantedResponses(
  materials: readonly FluxMaterial[],
  normal: Point,
  edges: readonly EdgeSplit[],
  angularFrequency: number,
  hasMetal: boolean,
): Response[] {
  const b = materials.map((material) => abs(inertiaAt(material, angularFrequency)));
  const tangent: Point = [-normal[1], normal[0]];
  const shareOf = (e: number, material: number): number => shareOfEdge(edges[e], material);
  const meanB = EDGES.map((e) => shareOf(e, 0) * b[0] + shareOf(e, 1) * b[1]);
  const slopesG = EDGES.map((e) => tangent[EDGE_AXES[e]]);
  const slopesQ = EDGES.map((e) => normal[EDGE_AXES[e]] * meanB[e]);

  const forcesQ = EDGES.map((e) => normal[EDGE_AXES[e]] / 2);
  const readQ = forcesQ.map((force) => force / dot(forcesQ, slopesQ));
  const series = inSeries(
    materials.map((material, k) => ({
      ...material,
      share: sum(EDGES.map((e) => 2 * forcesQ[e] ** 2 * shareOf(e, k))),
    })),
  );

  const [first, second] = [0, 1].map((k) => tangentialForces(k, tangent, edges, b, meanB));
  const forcesG = EDGES.map((e) => first[e] / b[0] + second[e] / b[1]);
  const energyG = dot(forcesG, slopesG);
  const readG = forcesG.map((force) => force / energyG);
  const shares = [first, second].map((forces) => Math.max(dot(forces, slopesG), 0));
  const rescale = energyG / (shares[0] / b[0] + shares[1] / b[1]);

  // What is left of each edge's slope once both solutions are taken out. The slower material resists it.
  const residuals = EDGES.map((e) =>
    EDGES.map((f) => (e === f ? 1 : 0) - slopesG[e] * readG[f] - slopesQ[e] * readQ[f]),
  );
  const weights = residuals.map(
    (row) => (hasMetal ? LEFTOVER_IN_METAL : 1) / (2 * Math.max(1, dot(row, row))),
  );
  const columns = EDGES.map((e) => residuals.map((row, k) => row[e] * Math.sqrt(weights[k])));
  const leftover = (e: number, f: number): number => dot(columns[e], columns[f]);

  return [
    responseOf(series, (e, f) => forcesQ[e] * forcesQ[f]),
    ...materials.map((material, k) =>
      responseOf(material, (e, f) => rescale * shares[k] * readG[e] * readG[f]),
    ),
    responseOf(materials[b[0] > b[1] ? 0 : 1], leftover),
  ];
}

/** The forces of a unit flux along the tangent that flows in one material only, as fluxes on the edges. */
function tangentialForces(
  material: number,
  tangent: Point,
  edges: readonly EdgeSplit[],
  b: number[],
  meanB: number[],
): number[] {
  const nodal = [0, 0, 0, 0];
  for (const e of EDGES) {
    const { first, length } = edges[e];
    const psiAtInterface = (length * b[first]) / meanB[e];
    const [extent, meanPsi] =
      first === material ? [length, psiAtInterface / 2] : [1 - length, (1 + psiAtInterface) / 2];
    const outflow = OUTWARD[e] * tangent[1 - EDGE_AXES[e]] * extent;
    nodal[EDGE_NODES[e][0]] += outflow * (1 - meanPsi);
    nodal[EDGE_NODES[e][1]] += outflow * meanPsi;
  }
  // Many edge fluxes give these forces. The one of least energy keeps out of the slower material.
  const fluxes = [nodal[1], nodal[3], nodal[2] + nodal[3], 0];
  const circulation = -sum(EDGES.map((e) => fluxes[e] * CIRCULATION[e] * meanB[e])) / sum(meanB);
  return EDGES.map((e) => fluxes[e] + circulation * CIRCULATION[e]);
}
