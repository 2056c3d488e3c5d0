/** Finds what fills each element, and works out the blocks of those that more than one material shares. */
import { type NormalTensor, scanLines, visitCoverage } from "../../geometry/raster";
import { distance, mapRings, type Point } from "../../geometry/rings";
import { sum } from "../../numerics/scalar";
import { AXES, oriented } from "../grid";
import { MIXED } from "../medium";
import { cellPosition, type Coefficients, type Patch } from "../patch";
import { EDGE_AXES, EDGES, type Response, uniformResponse } from "./element";
import { laminateResponses } from "./laminate";
import { isPlasmonic, metalContrasts, plasmonicResponses } from "./plasmonic";
import { type EdgeSplit, slantedResponses } from "./slanted";

interface Mixture {
  shares: { region: number; fraction: number }[];
  normals: NormalTensor;
  hasMetal: boolean;
}

/** Where a region ends on an edge, measured from the edge's low node. */
interface RegionEnd {
  region: number;
  position: number;
}

/** Element k is centred on the low corner of cell k. */
export class Elements {
  /** The region that fills each element, or `MIXED`, which includes all metal. */
  readonly filling: Int32Array;
  private readonly mixtures = new Map<number, Mixture>();
  /** For each axis, by face. */
  private readonly ends = AXES.map(() => new Map<number, RegionEnd[]>());
  private readonly responses = new Map<number, Response[]>();

  constructor(private readonly patch: Patch) {
    this.filling = new Int32Array(patch.width * patch.height).fill(MIXED);
    patch.regions.forEach((_, region) => {
      this.cover(region);
      for (const axis of AXES) this.findEnds(region, axis);
    });
  }

  /** The faces that an element's edges pass through. */
  facesOf(element: number): number[] {
    return [element - this.patch.width, element, element - 1, element];
  }

  isMetal(element: number): boolean {
    return this.filling[element] === MIXED && !this.mixtures.get(element)?.shares.length;
  }

  responsesOf(element: number): Response[] {
    const known = this.responses.get(element) ?? this.computeResponses(element);
    this.responses.set(element, known);
    return known;
  }

  private cover(region: number): void {
    const { fill, rings } = this.patch.regions[region];
    const shifted = mapRings(rings, ([x, y]) => [x + 0.5, y + 0.5]);
    visitCoverage(shifted, this.patch.width, this.patch.height, {
      full: (first, end) => {
        if (!fill.isMetal) this.filling.fill(region, first, end);
      },
      partial: (element, fraction, normals) => {
        const mixture = this.mixtures.get(element) ?? {
          shares: [],
          normals: { xx: 0, xy: 0, yy: 0 },
          hasMetal: false,
        };
        this.mixtures.set(element, mixture);
        if (fill.isMetal) mixture.hasMetal = true;
        else mixture.shares.push({ region, fraction });
        // A metal surface is met once from each side. It is no interface between layers, so this sign cancels it.
        const sign = fill.isMetal ? -1 : 1;
        for (const key of ["xx", "xy", "yy"] as const) mixture.normals[key] += sign * normals[key];
      },
    });
  }

  private findEnds(region: number, axis: number): void {
    const { regions, width, height, strides } = this.patch;
    const [length, lines] = oriented(axis, width, height);
    scanLines(regions[region].rings, axis, 0.5, lines).forEach((intervals, line) => {
      for (const [, end] of intervals) {
        const along = Math.round(end);
        if (along < 0 || along >= length) continue;
        const face = line * strides[1 - axis] + along * strides[axis];
        this.ends[axis].set(face, [
          ...(this.ends[axis].get(face) ?? []),
          { region, position: end - along + 0.5 },
        ]);
      }
    });
  }

  private computeResponses(element: number): Response[] {
    const centre = cellPosition(this.patch, element);
    const materialOf = (region: number): Coefficients => this.patch.regions[region].at(...centre);
    const mixture = this.mixtures.get(element);
    if (this.filling[element] !== MIXED || !mixture)
      return [uniformResponse(materialOf(this.filling[element]))];

    const total = sum(mixture.shares.map(({ fraction }) => fraction));
    const layers = mixture.shares.map(({ region, fraction }) => ({
      ...materialOf(region),
      share: fraction / total,
    }));
    const [first] = layers;
    if (
      layers.every(
        ({ b, fluxLoss, fluxPoles }) =>
          b === first.b && fluxLoss === first.fluxLoss && fluxPoles === first.fluxPoles,
      )
    ) {
      return [uniformResponse(first)];
    }
    const slanted = this.slantedInterface(element, mixture);
    if (!slanted) return laminateResponses(layers, mixture.normals);
    const contrasts = metalContrasts(layers, this.patch.angularBand);
    return isPlasmonic(contrasts)
      ? plasmonicResponses(layers, slanted.normal, slanted.edges)
      : slantedResponses(
          layers,
          slanted.normal,
          slanted.edges,
          this.patch.angularFrequency,
          contrasts.length > 0,
        );
  }

  /** The interface as the chord between its crossings, if it is a single, nearly straight, slanted one. */
  private slantedInterface(
    element: number,
    { shares, normals, hasMetal }: Mixture,
  ): { normal: Point; edges: EdgeSplit[] } | undefined {
    const ends = this.facesOf(element).map((face, e) => this.ends[EDGE_AXES[e]].get(face) ?? []);
    const cut = EDGES.filter((e) => ends[e].length > 0);
    if (hasMetal || shares.length !== 2 || cut.length !== 2 || cut.some((e) => ends[e].length > 1))
      return undefined;

    const pointOn = (e: number, position: number): Point => oriented(EDGE_AXES[e], position, e % 2);
    const [from, to] = cut.map((e) => pointOn(e, ends[e][0].position));
    const chord = distance(from, to);
    const normal: Point = [(to[1] - from[1]) / chord, (from[0] - to[0]) / chord];
    // The boundary's length is counted from both sides. Much more of it than the chord means a corner.
    const isStraight = normals.xx + normals.yy < 2 * 1.1 * chord;
    if (!isStraight || !(Math.abs(normal[0] * normal[1]) > 1e-6)) return undefined;

    const materialBefore = (e: number): number =>
      shares.findIndex(({ region }) => region === ends[e][0].region);
    if (cut.some((e) => materialBefore(e) < 0)) return undefined;
    const behindNormal = normal[EDGE_AXES[cut[0]]] > 0 ? materialBefore(cut[0]) : 1 - materialBefore(cut[0]);
    const edges = EDGES.map((e): EdgeSplit => {
      if (ends[e].length > 0) return { first: materialBefore(e), length: ends[e][0].position };
      const [x, y] = pointOn(e, 0.5);
      const isBehind = normal[0] * (x - from[0]) + normal[1] * (y - from[1]) < 0;
      return { first: isBehind ? behindNormal : 1 - behindNormal, length: 1 };
    });
    return { normal, edges };
  }
}
