import type { Point } from "../geometry/rings";
import { scaleTerms, type Terms } from "../numerics/sparse";
import type { EdgePiece, Part, Sample } from "../solver/contract";
import type { Assembly } from "./assembly";
import type { IncidentLine } from "./data";
import { AXES, oriented, toScene } from "./grid";
import { incidentFlux, incidentScalar } from "./incident-line";

export const FLUX_TIME_OFFSET = -0.5;

/**
 * The faces on the domain's open sides. A face's flux times the mean of its two nodes is the power that the
 * scheme itself conserves, so a lossless scene balances to round-off on any grid.
 */
export function edgePieces(assembly: Assembly, lines: readonly IncidentLine[]): EdgePiece[] {
  const { grid } = assembly;
  const parts = (
    total: Terms,
    incident: Terms,
    factor: number,
    timeOffset: number,
  ): Record<Part, Sample> => ({
    total: { terms: scaleTerms(total, factor), timeOffset },
    incident: { terms: scaleTerms(incident, factor), timeOffset },
  });

  const piece = (axis: number, end: number, across: number): EdgePiece => {
    const along = grid[axis].first + end * grid[axis].count;
    const outward = 2 * end - 1;
    const centre = oriented(axis, along, across + 0.5);
    const cells = [along - 1, along].map((position) => oriented(axis, position, across));
    const nodeOf = ([i, j]: Point): Point => [i + 0.5, j + 0.5];
    return {
      at: toScene(grid, centre),
      normal: oriented(axis, outward, 0),
      length: grid[1 - axis].spacing,
      depth: grid[axis].spacing,
      scalar: parts(
        cells.map((cell) => [assembly.index(0, cell), 1]),
        lines.flatMap((line) => cells.flatMap((cell) => incidentScalar(line, nodeOf(cell)))),
        0.5,
        0,
      ),
      outwardFlux: parts(
        [[assembly.index(1 + axis, cells[1]), 1]],
        lines.flatMap((line) => incidentFlux(line, axis, centre)),
        outward,
        FLUX_TIME_OFFSET,
      ),
    };
  };

  return AXES.flatMap((axis) => {
    const { first, count } = grid[1 - axis];
    return [0, 1]
      .filter((end) => grid[axis].sides[end] === "open")
      .flatMap((end) => Array.from({ length: count }, (_, k) => piece(axis, end, first + k)));
  });
}
