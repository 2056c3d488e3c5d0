/**
 * The nodes on a grid's edge take part of their field from another grid.
 *
 * - By default they take all of it. That rule is the same backwards in time, so it gives a resolved wave neither gain nor loss.
 * - The paper's rule takes u and the flux along the edge from the donor, and steps the flux across it one-sidedly.
 *   Long runs grow.
 * - The characteristic rule takes only the wave that comes in, g = u − Z w · m. An edge node is a part of a cell, with the
 *   upwind flux on its open side. That flux's damping is the mean of the old level and the new, which damps both modes.
 *   It needs no filter at first, but a wave gains or loses O(h²) each time it crosses, which adds up in a closed scene.
 */
import type { Point } from "../../geometry/rings";
import { formatPoint } from "../../mesh/generate";
import { ACTIVE, forEachNode, INTERPOLATED, nodeAt, pointOf } from "../../mesh/overlap/grids";
import { sum } from "../../numerics/scalar";
import { scaleTerms, type Terms } from "../../numerics/sparse";
import type { Assembly } from "../../overlap/assembly";
import type { PlaneWave } from "../../overlap/plane-wave";
import { merged, RowList } from "../../overlap/rows";
import { InputError } from "../../scenario/errors";
import { metalPinsScalar } from "../../scenario/fields";
import type { RowStage } from "../../solver/rows";
import { along, type Cover, CURRENT, NEIGHBOURS, NEW, NOW, OLD, type Reader, type Reading } from "./cover";
import { outwardAt, pointOn, type PolarGrid, radiusOf } from "./layout";
import { angularWeight, highestMode, materialOn, type Recipe } from "./leapfrog";

/** Vectors are along the grid's own axes. */
interface Edge {
  node: number;
  /** The next node in, and the distance to it. A corner has none. */
  inside?: [node: number, spacing: number];
  outward: Point;
  /** The length of the cell's open side, over twice its area. */
  exposure: number;
  /** What the neighbours add, now, to div w and to the two parts of grad u. */
  slopes: Terms[];
  /** The donor's u and w at a level. Undefined on metal. */
  donor: ((level: number) => Terms[]) | undefined;
}

export class Edges {
  /** The edge nodes, and what they take from their donors. */
  readonly readings: { at: Point; reading: Reading }[] = [];
  private readonly rows = new RowList();

  constructor(
    private readonly assembly: Assembly,
    private readonly cover: Cover,
    private readonly reader: Reader,
    private readonly recipe: Recipe,
    private readonly waves: PlaneWave[],
    private readonly rule: string,
  ) {}

  build(): RowStage {
    forEachNode(this.cover.block, (node, i, j) => {
      if (this.cover.kinds[node] === INTERPOLATED) this.add(this.holeEdge(i, j));
    });
    for (const round of this.cover.rounds) {
      this.addRing(round, round.rings - 1, 1);
      if (round.inner > 0) this.addRing(round, 0, -1);
    }
    return this.rows.stage();
  }

  private index(plane: number, node: number): number {
    return this.assembly.planeStart(plane) + node;
  }

  /** The polar grids carry the whole field, so the plane waves are added or taken off on the way. */
  private donorFor(at: Point, level: number, own?: PolarGrid): Terms[] {
    const reading =
      (own && this.reader.inBlock(at, level)) ??
      this.reader.inRounds(at, level, { asking: own ?? this.cover.block });
    if (!reading)
      throw InputError.at(
        ["solver", "resolution"],
        `The grids do not overlap near ${formatPoint(at)}. Raise the resolution.`,
      );
    if (this.readings.at(-1)?.at !== at) this.readings.push({ at, reading });
    const share = Number(own !== undefined) - Number(reading.round !== undefined);
    const timeOffset = level === NEW ? 0 : -2;
    return reading.fields.map((terms, component) => [
      ...terms,
      ...this.waves.flatMap((wave) =>
        share ? scaleTerms(wave.sample(component, at, timeOffset), share) : [],
      ),
    ]);
  }

  private holeEdge(i: number, j: number): Edge {
    const { block, kinds } = this.cover;
    const { spacings } = block;
    const isActive = (di: number, dj: number): boolean => kinds[nodeAt(block, i + di, j + dj)] === ACTIVE;
    /** A quarter of the node's cell counts unless it lies in the hole. */
    const quarter = (di: number, dj: number): number =>
      Number(isActive(di, 0) || isActive(0, dj) || isActive(di, dj));
    const area =
      (sum([1, -1].flatMap((di) => [quarter(di, 1), quarter(di, -1)])) * spacings[0] * spacings[1]) / 4;
    const slopes: Terms[] = [[], [], []];
    const opening = [0, 0];
    for (const [di, dj] of NEIGHBOURS) {
      const axis = Math.abs(dj);
      const face =
        ((di + dj) * spacings[1 - axis] * (quarter(di || 1, dj || 1) + quarter(di || -1, dj || -1))) / 2;
      const other = nodeAt(block, i + di, j + dj);
      opening[axis] -= face;
      if (face === 0) continue;
      slopes[0].push([this.index(NOW + 1 + axis, other), face / (2 * area)]);
      slopes[1 + axis].push([this.index(NOW, other), face / (2 * area)]);
    }
    const length = Math.hypot(...opening);
    const outward: Point = length > 0 ? [opening[0] / length, opening[1] / length] : [1, 0];
    const axis = outward.findIndex((part) => Math.abs(part) === 1);
    const at = pointOf(block, i, j);
    return {
      node: nodeAt(block, i, j),
      inside: axis < 0 ? undefined : [nodeAt(block, i - outward[0], j - outward[1]), spacings[axis]],
      outward,
      exposure: length / (2 * area),
      slopes,
      donor: (level) => this.donorFor(at, level),
    };
  }

