/** The passes that give ghost, interpolated and mirrored nodes their values in 3D. */
import type { Vector } from "../../geometry/vectors";
import { EXTRAPOLATED } from "../../mesh/overlap/grids";
import type { Composite, Interpolation } from "../../mesh/overlap/solid";
import {
  type Collar,
  type Grid,
  indicesOf,
  nodeAt,
  pointOf,
  stridesOf,
} from "../../mesh/overlap/solid/grids";
import { AXES, type Copy } from "../../mesh/overlap/solid/lattice";
import { lagrangeValues } from "../../numerics/lagrange";
import type { Terms } from "../../numerics/sparse";
import type { RowStage } from "../../solver/rows";
import type { Assembly } from "../assembly";
import { EXTRAPOLATION } from "../fills";
import { RowList } from "../rows";
import type { Medium, OverlapScheme, Quantity } from "../scheme";
import { type Gather, GATHER_STRIDE, type Pass, type Sweep } from "../sweeps";
import { chargeRows } from "./charge";
import { solidSpans, SolidSweepBuilder } from "./sweeps";
import { type Place, type Side, Wall, type WallUpdate } from "./wall";

/** The three components of a known field at the end of the step, in terms of the signals or the state. */
export type KnownVector = (quantity: Quantity, at: Vector) => Terms[];

/** Where the three components of a vector start. */
type Triple = number[];

const triplesOf = (assembly: Assembly, planes: number[]): Triple[] =>
  planes.map((plane) => AXES.map((component) => assembly.planeStart(plane, component)));

function copyRows(copies: readonly Copy[], vectors: Triple[]): RowStage {
  const rows = new RowList();
  for (const starts of vectors) {
    starts.forEach((start, component) => {
      for (const { node, source, signs } of copies)
        rows.push([[source, signs[component]]], 1, start).end(start + node);
    });
  }
  return rows.stage();
}

export const mirrorRows = (assembly: Assembly, { mirrored }: Composite, planes: number[]): RowStage =>
  copyRows(mirrored, triplesOf(assembly, planes));

/** `moved` gives a node's place in the planes, if they are not laid out as the grids are. */
function gatherOf(
  list: readonly Interpolation[],
  vectors: Triple[],
  moved = (node: number): number => node,
): Gather {
  const { width, depth } = list.at(0)?.donors ?? { width: 0, depth: 0 };
  const stencils = [width, width, depth].map((length) => Array.from({ length }, (_, k) => k));
  const nodes = new Int32Array(GATHER_STRIDE * list.length);
  const weights = new Float64Array((2 * width + depth) * list.length);
  list.forEach(({ node, donors: { grid, position, first } }, k) => {
    nodes.set([moved(node), moved(nodeAt(grid, ...first)), ...stridesOf(grid).slice(1)], GATHER_STRIDE * k);
    stencils.forEach((stencil, axis) =>
      weights.set(
        lagrangeValues(stencil, position[axis] - first[axis]),
        (2 * width + depth) * k + width * axis,
      ),
    );
  });
  return { nodes, weights, width, depth, planes: Int32Array.from(vectors.flat()) };
}

export class Filler {
  private readonly vectors: Triple[];
  /** Where each collar's columns start, in a list of those of all of them. */
  private readonly columnStarts = new Map<Grid, number>();
  /** For each kind of guess on the walls, a vector for each quantity, laid out as that list. */
  private readonly guesses: Record<"slope" | "laplacian", Triple[]>;
  private readonly walls: Wall[];

  constructor(
    private readonly assembly: Assembly,
    private readonly composite: Composite,
    media: Medium[],
    private readonly scheme: OverlapScheme,
  ) {
    const { filled, order } = scheme;
    this.vectors = triplesOf(
      assembly,
      filled.map(({ plane }) => plane),
    );
    let columns = 0;
    for (const collar of composite.collars) {
      this.columnStarts.set(collar, columns);
      columns += collar.chart.columns;
    }
    const [slope, laplacian] = [0, 1].map(() => filled.map(() => AXES.map(() => assembly.allocate(columns))));
    this.guesses = { slope, laplacian };
    this.walls = [...composite.columns.keys()].map((chart) => {
      const sides = composite.collars
        .filter((collar) => collar.chart === chart)
        .map((collar) => this.sideOf(collar, media[collar.region]));
      return new Wall(sides, order, () => filled.map(() => assembly.allocate(chart.columns)));
    });
  }

  /**
   * The walls act on the whole field, so in the surrounding region the `incident` one is added first, and taken off
   * after. `frame` sets the nodes beyond the domain, in a test problem.
   */
  passes(incident: KnownVector | undefined, frame: Pass[]): Pass[] {
    const { composite, vectors, walls } = this;
    const projections = walls.map((wall) => wall.projection());
    const solve = this.wallSweep((wall) => wall.ghosts());
    const again = [
      this.wallSweep((wall) => (wall.sweeps > 0 ? wall.guesses() : [])),
      ...this.joinGuesses(),
      this.wallSweep((wall) => wall.guessedTerms()),
      solve,
    ];
    return [
      ...this.join((line) => line >= 0),
      ...(incident ? [this.incidentRows(incident, 1)] : []),
      ...[0, 1].map((stage) => this.wallSweep((_, k) => projections[k][stage], true)),
      this.wallSweep((wall) => wall.knownTerms()),
      ...chargeRows(this.assembly, composite, walls),
      solve,
      ...Array.from({ length: Math.max(0, ...walls.map(({ sweeps }) => sweeps)) }, () => again).flat(),
      ...(incident ? [this.incidentRows(incident, -1)] : []),
      ...this.join((line) => line < 0),
      this.extrapolation(),
      gatherOf(composite.fromCollars, vectors),
      ...frame,
      copyRows(composite.mirrored, vectors),
      gatherOf(composite.fromBlocks, vectors),
    ];
  }

