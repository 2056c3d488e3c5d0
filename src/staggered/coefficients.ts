/** Writes a medium into the assembly: gains for the regular stencil, and sparse rows for all the rest. */
import type { Point } from "../geometry/rings";
import { scaleTerms, type Terms } from "../numerics/sparse";
import { faceStretch } from "./absorber";
import type { Assembly } from "./assembly";
import type { Absorber } from "./data";
import { AXES, oriented } from "./grid";
import { type Branch, GROUND, type Medium } from "./medium";
import { cellPosition, type Patch, patchCell } from "./patch";

export function writeRegular(assembly: Assembly, patch: Patch, medium: Medium): void {
  const { gain, loss, cells, grid, dt } = assembly;
  const write = (index: number, compliance: number, rate: number): void => {
    gain[index] = dt * compliance;
    if (rate === 0) return;
    const relaxed = assembly.relax(rate);
    gain[index] = relaxed.span * compliance;
    loss[index] = relaxed.loss;
  };
  const { mass, damping, openings, faces } = medium;
  for (let j = 0, index = 0; j < grid[1].size; j++) {
    for (let i = 0, cell = patchCell(patch, [0, j]); i < grid[0].size; i++, index++, cell++) {
      if (mass[cell] > 0) write(index, 1 / mass[cell], damping[cell] / mass[cell]);
      write(cells + index, openings[0][cell] * faces[0].compliance[cell], faces[0].rate[cell]);
      write(2 * cells + index, openings[1][cell] * faces[1].compliance[cell], faces[1].rate[cell]);
    }
  }
}

/** The grid position of a patch cell. In the halo it lies outside the grid. */
function gridPosition(patch: Patch, cell: number): Point {
  const [i, j] = cellPosition(patch, cell);
  return [i - patch.halo[0], j - patch.halo[1]];
}

const isOnGrid = ({ grid }: Assembly, position: Point): boolean =>
  AXES.every((axis) => position[axis] >= 0 && position[axis] < grid[axis].size);

/** Whether the survey counts this face's energy. */
function isSurveyed({ grid }: Assembly, axis: number, position: Point): boolean {
  return AXES.every((other) => {
    const offset = position[other] - grid[other].first;
    return offset >= 0 && offset < grid[other].count + (other === axis ? 1 : 0);
  });
}

/** The derivative of u across a face. */
function slopeAcross(assembly: Assembly, axis: number, position: Point): Terms {
  const [dx, dy] = oriented(axis, 1, 0);
  const inverse = 1 / assembly.grid[axis].spacing;
  return [
    [assembly.index(0, position), inverse],
    [assembly.index(0, [position[0] - dx, position[1] - dy]), -inverse],
  ];
}

export function writeIrregularFaces(
  assembly: Assembly,
  patch: Patch,
  medium: Medium,
  absorbers: Absorber[],
): void {
  for (const axis of AXES) {
    for (const [cell, branches] of medium.faces[axis].irregular) {
      const position = gridPosition(patch, cell);
      if (!isOnGrid(assembly, position)) continue;
      const face = assembly.index(1 + axis, position);
      const slope = slopeAcross(assembly, axis, position);
      const crossDrive = ({ cross }: Branch): Terms =>
        cross.flatMap(([otherAxis, other, stiffness]) =>
          scaleTerms(slopeAcross(assembly, otherAxis, gridPosition(patch, other)), stiffness),
        );

      let parts = [face];
      if (branches.length === 1) {
        assembly.flux.add(face, scaleTerms(crossDrive(branches[0]), -assembly.relax(branches[0].rate).span));
      } else {
        const stretch = faceStretch(assembly, absorbers[axis], axis, position);
        const stretched = scaleTerms(slope, 1 + (stretch?.squeeze ?? 0));
        if (stretch) stretched.push([stretch.memory, 1 / assembly.grid[axis].spacing]);
        const drives = branches.map((branch) => [
          ...scaleTerms(stretched, branch.stiffness),
          ...crossDrive(branch),
        ]);
        parts = splitFlux(assembly, face, branches, drives);
      }
      if (isSurveyed(assembly, axis, position)) correctEnergy(assembly, face, slope, branches, parts);
    }
  }
}

