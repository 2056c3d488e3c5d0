/** The materials of a 3D grid, and what a rule for surfaces must say of each edge and face. */
import type { Vector } from "../../geometry/vectors";
import type { Fill, Properties } from "../../materials/fill";
import type { Terms } from "../../numerics/sparse";
import type { Poles } from "../../scenario/poles";
import type { RowStageBuilder } from "../../solver/rows";
import { conductivityAt } from "../absorber";
import { damp, SHARE } from "../absorber-damping";
import { MARGIN } from "../grid";
import type { Response } from "../polarization";
import type { RowAssembly } from "../row-assembly";
import { AXES, cellAt, forEachSite, type Site, stepped } from "./grid";
import type { GridScene } from "./scene";

export interface Matter extends Properties {
  poles: Poles;
}

export const responseOf = ({ epsilon, conductivity, poles }: Matter): Response => ({
  poles,
  factor: 1 / epsilon,
  rate: conductivity / epsilon,
});

export const isClear = ({ conductivity, poles }: Matter): boolean => conductivity === 0 && poles.length === 0;

export interface Edge {
  /** The share of its length outside metal. Its unknown is E times this. */
  opening: number;
  matter: Matter;
  /** Set if its E is a sum of other unknowns. `matter` is then only a guide. */
  isSummed?: boolean;
}

/** An unknown x with ε x′ = reading · curl H, the columns being edges. */
export interface Auxiliary {
  matter: Matter;
  reading: Terms;
  /** Its share of a cell in the energy. */
  weight: number;
  place: Vector;
}

export interface SolidMedium {
  /** Undefined in metal. */
  edge(axis: number, site: Site): Edge | undefined;
  /** μ times the face's open share, or 0 in metal. */
  faceMass(axis: number, site: Site): number;
  /** Cells far from any surface that nevertheless differ from their body's. */
  touched?: Iterable<number>;
  /** A summed edge's unknown, in terms of the auxiliaries that `add` makes room for. */
  sum?(axis: number, site: Site, add: (auxiliary: Auxiliary) => number): Terms;
  /** For a rule that changes the curls themselves. */
  addRows?(rows: SolidRows): void;
  warnings: string[];
}

export interface SolidRows {
  assembly: RowAssembly;
  /** It runs after the assembly's `gather`. */
  scatter: RowStageBuilder;
  /** What a step adds to a regular unknown, for each unit of its curl. */
  gainOf: (index: number) => number;
}

/** `dt` is a step that the result must be stable at. */
export type SolidRule = (materials: Materials, dt: number) => SolidMedium;

export class Materials {
  /** The least ε and μ in the scene, and the greatest product. */
  readonly extremes = { epsilon: Infinity, mu: Infinity, product: 0 };
  readonly isMagnetic: boolean;
  /** For each axis and cell, the damping added to poles. See `absorber-damping.ts`. */
  readonly damping: Float64Array[];
  private readonly uniform = new Map<Fill, Map<number, Matter>>();

  constructor(readonly scene: GridScene) {
    const { grid, fills, holders, nearby, spacing } = scene;
    const { extremes } = this;
    const note = ({ epsilon, mu }: Properties): void => {
      extremes.epsilon = Math.min(extremes.epsilon, epsilon);
      extremes.mu = Math.min(extremes.mu, mu);
      extremes.product = Math.max(extremes.product, epsilon * mu);
    };
    const isPresent = new Uint8Array(fills.length);
    const hasGraded = fills.some(({ isGraded }) => isGraded);
    forEachSite(scene.low, scene.high, (site) => {
      isPresent[holders[cellAt(grid, site)]] = 1;
      const fill = hasGraded ? fills[scene.bodyAt(site, site)] : undefined;
      if (fill?.isGraded) note(fill.at(scene.pointAt(site), spacing));
    });
    for (const bodies of nearby.values()) for (const body of bodies) isPresent[body] = 1;
    const present = fills.filter((fill, body) => isPresent[body] && !fill.isMetal);
    for (const fill of present) if (!fill.isGraded) note(fill.at([0, 0, 0], 0));
    if (extremes.product === 0) note({ epsilon: 1, mu: 1, conductivity: 0 });
    this.isMagnetic = present.some((fill) => fill.isGraded || fill.at([0, 0, 0], 0).mu !== extremes.mu);
    const isDispersive = present.some(({ poles }) => poles.length > 0);
    this.damping = AXES.map((axis) =>
      isDispersive ? this.dampingAlong(axis) : new Float64Array(grid[axis].size),
    );
  }

  /** The lowest refractive index that any unknown can have. */
  get lowestIndex(): number {
    return Math.sqrt(this.extremes.epsilon * this.extremes.mu);
  }

  /** What a body is at a place near a node. Undefined for metal. A uniform material is always the same object. */
  of(body: number, node: Site, place: Vector = node): Matter | undefined {
    const { scene, damping, extremes } = this;
    const fill = scene.fills[body];
    if (fill.isMetal) return undefined;
    const rate =
      fill.poles.length > 0
        ? AXES.reduce<number>((total, axis) => total + (damping[axis][node[axis]] ?? 0), 0)
        : 0;
    const byRate = this.uniform.get(fill) ?? new Map<number, Matter>();
    const known = byRate.get(rate);
    if (known && !fill.isGraded) return known;
    const { epsilon, mu, conductivity } = fill.at(scene.pointAt(place), scene.spacing);
    const poles = known?.poles ?? (rate > 0 ? damp(fill.poles, rate) : fill.poles);
    // A graded material may dip between the nodes, where the step's limit has not looked.
    const matter = {
      epsilon: Math.max(epsilon, extremes.epsilon),
      mu: Math.max(mu, extremes.mu),
      conductivity,
      poles,
    };
    this.uniform.set(fill, byRate.set(rate, matter));
    return matter;
  }

  private dampingAlong(axis: number): Float64Array {
    const { scene } = this;
    const { size, first, count, spacing, sides } = scene.grid[axis];
    const rates = new Float64Array(size);
    const span = scene.high[axis] - scene.low[axis];
    [first - MARGIN, first + count + MARGIN].forEach((inner, end) => {
      if (sides[end] !== "open") return;
      const fills = new Set<Fill>();
      forEachSite(
        stepped(scene.low, axis, end * span),
        stepped(scene.high, axis, (end - 1) * span),
        (site) => {
          const cell = cellAt(scene.grid, site);
          for (const body of [scene.holders[cell], ...(scene.nearby.get(cell) ?? [])])
            fills.add(scene.fills[body]);
        },
      );
      const thickness = end === 0 ? inner - 1 : size - 1 - inner;
      for (let depth = 1; depth <= thickness && fills.size > 1; depth++)
        rates[inner + (2 * end - 1) * depth] =
          SHARE * conductivityAt(depth / thickness, 1 / this.lowestIndex, spacing);
    });
    return rates;
  }
}
