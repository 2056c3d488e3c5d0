export type Path = readonly PropertyKey[];

export interface Problem {
  path: Path;
  /** What is wrong there, and what would be valid. */
  message: string;
}

const MOST_PROBLEMS_SHOWN = 8;
const NAME = "InputError";

/** For a scene that a method refuses: where the trouble lies, and the settings that would solve it. */
export interface Remedy {
  at: (readonly [x: number, y: number])[];
  resolution?: number;
  method?: string;
}

/** Something the user gave is wrong. The message is complete, so callers show it without a stack trace. */
export class InputError extends Error {
  override name = NAME;
  remedy?: Remedy;

  static at(path: Path, message: string): InputError {
    return InputError.from([{ path, message }]);
  }

  static from(problems: readonly Problem[]): InputError {
    const lines = problems
      .slice(0, MOST_PROBLEMS_SHOWN)
      .map(({ path, message }) => `${formatPath(path)}: ${message}`);
    if (problems.length > lines.length) lines.push(`…and ${problems.length - lines.length} more.`);
    return new InputError(lines.join("\n"));
  }
}

/** Goes by name, because an error that crossed from a worker has lost its class. */
export const isInputError = (error: unknown): error is Error => error instanceof Error && error.name === NAME;

export const remedyOf = (error: unknown): Remedy | undefined =>
  isInputError(error) ? (error as InputError).remedy : undefined;

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** Writes a path as it would be typed: `objects[2].radius`. */
export function formatPath(path: Path): string {
  const text = path.map((key) => (typeof key === "number" ? `[${key}]` : `.${String(key)}`)).join("");
  return text.replace(/^\./, "") || "scenario";
}

/** Lists the valid words, first naming the one that `given` was probably meant to be. */
export function suggest(given: unknown, valid: readonly string[]): string {
  const list = `Use one of: ${valid.join(", ")}.`;
  if (typeof given !== "string" || given.length > 64) return list;
  const ranked = valid
    .map((word) => ({ word, distance: editDistance(given.toLowerCase(), word.toLowerCase()) }))
    .sort((a, b) => a.distance - b.distance);
  const isClose = ranked.length > 0 && ranked[0].distance <= Math.min(2, given.length / 2);
  return isClose ? `Did you mean "${ranked[0].word}"? ${list}` : list;
}

function editDistance(a: string, b: string): number {
  let previous = Array.from({ length: b.length + 1 }, (_, i) => i);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const substitution = previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      row.push(Math.min(substitution, previous[j] + 1, row[j - 1] + 1));
    }
    previous = row;
  }
  return previous[b.length];
}
