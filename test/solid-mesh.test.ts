/** 3D meshes against the exact volumes and surfaces of what is drawn. */
import { expect, test } from "vitest";
import { meshOfScene } from "../src/analysis/mesh-export";
import { minus, norm, plus } from "../src/geometry/vectors";
import { assignGroups, starterScene, withMesh } from "../src/mesh/exchange";
import { readGmsh } from "../src/mesh/gmsh/read";
import { writeGmsh } from "../src/mesh/gmsh/write";
import { ELEMENT_TYPES, typeOf } from "../src/mesh/mesh";
import { gmshNodes } from "../src/mesh/solid/embedded";
import { locator } from "../src/mesh/solid/locate";
import {
  centreOfCell,
  cornersOf,
  faceOf,
  meanOf,
  pointIn,
  qualityOf,
  signedVolume,
} from "../src/mesh/solid/mesh";
import { cellRule, faceRule } from "../src/mesh/solid/quadrature";
import { meshSolidScene, QUALITY_BOUND } from "../src/mesh/solid/scene";
import { scene } from "./support/scenes";

const meshOf = (objects, options = {}, boundary = "pec", more = {}) =>
  meshSolidScene(
    scene({
      physics: "maxwell3d",
      domain: { min: [-1, -1, -1], max: [1, 1, 1], boundary },
      objects: objects.map((object) => ({ center: [0.07, -0.04, 0.11], material: "glass", ...object })),
      ...more,
    }),
    { shape: "tetrahedron", size: 0.6, isCurved: true, mostCells: 1e5, ...options },
  );

function volumeOf({ mesh, fills }, name) {
  const STEP = 1e-5;
  const { points, weights } = cellRule(mesh.shape, mesh.shape === "tetrahedron" ? 3 : 5);
  const density = (cell, at) =>
    signedVolume(
      [
        [0, 0, 0],
        [1, 0, 0],
        [0, 1, 0],
        [0, 0, 1],
      ].map((step) => pointIn(mesh, cell, plus(at, step, STEP))),
    ) *
    (6 / STEP ** 3);
  return mesh.cells.reduce((total, _, cell) => {
    if (name && fills[mesh.regions[cell]].name !== name) return total;
    if (mesh.shape === "tetrahedron" && !mesh.curves.has(cell))
      return total + signedVolume(cornersOf(mesh, cell));
    return total + points.reduce((partial, at, q) => partial + weights[q] * density(cell, at), 0);
  }, 0);
}

const rotation = [20, 35, 10];
const ball = (radius) => (4 / 3) * Math.PI * radius ** 3;
const triangle = {
  shape: "polygon",
  points: [
    [-0.5, -0.4],
    [0.5, -0.4],
    [0, 0.5],
  ],
};

test.each([
  ["box", { size: [0.9, 0.7, 0.5], rotation }, 0.315],
  ["cylinder", { radius: 0.5, height: 0.8, rotation }, Math.PI * 0.2],
  ["extrusion", { profile: triangle, height: 0.6, rotation }, 0.27],
])("tetrahedra fill a %s %j, and keep their quality", (shape, sizes, volume) => {
  const meshed = meshOf([{ shape, ...sizes }]);
  const { mesh, connectivity, warnings } = meshed;
  expect(volumeOf(meshed, "glass") / volume).toBeCloseTo(1, 3);
  expect(volumeOf(meshed)).toBeCloseTo(8, 3);
  expect(Math.min(...mesh.cells.map((_, cell) => qualityOf(cornersOf(mesh, cell))))).toBeGreaterThan(
    QUALITY_BOUND,
  );
  expect(warnings).toEqual([]);
  const isOnSide = ([cell, face]) =>
    meanOf(faceOf(mesh, cell, face).map((v) => mesh.points[v])).some((at) => Math.abs(at) > 1 - 1e-9);
  expect(connectivity.facesOn("pec").every(isOnSide)).toBe(true);
});

test("a metal sphere is left out, its faces lie on it, and a margin lies outside open sides", () => {
  const meshed = meshOf(
    [{ shape: "sphere", radius: 0.6, material: "pec" }],
    { margin: { thickness: 0.5, layers: 1 } },
    "open",
  );
  const { mesh, connectivity } = meshed;
  expect(volumeOf(meshed)).toBeCloseTo(27 - ball(0.6), 2);
  const radii = connectivity
    .facesOn("pec")
    .flatMap(([cell, face]) =>
      faceRule("tetrahedron", face, 2).points.map((at) =>
        norm(minus(pointIn(mesh, cell, at), [0.07, -0.04, 0.11])),
      ),
    );
  expect(radii.length).toBeGreaterThan(100);
  expect(Math.max(...radii.map((radius) => Math.abs(radius - 0.6)))).toBeLessThan(1e-9);
});

