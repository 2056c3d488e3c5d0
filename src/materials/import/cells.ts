/** Splits delimited text into blocks of numbers under their headings. */
import { InputError } from "../../scenario/errors";
import { columnOf } from "./headings";
import { decimalMarkOf, isNumber, numberIn } from "./numbers";

export interface Block {
  /** The rows of text just above the numbers. The last are the headings, and any before them a title. */
  header: string[][];
  /** An empty cell is undefined. */
  rows: { line: number; values: (number | undefined)[] }[];
}

const STARTS_WITH_NUMBER = /^[\s",;]*[-+]?[.,]?\d/;
const ENDS_WITH_NUMBERS = /\d[\s",;]+[-+]?[.,]?\d[\d.,e+-]*[\s",;]*$/i;
const COMMENT = /^\s*(#|%|\/\/)+\s*/;
const SPREADSHEET_ERROR = /^\s*#(n\/a|(div\/0|value|ref|num|null)!|name\?)/i;
const BLANK = /^(|-|nan|n\/a|#n\/a)$/i;

/** A space stands for any run of spaces and tabs. */
function delimiterOf(lines: string[]): string {
  const numeric = lines.filter((line) => STARTS_WITH_NUMBER.test(line) && !/[a-df-z]{2}/i.test(line));
  // Every row may carry a label or a remark.
  const labelled = lines.filter((line) => STARTS_WITH_NUMBER.test(line) || ENDS_WITH_NUMBERS.test(line));
  const samples = (numeric.length > 0 ? numeric : labelled).map((line) =>
    line.trim().replace(/"[^"]*"/g, "0"),
  );
  const mostHave = (pattern: RegExp): boolean =>
    2 * samples.filter((line) => pattern.test(line)).length > samples.length;
  if (mostHave(/;/)) return ";";
  if (mostHave(/[^,]\t/) && !mostHave(/\d +[-\d]/)) return "\t";
  // A space between two numbers means that any commas are decimal ones.
  return mostHave(/\d\s+[-+\d.]/) || !mostHave(/,/) ? " " : ",";
}

function split(line: string, delimiter: string): string[] {
  // Among spaces, a unit in brackets stays with its heading.
  if (delimiter === " ") return (line.match(/"[^"]*"|\S+(\s+[([][^)\]]*[)\]])?/g) ?? []).map(unquote);
  const cell = new RegExp(`${delimiter}( *"(?:[^"]|"")*" *(?=${delimiter}|$)|[^${delimiter}]*)`, "g");
  // The extra delimiter keeps an empty first cell.
  return [...`${delimiter}${line}`.matchAll(cell)].map((match) => unquote(match[1]));
}

function unquote(cell: string): string {
  const text = cell.trim();
  return /^".*"$/.test(text) ? text.slice(1, -1).replaceAll('""', '"').trim() : text;
}

interface Row {
  line: number;
  cells: string[];
  isComment: boolean;
  numbers: number;
  words: string[];
}

const isWord = (cell: string): boolean => !BLANK.test(cell) && !isNumber(cell);

function rowsOf(text: string): Row[] {
  const lines = text.split("\n");
  const delimiter = delimiterOf(lines);
  const rows = lines.map((line, i): Row => {
    const isComment = COMMENT.test(line) && !SPREADSHEET_ERROR.test(line);
    const cells = split(isComment ? line.replace(COMMENT, "") : line, delimiter);
    while (cells.at(-1) === "") cells.pop();
    return {
      line: i + 1,
      cells,
      isComment,
      numbers: cells.filter(isNumber).length,
      words: cells.filter(isWord),
    };
  });
  return rows.filter(({ numbers, words }) => numbers + words.length > 0);
}

/** A row with words in it is data, spoilt or labelled, and not a title, if it is shaped like the data beside it. */
function isData(row: Row, previous: Row | undefined, next: Row | undefined): boolean {
  const { cells, numbers, words } = row;
  if (row.isComment || numbers === 0) return false;
  const leadsWithNumber = isNumber(cells.find((cell) => !BLANK.test(cell)) ?? "");
  if (words.length === 0 || (previous && leadsWithNumber)) return true;
  if (words.some((word) => columnOf(word).kind === "axis")) return false;
  const isAlike = (other: Row | undefined): boolean =>
    !!other?.numbers && (leadsWithNumber || other.cells.length === cells.length);
  const isMostlyNumbers = numbers > words.length || (words.length === 1 && /\d|^#|^-?inf/i.test(words[0]));
  return isMostlyNumbers && (isAlike(previous) || isAlike(next));
}

/** Drops the columns of labels or remarks. Any other word among the numbers is a fault. */
function withoutLabels(header: string[][], rows: Row[]): { header: string[][]; rows: Row[] } {
  const isLabel = (column: number): boolean =>
    !rows.some(({ cells }) => isNumber(cells[column] ?? "")) &&
    columnOf(header.at(-1)?.[column] ?? "").kind === "unknown";
  const wordy = new Set(rows.flatMap(({ cells }) => cells.flatMap((cell, i) => (isWord(cell) ? [i] : []))));
  const labels = new Set([...wordy].filter(isLabel));
  const kept = (cells: string[]): string[] => cells.filter((_, column) => !labels.has(column));
  const trimmed = rows.map((row) => ({ ...row, cells: kept(row.cells) }));
  for (const { line, cells } of trimmed) {
    const word = cells.find(isWord);
    if (word !== undefined)
      throw new InputError(
        `Line ${line} holds "${word.slice(0, 30)}", which is not a number. Correct or remove it.`,
      );
  }
  return { header: header.map(kept), rows: trimmed };
}

export function readBlocks(text: string): Block[] {
  const groups: { header: string[][]; rows: Row[] }[] = [];
  let header: string[][] = [];
  rowsOf(text).forEach((row, i, rows) => {
    const isUnderway = groups.length > 0 && header.length === 0;
    if (!isData(row, isUnderway ? rows[i - 1] : undefined, rows[i + 1])) return void header.push(row.cells);
    if (!isUnderway) groups.push({ header, rows: [] });
    header = [];
    groups[groups.length - 1].rows.push(row);
  });

  const tables = groups.map((group) => withoutLabels(group.header, group.rows));
  const mark = decimalMarkOf(tables.flatMap(({ rows }) => rows.flatMap(({ cells }) => cells)));
  const valueOf = (cell: string): number | undefined => (BLANK.test(cell) ? undefined : numberIn(cell, mark));
  return tables.map((table) => ({
    header: table.header,
    rows: table.rows.map(({ line, cells }) => ({ line, values: cells.map(valueOf) })),
  }));
}
