/** What the commands share: reading arguments and scenarios. */
import { existsSync, readFileSync, statSync } from "node:fs";
import { parseArgs } from "node:util";
import { InputError, isInputError, messageOf, suggest } from "../scenario/errors";
import { unpackFragment } from "../scenario/link";
import { parseScenario, readScenario } from "../scenario/parse";
import { PRESETS } from "../scenario/presets";
import type { Scenario } from "../scenario/schema";

/** Resolves to the exit code. */
export type Command = (args: string[]) => Promise<number>;

interface Arguments {
  values: Record<string, string | undefined>;
  /** Every value of an option that was given several times. */
  lists: Record<string, string[] | undefined>;
  flags: Set<string>;
  positionals: string[];
}

interface Syntax {
  /** Options that take a value. */
  values?: string[];
  flags?: string[];
  mostPositionals?: number;
}

export function parseArguments(
  args: string[],
  { values = [], flags = [], mostPositionals = 0 }: Syntax,
): Arguments {
  const options = Object.fromEntries(values.map((name) => [name, { type: "string" as const }]));
  const { tokens } = parseArgs({ args, options, strict: false, tokens: true });
  const parsed: Arguments = { values: {}, lists: {}, flags: new Set(), positionals: [] };
  for (const token of tokens) {
    if (token.kind === "positional") parsed.positionals.push(token.value);
    if (token.kind !== "option") continue;
    if (flags.includes(token.name)) {
      parsed.flags.add(token.name);
    } else if (!values.includes(token.name)) {
      const known = [...values, ...flags].map((name) => `--${name}`);
      throw new InputError(`${token.rawName} is not an option here. ${suggest(token.rawName, known)}`);
    } else if (token.value === undefined || token.value.startsWith("--")) {
      throw new InputError(`${token.rawName} needs a value.`);
    } else {
      parsed.values[token.name] = token.value;
      (parsed.lists[token.name] ??= []).push(token.value);
    }
  }
  if (parsed.positionals.length > mostPositionals) {
    throw new InputError(`Unexpected argument "${parsed.positionals[mostPositionals]}". See --help.`);
  }
  return parsed;
}

export function numberOption(
  name: string,
  text: string,
  wanted: string,
  isValid: (value: number) => boolean,
): number {
  const value = text.trim() === "" ? NaN : Number(text);
  if (!Number.isFinite(value) || !isValid(value))
    throw new InputError(`--${name} must be ${wanted}, not "${text}".`);
  return value;
}

export const threadsOption = (text: string | undefined): number | undefined =>
  text === undefined
    ? undefined
    : numberOption("threads", text, "a whole number, 1 or more", (n) => Number.isInteger(n) && n > 0);

/** Applies `--method` and `--resolution`, where they were given. */
export function overrideSolver(scenario: Scenario, { method, resolution }: Arguments["values"]): Scenario {
  if (method !== undefined) scenario.solver.method = method;
  if (resolution !== undefined)
    scenario.solver.resolution = numberOption(
      "resolution",
      resolution,
      "a number greater than 0",
      (n) => n > 0,
    );
  return scenario;
}

/** In bytes. */
const LARGEST_SCENARIO = 2 ** 28;

/** A file's scenario or, if there is no such file, a link's or a preset's. */
export function loadScenario(name: string): Scenario {
  if (!existsSync(name)) {
    if (/^https?:\/\/|#/.test(name)) return parseScenario(unpackFragment(name));
    const preset = PRESETS.find(({ id }) => id === name);
    if (preset) return parseScenario(preset.scenario);
    const ids = PRESETS.map(({ id }) => id);
    throw new InputError(`There is no file or preset called "${name}". For a preset: ${suggest(name, ids)}`);
  }
  if (statSync(name).size > LARGEST_SCENARIO)
    throw new InputError(`${name} is over 256 MB, which no scenario needs.`);
  try {
    return readScenario(readFileSync(name));
  } catch (error) {
    const reason = isInputError(error) ? `is not a valid scenario.\n` : "cannot be read: ";
    throw new InputError(`${name} ${reason}${messageOf(error)}`);
  }
}

export const toJson = (data: unknown): string => `${JSON.stringify(data)}\n`;
