/** One loop serves all three schemes: v += τ·a and then u −= τ·v, where the acceleration a is filtered in each one's way. */
import { stiffnessMatrix } from "../../edge/assembly";
import type { Coefficient } from "../../edge/medium";
import type { Operators } from "../../edge/stepping/operators";
import type { Alarm, Integrator, Recording } from "../../edge/stepping/program";
import { arnoldiFunction } from "../../numerics/krylov/arnoldi";
import { type FunctionLimits, type MatrixFunction, matrixFunction } from "../../numerics/krylov/lanczos";
import {
  assign,
  exceeds,
  identity,
  larger,
  type LinearMap,
  type Scalar,
  times,
  update,
} from "../../numerics/krylov/operations";
import { addSparse } from "../../numerics/sparse-algebra";

interface Filtering {
  /** From the force to the acceleration. */
  accelerate: LinearMap;
  /** What the initial velocity passes through. */
  launch: LinearMap;
  alarms?: Alarm[];
}

function filtered(isUnconditional: boolean, filteringOf: (recording: Recording) => Filtering): Integrator {
  return {
    longestStep: (frequency) => 2 / frequency,
    isUnconditional,
    record(recording) {
      const { operators, dt, addLoads } = recording;
      const [u, v, force, a] = operators.workspace.vectors(4, operators.size);
      const { accelerate, launch, alarms } = filteringOf(recording);
      const acceleration = [
        ...operators.force(u, force),
        ...addLoads("v", 0, force, 1),
        ...accelerate(force, a),
      ];
      return {
        u,
        v,
        // v starts half a step back, so that the first step is that of section 3.5.
        start: [...launch(v, a), ...identity(a, v), ...acceleration, update([v, [1, v], [-dt / 2, a]])],
        step: [...acceleration, update([v, [1, v], [dt, a]], [u, [1, u], [-dt, v]])],
        leads: { u: 0, v: -0.5 },
        alarms,
      };
    },
  };
}

/** (3.1) */
export const leapfrog = filtered(false, ({ operators }) => ({
  accelerate: operators.inverseMass,
  launch: identity,
}));

/** (3.13) */
export const newmark = (inverseMu: Coefficient): Integrator =>
  filtered(true, ({ operators, dt }) => {
    const { space, mass } = operators.system;
    const accelerate = operators.inverseOf({
      ...mass,
      matrix: addSparse(mass.matrix, stiffnessMatrix(space, inverseMu), dt ** 2 / 4),
    });
    const momentum = operators.workspace.vector(operators.size);
    return {
      accelerate,
      launch: (v, launched) => [...operators.mass(v, momentum), ...accelerate(momentum, launched)],
    };
  });

/** The paper's three forms of the matrix: (3.5), M⁻¹A of (3.4), and AM⁻¹ of (3.6). */
export type Process = "lanczos" | "arnoldi" | "transposed";

/** f(M⁻¹A). Lanczos' recurrence in M's inner product gives what (3.5) does, with no factor of M. */
function functionBy(
  process: Process,
  operators: Operators,
  f: (eigenvalue: number) => number,
  limits: FunctionLimits,
): MatrixFunction {
  const { workspace, size, mass, inverseMass, stiffness } = operators;
  if (process === "lanczos") return matrixFunction(workspace, operators, f, limits);
  const after = (first: LinearMap, second: LinearMap): LinearMap => {
    const between = workspace.vector(size);
    return (input, output) => [...first(input, between), ...second(between, output)];
  };
  if (process === "arnoldi")
    return arnoldiFunction(workspace, { size, apply: after(stiffness, inverseMass) }, f, limits);
  const ofTranspose = arnoldiFunction(workspace, { size, apply: after(inverseMass, stiffness) }, f, limits);
  const carried = (map: LinearMap): LinearMap => after(after(mass, map), inverseMass);
  return {
    ...ofTranspose,
    apply: carried(ofTranspose.apply),
    sibling: (g) => carried(ofTranspose.sibling(g)),
  };
}

export interface KrylovLimits {
  process?: Process;
  /** With 0 the dimension is fixed. */
  tolerance: number;
  /** The most vectors, given the step over leapfrog's limit. */
  mostVectors(stretch: number): number;
  /** Is told where the memory holds the dimension that the last step used. */
  onRecord?(dimension: Scalar): void;
}

/** With a fixed dimension, a last change above this means that ψ is too far off for the run to stay bounded. */
const LOOSEST = 0.02;

const sinc = (x: number): number => (x === 0 ? 1 : Math.sin(x) / x);

/** (3.7). The velocity starts through sinc(τ√Ã), which the paper leaves out, and which makes a free run exact. */
export const gautschi = (limits: KrylovLimits): Integrator =>
  filtered(true, ({ operators, dt, top }) => {
    const { workspace } = operators;
    const { tolerance } = limits;
    const bounds = { top: 1.02 * top, tolerance, mostVectors: limits.mostVectors((dt * Math.sqrt(top)) / 2) };
    const psi = functionBy(
      limits.process ?? "lanczos",
      operators,
      (value) => sinc((dt * Math.sqrt(value)) / 2) ** 2,
      bounds,
    );
    const [raw, [shortfall]] = [workspace.vector(operators.size), workspace.scalars(1)];
    limits.onRecord?.(psi.dimension);
    const watch = assign([
      shortfall,
      larger(shortfall, times(psi.change, exceeds(psi.change, Math.max(LOOSEST, tolerance)))),
    ]);
    return {
      accelerate: (force, a) => [...operators.inverseMass(force, raw), ...psi.apply(raw, a), watch],
      launch: psi.sibling((value) => sinc(dt * Math.sqrt(value))),
      alarms: [
        {
          scalar: shortfall,
          what: "The matrix function",
          advice: 'Raise the option "krylov", or lower "courant".',
        },
      ],
    };
  });
