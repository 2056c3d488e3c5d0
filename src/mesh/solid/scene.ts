/** The mesh of a 3D scenario, drawn or imported, with what fills it and what bounds it. */
import { objectAt, solidOf } from "../../geometry/solids";
import { blockAround, type Vector } from "../../geometry/vectors";
import { createFill, type Fill, fillsOf, materialNamed } from "../../materials/fill";
import { atLeast, roundTo } from "../../numerics/scalar";
import { indexStretch } from "../../scenario/anisotropy";
import { extentsOf } from "../../scenario/domain";
import { InputError } from "../../scenario/errors";
import { VACUUM } from "../../scenario/rules";
import type { Domain, EmbeddedMesh, Scenario } from "../../scenario/schema";
import { isSolid } from "../../scenario/solid-rules";
import { Connectivity } from "./connect";
import { embeddedSolid } from "./embedded";
import { type FitOptions, fitTetrahedra } from "./fit";
import { hexahedralLines, wrappedLattice } from "./hexahedra";
import { roundBlocks } from "./hexahedra/blocks";
import {
  type CellShape,
  centreOfCell,
  cornersOf,
  keepCells,
  meanOf,
  qualityOf,
  type SolidMesh,
} from "./mesh";

export interface SolidScene {
  mesh: SolidMesh;
  /** What fills each region. No cell is metal. */
  fills: Fill[];
  connectivity: Connectivity;
  warnings: string[];
}

export interface SolidMeshOptions extends Pick<FitOptions, "isCurved" | "margin" | "isRefinable"> {
  /** For a drawn scene. Hexahedra take no margin. */
  shape: CellShape;
  /** The side of a lattice cube in the least dense material. */
  size: number;
  /** By default, the square root of a material's constant ε·μ. Sizes shrink in proportion. */
  indexOf?: (fill: Fill) => number;
  /** A mesh with more cells is refused, as early as that can be known. */
  mostCells: number;
}

/** A fitted tetrahedron of lower `qualityOf` is reported. Only a cusp, or a gap far thinner than the cubes, forces one. */
export const QUALITY_BOUND = 0.1;

const formatPlace = (point: Vector): string => `(${point.map((value) => roundTo(value, 3)).join(", ")})`;

export function meshSolidScene(scenario: Scenario, options: SolidMeshOptions): SolidScene {
  const checkCount = (cells: number): void => {
    if (cells <= options.mostCells) return;
    const excess = atLeast(1.05 * Math.cbrt(cells / options.mostCells));
    const [path, advice] = scenario.mesh
      ? [["mesh"], "Lower the degree, or import a coarser mesh."]
      : [["solver", "resolution"], `Divide the resolution by ${excess} or more.`];
    throw InputError.at(
      path,
      `The mesh needs at least ${cells} elements, and there is memory for ${Math.floor(options.mostCells)}. ${advice}`,
    );
  };
  const scene = scenario.mesh ? imported(scenario, scenario.mesh) : drawn(scenario, options, checkCount);
  checkCount(scene.mesh.cells.length);
  if (scene.mesh.cells.length === 0)
    throw InputError.at(
      [scenario.mesh ? "mesh" : "objects"],
      "Metal fills the whole domain, so there is nothing to solve.",
    );
  return scene;
}

/** A mesh with nothing in it, and one condition on the sides of the box round it. */
export function vacuumScene(mesh: SolidMesh, boundary: Domain["boundary"] = "pec"): SolidScene {
  const { min, max } = blockAround(mesh.points.flat());
  const fills = [createFill(VACUUM, { epsilon: 1, mu: 1, conductivity: 0 }, min)];
  return {
    mesh,
    fills,
    connectivity: new Connectivity(mesh, { min: [...min], max: [...max], boundary }),
    warnings: [],
  };
}

function imported(scenario: Scenario, embedded: EmbeddedMesh): SolidScene {
  const { mesh: whole, walls } = embeddedSolid(embedded, scenario.domain);
  const fills = embedded.regions.map(({ material, elements }) => {
    const { min, max } = blockAround(elements.flatMap((node) => whole.points[node]));
    return createFill(material, materialNamed(scenario, material), meanOf([min, max]));
  });
  // The points keep their numbers, by which the walls are named.
  const kept = [...whole.cells.keys()].filter((cell) => !fills[whole.regions[cell]].isMetal);
  const mesh = {
    ...keepCells(whole, (cell) => !fills[whole.regions[cell]].isMetal),
    points: whole.points,
    cells: kept.map((cell) => whole.cells[cell]),
  };
  return { mesh, fills, connectivity: new Connectivity(mesh, scenario.domain, walls), warnings: [] };
}

function drawn(
  scenario: Scenario,
  options: SolidMeshOptions,
  checkCount: (cells: number) => void,
): SolidScene {
  const { domain } = scenario;
  const objects = scenario.objects.filter(isSolid);
  const { background, objects: own } = fillsOf(scenario);
  const fills = [...new Set([background, ...own])];
  const regions = [background, ...own].map((fill) => fills.indexOf(fill));
  const indices = fills.map((fill) => {
    const { epsilon, mu } = materialNamed(scenario, fill.name);
    return fill.isMetal
      ? Infinity
      : (options.indexOf?.(fill) ??
          indexStretch(fill) * Math.sqrt((Number(epsilon) || 1) * (Number(mu) || 1)));
  });
  const lowest = Math.min(...indices);
  if (lowest === Infinity)
    throw InputError.at(["background"], "Metal fills the whole domain, so there is nothing to solve.");
  const sizes = indices.map((index) => (index < Infinity ? (options.size * lowest) / index : undefined));
  const sceneOf = (mesh: SolidMesh, warnings: string[]): SolidScene => ({
    mesh,
    fills,
    connectivity: new Connectivity(mesh, domain),
    warnings,
  });

  if (options.shape === "hexahedron") {
    const blocks = roundBlocks(domain, objects, background.isMetal);
    if (typeof blocks === "string") throw InputError.at(["objects"], blocks);
    const size = Math.min(...sizes.map((each) => each ?? Infinity));
    checkCount(extentsOf(domain).reduce((count, extent) => count * Math.ceil(extent / size - 1e-6), 1));
    const lines = hexahedralLines(domain, objects, blocks, size);
    const mesh = wrappedLattice(lines, blocks, (gap) => Math.max(1, Math.ceil(gap / size - 1e-6)));
    const solids = objects.map((object) => solidOf(object, size));
    mesh.regions = mesh.cells.map((_, cell) => regions[1 + objectAt(solids, ...centreOfCell(mesh, cell))]);
    return sceneOf(
      keepCells(mesh, (cell) => !fills[mesh.regions[cell]].isMetal),
      [],
    );
  }

  const { mesh, flattened, rough } = fitTetrahedra(
    { domain, objects, regions, sizes },
    { ...options, checkCount },
  );
  const poor = [...mesh.cells.keys()].filter((cell) => qualityOf(cornersOf(mesh, cell)) < QUALITY_BOUND);
  const warnings = rough.map(
    (i) => `objects[${i}] has too many facets to follow one by one, so its creases are rounded off.`,
  );
  if (poor.length > 0) {
    const place = formatPlace(centreOfCell(mesh, poor[0]));
    warnings.push(
      `A thin gap or a cusp leaves ${poor.length} flat elements, one at ${place}. They shorten the time step.`,
    );
  }
  if (flattened.length > 0)
    warnings.push(
      `The curved surface is faceted at ${flattened.length} places, such as ${formatPlace(flattened[0])}.`,
    );
  return sceneOf(mesh, warnings);
}
