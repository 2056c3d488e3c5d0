import { hexahedralObstacle } from "../edge/descriptor";
import { defaultResolution } from "../engine/plan";
import { toFileMesh } from "../mesh/exchange";
import type { Mesh } from "../mesh/mesh";
import { meshScene } from "../mesh/scene";
import { toSolidFileMesh } from "../mesh/solid/exchange";
import { meshSolidScene } from "../mesh/solid/scene";
import { nodalDg } from "../methods/nodal-dg/descriptor";
import { METHODS, resolveOptions } from "../methods/registry";
import { extentsOf, isInSpace } from "../scenario/domain";
import { InputError } from "../scenario/errors";
import type { Scenario } from "../scenario/schema";

const MOST_TRIANGLES = 2e6;
const MOST_SOLID_CELLS = 5e5;

/** The scene with no options but those of the method given. */
const solvedBy = (scenario: Scenario, method: string): Scenario =>
  scenario.solver.method === method ? scenario : { ...scenario, solver: { method, options: {} } };

/** The shape and size are those of the scene's own method, if that has a mesh. */
function meshOfSolids(scenario: Scenario, order?: number, resolution?: number): Mesh {
  const method = METHODS.find(({ id, isMeshed }) => isMeshed && id === scenario.solver.method) ?? nodalDg;
  const own = solvedBy(scenario, method.id);
  const { options, choices } = resolveOptions(method, own);
  const { degree = 1, geometry } = options;
  const isHexahedral =
    method.id === "mixed-fem" ||
    ("elements" in choices && choices.elements !== "tetrahedra" && !hexahedralObstacle(own));
  const curved =
    order ?? (isHexahedral ? (geometry ?? 2) : method.id === nodalDg.id ? Math.min(degree, 3) : 1);
  const size = degree / (resolution ?? own.solver.resolution ?? defaultResolution(own));
  const scene = meshSolidScene(own, {
    shape: isHexahedral ? "hexahedron" : "tetrahedron",
    size: Math.min(size, Math.max(...extentsOf(own.domain))),
    isCurved: curved > 1,
    mostCells: MOST_SOLID_CELLS,
  });
  return toSolidFileMesh(scene, order ?? scenario.mesh?.order ?? (scene.mesh.curves.size > 0 ? curved : 1));
}

/** The mesh that `nodal-dg` would solve the scene on, without its absorbers. By default, curves are of order 3. */
export function meshOfScene(scenario: Scenario, order?: number, resolution?: number): Mesh {
  if (isInSpace(scenario)) return meshOfSolids(scenario, order, resolution);
  const obstacle = nodalDg.obstacle({ ...scenario, physics: "scalar" });
  if (obstacle) throw new InputError("Only a 2D or a 3D scene can be meshed.");
  const own = solvedBy(scenario, nodalDg.id);
  const { degree, cornerGrading } = resolveOptions(nodalDg, own).options;
  const size = degree / (resolution ?? own.solver.resolution ?? defaultResolution(own));
  const isCurved = Math.min(degree, order ?? degree) > 1;
  const meshed = meshScene(own, { size, grading: cornerGrading, isCurved, mostTriangles: MOST_TRIANGLES });
  return toFileMesh(
    own,
    meshed,
    order ?? scenario.mesh?.order ?? (meshed.mesh.bends.size > 0 ? Math.min(degree, 3) : 1),
  );
}
