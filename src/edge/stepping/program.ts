/** From a system, its sources and a time stepper to the operations that either back end replays at each step. */
import { meanOf, REFERENCE_VERTICES } from "../../mesh/solid/mesh";
import {
  assign,
  type Layout,
  multiply,
  type Operation,
  plus,
  reduce,
  root,
  rowsOf,
  type Scalar,
  slice,
  times,
  type Vector,
  Workspace,
} from "../../numerics/krylov/operations";
import { maxAbs, sum } from "../../numerics/scalar";
import { packRows, type SparseMatrix } from "../../numerics/sparse";
import { transposeSparse } from "../../numerics/sparse-product";
import { compileExpression } from "../../scenario/expression";
import type { Program, Signal } from "../../solver/contract";
import { CpuMachine } from "../../solver/machine/cpu";
import type { Space } from "../spaces/space";
import type { MaxwellSystem } from "../systems";
import { extremesOf, Operators } from "./operators";

/** A scalar that stays 0 unless an iteration stalls, and then holds its residual. */
export interface Alarm {
  scalar: Scalar;
  what: string;
  advice: string;
}

export interface EdgeData {
  layout: Layout;
  step: Operation[];
  /** Sets `energy` and `envelope`. */
  survey: Operation[];
  energy: Scalar;
  envelope: Scalar;
  /** Takes the step's signals. */
  signals: Vector;
  u: Vector;
  v: Vector;
  alarms: Alarm[];
  /** The fields at the raster's voxels. */
  picture: SparseMatrix;
}

/** One term of ju or jv: a fixed vector times a signal. */
export interface Load {
  on: "u" | "v";
  signal: Omit<Signal, "timeOffset">;
  vector: Float64Array;
}

export interface Recording {
  operators: Operators;
  dt: number;
  /** The square of the highest angular frequency. */
  top: number;
  /** Adds factor · ju or jv, at a time counted in steps from the step's start. */
  addLoads: (on: Load["on"], time: number, target: Vector, factor: number) => Operation[];
}

export interface Steps {
  u: Vector;
  v: Vector;
  /** Runs once, at set-up, when u and v hold their initial values. */
  start: Operation[];
  step: Operation[];
  /** In steps, how far ahead of the clock u and v are. */
  leads?: { u: number; v: number };
  alarms?: Alarm[];
}

export interface Integrator {
  /** The limit on the step, given the highest angular frequency and the highest rate of loss. */
  longestStep(frequency: number, rate: number): number;
  /** Set if it is stable beyond that. */
  isUnconditional?: boolean;
  record(recording: Recording): Steps;
}

export interface Problem {
  system: MaxwellSystem;
  loads: Load[];
  initial?: { u?: Float64Array; v?: Float64Array };
  /** Of each mass solve. */
  tolerance: number;
  /** Is given the integrator's longest step. */
  chooseStep: (limit: number) => number;
}

export type Stepping = Pick<Program<EdgeData>, "data" | "dt" | "stableDt" | "signals" | "drive"> &
  Required<Pick<Steps, "leads">> & { top: number };

/**
 * The crest of a box's mode with this energy. It stands in for the peak where that is the larger, since the unknowns
 * are not values of the field, and shrink with the cells.
 */
export function envelopeOf({ geometries, scene }: Space, energy: Scalar, envelope: Scalar): Operation {
  const { shape } = scene.mesh;
  const middle = meanOf(REFERENCE_VERTICES[shape]);
  const volume =
    sum(geometries.map(({ frameAt }) => frameAt(middle).jacobian)) / (shape === "tetrahedron" ? 6 : 1);
  return assign([envelope, root(times(energy, 8 / volume))]);
}

/** No stepper reads its sources at more times than this in one step. */
const MOST_CLOCKS = 16;

export function recordSteps(
  { system, loads, initial, tolerance, chooseStep }: Problem,
  integrator: Integrator,
): Stepping {
  const extremes = extremesOf(system);
  const limit = integrator.longestStep(Math.sqrt(extremes.wave), extremes.damping);
  const dt = chooseStep(limit);

  const workspace = new Workspace();
  const operators = new Operators(workspace, system, tolerance);
  const signalRoom = workspace.vector(MOST_CLOCKS * loads.length);
  const clocks: number[] = [];
  const matrices = { u: loadMatrix(loads, "u"), v: loadMatrix(loads, "v") };
  const addLoads: Recording["addLoads"] = (on, time, target, factor) => {
    const matrix = matrices[on];
    if (!matrix || factor === 0) return [];
    if (!clocks.includes(time)) clocks.push(time);
    return [
      multiply(matrix, slice(signalRoom, clocks.indexOf(time) * loads.length, loads.length), target, {
        keep: 1,
        factor,
      }),
    ];
  };
  const {
    u,
    v,
    start,
    step,
    leads = { u: 0, v: 0 },
    alarms = [],
  } = integrator.record({ operators, dt, top: extremes.wave, addLoads });
  const signals = clocks.flatMap((timeOffset) => loads.map(({ signal }) => ({ ...signal, timeOffset })));

  const [[energy, part, envelope], ofU, ofV] = [
    workspace.scalars(3),
    workspace.vector(u.size),
    workspace.vector(v.size),
  ];
  const survey = [
    ...operators.chain(system.storage)(u, ofU),
    ...operators.mass(v, ofV),
    reduce([[part, u, ofU]]),
    reduce([[energy, v, ofV]], [energy, times(plus(energy, part), 0.5)]),
    envelopeOf(system.space, energy, envelope),
  ];

  const machine = new CpuMachine(workspace, { start, step, survey });
  machine.view(u).set(initial?.u ?? []);
  machine.view(v).set(initial?.v ?? []);
  // Every waveform starts from 0.
  machine
    .view(signalRoom)
    .set(
      signals.map(({ expression, timeOffset }) =>
        expression ? compileExpression(expression, ["t"])([timeOffset * dt]) : 0,
      ),
    );
  machine.run.start();
  const layout: Layout = {
    size: workspace.size,
    contents: [[{ at: 0, size: workspace.size }, machine.memory.slice()]],
  };
  machine.view(signalRoom).fill(1);
  machine.run.step();
  machine.run.survey();

  const massAlarm = {
    scalar: operators.stalled,
    what: "A mass solve",
    advice: "Run it on the CPU, or lower the degree.",
  };
  const data: EdgeData = {
    layout,
    step,
    survey,
    energy,
    envelope,
    signals: slice(signalRoom, 0, signals.length),
    u,
    v,
    alarms: [massAlarm, ...alarms],
    picture: packRows([]),
  };
  return {
    data,
    dt,
    stableDt: integrator.isUnconditional ? Infinity : limit,
    signals,
    drive: Math.max(maxAbs(machine.view(v)), machine.memory[envelope.at]),
    leads,
    top: extremes.wave,
  };
}

/** One column for each load. */
function loadMatrix(loads: readonly Load[], on: Load["on"]): SparseMatrix | undefined {
  const height = loads.find((load) => load.on === on)?.vector.length;
  if (height === undefined) return undefined;
  const columns = packRows(loads.map((load) => (load.on === on ? [...load.vector.entries()] : [])));
  return transposeSparse(columns, height);
}

export const magneticSize = ({ curl, space }: MaxwellSystem): number => (curl ? rowsOf(curl) : space.size);
