/** B from H, or D from E, by the discrete Hodge projection (6.65) onto face functions. It is not exactly free of divergence. */
import { assemble, type Side } from "../../edge/assembly";
import { type Coefficient, uniform } from "../../edge/medium";
import type { Space } from "../../edge/spaces/space";
import { faceSpace } from "../../edge/spaces/tetrahedral";
import { solveMass } from "../../edge/stepping/operators";
import { applySparse } from "../../numerics/sparse-algebra";

/** `inverse` is 1/μ for B, and 1/ε for D. */
export function hodgeProjection(
  edges: Space,
  field: Float64Array,
  inverse: Coefficient,
): { faces: Side; flux: Float64Array } {
  const space = faceSpace(edges.scene);
  const faces: Side = [space, "curls"];
  const right = applySparse(assemble(faces, [edges, "values"], uniform(1)), field);
  return {
    faces,
    flux: solveMass({ matrix: assemble(faces, faces, inverse), groups: space.groups }, right).values,
  };
}
