/** The resonances of a lossless system, from Lanczos' recurrence. */
import { type PencilIn, Recurrence, type RitzPair } from "../solver/machine/spectrum";
import { Operators } from "./stepping/operators";
import type { MaxwellSystem } from "./systems";

export const pencilOf =
  (system: MaxwellSystem, tolerance = 1e-11): PencilIn =>
  (workspace) =>
    new Operators(workspace, system, tolerance);

/** A Ritz vector with less of the start in it is a copy that rounding is still making of another (Cullum and Willoughby). */
const GHOST = 1e-7;
const STEPS_BETWEEN_LOOKS = 40;
const MOST_STEPS = 6000;

export interface Search {
  /** Eigenvalues, which are ω², are sought below this. Those under a thousandth of it are the static fields'. */
  ceiling: number;
  /** The bound on each one's error, as a share of the ceiling. The true error is nearer its square. */
  tolerance: number;
}

/** Yields the largest bound still to be met, and returns the distinct eigenvalues' pairs, ascending. */
export function* searchModes(
  recurrence: Recurrence,
  { ceiling, tolerance }: Search,
): Generator<number, RitzPair[]> {
  for (let steps = 0; steps < MOST_STEPS; steps += STEPS_BETWEEN_LOOKS) {
    // The first eigenvalue above the ceiling must have settled too, or one might yet come down through it.
    const all = recurrence.extend(STEPS_BETWEEN_LOOKS).pairsBetween(1e-3 * ceiling, ceiling, 1);
    const pairs = all.filter(({ weights }) => Math.abs(weights[0]) > GHOST);
    const worst = Math.max(
      ...pairs.map(({ value, error }) =>
        value < ceiling ? error / ceiling : (tolerance * error) / (0.02 * value),
      ),
    );
    if (pairs.length > 0 && worst < tolerance)
      return distinct(
        pairs.filter(({ value }) => value < ceiling),
        tolerance * ceiling,
      );
    yield worst;
  }
  throw new Error(`The search for modes did not settle in ${MOST_STEPS} steps. Lower the highest frequency.`);
}

/** Of pairs closer than the gap, keeps the one with most of the start in it. */
function distinct(pairs: readonly RitzPair[], gap: number): RitzPair[] {
  const kept: RitzPair[] = [];
  for (const pair of pairs) {
    const last = kept.at(-1);
    if (!last || pair.value - last.value > gap) kept.push(pair);
    else if (Math.abs(pair.weights[0]) > Math.abs(last.weights[0])) kept[kept.length - 1] = pair;
  }
  return kept;
}

/** Runs a generator to its end. */
export function finish<Result>(work: Generator<unknown, Result>): Result {
  for (;;) {
    const next = work.next();
    if (next.done) return next.value;
  }
}

/** The distinct angular frequencies below `highest`. */
export const frequenciesBelow = (pencil: PencilIn, highest: number, tolerance = 1e-6): number[] =>
  finish(searchModes(new Recurrence(pencil), { ceiling: highest ** 2, tolerance })).map(({ value }) =>
    Math.sqrt(value),
  );
