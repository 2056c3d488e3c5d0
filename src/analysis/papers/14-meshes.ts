/** The hexahedral meshes of Rieben, Rodrigue and White's cases. */
import { mediumOf } from "../../edge/medium";
import { HexahedralSpace } from "../../edge/spaces/hexahedral";
import { geometriesOf } from "../../edge/spaces/space";
import { type MaxwellSystem, mixedSystem } from "../../edge/systems";
import { norm, plus } from "../../geometry/vectors";
import { createFill } from "../../materials/fill";
import { wrappedLattice } from "../../mesh/solid/hexahedra";
import { evenLines, hexahedralLattice } from "../../mesh/solid/lattice";
import { centreOfCell, keepCells, type SolidMesh } from "../../mesh/solid/mesh";
import { type SolidScene, vacuumScene } from "../../mesh/solid/scene";
import { linspace } from "../../numerics/scalar";
import { noise } from "../../solver/machine/spectrum";

export function formsOn(
  scene: SolidScene,
  degree: number,
  forms: (0 | 1 | 2 | 3)[],
  order = 1,
): HexahedralSpace[] {
  const geometries = geometriesOf(scene.mesh, order);
  return forms.map((form) => new HexahedralSpace(scene, geometries, degree, form));
}

export type MixedSystem = MaxwellSystem & Record<"edges" | "faces", HexahedralSpace>;

export function systemOn(scene: SolidScene, degree: number, order = 1): MixedSystem {
  const [edges, faces] = formsOn(scene, degree, [1, 2], order);
  return { ...mixedSystem(edges, faces, mediumOf(scene)), edges, faces };
}

export const cubes = (count: number): SolidScene => vacuumScene(hexahedralLattice(evenLines(count)));

/** Each vertex off the floor and ceiling moves a quarter of a cell up or down, by the parity of its place along x. */
export function chevron(count: number): SolidMesh {
  const mesh = hexahedralLattice(evenLines(count));
  const points = mesh.points.map((point) =>
    point[2] % 1 === 0 ? point : plus(point, [0, 0, 1], (-1) ** Math.round(point[0] * count) / (4 * count)),
  );
  return { ...mesh, points };
}

/** The same cells, with the vertices renumbered at random and each cell turned at random. */
export function shuffled(mesh: SolidMesh): SolidMesh {
  const keys = noise(mesh.points.length, 3);
  const order = [...mesh.points.keys()].sort((a, b) => keys[a] - keys[b]);
  const QUARTER_TURNS = [
    [1, 3, 0, 2, 5, 7, 4, 6],
    [2, 3, 6, 7, 0, 1, 4, 5],
  ];
  const cells = mesh.cells.map((vertices, cell) =>
    Array.from(noise(7 + (cell % 2), 1e6 * cell + 5)).reduce(
      (turned, choice) => QUARTER_TURNS[Number(choice > 0)].map((corner) => turned[corner]),
      vertices.map((vertex) => order.indexOf(vertex)),
    ),
  );
  return { ...mesh, points: order.map((vertex) => mesh.points[vertex]), cells };
}

/** The unit ball: a core of `count`³ cubes, and so many shells. */
export function ball(count: number, shells: number): SolidScene {
  const block = { centre: [0, 0, 0] as const, axes: [0, 1, 2], radii: [1], half: 2 };
  const mesh = wrappedLattice(evenLines(count, -2, 2), [block], (gap) => (gap < 1 ? shells : 1));
  return vacuumScene(keepCells(mesh, (cell) => norm(centreOfCell(mesh, cell)) < 1));
}

/** Between radii 2 and 4, with 16 cells round it and one each 2 along it. Its far end is open. */
export function coaxialLine(length: number): SolidScene {
  const block = { centre: [0, 0, 0] as const, axes: [0, 1], radii: [2, 4], half: 6 };
  const mesh = wrappedLattice(
    evenLines(4, -6, 6).with(2, linspace(0, length, length / 2 + 1)),
    [block],
    () => 1,
  );
  const isBetween = (cell: number): boolean =>
    Math.abs(Math.hypot(...centreOfCell(mesh, cell).slice(0, 2)) - 3) < 0.5;
  return vacuumScene(keepCells(mesh, isBetween), { x: "pec", y: "pec", zMin: "pec", zMax: "open" });
}

/** In µm. */
export const FIBRE = { core: 5, cladding: 25, indices: [1.471, 1.456], wavelength: 1.55 };

/** A length of the fibre in a metal sleeve, with 8 cells round it. The cladding's shells widen as the field dies away. */
export function fibre(length: number, cells: number, ends: "periodic" | "open"): SolidScene {
  const { core, cladding, indices } = FIBRE;
  const block = { centre: [0, 0, 0] as const, axes: [0, 1], radii: [core, 8, 14, cladding], half: 30 };
  const whole = wrappedLattice(
    evenLines(2, -30, 30).with(2, linspace(0, length, cells + 1)),
    [block],
    () => 1,
  );
  const radiusOf = (cell: number): number => Math.hypot(...centreOfCell(whole, cell).slice(0, 2));
  const regions = whole.cells.map((_, cell) => Number(radiusOf(cell) > core));
  const mesh = keepCells({ ...whole, regions }, (cell) => radiusOf(cell) < cladding);
  const sides = ends === "open" ? ({ zMin: "pec", zMax: "open" } as const) : { z: ends };
  const fills = indices.map((index) =>
    createFill("glass", { epsilon: index ** 2, mu: 1, conductivity: 0 }, [0, 0, 0]),
  );
  return { ...vacuumScene(mesh, { x: "pec", y: "pec", ...sides }), fills };
}