const totalStiffness = (branches: Branch[]): number =>
  branches.reduce((total, { stiffness }) => total + stiffness, 0);

/** Gives each branch an unknown of its own, and makes the face's flux their sum. */
function splitFlux(assembly: Assembly, face: number, branches: Branch[], drives: Terms[]): number[] {
  return branches.map(({ rate, stiffness }, i) => {
    const part = assembly.allocate();
    const { loss, span } = assembly.relax(rate);
    assembly.flux.add(part, scaleTerms(drives[i], -span), 1 - loss);
    assembly.gather.add(face, [[part, 1]], 0);
    assembly.seed.add(part, [[face, stiffness / totalStiffness(branches)]], 0);
    return part;
  });
}

/**
 * The energy of coupled faces is ½ F · K⁻¹F, and K⁻¹ is not local. So each branch also integrates its own
 * face's slope, which gives K⁻¹F directly, and that product replaces the survey's diagonal guess.
 */
function correctEnergy(
  assembly: Assembly,
  face: number,
  slope: Terms,
  branches: Branch[],
  parts: number[],
): void {
  const { dt, gain, energyTerms } = assembly;
  energyTerms.push([face, face, (-dt * (1 - assembly.loss[face] / 2)) / (2 * gain[face])]);
  branches.forEach(({ rate }, i) => {
    const integral = assembly.allocate();
    const { loss, span } = assembly.relax(rate);
    assembly.flux.add(integral, scaleTerms(slope, -span), 1 - loss);
    assembly.seed.add(integral, [[face, 1 / totalStiffness(branches)]], 0);
    energyTerms.push([parts[i], integral, (dt * (1 - loss / 2)) / (2 * span)]);
  });
}

/** Adds the extra nodes and fluxes of cells that thin walls divide. */
export function writeThinWalls(assembly: Assembly, patch: Patch, medium: Medium): void {
  const { dt, energyTerms } = assembly;
  const patchCells = patch.width * patch.height;
  const splinters = new Map<string, { index: number; gain: number }>();
  const keyOf = (node: number): string => {
    const { cell, piece } = medium.splinters[node - patchCells];
    return `${assembly.index(0, gridPosition(patch, cell))} ${piece}`;
  };

  medium.splinters.forEach(({ cell }, i) => {
    const position = gridPosition(patch, cell);
    if (!isOnGrid(assembly, position)) return;
    const mass = medium.mass[patchCells + i];
    const index = assembly.allocate();
    splinters.set(keyOf(patchCells + i), { index, gain: dt / mass });
    assembly.seed.add(index, [[assembly.index(0, position), 1]], 0);
    energyTerms.push([index, index, mass / 2]);
  });
  const unknownOf = (node: number): { index: number; gain: number } | undefined => {
    if (node === GROUND) return undefined;
    if (node >= patchCells) return splinters.get(keyOf(node));
    const index = assembly.index(0, gridPosition(patch, node));
    return { index, gain: assembly.gain[index] };
  };

  for (const { axis, face, from, to, opening } of medium.links) {
    const position = gridPosition(patch, face);
    if (!isOnGrid(assembly, position)) continue;
    const { loss, span } = assembly.relax(medium.faces[axis].rate[face]);
    const gain = span * opening * medium.faces[axis].compliance[face];
    if (gain === 0) continue;
    const flux = assembly.allocate();
    const surveyed = isSurveyed(assembly, axis, position);
    if (surveyed) energyTerms.push([flux, flux, (dt * (1 - loss / 2)) / (2 * gain)]);
    [from, to].forEach((node, end) => {
      const unknown = unknownOf(node);
      if (!unknown) return;
      const slope = (2 * end - 1) / assembly.grid[axis].spacing;
      assembly.flux.add(flux, [[unknown.index, -gain * slope]], 1 - loss);
      assembly.scalar.add(unknown.index, [[flux, unknown.gain * slope]]);
      if (surveyed) energyTerms.push([flux, unknown.index, (-dt * slope) / 2]);
    });
  }
}
