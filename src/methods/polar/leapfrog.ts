/**
 * The three-level leapfrog of Park and Strikwerda, (4.1) and (4.10), for a u_t = −div w − J and b w_t = −grad u:
 * new = old + 2Δt · (the rate now), with centred differences along x, y and ρ, and the Fourier derivative along φ.
 */
import { ACTIVE, type Sheet, UNUSED, nodeAt } from "../../mesh/overlap/grids";
import { sum, TAU } from "../../numerics/scalar";
import { CLEAR_CELLS, depthIn, type Layer, profileOf } from "../../overlap/absorber";
import { type Assembly, mediumOf, sheetFor } from "../../overlap/assembly";
import type { Medium } from "../../overlap/scheme";
import { type Span, spansWhere, type Sweep, SweepBuilder, type SweepTap } from "../../overlap/sweeps";
import type { Physics } from "../../scenario/schema";
import { type Cover, CURRENT, MEMORY, NEW, NOW, OLD, TREND } from "./cover";
import { type PolarGrid, radiusOf, type Round } from "./layout";

export interface Recipe {
  physics: Physics;
  ambient: Medium;
  /** ε of the fourth-order dissipation. */
  dissipation: number;
  /** β of the filter in time. */
  filter: number;
  /** Whether the rings near a centre drop the angular modes that are too fine to hold any field. */
  thinsModes: boolean;
  /** No dissipation acts within this radius of a source at a disc's centre, where w goes as 1/ρ. */
  calmRadius(round: Round): number;
}

/** The fourth difference, without its centre of 6. */
const FOURTH = [
  [-2, 1],
  [-1, -4],
  [1, -4],
  [2, 1],
];

const secondDifference = (cells: number): number => [-2, 1][Math.abs(cells)] ?? 0;

/** The highest angular mode on a ring. The one at N/2 has no derivative. */
export function highestMode(round: Round, ring: number, { thinsModes }: Recipe): number {
  const resolved = Math.max(2, Math.floor((1.5 * radiusOf(round, ring)) / round.step));
  return Math.min(round.angles / 2 - 1, thinsModes ? resolved : Infinity);
}

/** The weight in ∂/∂φ of the node `ahead`. With all modes it is ½ (−1)^(k + 1) cot(kπ/N), (2.4). */
export function angularWeight(angles: number, modes: number, ahead: number): number {
  let total = 0;
  for (let mode = 1; mode <= modes; mode++) total += mode * Math.sin((TAU * mode * ahead) / angles);
  return (2 * total) / angles;
}

/** The material on a ring. The surface's own ring takes the mean, which is harmonic for wφ, the field that crosses it. */
export function materialOn(
  { body }: Round,
  ring: number,
  { ambient, physics }: Recipe,
): { inertias: number[]; plasma: number } {
  const inside = body && !body.fill.isMetal ? mediumOf(body.fill, physics) : ambient;
  const share = (1 + Math.sign((body?.surface ?? 0) - ring)) / 2;
  const mean = (of: (medium: Medium) => number): number => share * of(inside) + (1 - share) * of(ambient);
  return {
    inertias: [mean(({ a }) => a), mean(({ b }) => b), 1 / mean(({ b }) => 1 / b)],
    plasma: mean(({ a, b, poles }) => (poles[0]?.a0 ?? 0) * (physics === "te" ? b : a)),
  };
}

export class Leapfrog {
  /** What the rates read besides the fields: Drude currents, and the absorber's memories. */
  private readonly before = new SweepBuilder();
  private readonly leap = new SweepBuilder();
  private readonly copies = [new SweepBuilder(), new SweepBuilder()];

  constructor(
    private readonly assembly: Assembly,
    private readonly cover: Cover,
    private readonly recipe: Recipe,
    layer: Layer | undefined,
  ) {
    this.addBlock(layer);
    for (const round of cover.rounds) this.addRound(round);
    for (const sheet of [cover.block, ...cover.rounds]) {
      const used = spansWhere(sheet, (node) => cover.kinds[node] !== UNUSED);
      for (const component of [0, 1, 2]) this.filterAndPassOn(sheet, used, component);
    }
  }

  /** Those that set the new level at the stepped nodes, and those that then move each level back. */
  build(): { advance: Sweep[]; shift: Sweep[] } {
    return {
      advance: [this.before.build(), this.leap.build()],
      shift: this.copies.map((copy) => copy.build()),
    };
  }

  private tap(plane: number, offset: number[], weight: SweepTap["weight"], axis?: number): SweepTap {
    return { plane: this.assembly.planeStart(plane), offset, weight, axis };
  }

  private passOn(sheet: Sheet, spans: Span[], levels: number[]): void {
    this.copies.forEach((copy, k) =>
      copy.add(sheet, spans, this.assembly.planeStart(levels[k]), [this.tap(levels[k + 1], [0, 0], 1)]),
    );
  }

