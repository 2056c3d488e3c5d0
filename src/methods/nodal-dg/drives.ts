/** Brings sources in, as rows that run before each Runge-Kutta stage. */
import { inverse, type Matrix } from "ml-matrix";
import type { Point } from "../../geometry/rings";
import { applyTo } from "../../mesh/reference";
import { cornersOf, signedArea } from "../../mesh/triangles";
import { STAGES } from "../../numerics/low-storage-rk";
import { scaleTerms } from "../../numerics/sparse";
import type { Source } from "../../scenario/schema";
import { currentsOf } from "../../sources/currents";
import { FACE_LINKS, NONE, type Operator } from "./data";
import { massMatrix, quadratureOn } from "./matrices";
import type { OperatorBuilder } from "./operator";
import { type Driven, StageDrives } from "./stage-drives";

export type { Driven };

export class Drives extends StageDrives {
  constructor(
    readonly builder: OperatorBuilder,
    private readonly operator: Operator,
    dt: number,
  ) {
    super(dt);
  }

  /** Adds to the rate of change of a value in the state. */
  force(index: number, rate: Driven): void {
    STAGES.forEach(({ c }, stage) =>
      this.stages[stage].add(this.builder.toResidual + index, scaleTerms(rate(c), this.dt)),
    );
  }

  /** Adds to u, wx or wy beyond a node of a face. */
  addBeyond(side: number, node: number, component: number, value: Driven): void {
    const { shape, links } = this.operator;
    const link = shape.faceLinks + FACE_LINKS.length * side + FACE_LINKS.indexOf("incident");
    if (links[link] === NONE) links[link] = this.builder.allocate(3 * (shape.degree + 1));
    STAGES.forEach(({ c }, stage) => this.stages[stage].add(links[link] + 3 * node + component, value(c), 0));
  }
}

/** Projects each point current onto the elements that hold it. Returns whether any lay outside metal. */
export function addCurrents(
  drives: Drives,
  source: Exclude<Source, { kind: "plane" }>,
  number: number,
  spacing: number,
): boolean {
  const { builder } = drives;
  const { domain } = builder;
  const { elements, scenario } = domain;
  const mediumAt = (point: Point): { a: number; b: number } =>
    domain.coefficientsAt(elements.locate(point)[0]?.triangle ?? 0, point);

  // ∫ Li · J over each element, for each component: its real and its imaginary part.
  const loads = new Map<number, number[][]>();
  for (const { at, component, strength } of currentsOf(source, {
    domain: scenario.domain,
    spacing,
    mediumAt,
  })) {
    const places = elements.locate(at);
    for (const { triangle, weights } of places) {
      const basis = elements.reference.basisAt([weights]).values.getRow(0);
      const load = loads.get(3 * triangle + component) ?? [basis.map(() => 0), basis.map(() => 0)];
      loads.set(3 * triangle + component, load);
      basis.forEach((value, node) => {
        load[0][node] += (value * strength.re) / places.length;
        load[1][node] += (value * strength.im) / places.length;
      });
    }
  }
  for (const [field, load] of loads) {
    const [triangle, component] = [Math.floor(field / 3), field % 3];
    const inverseMass = inverseMassOf(builder, triangle, component === 0 ? "a" : "b");
    const [re, im] = load.map((part) => applyTo(inverseMass, part));
    re.forEach((_, node) =>
      drives.force(
        builder.fieldStart(triangle, component) + node,
        drives.waveform(number, { re: -re[node], im: -im[node] }),
      ),
    );
  }
  return loads.size > 0;
}

function inverseMassOf({ domain }: OperatorBuilder, triangle: number, key: "a" | "b"): Matrix {
  const { elements, mesh, fills } = domain;
  if (!elements.isCurved(triangle) && !fills[mesh.regions[triangle]].isGraded) {
    const corners = cornersOf(mesh, triangle);
    return elements.reference.inverseMass
      .clone()
      .mul(2 / (signedArea(corners) * domain.coefficientsAt(triangle, corners[0])[key]));
  }
  const quadrature = quadratureOn(elements, triangle);
  const density = quadrature.points.map((point) => domain.coefficientsAt(triangle, point)[key]);
  return inverse(massMatrix(elements.reference, quadrature, density));
}
