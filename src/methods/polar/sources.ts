/** Currents on the polar and Cartesian grids. */
import { distance, type Point } from "../../geometry/rings";
import { ACTIVE, foldSign, forEachNode, nodeAt, pointOf } from "../../mesh/overlap/grids";
import { add, type Complex, complex, scale } from "../../numerics/complex";
import { TAU } from "../../numerics/scalar";
import type { Terms } from "../../numerics/sparse";
import { type Assembly, sheetFor } from "../../overlap/assembly";
import type { RowStageBuilder } from "../../solver/rows";
import type { PointCurrent } from "../../sources/currents";
import { type Cover, NEW } from "./cover";
import { outerRadius, outwardAt, pointOn, type PolarGrid, type Round } from "./layout";
import { materialOn, type Recipe } from "./leapfrog";

/** A bump's standard deviation in nodes, and its reach in those. One node alone would drive the grid's chessboard modes. */
const WIDTH = 1.5;
const BUMP_REACH = 6;

export const isAtCentre = (round: Round, { at, component }: PointCurrent): boolean =>
  round.inner === 0 && component === 0 && distance(at, round.centre) < 1e-6 * round.step;

/** It has unit integral and no second moment. */
const bump = (radius: number, width: number): number => {
  const half = (radius / width) ** 2 / 2;
  return ((2 - half) * Math.exp(-half)) / (TAU * width ** 2);
};

/** Returns the places where a current's bump runs into a surface. `waveform` is for a complex amplitude, now. */
export function addCurrents(
  rows: RowStageBuilder,
  { assembly, cover, recipe }: { assembly: Assembly; cover: Cover; recipe: Recipe },
  currents: PointCurrent[],
  waveform: (amplitude: Complex) => Terms,
  fixedWidth?: number,
): Point[] {
  const { block, rounds, kinds } = cover;
  const load = new Map<number, Complex>();
  const cramped: Point[] = [];
  for (const current of currents) {
    const { at, component, strength } = current;
    const drive = (target: number, node: number, density: number, round?: PolarGrid): void => {
      const inertias = round
        ? materialOn(round, (node - round.start) % round.rings, recipe).inertias
        : [recipe.ambient.a, recipe.ambient.b, recipe.ambient.b];
      const index = assembly.planeStart(NEW + target) + node;
      load.set(
        index,
        add(load.get(index) ?? complex(0), scale(strength, (-2 * assembly.dt * density) / inertias[target])),
      );
    };
    const disc = rounds.find((round) => isAtCentre(round, current));
    if (disc) {
      // (4.8) and (4.9): the centre's cell holds the current, and the first ring sees its flux as ρw at the centre.
      for (let j = 0; j < disc.angles; j++) {
        drive(0, nodeAt(disc, 0, j), 1 / (Math.PI * disc.step ** 2), disc);
        drive(0, nodeAt(disc, 1, j), 1 / (2 * TAU * disc.step ** 2), disc);
      }
      continue;
    }

    const cell = Math.max(...block.spacings);
    const near = rounds.filter((round) => distance(at, round.centre) < outerRadius(round) + 3 * WIDTH * cell);
    const arcs = near.map(
      (round) => (TAU * Math.min(distance(at, round.centre), outerRadius(round))) / round.angles,
    );
    const width = fixedWidth ?? Math.max(WIDTH * cell, ...arcs.map((arc) => (WIDTH * arc) / 2));
    const reach = BUMP_REACH * width;
    const { ends } = sheetFor(block, component);
    const [x, y] = at.map((value, axis) => (value - block.origin[axis]) / block.spacings[axis]);
    for (let j = Math.ceil(y - reach / block.spacings[1]); j <= y + reach / block.spacings[1]; j++) {
      for (let i = Math.ceil(x - reach / block.spacings[0]); i <= x + reach / block.spacings[0]; i++) {
        const sign = foldSign(i, block.width, ends[0]) * foldSign(j, block.height, ends[1]);
        if (kinds[nodeAt(block, i, j)] === ACTIVE)
          drive(component, nodeAt(block, i, j), sign * bump(distance(at, pointOf(block, i, j)), width));
      }
    }
    for (const round of rounds.filter((other) => distance(at, other.centre) < outerRadius(other) + reach)) {
      const surface = round.inner + (round.body?.surface ?? NaN) * round.step;
      if (Math.abs(distance(at, round.centre) - surface) < 3 * width) cramped.push(at);
      forEachNode(round, (node, ring, j) => {
        const apart = distance(at, pointOn(round, ring, j));
        if (kinds[node] !== ACTIVE || apart > reach) return;
        const [cos, sin] = outwardAt(round, j);
        const shares = component === 0 ? [1] : component === 1 ? [0, cos, -sin] : [0, sin, cos];
        shares.forEach(
          (share, target) => share !== 0 && drive(target, node, share * bump(apart, width), round),
        );
      });
    }
  }
  for (const [index, amplitude] of load) rows.add(index, waveform(amplitude));
  return cramped;
}
