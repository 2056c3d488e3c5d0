/** Mie's series for a drawn sphere, and meshes for ParaView. */
import { expect, test } from "vitest";
import { exactMonitor } from "../src/analysis/exact/monitors";
import { runScenario } from "../src/engine/run";
import { meshAsVtk } from "../src/formats/mesh-vtk";
import { typeOf } from "../src/mesh/mesh";
import { gmshNodes } from "../src/mesh/solid/embedded";
import { relativeError } from "./support/scenes";
import { cube, pulse, solidScene } from "./support/solid-scenes";

const ball = { shape: "sphere", center: [0.02, 0, -0.01], radius: 0.3, material: "lossy" };
const SPHERE = {
  domain: cube(0.45),
  materials: { water: { epsilon: 1.77 }, lossy: { epsilon: 3, conductivity: 2 } },
  background: "water",
  objects: [ball],
  sources: [{ kind: "plane", direction: [1, 1, 0.5], polarization: [0, 1, 1], waveform: pulse(0.8, 2) }],
  monitors: [
    { id: "areas", kind: "scattering", frequencies: [0.5, 0.7] },
    { id: "far", kind: "farfield", frequencies: [0.5], angles: [0, 70, 150, 260], elevations: [-40, 10, 60] },
  ],
  solver: { resolution: 18, until: 8, options: { absorberCells: 6 } },
};

test("a lossy sphere in water, lit obliquely, is recognised as the one that the grid solves", async () => {
  const scenario = solidScene(SPHERE);
  const { monitors } = await runScenario(scenario);
  const [areas, far] = scenario.monitors.map((monitor) => exactMonitor(scenario, monitor));
  for (const key of ["scattering", "absorption"])
    expect(relativeError(monitors.areas[key], areas[key])).toBeLessThan(0.03);
  expect(relativeError(monitors.far.rcs[0], far.rcs[0])).toBeLessThan(0.03);
});

test.each([
  ["a second body", { objects: [ball, { ...ball, radius: 0.1, material: "pec" }] }],
  ["a wall", { domain: { ...cube(0.45), boundary: { zMin: "pec" } }, monitors: [] }],
  ["a magnetic sphere", { materials: { ...SPHERE.materials, lossy: { mu: 2 } } }],
  ["a sphere that leaves the domain", { objects: [{ ...ball, radius: 0.44 }] }],
])("with %s, the series is not claimed", (_, change) => {
  expect(exactMonitor(solidScene({ ...SPHERE, ...change }), SPHERE.monitors[0])).toBeUndefined();
});

// VTK's own places for a cell's nodes, times its order.
test.each([
  ["tetrahedron", 1, 10, "000 100 010 001"],
  ["tetrahedron", 2, 24, "000 200 020 002 100 110 010 001 101 011"],
  ["tetrahedron", 3, 71, "000 300 030 003 100 200 210 120 020 010 001 002 201 102 021 012 101 111 011 110"],
  [
    "hexahedron",
    2,
    29,
    "000 200 220 020 002 202 222 022 100 210 120 010 102 212 122 012 001 201 221 021 011 211 101 121 110 112 111",
  ],
])("a %s of order %i is written as VTK's cell %i", (shape, order, code, places) => {
  const nodes = gmshNodes(shape, order);
  const region = { type: typeOf(shape, order), tag: 7, name: "glass", nodes: [...nodes.keys()] };
  const lines = meshAsVtk({
    dimension: 3,
    order,
    points: nodes.flat(),
    regions: [region],
    boundaries: [],
  }).split("\n");
  const after = (start) => lines.slice(lines.findIndex((line) => line.startsWith(start)) + 1);
  const points = after("POINTS").map((line) => line.split(" ").map((value) => Math.round(order * value)));
  const [, ...cell] = after("CELLS")[0].split(" ");
  expect(cell.map((node) => points[node].join("")).join(" ")).toBe(places);
  expect([after("CELL_TYPES")[0], after("LOOKUP_TABLE")[0]]).toEqual([`${code}`, "7"]);
});
