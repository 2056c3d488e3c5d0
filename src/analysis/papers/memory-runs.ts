/** What the cases of the dispersive methods share: starting on an exact mode, and a scheme's growth factors. */
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import type { Plan } from "../../engine/plan";
import { methodById } from "../../methods/registry";
import { INCREMENT, type NodalData } from "../../nodal/data";
import { OWN_VALUES, SITE_STRIDE } from "../../nodal/memory";
import { type Complex, complex, exp, multiply, scale, subtract } from "../../numerics/complex";
import { TAU } from "../../numerics/scalar";
import type { CpuStepper } from "../../solver/contract";
import { cellCount } from "../../staggered/grid";

const NO_SIGNALS = new Float64Array(0);

const stepperOf = async ({ method, program }: Plan): Promise<CpuStepper> =>
  (await methodById(method).load()).createCpu(program);

/** Where each dispersive node's memory starts. */
function memoryByNode({ program }: Plan): Map<number, number> {
  const sites = (program.data as NodalData).memory?.sites ?? [];
  return new Map(
    Array.from({ length: sites.length / SITE_STRIDE }, (_, site) => [
      sites[SITE_STRIDE * site],
      sites[SITE_STRIDE * site + 1],
    ]),
  );
}

/** Entries of the state that go as Re(amplitude · exp(st)). */
type Entries = { index: number; amplitude: Complex }[];

/** An exact solution exp(st), in a method's own unknowns. */
export class Mode {
  private readonly all: Entries = [];
  private readonly held: Entries = [];
  private readonly measured = new Map<number, Complex>();
  private readonly memories: Map<number, number>;

  /** `memoryFactors` gives each value of a site's memory as a multiple of its E. */
  constructor(
    private readonly plan: Plan,
    private readonly s: Complex,
    private readonly memoryFactors: readonly Complex[],
  ) {
    this.memories = memoryByNode(plan);
  }

  /** A `held` node keeps the exact solution at every step, as boundary data. A `ghost` only starts with it. */
  add(node: number, amplitude: Complex, role: "measured" | "held" | "ghost"): void {
    const { data, dt } = this.plan.program;
    const memory = this.memories.get(node);
    const entries = [
      { index: node, amplitude },
      {
        index: INCREMENT * cellCount((data as NodalData).grid) + node,
        amplitude: multiply(amplitude, subtract(complex(1), exp(scale(this.s, -dt)))),
      },
      ...(memory === undefined
        ? []
        : this.memoryFactors.map((factor, k) => ({
            index: memory + k,
            amplitude: multiply(amplitude, factor),
          }))),
    ];
    this.all.push(...entries);
    if (role === "held") this.held.push(...entries);
    if (role === "measured") this.measured.set(node, amplitude);
  }

  /** Runs to the time `until` on the CPU, and returns the state. `watch` sees it after every step. */
  async run(until: number, watch?: (state: Float64Array, time: number) => void): Promise<Float64Array> {
    const stepper = await stepperOf(this.plan);
    const { dt } = this.plan.program;
    this.impose(this.all, stepper.state, 0);
    for (let step = 1; step <= Math.round(until / dt); step++) {
      stepper.step(NO_SIGNALS, 0);
      this.impose(this.held, stepper.state, step * dt);
      watch?.(stepper.state, step * dt);
    }
    return stepper.state;
  }

  /** At each measured node, the error in E. With `slots`, that in the sum of those values of its memory. */
  errors(state: Float64Array, time: number, slots?: readonly number[]): number[] {
    const phase = exp(scale(this.s, time));
    return [...this.measured].map(([node, amplitude]) => {
      const exact = multiply(amplitude, phase);
      const memory = this.memories.get(node) ?? NaN;
      return (
        slots?.reduce(
          (total, k) => total + state[memory + k] - multiply(exact, this.memoryFactors[k]).re,
          0,
        ) ?? state[node] - exact.re
      );
    });
  }

  private impose(entries: Entries, state: Float64Array, time: number): void {
    const { re, im } = exp(scale(this.s, time));
    for (const { index, amplitude } of entries) state[index] = amplitude.re * re - amplitude.im * im;
  }
}

/**
 * The largest factor by which one step multiplies each Fourier mode, from the method's own kernel.
 * The plan must be of one material with `poles` poles, on a periodic grid. A mode is its periods along x and y.
 */
export async function growthFactors(
  plan: Plan,
  poles: number,
  modes: readonly (readonly [number, number])[],
): Promise<number[]> {
  const stepper = await stepperOf(plan);
  const { grid } = plan.program.data as NodalData;
  const memories = memoryByNode(plan);
  const unknownsOf = (node: number): number[] => [
    node,
    INCREMENT * cellCount(grid) + node,
    ...Array.from({ length: OWN_VALUES + 2 * poles }, (_, k) => (memories.get(node) ?? NaN) + k),
  ];
  return modes.map(([alongX, alongY]) => {
    const columns = unknownsOf(0).map((_, unknown) => {
      stepper.state.fill(0);
      for (const node of memories.keys()) {
        const turns =
          (alongX * (node % grid[0].size)) / grid[0].size +
          (alongY * Math.floor(node / grid[0].size)) / grid[1].size;
        stepper.state[unknownsOf(node)[unknown]] = Math.cos(TAU * turns);
      }
      stepper.step(NO_SIGNALS, 0);
      return unknownsOf(0).map((index) => stepper.state[index]);
    });
    const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(new Matrix(columns));
    return Math.max(...realEigenvalues.map((re, i) => Math.hypot(re, imaginaryEigenvalues[i])));
  });
}

/** The longest step up to `limit` of which a whole number reach `until`. */
export const fittedStep = (limit: number, until: number): number => until / Math.ceil(until / limit - 1e-9);
