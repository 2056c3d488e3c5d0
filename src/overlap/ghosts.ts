/**
 * Solves a wall's conditions for its ghosts, once, as weights on the stepped nodes beside it.
 *
 * Mixed derivatives tie each node's ghosts to its neighbours', and that coupled system can be singular. So each node is
 * first solved alone without them, and then again with them taken from that guess. This keeps the order.
 */
import type { Point } from "../geometry/rings";
import { type Collar, nodeAt } from "../mesh/overlap/grids";
import { invertByLu } from "../numerics/dense-inverse";
import { wrap } from "../numerics/scalar";
import type { WaveMedium } from "../sources/currents";
import {
  type Bending,
  type Condition,
  fluxAcross,
  fluxOnMetal,
  freeScalar,
  type Part,
  pinnedScalar,
  scalarAcross,
} from "./conditions";

/** A component of the field at a node of a collar. */
export interface Site {
  collar: Collar;
  component: number;
  column: number;
  row: number;
}

export interface Rule {
  target: Site;
  terms: [Site, number][];
}

export const nodeOf = ({ collar, column, row }: Site): number => nodeAt(collar, column, row);

export interface WallProblem {
  /** One for metal, and two for an interface. */
  collars: Collar[];
  media: WaveMedium[];
  /** Just u, or the two parts of the flux. */
  components: number[];
  isPinned: boolean;
  order: number;
}

/** Centred differences on five points, by derivative. */
export const SECOND_ORDER = [
  [0, 0, 1, 0, 0],
  [0, -1 / 2, 0, 1 / 2, 0],
  [0, 1, -2, 1, 0],
  [-1 / 2, 1, 0, -1, 1 / 2],
  [1, -4, 6, -4, 1],
];
export const FOURTH_ORDER = [
  SECOND_ORDER[0],
  [1, -8, 0, 8, -1].map((weight) => weight / 12),
  [-1, 16, -30, 16, -1].map((weight) => weight / 12),
];
/** Along the wall in a mixed derivative. The wide second difference keeps short waves from upsetting the guess. */
const MIXED = [SECOND_ORDER[0], SECOND_ORDER[1], [1 / 4, 0, -1 / 2, 0, 1 / 4]];

/** A form is a list of weights on the stepped nodes near a column: by field, then by line, then by column. */
const LINES = 3;
const NEGLIGIBLE = 1e-12;

export function wallRules(problem: WallProblem): Rule[] {
  return new WallSolver(problem).rules();
}

/** On metal, n · w = 0 fixes the component of the flux that lies nearer the normal. */
const axisNearest = ([x, y]: Point): number => (Math.abs(x) > Math.abs(y) ? 0 : 1);

/** These run before `wallRules`, and leave in the other component only its share of the flux along the wall. */
export function projectionRules(collar: Collar): Rule[] {
  return collar.wall.normals.map((normal, column) => {
    const tangent = [-normal[1], normal[0]];
    const free = 1 - axisNearest(normal);
    const siteOf = (axis: number): Site => ({ collar, component: 1 + axis, column, row: collar.wallRow });
    return { target: siteOf(free), terms: tangent.map((part, axis) => [siteOf(axis), tangent[free] * part]) };
  });
}

class WallSolver {
  /** Each side's components. */
  private readonly fields: { side: number; component: number }[];
  private readonly ghosts: number;
  private readonly count: number;
  /** The solves that follow the first, and how many columns away the last one's forms reach. */
  private readonly sweeps: number;
  private readonly reach: number;
  /** For each column and field, its value on the wall as weights on the fields there. */
  private readonly onWall: number[][][];

  constructor(private readonly problem: WallProblem) {
    const { collars, components, order } = problem;
    this.fields = collars.flatMap((_, side) => components.map((component) => ({ side, component })));
    this.ghosts = order / 2;
    // In a vector, the turning of the wall carries one component's error into the other, which takes a sweep more.
    this.sweeps = order === 4 ? components.length : 0;
    this.reach = 1 + 2 * this.sweeps;
    this.count = collars[0].width;
    this.onWall = collars[0].wall.normals.map((_, column) =>
      this.fields.map((field) => this.wallValue(column, field)),
    );
  }

  rules(): Rule[] {
    const { fields, ghosts, count, problem, reach } = this;
    const span = 2 * reach + 1;
    const columns = Array.from({ length: count }, (_, column) => column);
    const conditions = columns.map((column) => this.conditionsAt(column));
    let forms = columns.map((column) => this.solve(column, conditions[column]));
    for (let sweep = 0; sweep < this.sweeps; sweep++) {
      const guesses = forms;
      forms = columns.map((column) => this.solve(column, conditions[column], guesses));
    }
    return columns.flatMap((column) => {
      const siteOf = (field: number, line: number, shift = 0): Site => {
        const collar = problem.collars[fields[field].side];
        const { component } = fields[field];
        return { collar, component, column: wrap(column + shift, count), row: collar.wallRow + line };
      };
      const rules = forms[column].map((form, unknown): Rule => {
        const terms: Rule["terms"] = [];
        form.forEach((weight, k) => {
          if (Math.abs(weight) < NEGLIGIBLE) return;
          terms.push([
            siteOf(Math.floor(k / span / LINES), Math.floor(k / span) % LINES, (k % span) - reach),
            weight,
          ]);
        });
        return { target: siteOf(Math.floor(unknown / ghosts), -1 - (unknown % ghosts)), terms };
      });
      this.onWall[column].forEach((weights, field) => {
        const terms = weights.flatMap((weight, other): Rule["terms"] =>
          weight ? [[siteOf(other, 0), weight]] : [],
        );
        if (weights[field] === 0) rules.push({ target: siteOf(field, 0), terms });
      });
      return rules;
    });
  }

