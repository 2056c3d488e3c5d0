/**
 * Numeric fields that are written as expressions in the scenario's parameters.
 *
 * A parsed scenario holds plain numbers, so no solver knows of formulas. Each formula is remembered under a symbol
 * on the object, source, monitor or annotation that it belongs to, so it follows that item through copying and
 * reordering. It lasts until an edit gives the field another value.
 */
import { InputError, type Path } from "./errors";
import { compileExpression, ExpressionError, substitute } from "./expression";
import type { Scenario } from "./schema";

const FORMULAS = Symbol("formulas");

export interface Formula {
  path: Path;
  text: string;
  /** What the text came to. It is still text where it depends on position. */
  value: number | string;
}

type Tree = Record<PropertyKey, unknown> & { [FORMULAS]?: Formula[] };

export const readPath = (root: object, path: Path): unknown =>
  path.reduce<unknown>((node, key) => (node as Tree | undefined)?.[key], root);

/** Undefined removes the value, which leaves it at its default. */
export function writePath(root: object, path: Path, value: unknown): void {
  const parent = readPath(root, path.slice(0, -1)) as Tree;
  const key = path[path.length - 1];
  if (value === undefined) delete parent[key];
  else parent[key] = value;
}

export type ParameterValues = ReadonlyMap<string, number>;

export const valuesOf = ({ parameters = {} }: Pick<Scenario, "parameters">): ParameterValues =>
  new Map(Object.entries(parameters).map(([name, { value }]) => [name, value]));

export function evaluateFormula(text: string, parameters: ParameterValues, path: Path): number {
  try {
    const value = compileExpression(text, [...parameters.keys()])([...parameters.values()]);
    if (Number.isFinite(value)) return value;
    throw new ExpressionError(`It comes to ${value}.`);
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    throw InputError.at(
      path,
      `Must be a finite number or a formula, not "${text.slice(0, 60)}". ${error.message}`,
    );
  }
}

/** Whether text names a coordinate, the time or a part of a wall's normal. */
export const namesVariable = (text: string): boolean => /\b([xyzrt]|n[xyz])\b/.test(text);

/** For a field that may vary with position: a number if it does not, and otherwise text free of parameters. */
export function evaluateGraded(text: string, parameters: ParameterValues, path: Path): number | string {
  const free = substitute(text, parameters);
  return namesVariable(free) ? free : evaluateFormula(text, parameters, path);
}

/** An item of a list owns its formulas, and the scenario all the others. */
function ownerOf(scenario: Scenario, path: Path): [owner: Tree, within: Path] {
  const depth = typeof path[1] === "number" ? 2 : 0;
  return [readPath(scenario, path.slice(0, depth)) as Tree, path.slice(depth)];
}

export function remember(scenario: Scenario, formula: Formula): void {
  const [owner, path] = ownerOf(scenario, formula.path);
  (owner[FORMULAS] ??= []).push({ ...formula, path });
}

export function formulaAt(scenario: Scenario, fullPath: Path): string | undefined {
  const [owner, within] = ownerOf(scenario, fullPath);
  return owner?.[FORMULAS]?.find(({ path }) => path.join() === within.join())?.text;
}

/** A deep copy as it would be written down: plain JSON, with the formulas that still hold back in their places. */
export function toDocument(node: unknown): unknown {
  if (Array.isArray(node)) return node.map(toDocument);
  if (typeof node !== "object" || node === null) return node;
  const copy = Object.fromEntries(Object.entries(node).map(([key, value]) => [key, toDocument(value)]));
  for (const { path, text, value } of (node as Tree)[FORMULAS] ?? []) {
    if (readPath(copy, path) === value) writePath(copy, path, text);
  }
  return copy;
}

/** `next`, built from the parts of `previous` that it leaves unchanged, so that views can compare by identity. */
export function shareUnchanged<Node>(previous: unknown, next: Node): Node {
  if (typeof previous !== "object" || typeof next !== "object" || !previous || !next) return next;
  const [old, fresh] = [previous as Tree, next as Tree];
  const keys = Reflect.ownKeys(fresh);
  let isSame = keys.length === Reflect.ownKeys(old).length;
  for (const key of keys) {
    fresh[key] = shareUnchanged(old[key], fresh[key]);
    isSame &&= fresh[key] === old[key];
  }
  return (isSame ? previous : next) as Node;
}

/** A deep copy that keeps the formulas, which `structuredClone` would drop. */
export function cloneWithFormulas<Node>(node: Node): Node {
  if (Array.isArray(node)) return node.map(cloneWithFormulas) as Node;
  if (typeof node !== "object" || node === null) return node;
  return Object.fromEntries(
    Reflect.ownKeys(node).map((key) => [key, cloneWithFormulas((node as Tree)[key])]),
  ) as Node;
}

export function rewriteFormulas(scenario: Scenario, rewrite: (text: string) => string): void {
  const { objects, sources, monitors, annotations } = scenario;
  const owners = [scenario, ...objects, ...sources, ...monitors, ...annotations] as Tree[];
  for (const formula of owners.flatMap((owner) => owner[FORMULAS] ?? []))
    formula.text = rewrite(formula.text);
}
