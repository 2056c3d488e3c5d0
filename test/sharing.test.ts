import { describe, expect, test } from "vitest";
import { removeParameter, renameParameter } from "../src/editing/parameters";
import { namedFields, toNpy, toVtk } from "../src/formats/fields";
import { monitorCsv } from "../src/formats/tables";
import { cloneWithFormulas, toDocument } from "../src/scenario/formulas";
import { packFragment, unpackFragment } from "../src/scenario/link";
import { parseScenario } from "../src/scenario/parse";
import { phasefront, saved } from "./support/cli";
import { pulse, rod, scene, square } from "./support/scenes";

const WITH_FORMULAS = {
  title: "Ångström ∑ 🌊",
  parameters: { gap: { value: 0.4, min: 0.1, max: 1 }, n: { value: 1.5, min: 1, max: 2 } },
  materials: { glass: { epsilon: "n^2" }, graded: { epsilon: "n - r" } },
  objects: [rod("glass", ["-gap/2", 0], "gap/4"), rod("graded", ["gap/2", 0], 0.1)],
  sources: [{ kind: "plane", waveform: pulse() }],
  monitors: [{ id: "widths", kind: "scattering", frequencies: ["1/n"] }],
  solver: { resolution: 12 },
};

describe("parameters", () => {
  const edited = (change) => {
    const draft = cloneWithFormulas(scene(WITH_FORMULAS));
    change(draft);
    return parseScenario(toDocument(draft));
  };

  test("formulas become numbers, and follow their parameter", () => {
    const { objects, materials, monitors } = edited((draft) =>
      Object.assign(draft.parameters.n, { value: 2 }),
    );
    expect([objects[0].center, objects[0].radius, monitors[0].frequencies]).toEqual([[-0.2, 0], 0.1, [0.5]]);
    expect([materials.glass.epsilon, materials.graded.epsilon]).toEqual([4, "(2) - r"]);
  });

  test("a formula moves with its object, and ends when its field is given a number", () => {
    const { objects } = toDocument(edited((draft) => (draft.objects.reverse()[1].radius = 0.3)));
    expect(objects).toMatchObject([{ center: ["gap/2", 0] }, { center: ["-gap/2", 0], radius: 0.3 }]);
  });

  test("renaming or removing a parameter leaves the scene as it is", () => {
    expect(toDocument(edited((draft) => renameParameter(draft, "gap", "g"))).objects[0].radius).toBe("g/4");
    const without = edited((draft) => removeParameter(draft, "gap"));
    expect([Object.keys(without.parameters), without.objects[0].radius]).toEqual([["n"], 0.1]);
  });

  test.each([
    [{ objects: [rod("pec", [0, 0], "gaps")] }, /^objects\[0\].radius: .*Did you mean "gap"/],
    [{ objects: [rod("pec", [0, 0], "gap - 1")] }, /^objects\[0\].radius: Must be greater than 0/],
    [{ objects: [rod("pec", [0, 0], "1/(n-1.5)")] }, /comes to Infinity/],
    [{ parameters: { ...WITH_FORMULAS.parameters, pi: { value: 1, min: 0, max: 2 } } }, /^parameters.pi: /],
    [
      { parameters: { gap: { value: "n", min: 0, max: 1 } } },
      /^parameters.gap.value: Must be a finite number/,
    ],
  ])("%j is refused", (parts, message) =>
    expect(() => scene({ ...WITH_FORMULAS, ...parts })).toThrow(message),
  );
});

