/** The driven problem (S − ω²M)·x = b of a closed, lossless scene, and the program that animates its solution. */
import { innerProduct } from "../numerics/arrays";
import { minres } from "../numerics/krylov/iterations";
import {
  identity,
  type Line,
  mapOf,
  type Matrix,
  multiply,
  plus,
  reduce,
  rowsOf,
  slice,
  times,
  update,
  type Vector,
  Workspace,
} from "../numerics/krylov/operations";
import { roundTo, TAU } from "../numerics/scalar";
import { packRows, type SparseMatrix } from "../numerics/sparse";
import { applySparse } from "../numerics/sparse-algebra";
import { InputError } from "../scenario/errors";
import type { Scenario } from "../scenario/schema";
import type { Settings } from "../solver/contract";
import { type Solution, type SolveOptions, solveSystem, StallError } from "../solver/machine/solve";
import type { SolidDiscretisation, SolidSolver } from "../solver/solid-contract";
import { checkHasUnknowns, observed } from "./discretise";
import { locatorOf, sourceLoads } from "./scene";
import type { Space } from "./spaces/space";
import { type EdgeData, envelopeOf } from "./stepping/program";

export interface Harmonic {
  operator: Matrix;
  mass: SparseMatrix;
  preconditioner?: Matrix;
  /** ω², which is negative for a coercive problem. */
  squared: number;
}

const MOST_ITERATIONS = 100_000;
/** A resonance of the mesh within these shares of the frequency is refused, and is warned of. */
const GAPS = { refused: 1e-4, warned: 0.01 };
const STEPS_PER_PERIOD = 48;

export const solveHarmonic = (
  { operator, preconditioner }: Harmonic,
  right: Float64Array,
  tolerance: number,
  options?: SolveOptions,
): Promise<Solution> =>
  solveSystem(
    minres,
    {
      size: rowsOf(operator),
      apply: mapOf(operator),
      precondition: preconditioner ? mapOf(preconditioner) : identity,
    },
    right,
    { tolerance, mostIterations: MOST_ITERATIONS },
    options,
  );

/** Solves, and looks for a resonance by one step of inverse iteration from the solution. */
export async function solveOffResonance(
  harmonic: Harmonic,
  right: Float64Array,
  tolerance: number,
  options: SolveOptions = {},
): Promise<Solution & { warning?: string }> {
  const frequency = roundTo(Math.sqrt(harmonic.squared) / TAU, 6);
  const normOf = (field: Float64Array): number =>
    Math.sqrt(innerProduct(field, applySparse(harmonic.mass, field)));
  try {
    const solution = await solveHarmonic(harmonic, right, tolerance, options);
    const echo = await solveHarmonic(harmonic, applySparse(harmonic.mass, solution.values), 0.03, {
      ...options,
      onProgress: (progress) =>
        options.onProgress?.({ ...progress, stage: "Looking for a resonance nearby" }),
    });
    const gap = normOf(solution.values) / normOf(echo.values) / (2 * harmonic.squared);
    const where = `Frequency ${frequency} lies within ${roundTo(100 * gap, 2)}% of a resonance of the mesh`;
    if (gap < GAPS.refused)
      throw InputError.at(
        ["sources"],
        `${where}, where a cavity without loss has no steady state. The residual reached was ${roundTo(solution.residual, 2)}. Move the frequency.`,
      );
    return {
      ...solution,
      warning:
        gap < GAPS.warned
          ? `${where}, so the amplitude hangs on the mesh's error in that resonance.`
          : undefined,
    };
  } catch (error) {
    if (error instanceof StallError)
      error.message += ` Frequency ${frequency} may sit on a resonance, or be too low for the mesh.`;
    throw error;
  }
}

export interface PhasorData extends EdgeData {
  harmonic: Harmonic;
  tolerance: number;
  /** The solves that `complete` has still to make, and where each solution goes. */
  pending: { right: Float64Array; target: Vector }[];
}

export const squaredFrequency = ({ sources }: Scenario): number => (TAU * sources[0].waveform.frequency) ** 2;

/** With jv = g·cos ωt, the potential is u = x·cos ωt for b = −g, and E = ωx·sin ωt. Each step only turns those phases. */
export function discretiseHarmonic(
  scenario: Scenario,
  settings: Settings,
  space: Space,
  harmonic: Harmonic,
): SolidDiscretisation<PhasorData> {
  checkHasUnknowns(space);
  const locate = locatorOf(space);
  const { loads, warnings } = sourceLoads(scenario, space, locate, settings.resolution);
  const omega = Math.sqrt(harmonic.squared);
  const workspace = new Workspace();
  const [[u, v, image], [energy, inertia, kinetic, envelope]] = [
    workspace.vectors(3, space.size),
    workspace.scalars(4),
  ];
  const room = workspace.vector(2 * loads.length);
  const pending = loads.map(({ vector }) => ({
    right: vector.map((value) => -value),
    target: workspace.vector(space.size),
  }));
  const lines = loads.flatMap(({ signal }, k): Line[] => [
    [u, [1, u], [slice(room, 2 * k), pending[k].target]],
    [image, [slice(room, 2 * k + 1), pending[k].target]],
    [v, [1, v], [signal.quadrature ? -omega : omega, image]],
  ]);
  const survey = [
    multiply(harmonic.mass, u, image),
    reduce([[inertia, u, image]]),
    multiply(harmonic.mass, v, image),
    reduce([[kinetic, v, image]]),
    // (S − ω²M)·u is the right side, so float32 need not take that difference.
    update(
      [image],
      ...pending.map(({ right }, k): Line => [
        image,
        [1, image],
        [slice(room, 2 * k), workspace.vector(right)],
      ]),
    ),
    reduce(
      [[energy, u, image]],
      [energy, times(0.5, plus(energy, kinetic, times(harmonic.squared, inertia)))],
    ),
    envelopeOf(space, energy, envelope),
  ];
  const layout = { size: workspace.size, contents: workspace.contents };
  const data: EdgeData = {
    layout,
    step: [update([u], [v], ...lines)],
    survey,
    energy,
    envelope,
    signals: room,
    u,
    v,
    alarms: [],
    picture: packRows([]),
  };
  const signals = loads.flatMap(({ signal }) =>
    [signal.quadrature, !signal.quadrature].map((quadrature) => ({ ...signal, quadrature, timeOffset: 1 })),
  );
  const stepping = {
    data,
    dt: TAU / omega / STEPS_PER_PERIOD,
    stableDt: Infinity,
    signals,
    drive: Infinity,
    leads: { u: 0, v: 0 },
  };
  const result = observed(
    scenario,
    settings,
    { space, magnetic: [space, "curls"], isInduction: true },
    stepping,
    locate,
  );
  const extras = { harmonic, tolerance: 10 ** -settings.options.digits, pending };
  return {
    ...result,
    program: { ...result.program, data: { ...result.program.data, ...extras } },
    warnings: [...result.warnings, ...warnings],
  };
}

export const complete: NonNullable<SolidSolver<PhasorData>["complete"]> = async (program, device, watch) => {
  const { harmonic, tolerance, pending, layout } = program.data;
  const contents = [...layout.contents];
  const warnings = new Set<string>();

  for (const { right, target } of pending) {
    const { values, warning } = await solveOffResonance(harmonic, right, tolerance, { ...watch, device });
    contents.push([target, values]);

    if (warning) warnings.add(warning);
  }
  return {
    program: { ...program, data: { ...program.data, pending: [], layout: { ...layout, contents } } },
    warnings: [...warnings].slice(0, 1),
  };
};