test("periodic sides match, even where a cylinder passes through them", () => {
  const meshed = meshOf([{ shape: "cylinder", radius: 0.6, height: 9 }], {}, "periodic", {
    domain: { min: [-1, -1, 0], max: [1, 1, 0.5], boundary: "periodic" },
  });
  expect(meshed.connectivity.beyond.flat().filter((beyond) => typeof beyond === "string")).toEqual([]);
  expect(volumeOf(meshed, "glass")).toBeCloseTo(Math.PI * 0.18, 2);
});

test.each([
  [
    [
      { shape: "sphere", radius: 0.6 },
      { shape: "sphere", radius: 0.3, material: "pec" },
    ],
    ball(0.6) - ball(0.3),
  ],
  [[{ shape: "cylinder", radius: 0.5, height: 0.8, rotation: [90, 0, 0] }], Math.PI * 0.2],
  [[{ shape: "box", size: [0.9, 0.7, 0.5] }], 0.315],
])("hexahedra fill %j, and points are found in them", (objects, volume) => {
  const meshed = meshOf(objects, { shape: "hexahedron" });
  expect(volumeOf(meshed, "glass") / volume).toBeCloseTo(1, 3);
  const locate = locator(meshed.mesh);
  for (const cell of [0, 17, meshed.mesh.cells.length >> 1])
    expect(locate(centreOfCell(meshed.mesh, cell)).cell).toBe(cell);
});

test("a mesh that would not fit is refused before it is made", () => {
  expect(() => meshOf([], { size: 1e-4 })).toThrow(/memory for 100000/);
  expect(() => meshOf([{ shape: "torus", radius: 0.5, tube: 0.2 }], { shape: "hexahedron" })).toThrow(
    /boxes, cylinders and spheres/,
  );
});

test.each([
  ["tetrahedron", 3, 20],
  ["hexahedron", 2, 20],
  ["hexahedron", 3, 64],
])(
  "a curved %s of order %i and %i nodes keeps its volume and its walls through a scenario",
  (shape, order, count) => {
    // A shear that varies with height keeps every volume. The mirror makes the cell left-handed.
    const points = gmshNodes(shape, order)
      .slice(0, count)
      .flatMap(([x, y, z]) => [-x, y + 0.3 * z * (1 - z), z]);
    const floor =
      shape === "hexahedron"
        ? { type: typeOf("quadrangle", 1), nodes: [0, 1, 2, 3] }
        : { type: typeOf("triangle", 1), nodes: [0, 1, 2] };
    const type = ELEMENT_TYPES.find((each) => each.shape === shape && each.nodes === count);
    const file = {
      dimension: 3,
      order,
      points,
      regions: [{ type, tag: 1, name: "glass", nodes: [...Array(count).keys()] }],
      boundaries: [{ ...floor, tag: 2, name: "pmc floor" }],
    };
    const starter = starterScene(file);
    const meshed = meshSolidScene(withMesh(starter, file, assignGroups(file, starter)), { mostCells: 9 });
    expect(volumeOf(meshed, "glass")).toBeCloseTo(shape === "hexahedron" ? 1 : 1 / 6, 4);
    expect(meshed.mesh.curves.size).toBe(1);
    expect(meshed.connectivity.facesOn("pmc").length).toBe(1);
  },
);

test.each([
  ["mixed-fem", 2],
  ["mixed-fem", 3],
  ["nodal-dg", 3],
])("a drawn ball is exported for %s at order %i, and read back whole", (method, order) => {
  const drawn = scene({
    physics: "maxwell3d",
    domain: { min: [-1, -1, -1], max: [1, 1, 1], boundary: { x: "pmc", y: "open", z: "open" } },
    objects: [{ shape: "sphere", center: [0, 0, 0], radius: 0.6, material: "pec" }],
    solver: { method, resolution: 3 },
  });
  const file = readGmsh(Buffer.from(writeGmsh(meshOfScene(drawn, order))));
  const pointsOf = (name) =>
    file.boundaries
      .find((group) => group.name === name)
      .nodes.map((node) => file.points.slice(3 * node, 3 * node + 3));
  expect(file.regions[0].type).toMatchObject({
    order,
    shape: method === "mixed-fem" ? "hexahedron" : "tetrahedron",
  });
  expect(Math.max(...pointsOf("pec").map((point) => Math.abs(Math.hypot(...point) - 0.6)))).toBeLessThan(
    1e-3,
  );
  expect(Math.max(...pointsOf("pmc").map(([x]) => Math.abs(Math.abs(x) - 1)))).toBeLessThan(1e-12);
  // Cells that failed to share their nodes would leave more walls than the file lists.
  const { connectivity } = meshSolidScene(withMesh(drawn, file, assignGroups(file, drawn)), {
    mostCells: 1e6,
  });
  for (const group of file.boundaries)
    expect(connectivity.facesOn(group.name).length).toBe(group.nodes.length / group.type.nodes);
});
