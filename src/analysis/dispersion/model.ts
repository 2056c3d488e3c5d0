/** A scheme's amplification matrix, found by stepping unit impulses with its own CPU kernel. */
import { CPU_CAPACITY } from "../../engine/plan";
import { methodById, resolveOptions } from "../../methods/registry";
import { add, type Complex, complex } from "../../numerics/complex";
import { eigenvaluesByQr } from "../../numerics/complex-qr";
import { eigenvalues } from "../../numerics/eigenvalues";
import { wrap } from "../../numerics/scalar";
import { InputError } from "../../scenario/errors";
import type { Lattice, Program, Solver } from "../../solver/contract";
import type { ElementModel } from "./elements";
import { type Dimension, emptySpace, type Scheme } from "./schemes";

/** One step carries an impulse less than half this many cells. */
const BOX = 18;

/** What one step adds at a node this far from a unit impulse. */
type Response = [dx: number, dy: number, change: number][];

/** A scheme at one Courant number. Plain data. */
export interface Model {
  scheme: Scheme;
  dimension: Dimension;
  courant: number;
  /** The largest stable Courant number. */
  limit: number;
  /** Multiplications for each cell in one step. */
  work: number;
  /** `responses[i][j]` is the change in unknown i that an impulse in unknown j makes. */
  responses: Response[][];
  /** Set for a scheme that keeps several time levels. */
  levels?: number;
  /** The same, for a scheme on elements. */
  elements?: ElementModel;
}

/** `fraction` is the time step over the largest stable one. It is not held to the option's range. */
async function build(
  scheme: Scheme,
  dimension: Dimension,
  fraction: number,
): Promise<{ solver: Solver; program: Program }> {
  const method = methodById(scheme.method);
  const scenario = emptySpace(scheme, Array<number>(dimension).fill(BOX * (scheme.span ?? 1)), 1);
  const obstacle = method.obstacle(scenario);
  if (obstacle) throw new InputError(`${scheme.title} cannot be analysed in ${dimension}D. ${obstacle}`);
  const settings = { ...resolveOptions(method, scenario), resolution: 1, capacity: CPU_CAPACITY };
  settings.options.courant = fraction;
  const solver = await method.load();
  return { solver, program: solver.discretise(scenario, settings).program };
}

const limits = new Map<string, number>();

/** The largest stable Courant number, as the method states it. `largestGrowth` tests it. */
export async function stabilityLimit(scheme: Scheme, dimension: Dimension): Promise<number> {
  const key = JSON.stringify([scheme.method, scheme.options, dimension]);
  const limit = limits.get(key) ?? (await build(scheme, dimension, 1)).program.stableDt;
  limits.set(key, limit);
  return limit;
}

/** Takes a few milliseconds. The Courant number may be above the limit. */
export async function analyse(scheme: Scheme, dimension: Dimension, courant: number): Promise<Model> {
  if (!(courant > 0 && courant < Infinity))
    throw new InputError(`The Courant number must be greater than 0, not ${courant}.`);
  const limit = await stabilityLimit(scheme, dimension);
  const { solver, program } = await build(scheme, dimension, courant / limit);
  const { lattice } = program;
  if (!lattice)
    throw new InputError(
      `${scheme.title} is not a linear scheme on a regular grid, so it has no dispersion relation.`,
    );

  const stepper = solver.createCpu(program);
  const byImpulse = lattice.unknowns.map((copies) => {
    stepper.state.fill(0);
    for (const start of copies) stepper.state[start] = 1;
    stepper.step(new Float64Array(0), 0);
    stepper.state[copies[0]] -= 1;
    return lattice.unknowns.map(([start]) => readResponse(stepper.state, start, lattice));
  });
  const responses = byImpulse.map((_, i) => byImpulse.map((changes) => changes[i]));
  const elements = lattice.elements && {
    span: scheme.span ?? 1,
    nodes: lattice.elements.nodes,
    blocks: toBlocks(responses),
  };
  return {
    scheme,
    dimension,
    courant,
    limit,
    work: lattice.work,
    levels: lattice.levels,
    responses,
    elements,
  };
}

function toBlocks(responses: Response[][]): ElementModel["blocks"] {
  const blocks = new Map<number, ElementModel["blocks"][number]>();
  responses.flat().forEach((response, entry) => {
    for (const [dx, dy, change] of response) {
      const block = blocks.get(dy * BOX + dx) ?? { dx, dy, changes: new Float64Array(responses.length ** 2) };
      blocks.set(dy * BOX + dx, block);
      block.changes[entry] = change;
    }
  });
  return [...blocks.values()];
}

function readResponse(state: Float64Array, start: number, { width, height, elements }: Lattice): Response {
  const centred = (index: number): number => wrap(index + BOX / 2, BOX) - BOX / 2;
  const response: Response = [];
  for (let node = 0; node < width * height; node++) {
    const change = state[start + node * (elements?.stride ?? 1)];
    if (change !== 0) response.push([centred(node % width), centred(Math.floor(node / width)), change]);
  }
  return response;
}

/** The factors by which one step multiplies the modes that go as exp(i k·x). */
export function amplificationFactors({ responses, levels }: Model, kx: number, ky: number): Complex[] {
  const symbol = (response: Response): Complex => {
    let [re, im] = [0, 0];
    for (const [dx, dy, change] of response) {
      re += change * Math.cos(kx * dx + ky * dy);
      im -= change * Math.sin(kx * dx + ky * dy);
    }
    return complex(re, im);
  };
  // The identity is left out until the end, because for long waves every factor is close to 1.
  const matrix = responses.map((row) => row.map(symbol));
  // With several levels, the factors come in clusters that a polynomial's roots cannot tell apart.
  const changes = levels ? eigenvaluesByQr(matrix) : eigenvalues(matrix);
  return changes.map((change) => add(change, complex(1)));
}
