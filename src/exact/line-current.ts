import { hankelTable } from "../numerics/bessel";
import { type Complex, complex, scale } from "../numerics/complex";
import { TAU } from "../numerics/scalar";

/** The scalar at a distance from a unit point current in empty 2D space: −(ω/4) H₀(kr). */
export function lineCurrentField(frequency: number, distance: number): Complex {
  const omega = TAU * frequency;
  return scale(hankelTable(complex(omega * distance), 1)[0], -omega / 4);
}
