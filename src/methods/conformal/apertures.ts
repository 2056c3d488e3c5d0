/**
 * Metal that stops the flux (TE). A cut cell keeps the area, and each face the length, that lies outside the
 * metal (Dey and Mittra, "A locally conformal finite-difference time-domain algorithm for modeling
 * three-dimensional perfectly conducting objects"). A cell that a thin wall divides gets a node for each piece.
 */
import { subtractRings } from "../../geometry/boolean";
import { type Interval, scanLines } from "../../geometry/raster";
import { areaOf, boxRing, clipToBox, mapRings, type Ring, segmentsOf } from "../../geometry/rings";
import { sum } from "../../numerics/scalar";
import { AXES } from "../../staggered/grid";
import type { Network } from "../../staggered/medium";
import { cellPosition, isInDomain, type Patch } from "../../staggered/patch";

/** Openings and pieces smaller than this fraction of a cell are closed. */
const NEGLIGIBLE = 1e-4;
const UNIT_CELL = boxRing({ min: [0, 0], max: [1, 1] });

interface Piece {
  node: number;
  /** In the cell's own coordinates. */
  outline: Ring;
}

export function cutApertures(patch: Patch, network: Network, openArea: Float64Array): void {
  if (patch.metal.length === 0) return;
  const crossings = new Uint8Array(openArea.length);
  for (const axis of AXES) measureFaces(patch, axis, network.openings[axis], crossings);

  const pieces = splitCells(patch, network, crossings);
  for (const axis of AXES) {
    const stride = patch.strides[axis];
    const openings = network.openings[axis];
    const divided = new Set([...pieces.keys()].flatMap((cell) => [cell, cell + stride]));
    for (const face of divided) {
      if (face >= stride && face < openings.length) joinPieces(network, pieces, axis, face - stride, face);
    }
    for (let face = stride; face < openings.length; face++) {
      const isDead = network.mass[face] === 0 || network.mass[face - stride] === 0;
      if (isDead || openings[face] < NEGLIGIBLE) openings[face] = 0;
      else if (openings[face] > 1 - NEGLIGIBLE) openings[face] = 1;
    }
  }
}

/** Takes the metal out of each face's opening, and counts where its surface crosses each cell's edges. */
function measureFaces(patch: Patch, axis: number, openings: Float64Array, crossings: Uint8Array): void {
  const [lines, length] = axis === 0 ? [patch.width, patch.height] : [patch.height, patch.width];
  scanLines(patch.metal, 1 - axis, 0, lines).forEach((intervals, line) => {
    const faceAt = (position: number): number =>
      line * patch.strides[axis] + position * patch.strides[1 - axis];
    for (const [start, end] of intervals) {
      for (let position = Math.max(Math.floor(start), 0); position < Math.min(end, length); position++) {
        openings[faceAt(position)] -= Math.min(end, position + 1) - Math.max(start, position);
      }
      for (const stop of [start, end].filter((position) => position > 0 && position < length)) {
        const face = faceAt(Math.floor(stop));
        crossings[face]++;
        if (line > 0) crossings[face - patch.strides[axis]]++;
      }
    }
  });
}

/** Finds the cells that fall into several pieces, and shares their mass out. The largest piece keeps the node. */
function splitCells(patch: Patch, network: Network, crossings: Uint8Array): Map<number, Piece[]> {
  const cells = crossings.length;
  const found = new Map<number, Piece[]>();
  const masses: number[] = [];
  const metalByRow = new Map<number, Ring[]>();

  for (let cell = 0; cell < cells; cell++) {
    // One pass of the surface crosses the cell's edges twice, and cannot divide it.
    if (crossings[cell] < 4 || network.mass[cell] === 0) continue;
    const [i, j] = cellPosition(patch, cell);
    const row =
      metalByRow.get(j) ?? clipToBox(patch.metal, { min: [-1, j - 1], max: [patch.width + 1, j + 2] });
    metalByRow.set(j, row);
    const nearby = mapRings(
      clipToBox(row, { min: [i - 0.5, j - 0.5], max: [i + 1.5, j + 1.5] }),
      ([x, y]) => [x - i, y - j],
    );
    const parts = subtractRings([UNIT_CELL], nearby, 2 ** -24)
      .map((outline) => ({ outline, area: areaOf([outline]) }))
      .filter(({ area }) => area > 0)
      .sort((a, b) => b.area - a.area);
    if (parts.length < 2) continue;

    const density = network.mass[cell] / sum(parts.map(({ area }) => area));
    network.mass[cell] = density * parts[0].area;
    const pieces = [{ node: cell, outline: parts[0].outline }];
    // The absorbers act on the regular nodes only, so there the wall fills the smaller pieces.
    const others = isInDomain(patch, cell) ? parts.slice(1).filter(({ area }) => area > NEGLIGIBLE) : [];
    others.forEach(({ outline, area }, k) => {
      pieces.push({ node: cells + network.splinters.length, outline });
      network.splinters.push({ cell, piece: k + 1 });
      masses.push(density * area);
    });
    found.set(cell, pieces);
  }

  const mass = new Float64Array(cells + masses.length);
  mass.set(network.mass);
  mass.set(masses, cells);
  network.mass = mass;
  return found;
}

/** Joins each piece of `low` to each piece of `high` that it touches across their common face. */
function joinPieces(
  network: Network,
  pieces: Map<number, Piece[]>,
  axis: number,
  low: number,
  high: number,
): void {
  const piecesOf = (cell: number): Piece[] => pieces.get(cell) ?? [{ node: cell, outline: UNIT_CELL }];
  for (const from of piecesOf(low)) {
    for (const to of piecesOf(high)) {
      const opening = overlap(stretchesOn(from.outline, axis, 1), stretchesOn(to.outline, axis, 0));
      if (from.node === low && to.node === high) network.openings[axis][high] = opening;
      else if (opening > NEGLIGIBLE)
        network.links.push({ axis, face: high, from: from.node, to: to.node, opening });
    }
  }
}

/** The parts of an outline that lie on the cell's side at `coordinate` along `axis`. */
function stretchesOn(outline: Ring, axis: number, coordinate: number): Interval[] {
  return segmentsOf([outline])
    .filter(([a, b]) => a[axis] === coordinate && b[axis] === coordinate)
    .map(([a, b]) => [Math.min(a[1 - axis], b[1 - axis]), Math.max(a[1 - axis], b[1 - axis])]);
}

function overlap(first: Interval[], second: Interval[]): number {
  return sum(first.flatMap(([a, b]) => second.map(([c, d]) => Math.max(0, Math.min(b, d) - Math.max(a, c)))));
}
