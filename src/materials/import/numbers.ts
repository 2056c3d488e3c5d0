/** Numbers as spreadsheets write them, with either decimal mark and with separators between thousands. */
export type DecimalMark = "." | ",";

const PLAIN = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
/** 1,200 or 1.200, which is either 1200 or 1.2. */
const AMBIGUOUS = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = /^[-+]?[1-9]\d{0,2}([., '])\d{3}(\1\d{3})*(?!\1)([.,]\d*)?$/;

/** NaN if it is no number. `mark` is the decimal mark of the rest of the table, which settles an ambiguous cell. */
export function numberIn(cell: string, mark?: DecimalMark): number {
  const isDecimal = AMBIGUOUS.test(cell) && (mark === undefined || cell.includes(mark));
  const separator = isDecimal ? undefined : GROUPED.exec(cell)?.[1];
  const plain = (separator ? cell.replaceAll(separator, "") : cell).replace(",", ".");
  return PLAIN.test(plain) && Number.isFinite(Number(plain)) ? Number(plain) : NaN;
}

export const isNumber = (cell: string): boolean => !Number.isNaN(numberIn(cell));

/** The one decimal mark that these cells leave no doubt about, if there is one. */
export function decimalMarkOf(cells: readonly string[]): DecimalMark | undefined {
  const telling = cells.filter((cell) => !AMBIGUOUS.test(cell) && isNumber(cell));
  const marks = ([".", ","] as const).filter((mark) =>
    telling.some((cell) => cell.includes(mark) && GROUPED.exec(cell)?.[1] !== mark),
  );
  return marks.length === 1 ? marks[0] : undefined;
}
