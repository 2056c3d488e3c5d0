/** Splits delimited text into blocks of numbers under their headings. */
import { InputError } from "../../scenario/errors";

export interface Block {
  /** The rows of text just above the numbers. The last are the headings, and any before them a title. */
  header: string[][];
  /** An empty cell is undefined. */
  rows: { line: number; values: (number | undefined)[] }[];
}

const STARTS_WITH_NUMBER = /^[\s",;]*[-+−]?[.,]?\d/;
const BLANK = /^(|-|nan|n\/a|#n\/a)$/i;

/** A space stands for any run of spaces and tabs. */
function delimiterOf(lines: string[]): string {
  const numeric = lines.filter((line) => STARTS_WITH_NUMBER.test(line) && !/[a-df-z]{2}/i.test(line));
  const samples = numeric.map((line) => line.trim().replace(/"[^"]*"/g, "0"));
  const mostHave = (pattern: RegExp): boolean =>
    2 * samples.filter((line) => pattern.test(line)).length > samples.length;
  if (mostHave(/;/)) return ";";
  if (mostHave(/[^,]\t/) && !mostHave(/\d +[-\d]/)) return "\t";
  // A space between two numbers means that any commas are decimal ones.
  return mostHave(/\d\s+[-+−\d.]/) || !mostHave(/,/) ? " " : ",";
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

/** NaN if it is no number. With both a comma and a point, the later one is the decimal mark. */
function numberIn(cell: string): number {
  const text = cell.replaceAll("−", "-");
  const isCommaDecimal = text.lastIndexOf(",") > text.lastIndexOf(".");
  const plain = isCommaDecimal ? text.replaceAll(".", "").replace(",", ".") : text.replaceAll(",", "");
  return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(plain) && Number.isFinite(Number(plain))
    ? Number(plain)
    : NaN;
}

export function readBlocks(text: string): Block[] {
  const lines = text.split(/\r\n?|\n/);
  const delimiter = delimiterOf(lines);
  const blocks: Block[] = [];
  let header: string[][] = [];

  lines.forEach((line, i) => {
    const isComment = /^\s*(#|%|\/\/)/.test(line);
    const cells = split(line.replace(/^\s*(#|%|\/\/)+\s*/, ""), delimiter);
    while (cells.at(-1) === "") cells.pop();
    const filled = cells.filter((cell) => !BLANK.test(cell));
    if (filled.length === 0) return;
    const words = filled.filter((cell) => Number.isNaN(numberIn(cell)));
    const isUnderway = blocks.length > 0 && header.length === 0;
    if (!isComment && words.length > 0 && isUnderway && !Number.isNaN(numberIn(filled[0])))
      throw new InputError(
        `Line ${i + 1} holds "${words[0].slice(0, 30)}", which is not a number. Correct or remove it.`,
      );
    if (isComment || words.length > 0) {
      header.push(cells);
      return;
    }
    if (!isUnderway) blocks.push({ header, rows: [] });
    header = [];
    const values = cells.map((cell) => (BLANK.test(cell) ? undefined : numberIn(cell)));
    blocks[blocks.length - 1].rows.push({ line: i + 1, values });
  });
  return blocks;
}
