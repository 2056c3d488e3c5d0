/** What the lab's overlay shows of the polar and Cartesian grids. */
import type { Point } from "../../geometry/rings";
import { pointOf, UNUSED } from "../../mesh/overlap/grids";
import type { Assembly } from "../../overlap/assembly";
import { gridLines } from "../../overlap/structure";
import { contains } from "../../scenario/domain";
import { planarFields } from "../../scenario/fields";
import type { Scenario } from "../../scenario/schema";
import type { Structure, StructureNode } from "../../solver/structure";
import type { Cover, Reading } from "./cover";
import { pointOn } from "./layout";

/** A ring is drawn with this many chords between two of its nodes. */
const CHORDS = 3;

export function structureOf(
  { domain, physics }: Scenario,
  { nodes }: Assembly,
  { block, rounds, kinds }: Cover,
  readings: { at: Point; reading: Reading }[],
): Structure {
  const lines = [...gridLines([block], (node, at) => kinds[node] !== UNUSED && contains(domain, at))];
  for (const round of rounds) {
    for (let j = 0; j < round.angles; j++)
      lines.push(...pointOn(round, 0, j), ...pointOn(round, round.rings - 1, j));
    for (let ring = 0; ring < round.rings; ring++) {
      for (let k = 0; k < CHORDS * round.angles; k++)
        lines.push(...pointOn(round, ring, k / CHORDS), ...pointOn(round, ring, (k + 1) / CHORDS));
    }
  }
  const field = planarFields(physics)[0].name;
  const edges = readings.map(({ at, reading: { fields, round } }): StructureNode => {
    const { start, width } = round ?? block;
    const stencil = fields[0].map(([index, weight]) => {
      const [i, j] = [((index % nodes) - start) % width, Math.floor(((index % nodes) - start) / width)];
      return { at: round ? pointOn(round, i, j) : pointOf(block, i, j), field, weight };
    });
    return {
      at,
      kind: round ? "ghost" : "irregular",
      label: `${field}, interpolated from ${round ? "a polar" : "the Cartesian"} grid`,
      stencil,
    };
  });
  const legend = { irregular: "From the Cartesian grid", ghost: "From a polar grid" };
  return { lines: Float32Array.from(lines), nodes: edges, legend };
}
