/** How monitors and the painter see the elements. */
import type { Point } from "../../geometry/rings";
import { boxOf } from "../../mesh/scene";
import { clamp } from "../../numerics/scalar";
import { scaleTerms, type Terms } from "../../numerics/sparse";
import { extentsOf } from "../../scenario/domain";
import type { EdgePiece, Raster, Sample } from "../../solver/contract";
import { type DgData, NONE } from "./data";
import type { Domain } from "./domain";
import type { Illumination } from "./illumination";
import type { OperatorBuilder } from "./operator";

const PIXELS_PER_NODE = 3;
const RASTER_SIDES = [320, 900];

const now = (terms: Terms): Sample => ({ terms, timeOffset: 0 });

export class Observer {
  constructor(
    private readonly builder: OperatorBuilder,
    private readonly lights: Illumination[],
    private readonly isScattered: boolean,
  ) {}

  /** The polynomial's value. On an edge, where it jumps, it is the mean of the elements that meet. */
  sample(component: number, at: Point): Sample {
    const { builder } = this;
    const { elements } = builder.domain;
    const places = elements.locate(at);
    const terms = places.flatMap(({ triangle, weights }) =>
      elements.reference
        .basisAt([weights])
        .values.getRow(0)
        .map((value, node): Terms[number] => [
          builder.fieldStart(triangle, component) + node,
          value / places.length,
        ]),
    );
    const addsIncident = this.isScattered && places.length > 0;
    return now(addsIncident ? [...terms, ...this.incident(this.lights, component, at)] : terms);
  }

  /** The rim's Gauss points. They take the upwind state, which converges about twice as fast as either side's own. */
  edge(): EdgePiece[] {
    const { builder, lights } = this;
    const { elements, rim } = builder.domain;
    return rim.flatMap((side) => {
      const { own, outer } = builder.sideValues(side);
      const { ownImpedance: impedance, keepScalar: keep } = builder.faces[side];
      const entering = lights.filter(({ portals }) => portals.has(side));
      const nodes = elements.nodesOnSide(side);
      return elements.pointsOnSide(side).map(({ at, normal, length }, point): EdgePiece => {
        const weights = elements.reference.toGauss.getRow(point);
        const combine = (of: (component: number) => Terms, onScalar: number, onFlux: number): Terms =>
          [onScalar, onFlux * normal[0], onFlux * normal[1]].flatMap((weight, component) =>
            scaleTerms(of(component), weight),
          );
        const inside = (component: number): Terms =>
          own.map((index, k) => [index + component * builder.stride, weights[k]]);
        const beyond = (component: number): Terms =>
          outer.flatMap((index, k): Terms => [
            [index + component * builder.stride, keep * weights[k]],
            ...scaleTerms(this.incident(entering, component, nodes[k]), weights[k]),
          ]);
        const incident = (component: number): Terms => this.incident(lights, component, at);
        // Half of u + Z wₙ leaves from inside, and half of u − Z wₙ arrives from beyond.
        const [leaving, arriving] = [
          combine(inside, 0.5, impedance / 2),
          combine(beyond, 0.5, -impedance / 2),
        ];
        const parts = (upwind: Terms, ofWaves: Terms): EdgePiece["scalar"] => ({
          total: now(this.isScattered ? [...upwind, ...ofWaves] : upwind),
          incident: now(ofWaves),
        });
        const flux = scaleTerms([...leaving, ...scaleTerms(arriving, -1)], 1 / impedance);
        return {
          at,
          normal,
          length,
          scalar: parts([...leaving, ...arriving], combine(incident, 1, 0)),
          outwardFlux: parts(flux, combine(incident, 0, 1)),
        };
      });
    });
  }

  private incident(lights: Illumination[], component: number, at: Point): Terms {
    return lights.flatMap(({ wave }) => wave.sample(component, at));
  }
}

/** Several pixels to a node, so that the polynomials show as the smooth things that they are. */
export function rasterFor(
  domain: Domain,
  nodesPerLength: number,
): { raster: Raster; pixels: DgData["pixels"] } {
  const { min, max } = boxOf(domain.scenario);
  const extents = extentsOf(domain.scenario.domain);
  const longest = Math.max(...extents);
  const density =
    clamp(PIXELS_PER_NODE * nodesPerLength * longest, RASTER_SIDES[0], RASTER_SIDES[1]) / longest;
  const [width, height] = extents.map((extent) => Math.max(1, Math.round(extent * density)));
  const pixels = {
    elements: new Int32Array(width * height).fill(NONE),
    weights: new Float64Array(2 * width * height),
  };
  domain.elements.coverGrid({ min, max }, width, height, (pixel, triangle, second, third) => {
    pixels.elements[pixel] = triangle;
    pixels.weights[2 * pixel] = second;
    pixels.weights[2 * pixel + 1] = third;
  });
  return { raster: { width, height, min, max, fluxLag: 0 }, pixels };
}
