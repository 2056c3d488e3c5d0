import { defaultResolution } from "../engine/plan";
import { toFileMesh } from "../mesh/exchange";
import type { Mesh } from "../mesh/mesh";
import { meshScene } from "../mesh/scene";
import { nodalDg } from "../methods/nodal-dg/descriptor";
import { resolveOptions } from "../methods/registry";
import { InputError } from "../scenario/errors";
import type { Scenario } from "../scenario/schema";

const MOST_TRIANGLES = 2e6;

/** The mesh that `nodal-dg` would solve the scene on, without its absorbers. By default, curves are of order 3. */
export function meshOfScene(scenario: Scenario, order?: number, resolution?: number): Mesh {
  const obstacle = nodalDg.obstacle({ ...scenario, physics: "scalar" });
  if (obstacle) throw new InputError("Only a 2D scene can be meshed.");
  const own =
    scenario.solver.method === nodalDg.id
      ? scenario
      : { ...scenario, solver: { method: nodalDg.id, options: {} } };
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
