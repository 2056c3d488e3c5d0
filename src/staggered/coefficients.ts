/** Writes a medium into the assembly: gains for the regular stencil, and sparse rows for all the rest. */
import type { Point } from "../geometry/rings";
import { scaleTerms, type Terms } from "../numerics/sparse";
import { NO_POLES, type Poles } from "../scenario/poles";
import { faceStretch } from "./absorber";
import type { Assembly } from "./assembly";
import type { Absorber } from "./data";
import { AXES } from "./grid";
import { type Branch, type Faces, GROUND, type Medium } from "./medium";
import { cellPosition, type Patch, patchCell } from "./patch";
import type { Response } from "./polarization";

export function writeRegular(
  assembly: Assembly,
  patch: Patch,
  medium: Medium,
  [firstRow, endRow] = [0, assembly.grid[1].size],
): void {
  const { gain, loss, cells, grid, dt } = assembly;
  const write = (index: number, compliance: number, rate: number): void => {
    gain[index] = dt * compliance;
    if (rate === 0) return;
    const relaxed = assembly.relax(rate);
    gain[index] = relaxed.span * compliance;
    loss[index] = relaxed.loss;
  };
  const { mass, damping, openings, faces } = medium;
  for (const array of [gain, loss]) {
    for (const start of [0, cells, 2 * cells])
      array.fill(0, start + firstRow * grid[0].size, start + endRow * grid[0].size);
  }
  for (let j = firstRow, index = j * grid[0].size; j < endRow; j++) {
    for (let i = 0, cell = patchCell(patch, [0, j]); i < grid[0].size; i++, index++, cell++) {
      if (mass[cell] > 0) write(index, 1 / mass[cell], damping[cell] / mass[cell]);
      write(cells + index, openings[0][cell] * faces[0].compliance[cell], faces[0].rate[cell]);
      write(2 * cells + index, openings[1][cell] * faces[1].compliance[cell], faces[1].rate[cell]);
    }
  }
  writePoles(assembly, patch, medium);
}

const faceResponse = ({ poles, compliance, rate }: Faces, face: number): Response => ({
  poles: poles.get(face) ?? NO_POLES,
  factor: compliance[face],
  rate: rate[face],
});

const branchResponse = ({ poles, rate }: Branch): Response => ({ poles, factor: 1, rate });

