/** Converts between a scenario's own numbers (c = ε₀ = μ₀ = 1) and the units that people use. */
import { roundTo } from "../numerics/scalar";
import type { Unit } from "./schema";

const LIGHT_SPEED = 299_792_458; // m/s
const VACUUM_IMPEDANCE = 376.730313412; // Ω
const PLANCK = 4.135667696e-15; // eV·s

export type Quantity = "length" | "time" | "frequency" | "energy" | "conductivity";

/** A scenario's number times `factor` is the value in `symbol`. */
export interface DisplayUnit {
  symbol: string;
  factor: number;
}

interface UnitSystem {
  metres: number;
  length: string;
  time: [symbol: string, seconds: number];
  frequency: [symbol: string, hertz: number];
}

const SYSTEMS: Record<Unit, UnitSystem> = {
  nm: { metres: 1e-9, length: "nm", time: ["fs", 1e-15], frequency: ["THz", 1e12] },
  um: { metres: 1e-6, length: "µm", time: ["fs", 1e-15], frequency: ["THz", 1e12] },
  mm: { metres: 1e-3, length: "mm", time: ["ps", 1e-12], frequency: ["GHz", 1e9] },
  m: { metres: 1, length: "m", time: ["ns", 1e-9], frequency: ["MHz", 1e6] },
};

export const metresIn = (unit: Unit): number => SYSTEMS[unit].metres;

/** `energy` shows a frequency as a photon's energy. Without a unit, every number is shown as it is. */
export function displayUnit(quantity: Quantity, unit: Unit | undefined): DisplayUnit {
  if (!unit) return { symbol: "", factor: 1 };
  const { metres, length, time, frequency } = SYSTEMS[unit];
  switch (quantity) {
    case "length":
      return { symbol: length, factor: 1 };
    case "time":
      return { symbol: time[0], factor: metres / LIGHT_SPEED / time[1] };
    case "frequency":
      return { symbol: frequency[0], factor: LIGHT_SPEED / metres / frequency[1] };
    case "energy":
      return { symbol: "eV", factor: (PLANCK * LIGHT_SPEED) / metres };
    case "conductivity":
      return { symbol: "S/m", factor: 1 / (VACUUM_IMPEDANCE * metres) };
  }
}

/** How many µm one unit of length is. */
export const micronsIn = (unit: Unit): number => roundTo(SYSTEMS[unit].metres * 1e6, 1);

/** A length typed with a unit of its own, such as "80 nm", in the scene's unit. Undefined for any other text. */
export function readLength(text: string, unit: Unit): number | undefined {
  const [, digits, symbol] = /^(-?\d*[.,]?\d+) *(nm|[uµμ]m|mm|m)$/.exec(text) ?? [];
  if (!symbol) return undefined;
  const typed = symbol.replace(/[µμ]/, "u") as Unit;
  return roundTo((Number(digits.replace(",", ".")) * micronsIn(typed)) / micronsIn(unit), 12);
}

/** A wavelength given in µm, in whichever unit suits its size. */
export function formatMicrons(microns: number): string {
  const unit = microns < 1 ? "nm" : microns < 1e3 ? "um" : microns < 1e6 ? "mm" : "m";
  return formatQuantity(microns / micronsIn(unit), "length", unit, 4);
}

export function formatQuantity(
  value: number,
  quantity: Quantity,
  unit: Unit | undefined,
  digits = 3,
): string {
  const { symbol, factor } = displayUnit(quantity, unit);
  return `${roundTo(value * factor, digits)} ${symbol}`.trim();
}

/** A label with its unit in brackets, where there is one. */
export function labelWithUnit(label: string, quantity: Quantity, unit: Unit | undefined): string {
  const { symbol } = displayUnit(quantity, unit);
  return symbol ? `${label} (${symbol})` : label;
}
