/** Collects a scheme's rows, with the absorbers, sources and damping, into one table. */
import type { Point } from "../geometry/rings";
import { sumTerms, type Terms } from "../numerics/sparse";
import { type RowStage, RowStageBuilder } from "../solver/rows";
import type { Absorber } from "./absorber";
import type { CellMarks } from "./cell-marks";
import { type Currents, drivingAxes, partnerOf, type Scheme } from "./scheme";
import type { Sites } from "./sites";
import { type StencilTable, TableBuilder } from "./table";

/** Terms to add, by the index of an unknown. */
export class Additions extends Map<number, Terms> {
  readonly add = (index: number, terms: Terms): void => {
    this.set(index, [...(this.get(index) ?? []), ...terms]);
  };
}

export interface OperatorParts {
  sites: Sites;
  planes: number;
  scheme: Scheme;
  absorber: Absorber;
  /** The cells whose rows may differ from those of the cell before. */
  special: CellMarks;
  /** The sources' current densities. */
  sources: Additions;
  damping: (node: Point) => Terms;
  /** Further rates: those of the unknowns outside the planes, and the plane waves' corrections. */
  rates: Additions;
  /** How fast an unknown that has strayed from its constraint returns to it. */
  relaxation: number;
}

/** Writes the gain of u and of each flux. */
export function writeGains(sites: Sites, scheme: Scheme, { marks }: CellMarks, gain: Float64Array): void {
  const [x, y] = sites.grid;
  for (let plane = 0, index = 0; plane < 3; plane++) {
    for (let j = 0, cell = 0; j < y.size; j++) {
      for (let i = 0; i < x.size; i++, cell++, index++) {
        if (marks[cell] + marks[cell - 1] === 0) {
          gain[index] = gain[index - 1];
          continue;
        }
        const point = sites.pointOf(plane, i, j);
        gain[index] = sites.isReal(plane, point) ? scheme.gain(plane, point) : 0;
      }
    }
  }
}

export function buildOperator(
  parts: OperatorParts,
  gain: Float64Array,
): { table: StencilTable; drive: RowStage } {
  const { sites, planes, scheme, absorber, special, sources, damping, rates, relaxation } = parts;
  const [x, y] = sites.grid;
  const table = new TableBuilder();
  const drive = new RowStageBuilder();

  /** Returns whether the row has inputs. */
  const write = (index: number, terms: Terms): boolean => {
    const inputs = terms.filter(([column]) => column < 0);
    table.set(index, inputs.length > 0 ? terms.filter(([column]) => column >= 0) : terms);
    if (inputs.length > 0) drive.add(index, inputs);
    return inputs.length > 0;
  };

  /** Visits a row of cells, in which the unknowns lie side by side. `rowAt` gives undefined for a dead one. */
  const sweep = (j: number, rowAt: (i: number) => [number, Terms] | undefined): void => {
    let [isLive, isDriven] = [false, false];
    for (let i = 0, cell = j * x.size; i < x.size; i++, cell++) {
      if (special.marks[cell] + special.marks[cell - 1] === 0 && !isDriven) {
        if (isLive) table.repeat();
        continue;
      }
      const row = rowAt(i);
      isLive = row !== undefined;
      // Inputs outside the marked cells are data along a side, which differ from cell to cell.
      if (row && write(...row) && special.marks[cell] === 0) isDriven = true;
    }
  };

  const currents: Currents = (plane, point) => {
    const [[index, sign]] = sites.value(plane, point);
    const terms = [...(sources.get(index) ?? []), ...(plane === 0 ? damping(point) : [])];
    for (const axis of drivingAxes(sites, plane)) {
      const memory = absorber.memoryAt(partnerOf(plane, axis), axis, point);
      if (memory !== undefined) terms.push([memory, 1]);
    }
    return sign > 0 ? terms : sumTerms([[sign, terms]]);
  };
  const isFree = (index: number): boolean => gain[index < gain.length ? index : index % sites.cells] > 0;
  const freeRate = (index: number): Terms => {
    if (!isFree(index)) return [];
    const { plane, point } = sites.locate(index);
    const own = scheme.rate(plane, point, currents);
    const added = rates.get(index);
    return added ? sumTerms([[1, [...own, ...added]]]) : own;
  };

  const planeRow = (plane: number, point: Point): [number, Terms] | undefined => {
    if (!sites.isReal(plane, point)) return undefined;
    const index = sites.index(plane, point);
    const constraint = scheme.constraint?.(plane, point);
    if (!constraint) return isFree(index) ? [index, freeRate(index)] : undefined;
    const following = constraint.map(([other, weight]) => [weight, freeRate(other)] as const);
    return [index, sumTerms([...following, [relaxation, [...constraint, [index, -1]]]])];
  };
  const memoryRow = (plane: number, axis: number, point: Point): [number, Terms] | undefined => {
    if (!sites.isReal(plane, point) || !isFree(sites.index(plane, point))) return undefined;
    const partner = partnerOf(plane, axis);
    const memory = absorber.memoryAt(partner, axis, point);
    if (memory === undefined) return undefined;
    return [memory, absorber.rate(memory, axis, point, scheme.slope(partner, axis, point))];
  };

  // Row by row, so that a stage passes through memory once.
  for (let j = 0; j < y.size; j++) {
    for (let plane = 0; plane < planes; plane++) sweep(j, (i) => planeRow(plane, sites.pointOf(plane, i, j)));
    for (const axis of sites.axes) {
      if (axis === 1 && !absorber.isAbsorbing(axis, j)) continue;
      for (const plane of [0, 1 + axis]) sweep(j, (i) => memoryRow(plane, axis, sites.pointOf(plane, i, j)));
    }
  }
  const further = [...rates].filter(([index]) => index >= planes * sites.cells).sort(([a], [b]) => a - b);
  for (const [index, terms] of further) write(index, sumTerms([[1, terms]]));
  return { table: table.build(), drive: drive.build() };
}