  /** On an interface, (7.14), the side whose cells hold more of the inertia gives its values to the other. */
  private wallValue(column: number, { side, component }: { side: number; component: number }): number[] {
    const { collars, media, isPinned } = this.problem;
    const normal = collars[0].wall.normals[column];
    const own = this.fields.map((field) => Number(field.side === side && field.component === component));
    if (collars.length === 1) {
      if (component === 0) return isPinned ? [0] : own;
      const axis = axisNearest(normal);
      return component - 1 === axis
        ? own.map((isOwn) => (isOwn ? 0 : -normal[1 - axis] / normal[axis]))
        : own;
    }
    const [first, second] = collars.map(({ depthStep }, k) => media[k].a * depthStep);
    if (side === (first >= second ? 0 : 1)) return own;
    return this.fields.map((other) => {
      if (other.side === side) return 0;
      if (component === 0) return 1;
      const both = (part: Part): number =>
        this.share(part, column, component) * this.share(part, column, other.component);
      return both("normal") + (media[other.side].b / media[side].b) * both("tangent");
    });
  }

  private share(part: Part, column: number, component: number): number {
    const [x, y] = this.problem.collars[0].wall.normals[column];
    return part === "scalar" ? 1 : part === "normal" ? (component === 1 ? x : y) : component === 1 ? -y : x;
  }

  /** Lengths are in steps along the normal. */
  private conditionsAt(column: number): Condition[] {
    const { collars, components, isPinned, order } = this.problem;
    const [{ wall, depthStep }] = collars;
    const [before, here, after] = [-1, 0, 1].map(
      (shift) => depthStep * wall.curvatures[wrap(column + shift, this.count)],
    );
    const aspect = depthStep / wall.spacing;
    const bending: Bending = [
      here,
      ((after - before) / 2) * aspect,
      (after - 2 * here + before) * aspect ** 2,
    ];
    const onMetal = components.length > 1 ? fluxOnMetal : isPinned ? pinnedScalar : freeScalar;
    const across = components.length > 1 ? fluxAcross : scalarAcross;
    return (collars.length > 1 ? across : onMetal)(bending).filter(
      ({ isDerived }) => order === 4 || !isDerived,
    );
  }

  /** The forms of a column's ghosts, field by field. */
  private solve(column: number, conditions: Condition[], guesses?: Float64Array[][]): Float64Array[] {
    const { fields, ghosts, problem, reach } = this;
    const span = 2 * reach + 1;
    const size = conditions.length;
    const length = fields.length * LINES * span;
    const matrix = new Float64Array(size * size);
    const aspect = problem.collars[0].depthStep / problem.collars[0].wall.spacing;
    const knowns = conditions.map(({ terms, factor, isDerived }, row) => {
      const known = new Float64Array(length);
      const add = (field: number, line: number, shift: number, weight: number): void => {
        const other = wrap(column + shift, this.count);
        if (line > 0) known[(field * LINES + line) * span + reach + shift] += weight;
        else if (line === 0) {
          const shares = this.onWall[other][field];
          for (let k = 0; k < shares.length; k++)
            known[k * LINES * span + reach + shift] += weight * shares[k];
        } else if (guesses) {
          // A guess reaches two columns less far than a form can, so it still fits when shifted.
          const guess = guesses[other][field * ghosts - 1 - line];
          for (let k = 0; k < length; k++) if (guess[k] !== 0) known[k + shift] += weight * guess[k];
        }
      };
      const table = problem.order === 4 && !isDerived ? FOURTH_ORDER : SECOND_ORDER;
      fields.forEach(({ side, component }, field) => {
        const { side: direction, depthStep } = problem.collars[side];
        const closeness = problem.collars[0].depthStep / depthStep;
        const scale = direction * (factor?.(problem.media[side]) ?? 1);
        for (const [part, jet] of terms) {
          for (const [p, q, coefficient] of jet) {
            const isMixed = p > 0 && q > 0;
            // The first solve also does without the wide differences along the wall, which matter as little.
            if (!guesses && (isMixed || q > 2)) continue;
            const normal = isMixed ? FOURTH_ORDER[p] : table[p];
            const tangential = isMixed ? MIXED[q] : (guesses ? table : SECOND_ORDER)[q];
            const strength =
              scale * coefficient * closeness ** p * aspect ** q * this.share(part, column, component);
            for (let m = -2; m <= 2; m++) {
              for (let shift = -2; shift <= 2 && normal[m + 2] !== 0; shift++) {
                const [line, weight] = [direction * m, strength * normal[m + 2] * tangential[shift + 2]];
                if (weight === 0) continue;
                if (line < 0 && !isMixed) matrix[row * size + field * ghosts - 1 - line] += weight;
                else add(field, line, shift, weight);
              }
            }
          }
        }
      });
      return known;
    });
    const inverse = invertByLu(matrix, size);
    return knowns.map((_, unknown) => {
      const form = new Float64Array(length);
      knowns.forEach((known, row) => {
        for (let k = 0; k < length; k++) form[k] -= inverse[unknown * size + row] * known[k];
      });
      return form;
    });
  }
}
