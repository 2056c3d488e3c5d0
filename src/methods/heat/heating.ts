/** The source term f, from the scene's heating, heated materials, and point and line sources. */
import type { Complex } from "../../numerics/complex";
import { roundTo } from "../../numerics/scalar";
import { packRows, scaleTerms, type SparseMatrix, type Terms } from "../../numerics/sparse";
import { InputError } from "../../scenario/errors";
import { compileExpression } from "../../scenario/expression";
import { diffusivityOf, heatingOf } from "../../scenario/heat";
import type { Scenario, Source } from "../../scenario/schema";
import type { Conductor } from "./body";
import { nodeCount, placeAt, scenePlace } from "./box";
import type { Levels } from "./levels";

/** The points that stand for a source: how strong each is, and its shares among the nodes. */
export type SourceShares = (
  source: Exclude<Source, { kind: "plane" }>,
) => { terms: Terms; strength: Complex }[];

/** h²f/β at each node, as terms in the levels. */
export function heatingRows(
  scenario: Scenario,
  body: Conductor,
  levels: Levels,
  sharesOf: SourceShares,
  warnings: string[],
): SparseMatrix {
  const { box, isInside } = body;
  const everywhere = levels.driverFor(scenario.heat?.heating ?? 0, ["heat", "heating"]);
  const heaters = body.heaters().map(({ material, shares }) => ({
    driver: levels.driverFor(heatingOf(scenario, material), ["materials", material, "heating"]),
    shares,
  }));
  const spread = spreadSources(scenario, body, levels, sharesOf, warnings);

  const rowAt = (node: number): Terms => {
    const at = scenePlace(box, placeAt(box, node));
    const inHeaters = heaters.flatMap(({ driver, shares }) =>
      shares[node] > 0 ? scaleTerms(driver(at), shares[node]) : [],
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
  body: Conductor,
  levels: Levels,
  sharesOf: SourceShares,
  warnings: string[],
): Map<number, Terms> {
  const { box } = body;
  const areas = scenario.sources.length > 0 ? body.areas() : [];
  const spread = new Map<number, Terms>();
  scenario.sources.forEach((source, number) => {
    if (source.kind === "plane") return;
    const [inPhase, quadrature] = [false, true].map((part) => levels.ofSource(number, part));
    const shares = sharesOf(source).flatMap(({ terms, strength }) =>
      terms.map(([node, weight]) => ({ node, weight, strength })),
    );
    if (shares.length === 0) warnings.push(`sources[${number}] lies inside a wall, so it heats nothing.`);
    for (const { node, weight, strength } of shares) {
      const terms = spread.get(node) ?? [];
      const density = weight / (areas[node] * box.spacing ** box.cells.length);
      terms.push([inPhase, density * strength.re], [quadrature, density * strength.im]);
      spread.set(node, terms);
    }
  });
  return spread;
}

export function initialTemperatures({ initial }: Scenario, { box, isInside }: Conductor): Float64Array {
  const temperatureAt = compileExpression(String(initial?.u ?? 0), ["x", "y", "z"]);
  return Float64Array.from(isInside, (inside, node) => {
    if (!inside) return 0;
    const point = scenePlace(box, placeAt(box, node));
    const value = temperatureAt([point[0], point[1], point[2] ?? 0]);
    if (Number.isFinite(value)) return value;
    throw InputError.at(
      ["initial", "u"],
      `Is ${value} at (${point.map((part) => roundTo(part, 3)).join(", ")}). It must be finite.`,
    );
  });
}
