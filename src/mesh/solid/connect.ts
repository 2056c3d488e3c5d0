/** Which cells meet, across periodic sides too, and what holds on the faces where none does. */
import { type Vector, vectorOf } from "../../geometry/vectors";
import { AXIS_NAMES, boundariesOf, extentsOf } from "../../scenario/domain";
import { InputError } from "../../scenario/errors";
import type { Boundary, Domain } from "../../scenario/schema";
import { faceOf, FACES, keyOf, type SolidMesh } from "./mesh";

export type Wall = Exclude<Boundary, "periodic">;

/** What lies beyond a face: a wall, or a neighbour's face. Moving the neighbour by `shift` brings it alongside. */
export type Beyond = Wall | { cell: number; face: number; shift: Vector };

/** As a share of the domain, places this close are the same. */
const ROUNDING = 1e-8;
const NO_SHIFT: Vector = [0, 0, 0];

export const periodicAxes = (domain: Domain): number[] =>
  [0, 1, 2].filter((axis) => boundariesOf(domain, axis)[0] === "periodic");

/** 0 or 1 for a point on an axis's low or high side, and otherwise −1. */
export const sideOf = ({ min, max }: Domain, point: Vector, axis: number): number =>
  [min[axis], max[axis]].findIndex(
    (side) => Math.abs(point[axis] - side) < ROUNDING * (max[axis] - min[axis]),
  );

/** Whole numbers that name a place. The odd scale keeps simple fractions of the domain away from a tie in rounding. */
export const roundedPlace = ({ min, max }: Domain, point: Vector): Vector =>
  vectorOf((axis) => Math.round(((point[axis] - min[axis]) / (max[axis] - min[axis])) * 9_999_991 + 0.137));

export class Connectivity {
  /** For each cell, what lies beyond each of its faces. */
  readonly beyond: Beyond[][];
  /** An order of the vertices that is alike on opposite periodic sides, by which shared unknowns are oriented. */
  readonly ranks: number[];
  /** For each periodic axis, the twin on the low side of each vertex on the high one. */
  private readonly twins: Map<number, number>[];

  /** `walls` names faces by `keyOf`. A metal one between two cells is a sheet. Other outer faces are the domain's, or metal. */
  constructor(
    readonly mesh: SolidMesh,
    readonly domain: Domain,
    walls = new Map<string, Wall>(),
  ) {
    const axes = periodicAxes(domain);
    this.twins = axes.map((axis) => this.twinsAlong(axis));
    this.ranks = [...mesh.points.keys()];
    if (axes.length > 0) {
      const places = mesh.points.map((point) => roundedPlace(domain, point));
      const gap = (a: number, b: number, axis: number): number => places[a][axis] - places[b][axis];
      const order = this.ranks.toSorted((a, b) => gap(a, b, 2) || gap(a, b, 1) || gap(a, b, 0));
      order.forEach((vertex, rank) => (this.ranks[vertex] = rank));
    }

    const unpaired = new Map<string, [cell: number, face: number]>();
    this.beyond = mesh.cells.map(() => []);
    for (const cell of mesh.cells.keys()) {
      for (const face of FACES[mesh.shape].keys()) {
        const vertices = faceOf(mesh, cell, face);
        const wall = walls.size > 0 ? walls.get(keyOf(vertices)) : undefined;
        const key = this.sharedKey(vertices);
        const other = unpaired.get(key);
        this.beyond[cell][face] = wall ?? "pec";
        if (wall === "pec") continue;
        if (other) this.join([cell, face], other);
        if (!unpaired.delete(key)) unpaired.set(key, [cell, face]);
      }
    }
    for (const [cell, face] of unpaired.values()) {
      const vertices = faceOf(mesh, cell, face);
      this.beyond[cell][face] = walls.get(keyOf(vertices)) ?? this.wallAt(vertices);
    }
  }

  /** Names a vertex, edge or face. One on a periodic side has the name of its twin. */
  sharedKey(vertices: readonly number[]): string {
    const lowest = this.twins.reduce(
      (current, twins) =>
        current.every((vertex) => twins.has(vertex))
          ? current.map((vertex) => twins.get(vertex) ?? vertex)
          : current,
      vertices,
    );
    return keyOf(lowest);
  }

  /** The faces on which a wall of this kind holds. */
  facesOn(wall: Wall): [cell: number, face: number][] {
    return this.beyond.flatMap((faces, cell) =>
      faces.flatMap((beyond, face): [number, number][] => (beyond === wall ? [[cell, face]] : [])),
    );
  }

  private twinsAlong(axis: number): Map<number, number> {
    const { mesh, domain } = this;
    const across = (vertex: number): string => roundedPlace(domain, mesh.points[vertex]).with(axis, 0).join();
    const [low, high] = [0, 1].map((side) =>
      [...mesh.points.keys()].filter((vertex) => sideOf(domain, mesh.points[vertex], axis) === side),
    );
    const byPlace = new Map(low.map((vertex) => [across(vertex), vertex]));
    const pairs = high.map((vertex): [number, number] => [vertex, byPlace.get(across(vertex)) ?? -1]);
    return new Map(pairs.filter(([, twin]) => twin >= 0));
  }

  private join(...[[cell, face], [other, otherFace]]: [number, number][]): void {
    const { mesh, domain } = this;
    const [here, there] = [faceOf(mesh, cell, face), faceOf(mesh, other, otherFace)];
    const lowest = (vertices: number[], axis: number): number =>
      Math.min(...vertices.map((vertex) => mesh.points[vertex][axis]));
    const shift = (sign: number): Vector =>
      this.twins.length === 0
        ? NO_SHIFT
        : vectorOf((axis) => {
            const period = extentsOf(domain)[axis];
            return sign * period * Math.round((lowest(here, axis) - lowest(there, axis)) / period);
          });
    this.beyond[cell][face] = { cell: other, face: otherFace, shift: shift(1) };
    this.beyond[other][otherFace] = { cell, face, shift: shift(-1) };
  }

  /** A face in an absorber's margin takes the condition of the side that it lies on or beyond. */
  private wallAt(vertices: number[]): Wall {
    const { mesh, domain } = this;
    const points = vertices.map((vertex) => mesh.points[vertex]);
    for (const axis of [0, 1, 2]) {
      const side = sideOf(domain, points[0], axis);
      if (side < 0 || points.some((point) => sideOf(domain, point, axis) !== side)) continue;
      const condition = boundariesOf(domain, axis)[side];
      if (condition !== "periodic") return condition;
      throw InputError.at(
        ["domain", "boundary"],
        `The mesh differs on the two periodic ${AXIS_NAMES[axis]} sides. What reaches one of them must meet the other in the same outline.`,
      );
    }
    const isOutside = (axis: number): boolean =>
      points.every((point) => point[axis] === points[0][axis]) &&
      (points[0][axis] < domain.min[axis] || points[0][axis] > domain.max[axis]);
    return [0, 1, 2].some(isOutside) ? "open" : "pec";
  }
}
