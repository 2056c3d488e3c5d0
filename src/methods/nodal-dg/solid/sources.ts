/**
 * Brings the sources of a 3D scene in. Dipoles are projected on their elements. A plane wave enters through faces: all
 * round a clear surrounding, and otherwise through the side that it comes from.
 */
import { cross, dot, scaled, type Vector } from "../../../geometry/vectors";
import { applyTo } from "../../../mesh/reference";
import { sideOf } from "../../../mesh/solid/connect";
import { add, type Complex, complex, scale } from "../../../numerics/complex";
import { STAGES } from "../../../numerics/low-storage-rk";
import { scaleTerms } from "../../../numerics/sparse";
import { allBoundariesOf, boundariesOf } from "../../../scenario/domain";
import { InputError } from "../../../scenario/errors";
import type { Source, SourceOf } from "../../../scenario/schema";
import { RowStageBuilder } from "../../../solver/rows";
import type { WaveMedium } from "../../../sources/currents";
import { dipolesOf, polarizationOf } from "../../../sources/solid-currents";
import { Delays } from "../delays";
import { StageDrives } from "../stage-drives";
import { FIXED_LINKS, NONE, type Operator, slotOf, type SolidDgData } from "./data";
import { type Elements, tripleProduct } from "./elements";
import { propertiesAt } from "./operator";

/** A face on an open side of the domain, seen from within. */
export interface RimFace {
  cell: number;
  face: number;
  axis: number;
  end: number;
}

export interface Wave {
  delays: Delays;
  medium: WaveMedium;
  /** E and H for a unit of the waveform. */
  fields: Vector[];
  /** The faces that it enters by. Beyond them lies only what is scattered. */
  portals: Set<RimFace>;
}

export function rimOf(elements: Elements): RimFace[] {
  const { domain } = elements;
  const cells = [...elements.scene.mesh.cells.keys()].filter((cell) => elements.isInside(cell));
  return cells.flatMap((cell) =>
    [0, 1, 2, 3].flatMap((face) => {
      const corners = elements.cornersOf(cell).toSpliced(face, 1);
      const beyond = elements.scene.connectivity.beyond[cell][face];
      return [0, 1, 2].flatMap((axis) => {
        const end = sideOf(domain, corners[0], axis);
        const isOnSide = end >= 0 && corners.every((corner) => sideOf(domain, corner, axis) === end);
        const isOpen =
          typeof beyond === "string" ? beyond === "open" : boundariesOf(domain, axis)[end] === "open";
        return isOnSide && isOpen ? { cell, face, axis, end } : [];
      });
    }),
  );
}

/** The one clear medium on these faces, if they cover the sides that they lie on. */
function mediumOn(elements: Elements, faces: RimFace[]): WaveMedium | undefined {
  const { min, max } = elements.domain;
  const fills = new Set(faces.map(({ cell }) => elements.fillOf(cell)));
  const sides = new Set(faces.map(({ axis, end }) => 2 * axis + end));
  const volume = (max[0] - min[0]) * (max[1] - min[1]) * (max[2] - min[2]);
  const covered = faces.reduce(
    (total, { cell, face, axis }) =>
      total + (Math.abs(elements.normalOf(cell, face)[axis]) * (max[axis] - min[axis])) / (2 * volume),
    0,
  );
  if (fills.size !== 1 || [...fills][0].isGraded || covered < sides.size - 1e-6) return undefined;
  const { epsilon, mu, conductivity } = propertiesAt(elements, faces[0].cell);
  return conductivity === 0 ? { a: epsilon, b: mu } : undefined;
}

export const surroundingOf = (elements: Elements, rim: RimFace[]): WaveMedium | undefined =>
  allBoundariesOf(elements.domain).every((side) => side === "open") &&
  new Set(rim.map(({ axis, end }) => 2 * axis + end)).size === 6
    ? mediumOn(elements, rim)
    : undefined;

export class Sources extends StageDrives {
  readonly waves: Wave[] = [];
  readonly warnings: string[] = [];
  private readonly currents = STAGES.map(() => new RowStageBuilder());

  constructor(
    private readonly elements: Elements,
    private readonly operator: Operator,
    private readonly rim: RimFace[],
    dt: number,
    public stateSize: number,
  ) {
    super(dt);
  }

  allocate(count: number): number {
    return (this.stateSize += count) - count;
  }

