/** Rows of the inspector, described as data and bound to the scenario by path. */
import { roundTo } from "../../numerics/scalar";
import type { Path } from "../../scenario/errors";
import { substitute } from "../../scenario/expression";
import { evaluateFormula, formulaAt, readPath, valuesOf, writePath } from "../../scenario/formulas";
import type { Scenario } from "../../scenario/schema";
import { displayUnit, labelWithUnit, type Quantity, readLength } from "../../scenario/units";
import { beginEdit, type Change, currentScenario, type Edit, editScene } from "../state/scene";

export type Value = string | number | boolean;

interface Control<Kind extends string, Held extends Value> {
  kind: Kind;
  label: string;
  help?: string;
  get: () => Held;
  set: (value: Held) => void;
}

export interface ChoiceRow extends Control<"choice", string> {
  options: Record<string, string>;
  /** Headings, each with the values under it. Values under none come first. */
  groups?: () => Record<string, string[]>;
}

export type Row =
  | Control<"text", string>
  | Control<"toggle", boolean>
  | ChoiceRow
  | (Control<"slider", number> & { min: number; max: number; step?: number; finish?: () => void })
  | { kind: "readout"; label: string; help?: string; get: () => string }
  | { kind: "button"; label: string; help?: string; run: () => void }
  | { kind: "folder"; label: string; isOpen: boolean; rows: Row[] };

export const folder = (label: string, rows: Row[], isOpen = true): Row => ({
  kind: "folder",
  label,
  isOpen,
  rows,
});

export const button = (label: string, change: Change): Row => ({
  kind: "button",
  label,
  run: () => editScene(change),
});

/** Typed arithmetic, such as 1/3, at the parameters' present values. A decimal comma is taken for a point. */
export const evaluate = (text: string, path: Path): number =>
  evaluateFormula(text.replace(/^\s*(-?\d+),(\d+)\s*$/, "$1.$2"), valuesOf(currentScenario()), path);

export const usesParameter = (text: string): boolean =>
  substitute(text, valuesOf(currentScenario())) !== text;

/**
 * What to store for typed text, which is `factor` times the scenario's own number. Text with a parameter in it stays
 * a formula, and then holds that factor too.
 */
export function parseField(text: string, path: Path, factor = 1): number | string {
  if (!usesParameter(text) || path[0] === "parameters") return roundTo(evaluate(text, path) / factor, 12);
  return factor === 1 ? text : `(${text})/${roundTo(factor, 9)}`;
}

/** The inverse of `parseField`. Empty where there is no value. */
export function fieldText(scenario: Scenario, path: Path, factor = 1): string {
  const value = formulaAt(scenario, path) ?? (readPath(scenario, path) as number | string | undefined) ?? "";
  if (typeof value === "number") return showNumber(value * factor);
  if (factor === 1 || value === "") return value;
  const ending = `)/${roundTo(factor, 9)}`;
  return value.startsWith("(") && value.endsWith(ending)
    ? value.slice(1, -ending.length)
    : `(${value})*${roundTo(factor, 9)}`;
}

export const showNumber = (value: number): string => String(roundTo(value, 6));

export const textRow = (
  label: string,
  get: (scenario: Scenario) => string,
  set: (draft: Scenario, text: string) => void,
  help?: string,
): Row => ({
  kind: "text",
  label,
  help,
  get: () => get(currentScenario()),
  set: (text) => editScene((draft) => void set(draft, text.trim())),
});

interface NumberOptions {
  quantity?: Quantity;
  help?: string;
  /** Shown when there is no value. Typing it, or nothing, removes the value. */
  absent?: string;
  /** Text that is not plain arithmetic is kept, as an expression in the coordinates. */
  isGraded?: boolean;
  /** Runs after the value is written. */
  after?: (draft: Scenario) => void;
}

export function numberRow(
  label: string,
  path: Path,
  { quantity, help, absent, isGraded, after }: NumberOptions = {},
): Row {
  const { unit } = currentScenario();
  const factor = quantity ? displayUnit(quantity, unit).factor : 1;
  const get = (scenario: Scenario): string => fieldText(scenario, path, factor) || (absent ?? "");
  const parse = (text: string): number | string | undefined => {
    if (absent !== undefined && (text === "" || text === absent)) return undefined;
    const length = quantity === "length" && unit ? readLength(text, unit) : undefined;
    if (length !== undefined) return length;
    if (!isGraded || !/\b[xyzr]\b/.test(text)) return parseField(text, path, factor);
    return factor === 1 ? text : `(${text})/${roundTo(factor, 9)}`;
  };
  const set = (draft: Scenario, text: string): void => {
    writePath(draft, path, parse(text));
    after?.(draft);
  };
  return textRow(quantity ? labelWithUnit(label, quantity, unit) : label, get, set, help);
}

/** In 3D the third label is the first with z for x. */
export const pointRows = (labels: [string, string], path: Path): Row[] =>
  [...labels, labels[0].replace("x", "z")]
    .slice(0, (readPath(currentScenario(), path) as number[]).length)
    .map((label, axis) => numberRow(label, [...path, axis], { quantity: "length" }));

/** A direction or a rotation in 3D, typed in one field. Clearing it brings back the default. */
export function vectorRow(label: string, path: Path, absent: string, help: string): Row {
  const get = (scenario: Scenario): string =>
    readPath(scenario, path)
      ? [0, 1, 2].map((axis) => fieldText(scenario, [...path, axis])).join("; ")
      : absent;
  const set = (draft: Scenario, text: string): void => {
    const parts = text.split(text.includes(";") ? ";" : /,\s*|\s+/).map((part) => part.trim());
    writePath(
      draft,
      path,
      text === "" || text === absent ? undefined : parts.map((part) => parseField(part, path)),
    );
  };
  return textRow(label, get, set, help);
}

export const toggleRow = (label: string, path: Path): Row => ({
  kind: "toggle",
  label,
  get: () => readPath(currentScenario(), path) === true,
  set: (value) => editScene((draft) => writePath(draft, path, value)),
});

/** `options` maps each label to its value. An empty value stands for none. */
export function choiceRow(
  label: string,
  path: Path,
  options: Record<string, string>,
  after?: (draft: Scenario) => void,
): ChoiceRow {
  return {
    kind: "choice",
    label,
    options,
    get: () => (readPath(currentScenario(), path) as string | undefined) ?? "",
    set: (value) =>
      editScene((draft) => {
        writePath(draft, path, value || undefined);
        after?.(draft);
      }),
  };
}

/** A list whose choice does something, and which then shows its prompt again. */
export function actionRow(
  label: string,
  options: Record<string, string>,
  change: (draft: Scenario, value: string) => ReturnType<Change>,
): Row {
  return {
    kind: "choice",
    label,
    options: { "Choose…": "", ...options },
    get: () => "",
    set: (value) => value && editScene((draft) => change(draft, value)),
  };
}

/** One drag of the slider is one step of undo. */
export function sliderRow(
  label: string,
  path: Path,
  range: { min: number; max: number; step?: number; fallback?: number; help?: string },
): Row {
  let edit: Edit | undefined;
  return {
    kind: "slider",
    label,
    ...range,
    get: () => (readPath(currentScenario(), path) as number | undefined) ?? range.fallback ?? range.min,
    set: (value) => (edit ??= beginEdit()).update((draft) => writePath(draft, path, value)),
    finish: () => (edit = undefined),
  };
}

/** Turns names for values into a list's options. */
export const optionsFrom = (names: Record<string, string>): Record<string, string> =>
  Object.fromEntries(Object.entries(names).map(([value, label]) => [label, value]));
