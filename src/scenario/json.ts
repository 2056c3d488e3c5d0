/** JSON as people edit it by hand: with comments, trailing commas, and indentation pasted from a web page. */
import stripComments from "strip-json-comments";
import { InputError, messageOf } from "./errors";

export function parseJson(text: string, kind: string): unknown {
  if (text.trim() === "") throw new InputError(`The file is empty. A ${kind} is a JSON object.`);
  try {
    return JSON.parse(text);
  } catch {
    return parseLoosely(text);
  }
}

function parseLoosely(text: string): unknown {
  // A string cannot span lines, so the spaces at a line's ends lie outside any.
  const lines = text.split(/\r\n?|\n/).map((line) => line.trim());
  const strict = stripComments(lines.join("\n"), { trailingCommas: true });
  try {
    return JSON.parse(strict);
  } catch (error) {
    throw new InputError(`The file is not valid JSON${describeFault(messageOf(error), strict)}`);
  }
}

const LOOKALIKES: [pattern: RegExp, advice: string][] = [
  [/[“”„‘’']/, 'Text goes in straight double quotes, "like this".'],
  [/[−–]/, "A minus sign must be a plain hyphen."],
  [/[^\S \t\n]/, "A no-break space must be a plain one."],
  [
    /\b(True|False|None|NaN|Infinity)\b/,
    "JSON has true, false and finite numbers, but not Python's words for them.",
  ],
];

function describeFault(reason: string, text: string): string {
  // Not every message of the engine's has a position, so the first lookalike outside a string is sought too.
  const lines = text.split("\n");
  for (const [number, line] of lines.entries()) {
    const outside = line.length < 10_000 ? line.replace(/"(?:[^"\\]|\\.)*"/g, "") : "";
    const advice = LOOKALIKES.find(([pattern]) => pattern.test(outside))?.[1];
    if (advice) return ` on line ${number + 1}. ${advice}`;
  }
  const stated = /position (\d+)/.exec(reason);
  const position = stated ? Number(stated[1]) : strayTokenIn(text);
  const line = position < text.length ? ` on line ${text.slice(0, position).split("\n").length}` : "";
  return `${line}: ${reason.replace(/(( in JSON)? at position|, (\.\.\.)?").*/s, "")}`;
}

/** Where V8 meets a character that no JSON could have there, which its message does not say. Otherwise the text's length. */
function strayTokenIn(text: string): number {
  const hasStray = (length: number): boolean => {
    try {
      JSON.parse(text.slice(0, length));
      return false;
    } catch (error) {
      return messageOf(error).startsWith("Unexpected token");
    }
  };
  let [clean, faulty] = [0, text.length + 1];
  while (faulty - clean > 1) {
    const middle = (clean + faulty) >> 1;
    if (hasStray(middle)) faulty = middle;
    else clean = middle;
  }
  return clean;
}
