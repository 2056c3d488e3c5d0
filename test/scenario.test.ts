import { describe, expect, test } from "vitest";
import { prepare } from "../src/engine/plan";
import { compileExpression } from "../src/scenario/expression";
import { readScenario } from "../src/scenario/parse";
import { displayUnit } from "../src/scenario/units";
import { continuous, pulse, rod, scene, square } from "./support/scenes";

const point = { kind: "point", at: [0, 0], waveform: pulse() };

describe("a bad scenario names the value and what would be valid", () => {
  test.each([
    [{ version: 2 }, /^version: .*Update Phasefront/],
    [{ version: "1" }, /^version: Write 1 without quotes/],
    [{ physics: "TM" }, /^physics: .*Did you mean "tm"/],
    [{ objcts: [] }, /"objcts" is not a known key. Did you mean "objects"/],
    [{ domain: { min: [0, 0], max: [1, 0] } }, /^domain.max\[1\]: Must be greater than/],
    [{ domain: square(1, { xMin: "periodic" }) }, /^domain.boundary: Only one side of x/],
    [{ objects: [rod("glass", [0, 0], -1)] }, /^objects\[0\].radius: Must be greater than 0, not -1/],
    [{ objects: [rod("glas")] }, /^objects\[0\].material: .*Did you mean "glass"/],
    [{ objects: [rod("constructor")] }, /No material is called "constructor"/],
    [{ objects: [{ shape: "blob" }] }, /^objects\[0\].shape: .*Use one of: circle/],
    [
      {
        objects: [
          {
            shape: "polygon",
            points: [
              [0, 0],
              [1, 1],
              [2, 2],
            ],
            material: "pec",
          },
        ],
      },
      /points: .*enclose nothing/,
    ],
    [{ materials: { odd: { epsilon: -10 } } }, /^materials.odd.epsilon: .*"pec"/],
    [{ materials: { odd: { epsilon: "1 +" } } }, /^materials.odd.epsilon: .*Expected a number/],
    [{ materials: { odd: { epsilon: "x" } }, background: "odd" }, /^materials.odd.epsilon: Is -/],
    [{ sources: [{ ...point, at: [3, 0] }] }, /^sources\[0\].at: .*outside the domain/],
    [
      { sources: [{ ...point, waveform: { kind: "pulse", frequency: "high" } }] },
      /waveform.frequency: Must be a finite number/,
    ],
    [
      { sources: [point], monitors: [{ id: "a", kind: "scattering", frequencies: [1] }] },
      /^monitors\[0\]: .*plane wave/,
    ],
    [{ initial: { Hz: "1" } }, /^initial.Hz: "tm" has no field "Hz"/],
    [{ initial: { Ez: "log(x)" } }, /^initial.Ez: Is NaN at/],
    [{ solver: { method: "fdtd" } }, /^solver.method: .*Use one of: auto, conformal/],
    [{ solver: { options: { courant: 9 } } }, /^solver.options.courant: Must be a number from/],
    [{ solver: { resolution: 1e7 } }, /^solver.resolution: .*or less/],
  ])("%j", async (parts, message) => {
    const error = await (async () => prepare(scene(parts)))().catch((thrown) => thrown);
    expect(error.name).toBe("InputError");
    expect(error.message).toMatch(message);
  });
});

describe("a doubtful scenario runs with a warning", () => {
  test.each([
    [
      { sources: [{ ...point, waveform: continuous(3) }], solver: { resolution: 12 } },
      /only 4 points per wavelength.*60 gives 20/,
    ],
    [{ objects: [rod("pec")], sources: [point] }, /sources\[0\] lies inside metal/],
    [{ objects: [rod("pec", [0, 0], 0.001)], solver: { resolution: 20 } }, /objects\[0\] is too small/],
    [
      { sources: [point], monitors: [{ id: "a", kind: "phasor", at: [0, 0], frequencies: [7] }] },
      /no power at frequency 7/,
    ],
  ])("%j", async (parts, message) => {
    const { warnings } = await prepare(scene(parts));
    expect(warnings.map((warning) => warning.message).join("\n")).toMatch(message);
  });
});

describe("files", () => {
  const text = JSON.stringify({ version: 1, title: "Ångström", physics: "te", domain: square(1) });

  test.each([
    ["UTF-8 with a mark", Buffer.from(`\ufeff${text}`)],
    ["UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["big-endian UTF-16 without a mark", Buffer.from(text, "utf16le").swap16()],
  ])("%s is read", (_, bytes) => expect(readScenario(bytes).title).toBe("Ångström"));

  test.each([
    ["", /empty/],
    ['{\n"version": 1\n"physics": "tm"}', /not valid JSON on line 3/],
    ["[]", /Must be an object/],
  ])("%j is refused", (contents, message) =>
    expect(() => readScenario(Buffer.from(contents))).toThrow(message),
  );
});

describe("expressions", () => {
  test.each([
    ["-x^2", -9],
    ["2^3^2", 512],
    ["2 ** -1 + 1e-1", 0.6],
    ["12 / x / 2 - 1 - 1", 0],
    ["max(x, hypot(x, 4)) * cos(pi)", -5],
  ])("%s is %d", (text, value) => expect(compileExpression(text, ["x"])([3])).toBeCloseTo(value, 12));

  test.each(["constructor", "x.y", "alert(1)", "2x", "sin(1, 2)", "(1"])("%s is refused", (text) => {
    expect(() => compileExpression(text, ["x"])).toThrow(/Expected|not a known name/);
  });
});

test("1550 nm is 193.41 THz and 0.7999 eV", () => {
  expect(displayUnit("frequency", "nm").factor / 1550).toBeCloseTo(193.414, 3);
  expect(displayUnit("energy", "um").factor / 1.55).toBeCloseTo(0.7999, 4);
});
