import { type Box, distance, lerp, type Point } from "../geometry/rings";

const NOTHING: readonly number[] = [];
/** Cell numbers along an axis stay well below this. */
const ROW = 2 ** 24;

/** Finds numbered things near a point, by filing each under the square cells that it touches. */
export class Buckets {
  private readonly cells = new Map<number, number[]>();

  constructor(private readonly size: number) {}

  addBox(item: number, { min, max }: Box): void {
    for (let j = Math.floor(min[1] / this.size); j <= Math.floor(max[1] / this.size); j++) {
      for (let i = Math.floor(min[0] / this.size); i <= Math.floor(max[0] / this.size); i++) {
        const cell = this.cells.get(j * ROW + i);
        if (!cell) this.cells.set(j * ROW + i, [item]);
        else if (cell.at(-1) !== item) cell.push(item);
      }
    }
  }

  /** Files a segment under every cell within `margin` of it. */
  addSegment(item: number, from: Point, to: Point, margin: number): void {
    const pieces = Math.max(1, Math.ceil(distance(from, to) / this.size));
    for (let piece = 0; piece < pieces; piece++) {
      const [a, b] = [lerp(from, to, piece / pieces), lerp(from, to, (piece + 1) / pieces)];
      this.addBox(item, {
        min: [Math.min(a[0], b[0]) - margin, Math.min(a[1], b[1]) - margin],
        max: [Math.max(a[0], b[0]) + margin, Math.max(a[1], b[1]) + margin],
      });
    }
  }

  at([x, y]: Point): readonly number[] {
    return this.cells.get(Math.floor(y / this.size) * ROW + Math.floor(x / this.size)) ?? NOTHING;
  }

  groups(): Iterable<readonly number[]> {
    return this.cells.values();
  }
}
