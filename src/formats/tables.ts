/** Monitor results as CSV. */
import type { MonitorResult } from "../engine/monitors/types";
import type { Monitor, Scenario } from "../scenario/schema";
import { displayUnit, type Quantity } from "../scenario/units";

type Cell = string | number | null;

/** Spreadsheets run text that starts like a formula, so such text gets a leading apostrophe. */
function toField(cell: Cell): string {
  if (typeof cell !== "string") return cell === null ? "" : String(cell);
  const text = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\r\n\t]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

const toCsv = (rows: readonly Cell[][]): string =>
  rows.map((row) => `${row.map(toField).join(",")}\r\n`).join("");

const COLUMNS: Record<string, { name: string; quantity?: Quantity }> = {
  t: { name: "time", quantity: "time" },
  frequencies: { name: "frequency", quantity: "frequency" },
  angles: { name: "angle (degrees)" },
  elevations: { name: "elevation (degrees)" },
  ...Object.fromEntries(
    ["scattering", "absorption", "extinction", "rcs"].map((name) => [name, { name, quantity: "length" }]),
  ),
};

/** A header and a row for each time, frequency, or frequency and angle, in the units that the page shows. */
export function monitorCsv({ id }: Monitor, result: MonitorResult, { unit, domain }: Scenario): string {
  const columns = Object.entries(result).map(([key, values]) => {
    const { name, quantity } = COLUMNS[key] ?? { name: key };
    const { symbol, factor } = quantity ? displayUnit(quantity, unit) : { symbol: "", factor: 1 };
    const isArea = quantity === "length" && domain.min.length === 3;
    return {
      key,
      values,
      factor: isArea ? factor ** 2 : factor,
      heading: symbol ? `${name} (${symbol}${isArea ? "²" : ""})` : name,
    };
  });
  const angles = result.angles?.length ?? 1;
  const directions = angles * (result.elevations?.length ?? 1);
  const rows = columns[0].values.flatMap((_, i) =>
    Array.from({ length: directions }, (_direction, k): Cell[] => [
      id,
      ...columns.map(({ key, values, factor }) => {
        const entry =
          values[key === "angles" ? k % angles : key === "elevations" ? Math.floor(k / angles) : i];
        const value = Array.isArray(entry) ? entry[k] : entry;
        return value === null ? null : value * factor;
      }),
    ]),
  );
  return toCsv([["monitor", ...columns.map(({ heading }) => heading)], ...rows]);
}
