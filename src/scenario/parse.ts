/** The one way in for scenarios, whether from a file, a preset or an edit. */
import type * as z from "zod/mini";
import { InputError, type Path, type Problem, suggest } from "./errors";
import {
  evaluateFormula,
  evaluateGraded,
  type Formula,
  type ParameterValues,
  readPath,
  remember,
  valuesOf,
  writePath,
} from "./formulas";
import { THERMAL_PATHS } from "./heat";
import { parseJson } from "./json";
import { checkRawSize, checkSize } from "./limits";
import { findProblems, GRADED_KEYS } from "./rules";
import { decodeText } from "./text";
import { FORMAT_VERSION, parametersSchema, type Scenario, scenarioSchema } from "./schema";

/** Checks `data` and fills in defaults, or throws an `InputError` that lists what is wrong. */
export function parseScenario(data: unknown): Scenario {
  const version = (data as { version?: unknown } | null)?.version;
  if (typeof version === "number" && version > FORMAT_VERSION) {
    const message = `This is a version ${version} scenario, and this build reads up to ${FORMAT_VERSION}. Update Phasefront.`;
    throw InputError.at(["version"], message);
  }
  checkRawSize(data);
  const scenario = parseWithFormulas(data);
  checkSize(scenario);
  const problems = findProblems(scenario);
  if (problems.length > 0) throw InputError.from(problems);
  return scenario;
}

/** The schema itself tells where a number is wanted, so any text found there is taken as a formula. */
function parseWithFormulas(data: unknown): Scenario {
  const attempt = (input: unknown): z.core.util.SafeParseResult<Scenario> =>
    scenarioSchema.safeParse(input, { reportInput: true, error: explain });
  let parsed = attempt(data);
  const issues = parsed.error?.issues ?? [];
  const parameters = parameterValues(data);
  const formulas: Formula[] = [];
  const numeric = issues.flatMap((issue) => (isTextForNumber(issue) ? [issue.path] : []));
  for (const [paths, evaluate] of [
    [numeric, evaluateFormula],
    [gradedPaths(data), evaluateGraded],
  ] as const) {
    for (const path of paths) {
      const text = readPath(data as object, path) as string;
      const value = evaluate(text, parameters, path);
      if (value !== text) formulas.push({ path, text, value });
    }
  }
  if (formulas.length > 0) {
    const resolved = structuredClone(data) as object;
    for (const { path, value } of formulas) writePath(resolved, path, value);
    parsed = attempt(resolved);
  }
  if (!parsed.success) throw InputError.from(parsed.error.issues.flatMap((issue) => toProblems(issue, [])));
  for (const formula of formulas) remember(parsed.data, formula);
  return parsed.data;
}

function isTextForNumber(issue: z.core.$ZodIssue): boolean {
  const wantsNumber =
    issue.code === "invalid_type" && (issue.expected === "number" || issue.expected === "int");
  return wantsNumber && typeof issue.input === "string" && issue.path[0] !== "parameters";
}

function parameterValues(data: unknown): ParameterValues {
  const given = (data as { parameters?: unknown } | null)?.parameters ?? {};
  const parsed = parametersSchema.safeParse(given, { reportInput: true, error: explain });
  if (parsed.success) return valuesOf({ parameters: parsed.data });
  throw InputError.from(parsed.error.issues.flatMap((issue) => toProblems(issue, ["parameters"])));
}

/** The places where text is valid as it stands, as an expression in the coordinates. */
function gradedPaths(data: unknown): Path[] {
  const keysAt = (...path: string[]): Path[] =>
    Object.keys(readPath(data ?? {}, path) ?? {}).map((key) => [...path, key]);
  const within = [...GRADED_KEYS.map((key) => [key]), ...THERMAL_PATHS];
  const inMaterials = keysAt("materials").flatMap((path) => within.map((keys) => [...path, ...keys]));
  return [...inMaterials, ...keysAt("initial"), ["heat", "heating"]].filter(
    (path) => typeof readPath(data as object, path) === "string",
  );
}

/** Reads a scenario file's bytes: JSON in UTF-8 or UTF-16. */
export const readScenario = (bytes: Uint8Array): Scenario => parseScenario(readJson(bytes, "scenario"));

export const readJson = (bytes: Uint8Array, kind: string): unknown => parseJson(decodeText(bytes), kind);

const isWrongType = ({ code, path }: z.core.$ZodIssue): boolean =>
  path.length === 0 && (code === "invalid_type" || code === "invalid_value");

/** A failed union is explained by the one alternative that the value at least resembles. */
function toProblems(issue: z.core.$ZodIssue, parent: Path): Problem[] {
  const path = [...parent, ...issue.path];
  if (issue.code === "invalid_union" && issue.errors.length > 0) {
    const closest = issue.errors.find((issues) => !issues.some(isWrongType)) ?? issue.errors[0];
    return closest.flatMap((inner) => toProblems(inner, path));
  }
  return [{ path, message: issue.message }];
}

const TYPE_NAMES: Record<string, string> = {
  number: "a finite number",
  int: "a whole number",
  string: "text in quotes",
  boolean: "true or false",
  array: "a list in [ ]",
  object: "an object in { }",
  record: "an object in { }",
};

function show(value: unknown): string {
  if (Array.isArray(value)) return "a list";
  if (typeof value === "object" && value !== null) return "an object";
  return typeof value === "string" ? JSON.stringify(value.slice(0, 60)) : String(value);
}

function notOneOf(value: unknown, valid: readonly unknown[]): string {
  if (typeof value === "string" && valid.includes(Number(value))) return `Write ${value} without quotes.`;
  const fault = value === undefined ? "Missing." : `${show(value)} is not valid here.`;
  return `${fault} ${suggest(value, valid.map(String))}`;
}

function explain(issue: z.core.$ZodRawIssue): string {
  const { input } = issue;
  switch (issue.code) {
    case "invalid_type": {
      const wanted = TYPE_NAMES[issue.expected] ?? issue.expected;
      return input === undefined ? `Missing. Give ${wanted}.` : `Must be ${wanted}, not ${show(input)}.`;
    }
    case "invalid_value":
      return notOneOf(input, issue.values);
    case "invalid_union": {
      const tag = (input as Record<string, unknown> | null)?.[String(issue.discriminator)];
      return Array.isArray(issue.options) ? notOneOf(tag, issue.options) : "Not valid here.";
    }
    case "too_small":
      return outOfRange(input, issue.inclusive === false ? "greater than" : "at least", issue.minimum);
    case "too_big":
      return outOfRange(input, issue.inclusive === false ? "less than" : "at most", issue.maximum);
    case "invalid_key":
      return "A name must have 1 to 200 characters.";
    default:
      return "Not valid here.";
  }
}

function outOfRange(input: unknown, relation: string, limit: number | bigint): string {
  if (Array.isArray(input)) return `Must hold ${relation} ${limit} values, not ${input.length}.`;
  if (typeof input === "string") return `Must have ${relation} ${limit} characters, not ${input.length}.`;
  return `Must be ${relation} ${limit}, not ${show(input)}.`;
}

/** Checks any other document against its schema, with the same messages. */
export function parseWith<Output>(schema: z.ZodMiniType<Output>, data: unknown, kind: string): Output {
  const parsed = schema.safeParse(data, { reportInput: true, error: explain });
  if (parsed.success) return parsed.data;
  const problems = parsed.error.issues.flatMap((issue) => toProblems(issue, []));
  throw InputError.from(
    problems.map(({ path, message }) => ({ path: path.length > 0 ? path : [kind], message })),
  );
}
