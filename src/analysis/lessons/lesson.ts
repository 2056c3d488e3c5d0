/** The lesson format: steps of predict, run and explain, whose stated figures the page measures again. */
import * as z from "zod/mini";
import { contains, dimensionOf } from "../../scenario/domain";
import { InputError, type Path, type Problem, suggest } from "../../scenario/errors";
import { parseWith } from "../../scenario/parse";
import { record, type Scenario } from "../../scenario/schema";
import { checkVersion, displaySchema, panesSchema, parseSceneAt } from "../compare/experiment";

const LESSON_VERSION = 1;

/** Those that are taken along a line, from `from` to `to`, and then the rest. */
const LINE_MEASURES = ["crest", "height", "centre"] as const;
const MEASURES = [...LINE_MEASURES, "error", "peak", "growth", "steps", "time", "updates"] as const;

const text = (longest: number): z.ZodMiniString<string> =>
  z.string().check(z.minLength(1), z.maxLength(longest));
const pane = z.enum(["A", "B", "C", "D"]);
const point = z.array(z.number()).check(z.minLength(1), z.maxLength(3));

const figureSchema = record({
  label: text(200),
  measure: z.enum(MEASURES),
  pane: z._default(pane, "A"),
  /** The figure is then a ratio: the measure in `pane` over the measure in this one. */
  over: z.optional(pane),
  from: z.optional(point),
  to: z.optional(point),
  value: z.number(),
  tolerance: z.number().check(z.nonnegative()),
  /** `value` and `tolerance` are in hundredths. */
  percent: z._default(z.boolean(), false),
});

const stepSchema = record({
  title: text(200),
  predict: text(5000),
  choices: z.optional(z.array(text(300)).check(z.minLength(2), z.maxLength(6))),
  answer: z.optional(text(300)),
  explain: text(5000),
  scene: z.unknown(),
  panes: z._default(panesSchema, [{}]),
  show: displaySchema,
  /** How long the run takes on screen. */
  seconds: z._default(z.number().check(z.gte(0.5), z.lte(600)), 5),
  figures: z._default(z.record(z.string(), figureSchema), {}),
});

const lessonSchema = record({
  version: z.literal(LESSON_VERSION),
  title: text(200),
  summary: z.optional(text(1000)),
  steps: z.array(stepSchema).check(z.minLength(1), z.maxLength(50)),
});

export type Figure = z.output<typeof figureSchema>;
export type Step = Omit<z.output<typeof stepSchema>, "scene"> & { scene: Scenario };
export type Lesson = Omit<z.output<typeof lessonSchema>, "steps"> & { steps: Step[] };

/** `{name}` in a step's explanation stands for the figure of that name. */
export const PLACEHOLDER = /\{(\w+)\}/;

export const paneIndex = (name: Figure["pane"]): number => "ABCD".indexOf(name);

/** Checks `data` and fills in defaults, or throws an `InputError` that lists what is wrong. */
export function parseLesson(data: unknown): Lesson {
  checkVersion(data, "lesson", LESSON_VERSION);
  if (data && typeof data === "object" && "domain" in data && !("steps" in data))
    throw new InputError("This is a scene, not a lesson. Open it in the lab.");
  const lesson = parseWith(lessonSchema, data, "lesson");
  const steps = lesson.steps.map((step, i) => ({
    ...step,
    scene: parseSceneAt(["steps", i, "scene"], step.scene),
  }));
  const problems = steps.flatMap((step, i) => [...checkStep(step, ["steps", i])]);
  if (problems.length > 0) throw InputError.from(problems);
  return { ...lesson, steps };
}

function* checkStep(step: Step, path: Path): Generator<Problem> {
  const { scene, choices = [], answer, explain, figures } = step;
  if (scene.solver.until === undefined)
    yield {
      path: [...path, "scene", "solver", "until"],
      message: "Missing. Give the time at which the run ends.",
    };
  if (answer !== undefined && !choices.includes(answer))
    yield { path: [...path, "answer"], message: "Must be one of the choices, word for word." };
  const names = Object.keys(figures);
  for (const [, name] of explain.matchAll(new RegExp(PLACEHOLDER, "g"))) {
    const advice = names.length > 0 ? suggest(name, names) : 'Add it under "figures".';
    if (!names.includes(name))
      yield { path: [...path, "explain"], message: `No figure is called "${name}". ${advice}` };
  }
  for (const name of names) yield* checkFigure(step, figures[name], [...path, "figures", name]);
}

function* checkFigure({ scene: { domain }, panes }: Step, figure: Figure, path: Path): Generator<Problem> {
  for (const key of ["pane", "over"] as const) {
    const name = figure[key];
    if (name && paneIndex(name) >= panes.length)
      yield { path: [...path, key], message: `There is no pane ${name}. The step has ${panes.length}.` };
  }
  if (!LINE_MEASURES.some((measure) => measure === figure.measure)) return;
  for (const key of ["from", "to"] as const) {
    const end = figure[key];
    if (end?.length !== dimensionOf(domain) || !contains(domain, end))
      yield {
        path: [...path, key],
        message: `"${figure.measure}" is taken along a line. Give a point inside the domain.`,
      };
  }
}
