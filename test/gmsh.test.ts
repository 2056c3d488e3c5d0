import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { meshOfScene } from "../src/analysis/mesh-export";
import { asDrawing } from "../src/editing/mesh-outlines";
import { runScenario } from "../src/engine/run";
import { cylinderWidths } from "../src/exact/cylinder";
import { outlineOf } from "../src/geometry/outline";
import { areaOf } from "../src/geometry/rings";
import { assignGroups, withMesh } from "../src/mesh/exchange";
import { readGmsh } from "../src/mesh/gmsh/read";
import { writeGmsh } from "../src/mesh/gmsh/write";
import { summarise } from "../src/mesh/mesh";
import { chooseMethod } from "../src/methods/registry";
import { parseScenario } from "../src/scenario/parse";
import { phasefront, saved } from "./support/cli";
import { encode, FORMS, SQUARE } from "./support/msh";
import { pulse, relativeError, rod, scene, square } from "./support/scenes";

const changed = (change) => {
  const copy = structuredClone(SQUARE);
  change(copy);
  return copy;
};
describe.each(FORMS)("MSH %f, binary: %s", (...form) => {
  const read = (description) => readGmsh(encode(description, ...form));
  const plain = readGmsh(encode(SQUARE, 2.2));

  test("gives the mesh that was written", () => {
    expect(read(SQUARE)).toMatchObject({
      dimension: 2,
      order: 1,
      points: [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0.5, 0.5, 0],
      regions: [
        { tag: 1, name: "air", nodes: [0, 1, 4, 1, 2, 4] },
        { tag: 2, name: "Glass", nodes: [2, 3, 4, 3, 0, 4] },
      ],
      boundaries: [{ tag: 9, name: "metal wall", nodes: [0, 1] }],
    });
  });

  test("unused nodes, sparse tags and clockwise elements change nothing", () => {
    const sparse = (tag) => 1000 * tag ** 2;
    const awkward = changed((mesh) => {
      mesh.nodes = [[7, 9, 9, 0], ...mesh.nodes.reverse().map(([tag, ...at]) => [sparse(tag), ...at])];
      for (const block of mesh.blocks) block.elements = block.elements.map((element) => element.map(sparse));
      mesh.blocks[2].elements = mesh.blocks[2].elements.map(([a, b, c]) => [a, c, b]);
    });
    expect(read(awkward)).toEqual(plain);
  });

  test("without groups it is one region of the same triangles", () => {
    const mesh = read(changed(({ blocks }) => blocks.forEach((block) => (block.group = 0))));
    expect(mesh.points).toEqual(plain.points);
    expect(mesh.regions.map(({ nodes }) => nodes)).toEqual([plain.regions.flatMap(({ nodes }) => nodes)]);
  });

  test("cut short anywhere, it is refused in words", () => {
    const bytes = encode(SQUARE, ...form);
    for (let length = 0; length < bytes.length - 1; length++)
      expect(() => readGmsh(bytes.subarray(0, length)), `${length}`).toThrow(
        expect.objectContaining({ name: "InputError" }),
      );
    expect(() => readGmsh(bytes.subarray(0, -20))).toThrow(
      /^(Line|Byte) \d+: .*\$Elements, so it has been cut short/,
    );
  });

  test.each([
    [(mesh) => (mesh.nodes[4] = [5, 0.5, 0, 0]), /Element 2 is degenerate/],
    [
      (mesh) => (mesh.nodes[4] = [5, 0.5, -0.2, 0]),
      /Element 3 overlaps element 2, so one of them is inverted/,
    ],
    [(mesh) => (mesh.blocks[2].elements[1][0] = 44), /Element 5 uses node 44/],
    [(mesh) => (mesh.blocks[2].type = 6), /Element 4 is a prism \(type 6\)/],
    [
      (mesh) => Object.assign(mesh.blocks[2], { type: 3, elements: [[1, 5, 3, 4]] }),
      /Element 4 is a quadrangle/,
    ],
    [(mesh) => (mesh.nodes[3][3] = 1), /Element 4 leaves the plane/],
  ])("a faulty element is named: %#", (spoil, message) => {
    expect(() => read(changed(spoil))).toThrow(message);
  });
});

test("a fault in text is named by its line, whatever the line ends", () => {
  const text = encode(SQUARE, 2.2).toString();
  const read = (contents) => readGmsh(Buffer.from(contents));
  expect(read(`\ufeff${text.replaceAll("\n", "\r\n")}`)).toEqual(read(text));
  expect(read(text.replaceAll("\n", "\r"))).toEqual(read(text));
  const wide = Buffer.from(`\ufeff${text}`, "utf16le");
  for (const bytes of [wide, wide.subarray(2), Buffer.from(wide).swap16()])
    expect(read(bytes)).toEqual(read(text));
  expect(() => read(text.replace("0.5 0.5", "0.5 oops"))).toThrow(
    'Line 16: Expected a finite number in $Nodes, and found "oops"',
  );
  expect(() => read(text.replace("2.2 0", "4 0"))).toThrow("Line 2: This is MSH 4.");
});

