/** Values as Python source. Text is escaped down to ASCII, so that nothing a user typed can end its quotes. */
import { roundTo } from "../../numerics/scalar";

export const text = (value: string): string =>
  JSON.stringify(value).replace(
    /[^ -~]/g,
    (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

export const number = (value: number): string => String(roundTo(value, 14));

export const list = (values: readonly number[]): string => `[${values.map(number).join(", ")}]`;

export const vector = (parts: readonly number[]): string => `mp.Vector3(${parts.map(number).join(", ")})`;

/** A call with keyword arguments, which are already source. Undefined ones are left out. */
export function call(name: string, keywords: Record<string, string | undefined>): string {
  const given = Object.entries(keywords).filter(([, value]) => value !== undefined);
  return `${name}(${given.map(([key, value]) => `${key}=${value}`).join(", ")})`;
}

export const block = (name: string, lines: readonly string[], [open, close] = "[]".split("")): string =>
  [`${name} = ${open}`, ...lines.map((line) => `    ${line},`), close].join("\n");
