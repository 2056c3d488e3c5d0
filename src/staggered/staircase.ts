/** Staircased shapes: every node and face takes the material at its own position. */
import { scanLines } from "../geometry/raster";
import { AXES } from "./grid";
import { closeSides, emptyFaces, emptyNetwork, type Medium } from "./medium";
import { cellPosition, type Patch } from "./patch";

const METAL = -1;

/** The region at the point (i + offsetX, j + offsetY) of every cell. */
function sampleRegions({ regions, width, height }: Patch, offsetX: number, offsetY: number): Int32Array {
  const found = new Int32Array(width * height).fill(METAL);
  regions.forEach(({ fill, rings }, region) => {
    if (fill.isMetal) return;
    const column = (x: number): number => Math.min(Math.max(Math.ceil(x - offsetX), 0), width);
    scanLines(rings, 0, offsetY, height).forEach((intervals, row) => {
      for (const [start, end] of intervals)
        found.fill(region, row * width + column(start), row * width + column(end));
    });
  });
  return found;
}

export function staircase(patch: Patch): Medium {
  const medium: Medium = { ...emptyNetwork(patch), faces: [emptyFaces(patch), emptyFaces(patch)] };
  const atNodes = sampleRegions(patch, 0.5, 0.5);
  const atFaces = [sampleRegions(patch, 0, 0.5), sampleRegions(patch, 0.5, 0)];
  const firstMaterial = (...regions: (number | undefined)[]): number =>
    regions.find((region) => region !== undefined && region !== METAL) ?? METAL;

  // Metal zeroes the electric field. A magnetic unknown inside it lives on if it has a live neighbour.
  for (let cell = 0; cell < atNodes.length; cell++) {
    const [i, j] = cellPosition(patch, cell);
    let region = atNodes[cell];
    medium.filling[cell] = region;
    if (region === METAL && !patch.metalPins) {
      region = firstMaterial(
        atFaces[0][cell],
        atFaces[0][cell + 1],
        atFaces[1][cell],
        atFaces[1][cell + patch.width],
      );
    }
    if (region !== METAL) {
      const { a, scalarLoss, scalarPoles } = patch.regions[region].at(i + 0.5, j + 0.5);
      medium.mass[cell] = a;
      medium.damping[cell] = scalarLoss;
      if (scalarPoles.length > 0) medium.poles.set(cell, scalarPoles);
    }

    for (const axis of AXES) {
      const beside = firstMaterial(atNodes[cell], atNodes[cell - patch.strides[axis]]);
      let onFace = atFaces[axis][cell];
      if (patch.metalPins && (onFace === METAL || beside === METAL)) onFace = beside;
      if (onFace === METAL) {
        medium.openings[axis][cell] = 0;
        continue;
      }
      const { b, fluxLoss, fluxPoles } = patch.regions[onFace].at(i + axis / 2, j + (1 - axis) / 2);
      medium.faces[axis].compliance[cell] = 1 / b;
      medium.faces[axis].rate[cell] = fluxLoss / b;
      if (fluxPoles.length > 0) medium.faces[axis].poles.set(cell, fluxPoles);
    }
  }
  closeSides(patch, medium);
  return medium;
}
