/** The scenario's JSON Schema, for editors. It gives the shape alone: the rules that tie parts together are not in it. */
import * as z from "zod/mini";
import { scenarioSchema } from "./schema";

const FORMULA = { type: "string", description: "A formula in the scenario's parameters." };

function allowingFormulas(node: unknown): unknown {
  if (Array.isArray(node)) return node.map(allowingFormulas);
  if (typeof node !== "object" || node === null) return node;
  const isNumber = "type" in node && (node.type === "number" || node.type === "integer");
  if (isNumber && !("const" in node)) return { anyOf: [node, FORMULA] };
  return Object.fromEntries(Object.entries(node).map(([key, child]) => [key, allowingFormulas(child)]));
}

export const scenarioJsonSchema = (): object => ({
  title: "Phasefront scenario",
  ...(allowingFormulas(z.toJSONSchema(scenarioSchema, { io: "input", target: "draft-7" })) as object),
});
