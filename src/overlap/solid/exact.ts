/** A 3D test problem whose exact solution goes as exp(st). It gives the start, and the field beyond the open sides. */
import type { Vector } from "../../geometry/vectors";
import { ACTIVE } from "../../mesh/overlap/grids";
import type { Composite } from "../../mesh/overlap/solid";
import { pointOf } from "../../mesh/overlap/solid/grids";
import { AXES } from "../../mesh/overlap/solid/lattice";
import { type Complex, complex, exp, multiply, scale, subtract } from "../../numerics/complex";
import type { Terms } from "../../numerics/sparse";
import type { RowStage } from "../../solver/rows";
import type { Assembly } from "../assembly";
import { multipleOf } from "../exact";
import { RowList } from "../rows";
import { EVERYWHERE, INCREMENT, INTERIOR, type OverlapScheme, type Quantity, SCALAR } from "../scheme";
import type { KnownVector } from "./fills";
import { forEachForced, type Load } from "./forcing";
import { forEachIn, type SolidPatch } from "./patches";

export interface SolidProblem {
  s: Complex;
  /** The amplitudes of Ex, Ey and Ez that the grids carry. */
  field(at: Vector, region: number): Complex[];
  /** What region 0 adds to those to make the whole field, on which the walls act. */
  incident?: (at: Vector) => Complex[];
  /** The forcing, as a multiple of the field. */
  forcing?: number;
}

export class SolidExactData {
  /** For each component. */
  private readonly amplitudes: Load[];

  constructor(
    private readonly assembly: Assembly,
    private readonly composite: Composite,
    private readonly patches: SolidPatch[],
    private readonly scheme: OverlapScheme,
    private readonly problem: SolidProblem,
  ) {
    this.amplitudes = AXES.map(() => [new Float64Array(assembly.nodes), new Float64Array(assembly.nodes)]);
    for (const patch of patches) {
      forEachIn(patch, EVERYWHERE, (node) =>
        problem
          .field(pointOf(composite.layout.lattice, patch.grid, node), patch.grid.region)
          .forEach(({ re, im }, part) => {
            this.amplitudes[part][0][node] = re;
            this.amplitudes[part][1][node] = im;
          }),
      );
    }
  }

  incident(): KnownVector | undefined {
    const { incident } = this.problem;
    const termsOf = this.harmonicAt(1);
    return (
      incident &&
      ((quantity, at) =>
        incident(at).map((part) => termsOf(multiply(part, this.factorOf(quantity, this.patches[0])))))
    );
  }

  /** Sets the nodes in the margins at the open sides. */
  frame(): RowStage {
    const rows = new RowList();
    const termsOf = this.harmonicAt(1);
    for (const patch of this.patches) {
      for (const quantity of this.scheme.filled) {
        const factor = this.factorOf(quantity, patch);
        forEachIn(patch, ["filled"], (node) => {
          for (const component of this.composite.kinds[node] === ACTIVE ? AXES : []) {
            const target = this.assembly.planeStart(quantity.plane, component) + node;
            rows.push(termsOf(multiply(this.amplitudeAt(node, component), factor))).end(target);
          }
        });
      }
    }
    return rows.stage();
  }

  /** A stage for each of the scheme's forcings. */
  force(): RowStage[] {
    const { assembly, scheme } = this;
    const { s, forcing: strength } = this.problem;
    if (!strength) return [];
    const termsOf = this.harmonicAt(0);
    const forcings = this.patches.map((patch) => scheme.forcing(patch));
    return forcings[0].map(({ plane, derivative }, number) => {
      const rows = new RowList();
      const factor = Array<Complex>(derivative)
        .fill(scale(s, assembly.dt))
        .reduce(multiply, complex(strength));
      this.patches.forEach((patch, k) =>
        this.amplitudes.forEach((load, component) =>
          forEachForced(patch, forcings[k][number], load, (node, amplitude) =>
            rows.push(termsOf(multiply(amplitude, factor))).end(assembly.planeStart(plane, component) + node),
          ),
        ),
      );
      return rows.stage(1);
    });
  }

  initialState(): Float64Array {
    const { assembly, problem } = this;
    const state = new Float64Array(assembly.stateSize);
    const change = subtract(complex(1), exp(scale(problem.s, -assembly.dt)));
    for (const patch of this.patches) {
      const set = (plane: number, factor: Complex): void =>
        forEachIn(patch, EVERYWHERE, (node) => {
          for (const component of AXES)
            state[assembly.planeStart(plane, component) + node] = multiply(
              this.amplitudeAt(node, component),
              factor,
            ).re;
        });
      for (const quantity of this.scheme.filled) {
        const factor = this.factorOf(quantity, patch);
        const increment = quantity.plane === SCALAR ? INCREMENT : quantity.increment;
        set(quantity.plane, factor);
        if (increment) set(increment, multiply(factor, change));
      }
    }
    return state;
  }

  /** The largest error in each component over the stepped nodes, for each quantity that the scheme fills. */
  errorsIn(state: ArrayLike<number>, time: number): number[][] {
    const { assembly } = this;
    return this.scheme.filled.map((quantity) =>
      AXES.map((component) => {
        let largest = 0;
        for (const patch of this.patches) {
          const factor = multiply(this.factorOf(quantity, patch), exp(scale(this.problem.s, time)));
          const start = assembly.planeStart(quantity.plane, component);
          forEachIn(patch, INTERIOR, (node) => {
            const wanted = multiply(this.amplitudeAt(node, component), factor).re;
            largest = Math.max(largest, Math.abs(state[start + node] - wanted));
          });
        }
        return largest / (quantity.isRate ? assembly.dt : 1);
      }),
    );
  }

  private amplitudeAt(node: number, component: number): Complex {
    const [re, im] = this.amplitudes[component];
    return complex(re[node], im[node]);
  }

  private factorOf(quantity: Quantity, { medium, dt }: SolidPatch): Complex {
    return multipleOf(quantity, medium.poles, this.problem.s, dt);
  }

  /** As `Assembly.harmonic`, but it looks its signals up only once. */
  private harmonicAt(timeOffset: number): (amplitude: Complex) => Terms {
    const [[cosine], [sine]] = this.assembly.harmonic(this.problem.s, complex(1), timeOffset);
    return ({ re, im }) => [
      [cosine, re],
      [sine, -im],
    ];
  }
}
