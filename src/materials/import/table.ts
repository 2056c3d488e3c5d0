/** Reads columns of optical constants, as refractiveindex.info and spreadsheets write them. */
import { roundTo } from "../../numerics/scalar";
import { InputError } from "../../scenario/errors";
import { type Block, readBlocks } from "./cells";
import {
  combineCurves,
  type Curves,
  DataError,
  type OpticalData,
  type Quantity,
  type Question,
  tabulate,
} from "./data";
import { AXIS_UNITS, type AxisUnit, type Column, columnOf, isBareUnit } from "./headings";

/** What the user says about a table whose headings do not. */
export interface TableHints {
  /** Of the wavelength, energy or frequency. */
  unit?: AxisUnit;
  /** What the columns after the first hold. */
  columns?: readonly Quantity[];
}

/** refractiveindex.info heads its wavelengths "wl", in µm. Values that all exceed this look more like nm. */
const LONGEST_LIKELY_MICRONS = 50;

export function readTable(text: string, hints: TableHints): OpticalData {
  const blocks = readBlocks(text).filter((block) =>
    block.rows.some(({ values }) => values.filter((value) => value !== undefined).length > 1),
  );
  if (blocks.length === 0) {
    throw new InputError(
      'There is no table of numbers here. Give a column of wavelengths and one or two of values, headed like "wavelength (nm), n, k".',
    );
  }
  const notes = new Set<string>();
  const points = new Map<Quantity, [number, number][]>();
  let columns: Column[] = [];
  for (const block of blocks) {
    // A remark in the middle of a table does not start a new one.
    const isHeaded = headingsOf(block).some((heading) => columnOf(heading).kind === "axis");
    if (isHeaded || columns.length !== widthOf(block)) columns = columnsOf(block, hints, notes);
    collect(block, columns, points);
  }
  const curves: Curves = Object.fromEntries(
    [...points].map(([quantity, list]) => [quantity, tabulate(list)]),
  );
  return combineCurves(curves, undefined, [...notes]);
}

const widthOf = ({ rows }: Block): number =>
  rows.reduce((most, { values }) => Math.max(most, values.length), 0);

/** One heading for each column, or none. A row of units under the names joins them. */
function headingsOf(block: Block): string[] {
  const width = widthOf(block);
  const rows = block.header.map((cells) => (cells.length > width ? joinUnits(cells) : cells));
  const names = rows.findLastIndex(
    (cells) =>
      cells.length >= width && cells.some((cell) => !["axis", "unknown"].includes(columnOf(cell).kind)),
  );
  if (names < 0) return rows.findLast((cells) => cells.length === width) ?? [];
  if (rows[names].length > width && columnOf(rows[names][0]).kind !== "axis") return [];
  const units = rows[names + 1]?.some(isBareUnit) ? rows[names + 1] : [];
  return rows[names].slice(0, width).map((name, i) => `${name} ${units[i] ?? ""}`.trim());
}

function joinUnits(cells: string[]): string[] {
  const joined: string[] = [];
  for (const cell of cells) {
    if (joined.length > 0 && isBareUnit(cell)) joined[joined.length - 1] += ` ${cell}`;
    else joined.push(cell);
  }
  return joined;
}

function columnsOf(block: Block, hints: TableHints, notes: Set<string>): Column[] {
  const headings = headingsOf(block);
  const columns = Array.from({ length: widthOf(block) }, (_, i): Column => {
    if (i > 0 && hints.columns) return { kind: hints.columns[i - 1] ?? "unknown" };
    return columnOf(headings[i] ?? "");
  });
  if (!columns.some(({ kind }) => kind === "axis")) columns[0] = { kind: "axis", unit: undefined };

  const doubts = new Map<Question, string>();
  columns.forEach((column, i) => {
    if (column.kind === "unknown" && headings[i] !== "")
      notes.add(`The column "${headings[i] ?? i + 1}" was left out.`);
    if (column.kind !== "axis") return;
    const values = block.rows.flatMap((row) => row.values[i] ?? []).sort((a, b) => a - b);
    column.unit = hints.unit ?? column.unit;
    if (!column.unit && headings[i]?.toLowerCase() === "wl" && values[0] < LONGEST_LIKELY_MICRONS) {
      column.unit = "um";
      notes.add('"wl" was read as µm, as refractiveindex.info writes it.');
    }
    const span = `${roundTo(values[0], 4)} to ${roundTo(values[values.length - 1], 4)}`;
    if (!column.unit)
      doubts.set(
        "unit",
        `Column ${i + 1} runs from ${span} and names no unit: it could be nm, µm, eV or THz.`,
      );
  });
  const kinds = columns.map(({ kind }) => kind).filter((kind) => kind !== "axis" && kind !== "unknown");
  if (kinds.length === 0)
    doubts.set("columns", "The headings do not say whether the values are n and k, or ε′ and ε″.");
  const repeated = kinds.find((kind, i) => kinds.indexOf(kind) !== i);
  if (repeated)
    doubts.set("columns", `More than one column holds ${repeated}, so it is unclear which to use.`);
  if (doubts.size > 0) {
    const message = `${[...doubts.values()].join(" ")} Head the columns like "wavelength (nm), n, k".`;
    throw new DataError(message, [...doubts.keys()]);
  }
  return columns;
}

/** Each value goes with the nearest axis on its left, so n and k may stand side by side on different wavelengths. */
function collect({ rows }: Block, columns: Column[], points: Map<Quantity, [number, number][]>): void {
  const axes = columns.flatMap((column, i) =>
    column.kind === "axis" && column.unit ? [{ i, unit: column.unit }] : [],
  );
  columns.forEach(({ kind }, i) => {
    if (kind === "axis" || kind === "unknown") return;
    const axis = axes.findLast((candidate) => candidate.i < i) ?? axes[0];
    const list = points.get(kind) ?? [];
    for (const { line, values } of rows) {
      const [place, value] = [values[axis.i], values[i]];
      if (value === undefined) continue;
      if (place === undefined || place <= 0)
        throw new InputError(
          `Line ${line} needs a wavelength, energy or frequency greater than 0. Correct or remove it.`,
        );
      list.push([roundTo(AXIS_UNITS[axis.unit](place), 12), value]);
    }
    if (list.length > 0) points.set(kind, list);
  });
}
