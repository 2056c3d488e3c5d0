/** Fills the tables that describe the spatial operator: each element's and each face's record, and the matrices. */
import { inverse, type Matrix } from "ml-matrix";
import { lerp } from "../../geometry/rings";
import { bendOf, centroidOf, cornersOf, endsOf, NO_SIDE, signedArea, triangleOf } from "../../mesh/triangles";
import { TAU } from "../../numerics/scalar";
import { bandOfInterest } from "../../scenario/band";
import { extentsOf } from "../../scenario/domain";
import { metalPinsScalar } from "../../scenario/fields";
import type { Pole } from "../../scenario/poles";
import { carrierFrequency } from "../../sources/waveform";
import { damp, SHARE as DAMPING_SHARE } from "../../staggered/absorber-damping";
import {
  ELEMENT_LINKS,
  ELEMENT_REALS,
  type Entry,
  FACE_LINKS,
  FACE_REALS,
  NONE,
  type Operator,
  POLE_REALS,
} from "./data";
import { type Domain, lengthOfSide } from "./domain";
import { curvedMatrices, massMatrix, quadratureOn, sharedMatrices } from "./matrices";

type ElementEntry = Entry<typeof ELEMENT_REALS> & Entry<typeof ELEMENT_LINKS>;
type FaceEntry = Entry<typeof FACE_REALS> & Entry<typeof FACE_LINKS>;

/** The absorbers' frequency shift, relative to the lowest angular frequency of interest. It lets static fields drain. */
const SHIFT = 0.1;

/** The nepers that a head-on wave loses in a layer. The first is gentle, since all that it mirrors comes back. */
const layerAttenuation = (layer: number, degree: number): number =>
  degree * Math.min(0.3 + 0.5 * (layer - 1), 1.5);

/** Q is scaled by the pole's own rate, which keeps it as large as the field. */
export function poleEntry({ a0, a1, b0, b1 }: Pole): Entry<typeof POLE_REALS> {
  const rate = Math.sqrt(Math.abs(a0) + b0 + b1 ** 2) || 1;
  return { a1, rate, fromField: a0 / rate, fromP: b0 / rate, fromSlope: b1 / rate };
}

export class OperatorBuilder {
  readonly elements: ElementEntry[];
  readonly faces: FaceEntry[];
  readonly stride: number;
  readonly toResidual: number;
  /** The extremes of the refractive index. */
  readonly indexRange: [number, number] = [Infinity, 0];
  /** The values in the state so far. */
  stateSize: number;
  private readonly blocks: ArrayLike<number>[] = [];
  private realCount = 0;
  private readonly shared: { matrices: number; mass: number; poles: number[] };

  /** `upwind` is 1 for the upwind flux, and 0 for the central one. */
  constructor(
    readonly domain: Domain,
    private readonly upwind: number,
  ) {
    const { mesh, fills, elements } = domain;
    const { reference } = elements;
    this.stride = 2 * Math.ceil(reference.nodes.length / 2);
    this.stateSize = 3 * this.stride * mesh.regions.length;
    this.shared = {
      matrices: this.addMatrices(sharedMatrices(reference)),
      mass: this.addMatrices([reference.mass]),
      poles: fills.map(({ poles }) => this.addReals(pack(poles.map(poleEntry), POLE_REALS))),
    };
    this.elements = mesh.regions.map((_, triangle) => this.elementEntry(triangle));
    this.tuneAbsorbers();
    this.faces = mesh.triangles.map((_, side) => this.faceEntry(side));
    this.toResidual = this.allocate(this.stateSize);
  }

  /** Takes room in the state, and returns where it starts. */
  allocate(count: number): number {
    return (this.stateSize += count) - count;
  }

  /** Where a component's values at an element's nodes start. */
  fieldStart(triangle: number, component: number): number {
    return (3 * triangle + component) * this.stride;
  }

  /** Where u lies at each of a side's nodes, and the u that is taken to lie beyond. */
  sideValues(side: number): { own: number[]; outer: number[] } {
    const { twins, elements } = this.domain;
    const along = (at: number): number[] =>
      elements.reference.sideNodes[at % 3].map((node) => this.fieldStart(triangleOf(at), 0) + node);
    const own = along(side);
    return { own, outer: twins[side] === NO_SIDE ? own : along(twins[side]).reverse() };
  }