describe("links", () => {
  const written = toDocument(scene(WITH_FORMULAS));
  const fragment = packFragment(written);

  test("a version 1 link still opens", () => {
    expect(
      unpackFragment("https://example.org/#1.w544goDaCScHQx1dQ3iSMNQBsbGkCnKi1UAPlFLQY6MWAA.kqgyrq"),
    ).toEqual({
      version: 1,
      title: "Rod",
      physics: "tm",
      domain: square(1),
      objects: [rod("pec")],
    });
  });

  test.each([
    ["as it is", fragment],
    ["wrapped by mail", `${fragment.slice(0, 70)}%0D%0A ${fragment.slice(70)}`],
    ["at the end of a sentence", `${fragment}).`],
  ])("a link opens %s", (_, text) =>
    expect(unpackFragment(`https://example.org/a/#${text}`)).toEqual(written),
  );

  test("a link cut anywhere says so, and one with any character changed is refused", () => {
    for (let length = 1; length < fragment.length; length++) {
      expect(() => unpackFragment(fragment.slice(0, length))).toThrow(/cut short/);
      const changed =
        fragment.slice(0, length) + (fragment[length] === "a" ? "b" : "a") + fragment.slice(length + 1);
      expect(() => unpackFragment(changed)).toThrow(/damaged|cut short|holds no scene/);
    }
  });

  test("a newer link, and one that unpacks without end, are refused", () => {
    expect(() => unpackFragment(`2${fragment.slice(1)}`)).toThrow(/version 2 link.*Update/);
    expect(() => unpackFragment(packFragment("0".repeat(2e7)))).toThrow(/more than 8 MB/);
  });

  test("the command line prints a link, and runs it to the file's result", () => {
    const file = saved("scene.json", written);
    const { stdout: link } = phasefront("link", file, "--base", "https://example.org/lab/");
    expect(link).toBe(`https://example.org/lab/#${fragment}\n`);
    const [fromLink, fromFile] = [link.trim(), file].map(
      (name) => JSON.parse(phasefront("run", name).stdout).monitors,
    );
    expect(fromLink).toEqual(fromFile);
    expect(phasefront("run", link.slice(0, 90))).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/cut short/),
    });
    expect(phasefront("link", file, "--base", "javascript:1")).toMatchObject({ status: 2, stdout: "" });
  });
});

describe("exports", () => {
  const raster = { width: 2, height: 1, min: [0, 0], max: [1, 0.5] };
  const fields = namedFields(Float32Array.of(1, 2, 3, 4, 5, 6), "tm");
  const bytesOf = async (blob) => Buffer.from(await blob.arrayBuffer());

  test("CSV has units, keeps negative numbers, and defuses text that looks like a formula", () => {
    const csv = monitorCsv({ id: '=A1,"x"' }, { frequencies: [1], re: [-0.5], im: [null] }, { unit: "um" });
    expect(csv).toMatch(/^monitor,frequency \(THz\),re,im\r\n"'=A1,""x""",299\.7924\d*,-0\.5,\r\n$/);
  });

  test("a far field has a row for each frequency and angle", () => {
    const csv = monitorCsv(
      { id: "f" },
      {
        frequencies: [1, 2],
        angles: [0, 90],
        power: [
          [3, 4],
          [5, 6],
        ],
      },
      {},
    );
    expect(csv.trim().split("\r\n").slice(1)).toEqual(["f,1,0,3", "f,1,90,4", "f,2,0,5", "f,2,90,6"]);
  });

  test("NPY has an aligned header, and then Ez, Hx and Hy", async () => {
    const bytes = await bytesOf(toNpy(fields, raster));
    const start = 10 + bytes.readUInt16LE(8);
    expect([bytes.toString("latin1", 0, 8), start % 64]).toEqual(["\x93NUMPY\x01\x00", 0]);
    expect(bytes.toString("latin1", 10, start)).toMatch(/'<f4'.*\(3, 1, 2\), \} *\n$/);
    expect([0, 1, 2, 3, 4, 5].map((i) => bytes.readFloatLE(start + 4 * i))).toEqual([1, 4, 3, 6, -2, -5]);
  });

  test("VTK places big-endian values at the pixels' centres", async () => {
    const bytes = await bytesOf(toVtk(fields, raster, 0));
    expect(bytes.toString("latin1")).toContain(
      "DIMENSIONS 2 1 1\nORIGIN 0.25 0.25 0\nSPACING 0.5 0.5 0.5\nPOINT_DATA 2\nSCALARS Ez",
    );
    expect(bytes.readFloatBE(bytes.indexOf("default\n") + 12)).toBe(4);
  });
});
