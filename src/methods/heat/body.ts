/** The conducting part of a scene on the grid: its nodes, its outline, and the wall at each place on that. */
import { unite } from "../../geometry/boolean";
import { Boundary } from "../../geometry/boundaries";
import { type Layer, tileLayers } from "../../geometry/layers";
import { outlineOf } from "../../geometry/outline";
import { type Interval, scanLines, visitCoverage } from "../../geometry/raster";
import { type Box, mapRings, type Point, type Ring, ringsContain } from "../../geometry/rings";
import { boundariesOf } from "../../scenario/domain";
import type { Path } from "../../scenario/errors";
import { COLD_WALL, heatingOf, INSULATING_WALL, thermalWallOf } from "../../scenario/heat";
import { VACUUM } from "../../scenario/rules";
import type { Scenario, Wall } from "../../scenario/schema";
import { type HeatBox, nodeCount, stridesOf, toGrid } from "./box";

/** In cells. */
const CURVE_TOLERANCE = 1e-4;
const QUANTUM = 2 ** -16;
/** A shift far below the quantum keeps every wall off every node, so both axes agree on which nodes are inside. */
const NUDGE: Point = [Math.SQRT1_2 * 2 ** -22, Math.LN2 * 2 ** -23];
const JUST_BEYOND = 0.01;

/** The nodes `low` to `high` of a grid line, between two crossings of the outline. */
export interface Run {
  low: number;
  high: number;
  ends: Interval;
}

export interface NamedWall {
  wall: Wall;
  /** Where the scenario defines it. */
  path: Path;
  isOpenSide?: boolean;
}

/** What the scheme needs of a body, in any dimension. */
export interface Conductor {
  box: HeatBox;
  isInside: Uint8Array;
  /** For each axis, whether a node and the next lie in one run. */
  isLinked: Uint8Array[];
  /** The area or volume, in cells, that each node stands for. It is positive just at the nodes inside. */
  areas(): Float64Array;
  /** For each heated material, its share of what conducts round each node. */
  heaters(): { material: string; shares: Float64Array }[];
}

export class Body implements Conductor {
  readonly boundary: Boundary;
  /** For each axis and each grid line along it. A stretch of conductor that holds no node is left out. */
  readonly runs: Run[][][];
  readonly isInside: Uint8Array;
  readonly isLinked: Uint8Array[];
  /** The regions that conduct, by material. */
  readonly conductors: Layer<string>[];
  readonly rings: Ring[];
  private readonly walls: (NamedWall & { rings: Ring[] })[];
  private readonly domain: Box;

  constructor(
    private readonly scenario: Scenario,
    readonly box: HeatBox,
  ) {
    const snap = (point: number[]): Point => {
      const [x, y] = toGrid(box, point).map((value) => Math.round(value / QUANTUM) * QUANTUM);
      return [x, y];
    };
    const domain = { min: snap(scenario.domain.min), max: snap(scenario.domain.max) };
    const layers = scenario.objects.map((object) => ({
      fill: object.material,
      rings: mapRings(outlineOf(object, CURVE_TOLERANCE * box.spacing), (point) => toGrid(box, point)),
    }));
    const tiling = { domain, reach: domain, periodic: [false, false], quantum: QUANTUM };
    const regions = tileLayers(scenario.background ?? VACUUM, layers, tiling);
    this.domain = domain;
    this.conductors = regions.filter(({ fill }) => !thermalWallOf(scenario, fill));
    this.walls = regions.flatMap(({ fill, rings }) => {
      const wall = thermalWallOf(scenario, fill);
      return wall ? [{ wall, path: ["materials", fill, "wall"], rings }] : [];
    });

    // Tiling again, with one fill for all that conducts, leaves no seam between two conductors.
    const conducts = (name: string): boolean => !thermalWallOf(scenario, name);
    const merged = layers.map(({ fill, rings }) => ({ fill: conducts(fill), rings }));
    const whole = tileLayers(conducts(scenario.background ?? VACUUM), merged, tiling).find(
      ({ fill }) => fill,
    );
    this.rings = mapRings(unite(whole?.rings ?? [], QUANTUM), ([x, y]) => [x + NUDGE[0], y + NUDGE[1]]);
    this.boundary = new Boundary(this.rings, 0.25);
    this.runs = [0, 1].map((axis) => scanLines(this.rings, axis, 0, box.cells[1 - axis] + 1).map(toRuns));

    this.isInside = new Uint8Array(nodeCount(box));
    const strides = stridesOf(box);
    this.isLinked = this.runs.map((lines, axis) => {
      const links = new Uint8Array(nodeCount(box));
      lines.forEach((runs, line) => {
        for (const { low, high } of runs) {
          for (let k = low, node = line * strides[1 - axis] + low * strides[axis]; k <= high; k++) {
            this.isInside[node] = 1;
            links[node] = k < high ? 1 : 0;
            node += strides[axis];
          }
        }
      });
      return links;
    });
  }

