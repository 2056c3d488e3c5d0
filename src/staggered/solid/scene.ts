/**
 * A 3D scene as the grid sees it, in grid coordinates. Body 0 is the background, and body n is object n − 1. Objects
 * go on through the absorbers as they meet the domain's side, and repeat across periodic sides.
 */
import { crossingsOf } from "../../geometry/crossings";
import { solidOf } from "../../geometry/solids";
import { dot, minus, norm, scaled, unit, type Vector, vectorOf } from "../../geometry/vectors";
import { type Fill, fillsOf } from "../../materials/fill";
import { clamp, wrap } from "../../numerics/scalar";
import type { Scenario, SolidObject } from "../../scenario/schema";
import { isSolid } from "../../scenario/solid-rules";
import { isPeriodic } from "../grid";
import { cellAt, cellCount, forEachSite, type Site, type SolidGrid, stepped } from "./grid";

/** A node is near a surface within this many of the widest spacings, which covers the cells that touch it. */
const BAND = 1.8;
/** Beyond this many nodes outside the domain, every layer is like the last. */
const OVERHANG = 2;
/** Objects grow by this many spacings, so that two that abut leave no gap. */
const SKIN = 1e-6;

type Distance = (place: Vector) => number;

/** A stretch of a line that one body fills. It runs from the last one's `end` to its own. */
export interface Stretch {
  body: number;
  end: number;
  /** The body whose surface lies at its end. */
  surface: number;
}

export class GridScene {
  readonly fills: Fill[];
  /** The nodes whose geometry is worked out. All others copy one of them. */
  readonly low: Site;
  readonly high: Site;
  /** For each node, the last body that holds it well inside. */
  readonly holders: Uint16Array;
  /** For the nodes that have any, the later bodies whose surfaces are near. */
  readonly nearby = new Map<number, number[]>();
  readonly isNear: Uint8Array;
  readonly spacing: number;
  private readonly distances: Distance[];

  constructor(
    readonly scenario: Scenario,
    readonly grid: SolidGrid,
  ) {
    const { background, objects } = fillsOf(scenario);
    this.fills = [background, ...objects];
    this.spacing = Math.max(...grid.map(({ spacing }) => spacing));
    const overhang = (axis: number): number => (isPeriodic(grid[axis]) ? 0 : OVERHANG);
    this.low = vectorOf((axis) => Math.max(grid[axis].first - overhang(axis), 0));
    this.high = vectorOf((axis) =>
      Math.min(grid[axis].first + grid[axis].count + (overhang(axis) || -1), grid[axis].size - 1),
    );
    this.holders = new Uint16Array(cellCount(grid));
    this.isNear = new Uint8Array(cellCount(grid));
    this.distances = [
      () => -Infinity,
      ...scenario.objects.filter(isSolid).map((object) => this.distanceTo(object)),
    ];
    for (let body = 1; body < this.fills.length; body++) this.flood(body, this.low, this.high);
  }

  /** The node with the same surroundings whose geometry is worked out. */
  model(site: Site): Site {
    return vectorOf((axis) => {
      const { first, count } = this.grid[axis];
      return isPeriodic(this.grid[axis])
        ? first + wrap(site[axis] - first, count)
        : clamp(site[axis], this.low[axis], this.high[axis]);
    });
  }

  /** The body at a place within a cell of a node. */
  bodyAt(node: Site, place: Vector): number {
    const cell = cellAt(this.grid, this.model(node));
    return this.nearby.get(cell)?.findLast((body) => this.distances[body](place) < 0) ?? this.holders[cell];
  }

  /** From a place near a node to the nearest of the surfaces there, in the widest spacings. */
  clearance(node: Site, place: Vector): number {
    const bodies = this.nearby.get(cellAt(this.grid, this.model(node))) ?? [];
    return Math.min(...bodies.map((body) => Math.abs(this.distances[body](place)))) / this.spacing;
  }

