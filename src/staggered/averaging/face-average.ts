/** Sums the elements' blocks into the stiffness of each face. */
import { blendPoles, type Poles, scalePoles } from "../../scenario/poles";
import { AXES } from "../grid";
import { type Branch, emptyFaces, type Faces, MIXED } from "../medium";
import type { Patch } from "../patch";
import { EDGE_AXES, EDGES } from "./element";
import { Elements } from "./elements";

export interface FaceAverages {
  faces: [Faces, Faces];
  /** A diagonal that bounds the stiffness from above, before the openings are applied. */
  ceilings: [Float64Array, Float64Array];
}

export function averageFaces(patch: Patch, openings: readonly Float64Array[]): FaceAverages {
  const { width, regions } = patch;
  const elements = new Elements(patch);
  const [x, y] = AXES.map((axis) => {
    const faces = emptyFaces(patch);
    const ceiling = new Float64Array(faces.rate.length);
    const along = patch.strides[1 - axis];
    for (let face = 0; face + along < ceiling.length; face++) {
      const region = elements.filling[face];
      if (region !== MIXED && region === elements.filling[face + along]) {
        const { b, fluxLoss, fluxPoles } = regions[region].at(
          (face % width) + axis / 2,
          Math.floor(face / width) + (1 - axis) / 2,
        );
        ceiling[face] = faces.compliance[face] = 1 / b;
        faces.rate[face] = fluxLoss / b;
        if (fluxPoles.length > 0) faces.poles.set(face, fluxPoles);
      } else if (!elements.isMetal(face) || !elements.isMetal(face + along)) {
        ceiling[face] = blendFace(elements, openings, axis, [face, face + along], faces);
      }
    }
    return { faces, ceiling };
  });
  return { faces: [x.faces, y.faces], ceilings: [x.ceiling, y.ceiling] };
}

/** Writes a face's rows of its two elements' blocks into `faces`, and returns its ceiling (Gershgorin's). */
function blendFace(
  elements: Elements,
  openings: readonly Float64Array[],
  axis: number,
  pair: number[],
  faces: Faces,
): number {
  const [face] = pair;
  const opening = openings[axis][face];
  const live = pair.filter((element) => !elements.isMetal(element));
  const byMaterial = new Map<number | string, Branch>();
  const weightedPoles: [number, Poles][] = [];
  let ceiling = 0;

  for (const element of live) {
    // The face is the top or right edge of the first element, and the bottom or left edge of the second.
    const own = 2 * axis + (element === face ? 1 : 0);
    const neighbours = elements.facesOf(element);
    const rowSums = [0, 0, 0, 0];
    for (const { matrix, rate, poles } of elements.responsesOf(element)) {
      // Beside an element of solid metal, the other one speaks for the whole face.
      const compliance = (2 * matrix[own][own]) / live.length;
      if (compliance <= 0) continue;
      const key = poles.length > 0 ? JSON.stringify([rate, poles]) : rate;
      const branch = byMaterial.get(key) ?? { rate, poles, stiffness: 0, cross: [] };
      byMaterial.set(key, branch);
      if (poles.length > 0) weightedPoles.push([compliance, poles]);
      branch.stiffness += opening * compliance;
      faces.compliance[face] += compliance;
      faces.rate[face] += compliance * rate;
      rowSums[own] += compliance;
      for (const e of EDGES.filter((other) => other !== own)) {
        // Scaling by the root of both openings keeps the block symmetric and positive beside metal.
        const stiffness = matrix[own][e] * Math.sqrt(opening * (openings[EDGE_AXES[e]][neighbours[e]] ?? 0));
        const coupling = branch.cross.find(
          ([otherAxis, other]) => otherAxis === EDGE_AXES[e] && other === neighbours[e],
        );
        if (coupling) coupling[2] += stiffness;
        else if (stiffness !== 0) branch.cross.push([EDGE_AXES[e], neighbours[e], stiffness]);
        rowSums[e] += matrix[own][e];
      }
    }
    for (const value of rowSums) ceiling += Math.abs(value);
  }

  faces.rate[face] /= faces.compliance[face];
  if (weightedPoles.length > 0)
    faces.poles.set(face, scalePoles(blendPoles(weightedPoles), faces.compliance[face] ** -2));
  const branches = [...byMaterial.values()];
  if (opening > 0 && (branches.length > 1 || branches[0].cross.length > 0))
    faces.irregular.set(face, branches);
  return ceiling;
}
