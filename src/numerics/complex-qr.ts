/** Eigenvalues of a small complex matrix by the shifted QR iteration, which finds repeated ones to full precision. */
import { abs, add, type Complex, complex, multiply, scale, sqrt, subtract } from "./complex";
import type { ComplexMatrix } from "./eigenvalues";

/** For one eigenvalue. It takes two or three as a rule. */
const MOST_SWEEPS = 60;

/** The unitary matrix [[p̄, q̄], [−q, p]], which turns a multiple of (p, q) onto the first axis. */
type Rotation = [p: Complex, q: Complex];

function rotationFor(first: Complex, second: Complex): Rotation {
  const length = Math.hypot(first.re, first.im, second.re, second.im);
  return length < 1e-300 ? [complex(1), complex(0)] : [scale(first, 1 / length), scale(second, 1 / length)];
}

class Square {
  private readonly size: number;
  private readonly re: Float64Array;
  private readonly im: Float64Array;

  constructor(matrix: ComplexMatrix) {
    this.size = matrix.length;
    this.re = new Float64Array(matrix.flat().map(({ re }) => re));
    this.im = new Float64Array(matrix.flat().map(({ im }) => im));
  }

  at(row: number, column: number): Complex {
    return complex(this.re[row * this.size + column], this.im[row * this.size + column]);
  }

  /** A similarity, which mixes rows and columns `top` and `top` + 1. */
  rotate(top: number, [p, q]: Rotation): void {
    const { size } = this;
    for (let k = 0; k < size; k++) this.mix(top * size + k, size, p, q, 1);
    for (let k = 0; k < size; k++) this.mix(k * size + top, 1, p, q, -1);
  }

  /** A `sign` of −1 conjugates the rotation. */
  private mix(first: number, stride: number, p: Complex, q: Complex, sign: number): void {
    const { re, im } = this;
    const second = first + stride;
    const [pIm, qIm] = [sign * p.im, sign * q.im];
    const [xRe, xIm, yRe, yIm] = [re[first], im[first], re[second], im[second]];
    re[first] = p.re * xRe + pIm * xIm + q.re * yRe + qIm * yIm;
    im[first] = p.re * xIm - pIm * xRe + q.re * yIm - qIm * yRe;
    re[second] = p.re * yRe - pIm * yIm - q.re * xRe + qIm * xIm;
    im[second] = p.re * yIm + pIm * yRe - q.re * xIm - qIm * xRe;
  }
}

/** Wilkinson's: the eigenvalue of the last 2 × 2 block that is nearer its last entry. */
function shiftAt(square: Square, last: number): Complex {
  const corner = square.at(last, last);
  const half = scale(subtract(square.at(last - 1, last - 1), corner), 0.5);
  const root = sqrt(
    add(multiply(half, half), multiply(square.at(last, last - 1), square.at(last - 1, last))),
  );
  const [first, second] = [add(half, root), subtract(half, root)];
  return add(corner, abs(first) < abs(second) ? first : second);
}

export function eigenvaluesByQr(matrix: ComplexMatrix): Complex[] {
  const square = new Square(matrix);
  const size = matrix.length;
  const negligible = 1e-15 * Math.max(...matrix.flat().map(abs));
  const clear = (row: number, column: number): void =>
    square.rotate(row - 1, rotationFor(square.at(row - 1, column), square.at(row, column)));
  for (let column = 0; column < size - 2; column++)
    for (let row = size - 1; row > column + 1; row--) clear(row, column);

  for (let last = size - 1; last > 0; last--) {
    for (let sweep = 1; sweep <= MOST_SWEEPS; sweep++) {
      let first = last;
      while (first > 0 && abs(square.at(first, first - 1)) > negligible) first--;
      if (first === last) break;
      // An odd shift now and then breaks any cycle.
      const nudge = complex(sweep % 10 === 0 ? abs(square.at(last, last - 1)) : 0);
      const lead = subtract(square.at(first, first), add(shiftAt(square, last), nudge));
      square.rotate(first, rotationFor(lead, square.at(first + 1, first)));
      for (let row = first + 2; row <= last; row++) clear(row, row - 2);
    }
  }
  return matrix.map((_, k) => square.at(k, k));
}
