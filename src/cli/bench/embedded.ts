/** What a boundary that cuts through the grid adds to a step of the methods that follow it. */
import { startSimulation } from "../../engine/run";
import type { Simulation } from "../../engine/simulation";
import type { Scenario, ScenarioInput } from "../../scenario/schema";
import type { StencilData } from "../../stencil/data";
import { type Benchmark, compareRates, glassRod, type Measurement } from "./measure";

const SIDE = 512;
const STEPS = 25;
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
function weightsOf({ plan }: Simulation): number {
  const { table, ownStages = [] } = plan.program.data as StencilData;
  const closure = ownStages[0]?.closure ?? [];
  return closure.reduce((count, { weights }) => count + weights.length, table.stencils.weights.length);
}

async function rateOf(simulation: Simulation): Promise<number> {
  const started = performance.now();
  await simulation.advance(STEPS);
  return (1e3 * STEPS * simulation.plan.program.cells) / (performance.now() - started);
}

export const embeddedBoundaries: Benchmark = async () => {
  const measurements: Measurement[] = [];
  for (const [method, material] of ENTRIES) {
    const startPair = async (side: number): Promise<Simulation[]> => [
      await startSimulation(boxWith(method, undefined, side)),
      await startSimulation(boxWith(method, material, side)),
    ];
    const pairs = [await startPair(SIDE / 4), await startPair(SIDE)];
    const [empty, filled] = pairs[1];
    const slowing = await compareRates(
      () => rateOf(empty),
      () => rateOf(filled),
    );
    const [coarse, fine] = pairs.map(([without, within]) => weightsOf(within) - weightsOf(without));
    measurements.push(
      {
        name: `A step of ${method} with ${material} over an empty one, CPU`,
        // A slab is no cylinder: with one, that method also damps every cell.
        atMost: method === "uebm" ? undefined : 1.25,
        ...slowing,
      },
      {
        name: "Its extra weights, with four times the cells along the boundary",
        value: fine / coarse,
        unit: "×",
        // Growth with the area would give 16.
        atMost: 4.4,
        detail: `${fine} against ${coarse}`,
      },
    );
  }
  return measurements;
};
