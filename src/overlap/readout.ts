/** Reads u and w off the planes of a scheme in second-order form. */
import type { Point } from "../geometry/rings";
import type { Composite } from "../mesh/overlap";
import { type Donors, weightsOf } from "../mesh/overlap/donors";
import { ACTIVE, type Block, UNUSED } from "../mesh/overlap/grids";
import type { Terms } from "../numerics/sparse";
import { type Assembly, sheetFor } from "./assembly";
import type { Sampler } from "./observers";
import type { PixelReader } from "./picture";
import { type Medium, INCREMENT, type OverlapScheme, POTENTIAL, SCALAR } from "./scheme";

const SAMPLE_WIDTH = 6;
/** The slopes that pixels take: the weights of the nodes one and two ahead. */
export const SLOPES = [[2 / 3, -1 / 12], [1 / 2]];
/** For the picture: the trapezoid rule with its end correction, which is third order but has no lag. */
export const POTENTIAL_NOW: Terms = [
  [POTENTIAL, 1],
  [SCALAR, 1 / 2],
  [INCREMENT, -1 / 12],
];

/** A value's weights on nodes, or its slope's along an axis. */
type Weigh = (component: number, axis?: number) => Terms;

export class Readout {
  constructor(
    private readonly assembly: Assembly,
    private readonly composite: Composite,
    private readonly media: Medium[],
    private readonly scheme: OverlapScheme,
    /** In TE the poles act on the flux. The grids then carry u / ε(ω), to which the polarizations add up u. */
    private readonly addsPoles: boolean,
    /** Where the two planes of the initial flux start. */
    private readonly initialFlux: number | undefined,
  ) {}

  sampler: Sampler = (component, at) => {
    const { finder } = this.composite;
    const region = finder.regionAt(at);
    const donors =
      finder.forSample(region, at, SAMPLE_WIDTH) ?? finder.forSample(region, at, SAMPLE_WIDTH - 1);
    if (!donors) return undefined;
    const { planes, timeOffset } = this.scheme.potential;
    const isIntegrated = component > 0 && this.assembly.components.length === 1;
    const terms = this.read(component, region, weighBy(donors), planes);
    return { terms, timeOffset: isIntegrated ? timeOffset : 0, region };
  };

  /** Nearly every pixel is a node of its region's block, and shares that block's patterns. */
  pixelReader(): PixelReader {
    const { grids, kinds, finder } = this.composite;
    const blocks = grids.filter((grid): grid is Block => grid.kind === "block");
    const byRegion = new Map(blocks.map((block) => [block.region, block]));
    const rowsOf = (region: number, weigh: Weigh): Terms[] =>
      [0, 1, 2].map((component) => this.read(component, region, weigh, POTENTIAL_NOW));
    const shared = new Map(
      blocks.map((block) => [block, SLOPES.map((slope) => rowsOf(block.region, weighOn(block, slope)))]),
    );
    let last = blocks[0];
    return (at) => {
      if (kinds[nodeUnder(last, at, 0)] !== ACTIVE) {
        const block =
          blocks.find((other) => kinds[nodeUnder(other, at, 0)] === ACTIVE) ??
          byRegion.get(finder.regionNear(at) ?? -1);
        if (!block) return undefined;
        last = block;
      }
      const { region, width } = last;
      for (let k = 0; k < SLOPES.length; k++) {
        const reach = SLOPES[k].length;
        const anchor = nodeUnder(last, at, reach);
        let isWhole = anchor >= 0;
        for (let step = -reach; isWhole && step <= reach; step++)
          isWhole = kinds[anchor + step] !== UNUSED && kinds[anchor + step * width] !== UNUSED;
        if (isWhole) return { region, anchor, rows: shared.get(last)?.[k] ?? [] };
      }
      const donors = finder.forSample(region, at, 5);
      return donors && { region, anchor: 0, rows: rowsOf(region, weighBy(donors)) };
    };
  }

  private read(component: number, region: number, weigh: Weigh, potential: Terms): Terms {
    const { assembly, initialFlux } = this;
    const spread = (terms: Terms, start: number, factor = 1): Terms =>
      terms.map(([node, weight]) => [start + node, factor * weight]);
    if (component === 0) {
      const planes = this.scheme.filled.filter(
        ({ plane, pole }) => plane === SCALAR || (this.addsPoles && pole !== undefined),
      );
      return planes.flatMap(({ plane }) => spread(weigh(0), assembly.planeStart(plane)));
    }
    if (assembly.components.length > 1)
      return spread(weigh(component), assembly.planeStart(SCALAR, component));
    const slope = weigh(0, component - 1);
    const gain = -assembly.dt / this.media[region].b;
    return [
      ...potential.flatMap(([plane, weight]) => spread(slope, assembly.planeStart(plane), gain * weight)),
      ...(initialFlux === undefined
        ? []
        : spread(weigh(component), initialFlux + (component - 1) * assembly.nodes)),
    ];
  }
}

const weighBy =
  (donors: Donors): Weigh =>
  (component, axis) =>
    weightsOf(
      donors,
      axis === undefined ? undefined : [1 - axis, axis],
      sheetFor(donors.grid, component).ends,
    );

const weighOn =
  ({ width, spacings }: Block, slope: number[]): Weigh =>
  (_, axis) =>
    axis === undefined
      ? [[0, 1]]
      : slope.flatMap((weight, k) =>
          [1, -1].map((side): Terms[number] => [
            side * (k + 1) * width ** axis,
            (side * weight) / spacings[axis],
          ]),
        );

/** The block's node at a pixel's centre, or −1 if there is none that far from its ends. */
function nodeUnder({ start, width, height, origin, spacings }: Block, at: Point, inset: number): number {
  const i = Math.round((at[0] - origin[0]) / spacings[0]);
  const j = Math.round((at[1] - origin[1]) / spacings[1]);
  return i < inset || j < inset || i >= width - inset || j >= height - inset ? -1 : start + j * width + i;
}
