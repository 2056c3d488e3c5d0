/**
 * Splits an expression in place and time into a sum of products, each of a shape in space and a course in time.
 * The shapes are then worked out once, and a step needs only a few numbers from the host.
 */
import { InputError, type Path } from "../../scenario/errors";

export interface Product {
  space: string;
  time: string;
}

const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|[a-z_]\w*|\*\*|\S/gi;
const MOST_PRODUCTS = 64;

/** The expression must be valid. */
export function separate(expression: number | string, path: Path): Product[] {
  if (expression === 0) return [];
  const products = splitSum(String(expression).replaceAll("−", "-").match(TOKEN) ?? []);
  if (products) return products;
  throw InputError.at(
    path,
    'Time must enter as a factor, as in "sin(x) * cos(t) + 2 * t". Write it as a sum of such products: sin(x - t) is sin(x) * cos(t) - cos(x) * sin(t).',
  );
}

const hasTime = (tokens: string[]): boolean => tokens.includes("t");
const hasSpace = (tokens: string[]): boolean => tokens.some((token) => /^n?[xyz]$/.test(token));

/** Cuts before each of these operators that stands between two operands, outside all brackets. */
function cutAt(tokens: string[], operators: string[]): string[][] {
  const parts: string[][] = [[]];
  let depth = 0;
  tokens.forEach((token, i) => {
    const followsOperand = i > 0 && /[\w.)]$/.test(tokens[i - 1]);
    if (depth === 0 && followsOperand && operators.includes(token)) parts.push([]);
    depth += Number(token === "(") - Number(token === ")");
    parts[parts.length - 1].push(token);
  });
  return parts;
}

function splitSum(tokens: string[]): Product[] | undefined {
  if (!hasTime(tokens)) return [{ space: tokens.join(" "), time: "1" }];
  const terms = cutAt(tokens, ["+", "-"]).map(splitProduct);
  return terms.every((term) => term !== undefined) ? terms.flat() : undefined;
}

function splitProduct(tokens: string[]): Product[] | undefined {
  let products: Product[] = [{ space: "1", time: "1" }];
  for (const [i, part] of cutAt(tokens, ["*", "/"]).entries()) {
    const [operator, ...factor] = i === 0 ? ["*", ...part] : part;
    const pieces = splitFactor(factor);
    if (!pieces || (operator === "/" && pieces.length > 1)) return undefined;
    const join = (own: string, other: string): string =>
      other === "1" ? own : `${own}${operator}(${other})`;
    products = products.flatMap(({ space, time }) =>
      pieces.map((piece) => ({ space: join(space, piece.space), time: join(time, piece.time) })),
    );
    if (products.length > MOST_PRODUCTS) return undefined;
  }
  return products;
}

function splitFactor(tokens: string[]): Product[] | undefined {
  const [first, ...rest] = tokens;
  if (!hasTime(tokens)) return [{ space: tokens.join(" "), time: "1" }];
  if (!hasSpace(tokens)) return [{ space: "1", time: tokens.join(" ") }];
  if (first === "+" || first === "-")
    return splitFactor(rest)?.map(({ space, time }) => ({ space: `${first}(${space})`, time }));
  const isBracketed = first === "(" && cutAt(tokens, ["^", "**"]).length === 1;
  return isBracketed ? splitSum(rest.slice(0, -1)) : undefined;
}
