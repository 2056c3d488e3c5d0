import { InputError } from "../../scenario/errors";
import { decodeText } from "../../scenario/text";
import type { OpticalData } from "./data";
import { isDatabasePage, readDatabasePage } from "./database";
import { readTable, type TableHints } from "./table";

const LARGEST_FILE = 20e6;

/** UTF-8, UTF-16 of either byte order with or without its mark, or a spreadsheet's Windows-1252. */
export function decodeData(bytes: Uint8Array): string {
  if (bytes.length > LARGEST_FILE)
    throw new InputError("The file is over 20 MB. Keep only the rows that you need.");
  if (bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3)
    throw new InputError("This is a workbook or an archive. Save the sheet as CSV, or paste its columns.");
  try {
    return decodeText(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** Reads a database page or a table. It goes by the text, since a paste has no file name. */
export function readOpticalData(text: string, hints: TableHints = {}): OpticalData {
  const clean = text
    .replace(/^\uFEFF/, "")
    .replace(/\r\n?/g, "\n")
    .replaceAll("−", "-")
    // Fixed spaces, and the full-width forms of East Asian keyboards.
    .replace(/[\u00A0\u2009\u202F\u3000\uFF01-\uFF5E]/g, (character) => character.normalize("NFKC"));
  return isDatabasePage(clean) ? readDatabasePage(clean) : readTable(clean, hints);
}