  rows(): SolidDgData["stages"] {
    return this.build().map((incident, stage) => ({ incident, currents: this.currents[stage].build() }));
  }

  addDipoles(source: Exclude<Source, { kind: "plane" }>, number: number, spacing: number): void {
    const { elements } = this;
    const { reference } = elements;
    const mediumAt = (point: Vector): WaveMedium => {
      const { epsilon, mu } = propertiesAt(elements, elements.locate(point)?.cell ?? 0, point);
      return { a: epsilon, b: mu };
    };
    const loads = new Map<number, Complex>();
    for (const { at, component, strength } of dipolesOf(source, {
      domain: elements.domain,
      spacing,
      mediumAt,
    })) {
      const place = elements.locate(at);
      if (!place) continue;
      const basis = reference.basisAt(place.reference);
      const { duals } = elements.distortionAt(place.cell, basis);
      const volume = tripleProduct(elements.edgesOf(place.cell));
      applyTo(reference.inverseMass, basis).forEach((weight, node) =>
        duals.forEach((dual, axis) => {
          const index = 6 * (place.cell * basis.length + node) + slotOf(axis + (component < 3 ? 0 : 3));
          const part = (-weight * dual[component % 3]) / volume;
          if (part !== 0) loads.set(index, add(loads.get(index) ?? complex(0), scale(strength, part)));
        }),
      );
    }
    if (loads.size === 0) this.warnings.push(`sources[${number}] lies inside metal, so it radiates nothing.`);
    for (const [index, load] of loads)
      STAGES.forEach(({ c }, stage) =>
        this.currents[stage].add(this.operator.shape.toCurl + index, this.waveform(number, load)(c)),
      );
  }

  addPlaneWave(source: SourceOf<"plane">, number: number, direction: Vector): void {
    const { elements, rim } = this;
    const electric = polarizationOf(source);
    const surrounding = surroundingOf(elements, rim);
    const along = direction.findIndex((part) => Math.abs(part) === 1);
    const portals = surrounding
      ? rim
      : rim.filter(({ axis, end }) => axis === along && end === (direction[along] > 0 ? 0 : 1));
    const fits = (axis: number): boolean =>
      axis === along ||
      boundariesOf(elements.domain, axis).every(
        (side) => side === "periodic" || Math.abs(electric[axis]) === { pec: 1, pmc: 0, open: NaN }[side],
      );
    const medium = surrounding ?? ([0, 1, 2].every(fits) ? mediumOn(elements, portals) : undefined);
    if (!medium) {
      throw InputError.at(
        ["sources", number],
        'In 3D, "nodal-dg" needs one clear material all round an open domain for a plane wave, or else the wave must run along an axis, ' +
          'from a clear side, between periodic sides or walls that suit its polarization. Use "conformal".',
      );
    }
    const delays = new Delays(this, (count) => this.allocate(count), elements.domain, source, number, medium);
    const wave = {
      delays,
      medium,
      fields: [electric, scaled(cross(direction, electric), Math.sqrt(medium.a / medium.b))],
      portals: new Set(portals),
    };
    this.waves.push(wave);
    for (const { cell, face } of portals) {
      this.light(wave, cell, face, 1);
      const beyond = elements.scene.connectivity.beyond[cell][face];
      if (typeof beyond !== "string") this.light(wave, beyond.cell, beyond.face, -1);
    }
  }

  /** Adds the wave to what an element sees beyond a face, or takes it away. */
  private light({ delays, fields }: Wave, cell: number, face: number, sign: number): void {
    const { elements } = this;
    const { shape, links } = this.operator;
    const link = cell * (FIXED_LINKS + 4 * shape.faceNodes) + 2 + face;
    if (links[link] === NONE) links[link] = this.allocate(6 * shape.faceNodes);
    elements.reference.faceNodes[face].forEach((node, k) => {
      const basis = elements.basisAtNode(node);
      const size = delays.driven(elements.pointAt(cell, elements.reference.nodes[node], basis), sign);
      const parts = fields.flatMap((field) =>
        elements.distortionAt(cell, basis).columns.map((column) => dot(column, field)),
      );
      STAGES.forEach(({ c }, stage) => {
        const terms = size(c);
        parts.forEach(
          (part, component) =>
            part !== 0 &&
            this.stages[stage].add(links[link] + 6 * k + slotOf(component), scaleTerms(terms, part), 0),
        );
      });
    });
  }
}
