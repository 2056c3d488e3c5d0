/**
 * Subpixel averaging in 3D. Each node's materials are in parallel for a field along its layers, and in series for one
 * across them (compare Werner, Bauer and Cary, "A more accurate, stable, FDTD algorithm for electromagnetics in
 * anisotropic dielectrics"). With q the normal part of the mean D on a node's six edges, its energy is
 *
 *   Σ D² / (2 ⟨ε⟩)  +  q² (⟨1/ε⟩ − 1/⟨ε⟩)
 *
 * Each material then has a weight that is symmetric and not negative, so the scheme is passive for any poles.
 */
import { sum } from "../../../numerics/scalar";
import { scaleTerms, type Terms } from "../../../numerics/sparse";
import { NO_POLES } from "../../../scenario/poles";
import { across, AXES, cellAt, indexOf, originalOf, type Site, stepped } from "../../../staggered/solid/grid";
import {
  type Auxiliary,
  type Edge,
  isClear,
  type Materials,
  type Matter,
} from "../../../staggered/solid/matter";
import { type Mixture, Mixtures } from "./mixtures";

type Weighted = Mixture["parts"];

/** Materials without loss or poles answer alike at every frequency, so one unknown serves for them all. */
function merged(responses: Weighted): Weighted {
  const clear = responses.filter(([, matter]) => isClear(matter));
  const compliance = sum(clear.map(([weight, { epsilon }]) => weight / epsilon));
  const others = responses.filter(([, matter]) => !isClear(matter));
  return compliance > 1e-12 ? [[1, { ...clear[0][1], epsilon: 1 / compliance }], ...others] : others;
}

export class Averaging {
  private readonly mixtures: Mixtures;
  /** For each node, the normal E that its layers add. */
  private readonly normalFields = new Map<number, Terms>();

  constructor(
    private readonly materials: Materials,
    private readonly openingOf: (axis: number, site: Site) => number,
  ) {
    this.mixtures = new Mixtures(materials);
  }

  edge(axis: number, site: Site): Edge | undefined {
    const opening = this.openingOf(axis, site);
    if (opening === 0) return undefined;
    const halves = this.halvesOf(axis, site);
    const isSlanted = this.endsOf(axis, site).some((node) => this.mixtures.at(node).normal[axis] !== 0);
    const matter =
      halves.length === 1
        ? halves[0][1]
        : this.mixtures.meanOf(halves.map(([, half]) => [1 / halves.length, half]));
    return { opening, matter, isSummed: isSlanted || halves.length > 1 };
  }

  sum(axis: number, site: Site, add: (auxiliary: Auxiliary) => number): Terms {
    const { grid } = this.materials.scene;
    const opening = this.openingOf(axis, site);
    const reading: Terms = [[indexOf(grid, axis, site), 1]];
    const along: Terms = this.halvesOf(axis, site).map(([weight, matter]) => [
      add({ matter, reading, weight: weight * opening, place: stepped(site, axis, 0.5) }),
      weight * opening,
    ]);
    const normal = this.endsOf(axis, site).flatMap((node) => {
      const part = this.mixtures.at(node).normal[axis];
      return part === 0 ? [] : scaleTerms(this.normalField(node, add), (Math.sqrt(opening) * part) / 2);
    });
    return [...along, ...normal];
  }

  /** μ on a face keeps only the diagonal of the same tensor, which is exact for an interface along the axes. */
  faceMu(axis: number, site: Site): number {
    const { isMagnetic, extremes } = this.materials;
    if (!isMagnetic) return extremes.mu;
    const [b, c] = across(axis);
    const values = [site, stepped(site, c, 1)]
      .flatMap((start) => this.endsOf(b, start))
      .flatMap((node) => {
        const { parts, mean, normal } = this.mixtures.at(node);
        const inSeries = sum(parts.map(([share, { mu }]) => share / mu));
        return mean ? [1 / (normal[axis] ** 2 * inSeries + (1 - normal[axis] ** 2) / mean.mu)] : [];
      });
    return values.length > 0 ? sum(values) / values.length : extremes.mu;
  }

  private endsOf(axis: number, site: Site): Site[] {
    const { grid } = this.materials.scene;
    return [site, stepped(site, axis, 1)].map((node) => {
      const [i, j, k] = grid.map(({ sides, first, count }, other) =>
        sides[0] === "periodic" && node[other] === first + count ? first : node[other],
      );
      return [i, j, k];
    });
  }

  /** The edge's two halves, in series. */
  private halvesOf(axis: number, site: Site): Weighted {
    const { materials, mixtures } = this;
    const ends = this.endsOf(axis, site).map((node) => mixtures.at(node));
    const means = ends.flatMap(({ mean }) => mean ?? []);
    if (means.length === 0) return [[1, this.sliverMatter()]];
    if (means.every((mean) => mean === means[0])) return [[1, means[0]]];
    const halves = means.map((mean): Weighted[0] => [0.5, mean]);
    const isGraded =
      ends.every(({ parts }) => parts.length === 1) &&
      materials.scene.bodyAt(site, site) === materials.scene.bodyAt(site, stepped(site, axis, 1));
    return isGraded ? [[1, mixtures.meanOf(halves)]] : merged(halves);
  }

  /** For a gap in metal so narrow that no line through the nodes' cubes has found it. */
  private sliverMatter(): Matter {
    const { epsilon, mu } = this.materials.extremes;
    return { epsilon, mu, conductivity: 0, poles: NO_POLES };
  }

  private normalField(node: Site, add: (auxiliary: Auxiliary) => number): Terms {
    const { grid } = this.materials.scene;
    const known = this.normalFields.get(cellAt(grid, node));
    const { parts, mean, normal } = this.mixtures.at(node);
    if (known || !mean) return known ?? [];
    const reading = AXES.filter((axis) => normal[axis] !== 0).flatMap((axis) =>
      [stepped(node, axis, -1), node].map((start): Terms[0] => {
        const { site, sign } = originalOf(grid, axis, start);
        return [indexOf(grid, axis, site), (sign * Math.sqrt(this.openingOf(axis, site)) * normal[axis]) / 2];
      }),
    );
    const terms: Terms = merged([...parts, [-1, mean]]).map(([weight, matter]) => [
      add({ matter, reading, weight, place: node }),
      weight,
    ]);
    this.normalFields.set(cellAt(grid, node), terms);
    return terms;
  }
}
