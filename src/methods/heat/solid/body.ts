/** The conducting part of a 3D scene on the grid: its nodes, the runs of them, and the surfaces that bound it. */
import { crossingsOf } from "../../../geometry/crossings";
import { normalAt, projectOnto, type Solid, solidOf } from "../../../geometry/solids";
import { axisVector, plus, toVector, type Vector, vectorOf } from "../../../geometry/vectors";
import { clamp, sum } from "../../../numerics/scalar";
import { boundariesOf } from "../../../scenario/domain";
import { COLD_WALL, heatingOf, INSULATING_WALL, thermalWallOf } from "../../../scenario/heat";
import { VACUUM } from "../../../scenario/rules";
import type { Scenario } from "../../../scenario/schema";
import { isSolid } from "../../../scenario/solid-rules";
import type { Conductor, NamedWall } from "../body";
import { gridPlace, type HeatBox, nodeCount, placeAt, stridesOf } from "../box";
import type { Crossing } from "../fictitious";

/** In cells. Objects grow by the first, so that two that abut leave no seam, and no wall lies on a node. */
const SKIN = 1e-7;
const JUST_BEYOND = 0.01;
/** A cell that a surface cuts is sampled at these offsets along each axis. */
const SAMPLES = [-1 / 3, 0, 1 / 3];

/** An object, or the space beyond one of the domain's sides. Its distance is in grid coordinates. */
interface Part extends Solid {
  material?: string;
  /** Undefined if it conducts. */
  wall: NamedWall | undefined;
}

export interface SurfacePoint {
  point: Vector;
  /** Out of the conductor. */
  normal: Vector;
}

export class SolidBody implements Conductor {
  readonly isInside: Uint8Array;
  readonly isLinked: Uint8Array[];
  /** The two ends of each run of nodes. */
  readonly crossings: [Crossing<Vector>, Crossing<Vector>][] = [];
  /** Each covers those before it. */
  private readonly parts: Part[];
  private readonly depths: Float64Array;

  constructor(
    private readonly scenario: Scenario,
    readonly box: HeatBox,
  ) {
    const { domain, objects, background = VACUUM } = scenario;
    const inGrid = (point: readonly number[]): Vector => toVector(gridPlace(box, point));
    const bounds = { min: inGrid(domain.min), max: inGrid(domain.max) };
    const made = (material: string): Pick<Part, "material" | "wall"> => {
      const wall = thermalWallOf(scenario, material);
      return { material, wall: wall && { wall, path: ["materials", material, "wall"] } };
    };
    const [x0, y0, z0] = box.origin;
    const h = box.spacing;
    const drawn = objects.filter(isSolid).map((object): Part => {
      const solid = solidOf(object, 1e-4 * h);
      return {
        ...made(object.material),
        bounds: { min: inGrid(solid.bounds.min), max: inGrid(solid.bounds.max) },
        distance: (x, y, z) => solid.distance(x0 + x * h, y0 + y * h, z0 + z * h) / h - SKIN,
      };
    });
    const sides = [0, 1, 2].flatMap((axis) =>
      boundariesOf(domain, axis).map((side, end): Part => ({
        bounds,
        distance: (...place) =>
          (end ? bounds.max[axis] - place[axis] : place[axis] - bounds.min[axis]) - SKIN,
        wall: {
          wall: side === "pmc" ? INSULATING_WALL : COLD_WALL,
          path: ["domain", "boundary"],
          isOpenSide: side === "open",
        },
      })),
    );
    this.parts = [{ ...made(background), bounds, distance: () => -Infinity }, ...drawn, ...sides];

    this.depths = Float64Array.from({ length: nodeCount(box) }, (_, node) =>
      this.distance(toVector(placeAt(box, node))),
    );
    this.isInside = Uint8Array.from(this.depths, (distance) => Number(distance < 0));
    this.isLinked = [0, 1, 2].map((axis) => this.findRuns(axis));
  }

  /** To the conductor's surface, negative inside. Where parts meet it is a lower bound. */
  distance(place: Vector): number {
    let distance = Infinity;
    for (const part of this.parts)
      distance = part.wall
        ? Math.max(distance, -part.distance(...place))
        : Math.min(distance, part.distance(...place));
    return distance;
  }

