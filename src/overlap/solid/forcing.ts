/**
 * Brings currents in. With Q = ∫J dt, and Q̃ what is left of it once the poles have screened it, E is forced by
 * f = −J_t/ε − curl M/εμ + grad div Q̃/ε²μ. The last term is the charge's, which makes c²ΔE into −c² curl curl E.
 */
import { dot, toVector, type Vector } from "../../geometry/vectors";
import type { Composite } from "../../mesh/overlap/solid";
import { centredOn } from "../../mesh/overlap/solid/donors";
import { foldInto, indicesOf, positionIn, stridesOf } from "../../mesh/overlap/solid/grids";
import { AXES } from "../../mesh/overlap/solid/lattice";
import { type Complex, complex } from "../../numerics/complex";
import { derivativeTable } from "../../numerics/lagrange";
import { scaleTerms, type Terms } from "../../numerics/sparse";
import type { Poles } from "../../scenario/poles";
import { type RowStage, RowStageBuilder } from "../../solver/rows";
import type { Dipole } from "../../sources/solid-currents";
import type { Assembly } from "../assembly";
import { merged, RowList } from "../rows";
import type { Forcing, OverlapScheme } from "../scheme";
import { valueAt } from "../stencil";
import { forEachIn, type SolidPatch } from "./patches";

/** The real and imaginary parts of an amplitude at every node. */
export type Load = [re: Float64Array, im: Float64Array];

/** A point is spread over this many nodes each way, which gets its moments right up to the fifth. */
const SPREAD = 6;
const TIMES = [-2, -1, 0, 1, 2];
const TIME_WEIGHTS = derivativeTable(TIMES);
/** Enough for the series of an oscillator that turns by up to 2 radians in a step. */
const TAYLOR_TERMS = 16;
const PARTS = [complex(1), complex(0, 1)];

/** Visits the nodes at which one of a scheme's forcings makes anything of a load, with Δt² times what it makes. */
export function forEachForced(
  patch: SolidPatch,
  { zones, operator }: Forcing,
  [re, im]: Load,
  visit: (node: number, amplitude: Complex) => void,
): void {
  const { grid, metric, strides, dt } = patch;
  const taps = metric.calculus.plus(operator);
  const shifts = taps.map(({ offset }) => dot(toVector(offset), stridesOf(grid)));
  forEachIn(patch, taps.length > 0 ? zones : [], (node) => {
    const place = grid.kind === "block" ? 0 : dot(indicesOf(grid, node), strides);
    let [real, imaginary] = [0, 0];
    for (let tap = 0; tap < taps.length; tap++) {
      const weight = valueAt(taps[tap].weight, place);
      real += weight * re[node + shifts[tap]];
      imaginary += weight * im[node + shifts[tap]];
    }
    if (real !== 0 || imaginary !== 0) visit(node, complex(dt ** 2 * real, dt ** 2 * imaginary));
  });
}

/** Entry k is Δtᵏ times the k-th derivative in time, at the start of the step. */
type Series = Terms[];

export class DipoleForcer {
  readonly rows = new RowStageBuilder();
  /** The two stages that step the charges, after the forcing has read them. */
  private readonly advance = [new RowList(), new RowList()];

  constructor(
    private readonly assembly: Assembly,
    private readonly composite: Composite,
    private readonly patches: SolidPatch[],
    private readonly scheme: OverlapScheme,
  ) {}

  stages(): RowStage[] {
    return [this.rows.build(), ...this.advance.map((rows) => rows.stage())];
  }

  /** Returns whether any of the dipoles lay outside metal. They must all lie clear of the collars. */
  add(source: number, dipoles: Dipole[]): boolean {
    const { assembly, composite } = this;
    const regions = dipoles.map(({ at }) => composite.regionAt(at));
    const patches = this.patches.filter(({ grid }) => grid.kind === "block" && regions.includes(grid.region));
    for (const patch of patches) {
      const own = dipoles.filter((_, k) => regions[k] === patch.grid.region);
      const [electric, magnetic] = [true, false].map((wanted) =>
        own.filter(({ component }) => component < 3 === wanted),
      );
      const currents = PARTS.map((part): Series =>
        TIME_WEIGHTS.map((weights) =>
          TIMES.flatMap((time, k) => scaleTerms(assembly.waveform(source, part, time), weights[k])),
        ),
      );
      const charges =
        electric.length > 0 ? currents.map((current) => this.chargeOf(current, patch.medium.poles)) : [];
      const { a, b } = patch.medium;
      for (const component of AXES) {
        const along = electric.filter((dipole) => dipole.component === component);
        const rates = currents.map((series) => series.slice(1));
        this.force(patch, component, rates, along, () => [-1 / (a * patch.dt), []]);
        this.force(patch, component, charges, electric, (axis) => [
          patch.dt / (a * a * b),
          [component, axis],
        ]);
        const across = magnetic.filter((dipole) => dipole.component !== component + 3);
        this.force(patch, component, currents, across, (axis) => {
          const third = 3 - component - axis;
          return [(third === (component + 1) % 3 ? 1 : -1) / (a * b), [third]];
        });
      }
    }
    return patches.length > 0;
  }