  build(): Operator {
    const { scenario, mesh, elements } = this.domain;
    const { degree, nodes, sideNodes, toGauss, toPowers } = elements.reference;
    const lists = [
      pack(this.elements, ELEMENT_LINKS),
      pack(this.faces, FACE_LINKS),
      sideNodes.flat(),
      mesh.triangles.flatMap((_, side) => this.sideValues(side).outer),
    ];
    const startOf = (list: number): number =>
      lists.slice(0, list).reduce((total, { length }) => total + length, 0);
    const shape = {
      elements: mesh.regions.length,
      degree,
      nodes: nodes.length,
      stride: this.stride,
      toResidual: this.toResidual,
      polesOnFlux: metalPinsScalar(scenario.physics) ? 0 : 1,
      elementReals: this.addReals(pack(this.elements, ELEMENT_REALS)),
      faceReals: this.addReals(pack(this.faces, FACE_REALS)),
      toGauss: this.addReals(toGauss.to1DArray()),
      toPowers: this.addMatrices([toPowers]),
      elementLinks: startOf(0),
      faceLinks: startOf(1),
      sideNodes: startOf(2),
      outerNodes: startOf(3),
    };
    const lowest = Math.max(
      bandOfInterest(scenario)?.[0] ?? 0,
      Math.min(carrierFrequency(scenario) / 4, 1 / Math.max(...extentsOf(scenario.domain))),
    );
    return {
      shape,
      reals: joinInto(new Float64Array(this.realCount), this.blocks),
      links: joinInto(new Int32Array(startOf(lists.length)), lists),
      shift: SHIFT * TAU * lowest,
    };
  }

  private addReals(values: ArrayLike<number>): number {
    this.blocks.push(values);
    return (this.realCount += values.length) - values.length;
  }

  private addMatrices(matrices: Matrix[]): number {
    const starts = matrices.map((matrix) => {
      const padded = new Float64Array(matrix.columns * this.stride);
      for (let column = 0; column < matrix.columns; column++)
        padded.set(matrix.getColumn(column), column * this.stride);
      return this.addReals(padded);
    });
    return starts[0];
  }

  private elementEntry(triangle: number): ElementEntry {
    const { domain, shared, stride } = this;
    const { mesh, fills, scenario } = domain;
    const corners = cornersOf(mesh, triangle);
    const [first, second, third] = corners;
    const area = signedArea(corners);
    const region = mesh.regions[triangle];
    const { a, b, conductivity } = domain.coefficientsAt(triangle, centroidOf(corners));
    this.indexRange[0] = Math.min(this.indexRange[0], Math.sqrt(a * b));
    this.indexRange[1] = Math.max(this.indexRange[1], Math.sqrt(a * b));
    const pins = metalPinsScalar(scenario.physics);
    const isAbsorber = triangle >= domain.firstAbsorber;
    const poleCount = fills[region].poles.length;
    const entry: ElementEntry = {
      rx: (third[1] - first[1]) / area,
      sx: (first[1] - second[1]) / area,
      ry: (first[0] - third[0]) / area,
      sy: (second[0] - first[0]) / area,
      inverseA: 1 / a,
      inverseB: 1 / b,
      scalarLoss: pins ? conductivity : 0,
      fluxLoss: pins ? 0 : conductivity,
      sigmaX: 0,
      sigmaY: 0,
      scalarEnergy: (a * area) / 4,
      fluxEnergy: (b * area) / 4,
      matrices: shared.matrices,
      graded: NONE,
      absorberMemory: isAbsorber ? this.allocate(4 * stride) : NONE,
      poleMemory: this.allocate(2 * poleCount * (pins ? 1 : 2) * stride),
      poles: shared.poles[region],
      poleCount,
      scalarMass: shared.mass,
      fluxMass: shared.mass,
    };
    if (domain.elements.isCurved(triangle)) Object.assign(entry, this.curvedEntry(triangle, a, b));
    if (fills[region].isGraded) Object.assign(entry, this.gradedEntry(triangle));
    if (isAbsorber) entry.scalarEnergy = entry.fluxEnergy = 0;
    return entry;
  }

  private curvedEntry(triangle: number, a: number, b: number): Partial<ElementEntry> {
    const { elements } = this.domain;
    const quadrature = quadratureOn(elements, triangle);
    const mass = massMatrix(elements.reference, quadrature);
    const matrices = this.addMatrices(curvedMatrices(elements, triangle, quadrature, mass));
    const scalarMass = this.addMatrices([mass]);
    return {
      rx: 1,
      sx: 0,
      ry: 0,
      sy: 1,
      matrices,
      scalarMass,
      fluxMass: scalarMass,
      scalarEnergy: a / 2,
      fluxEnergy: b / 2,
    };
  }

