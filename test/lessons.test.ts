import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parseLesson } from "../src/analysis/lessons/lesson";
import { LESSONS } from "../src/analysis/lessons/library";

const sample = () => structuredClone(LESSONS[0].data);

test("the lessons keep the ids that links name them by", () => {
  expect(LESSONS.map(({ id }) => id)).toEqual(
    expect.arrayContaining([
      "points-per-wavelength",
      "magic-time-step",
      "cfl-limit",
      "round-pulse",
      "phase-and-group",
      "ringing-and-damping",
      "order",
      "staircasing",
      "first-step",
      "glass-or-grid",
    ]),
  );
});

test("the manual's example is a valid lesson", () => {
  const page = readFileSync(new URL("../docs/lessons.md", import.meta.url), "utf8");
  const { steps } = parseLesson(JSON.parse(/```json\n([^`]*)```/.exec(page)[1]));
  expect(steps[0]).toMatchObject({ show: "field", seconds: 5, figures: { lag: { pane: "A" } } });
});

test.each([
  [(lesson) => (lesson.version = 2), "version 2 lesson"],
  [(lesson) => (lesson.steps = []), "steps: Must hold at least 1"],
  [
    (lesson) => (lesson.steps[1].predcit = "?"),
    'steps[1]: "predcit" is not a known key. Did you mean "predict"?',
  ],
  [(lesson) => (lesson.steps[0].answer = "Sideways"), "steps[0].answer: Must be one of the choices"],
  [(lesson) => delete lesson.steps[0].scene.solver.until, "steps[0].scene.solver.until: Missing"],
  [(lesson) => (lesson.steps[2].scene.physics = "sound"), "In steps[2].scene:\nphysics:"],
  [(lesson) => (lesson.steps[0].figures.lag.pane = "C"), "There is no pane C"],
  [(lesson) => (lesson.steps[0].figures.lag.to = [9]), "figures.lag.to:"],
  [(lesson) => (lesson.steps[0].explain = "{constructor}"), 'No figure is called "constructor"'],
])("a faulty lesson is refused, with its cause: %#", (spoil, message) => {
  const lesson = sample();
  spoil(lesson);
  expect(() => parseLesson(lesson)).toThrow(message);
});

test("a scene is not taken for a lesson", () => {
  expect(() => parseLesson(sample().steps[0].scene)).toThrow("This is a scene");
});
