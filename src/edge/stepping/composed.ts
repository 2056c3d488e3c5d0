/** Runs any stepper of `damped-steppers.ts` on a system, by recording its kicks as operations. */
import type { DampedSystem, Stepper } from "../../numerics/damped-steppers";
import { largestStableStep } from "../../numerics/damped-systems";
import {
  assign,
  type LinearMap,
  multiply,
  type Operation,
  slice,
  times,
  update,
  type Vector,
} from "../../numerics/krylov/operations";
import { addSparse } from "../../numerics/sparse-algebra";
import { type Integrator, magneticSize, type Recording } from "./program";

/** Rounding a stiffness matrix to float32 moves its zero eigenvalues by less than this many `attainable` of its top one. */
const ROUNDING_SHIFT = 0.1;

class Recorder implements DampedSystem {
  readonly registers: { whole: Vector; u: Vector; v: Vector }[];
  private operations: Operation[] = [];
  private readonly rateOfU: Vector[];
  private readonly rateOfV: Vector[];
  private readonly shift: Vector;
  private readonly implicit = new Map<number, LinearMap>();

  constructor(
    private readonly recording: Recording,
    count: number,
  ) {
    const { workspace, system, size } = recording.operators;
    const magnetic = magneticSize(system);
    this.registers = workspace
      .vectors(count, magnetic + size)
      .map((whole) => ({ whole, u: slice(whole, 0, magnetic), v: slice(whole, magnetic, size) }));
    this.rateOfU = workspace.vectors(2, magnetic);
    this.rateOfV = workspace.vectors(2, size);
    [this.shift] = workspace.scalars(1);
  }

  record(calls: (system: DampedSystem) => void): Operation[] {
    const { operators, top } = this.recording;
    this.operations = operators.system.needsShift
      ? [assign([this.shift, times("attainable", ROUNDING_SHIFT * top)])]
      : [];
    calls(this);
    return this.operations;
  }

  kickU(register: number, length: number, time: number): void {
    const { u, v } = this.registers[register];
    const fall = this.fallOfU(v, time);
    this.operations.push(update([u, [1, u], [-length * this.recording.dt, fall]]));
  }

  kickV(register: number, { a, b, start, end }: Parameters<DampedSystem["kickV"]>[1]): void {
    const { v } = this.registers[register];
    const rise = this.riseOfV(
      register,
      a,
      start === end
        ? [[start, 1]]
        : [
            [start, b / (a + b)],
            [end, a / (a + b)],
          ],
    );
    this.operations.push(update([v, [1, v], [(a + b) * this.recording.dt, rise]]));
  }

  slope(target: number, source: number, time: number): void {
    const [{ u, v }, { dt }] = [this.registers[target], this.recording];
    const [fall, rise] = [this.fallOfU(this.registers[source].v, time), this.riseOfV(source, 0, [[time, 1]])];
    this.operations.push(update([u, [-dt, fall]]), update([v, [dt, rise]]));
  }

  blend(...[target, [a, first], [b, second]]: Parameters<DampedSystem["blend"]>): void {
    const { registers } = this;
    this.operations.push(
      update([registers[target].whole, [a, registers[first].whole], [b, registers[second].whole]]),
    );
  }

  /** Mu⁻¹(K v − ju) */
  private fallOfU(v: Vector, time: number): Vector {
    const { operators, addLoads } = this.recording;
    const [right, solved] = this.rateOfU;
    if (!operators.system.curl) return v;
    this.operations.push(...operators.curl(v, right), ...addLoads("u", time, right, -1));
    if (!operators.system.magneticMass) return right;
    this.operations.push(...operators.inverseMagneticMass(right, solved));
    return solved;
  }

  /** (Mv + aτS)⁻¹(F u − S v + jv), with jv weighted between some times. */
  private riseOfV(register: number, a: number, clock: [time: number, weight: number][]): Vector {
    const { operators, addLoads } = this.recording;
    const { loss, needsShift } = operators.system;
    const [{ u, v }, [right, solved]] = [this.registers[register], this.rateOfV];
    this.operations.push(
      ...operators.force(u, right),
      ...(loss ? [multiply(loss, v, right, { keep: 1, factor: -1 })] : []),
      ...clock.flatMap(([time, weight]) => addLoads("v", time, right, weight)),
      ...this.inverseFor(a)(right, solved),
    );
    if (needsShift) this.operations.push(update([solved, [1, solved], [this.shift, u]]));
    return solved;
  }

  private inverseFor(a: number): LinearMap {
    const { operators, dt } = this.recording;
    const { mass, loss } = operators.system;
    if (!loss || a === 0) return operators.inverseMass;
    const inverse =
      this.implicit.get(a) ?? operators.inverseOf({ ...mass, matrix: addSparse(mass.matrix, loss, a * dt) });
    this.implicit.set(a, inverse);
    return inverse;
  }
}

/** A stepper with a `start` keeps u half a step ahead. */
export const composed = (stepper: Stepper & { start?(system: DampedSystem): void }): Integrator => ({
  longestStep: (frequency, rate) => largestStableStep(stepper, frequency, rate),
  record(recording) {
    const recorder = new Recorder(recording, stepper.registers);
    const start = recorder.record((system) => {
      for (const register of stepper.carried) system.blend(register, [1, 0], [0, 0]);
      stepper.start?.(system);
    });
    const step = recorder.record((system) => stepper.step(system));
    return { ...recorder.registers[0], start, step, leads: { u: stepper.start ? 0.5 : 0, v: 0 } };
  },
});
