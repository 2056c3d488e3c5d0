/** What users kept from each release. These records guard that promise; accuracy is tested against exact solutions. */
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parseLesson } from "../src/analysis/lessons/lesson";
import { loadScenario, presetIds, run } from "../src/library";
import { chooseMethod } from "../src/methods/registry";
import { toDocument } from "../src/scenario/formulas";
import { unpackFragment } from "../src/scenario/link";
import { relativeError } from "./support/scenes";

describe.each(readdirSync("test/frozen"))("from release %s", (release) => {
  const read = (name) => readFileSync(`test/frozen/${release}/${name}.json`, "utf8");

  test.each(Object.entries(JSON.parse(read("results"))))(
    "the file and link of %s give the same results",
    async (name, { link, monitors }) => {
      expect(loadScenario(`#${link}`)).toEqual(loadScenario(read(name)));
      const result = await run(read(name));
      for (const [id, series] of Object.entries(monitors)) {
        for (const [key, values] of Object.entries(series))
          expect(relativeError(result.monitors[id][key].flat(), values.flat()), `${id}.${key}`).toBeLessThan(
            1e-4,
          );
      }
    },
  );

  test("every preset keeps its id, and its link opens whole", () => {
    for (const [id, link] of Object.entries(JSON.parse(read("preset-links")))) {
      const scenario = loadScenario(`#${link}`);
      expect(presetIds).toContain(id);
      expect(toDocument(scenario)).toMatchObject(unpackFragment(link));
      expect(() => chooseMethod(scenario)).not.toThrow();
    }
  });

  test("a lesson opens whole", () => {
    const lesson = JSON.parse(read("lesson"));
    expect(parseLesson(lesson)).toMatchObject(lesson);
  });
});
