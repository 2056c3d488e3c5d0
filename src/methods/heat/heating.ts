/** The source term f, from the scene's heating, heated materials, and point and line sources. */
import { roundTo } from "../../numerics/scalar";
import { packRows, scaleTerms, type SparseMatrix, type Terms } from "../../numerics/sparse";
import { InputError } from "../../scenario/errors";
import { compileExpression } from "../../scenario/expression";
import { diffusivityOf, heatingOf } from "../../scenario/heat";
import type { Scenario } from "../../scenario/schema";
import { currentsOf } from "../../sources/currents";
import type { Body } from "./body";
import { nodeAt, nodeCount, toGrid, toScene } from "./box";
import type { Levels } from "./levels";
import { sharesAt } from "./sampler";

/** h²f/β at each node, as terms in the levels. */
export function heatingRows(
  scenario: Scenario,
  body: Body,
  levels: Levels,
  warnings: string[],
): SparseMatrix {
  const { box, isInside } = body;
  const everywhere = levels.driverFor(scenario.heat?.heating ?? 0, ["heat", "heating"]);
  const conducting = body.coverage(body.rings);
  const heaters = body.conductors
    .filter(({ fill }) => heatingOf(scenario, fill) !== 0)
    .map(({ fill, rings }) => ({
      driver: levels.driverFor(heatingOf(scenario, fill), ["materials", fill, "heating"]),
      shares: body.coverage(rings),
    }));
  const spread = spreadSources(scenario, body, levels, warnings);

  const rowAt = (node: number): Terms => {
    const at = toScene(box, nodeAt(box, node));
    const inHeaters = heaters.flatMap(({ driver, shares }) =>
      shares[node] > 0 ? scaleTerms(driver(at), shares[node] / Math.max(conducting[node], shares[node])) : [],
    );
    const all = [...everywhere(at), ...inHeaters, ...(spread.get(node) ?? [])];
    return scaleTerms(all, box.spacing ** 2 / diffusivityOf(scenario));
  };
  function* rows(): Generator<Terms> {
    for (let node = 0; node < nodeCount(box); node++) yield isInside[node] ? rowAt(node) : [];
  }
  return packRows(rows());
}

function spreadSources(
  scenario: Scenario,
  body: Body,
  levels: Levels,
  warnings: string[],
): Map<number, Terms> {
  const { box } = body;
  const surroundings = {
    domain: scenario.domain,
    spacing: box.spacing / 2,
    mediumAt: () => ({ a: 1, b: 1 }),
  };
  const areas = scenario.sources.length > 0 ? body.areas() : [];
  const spread = new Map<number, Terms>();
  scenario.sources.forEach((source, number) => {
    if (source.kind === "plane") return;
    const [inPhase, quadrature] = [false, true].map((part) => levels.ofSource(number, part));
    const shares = currentsOf(source, surroundings).flatMap(({ at, strength }) =>
      sharesAt(body, toGrid(box, at)).map(([node, weight]) => ({ node, weight, strength })),
    );
    if (shares.length === 0) warnings.push(`sources[${number}] lies inside a wall, so it heats nothing.`);
    for (const { node, weight, strength } of shares) {
      const terms = spread.get(node) ?? [];
      const density = weight / (areas[node] * box.spacing ** 2);
      terms.push([inPhase, density * strength.re], [quadrature, density * strength.im]);
      spread.set(node, terms);
    }
  });
  return spread;
}

export function initialTemperatures({ initial }: Scenario, { box, isInside }: Body): Float64Array {
  const temperatureAt = compileExpression(String(initial?.u ?? 0), ["x", "y", "z"]);
  return Float64Array.from(isInside, (inside, node) => {
    if (!inside) return 0;
    const [x, y] = toScene(box, nodeAt(box, node));
    const value = temperatureAt([x, y, 0]);
    if (Number.isFinite(value)) return value;
    throw InputError.at(
      ["initial", "u"],
      `Is ${value} at (${roundTo(x, 3)}, ${roundTo(y, 3)}). It must be finite.`,
    );
  });
}
