/** Keeps the stencils that a scheme notes during set-up, and puts them in the user's terms for the overlay. */
import type { Point } from "../geometry/rings";
import type { Terms } from "../numerics/sparse";
import { AXIS_NAMES } from "../scenario/domain";
import { planarFields } from "../scenario/fields";
import type { Physics } from "../scenario/schema";
import type { StencilEntry, Structure, StructureNode } from "../solver/structure";
import { toScene } from "../staggered/grid";
import { nodeLines } from "../staggered/observers";
import type { Note } from "./scheme";
import type { Sites } from "./sites";

export class Overlay {
  private readonly notes = new Map<string, Note>();
  private readonly unknowns = new Map<number, { name: string; point: Point }>();

  constructor(
    private readonly sites: Sites,
    private readonly physics: Physics,
  ) {}

  readonly note = (note: Note): Terms => {
    const { kind, plane, axis, derivative, point } = note;
    this.notes.set(`${kind} ${plane} ${axis} ${derivative} ${point.join()}`, note);
    return note.terms;
  };

  name(index: number, name: string, point: Point): void {
    this.unknowns.set(index, { name, point });
  }

  /** The unknowns that the irregular rows read. */
  get irregularUnknowns(): Set<number> {
    const columns = [...this.notes.values()].flatMap(({ terms }) => terms.map(([column]) => column));
    return new Set(columns.filter((column) => column >= 0));
  }

  structure(): Structure {
    const { grid } = this.sites;
    const isInDomain = ({ point }: Note): boolean =>
      grid.every(({ first, count }, axis) => point[axis] >= first && point[axis] <= first + count);
    const nodes = [...this.notes.values()].filter(isInDomain).map((note) => this.describe(note));
    return { lines: nodeLines(grid), nodes };
  }

  private describe({ kind, plane, point, axis, derivative, terms }: Note): StructureNode {
    const { grid, cells } = this.sites;
    const fieldIn = (number: number): { name: string; sign: number } =>
      planarFields(this.physics).find(({ component }) => component === number) ?? { name: "memory", sign: 1 };
    const { name, sign } = fieldIn(plane);
    const along = AXIS_NAMES[axis];
    const labels = [`${name}, continued along ${along}`, `h ∂${name}/∂${along}`, `h² ∂²${name}/∂${along}²`];
    const factor = sign * grid[axis].spacing ** derivative;
    const stencil = terms.flatMap(([column, weight]): StencilEntry[] => {
      const unknown = this.unknowns.get(column);
      if (unknown)
        return [{ at: toScene(grid, unknown.point), field: unknown.name, weight: factor * weight }];
      if (column < 0 || column >= 3 * cells || Math.abs(factor * weight) < 1e-9) return [];
      const site = this.sites.locate(column);
      const field = fieldIn(site.plane);
      return [{ at: toScene(grid, site.point), field: field.name, weight: field.sign * factor * weight }];
    });
    return { at: toScene(grid, point), kind, label: labels[derivative], stencil };
  }
}
