/**
 * The ghost construction G. In the paper's terms u is Ez, the flux along the surface is H·n, and the flux across
 * it is H·t. The first two are odd about the surface (2.2.2), and the third even (2.2.3).
 */
import type { Point } from "../../geometry/rings";
import { scaleTerms, sumTerms, type Terms } from "../../numerics/sparse";
import { shifted, type Sites } from "../../stencil/sites";
import { areOpposed, type Band, type BandNode, DIRECTIONS } from "./band";
import { createExtension, type Mean } from "./extension";
import type { Tips } from "./tips";

export type Rows = Map<number, Terms>;

/** In cells. Only a corner that slips between the nodes brings a seed nearer the surface than this. */
const NEAREST_SEED = 0.7;

export interface Ghost {
  point: Point;
  /** Where its u and two fluxes start in the state. */
  start: number;
}

export class Ghosts {
  /** First the seeds' quotients and the rim's own flux are set aside. Then the images are made from those. */
  readonly quotients: Rows = new Map();
  readonly images: Rows = new Map();
  readonly all: Ghost[] = [];
  private readonly starts = new Map<string, number>();
  private readonly seeds = new Map<BandNode, number>();

  constructor(
    private readonly sites: Sites,
    band: Band,
    { keepingFlux }: Tips,
    private readonly isCurved: boolean,
    private readonly allocate: (count: number) => number,
  ) {
    const extend = createExtension(band);
    const shared = new Map<BandNode, number>();
    for (const seed of band.inLayer("seed")) this.addSeed(seed);
    for (const rim of band.inLayer("rim")) {
      const mean = extend(rim);
      const own = allocate(1);
      this.quotients.set(own, this.flux(rim.point, rim.normal));
      this.addImage(
        [0, 1, 2].map((plane) => sites.index(plane, rim.point)),
        rim,
        mean,
        [[own, 1]],
      );
      if (keepingFlux.has(rim.index))
        for (const plane of [1, 2]) this.images.delete(sites.index(plane, rim.point));

      for (const { axis, side } of DIRECTIONS) {
        const inner = band.at(shifted(rim.point, axis, side));
        if (inner?.layer !== "inside") continue;
        // A node of a thin wall may lie nearer its other face. This face then needs a ghost of its own there.
        const phi = rim.phi + side * rim.normal[axis] * sites.grid[axis].spacing;
        const start = areOpposed(rim, inner)
          ? this.addGhost({ ...rim, point: inner.point, phi }, mean)
          : (shared.get(inner) ?? this.addGhost(inner, extend(inner)));
        if (!areOpposed(rim, inner)) shared.set(inner, start);
        this.starts.set(`${rim.index} ${inner.index}`, start);
      }
    }
  }

  /** A plane's value at a neighbour of a node: its own, or that of the ghost that stands for it. */
  valueBeside(node: Point, plane: number, neighbour: Point): Terms {
    const { sites } = this;
    const [[index, sign]] = sites.value(plane, neighbour);
    const start = this.starts.get(`${sites.index(0, node)} ${index % sites.cells}`);
    return [[start === undefined ? index : start + plane, sign]];
  }

  private flux(point: Point, direction: Point): Terms {
    return direction.flatMap((part, axis) => scaleTerms(this.sites.value(1 + axis, point), part));
  }

  /** Sets aside u/φ, the flux along the surface over φ, and v and z of the even image z(1 + κφ) + vφ². */
  private addSeed(seed: BandNode): void {
    const { sites } = this;
    const { point, normal } = seed;
    const phi = Math.min(seed.phi, -NEAREST_SEED * Math.min(...sites.grid.map(({ spacing }) => spacing)));
    const kappa = this.isCurved ? seed.curvature : 0;
    const slope = sumTerms(
      DIRECTIONS.map(({ axis, side }) => [
        (side * normal[axis]) / (2 * sites.grid[axis].spacing),
        this.flux(shifted(point, axis, side), normal),
      ]),
    );
    const z = scaleTerms(
      [...this.flux(point, normal), ...scaleTerms(slope, -phi / 2)],
      1 / (1 + (kappa * phi) / 2),
    );
    const v = scaleTerms([...slope, ...scaleTerms(z, -kappa)], 1 / (2 * phi));
    const odd = [sites.value(0, point), this.flux(point, tangentOf(seed))].map((terms) =>
      scaleTerms(terms, 1 / phi),
    );
    const start = this.allocate(4);
    [...odd, v, z].forEach((terms, k) => this.quotients.set(start + k, terms));
    this.seeds.set(seed, start);
  }

  private addGhost(node: BandNode, mean: Mean): number {
    const { phi, curvature, point } = node;
    const across = [
      ...this.extended(mean, 2, phi ** 2),
      ...this.extended(mean, 3, 1 + (this.isCurved ? curvature * phi : 0)),
    ];
    const start = this.allocate(3);
    this.addImage([start, start + 1, start + 2], node, mean, across);
    this.all.push({ point, start });
    return start;
  }

  /** Writes u and the two fluxes, given the flux across the surface. */
  private addImage(targets: number[], node: BandNode, mean: Mean, across: Terms): void {
    const along = this.extended(mean, 1, node.phi);
    this.images.set(targets[0], this.extended(mean, 0, node.phi));
    tangentOf(node).forEach((part, axis) =>
      this.images.set(targets[1 + axis], [
        ...scaleTerms(along, part),
        ...scaleTerms(across, node.normal[axis]),
      ]),
    );
  }

  private extended(mean: Mean, quotient: number, factor: number): Terms {
    return mean.map(([seed, weight]) => [(this.seeds.get(seed) ?? 0) + quotient, factor * weight]);
  }
}

const tangentOf = ({ normal }: BandNode): Point => [normal[1], -normal[0]];