  /** `termOf` gives the factor for a dipole along an axis, and the axes along which its place is differentiated. */
  private force(
    patch: SolidPatch,
    component: number,
    timing: Series[],
    dipoles: Dipole[],
    termOf: (axis: number) => [factor: number, axes: number[]],
  ): void {
    if (dipoles.length === 0) return;
    const { assembly, composite } = this;
    const load: Load = [new Float64Array(assembly.nodes), new Float64Array(assembly.nodes)];
    for (const { at, component: axis, strength } of dipoles) {
      const [factor, axes] = termOf(axis % 3);
      this.spread(patch, at, axes, component, (node, weight) => {
        load[0][node] += factor * weight * strength.re;
        load[1][node] += factor * weight * strength.im;
      });
    }
    for (const { node, source, signs } of composite.mirrored) {
      for (const part of load) part[node] = signs[component] * part[source];
    }
    for (const forcing of this.scheme.forcing(patch)) {
      const [inPhase, quadrature] = timing.map((series) => series[forcing.derivative]);
      forEachForced(patch, forcing, load, (node, { re, im }) => {
        const terms = [
          ...(re === 0 ? [] : scaleTerms(inPhase, re)),
          ...(im === 0 ? [] : scaleTerms(quadrature, im)),
        ];
        this.rows.add(assembly.planeStart(forcing.plane, component) + node, terms);
      });
    }
  }

  /** The transpose of sampling a derivative, over the volume of a cell. */
  private spread(
    { grid }: SolidPatch,
    at: Vector,
    axes: number[],
    component: number,
    deposit: (node: number, weight: number) => void,
  ): void {
    if (grid.kind !== "block") return;
    const { lattice } = this.composite.layout;
    const position = positionIn(lattice, grid, at);
    const first = position.map((index) => centredOn(index, SPREAD));
    const [alongI, alongJ, alongK] = AXES.map((axis) => {
      const derivative = axes.filter((other) => other === axis).length;
      const nodes = Array.from({ length: SPREAD }, (_, k) => first[axis] + k - position[axis]);
      return derivativeTable(nodes)[derivative].map(
        (weight) => weight / lattice.spacings[axis] ** (derivative + 1),
      );
    });
    for (let n = 0; n < SPREAD ** 3; n++) {
      const [i, j, k] = [n % SPREAD, Math.floor(n / SPREAD) % SPREAD, Math.floor(n / SPREAD ** 2)];
      const { source, signs } = foldInto(lattice, grid, [first[0] + i, first[1] + j, first[2] + k]);
      deposit(source, signs[component] * alongI[i] * alongJ[j] * alongK[k]);
    }
  }

  /** Q̃/Δt. It and each pole's share of the charge, with that share's rate, are kept in the state and stepped by Taylor's series. */
  private chargeOf(current: Series, poles: Poles): Series {
    const { assembly } = this;
    const { dt } = assembly;
    const count = 1 + 2 * poles.length;
    const [now, next] = [assembly.allocate(count), assembly.allocate(count)];
    const series = [Array.from({ length: count }, (_, k): Terms => [[now + k, 1]])];
    for (let k = 0; k < TAYLOR_TERMS; k++) {
      const [charge, ...shares] = series[k];
      const rate = merged([[current[k] ?? [], 1], ...poles.map((_, m) => [shares[2 * m + 1], -1] as const)]);
      const changes = poles.flatMap(({ a0, a1, b0, b1 }, m) => {
        const [share, shareRate] = shares.slice(2 * m);
        // prettier-ignore
        return [shareRate, merged([[charge, a0 * dt ** 2], [rate, a1 * dt], [share, -b0 * dt ** 2], [shareRate, -b1 * dt]])];
      });
      series.push([rate, ...changes]);
    }
    for (let unknown = 0; unknown < count; unknown++) {
      let factorial = 1;
      const terms = series.map((values, k) => [values[unknown], 1 / (factorial *= Math.max(k, 1))] as const);
      this.advance[0].push(merged(terms)).end(next + unknown);
      this.advance[1].push([[next + unknown, 1]]).end(now + unknown);
    }
    return series.map(([charge]) => charge);
  }
}
