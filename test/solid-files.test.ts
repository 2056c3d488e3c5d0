import { describe, expect, test } from "vitest";
import { applyPose, liftScene } from "../src/editing/solids";
import { namedFields, toVtk } from "../src/formats/fields";
import { readStl } from "../src/formats/stl";
import { monitorCsv } from "../src/formats/tables";
import { solidOf } from "../src/geometry/solids";
import { parseScenario } from "../src/scenario/parse";
import { voxelRaster } from "../src/solver/voxels";
import { cube, solidScene } from "./support/solid-scenes";

const CORNERS = [
  [0, 0, 0],
  [1.5, 0, 0],
  [0, 1, 0],
  [0, 0, 0.25],
];
const FACETS = [
  [0, 2, 1],
  [0, 1, 3],
  [0, 3, 2],
  [1, 2, 3],
].map((facet) => facet.map((corner) => CORNERS[corner]));

const asText = (facets) =>
  `solid part\n${facets.map((corners) => ` facet normal 0 0 0\n  outer loop\n${corners.map((corner) => `   vertex ${corner.map((value) => value.toExponential(6)).join(" ")}\n`).join("")}  endloop\n endfacet\n`).join("")}endsolid part\n`;

function asBinary(facets) {
  const bytes = Buffer.alloc(84 + 50 * facets.length);
  bytes.write("solid, as some binary files also begin");
  bytes.writeUInt32LE(facets.length, 80);
  facets.forEach((corners, facet) =>
    corners.flat().forEach((value, i) => bytes.writeFloatLE(value, 96 + 50 * facet + 4 * i)),
  );
  return bytes;
}

describe("an STL file", () => {
  const text = asText(FACETS);
  test.each([
    ["as text", Buffer.from(text)],
    ["as binary", asBinary(FACETS)],
    ["as binary with padding", Buffer.concat([asBinary(FACETS), Buffer.alloc(2)])],
    ["in capitals, from Windows", Buffer.from(`\ufeff${text.toUpperCase().replaceAll("\n", "\r\n")}`)],
    ["in UTF-16 with no byte-order mark", Buffer.from(text, "utf16le")],
    ["in UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["with decimal commas", Buffer.from(text.replaceAll(".", ","))],
    [
      "with a corner rounded otherwise",
      Buffer.from(text.replace(/1\.500000e\+0(?![^]*1\.500000e)/, "1.500001")),
    ],
  ])("is read %s", (_, bytes) => {
    const { vertices, triangles } = readStl(bytes);
    expect(vertices).toHaveLength(12);
    expect(triangles.map((vertex) => vertices.slice(3 * vertex, 3 * vertex + 3))).toEqual(FACETS.flat());
  });

  test.each([
    ["open", Buffer.from(asText(FACETS.slice(1))), /not closed/],
    ["cut short in binary", asBinary(FACETS).subarray(0, 200), /cut short/],
    ["cut short as text", Buffer.from(text.slice(0, -60)), /Facet 4.*incomplete/],
    ["empty", Buffer.from(""), /no triangles/],
    ["not a number", Buffer.from(text.replace("1.500000e+0", "nan")), /not three finite numbers/],
    ["something else", Buffer.from("x,y\n1,2\n".repeat(30)), /not an STL file/],
  ])("that is %s is named as such", (_, bytes, message) => expect(() => readStl(bytes)).toThrow(message));
});

test("a VTK file of a 3D field has its layers, at the voxels' centres", async () => {
  const raster = voxelRaster({ min: [0, 0, 1], max: [2, 1, 4] }, 1, 100, 0);
  const fields = namedFields(
    Float32Array.from({ length: 36 }, (_, i) => i),
    "maxwell3d",
    true,
  );
  expect(fields[4]).toEqual({ name: "Hy", values: Float32Array.of(4, 10, 16, 22, 28, 34) });
  expect(await toVtk(fields, raster, 0).text()).toContain(
    "DIMENSIONS 2 1 3\nORIGIN 0.5 0.5 1.5\nSPACING 1 1 1\nPOINT_DATA 6",
  );
});

test("a 3D far field's CSV has a row for each direction, and areas for cross-sections", () => {
  const result = { frequencies: [1], angles: [0, 90], elevations: [0, 45], rcs: [[1, 2, 3, 4]] };
  const rows = monitorCsv({ id: "far" }, result, { unit: "mm", domain: cube(1) })
    .trim()
    .split("\r\n");
  expect(rows[0]).toContain("rcs (mm²)");
  expect(rows.slice(1).map((row) => row.split(",").slice(2).join())).toEqual([
    "0,0,1",
    "90,0,2",
    "0,45,3",
    "90,45,4",
  ]);
});

test("a drawing keeps its place when it is extruded or revolved", () => {
  const flat = parseScenario({
    version: 1,
    physics: "te",
    domain: { min: [-2, -1], max: [2, 1] },
    objects: [{ shape: "ellipse", center: [1, 0.5], size: [0.8, 0.2], angle: 30, material: "pec" }],
  });
  const tip = [1 + 0.4 * Math.cos(Math.PI / 6), 0.7];
  const [extruded, revolved] = ["extrusion", "revolution"].map((shape) =>
    solidOf(parseScenario(liftScene(flat, shape)).objects[0], 1e-6),
  );
  expect(extruded.distance(...tip, 0)).toBeCloseTo(0, 5);
  expect(revolved.distance(tip[0], 0.6 * tip[1], 0.8 * tip[1])).toBeCloseTo(0, 5);
});

test("a gizmo moves, turns and stretches a solid, and keeps a cylinder round", () => {
  const scene = solidScene({
    domain: cube(1),
    objects: [{ shape: "cylinder", center: [0, 0, 1 / 3], radius: 0.2, height: 0.5, material: "pec" }],
  });
  applyPose(scene, scene.objects[0], {
    anchor: [0.25001, 0, 1 / 3],
    rotation: [0, 30.01, 0],
    stretch: [1, 2, 1],
  });
  expect(scene.objects[0]).toMatchObject({
    center: [0.25, 0, 1 / 3],
    rotation: [0, 30, 0],
    radius: 0.4,
    height: 0.5,
  });
});
