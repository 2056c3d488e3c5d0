/** Brings currents in, as the forcing f of u_tt = c²Δu + f. */
import type { Point } from "../geometry/rings";
import type { Composite } from "../mesh/overlap";
import { type Donors, weightsOf } from "../mesh/overlap/donors";
import { ACTIVE, type Collar, foldSign, nodeAt } from "../mesh/overlap/grids";
import { add, type Complex, complex, scale } from "../numerics/complex";
import { derivativeTable } from "../numerics/lagrange";
import { sum } from "../numerics/scalar";
import { scaleTerms, type Terms } from "../numerics/sparse";
import { RowStageBuilder } from "../solver/rows";
import type { PointCurrent } from "../sources/currents";
import { type Assembly, sheetFor } from "./assembly";
import { nodeOf, type Rule } from "./ghosts";
import type { OverlapScheme } from "./scheme";
import { valueAt } from "./stencil";
import type { Patch } from "./stepping";

/** Complex amplitudes, by node. */
export type Load = Map<number, Complex>;

/** Δtᵏ ∂ᵏ/∂tᵏ of a forcing with this amplitude, at the start of the step. */
export type Timing = (amplitude: Complex, derivative: number) => Terms;

/** A point is spread over this many nodes each way, which gets its moments right up to the fifth. */
const SPREAD = 6;
const TIMES = [-2, -1, 0, 1, 2];
const TIME_WEIGHTS = derivativeTable(TIMES);
const AXES: Point[] = [
  [1, 0],
  [0, 1],
];

export class Forcer {
  readonly rows = new RowStageBuilder();
  private readonly rules: Map<number, Rule>;

  constructor(
    private readonly assembly: Assembly,
    private readonly composite: Composite,
    private readonly patches: Patch[],
    private readonly scheme: OverlapScheme,
    rules: Rule[],
  ) {
    this.rules = new Map(
      rules.filter(({ target }) => target.component === 0).map((rule) => [nodeOf(rule.target), rule]),
    );
  }

  /**
   * With J in the equation of u and K in that of w, u is forced by (div K / b − J_t) / a. A flux that is stepped itself
   * is forced by grad J / ab. Returns the currents that lie where grids overlap, and whether any lay outside metal.
   */
  addCurrents(source: number, currents: PointCurrent[]): { crowded: Point[]; radiates: boolean } {
    const { assembly, composite } = this;
    const [rates, divergences, ...gradients] = [0, 1, 2, 3].map((): Load => new Map());
    const crowded: Point[] = [];
    for (const { at, component, strength } of currents) {
      const spreads = this.spreadsOf(composite.finder.regionAt(at), at);
      if (spreads.length > 1) crowded.push(at);
      for (const donors of spreads) {
        const { b } = this.patchOf(donors.grid.start).medium;
        if (component > 0) {
          this.deposit(divergences, weightsOf(donors, AXES[component - 1]), scale(strength, -1 / b));
          continue;
        }
        this.deposit(rates, weightsOf(donors), scale(strength, -1 / assembly.dt));
        for (const flux of assembly.components.slice(1)) {
          const terms = weightsOf(donors, AXES[flux - 1], sheetFor(donors.grid, flux).ends);
          this.deposit(gradients[flux - 1], terms, scale(strength, -1 / b), false);
        }
      }
    }
    const timing =
      (raise: number): Timing =>
      (amplitude, derivative) =>
        TIMES.flatMap((time, k) =>
          scaleTerms(assembly.waveform(source, amplitude, time), TIME_WEIGHTS[derivative + raise][k]),
        );
    this.force(0, rates, timing(1));
    this.force(0, divergences, timing(0));
    gradients.forEach((load, axis) => this.force(axis + 1, load, timing(0)));
    return { crowded, radiates: rates.size + divergences.size > 0 };
  }

  force(component: number, load: Load, timing: Timing): void {
    const { assembly, composite } = this;
    const patches = new Set([...load.keys()].map((node) => this.patchOf(node)));
    for (const patch of patches) {
      const grid = sheetFor(patch.grid, component);
      const own = [...load].filter(([node]) => this.patchOf(node) === patch);
      for (const { zones, plane, derivative, operator } of this.scheme.forcing(patch)) {
        const image: Load = new Map();
        for (const { offset, weight } of patch.metric.calculus.plus(operator)) {
          for (const [node, amplitude] of own) {
            const i = ((node - grid.start) % grid.width) - offset[0];
            const j = Math.floor((node - grid.start) / grid.width) - offset[1];
            const target = nodeAt(grid, i, j);
            if (composite.kinds[target] !== ACTIVE) continue;
            const sign = foldSign(i, grid.width, grid.ends[0]) * foldSign(j, grid.height, grid.ends[1]);
            accumulate(image, target, scale(amplitude, sign * valueAt(weight, target - grid.start)));
          }
        }
        for (const [j, from, to] of zones.flatMap((zone) => patch.spans[zone])) {
          for (let node = nodeAt(grid, from, j), end = node + to - from; node < end; node++) {
            const amplitude = image.get(node);
            if (amplitude)
              this.rows.add(
                assembly.planeStart(plane, component) + node,
                timing(scale(amplitude, assembly.dt ** 2), derivative),
              );
          }
        }
      }
    }
  }

  /** A current drives every grid that is stepped where it lies. */
  private spreadsOf(region: number, at: Point): Donors[] {
    const { finder, kinds } = this.composite;
    return [finder.inBlock(region, at), finder.inCollar(region, at)]
      .filter((place) => place !== undefined)
      .map((place): Donors => {
        const [i, j] = place.position.map((index) => Math.floor(index) + 1 - SPREAD / 2);
        return { ...place, first: [i, j], width: SPREAD };
      })
      .filter((donors) => weightsOf(donors).some(([node]) => kinds[node] === ACTIVE));
  }

  /** The transpose of sampling: a ghost's share goes to the nodes that it is made from, and each is divided by its mass. */
  private deposit(load: Load, terms: Terms, strength: Complex, followsRules = true): void {
    for (const [node, weight] of terms) {
      const rule = followsRules ? this.rules.get(node) : undefined;
      const shares: Terms = rule?.terms.map(([site, share]) => [nodeOf(site), share * weight]) ?? [
        [node, weight],
      ];
      for (const [target, share] of shares)
        if (target >= 0) accumulate(load, target, scale(strength, share / this.massOf(target)));
    }
  }

  private massOf(node: number): number {
    const { grid, metric, medium } = this.patchOf(node);
    const area = valueAt(metric.J, node - grid.start);
    if (grid.kind === "block" || Math.floor((node - grid.start) / grid.width) !== grid.wallRow)
      return area * medium.a;
    const sides: Collar[] = this.composite.collars.find((collars) => collars.includes(grid)) ?? [];
    return (
      (grid.wall.spacing / 2) *
      sum(sides.map(({ start, depthStep }) => depthStep * this.patchOf(start).medium.a))
    );
  }

  private patchOf(node: number): Patch {
    return this.patches.findLast(({ grid }) => grid.start <= node) ?? this.patches[0];
  }
}

function accumulate(load: Load, node: number, amplitude: Complex): void {
  load.set(node, add(load.get(node) ?? complex(0), amplitude));
}
