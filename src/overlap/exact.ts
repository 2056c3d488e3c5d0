/** A test problem whose exact solution goes as exp(st). It gives the start, and the field beyond the open sides. */
import type { Point } from "../geometry/rings";
import { pointOf } from "../mesh/overlap/grids";
import { type Complex, complex, exp, multiply, scale, subtract } from "../numerics/complex";
import { type Poles, susceptibility } from "../scenario/poles";
import type { RowStage } from "../solver/rows";
import type { Assembly } from "./assembly";
import type { Known } from "./fills";
import type { Forcer } from "./forcing";
import { RowList } from "./rows";
import { EVERYWHERE, INCREMENT, type Quantity, SCALAR, type Zone } from "./scheme";
import type { Patch } from "./stepping";

export interface ExactProblem {
  s: Complex;
  /** The amplitudes of u, wx and wy that the grids carry. */
  field(at: Point, region: number): Complex[];
  /** What region 0 adds to those to make the whole field, on which the walls act. */
  incident?: (at: Point) => Complex[];
  /** The forcing, as a multiple of the field. */
  forcing?: number;
}

export function forEachIn(patch: Patch, zones: Zone[], visit: (node: number, at: Point) => void): void {
  const { grid, spans } = patch;
  for (const [j, from, to] of zones.flatMap((zone) => spans[zone])) {
    for (let i = from; i < to; i++) visit(grid.start + j * grid.width + i, pointOf(grid, i, j));
  }
}

/** A quantity's multiple of a field that goes as exp(st). */
export function multipleOf(
  { isRate, pole }: Omit<Quantity, "plane">,
  poles: Poles,
  s: Complex,
  dt: number,
): Complex {
  if (pole !== undefined) return susceptibility(poles.slice(pole, pole + 1), -s.im, s.re);
  return isRate ? scale(s, dt) : complex(1);
}

export class ExactData {
  /** By node. */
  readonly amplitudes: Complex[][] = [];

  constructor(
    private readonly assembly: Assembly,
    private readonly patches: Patch[],
    private readonly problem: ExactProblem,
  ) {
    for (const patch of patches)
      forEachIn(
        patch,
        EVERYWHERE,
        (node, at) => (this.amplitudes[node] = problem.field(at, patch.grid.region)),
      );
  }

  factorOf(quantity: Omit<Quantity, "plane">, poles: Poles): Complex {
    return multipleOf(quantity, poles, this.problem.s, this.assembly.dt);
  }

  incident(): Known | undefined {
    const { s, incident } = this.problem;
    return (
      incident &&
      ((quantity, component, at) =>
        this.assembly.harmonic(
          s,
          multiply(incident(at)[component], this.factorOf(quantity, this.patches[0].medium.poles)),
          1,
        ))
    );
  }

  /** Sets the outer block's nodes that `isBeyond` the domain. */
  frame(quantities: Quantity[], isBeyond: (at: Point) => boolean): RowStage {
    const { assembly, patches, problem } = this;
    const rows = new RowList();
    for (const patch of patches.filter(({ grid }) => grid.kind === "block" && grid.region === 0)) {
      forEachIn(patch, ["filled"], (node, at) => {
        for (const quantity of isBeyond(at) ? quantities : []) {
          for (const component of assembly.components) {
            const amplitude = multiply(
              this.amplitudes[node][component],
              this.factorOf(quantity, patch.medium.poles),
            );
            rows
              .push(assembly.harmonic(problem.s, amplitude, 1))
              .end(assembly.planeStart(quantity.plane, component) + node);
          }
        }
      });
    }
    return rows.stage();
  }

  force(forcer: Forcer): void {
    const { assembly, problem } = this;
    const { s, forcing } = problem;
    for (const component of forcing ? assembly.components : []) {
      const load = new Map<number, Complex>();
      this.amplitudes.forEach((amplitudes, node) =>
        load.set(node, scale(amplitudes[component], forcing ?? 0)),
      );
      forcer.force(component, load, (amplitude, derivative) => {
        const rates = Array<Complex>(derivative).fill(scale(s, assembly.dt));
        return assembly.harmonic(s, rates.reduce(multiply, amplitude), 0);
      });
    }
  }

  initialState(quantities: Quantity[]): Float64Array {
    const { assembly, problem } = this;
    const state = new Float64Array(assembly.stateSize);
    const change = subtract(complex(1), exp(scale(problem.s, -assembly.dt)));
    for (const patch of this.patches) {
      for (const quantity of quantities) {
        const factor = this.factorOf(quantity, patch.medium.poles);
        const increment = quantity.plane === SCALAR ? INCREMENT : quantity.increment;
        forEachIn(patch, EVERYWHERE, (node) => {
          for (const component of assembly.components) {
            const amplitude = multiply(this.amplitudes[node][component], factor);
            state[assembly.planeStart(quantity.plane, component) + node] = amplitude.re;
            if (increment)
              state[assembly.planeStart(increment, component) + node] = multiply(amplitude, change).re;
          }
        });
      }
    }
    return state;
  }
}
