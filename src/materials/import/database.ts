/** Reads a page of the refractiveindex.info database, which is YAML. */
import { parse } from "yaml";
import { InputError, messageOf } from "../../scenario/errors";
import { combineCurves, type Curve, type Curves, type OpticalData, tabulate } from "./data";
import { indexFormula } from "./formulas";

type Entry = Partial<Record<string, unknown>>;

const isEntry = (value: unknown): value is Entry => typeof value === "object" && value !== null;

export const isDatabasePage = (text: string): boolean => /^\s*["']?(DATA|REFERENCES)["']?\s*:/m.test(text);

export function readDatabasePage(text: string): OpticalData {
  let page: unknown;
  try {
    page = parse(text, { schema: "failsafe", uniqueKeys: false, logLevel: "error" });
  } catch (error) {
    throw new InputError(`The YAML is broken. ${messageOf(error).split("\n")[0].replace(/:$/, ".")}`);
  }
  if (!isEntry(page) || !Array.isArray(page.DATA) || page.DATA.length === 0)
    throw new InputError(
      'The YAML has no "DATA" list. Use the "Full database record" of refractiveindex.info.',
    );

  const curves: Curves = {};
  page.DATA.forEach((entry: unknown, i) => {
    Object.assign(curves, readEntry(isEntry(entry) ? entry : {}, `DATA[${i}]`));
  });
  const source = typeof page.REFERENCES === "string" ? plainText(page.REFERENCES) : undefined;
  return combineCurves(curves, source, []);
}

function readEntry(entry: Entry, place: string): Curves {
  const type = typeof entry.type === "string" ? entry.type.trim() : "";
  const tabulated = /^tabulated\s+(nk|n|k)$/.exec(type);
  if (tabulated) return readTable(entry.data, tabulated[1].split(""), `${place}.data`);
  const formula = /^formula\s+([1-9])$/.exec(type);
  if (formula) return { n: readFormula(entry, Number(formula[1]), place) };
  throw new InputError(
    `${place} has the type "${type}". Use "tabulated n", "tabulated k", "tabulated nk", or "formula 1" to "formula 9".`,
  );
}

function numbersIn(value: unknown, place: string): number[] {
  const text = Array.isArray(value) ? value.join(" ") : value;
  if (typeof text !== "string" || text.trim() === "")
    throw new InputError(`${place} is missing. Give its numbers.`);
  const words = text.trim().split(/\s+/);
  const bad = words.find((word) => !Number.isFinite(Number(word)));
  if (bad !== undefined) throw new InputError(`${place} holds "${bad.slice(0, 30)}", which is not a number.`);
  return words.map(Number);
}

function readTable(data: unknown, names: string[], place: string): Curves {
  const lines = typeof data === "string" ? data.split("\n").filter((line) => /^\s*[^\s#]/.test(line)) : [];
  if (lines.length === 0) throw new InputError(`${place} is missing. Give one row for each wavelength.`);
  const rows = lines.map((line, i) => {
    const row = numbersIn(line, `Row ${i + 1} of ${place}`);
    if (row.length !== names.length + 1 || row[0] <= 0)
      throw new InputError(
        `Row ${i + 1} of ${place} should hold a positive wavelength, then ${names.join(" and ")}.`,
      );
    return row;
  });
  return Object.fromEntries(
    names.map((name, i) => [name, tabulate(rows.map((row) => [row[0], row[i + 1]]))]),
  );
}

function readFormula(entry: Entry, number: number, place: string): Curve {
  const at = indexFormula(number, numbersIn(entry.coefficients, `${place}.coefficients`));
  // Older pages say "range".
  const ends = numbersIn(entry.wavelength_range ?? entry.range, `${place}.wavelength_range`);
  if (!at || ends.length !== 2 || Math.min(...ends) <= 0)
    throw new InputError(`${place}.wavelength_range should be two positive wavelengths, in µm.`);
  return { band: [Math.min(...ends), Math.max(...ends)], knots: [], at };
}

/** References are written in HTML or in Markdown. */
const plainText = (markup: string): string =>
  markup
    .replace(/<br\s*\/?>/g, " ")
    .replace(/<[^>]*>/g, "")
    .replace(/\]\(https?:\S*\)/g, "")
    .replace(/[*[]/g, "")
    .replace(/\s+/g, " ")
    .trim()
    .slice(0, 500);
