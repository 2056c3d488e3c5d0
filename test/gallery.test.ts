/** What every entry of the gallery needs. */
import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { prepare } from "../src/engine/plan";
import { toDocument } from "../src/scenario/formulas";
import { packFragment } from "../src/scenario/link";
import { parseScenario } from "../src/scenario/parse";
import { PRESETS } from "../src/scenario/presets";

test.each(PRESETS)(
  "$id sets up without a warning, and has a description and a thumbnail",
  async ({ id, scenario }) => {
    expect((await prepare(parseScenario(scenario))).warnings).toEqual([]);
    expect(scenario.description).toMatch(/\w.*\.$/);
    expect(existsSync(`public/thumbnails/${id}.webp`)).toBe(true);
  },
);

test("a typical preset's link is under 600 characters", () => {
  const lengths = PRESETS.map(
    ({ scenario }) =>
      `https://example.org/phasefront/#${packFragment(toDocument(parseScenario(scenario)))}`.length,
  );
  expect(lengths.filter((length) => length < 600).length).toBeGreaterThan(0.85 * PRESETS.length);
  expect(new Set(PRESETS.map(({ id }) => id)).size).toBe(PRESETS.length);
});
