/**
 * Linear algebra as plain data. An algorithm is written once, as a list of operations on one flat memory, and
 * `src/solver/machine` replays the list in WebAssembly or in WGSL. Scalars live in that memory too, so nothing is read
 * back between one operation and the next.
 */
import type { BlockMatrix } from "../block-sparse";
import type { Lines } from "../sine-transform";
import type { SparseMatrix } from "../sparse";

/** A range of the memory. */
export interface Vector {
  at: number;
  size: number;
}

/** A vector of one value. */
export type Scalar = Vector;
export type Matrix = SparseMatrix | BlockMatrix;

/** Hands out ranges of the memory. */
export class Workspace {
  size = 0;
  /** What the memory holds at the start, where that is not zero. */
  readonly contents: [Vector, Float64Array][] = [];

  vector(contents: number | Float64Array): Vector {
    const vector = { at: this.size, size: typeof contents === "number" ? contents : contents.length };
    this.size += vector.size;
    if (typeof contents !== "number") this.contents.push([vector, contents]);
    return vector;
  }

  vectors(count: number, size: number): Vector[] {
    return Array.from({ length: count }, () => this.vector(size));
  }

  scalars(count: number): Scalar[] {
    return this.vectors(count, 1);
  }
}

export type Layout = Pick<Workspace, "size" | "contents">;

export const slice = ({ at }: Vector, first: number, size = 1): Vector => ({ at: at + first, size });

/** In the order of their codes in `shaders/krylov/reduce.wgsl`. */
export const OPERATORS = ["plus", "minus", "times", "over", "larger", "exceeds", "root"] as const;
type Operator = (typeof OPERATORS)[number];

/** `attainable` stands for the smallest relative residual worth iterating to in the back end's precision. */
export type Formula = number | Scalar | "attainable" | [Operator, Formula, Formula];

const operator =
  (name: Operator) =>
  (first: Formula, ...others: Formula[]): Formula =>
    others.reduce((left, right) => [name, left, right], first);

export const plus = operator("plus");
export const minus = operator("minus");
export const times = operator("times");
/** Division by zero gives zero, so an iteration that has converged exactly stays put. */
export const over = operator("over");
export const larger = operator("larger");
/** 1 if the first is the greater, and otherwise 0. */
export const exceeds = operator("exceeds");
/** The square root. Rounding may make a square slightly negative, which counts as zero. */
export const root = (square: Formula): Formula => ["root", square, 0];

export type Term = [weight: number | Scalar, Vector];
/** Sets a vector to the sum of up to three terms, among which it may be. */
export type Line = [target: Vector, ...terms: Term[]];
export type Dot = [target: Scalar, Vector, Vector];
export type Assignment = [target: Scalar, Formula];

export interface Product {
  kind: "product";
  matrix: Matrix;
  input: Vector;
  output: Vector;
  /** output = keep · output + factor · matrix · input */
  keep: number;
  factor: number;
}

/** f(T)·e₁ for a small T, symmetric and tridiagonal unless it has `upper`, with f as a Chebyshev series on [0, top]. */
export interface TridiagonalFunction {
  kind: "tridiagonal";
  diagonal: Vector;
  offDiagonal: Vector;
  /** For a Hessenberg matrix, the entries above the diagonal, column by column. `offDiagonal` then lies below it only. */
  upper?: Vector;
  series: Vector;
  top: number;
  /** It holds the last result, one value shorter, and takes the new one. */
  result: Vector;
  /** Takes ‖new − last‖ / ‖new − f(0)·e₁‖. */
  change: Scalar;
}

/** `SineTransform.apply`, in place. */
export interface SineLines {
  kind: "sine";
  lines: Lines;
  values: Vector;
  factors?: Float64Array;
}

export interface Loop {
  kind: "loop";
  /** The body repeats while this is not 0. */
  isRunning: Scalar;
  most: number;
  /** The GPU cannot break off, so it queues this many rounds, and those that are not needed do nothing. */
  queued: number;
  body: Operation[];
}

export type Operation =
  | Product
  | TridiagonalFunction
  | SineLines
  | Loop
  | { kind: "update"; lines: Line[] }
  | { kind: "reduce"; dots: Dot[]; assignments: Assignment[]; compares?: boolean };

/** The operations that set `output` to a linear map of `input`. */
export type LinearMap = (input: Vector, output: Vector) => Operation[];

export const multiply = (
  matrix: Matrix,
  input: Vector,
  output: Vector,
  { keep = 0, factor = 1 } = {},
): Operation => ({ kind: "product", matrix, input, output, keep, factor });

export const mapOf =
  (matrix: Matrix, factor = 1): LinearMap =>
  (input, output) => [multiply(matrix, input, output, { factor })];

/** The lines run in order, in one pass over vectors of one size. */
export const update = (...lines: Line[]): Operation => ({ kind: "update", lines });

export const identity: LinearMap = (input, output) => [update([output, [1, input]])];

/** Takes the dot products, all of one size, and then makes the assignments in order. */
export const reduce = (dots: Dot[], ...assignments: Assignment[]): Operation => ({
  kind: "reduce",
  dots,
  assignments,
});

/** Counts the entries of the first vector that are larger in size than those of the second, and then makes the assignments. */
export const countLarger = (dot: Dot, ...assignments: Assignment[]): Operation => ({
  kind: "reduce",
  dots: [dot],
  assignments,
  compares: true,
});

export const assign = (...assignments: Assignment[]): Operation => reduce([], ...assignments);

export const repeatWhile = (
  isRunning: Scalar,
  most: number,
  body: Operation[],
  queued = most,
): Operation => ({
  kind: "loop",
  isRunning,
  most,
  queued,
  body,
});

export const rowsOf = (matrix: Matrix): number =>
  (matrix.offsets.length - 1) * ("blocks" in matrix ? matrix.blockSize : 1);

export function matricesIn(operations: readonly Operation[]): Matrix[] {
  const all = operations.flatMap((operation) => {
    if (operation.kind === "loop") return matricesIn(operation.body);
    return operation.kind === "product" ? [operation.matrix] : [];
  });
  return [...new Set(all)];
}
