import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";

const FOLDER = new URL("../src/ui/styles/", import.meta.url);

// Sheets load with the views that need them, so a shared name would make a view's look depend on what was opened before.
test("no two style sheets define the same class", () => {
  const classes = readdirSync(FOLDER).flatMap((name) => [
    ...new Set(readFileSync(new URL(name, FOLDER), "utf8").match(/^\.[a-z-]+(?=,| \{)/gm)),
  ]);
  expect(classes).toContain(".button");
  expect(classes.filter((name, i) => classes.indexOf(name) < i)).toEqual([]);
});
