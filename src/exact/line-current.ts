import type { Point } from "../geometry/rings";
import { besselSlope, besselTable, hankelTable } from "../numerics/bessel";
import { add, type Complex, complex, divide, multiply, scale } from "../numerics/complex";
import { TAU } from "../numerics/scalar";
import type { Polarization } from "./medium";

/** The scalar at a distance from a unit point current in empty 2D space: −(ω/4) H₀(kr). */
export function lineCurrentField(frequency: number, distance: number): Complex {
  const omega = TAU * frequency;
  return scale(hankelTable(complex(omega * distance), 1)[0], -omega / 4);
}

/** The same at `at`, from a current at `from`, with a metal rod round the origin. By Graf's addition theorem. */
export function lineCurrentBesideRod(
  frequency: number,
  [from, at]: [Point, Point],
  { polarization, radius }: { polarization: Polarization; radius: number },
): Complex {
  const k = TAU * frequency;
  const top = Math.ceil(k * radius) + 24;
  const [onRod, onSource, onPoint] = [radius, Math.hypot(...from), Math.hypot(...at)].map((rho) =>
    hankelTable(complex(k * rho), top + 1),
  );
  const regular = besselTable(complex(k * radius), top + 1).j;
  const pinned = polarization === "tm" ? (table: Complex[], n: number) => table[n] : besselSlope;
  const angle = Math.atan2(at[1], at[0]) - Math.atan2(from[1], from[0]);
  let field = lineCurrentField(frequency, Math.hypot(at[0] - from[0], at[1] - from[1]));
  for (let n = 0; n <= top; n++) {
    const echo = multiply(divide(pinned(regular, n), pinned(onRod, n)), multiply(onSource[n], onPoint[n]));
    field = add(field, scale(echo, (k / 4) * (n === 0 ? 1 : 2) * Math.cos(n * angle)));
  }
  return field;
}