  /** Places where the conductor is too thin to hold a node, and so passes no heat. */
  get slivers(): Point[] {
    const [, up] = stridesOf(this.box);
    const hasNodeNear = ([x, y]: Point): boolean =>
      [-1, 0, 1].some((j) =>
        [-1, 0, 1].some((i) => this.isInside[(Math.round(y) + j) * up + Math.round(x) + i]),
      );
    return this.boundary
      .walk(2)
      .flat()
      .map(({ point }) => point)
      .filter((point) => !hasNodeNear(point));
  }

  /** The wall beyond a point of the outline. */
  wallAt([x, y]: Point, normal: Point): NamedWall {
    const beyond: Point = [x + JUST_BEYOND * normal[0], y + JUST_BEYOND * normal[1]];
    for (const axis of [0, 1]) {
      const end = [beyond[axis] < this.domain.min[axis], beyond[axis] > this.domain.max[axis]].indexOf(true);
      if (end < 0) continue;
      const side = boundariesOf(this.scenario.domain, axis)[end];
      const wall = side === "pmc" ? INSULATING_WALL : COLD_WALL;
      return { wall, path: ["domain", "boundary"], isOpenSide: side === "open" };
    }
    const [only] = this.walls;
    const found = this.walls.length > 1 && this.walls.find(({ rings }) => ringsContain(rings, beyond));
    return found || (only ?? { wall: INSULATING_WALL, path: ["domain", "boundary"] });
  }

  /** The share of the cell round each node that a region covers. */
  coverage(rings: readonly Ring[]): Float64Array {
    const shares = new Float64Array(nodeCount(this.box));
    const shifted = mapRings(rings, ([x, y]) => [x + 0.5, y + 0.5]);
    visitCoverage(shifted, this.box.cells[0] + 1, this.box.cells[1] + 1, {
      full: (first, end) => shares.fill(1, first, end),
      partial: (cell, fraction) => (shares[cell] = fraction),
    });
    return shares;
  }

  heaters(): { material: string; shares: Float64Array }[] {
    const conducting = this.coverage(this.rings);
    return this.conductors
      .filter(({ fill }) => heatingOf(this.scenario, fill) !== 0)
      .map(({ fill, rings }) => ({
        material: fill,
        shares: this.coverage(rings).map((share, node) => share && share / Math.max(conducting[node], share)),
      }));
  }

  areas(): Float64Array {
    const shares = this.coverage(this.rings);
    const areas = shares.map((share, node) => (this.isInside[node] ? Math.max(share, 1e-6) : 0));
    const [, up] = stridesOf(this.box);
    shares.forEach((share, node) => {
      if (share === 0 || this.isInside[node]) return;
      const heirs = [node - 1, node + 1, node - up, node + up].filter((other) => this.isInside[other]);
      for (const heir of heirs) areas[heir] += share / heirs.length;
    });
    return areas;
  }
}

const toRuns = (intervals: Interval[]): Run[] =>
  intervals
    .map((ends) => ({ low: Math.ceil(ends[0]), high: Math.floor(ends[1]), ends }))
    .filter(({ low, high }) => low <= high);
