import { dot, norm, scaled, type Vector } from "../geometry/vectors";
import { add, type Complex, complex, multiply, polar, scale } from "../numerics/complex";
import { TAU } from "../numerics/scalar";

/** E at `offset` from an electric current element in empty space, whose current times length is `moment`. */
export function dipoleField(moment: Vector, offset: Vector, frequency: number): Complex[] {
  const [k, r] = [TAU * frequency, norm(offset)];
  const outward = scaled(offset, 1 / r);
  const wave = multiply(complex(0, k), polar(1 / (2 * TAU * r), k * r));
  const near = complex(1 / (k * r) ** 2, -1 / (k * r));
  return moment.map((part, axis) => {
    const radial = outward[axis] * dot(outward, moment);
    return multiply(wave, add(complex(part - radial), scale(near, 3 * radial - part)));
  });
}
