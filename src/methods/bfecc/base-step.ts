/** The rows of the base step (2.2) on the grid, with the absorbers' parts and the plane waves' surface. */
import type { Point } from "../../geometry/rings";
import { scaleTerms, type Terms } from "../../numerics/sparse";
import type { WaveMedium } from "../../sources/currents";
import { AXES } from "../../staggered/grid";
import type { Portal } from "../../staggered/plane-wave";
import type { CellMarks } from "../../stencil/cell-marks";
import { Additions } from "../../stencil/operator";
import { drivingAxes, partnerOf } from "../../stencil/scheme";
import { shifted, type Sites } from "../../stencil/sites";
import type { SplitAbsorber } from "./absorber";
import type { Band } from "./band";
import type { Ghosts } from "./ghosts";
import { type CollocatedLine, incidentValue, NEIGHBOUR_SHARE } from "./incident";
import type { BaseRow, SweepBuilder } from "./sweeps";
import { TIP_AVERAGING, type Tips } from "./tips";

export class BaseStep {
  /** What sources and plane waves add to M and to A. */
  readonly extraMeans = new Additions();
  readonly extraRates = new Additions();

  constructor(
    private readonly sites: Sites,
    private readonly medium: WaveMedium,
    private readonly band: Band,
    private readonly tips: Tips,
    private readonly ghosts: Ghosts,
    private readonly absorber: SplitAbsorber,
  ) {}

  gain(plane: number): number {
    return 1 / (plane === 0 ? this.medium.a : this.medium.b);
  }

  /** A row on either side of a portal reads the other side's value with the incident wave added, or taken away. */
  addPortals(line: CollocatedLine, portals: readonly Portal[]): void {
    const { sites } = this;
    for (const { axis, outward, outside } of portals) {
      const scattered = sites.pointOf(0, ...outside);
      const total = shifted(scattered, axis, -outward);
      for (const [node, far, sign] of [
        [total, scattered, 1],
        [scattered, total, -1],
      ] as const) {
        const difference = (sign * outward) / (2 * sites.grid[axis].spacing);
        const incident = (plane: number): Terms => scaleTerms(incidentValue(line, plane, far), sign);
        for (const plane of [0, 1, 2])
          this.extraMeans.add(sites.index(plane, node), scaleTerms(incident(plane), NEIGHBOUR_SHARE));
        for (const plane of [0, 1 + axis]) {
          const rate = scaleTerms(incident(partnerOf(plane, axis)), -this.gain(plane) * difference);
          this.extraRates.add(sites.index(plane, node), rate);
        }
      }
    }
  }

  /** Rows are worked out one by one only in the `special` cells, and repeated in between. */
  write(builder: SweepBuilder, special: CellMarks): void {
    const { sites, band } = this;
    const [x, y] = sites.grid;
    const sweep = (j: number, rowAt: (node: Point) => [number, BaseRow] | undefined): void => {
      let last: "dead" | "shared" | "own" = "own";
      for (let i = 0, cell = j * x.size; i < x.size; i++, cell++) {
        if (last === "own" || special.marks[cell] + special.marks[cell - 1] !== 0) {
          const node = sites.pointOf(0, i, j);
          const row = sites.isReal(0, node) && !band.isInside(node) ? rowAt(node) : undefined;
          last = row === undefined ? "dead" : builder.set(...row) ? "shared" : "own";
        } else if (last === "shared") builder.repeat();
      }
    };
    for (let j = 0; j < y.size; j++) {
      for (const plane of [0, 1, 2]) sweep(j, (node) => this.planeRow(plane, node));
      sweep(j, (node) => this.partRow(node));
    }
  }

  private planeRow(plane: number, node: Point): [number, BaseRow] {
    const { sites, absorber } = this;
    const index = sites.index(plane, node);
    const row: BaseRow = {
      mean: [...AXES.flatMap((axis) => this.mean(plane, axis, node)), ...(this.extraMeans.get(index) ?? [])],
      rate: [
        ...drivingAxes(sites, plane).flatMap((axis) => this.rate(plane, axis, node)),
        ...(this.extraRates.get(index) ?? []),
      ],
    };
    if (plane > 0) return [index, { ...row, survival: 1 - absorber.lossAt(plane - 1, node) }];
    const part = this.partRow(node);
    if (!part) return [index, row];
    const [alongX, alongY] = AXES.map((axis) => absorber.lossAt(axis, node));
    const [own, rest] = alongX > 0 ? [alongX, alongY] : [alongY, 0];
    return [
      index,
      { ...row, survival: 1 - rest, drain: { share: own - rest, index: part[0], row: part[1] } },
    ];
  }

  private partRow(node: Point): [number, BaseRow] | undefined {
    const part = this.absorber.partAt(node);
    if (!part) return undefined;
    const { axis, index } = part;
    const survival = 1 - this.absorber.lossAt(axis, node);
    return [index, { mean: this.mean(0, axis, node), rate: this.rate(0, axis, node), survival }];
  }

  private mean(plane: number, axis: number, node: Point): Terms {
    const { sites, ghosts, tips } = this;
    return [-1, 1].flatMap((side) => {
      const neighbour = shifted(node, axis, side);
      const isSpared = plane > 0 && [node, neighbour].some((end) => tips.unaveraged.has(sites.index(0, end)));
      const difference: Terms = [
        ...ghosts.valueBeside(node, plane, neighbour),
        [sites.index(plane, node), -1],
      ];
      return scaleTerms(difference, isSpared ? TIP_AVERAGING * NEIGHBOUR_SHARE : NEIGHBOUR_SHARE);
    });
  }

  private rate(plane: number, axis: number, node: Point): Terms {
    const factor = -this.gain(plane) / (2 * this.sites.grid[axis].spacing);
    return [-1, 1].flatMap((side) =>
      scaleTerms(
        this.ghosts.valueBeside(node, partnerOf(plane, axis), shifted(node, axis, side)),
        side * factor,
      ),
    );
  }
}
