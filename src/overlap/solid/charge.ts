/**
 * The static field of a charged conductor solves every condition on its wall, so the scheme's error decides whether it
 * stays or grows. No source can charge a body, though. So div E on the wall is set to a small multiple of the mean of
 * n · E, which is zero for every true field, and which turns the static one into a slow oscillation.
 */
import type { Composite } from "../../mesh/overlap/solid";
import type { Chart } from "../../mesh/overlap/solid/chart";
import { PAD } from "../../mesh/overlap/solid/lattice";
import { clamp, sum, TAU } from "../../numerics/scalar";
import type { Terms } from "../../numerics/sparse";
import type { RowStage } from "../../solver/rows";
import type { Assembly } from "../assembly";
import { RowList } from "../rows";
import { NORMAL } from "./conditions";
import type { Wall } from "./wall";

/** The multiple is this over the body's radius, times the square of the wall's turn from node to node. It outweighs the error. */
const STIFFNESS = 2;
/** The first chart hands its share of the surface over to the others within this many rows of its edge. */
const BLEND_ROWS = 1.5;
/** A long sum is taken in pieces, which the GPU runs side by side. */
const PIECE = 128;

/** The area for which a column stands. */
function areaOf(chart: Chart, column: number, first: Chart, isRod: boolean): number {
  const [i, j] = [column % chart.width, Math.floor(column / chart.width)];
  const isPast = (index: number, count: number): boolean => index < PAD || index >= count - PAD;
  if ((chart.rulings[0].isClosed && isPast(i, chart.width)) || (isRod && isPast(j, chart.height))) return 0;
  const row = chart === first ? j : first.locate(chart.pointAt(column, 0))[1];
  const within = Math.min(row - PAD, first.height - PAD - 1 - row) + 0.5;
  const share = isRod ? 1 : (1 + Math.sin((Math.PI / 2) * clamp(within / BLEND_ROWS, -1, 1))) / 2;
  return (
    (chart === first ? share : 1 - share) * chart.spacingAt(column, 0, 0) * chart.spacingAt(column, 0, 1)
  );
}

/** Three stages, to run between the sums of the conditions' known terms and their solution. */
export function chargeRows(assembly: Assembly, composite: Composite, walls: Wall[]): RowStage[] {
  const { bodies, charts, lattice } = composite.layout;
  const [pieces, totals, feedback] = [new RowList(), new RowList(), new RowList()];
  bodies.forEach(({ through, rounding }, body) => {
    const own = walls.filter(
      ({ sides }) => sides.length === 1 && sides[0].collar.body === body && sides[0].collar.side > 0,
    );
    // A rod that ends on metal is earthed, and may well carry a charge.
    if (own.length === 0 || (through !== undefined && lattice.sides[through].includes("pec"))) return;
    const [first] = charts[body];
    const nodes = own.flatMap((wall) => {
      const { distances } = composite.columnsOf(wall.sides[0].collar);
      return Array.from(distances, (distance, column) => {
        const area = distance <= wall.reach ? areaOf(wall.chart, column, first, through !== undefined) : 0;
        return { wall, column, area, isStepped: distance === 0, normal: wall.chart.frameAt(column)[NORMAL] };
      });
    });
    const surface = sum(nodes.map(({ area }) => area));
    const [radius, spacing] =
      through === undefined
        ? [Math.sqrt(surface / (2 * TAU)), first.rulings[1].spacing]
        : [rounding, first.rulings[0].spacing];
    const gain = (STIFFNESS * (spacing / rounding) ** 2) / radius;

    own[0].divergence.forEach((_, quantity) => {
      const terms = nodes.flatMap(({ wall, column, area, normal }): Terms =>
        area > 0
          ? normal.map((part, k) => [wall.sides[0].line(0, k)[quantity] + column, (part * area) / surface])
          : [],
      );
      const mean = assembly.allocate(1);
      for (let start = 0; start < terms.length; start += PIECE) {
        const piece = assembly.allocate(1);
        pieces.push(terms.slice(start, start + PIECE)).end(piece);
        totals.push([[piece, 1]]);
      }
      totals.end(mean);
      for (const { wall, column } of nodes.filter(({ isStepped }) => isStepped))
        feedback
          .push([[mean, -gain * wall.sides[0].collar.depthStep]])
          .end(wall.divergence[quantity] + column);
    });
  });
  return [pieces.stage(), totals.stage(), feedback.stage(1)];
}