  private sideOf(collar: Collar, medium: Medium): Side {
    const placeOf = (vectors: Triple[], component: number, shift: number): Place =>
      vectors.map((starts) => starts[component] + shift);
    return {
      collar,
      medium,
      line: (line, component) =>
        placeOf(this.vectors, component, nodeAt(collar, 0, 0, collar.wallLine + line)),
      guess: (vector, component) =>
        placeOf(this.guesses[vector], component, this.columnStarts.get(collar) ?? 0),
    };
  }

  /** Over the stepped columns or, with `isWidened`, all that have values. */
  private wallSweep(updatesOf: (wall: Wall, number: number) => WallUpdate[], isWidened = false): Sweep {
    const sweep = new SolidSweepBuilder();
    this.walls.forEach((wall, number) => {
      const { chart, calculus } = wall;
      const shape: Vector = [chart.width, chart.height, 1];
      const distances = this.composite.columns.get(chart)?.distances ?? [];
      const spans = solidSpans(shape, (column) => distances[column] <= (isWidened ? wall.reach : 0));
      for (const [target, form] of updatesOf(wall, number)) {
        const places = new Map(form.map(([place]) => [place[0], place]));
        const taps = [...places.values()].flatMap((place) =>
          calculus
            .plus(...form.filter(([other]) => other[0] === place[0]).map(([, operator]) => operator))
            .map((tap) => ({ ...tap, place, strides: [1, chart.width, 0] as const })),
        );
        const placements = target.map((start, k) => ({
          target: start,
          sources: taps.map(({ place }) => place[k]),
        }));
        sweep.add(shape, spans, taps, placements);
      }
    });
    return sweep.build();
  }

  private collarOf(node: number): Collar {
    const { collars } = this.composite;
    return collars.findLast(({ start }) => start <= node) ?? collars[0];
  }

  private lineOf(node: number): number {
    const collar = this.collarOf(node);
    return indicesOf(collar, node)[2] - collar.wallLine;
  }

  private copiesOn(holds: (line: number) => boolean): Copy[] {
    return this.composite.collars.flatMap((collar) =>
      Array.from({ length: collar.topLine }, (_, k) => k + 1)
        .filter((line) => holds(line - collar.wallLine))
        .flatMap((line) => {
          const start = nodeAt(collar, 0, 0, line);
          const { copies } = this.composite.columnsOf(collar);
          return copies.map(({ node, source, signs }) => ({
            node: start + node,
            source: start + source,
            signs,
          }));
        }),
    );
  }

  /** Fills the columns past the charts' seams and edges, on some lines. */
  private join(holds: (line: number) => boolean): Pass[] {
    const between = this.composite.betweenCharts.filter(({ node }) => holds(this.lineOf(node)));
    return [copyRows(this.copiesOn(holds), this.vectors), gatherOf(between, this.vectors)];
  }

  private joinGuesses(): Pass[] {
    const { slope, laplacian } = this.guesses;
    const vectors = this.walls.some(({ sweeps }) => sweeps > 1) ? [...slope, ...laplacian] : slope;
    const moved = (node: number): number => {
      const collar = this.collarOf(node);
      return (this.columnStarts.get(collar) ?? 0) + ((node - collar.start) % collar.chart.columns);
    };
    const copies = this.copiesOn((line) => line === 0).map(({ node, source, signs }) => ({
      node: moved(node),
      source: moved(source),
      signs,
    }));
    const between = this.composite.betweenCharts.filter(({ node }) => this.lineOf(node) === 0);
    return [copyRows(copies, vectors), gatherOf(between, vectors, moved)];
  }

  /** Adds a multiple of the known field on the lines that the walls read, and takes it off those that they set too. */
  private incidentRows(incident: KnownVector, sign: number): RowStage {
    const { composite, scheme } = this;
    const rows = new RowList();
    const ghosts = scheme.order / 2;
    for (const collar of composite.collars.filter(({ region }) => region === 0)) {
      const { distances } = composite.columnsOf(collar);
      for (let line = sign > 0 ? 0 : -ghosts; line <= ghosts; line++) {
        distances.forEach((distance, column) => {
          if (distance > (line === 0 ? ghosts + 1 : 0)) return;
          const node = nodeAt(collar, column, 0, collar.wallLine + line);
          const at = pointOf(composite.layout.lattice, collar, node);
          scheme.filled.forEach((quantity, k) =>
            incident(quantity, at).forEach((terms, component) => {
              if (terms.length > 0) rows.push(terms, sign).end(this.vectors[k][component] + node);
            }),
          );
        });
      }
    }
    return rows.stage(1);
  }

  /** The deepest ghost continues those before it. */
  private extrapolation(): Sweep {
    const sweep = new SolidSweepBuilder();
    const taps = EXTRAPOLATION[this.scheme.order].map((weight, k) => ({
      offset: [0, 0, k + 1],
      weight,
      strides: [0, 0, 0] as const,
    }));
    for (const { start, shape } of this.composite.collars) {
      const spans = solidSpans(
        [shape[0], shape[1], 1],
        (node) => this.composite.kinds[start + node] === EXTRAPOLATED,
      );
      const placements = this.vectors
        .flat()
        .map((plane) => ({ target: plane + start, sources: taps.map(() => plane + start) }));
      sweep.add(shape, spans, taps, placements);
    }
    return sweep.build();
  }
}
