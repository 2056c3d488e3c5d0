/** Values as Python source. Text is escaped down to ASCII, so that nothing a user typed can end its quotes. */
import { roundTo } from "../../numerics/scalar";
import { compileExpression, tokensOf } from "../../scenario/expression";
import { MATERIAL_VARIABLES } from "../../scenario/rules";

export const text = (value: string): string =>
  JSON.stringify(value).replace(
    /[^ -~]/g,
    (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

export const number = (value: number): string => String(roundTo(value, 14));

export const list = (values: readonly number[]): string => `[${values.map(number).join(", ")}]`;

export const vector = (parts: readonly number[]): string => `mp.Vector3(${parts.map(number).join(", ")})`;

const SPELLINGS: Record<string, string> = {
  "^": "**",
  asin: "np.arcsin",
  acos: "np.arccos",
  atan: "np.arctan",
  atan2: "np.arctan2",
  pow: "np.power",
  min: "min",
  max: "max",
  abs: "abs",
  sech: "sech",
  step: "step",
};

/** A material's expression. Python ranks its operators as we do, and one that compiles has only names that we know. */
export function formula(expression: string): string {
  compileExpression(expression, MATERIAL_VARIABLES);
  const spell = (token: string): string => {
    // Python's whole numbers have no limit, so a tower of powers would never end.
    if (/^[\d.]/.test(token))
      return String(Number(token)).replace(/^\d+$/, "$&.0").replace("Infinity", "np.inf");
    const isInNumpy = /^\w/.test(token) && !MATERIAL_VARIABLES.includes(token);
    return SPELLINGS[token] ?? (isInNumpy ? `np.${token}` : token);
  };
  return tokensOf(expression)
    .map(spell)
    .join(" ")
    .replace(/(?<=\() | (?=[),])|(?<=\w) (?=\()/g, "");
}

/** Takes the reason why something has no translation, and gives the source lines that are left: none. */
export type Refuse = (reason: string) => string[];

/** A call with keyword arguments, which are already source. Undefined ones are left out. */
export function call(name: string, keywords: Record<string, string | undefined>): string {
  const given = Object.entries(keywords).filter(([, value]) => value !== undefined);
  return `${name}(${given.map(([key, value]) => `${key}=${value}`).join(", ")})`;
}

export const block = (name: string, lines: readonly string[], [open, close] = "[]".split("")): string =>
  [`${name} = ${open}`, ...lines.map((line) => `    ${line},`), close].join("\n");
