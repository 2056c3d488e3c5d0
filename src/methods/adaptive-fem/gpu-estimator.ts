/** The estimate on tetrahedra, in WGSL. */
import estimateCode from "../../../shaders/adaptive/estimate.wgsl?raw";
import listIndexCode from "../../../shaders/rows/list-index.wgsl?raw";
import type { Space } from "../../edge/spaces/space";
import { cornersByRank } from "../../edge/spaces/tetrahedral";
import { minus, scaled } from "../../geometry/vectors";
import { withGpuErrors } from "../../gpu/device";
import { createKernel, listWorkgroups } from "../../gpu/kernel";
import { Readback } from "../../gpu/readback";
import { GpuResources } from "../../gpu/resources";
import { meanOf, straightPoint } from "../../mesh/solid/mesh";
import { cellRule } from "../../mesh/solid/quadrature";
import type { Driven } from "./estimator";

const [METAL, MAGNETIC] = [0xffffffff, 0xfffffffe];
/** The words in the shader's `Cell`, and where its parts start. */
const [CELL_WORDS, EDGES_AT, BEYOND_AT, VOLUME_AT] = [32, 16, 22, 26];

/** Only gradients go up, never places, so that small cells far from the origin keep their digits. */
function packCells(
  { scene, geometries, unknowns }: Space,
  solution: Float64Array,
  { medium }: Driven,
): Uint32Array {
  const words = new Uint32Array(CELL_WORDS * geometries.length);
  const values = new Float32Array(words.buffer);
  geometries.forEach(({ nodes, frameAt }, cell) => {
    const [at, middle, { gradients, jacobian }] = [CELL_WORDS * cell, meanOf(nodes), frameAt([0, 0, 0])];
    const slopes = [minus([0, 0, 0], scaled(meanOf(gradients), 3)), ...gradients];
    cornersByRank(scene, cell).forEach((corner, k) => {
      const beyond = scene.connectivity.beyond[cell][corner];
      values.set(slopes[corner], at + 4 * k);
      words[at + BEYOND_AT + k] =
        typeof beyond === "string" ? (beyond === "pec" ? METAL : MAGNETIC) : beyond.cell;
    });
    unknowns[cell].forEach((unknown, edge) => (values[at + EDGES_AT + edge] = solution[unknown] ?? 0));
    values.set(
      [jacobian / 6, medium.epsilon.at(cell, middle), medium.inverseMu.at(cell, middle)],
      at + VOLUME_AT,
    );
  });
  return words;
}

/** The `squares` of `estimate`. */
export async function estimateOnGpu(
  device: GPUDevice,
  space: Space,
  solution: Float64Array,
  driven: Driven,
): Promise<number[]> {
  const { current, squared } = driven;
  const { points, weights } = cellRule("tetrahedron", 4);
  const count = space.geometries.length;
  const currents = space.geometries.flatMap(({ nodes }, cell) => {
    if (!current) return [];
    const corners = cornersByRank(space.scene, cell).map((corner) => nodes[corner]);
    return points.flatMap((point) => [...current(straightPoint(corners, point)), 0]);
  });
  const resources = new GpuResources(device);
  try {
    const [encoder, squares] = await withGpuErrors(device, () => {
      const output = resources.storage("squared estimates", count);
      const words = [{ u32: count }, { u32: points.length }, { f32: squared }, { u32: current ? 1 : 0 }];
      const bindings = [
        { uniform: resources.uniform("problem", words) },
        { read: resources.storage("cells", packCells(space, solution, driven)) },
        {
          read: resources.storage(
            "rule",
            Float64Array.from(points.flatMap((point, q) => [...point, 6 * weights[q]])),
          ),
        },
        { read: resources.storage("currents", current ? Float64Array.from(currents) : 4) },
        { write: resources.storage("magnetic field", 4 * count) },
        { write: output },
      ];
      const commands = device.createCommandEncoder();
      const pass = commands.beginComputePass();
      for (const entryPoint of ["findCurls", "estimate"])
        createKernel(device, {
          code: listIndexCode + estimateCode,
          entryPoint,
          bindings,
          workgroups: listWorkgroups(count),
        })(pass);
      pass.end();
      return [commands, output] as const;
    });
    const [values] = await new Readback(resources).submit(encoder, [{ buffer: squares, words: count }]);
    return Array.from(values);
  } finally {
    resources.destroy();
  }
}