  /** Dividing by a or b, and the loss, become projections. Unlike values at the nodes, they keep the energy's balance. */
  private gradedEntry(triangle: number): Partial<ElementEntry> {
    const { domain } = this;
    const { reference } = domain.elements;
    const quadrature = quadratureOn(domain.elements, triangle);
    const samples = quadrature.points.map((point) => domain.coefficientsAt(triangle, point));
    const plain = massMatrix(reference, quadrature);
    const [massA, massB, massLoss] = (["a", "b", "conductivity"] as const).map((key) =>
      massMatrix(
        reference,
        quadrature,
        samples.map((sample) => sample[key]),
      ),
    );
    const pins = metalPinsScalar(domain.scenario.physics);
    return {
      graded: this.addMatrices([
        inverse(massA).mmul(plain),
        inverse(massB).mmul(plain),
        inverse(plain).mmul(massLoss),
      ]),
      inverseA: 1,
      inverseB: 1,
      scalarLoss: pins ? 1 : 0,
      fluxLoss: pins ? 0 : 1,
      scalarMass: this.addMatrices([massA]),
      fluxMass: this.addMatrices([massB]),
      scalarEnergy: 1 / 2,
      fluxEnergy: 1 / 2,
    };
  }

  /** σ is constant in each layer. The elements take a jump in it exactly, as they do a jump in the material. */
  private tuneAbsorbers(): void {
    const { domain } = this;
    const { mesh, rim, depths, layerThickness, elements } = domain;
    const index = rim.reduce((lowest, side) => {
      const { a, b } = domain.coefficientsAt(triangleOf(side), endsOf(mesh, side)[0]);
      return Math.min(lowest, Math.sqrt(a * b));
    }, Infinity);
    const sigma = (layer: number): number =>
      layer > 0 ? layerAttenuation(layer, elements.reference.degree) / (layerThickness * index) : 0;
    // A film of ε < 0 guides backward waves in TE, which the layers would amplify unless its poles were damped.
    const isLayered = new Set(rim.map((side) => mesh.regions[triangleOf(side)])).size > 1;
    const needsDamping = isLayered && !metalPinsScalar(domain.scenario.physics);
    this.elements.forEach((entry, triangle) => {
      [entry.sigmaX, entry.sigmaY] = depths[triangle].map(sigma);
      if (!needsDamping || entry.poleCount === 0 || triangle < domain.firstAbsorber) return;
      const poles = damp(
        domain.fills[mesh.regions[triangle]].poles,
        DAMPING_SHARE * (entry.sigmaX + entry.sigmaY),
      );
      entry.poles = this.addReals(pack(poles.map(poleEntry), POLE_REALS));
    });
  }

  private faceEntry(side: number): FaceEntry {
    const { domain } = this;
    const { mesh, twins, walls, elements, scenario } = domain;
    const triangle = triangleOf(side);
    const impedanceAt = (at: number): number => {
      const { a, b } = domain.coefficientsAt(triangleOf(at), lerp(...endsOf(mesh, at), 0.5));
      return Math.sqrt(b / a);
    };
    const [from, to] = endsOf(mesh, side);
    const length = lengthOfSide(mesh, side);
    const isCurved = elements.isCurved(triangle);
    const wall = walls.get(side);
    // A wall mirrors the fields, and turns over the one that it holds at zero.
    const mirror = (wall === "pec") === metalPinsScalar(scenario.physics) ? -1 : 1;
    const [keepScalar, keepFlux] = wall === undefined ? [1, 1] : wall === "open" ? [0, 0] : [mirror, -mirror];
    return {
      nx: (to[1] - from[1]) / length,
      ny: (from[0] - to[0]) / length,
      scale: isCurved ? 1 : length / signedArea(cornersOf(mesh, triangle)),
      ownImpedance: impedanceAt(side),
      outerImpedance: impedanceAt(wall ? side : twins[side]),
      keepScalar,
      keepFlux,
      // A central flux would mirror what should leave, and would leave the absorbers free to grow.
      upwind:
        wall === "open" || Math.max(triangle, triangleOf(twins[side])) >= domain.firstAbsorber
          ? 1
          : this.upwind,
      incident: NONE,
      normals:
        isCurved && bendOf(mesh, side)
          ? this.addReals(elements.pointsOnSide(side).flatMap(({ normal }) => normal))
          : NONE,
    };
  }
}

const pack = <Keys extends readonly string[]>(entries: Entry<Keys>[], keys: Keys): number[] =>
  entries.flatMap((entry) => keys.map((key: Keys[number]) => entry[key]));

function joinInto<Joined extends Float64Array | Int32Array>(
  joined: Joined,
  parts: ArrayLike<number>[],
): Joined {
  let start = 0;
  for (const part of parts) {
    joined.set(part, start);
    start += part.length;
  }
  return joined;
}