  /**
   * The mode that changes sign every step runs backwards in time, so the edges feed it, and it is too smooth for the
   * dissipation. Li and Trenchea's filter adds β/2 of the third difference in time to the level that becomes the old one.
   * That takes 2β of the mode in a step, and only O(βΔt⁴) of a wave.
   */
  private filterAndPassOn(sheet: Sheet, spans: Span[], component: number): void {
    const half = this.recipe.filter / 2;
    const set = (pass: number, target: number, ...terms: [level: number, weight: number][]): void =>
      this.copies[pass].add(
        sheet,
        spans,
        this.assembly.planeStart(target + component),
        terms.map(([level, weight]) => this.tap(level + component, [0, 0], weight)),
      );
    set(0, TREND, [NOW, 1 - 3 * half], [OLD, 2 * half - 1], [NEW, half], [TREND, half]);
    set(1, OLD, [TREND, 1], [OLD, 1]);
    set(1, NOW, [NEW, 1]);
  }

  private addBlock(layer: Layer | undefined): void {
    const { assembly, recipe } = this;
    const { block, kinds } = this.cover;
    const step = (axis: number, cells: number): number[] => (axis === 0 ? [cells, 0] : [0, cells]);
    /** 2Δt times the rate that the slope of one component gives another. */
    const slopeTaps = (target: number, axis: number): SweepTap[] => {
      const source = target === 0 ? 1 + axis : 0;
      const gain =
        assembly.dt / (block.spacings[axis] * (target === 0 ? recipe.ambient.a : recipe.ambient.b));
      const { ends } = sheetFor(block, source);
      return [1, -1].map((side) => ({ ...this.tap(NOW + source, step(axis, side), -side * gain), ends }));
    };
    const memoryOf = (target: number, axis: number): number => MEMORY + 3 * (2 * axis + Math.sign(target));
    const absorbs = (axis: number, i: number, j: number): boolean =>
      layer !== undefined && depthIn(block, layer.margin, axis, axis === 0 ? i : j) > CLEAR_CELLS;
    const hasRoom = (i: number, j: number): boolean =>
      [-2, 2].every(
        (cells) =>
          kinds[nodeAt(block, i + cells, j)] !== UNUSED && kinds[nodeAt(block, i, j + cells)] !== UNUSED,
      );
    // Bits 0 and 1 are set where each axis absorbs, and bit 2 where the dissipation fits.
    const zones = Int8Array.from({ length: block.width * block.height }, (_, node) => {
      const [i, j] = [node % block.width, Math.floor(node / block.width)];
      return kinds[node] === ACTIVE
        ? Number(absorbs(0, i, j)) + 2 * Number(absorbs(1, i, j)) + 4 * Number(hasRoom(i, j))
        : -1;
    });

    for (let zone = 0; zone < 8; zone++) {
      const spans = spansWhere(block, (node) => zones[node] === zone);
      for (const target of [0, 1, 2]) {
        const axes = target === 0 ? [0, 1] : [target - 1];
        const taps = axes.flatMap((axis) => slopeTaps(target, axis));
        for (const axis of axes) {
          if (!layer || (zone >> axis) % 2 === 0) continue;
          // The scheme is four staggered grids of twice the cell, so each memory skips a step.
          const { keep, gain } = profileOf(layer, axis, 0);
          const memory = memoryOf(target, axis);
          const slopes = slopeTaps(target, axis).map((tap) => ({
            ...tap,
            axis,
            weight: gain.map((g) => g * (tap.weight as number)),
          }));
          this.before.add(block, spans, assembly.planeStart(memory + 2), [
            ...slopes,
            this.tap(memory, [0, 0], keep, axis),
          ]);
          this.passOn(block, spans, [memory, memory + 1, memory + 2]);
          taps.push(this.tap(memory + 2, [0, 0], 1));
        }
        const damping = zone >= 4 ? recipe.dissipation / 16 : 0;
        for (const axis of damping > 0 ? [0, 1] : [])
          taps.push(
            ...FOURTH.map(([cells, weight]) => this.tap(OLD + target, step(axis, cells), -damping * weight)),
          );
        taps.push(this.tap(OLD + target, [0, 0], 1 - 12 * damping));
        this.leap.add(sheetFor(block, target), spans, assembly.planeStart(NEW + target), taps);
      }
    }
  }

