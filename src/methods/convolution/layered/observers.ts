/** How monitors see the layers. The engine's scalar is Hz, and its flux is (Ey, −Ex). */
import type { Point } from "../../../geometry/rings";
import { POTENTIAL } from "../../../nodal/data";
import { lagrangeStencil } from "../../../numerics/interpolation";
import { scaleTerms, type Terms } from "../../../numerics/sparse";
import type { Scenario } from "../../../scenario/schema";
import type { Discretisation, EdgePiece, Sample } from "../../../solver/contract";
import type { Atlas } from "./atlas";
import { EX, EY } from "./data";
import { combine, differences, valueOf } from "./forms";
import type { Incident } from "./sources";
import { layerAt } from "./stack";

export function createObservers(
  atlas: Atlas,
  { domain }: Scenario,
  incident: Incident | undefined,
  drivenStart: number,
): Omit<Discretisation, "program" | "warnings" | "revise"> {
  const { assembly, layers, y } = atlas;

  const sample = (component: number, [atX, atY]: Point): Sample => {
    const layer = layerAt(layers, atX);
    const columns = lagrangeStencil((atX - layer.start) / layer.spacing, layer.cells < 3 ? 2 : 4, [
      0,
      layer.cells,
    ]);
    const rows = lagrangeStencil((atY - y.origin) / y.spacing - 0.5, 4);
    const { alongX, alongY } = differences(atlas.order, atlas.spacingsOf(layer));
    const gain = assembly.dt / layer.mu;
    const curl = combine([-gain, alongX(valueOf("E", EY))], [gain, alongY(valueOf("E", EX))]);
    const termsAt = (i: number, j: number): Terms => {
      if (component > 0)
        return [[atlas.node(layer, component === 1 ? EY : EX, i, j), component === 1 ? 1 : -1]];
      return [
        ...atlas.termsOf(curl, layer, i, j, POTENTIAL * assembly.cells),
        [drivenStart + atlas.node(layer, EX, i, j), 1],
      ];
    };
    const terms = columns.weights.flatMap((acrossX, di) =>
      rows.weights.flatMap((acrossY, dj) =>
        scaleTerms(termsAt(columns.first + di, rows.first + dj), acrossX * acrossY),
      ),
    );
    return { terms, timeOffset: component === 0 ? -0.5 : 0 };
  };
  const incidentAt = (x: number, factor = 1): Sample => ({
    terms: scaleTerms(incident?.at(x) ?? [], factor),
    timeOffset: 0,
  });

  // Layers reach the other sides, so only a transmission monitor, which looks along x, can use the edge.
  const piece = (outward: number, row: number): EdgePiece => {
    const at: Point = [
      outward < 0 ? domain.min[0] : domain.max[0],
      y.origin + (y.first + row + 0.5) * y.spacing,
    ];
    const flux = sample(1, at);
    return {
      at,
      normal: [outward, 0],
      length: y.spacing,
      scalar: { total: sample(0, at), incident: incidentAt(at[0]) },
      outwardFlux: {
        total: { ...flux, terms: scaleTerms(flux.terms, outward) },
        incident: incidentAt(at[0], outward * (incident?.impedance ?? 0)),
      },
    };
  };
  return {
    sample,
    sampleIncident: ([x]) => ({ sample: incidentAt(x), medium: incident?.medium ?? { a: 1, b: 1 } }),
    edge: () =>
      [-1, 1].flatMap((outward) => Array.from({ length: y.count }, (_, row) => piece(outward, row))),
    surrounding: () => undefined,
    // Layers have no symmetry between x and y for the grid to break.
    splitting: () => 0,
  };
}
