/** The layers of a scene, each with a spacing that fits it. */
import { layerExtent } from "../../../geometry/flat-layers";
import { materialNamed } from "../../../materials/fill";
import { roundTo } from "../../../numerics/scalar";
import { InputError } from "../../../scenario/errors";
import { polesOf, scalePoles } from "../../../scenario/poles";
import { VACUUM } from "../../../scenario/rules";
import type { Scenario } from "../../../scenario/schema";
import { GHOSTS, type Layer } from "./data";

/** In cells. A thinner layer would shorten the step too much. */
const THINNEST = 0.1;

/** The outer layers run on for `overhang` beyond the domain. No spacing is wider than `widest`. */
export function findLayers(scenario: Scenario, widest: number, overhang: number): Layer[] {
  const [low, high] = [scenario.domain.min[0], scenario.domain.max[0]];
  const extents = scenario.objects.map((object) =>
    (layerExtent(object, scenario, 0) ?? []).map((x) => roundTo(x, 12)),
  );
  const cuts = [
    low,
    ...[...new Set(extents.flat())].filter((x) => x > low && x < high).sort((a, b) => a - b),
    high,
  ];
  const pieces = cuts.slice(1).map((end, i) => {
    const middle = (cuts[i] + end) / 2;
    const object = scenario.objects.findLast((_, j) => extents[j][0] < middle && middle < extents[j][1]);
    return {
      start: i === 0 ? low - overhang : cuts[i],
      name: object?.material ?? scenario.background ?? VACUUM,
    };
  });
  const distinct = pieces.filter(({ name }, i) => name !== pieces[i - 1]?.name);

  let first = GHOSTS;
  return distinct.map(({ start, name }, i) => {
    const thickness = (distinct[i + 1]?.start ?? high + overhang) - start;
    if (thickness < THINNEST * widest)
      throw InputError.at(
        ["objects"],
        `A layer of "${name}" is under a tenth of a cell thick. Raise the resolution, or use "conformal".`,
      );
    const cells = Math.max(GHOSTS, Math.ceil(thickness / widest - 1e-9));
    const material = materialNamed(scenario, name);
    const [epsilon, mu] = [Number(material.epsilon), Number(material.mu)];
    const layer = {
      start,
      spacing: thickness / cells,
      cells,
      first,
      epsilon,
      mu,
      poles: scalePoles(polesOf(material), 1 / epsilon),
    };
    first += cells + 1 + 2 * GHOSTS;
    return layer;
  });
}

export const layerAt = (layers: readonly Layer[], x: number): Layer =>
  layers.findLast(({ start }) => start <= x) ?? layers[0];

export const speedIn = ({ epsilon, mu }: Layer): number => 1 / Math.sqrt(epsilon * mu);