  private addRound(round: PolarGrid): void {
    const { assembly, recipe } = this;
    const { dt } = assembly;
    const { rings, angles, step, body } = round;
    const byRing = (value: (ring: number) => number): Float64Array =>
      Float64Array.from({ length: rings }, (_, ring) => value(ring));
    const materials = Array.from({ length: rings }, (_, ring) => materialOn(round, ring, recipe));
    const radii = byRing((ring) => radiusOf(round, ring));
    const ringTap = (plane: number, offset: number[], weight: (ring: number) => number): SweepTap =>
      this.tap(plane, offset, byRing(weight), 0);
    const gain = (target: number, ring: number): number => (-2 * dt) / materials[ring].inertias[target];
    const angular = (target: number, source: number): SweepTap[] =>
      Array.from({ length: angles - 1 }, (_, k) =>
        ringTap(
          NOW + source,
          [0, k + 1],
          (ring) =>
            (gain(target, ring) * angularWeight(angles, highestMode(round, ring, recipe), k + 1)) /
            radii[ring],
        ),
      );
    const radial = (target: number, source: number): SweepTap[] =>
      [1, -1].map((side) =>
        ringTap(
          NOW + source,
          [side, 0],
          (ring) =>
            (side * gain(target, ring) * (target === 0 ? 1 + (side * step) / radii[ring] : 1)) / (2 * step),
        ),
      );
    const rates = [[...radial(0, 1), ...angular(0, 2)], radial(1, 0), angular(2, 0)];
    const calm = recipe.calmRadius(round);
    // The flux jumps at a surface, and u has a kink there, so no second difference may touch it.
    const bends = (ring: number): boolean =>
      ring >= 2 && ring < rings - 2 && radii[ring] > calm && Math.abs(ring - (body?.surface ?? -2)) >= 2;
    /** The fourth difference as Dᵀρ D / ρ, for the second difference D. In any other form it makes energy where it ends. */
    const damping = (ring: number, cells: number): number =>
      sum(
        [-1, 0, 1].map((middle) =>
          bends(ring + middle)
            ? (radii[ring + middle] / radii[ring]) *
              secondDifference(middle) *
              secondDifference(cells - middle)
            : 0,
        ),
      ) *
      (recipe.dissipation / 16);
    const pole = body && !body.fill.isMetal ? body.fill.poles[0] : undefined;

    for (const target of [0, 1, 2]) {
      const taps = [...rates[target]];
      if (pole && (recipe.physics === "te") === target > 0) {
        // (10.3) by the trapezoid rule, whose current vanishes for the leapfrog's computational mode.
        const half = (pole.b1 * dt) / 2;
        const drives = [NOW, OLD].map((level) =>
          ringTap(level + target, [0, 0], (ring) => (materials[ring].plasma * dt) / (2 + 2 * half)),
        );
        const within = spansWhere(
          round,
          (_, ring) => materials[ring].plasma > 0 && (target < 2 || ring !== body?.surface),
        );
        if (target === 2) this.addSurfaceCurrent(round, half);
        this.before.add(round, within, assembly.planeStart(CURRENT + target), [
          ...drives,
          this.tap(CURRENT + target, [0, 0], (1 - half) / (1 + half)),
        ]);
        taps.push(ringTap(CURRENT + target, [0, 0], (ring) => gain(target, ring)));
      }
      taps.push(
        ...FOURTH.map(([cells]) => ringTap(OLD + target, [cells, 0], (ring) => -damping(ring, cells))),
        ringTap(OLD + target, [0, 0], (ring) => 1 - damping(ring, 0)),
      );
      this.leap.add(
        round,
        spansWhere(round, (_, ring) => ring > 0 && ring < rings - 1),
        assembly.planeStart(NEW + target),
        taps,
      );
    }
  }

  /**
   * For the E that crosses a Drude surface, the harmonic mean of the two sides' ε has a Lorentz pole. Its polarization,
   * half a step on, is kept in the plane of u's current, which TE does not use. `half` is γΔt/2.
   */
  private addSurfaceCurrent(round: PolarGrid, half: number): void {
    const { assembly, recipe } = this;
    const { dt } = assembly;
    const surface = round.body?.surface ?? 0;
    const { inertias, plasma } = materialOn(round, 0, recipe);
    const both = inertias[2] + recipe.ambient.b;
    const [strength, spring] = [2 * plasma * (recipe.ambient.b / both) ** 2, plasma / both];
    const stiffness = (spring * dt ** 2) / 4;
    const own = (plane: number, weight: number): SweepTap =>
      this.tap(plane, [0, 0], weight / (1 + half + stiffness));
    const spans = spansWhere(round, (_, ring) => ring === surface);
    this.before.add(round, spans, assembly.planeStart(CURRENT + 2), [
      ...[NOW, OLD].map((level) => own(level + 2, (strength * dt) / 2)),
      own(CURRENT, -spring * dt),
      own(CURRENT + 2, 1 - half + stiffness),
    ]);
    this.leap.add(round, spans, assembly.planeStart(CURRENT), [
      this.tap(CURRENT + 2, [0, 0], dt),
      this.tap(CURRENT, [0, 0], 1),
    ]);
  }
}
