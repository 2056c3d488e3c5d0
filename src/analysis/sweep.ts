/** Runs one scene over a grid of values of its parameters. The command line and the page each supply the workers. */
import type { Result } from "../engine/run";
import { linspace, roundTo } from "../numerics/scalar";
import { InputError, messageOf, suggest } from "../scenario/errors";
import { toDocument } from "../scenario/formulas";
import { parseScenario } from "../scenario/parse";
import type { Scenario } from "../scenario/schema";

export const SWEEP_VERSION = 1;
const MOST_POINTS = 100_000;
const DEFAULT_COUNT = 11;

export interface Axis {
  name: string;
  values: number[];
}

export interface SweepPoint {
  /** Its place in the whole sweep, in which the last parameter changes fastest. */
  index: number;
  parameters: Record<string, number>;
  /** It has one of these two. */
  result?: Result;
  error?: string;
}

export interface Sweep {
  version: typeof SWEEP_VERSION;
  /** As it would be saved, with its formulas. */
  scenario: unknown;
  axes: Axis[];
  total: number;
  /** Those that have been run, in order. */
  points: SweepPoint[];
}

/** Reads NAME, NAME=A,B,… or NAME=FROM:TO:COUNT. A name alone spans the parameter's slider. */
export function parseAxis(text: string, { parameters = {} }: Scenario): Axis {
  const [name, range, ...rest] = text.split("=").map((part) => part.trim());
  const names = Object.keys(parameters);
  if (names.length === 0)
    throw new InputError(
      'This scene has no "parameters" to vary. Add one, and use its name in place of a number.',
    );
  if (!names.includes(name))
    throw new InputError(`No parameter is called "${name}". ${suggest(name, names)}`);
  if (range === undefined) return evenAxis(name, parameters[name].min, parameters[name].max, DEFAULT_COUNT);
  const numbers = range
    .split(range.includes(":") ? ":" : ",")
    .map((part) => (part.trim() ? Number(part) : NaN));
  if (rest.length > 0 || !numbers.every(Number.isFinite) || (range.includes(":") && numbers.length !== 3))
    throw new InputError(
      `"${text}" is not a range. Write ${name}=FROM:TO:COUNT, or list the values: ${name}=1,2,4.`,
    );
  return range.includes(":") ? evenAxis(name, numbers[0], numbers[1], numbers[2]) : { name, values: numbers };
}

export function evenAxis(name: string, from: number, to: number, count: number): Axis {
  if (!Number.isInteger(count) || count < 2 || count > MOST_POINTS)
    throw new InputError(
      `The count for "${name}" must be a whole number from 2 to ${MOST_POINTS}, not ${count}.`,
    );
  return { name, values: linspace(from, to, count).map((value) => roundTo(value, 12)) };
}

export function planSweep(scenario: Scenario, axes: Axis[]): Sweep {
  const repeated = axes.find(({ name }, k) => axes.findIndex((other) => other.name === name) < k);
  if (repeated) throw new InputError(`"${repeated.name}" is varied twice.`);
  if (scenario.monitors.length === 0)
    throw new InputError("This scene measures nothing. Add a monitor to sweep.");
  const total = axes.reduce((product, { values }) => product * values.length, 1);
  if (total > MOST_POINTS) throw new InputError(`That is ${total} runs, and the limit is ${MOST_POINTS}.`);
  return { version: SWEEP_VERSION, scenario: toDocument(scenario), axes, total, points: [] };
}

function parametersAt({ axes, total }: Sweep, index: number): Record<string, number> {
  let stride = total;
  return Object.fromEntries(
    axes.map(({ name, values }) => {
      stride /= values.length;
      return [name, values[Math.floor(index / stride) % values.length]];
    }),
  );
}

/** A sweep may go beyond the ends of a slider. */
function scenarioAt(sweep: Sweep, values: Record<string, number>): Scenario {
  const document = structuredClone(sweep.scenario) as Required<Pick<Scenario, "parameters">>;
  for (const [name, value] of Object.entries(values)) {
    const { min, max } = document.parameters[name];
    Object.assign(document.parameters[name], { value, min: Math.min(min, value), max: Math.max(max, value) });
  }
  return parseScenario(document);
}

/** The points that are still to run, or have failed. Shard K of N, counted from 1, takes every Nth. */
export function pendingPoints({ total, points }: Sweep, [shard, shards] = [1, 1]): number[] {
  const done = new Set(points.filter(({ result }) => result).map(({ index }) => index));
  return [...Array(total).keys()].filter((index) => index % shards === shard - 1 && !done.has(index));
}

/** Each solver takes the next point as soon as it is free. A point that fails does not stop the others. */
export async function runPoints(
  sweep: Sweep,
  indices: readonly number[],
  solvers: readonly ((scenario: Scenario) => Promise<Result>)[],
  onPoint: (point: SweepPoint) => void,
  signal?: AbortSignal,
): Promise<void> {
  const queue = indices.values();
  const work = async (solve: (typeof solvers)[number]): Promise<void> => {
    for (const index of queue) {
      const point: SweepPoint = { index, parameters: parametersAt(sweep, index) };
      try {
        point.result = await solve(scenarioAt(sweep, point.parameters));
      } catch (error) {
        point.error = messageOf(error);
      }
      if (signal?.aborted) return;
      onPoint(point);
    }
  };
  await Promise.all(solvers.map(work));
}

export const isSameSweep = (a: Sweep, b: Sweep): boolean =>
  JSON.stringify([a.scenario, a.axes]) === JSON.stringify([b.scenario, b.axes]);

/** Of two points with one index, the later is kept, unless only the earlier has a result. */
export function withPoints(sweep: Sweep, points: readonly SweepPoint[]): Sweep {
  const byIndex = new Map<number, SweepPoint>();
  for (const point of [...sweep.points, ...points])
    if (point.result || !byIndex.get(point.index)?.result) byIndex.set(point.index, point);
  return { ...sweep, points: [...byIndex.values()].sort((a, b) => a.index - b.index) };
}
