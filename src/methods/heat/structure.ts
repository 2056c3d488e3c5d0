/** The grid, its irregular nodes and its fictitious values, for the lab's overlay. */
import { toPoint } from "../../geometry/rings";
import type { Terms } from "../../numerics/sparse";
import { packRows } from "../../numerics/sparse";
import type { StencilEntry, Structure, StructureNode } from "../../solver/structure";
import type { Body } from "./body";
import { nodeAt, toScene } from "./box";
import { DirectLaplacian } from "./direct";
import type { ClosedCrossing } from "./jumps";

export function structureOf(body: Body, crossings: readonly ClosedCrossing[]): Structure {
  const { box } = body;
  const entriesOf = (terms: Terms): StencilEntry[] => {
    const { columns, weights } = packRows([terms]);
    return Array.from(columns, (node, k) => ({
      at: toScene(box, nodeAt(box, node)),
      field: "u",
      weight: weights[k],
    }));
  };
  const laplacian = new DirectLaplacian(body, crossings);
  const irregular = [...laplacian.irregular].map(([node, beyond]): StructureNode => ({
    at: toScene(box, nodeAt(box, node)),
    kind: "irregular",
    label: "Δu × h²",
    stencil: [
      ...entriesOf(laplacian.plainTerms(node)),
      ...beyond.map(({ value, weight }) => ({ at: toScene(box, toPoint(value.at)), field: "û", weight })),
    ],
  }));
  const values = new Map(
    crossings.flatMap((crossing) => crossing.values).map((value) => [value.at.join(), value]),
  );
  const ghosts = [...values.values()].map(({ at, terms, foot, dataWeight, isCast }): StructureNode => ({
    at: toScene(box, toPoint(at)),
    kind: "ghost",
    label: isCast ? "û, from a ray" : "û, from its mirror image",
    stencil: [...entriesOf(terms), { at: toScene(box, toPoint(foot)), field: "wall", weight: dataWeight }],
  }));

  const [low, high] = [box.first, box.first.map((first, axis) => first + box.count[axis] - 1)];
  const lines: number[] = [];
  for (let i = low[0]; i <= high[0]; i++)
    lines.push(...toScene(box, [i, low[1] - 0.5]), ...toScene(box, [i, high[1] + 0.5]));
  for (let j = low[1]; j <= high[1]; j++)
    lines.push(...toScene(box, [low[0] - 0.5, j]), ...toScene(box, [high[0] + 0.5, j]));
  return { lines: Float32Array.from(lines), nodes: [...irregular, ...ghosts] };
}