  /** The surface at a crossing, and a way to find the foot of any nearby point on the same part's surface. */
  faceAt({
    at,
    axis,
    outward,
  }: Crossing<Vector>): SurfacePoint & { footOf: (place: Vector) => SurfacePoint } {
    const [within, beyond] = [-1, 1].map((side) =>
      this.partAt(plus(at, axisVector(axis, side * outward * 1e-4))),
    );
    const part = this.parts.indexOf(within) > this.parts.indexOf(beyond) ? within : beyond;
    const surfaceAt = (point: Vector): SurfacePoint => ({
      point,
      normal: plus([0, 0, 0], normalAt(part, point), part.wall ? -1 : 1),
    });
    if (part === this.parts[0])
      return {
        point: at,
        normal: axisVector(axis, outward),
        footOf: () => ({ point: at, normal: axisVector(axis, outward) }),
      };
    return { ...surfaceAt(at), footOf: (place) => surfaceAt(projectOnto(part, place)) };
  }

  wallAt({ point, normal }: SurfacePoint): NamedWall {
    const beyond = [JUST_BEYOND, 1e-4].map((gap) => this.partAt(plus(point, normal, gap)).wall);
    return beyond[0] ?? beyond[1] ?? { wall: INSULATING_WALL, path: ["domain", "boundary"] };
  }

  /** The volume, in cells, that each node stands for. It is positive just at the nodes inside. */
  areas(): Float64Array {
    const shares = this.depths.map((depth, node) =>
      Math.abs(depth) > 1
        ? Number(depth < 0)
        : this.meanOver(node, (place) => clamp(0.5 - SAMPLES.length * this.distance(place), 0, 1)),
    );
    const volumes = shares.map((share, node) => (this.isInside[node] ? Math.max(share, 1e-6) : 0));
    const steps = stridesOf(this.box).flatMap((stride) => [-stride, stride]);
    shares.forEach((share, node) => {
      const heirs =
        share > 0 && !this.isInside[node] ? steps.filter((step) => this.isInside[node + step]) : [];
      for (const step of heirs) volumes[node + step] += share / heirs.length;
    });
    return volumes;
  }

  heaters(): { material: string; shares: Float64Array }[] {
    const names = new Set(
      this.parts.flatMap(({ material, wall }) =>
        material && !wall && heatingOf(this.scenario, material) !== 0 ? material : [],
      ),
    );
    return [...names].map((material) => ({
      material,
      shares: this.depths.map((depth, node) => {
        if (depth >= 0) return 0;
        const place = toVector(placeAt(this.box, node));
        if (this.parts.every(({ distance }) => Math.abs(distance(...place)) > 1))
          return Number(this.partAt(place).material === material);
        return (
          this.meanOver(node, (sample) => Number(this.partAt(sample).material === material)) /
          this.meanOver(node, (sample) => Number(!this.partAt(sample).wall))
        );
      }),
    }));
  }

  private partAt(place: Vector): Part {
    return this.parts.findLast(({ distance }) => distance(...place) < 0) ?? this.parts[0];
  }

  private meanOver(node: number, valueAt: (place: Vector) => number): number {
    const centre = toVector(placeAt(this.box, node));
    return (
      sum(
        SAMPLES.flatMap((x) => SAMPLES.flatMap((y) => SAMPLES.map((z) => valueAt(plus(centre, [x, y, z]))))),
      ) /
      SAMPLES.length ** 3
    );
  }

  /** Walks every grid line along an axis. Returns whether each node and the next lie in one run. */
  private findRuns(axis: number): Uint8Array {
    const { box, isInside, depths } = this;
    const stride = stridesOf(box)[axis];
    const links = new Uint8Array(isInside.length);
    for (let line = 0; line < isInside.length; line++) {
      if (Math.floor(line / stride) % (box.cells[axis] + 1) !== 0) continue;
      const start = placeAt(box, line);
      const pointAt = (along: number): Vector => vectorOf((other) => (other === axis ? along : start[other]));
      let entry = { low: 0, place: 0 };
      for (let k = 0, node = line; k < box.cells[axis]; k++, node += stride) {
        if (!isInside[node] && !isInside[node + stride]) continue;
        const places =
          depths[node] + depths[node + stride] < -1 && isInside[node] === isInside[node + stride]
            ? []
            : crossingsOf((t) => this.distance(pointAt(k + t))).places;
        links[node] = Number(places.length === 0);
        if (places.length > 0 && isInside[node]) {
          const run = { low: entry.low, high: k, ends: [entry.place, k + places[0]] as [number, number] };
          this.crossings.push([
            { axis, line, run, outward: -1, at: pointAt(run.ends[0]) },
            { axis, line, run, outward: 1, at: pointAt(run.ends[1]) },
          ]);
        }
        if (places.length > 0) entry = { low: k + 1, place: k + places[places.length - 1] };
      }
    }
    return links;
  }
}