test("a curved triangle that folds over is named", () => {
  const corners = [
    [0, 0],
    [1, 0],
    [0, 1],
    [0.5, 0.6],
    [0.5, 0.5],
    [0, 0.5],
  ];
  const nodes = corners.map((at, i) => [i + 1, ...at, 0]);
  const blocks = [{ dimension: 2, type: 9, group: 1, elements: [[1, 2, 3, 4, 5, 6]] }];
  expect(() => readGmsh(encode({ nodes, names: [], blocks }, 4.1))).toThrow("Element 1 is partly inverted");
});

test("tetrahedra and hexahedra are read and checked", () => {
  const cube = [0, 1].flatMap((z) =>
    [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
    ].map((at, i) => [4 * z + i + 1, ...at, z]),
  );
  const solid = (type, elements) =>
    readGmsh(
      encode({ nodes: cube, names: [], blocks: [{ dimension: 3, type, group: 1, elements }] }, 4.1, true),
    );
  expect(summarise(solid(5, [[1, 2, 3, 4, 5, 6, 7, 8]]))).toMatchObject({
    dimension: 3,
    nodes: 8,
    elements: 1,
  });
  expect(
    summarise(
      solid(4, [
        [1, 2, 4, 5],
        [2, 4, 5, 7],
      ]),
    ),
  ).toMatchObject({ dimension: 3, nodes: 5, elements: 2 });
  expect(() => solid(5, [[1, 2, 4, 3, 5, 6, 8, 7]])).toThrow("Element 1 is partly inverted");
  expect(() => solid(4, [[1, 2, 3, 4]])).toThrow("Element 1 is degenerate: it has no volume");
  expect(() =>
    solid(4, [
      [1, 2, 4, 5],
      [1, 2, 4, 7],
    ]),
  ).toThrow("Element 2 overlaps element 1");
});

test("groups take the materials and conditions that their names suggest, unless told otherwise", () => {
  const mesh = readGmsh(encode(SQUARE, 4.1));
  const base = scene({});
  const listed = ({ regions, boundaries }) => [...regions.values(), ...boundaries.values()];
  expect(listed(assignGroups(mesh, base))).toEqual(["vacuum", "glass", "pec"]);
  expect(
    listed(
      assignGroups(
        mesh,
        base,
        new Map([
          ["1", "glass"],
          ["metal wall", "open"],
        ]),
      ),
    ),
  ).toEqual(["glass", "glass", "open"]);
  expect(() => assignGroups(mesh, base, new Map([["glas", "pec"]]))).toThrow('Did you mean "Glass"?');
});

describe("a drawing, exported and imported again", () => {
  const frequencies = [0.5, 0.7, 0.9];
  const drawn = scene({
    physics: "te",
    domain: square(0.9),
    objects: [rod("glass", [0, 0], 0.55), rod("pec", [0, 0], 0.3)],
    sources: [{ kind: "plane", waveform: pulse(0.7, 1.4) }],
    monitors: [{ id: "widths", kind: "scattering", frequencies }],
  });
  const mesh = readGmsh(Buffer.from(writeGmsh(meshOfScene(drawn, 3, 12))));
  const imported = withMesh(drawn, mesh, assignGroups(mesh, drawn));

  test("still scatters as the exact series says", async () => {
    const shells = [
      { radius: 0.3, medium: "pec" },
      { radius: 0.55, medium: { epsilon: 2.25 } },
    ];
    const exact = frequencies.map(
      (frequency) => cylinderWidths({ polarization: "te", shells }, frequency).scattering,
    );
    const { method, monitors } = await runScenario(imported);
    expect(method).toBe("nodal-dg");
    expect(relativeError(monitors.widths.scattering, exact)).toBeLessThan(5e-4);
  });

  test("is refused by a grid method, until it is turned back into shapes", () => {
    const onGrid = { ...imported, solver: { ...imported.solver, method: "yee" } };
    expect(() => chooseMethod(onGrid)).toThrow('imported mesh. Use "nodal-dg"');
    const shapes = parseScenario(asDrawing(onGrid));
    expect(chooseMethod(shapes).id).toBe("yee");
    const glass = shapes.objects.find(({ material }) => material === "glass");
    expect(areaOf(outlineOf(glass, 1e-3))).toBeCloseTo(Math.PI * (0.55 ** 2 - 0.3 ** 2), 2);
  });
});

test("the command describes a file, writes a scenario that runs, and refuses a cut file", () => {
  const [file, out] = [saved("square.msh", encode(SQUARE, 4.1, true)), saved("scene.json", "")];
  const { stdout } = phasefront("mesh", file, "--json", "--out", out);
  expect(JSON.parse(stdout)).toMatchObject({ dimension: 2, nodes: 5, elements: 4, order: 1, regions: 2 });
  expect(JSON.parse(readFileSync(out, "utf8")).mesh.boundaries).toEqual([
    { name: "metal wall", condition: "pec", edges: [0, 1] },
  ]);
  expect(JSON.parse(phasefront("run", out, "--backend", "cpu").stdout).method).toBe("nodal-dg");
  expect(phasefront("mesh", saved("cut.msh", encode(SQUARE, 4.1).subarray(0, -20)))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("cut short"),
  });
});
