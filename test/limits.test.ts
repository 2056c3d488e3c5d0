/** Files as people save them, and files that are far too much. */
import { expect, test } from "vitest";
import { drawingCost } from "../src/editing/drawing-cost";
import { drawnOutline } from "../src/editing/items";
import { prepare } from "../src/engine/plan";
import { runScenario } from "../src/engine/run";
import { areaOf } from "../src/geometry/rings";
import { packFragment, unpackFragment } from "../src/scenario/link";
import { parseScenario, readScenario } from "../src/scenario/parse";
import { PRESETS } from "../src/scenario/presets";
import { randomNumbers, rod, scene } from "./support/scenes";

const CLEAN = { version: 1, title: "a // b, ]", physics: "tm", domain: { min: [0, 0], max: [1, 2] } };
const EDITED = `// My scene
{
\u00a0\u00a0"version": 1, /* always */
  "title": "a // b, ]", \t
  "physics": "tm",
  "domain": { "min": [0, 0,], "max": [1, 2], },
}
`;

test.each([
  ["LF", Buffer.from(EDITED)],
  ["CR alone", Buffer.from(EDITED.replaceAll("\n", "\r"))],
  ["CRLF and a byte-order mark", Buffer.from(`\ufeff${EDITED.replaceAll("\n", "\r\n")}`)],
  ["UTF-16", Buffer.from(`\ufeff${EDITED}`, "utf16le")],
])("comments and trailing commas change nothing, with %s", (_, bytes) => {
  expect(readScenario(bytes)).toEqual(parseScenario(CLEAN));
});

test.each([
  ['"tm"', "“tm”", /line 5. Text goes in straight double quotes/],
  ["[1, 2]", "[−1, 2]", /line 6. A minus sign/],
  ['"tm",', '"tm"', /line 6: Expected ','/],
  ['"tm"', "tm", /line 5: Unexpected token 'm'$/],
  ['"physics"', '"physic"', /Did you mean "physics"/],
])("%s typed as %s is named", (right, wrong, message) => {
  expect(() => readScenario(Buffer.from(EDITED.replace(right, wrong)))).toThrow(message);
});

const lattice = {
  shape: "lattice",
  center: [0, 0],
  columns: 64,
  rows: 64,
  spacing: 1,
  radius: 0.6,
  material: "pec",
};
const named = (count, value) => Object.fromEntries(Array.from({ length: count }, (_, k) => [`a${k}`, value]));
const point = (bandwidth = 1) => ({
  kind: "point",
  at: [0, 0],
  waveform: { kind: "pulse", frequency: 1, bandwidth },
});
const pole = { kind: "drude", plasma: 1, damping: 1 };

test.each([
  [{ objects: Array(10_001).fill({}) }, /objects: Must hold at most 10000/],
  [{ objects: Array(16).fill(lattice) }, /1048576 vertices in all, and the limit is 1000000/],
  [{ parameters: named(1001, {}) }, /parameters: Must hold at most 1000/],
  [{ materials: named(26, { poles: Array(200).fill(pole) }) }, /5200 poles in all/],
  [{ initial: { Ez: "x+".repeat(500) + "x" } }, /longer than 1000 characters/],
  [{ title: " ".repeat(9e6) }, /more than 8 MB/],
])("a link past a limit is refused: %#", (parts, message) => {
  expect(() => parseScenario(unpackFragment(packFragment({ ...CLEAN, ...parts })))).toThrow(message);
});

test("deep nesting is refused without overflowing the stack", () => {
  const text = `{"version": 1, "solver": {"until": "1+1"}, "title": ${"[".repeat(1e5)}${"]".repeat(1e5)}}`;
  expect(() => readScenario(Buffer.from(text))).toThrow("nested more than 32 deep");
});

test("no preset counts as heavy to draw, but a tangle does, flat or extruded", () => {
  expect(PRESETS.filter(({ scenario }) => drawingCost(parseScenario(scenario))).map(({ id }) => id)).toEqual(
    [],
  );
  const random = randomNumbers(1);
  const profile = { shape: "polygon", points: Array.from({ length: 20_000 }, () => [random(), random()]) };
  const extruded = { shape: "extrusion", center: [0, 0, 0], height: 1, profile, material: "pec" };
  for (const parts of [
    { objects: [{ ...profile, material: "pec" }] },
    { objects: [{ ...lattice, spacing: 0.001 }] },
    { physics: "maxwell3d", domain: { min: [0, 0, 0], max: [1, 1, 1] }, objects: [extruded] },
  ])
    expect(drawingCost(scene(parts))).toMatch(/vertices and crossings/);
});

test("a tangle is drawn as its own points, while a plain crossing is still resolved", () => {
  const random = randomNumbers(1);
  const outline = (points) => {
    const scenario = scene({ objects: [{ shape: "polygon", points, material: "pec" }] });
    return drawnOutline(scenario.objects[0], scenario);
  };
  expect(outline(Array.from({ length: 20_000 }, () => [random(), random()])).flat()).toHaveLength(20_000);
  expect(
    areaOf(
      outline([
        [0, 0],
        [1, 1],
        [1, 0],
        [0, 1],
      ]),
    ),
  ).toBeCloseTo(0.5, 5);
});

test.each(["conformal", "poisson", "co2", "mib"])(
  "%s names a resolution that fits, and nearly the largest",
  async (method) => {
    const at = (resolution) =>
      prepare(scene({ sources: [point()], solver: { method, resolution } }), 2 ** 18);
    const refusal = await at(1e6).catch(({ message }) => message);
    const largest = Number(/Use ([\d.]+) or less/.exec(refusal)[1]);
    expect((await at(largest)).resolution).toBe(largest);
    await expect(at(1.05 * largest)).rejects.toThrow(/or less/);
  },
);

test.each([
  { sources: [point(1e-20)] },
  { materials: { glass: { epsilon: 1e-300 } }, objects: [rod("glass")] },
])("a run that could never settle is refused: %#", async (parts) => {
  await expect(runScenario(scene({ sources: [point()], ...parts }))).rejects.toThrow(
    /steps. Check the sources'/,
  );
});