/** Lists the regular unknowns that lie in dispersive materials, and corrects their gains. */
function writePoles(assembly: Assembly, patch: Patch, medium: Medium): void {
  const { mass, damping, openings, faces } = medium;
  const write = (component: number, cell: number, compliance: number, given: Response): void => {
    const position = gridPosition(patch, cell);
    if (!isOnGrid(assembly, position) || compliance === 0) return;
    const response = { ...given, poles: assembly.dampPoles(given.poles, position) };
    const index = assembly.index(component, position);
    assembly.gain[index] = assembly.polarization.span(response) * compliance;
    assembly.loss[index] = 0;
    assembly.polarization.add(
      index,
      response,
      isSurveyed(assembly, component - 1, position) ? 1 / compliance : 0,
    );
  };
  for (const [cell, poles] of medium.poles) {
    if (mass[cell] === 0) continue;
    const factor = 1 / mass[cell];
    write(0, cell, factor, { poles, factor, rate: damping[cell] * factor });
  }
  for (const axis of AXES) {
    for (const face of faces[axis].poles.keys()) {
      // An irregular face's branches have their own poles.
      if (faces[axis].irregular.has(face)) continue;
      write(
        1 + axis,
        face,
        openings[axis][face] * faces[axis].compliance[face],
        faceResponse(faces[axis], face),
      );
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

/** Whether the survey counts the energy of this face, or with an axis of −1 of this node. */
function isSurveyed({ grid }: Assembly, axis: number, position: Point): boolean {
  return AXES.every((other) => {
    const offset = position[other] - grid[other].first;
    return offset >= 0 && offset < grid[other].count + (other === axis ? 1 : 0);
  });
}

/** The derivative of u across a face, times `factor`. */
function slopeAcross(assembly: Assembly, axis: number, position: Point, factor = 1): Terms {
  const weight = factor / assembly.grid[axis].spacing;
  return [
    [assembly.index(0, position), weight],
    [assembly.index(0, [position[0] - (1 - axis), position[1] - axis]), -weight],
  ];
}

export function writeIrregularFaces(
  assembly: Assembly,
  patch: Patch,
  medium: Medium,
  absorbers: Absorber[],
  isEnergyPlotted: boolean,
): void {
  const allocatePart = createPartAllocator(assembly, medium);
  const polarized: [index: number, response: Response][] = [];
  for (const axis of AXES) {
    for (const [cell, given] of medium.faces[axis].irregular) {
      const position = gridPosition(patch, cell);
      if (!isOnGrid(assembly, position)) continue;
      const branches = given.map((branch) => ({
        ...branch,
        poles: assembly.dampPoles(branch.poles, position),
      }));
      const face = assembly.index(1 + axis, position);
      const slope = slopeAcross(assembly, axis, position);
      const crossDrive = ({ cross }: Branch): Terms => {
        const terms: Terms = [];
        for (const [otherAxis, other, stiffness] of cross)
          terms.push(...slopeAcross(assembly, otherAxis, gridPosition(patch, other), stiffness));
        return terms;
      };

      let parts = [face];
      if (branches.length === 1 && branches[0].poles.length === 0) {
        assembly.flux.add(face, scaleTerms(crossDrive(branches[0]), -assembly.relax(branches[0].rate).span));
      } else {
        const stretch = faceStretch(assembly, absorbers[axis], axis, position);
        const stretched = scaleTerms(slope, 1 + (stretch?.squeeze ?? 0));
        if (stretch) stretched.push([stretch.memory, 1 / assembly.grid[axis].spacing]);
        const drives = branches.map((branch) => [
          ...scaleTerms(stretched, branch.stiffness),
          ...crossDrive(branch),
        ]);
        parts = given.map(allocatePart);
        splitFlux(assembly, face, branches, parts, drives);
      }
      // An exact energy doubles the cost of a dispersive surface, and only its monitor needs more than an estimate.
      const isExact = isEnergyPlotted || branches.every(({ poles }) => poles.length === 0);
      const integrals =
        isExact && isSurveyed(assembly, axis, position)
          ? correctEnergy(assembly, face, slope, branches, parts)
          : undefined;
      branches.forEach((branch, i) => {
        if (branch.poles.length === 0) return;
        if (integrals) assembly.polarization.addPair(parts[i], integrals[i], branchResponse(branch));
        else polarized.push([parts[i], branchResponse(branch)]);
      });
    }
  }
  for (const [index, response] of polarized.sort((a, b) => a[0] - b[0]))
    assembly.polarization.add(index, response, 0);
}

/** Lays the branches of one dispersive mixture side by side, so that their poles are stepped as one run. */
function createPartAllocator(assembly: Assembly, { faces }: Medium): (branch: Branch) => number {
  const counts = new Map<Poles, number>();
  for (const { irregular } of faces) {
    for (const branches of irregular.values()) {
      for (const { poles } of branches) if (poles.length > 0) counts.set(poles, (counts.get(poles) ?? 0) + 1);
    }
  }
  const next = new Map<Poles, number>();
  return ({ poles }) => {
    const part = next.get(poles) ?? assembly.allocate(counts.get(poles));
    if (poles.length > 0) next.set(poles, part + 1);
    return part;
  };
}

const totalStiffness = (branches: Branch[]): number =>
  branches.reduce((total, { stiffness }) => total + stiffness, 0);

/** Steps each branch in an unknown of its own, and makes the face's flux their sum. */
function splitFlux(
  assembly: Assembly,
  face: number,
  branches: Branch[],
  parts: number[],
  drives: Terms[],
): void {
  branches.forEach((branch, i) => {
    const part = parts[i];
    const { loss, span } = assembly.respond(branchResponse(branch));
    assembly.flux.add(part, scaleTerms(drives[i], -span), 1 - loss);
    assembly.gather.add(face, [[part, 1]], 0);
    assembly.seed.add(part, [[face, branch.stiffness / totalStiffness(branches)]], 0);
  });
}

/**
 * The energy of coupled faces is ½ F · K⁻¹F, and K⁻¹ is not local. So each branch also integrates its own
 * face's slope, which gives K⁻¹F directly, and that product replaces the survey's diagonal guess.
 * Returns the integrals' indices.
 */
function correctEnergy(
  assembly: Assembly,
  face: number,
  slope: Terms,
  branches: Branch[],
  parts: number[],
): number[] {
  const { dt, gain, energyTerms } = assembly;
  energyTerms.push([face, face, (-dt * (1 - assembly.loss[face] / 2)) / (2 * gain[face])]);
  return branches.map((branch, i) => {
    const integral = assembly.allocate();
    const { loss, span } = assembly.respond(branchResponse(branch));
    assembly.flux.add(integral, scaleTerms(slope, -span), 1 - loss);
    assembly.seed.add(integral, [[face, 1 / totalStiffness(branches)]], 0);
    energyTerms.push([parts[i], integral, (dt * (1 - loss / 2)) / (2 * span)]);
    return integral;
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
    const response = faceResponse(medium.faces[axis], face);
    const { loss, span } = assembly.respond(response);
    const gain = span * opening * medium.faces[axis].compliance[face];
    if (gain === 0) continue;
    const flux = assembly.allocate();
    const surveyed = isSurveyed(assembly, axis, position);
    if (surveyed) energyTerms.push([flux, flux, (dt * (1 - loss / 2)) / (2 * gain)]);
    if (response.poles.length > 0) assembly.polarization.add(flux, response, surveyed ? span / gain : 0);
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
