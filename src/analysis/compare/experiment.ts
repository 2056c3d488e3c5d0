/** One scene, and the ways in which it is to be solved side by side. Lessons and shared comparisons hold these. */
import * as z from "zod/mini";
import { chooseMethod, METHODS } from "../../methods/registry";
import { formatPath, InputError, isInputError, type Path } from "../../scenario/errors";
import { parseScenario, parseWith } from "../../scenario/parse";
import { record, type Scenario } from "../../scenario/schema";

export const MOST_PANES = 4;
export const DISPLAYS = ["field", "error", "difference"] as const;
export type Display = (typeof DISPLAYS)[number];

const paneSchema = record({
  label: z.optional(z.string().check(z.maxLength(80))),
  method: z.optional(z.string().check(z.maxLength(200))),
  options: z.optional(z.record(z.string(), z.union([z.number(), z.string(), z.boolean()]))),
  resolution: z.optional(z.number().check(z.positive())),
});

/** Whatever it leaves out is as in the scene's own `solver`. */
export type PaneSpec = z.output<typeof paneSchema>;

export const panesSchema = z.array(paneSchema).check(z.minLength(1), z.maxLength(MOST_PANES));
export const displaySchema = z._default(z.enum(DISPLAYS), "field");

export interface Experiment {
  scene: Scenario;
  panes: PaneSpec[];
}

/** The scene's options go with its method, so a pane that names a method starts from that method's defaults. */
export function scenarioFor(scene: Scenario, { method, options, resolution }: PaneSpec): Scenario {
  const { solver } = scene;
  return {
    ...scene,
    solver: {
      ...solver,
      method: method ?? solver.method,
      options: { ...(method === undefined ? solver.options : {}), ...options },
      resolution: resolution ?? solver.resolution,
    },
  };
}

/** The pane's own label, or else its scheme's name. */
export function labelOf(scene: Scenario, pane: PaneSpec): string {
  if (pane.label) return pane.label;
  const scenario = scenarioFor(scene, pane);
  const { method: id, options } = scenario.solver;
  const method = METHODS.find((candidate) => candidate.id === id) ?? automaticMethod(scenario);
  if (!method) return id;
  const parts = Object.entries(method.options).flatMap(([name, spec]) => {
    const value = String(options[name] ?? spec.default);
    const isNamed =
      "choices" in spec &&
      Object.hasOwn(spec.choices, value) &&
      (name === "scheme" || value !== spec.default);
    return isNamed ? [spec.choices[value]] : [];
  });
  return ("scheme" in method.options && parts.length > 0 ? parts : [method.title, ...parts]).join(", ");
}

export function automaticMethod(scenario: Scenario): (typeof METHODS)[number] | undefined {
  try {
    return chooseMethod(scenario);
  } catch {
    return undefined;
  }
}

/** Parses a scenario that is part of a larger document, and says where it is if it is at fault. */
export function parseSceneAt(path: Path, data: unknown): Scenario {
  try {
    return parseScenario(data);
  } catch (error) {
    throw isInputError(error) ? new InputError(`In ${formatPath(path)}:\n${error.message}`) : error;
  }
}

export function checkVersion(data: unknown, kind: string, latest: number): void {
  const version = (data as { version?: unknown } | null)?.version;
  if (typeof version === "number" && version > latest) {
    throw new InputError(
      `This is a version ${version} ${kind}, and this build reads up to ${latest}. Update Phasefront.`,
    );
  }
}

export const COMPARISON_VERSION = 1;

const comparisonSchema = record({
  version: z.literal(COMPARISON_VERSION),
  scene: z.unknown(),
  panes: panesSchema,
  show: displaySchema,
});

/** What a link to a comparison holds. */
export function parseComparison(data: unknown): Experiment & { show: Display } {
  checkVersion(data, "comparison", COMPARISON_VERSION);
  const { scene, panes, show } = parseWith(comparisonSchema, data, "comparison");
  return { scene: parseSceneAt(["scene"], scene), panes, show };
}