  private addRing(round: PolarGrid, ring: number, sign: number): void {
    const { angles, step } = round;
    const radius = radiusOf(round, ring);
    const modes = highestMode(round, ring, this.recipe);
    const weights = Array.from(
      { length: angles },
      (_, ahead) => angularWeight(angles, modes, ahead) / radius,
    );
    for (let j = 0; j < angles; j++) {
      const [node, at] = [nodeAt(round, ring, j), pointOn(round, ring, j)];
      const angular = (plane: number): Terms =>
        weights.map((weight, ahead) => [this.index(plane, nodeAt(round, ring, j + ahead)), weight]);
      const slopes: Terms[] = [
        [
          ...angular(NOW + 2),
          [this.index(NOW + 1, node - sign), (-sign * radiusOf(round, ring - sign)) / (radius * step)],
        ],
        [[this.index(NOW, node - sign), -sign / step]],
        angular(NOW),
      ];
      const donor = (level: number): Terms[] => turned(this.donorFor(at, level, round), outwardAt(round, j));
      this.add({
        node,
        inside: [node - sign, step],
        outward: [sign, 0],
        exposure: 1 / step,
        slopes,
        donor: ring === 0 && round.body ? undefined : donor,
      });
    }
  }

  private add(edge: Edge): void {
    const { node, outward } = edge;
    const [scalar, across, beside] =
      this.rule === "characteristic" ? this.byCharacteristics(edge) : this.byThePaper(edge);
    this.rows.push(scalar).end(this.index(NEW, node));
    [-outward[1], outward[0]].forEach((tangent, axis) => {
      const terms = merged([
        [across, outward[axis]],
        [beside, tangent],
      ]).filter(([, weight]) => weight !== 0);
      this.rows.push(terms).end(this.index(NEW + 1 + axis, node));
    });
  }

  private fieldsAt(level: number, node: number): Terms[] {
    return [0, 1, 2].map((component) => [[this.index(level + component, node), 1]]);
  }

  /** The new u, and the new flux across the edge and along it. */
  private byCharacteristics({ node, outward, exposure, slopes, donor }: Edge): Terms[] {
    const { a, b } = this.recipe.ambient;
    const { dt } = this.assembly;
    const impedance = Math.sqrt(b / a);
    const [old, pushes] = [this.fieldsAt(OLD, node), slopes].map((fields) => turned(fields, outward));
    const waves = donor ? [OLD, NEW].map((level) => turned(donor(level), outward)) : [];
    const arriving = merged(
      waves.flatMap(
        ([u, across]) =>
          [
            [u, 1 / 2],
            [across, -impedance / 2],
          ] as const,
      ),
    );
    const damping = donor ? (dt * exposure) / Math.sqrt(a * b) : 0;
    const stepped = [1, -1 / impedance, 0].map((share, part) => {
      const loss = share === 0 ? 0 : damping;
      const terms = merged([
        [old[part], 1 - loss],
        [pushes[part], (-2 * dt) / (part === 0 ? a : b)],
        [arriving, 2 * loss * share],
      ]);
      return scaleTerms(terms, 1 / (1 + loss));
    });
    return donor ? stepped : stepped.with(metalPinsScalar(this.recipe.physics) ? 0 : 1, []);
  }

  private byThePaper(edge: Edge): Terms[] {
    const { node, inside, outward, donor } = edge;
    // It gives no rule for metal in TE.
    if (!donor && (this.rule === "interpolated" || !metalPinsScalar(this.recipe.physics)))
      return this.byCharacteristics(edge);
    const given = donor ? turned(donor(NEW), outward) : [[], [], []];
    if (!inside || this.rule === "interpolated") return given;
    const gain = -this.assembly.dt / (this.recipe.ambient.b * inside[1]);
    const before = along(this.fieldsAt(NOW, node), outward);
    return given.with(
      1,
      merged([
        [before, 1],
        [given[0], gain],
        [this.fieldsAt(NEW, inside[0])[0], -gain],
      ]),
    );
  }
}

const turned = (fields: Terms[], [x, y]: Point): Terms[] => [
  fields[0],
  along(fields, [x, y]),
  along(fields, [-y, x]),
];

/** The centres of the discs. u follows the flux through the first ring, (4.8), and w feeds no other update. */
export function centreRows(assembly: Assembly, { rounds }: Cover, recipe: Recipe): RowStage {
  const rows = new RowList();
  for (const round of rounds.filter(({ inner }) => inner === 0)) {
    const { angles, step } = round;
    const gain = (-2 * assembly.dt) / materialOn(round, 0, recipe).inertias[0];
    const index = (plane: number, ring: number, j: number): number =>
      assembly.planeStart(plane) + nodeAt(round, ring, j);
    const outflow: Terms = Array.from({ length: angles }, (_, j) => [
      index(NOW + 1, 1, j),
      (2 * gain) / (angles * step),
    ]);
    for (let j = 0; j < angles; j++) {
      rows.push([...outflow, [index(CURRENT, 0, 0), gain], [index(OLD, 0, 0), 1]]).end(index(NEW, 0, j));
      for (const plane of [NEW + 1, NEW + 2])
        rows
          .push([
            [index(plane, 1, j), 1 / 2],
            [index(plane, 1, j + angles / 2), -1 / 2],
          ])
          .end(index(plane, 0, j));
    }
  }
  return rows.stage();
}
