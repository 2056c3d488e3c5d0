/**
 * Materials in TE, where they act on the flux. A face that an interface cuts has the tensor mean of `conformal`,
 * in which each material is a branch of its own, and so a flat interface is second order at any angle.
 */
import type { Point } from "../geometry/rings";
import { blendPoles, NO_POLES, type Poles } from "../scenario/poles";
import { averageFaces } from "../staggered/averaging/face-average";
import { repairMasses } from "../staggered/averaging/mass-repair";
import { AXES, cellCount } from "../staggered/grid";
import { type Branch, type Faces, type Medium, stableStepOf } from "../staggered/medium";
import { cellPosition, type Patch, patchCell } from "../staggered/patch";
import { CONDUCTOR } from "./memory";

/** The face on the low side of a cell of the grid. */
export interface Face {
  axis: number;
  cell: Point;
}

/** A part of a face's flux F, with (1 + poles) ∂F/∂t = −stiffness · its slope − Σ cross · the slopes nearby. */
export interface FacePart extends Face {
  /** Relative to ε∞, with the conductivity as one of them. */
  poles: Poles;
  stiffness: number;
  cross: [Face, number][];
  /** Its share of the face's whole stiffness. */
  share: number;
}

export interface FaceMaterials {
  /** Only those that the faces' gains do not describe in full. */
  parts: FacePart[];
  /** 1 for each node whose faces differ in more than their gains. */
  surfaces: Uint8Array;
}

/** Averages the medium's faces, and takes their poles and conductivity out of it. */
export function takeFaceMaterials(patch: Patch, medium: Medium): FaceMaterials {
  const { faces, ceilings } = averageFaces(patch, medium.openings);
  repairMasses(patch, medium, ceilings, stableStepOf(patch));
  const gridCell = (face: number): Point => {
    const [i, j] = cellPosition(patch, face);
    return [i - patch.halo[0], j - patch.halo[1]];
  };
  const relativePoles = createPoleCache();
  const parts: FacePart[] = [];
  const surfaces = new Uint8Array(cellCount(patch.grid));

  for (let j = 0, node = 0; j < patch.grid[1].size; j++) {
    for (let i = 0; i < patch.grid[0].size; i++, node++) {
      const own = patchCell(patch, [i, j]);
      surfaces[node] = Number(!hasLikeFaces(patch, medium, faces, own));
      for (const axis of AXES) {
        const { compliance, rate, poles, irregular } = faces[axis];
        const stiffness = medium.openings[axis][own] * compliance[own];
        if (stiffness === 0) continue;
        const branches = irregular.get(own);
        if (branches) {
          const partOf = (branch: Branch): FacePart => ({
            axis,
            cell: [i, j],
            poles: relativePoles(branch.poles, 1, branch.rate),
            stiffness: branch.stiffness,
            cross: branch.cross.map(([other, face, weight]) => [
              { axis: other, cell: gridCell(face) },
              weight,
            ]),
            share: branch.stiffness / stiffness,
          });
          parts.push(...branches.map(partOf));
        } else if (poles.has(own) || rate[own] > 0) {
          const relative = relativePoles(poles.get(own) ?? NO_POLES, compliance[own], rate[own]);
          parts.push({ axis, cell: [i, j], poles: relative, stiffness, cross: [], share: 1 });
        }
      }
    }
  }

  for (const { poles, rate } of faces) {
    poles.clear();
    rate.fill(0);
  }
  medium.faces = faces;
  return { parts, surfaces };
}

function hasLikeFaces(patch: Patch, { openings }: Medium, faces: readonly Faces[], cell: number): boolean {
  let first: { poles: Poles | undefined; rate: number } | undefined;
  for (const axis of AXES) {
    const { poles, rate, irregular } = faces[axis];
    for (const face of [cell, cell + patch.strides[axis]]) {
      if (!openings[axis][face]) continue;
      first ??= { poles: poles.get(face), rate: rate[face] };
      if (irregular.has(face) || poles.get(face) !== first.poles || rate[face] !== first.rate) return false;
    }
  }
  return true;
}

/** Faces of one material get one list, so that they share its terms. */
function createPoleCache(): (poles: Poles, factor: number, rate: number) => Poles {
  const known = new Map<Poles, Map<string, Poles>>();
  return (poles, factor, rate) => {
    const variants = known.get(poles) ?? new Map<string, Poles>();
    const key = `${factor} ${rate}`;
    const relative =
      variants.get(key) ??
      blendPoles([
        [factor, poles],
        [rate, CONDUCTOR],
      ]);
    known.set(poles, variants.set(key, relative));
    return relative;
  };
}