  /** What fills a line one cell long, that starts near a node and runs along an axis. */
  trace(node: Site, from: Vector, axis: number): Stretch[] {
    const cell = cellAt(this.grid, this.model(node));
    const bodies = this.nearby.get(cell) ?? [];
    const { spacing } = this.grid[axis];
    const events: { at: number; which: number }[] = [];
    const isInside = bodies.map((body, which) => {
      const { startsInside, places } = crossingsOf(
        (t) => this.distances[body](stepped(from, axis, t)) / spacing,
      );
      for (const at of places) events.push({ at, which });
      return startsInside;
    });
    const topmost = (): number => bodies[isInside.lastIndexOf(true)] ?? this.holders[cell];
    const stretches: Stretch[] = [];
    let body = topmost();
    for (const { at, which } of events.sort((a, b) => a.at - b.at)) {
      isInside[which] = !isInside[which];
      if (topmost() !== body) stretches.push({ body, end: at, surface: bodies[which] });
      body = topmost();
    }
    return [...stretches, { body, end: 1, surface: body }];
  }

  /** A body's outward normal, at a place on its surface. */
  normalAt(body: number, place: Vector): Vector {
    const distance = this.distances[body];
    const rise = (axis: number): number =>
      distance(stepped(place, axis, 1e-3)) - distance(stepped(place, axis, -1e-3));
    return unit(vectorOf((axis) => rise(axis) / this.grid[axis].spacing));
  }

  /** The point of the domain whose material a place has. */
  pointAt(place: Vector): Vector {
    return vectorOf((axis) => {
      const { first, count, origin, spacing } = this.grid[axis];
      const within = isPeriodic(this.grid[axis])
        ? wrap(place[axis] - first, count)
        : clamp(place[axis] - first, 0, count);
      return origin + (first + within) * spacing;
    });
  }

  private distanceTo(object: SolidObject): Distance {
    const { distance, bounds } = solidOf(object, 1e-3 * this.spacing);
    const { min, max } = this.scenario.domain;
    const reach = BAND * this.spacing;
    let shifts: Vector[] = [[0, 0, 0]];
    this.grid.forEach((line, axis) => {
      if (!isPeriodic(line)) return;
      const period = max[axis] - min[axis];
      const turns = [-1, 0, 1].filter(
        (turn) =>
          bounds.min[axis] + turn * period < max[axis] + reach &&
          bounds.max[axis] + turn * period > min[axis] - reach,
      );
      shifts = shifts.flatMap((shift) => turns.map((turn) => stepped(shift, axis, turn * period)));
    });
    const skin = SKIN * this.spacing;
    // Just inside the side, so that an object which only touches it from outside stays out.
    const [x, y, z] = this.grid.map((line) => {
      const { first, count, origin, spacing } = line;
      const [low, high] = [first + 1e-4, first + count - 1e-4];
      return isPeriodic(line)
        ? (place: number) => origin + (first + wrap(place - first, count)) * spacing
        : (place: number) => origin + clamp(place, low, high) * spacing;
    });
    return (place) => {
      let least = Infinity;
      for (const shift of shifts)
        least = Math.min(
          least,
          distance(x(place[0]) - shift[0], y(place[1]) - shift[1], z(place[2]) - shift[2]),
        );
      return least - skin;
    };
  }

  /** Halves a block of nodes until each part is clear of the body's surface, or is a single node. */
  private flood(body: number, low: Site, high: Site): void {
    const span = minus(high, low);
    const lengths = vectorOf((axis) => span[axis] * this.grid[axis].spacing);
    const clear = norm(scaled(lengths, 0.5)) + BAND * this.spacing;
    const distance = this.distances[body](vectorOf((axis) => (low[axis] + high[axis]) / 2));
    if (distance > clear) return;
    if (distance < -clear) {
      forEachSite(low, high, (site) => {
        const cell = cellAt(this.grid, site);
        this.holders[cell] = body;
        if (this.isNear[cell]) this.nearby.delete(cell);
        this.isNear[cell] = 0;
      });
    } else if (dot(span, span) === 0) {
      const cell = cellAt(this.grid, low);
      this.nearby.set(cell, [...(this.nearby.get(cell) ?? []), body]);
      this.isNear[cell] = 1;
    } else {
      const axis = lengths.indexOf(Math.max(...lengths));
      const half = Math.floor(span[axis] / 2);
      this.flood(body, low, stepped(high, axis, half - span[axis]));
      this.flood(body, stepped(low, axis, half + 1), high);
    }
  }
}
