/** Arithmetic typed by users, compiled to closures over a fixed list of names. Nothing in it can run code. */
import { suggest } from "./errors";

/** Takes the variables' values in the order they were named when compiling. */
export type Expression = (values: readonly number[]) => number;

export class ExpressionError extends Error {}

const LONGEST_EXPRESSION = 1000;

const CONSTANTS = new Map([
  ["pi", Math.PI],
  ["e", Math.E],
]);

const FUNCTIONS = new Map<string, (a: number, b: number) => number>(
  Object.entries({
    sin: Math.sin,
    cos: Math.cos,
    tan: Math.tan,
    asin: Math.asin,
    acos: Math.acos,
    atan: Math.atan,
    atan2: Math.atan2,
    sinh: Math.sinh,
    cosh: Math.cosh,
    tanh: Math.tanh,
    sech: (x: number) => 1 / Math.cosh(x),
    exp: Math.exp,
    log: Math.log,
    sqrt: Math.sqrt,
    abs: Math.abs,
    sign: Math.sign,
    floor: Math.floor,
    step: (x: number) => (x >= 0 ? 1 : 0),
    min: Math.min,
    max: Math.max,
    pow: Math.pow,
    hypot: Math.hypot,
  }),
);

const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|[a-z_]\w*|\*\*|\S/gi;

export function compileExpression(text: string, variables: readonly string[]): Expression {
  if (text.length > LONGEST_EXPRESSION) {
    throw new ExpressionError(`The expression is longer than ${LONGEST_EXPRESSION} characters.`);
  }
  return new Parser(tokensOf(text), variables).whole();
}

/** Whether a parameter may have this name. */
export const isFreeName = (name: string): boolean =>
  /^[a-z]\w*$/i.test(name) && !/^[xyzr]$/.test(name) && !CONSTANTS.has(name) && !FUNCTIONS.has(name);

/** Its numbers, names, operators and brackets. */
export const tokensOf = (text: string): string[] => text.replaceAll("−", "-").match(TOKEN) ?? [];

/** Writes values, or other names, in place of names. */
export const substitute = (text: string, values: ReadonlyMap<string, number | string>): string =>
  text.replace(TOKEN, (token) => {
    const value = values.get(token);
    return typeof value === "number" ? `(${value})` : (value ?? token);
  });

/** Recursive descent. Powers bind tighter than a sign, so −x^2 is −(x^2), and group to the right. */
class Parser {
  private position = 0;

  constructor(
    private readonly tokens: readonly string[],
    private readonly variables: readonly string[],
  ) {}

  whole(): Expression {
    const result = this.sum();
    if (this.position < this.tokens.length) throw this.unexpected("an operator such as * or +");
    return result;
  }

  private sum(): Expression {
    let result = this.product();
    for (let operator = this.accept("+", "-"); operator; operator = this.accept("+", "-")) {
      const left = result;
      const right = this.product();
      result = operator === "+" ? (at) => left(at) + right(at) : (at) => left(at) - right(at);
    }
    return result;
  }

  private product(): Expression {
    let result = this.signed();
    for (let operator = this.accept("*", "/"); operator; operator = this.accept("*", "/")) {
      const left = result;
      const right = this.signed();
      result = operator === "*" ? (at) => left(at) * right(at) : (at) => left(at) / right(at);
    }
    return result;
  }

  private signed(): Expression {
    const sign = this.accept("+", "-");
    if (!sign) return this.power();
    const operand = this.signed();
    return sign === "-" ? (at) => -operand(at) : operand;
  }

  private power(): Expression {
    const base = this.atom();
    if (!this.accept("^", "**")) return base;
    const exponent = this.signed();
    return (at) => base(at) ** exponent(at);
  }

  private atom(): Expression {
    if (this.accept("(")) {
      const inner = this.sum();
      this.expect(")");
      return inner;
    }
    const token = this.tokens[this.position] ?? "";
    if (!/^(\w|\.\d)/.test(token)) throw this.unexpected("a number, a name or (");
    this.position++;

    const constant = /^[\d.]/.test(token) ? Number(token) : CONSTANTS.get(token);
    if (constant !== undefined) return () => constant;
    const variable = this.variables.indexOf(token);
    if (variable >= 0) return (at) => at[variable];
    return this.call(token);
  }

  private call(name: string): Expression {
    const apply = FUNCTIONS.get(name);
    if (!apply) {
      const known = [...this.variables, ...CONSTANTS.keys(), ...FUNCTIONS.keys()];
      throw new ExpressionError(`"${name}" is not a known name. ${suggest(name, known)}`);
    }
    this.expect("(");
    const first = this.sum();
    let second: Expression = () => 0;
    if (apply.length === 2) {
      this.expect(",");
      second = this.sum();
    }
    this.expect(")");
    return (at) => apply(first(at), second(at));
  }

  private accept(...options: string[]): string | undefined {
    return options.includes(this.tokens[this.position]) ? this.tokens[this.position++] : undefined;
  }

  private expect(token: string): void {
    if (!this.accept(token)) throw this.unexpected(`"${token}"`);
  }

  private unexpected(wanted: string): ExpressionError {
    const found = this.position < this.tokens.length ? `"${this.tokens[this.position]}"` : "the end";
    return new ExpressionError(`Expected ${wanted} but found ${found}.`);
  }
}
