/** What a boundary that cuts through the grid adds to a step of the methods that follow it. */
import { prepare } from "../../engine/plan";
import type { Scenario, ScenarioInput } from "../../scenario/schema";
import type { StencilData } from "../../stencil/data";
import { type Benchmark, compareRates, glassRod, type Measurement, updateRate } from "./measure";

const SIDE = 512;
const STEPS = 60;
const MATERIALS: ScenarioInput["materials"] = {
  glass: { epsilon: 2.25 },
  drude: { poles: [{ kind: "drude", plasma: 2, damping: 0.1 }] },
};
const ENTRIES = [
  ["embedded", "pec"],
  ["embedded", "glass"],
  ["mib", "glass"],
  ["mib-drude", "drude"],
  ["uebm", "glass"],
  ["bfecc", "pec"],
];

/** A cylinder a fifth of the box wide, or none. The method for flat layers gets a slab. */
function boxWith(method: string, material: string | undefined, side = SIDE): Scenario {
  const place = { center: [0.013, 0.007], material: material ?? "" };
  const object =
    method === "uebm"
      ? { ...place, shape: "rectangle" as const, size: [0.4, 3] }
      : { ...place, shape: "circle" as const, radius: 0.2 };
  return glassRod("tm", side / 2, {
    domain: { min: [-1, -1], max: [1, 1], boundary: "pec" },
    materials: MATERIALS,
    objects: material ? [object] : [],
    sources: [],
    monitors: [],
    initial: { Ez: "cos(9 * x) * cos(7 * y)" },
    solver: { method, resolution: side / 2 },
  });
}

/** The stored weights are both the memory that a boundary adds and the multiplications outside the plain runs. */
async function weightsOf(scenario: Scenario): Promise<number> {
  const { table, ownStages = [] } = (await prepare(scenario)).program.data as StencilData;
  const closure = ownStages[0]?.closure ?? [];
  return closure.reduce((count, { weights }) => count + weights.length, table.stencils.weights.length);
}

export const embeddedBoundaries: Benchmark = async () => {
  const measurements: Measurement[] = [];
  for (const [method, material] of ENTRIES) {
    const slowing = await compareRates(
      () => updateRate(boxWith(method, undefined), STEPS),
      () => updateRate(boxWith(method, material), STEPS),
    );
    const extra = async (side: number): Promise<number> =>
      (await weightsOf(boxWith(method, material, side))) -
      (await weightsOf(boxWith(method, undefined, side)));
    const [coarse, fine] = [await extra(SIDE / 2), await extra(SIDE)];
    measurements.push(
      {
        name: `A step of ${method} with ${material} over an empty one, CPU`,
        // A slab is no cylinder: with one, that method also damps every cell.
        atMost: method === "uebm" ? undefined : 1.25,
        ...slowing,
      },
      {
        name: "Its extra weights, with twice the cells along the boundary",
        value: fine / coarse,
        unit: "×",
        // Growth with the area would give 4.
        atMost: 2.2,
        detail: `${fine} against ${coarse}`,
      },
    );
  }
  return measurements;
};
