/** Whatever drives the heat flow is a sum of fixed shapes, each times a level that changes with time. */
import { roundTo } from "../../numerics/scalar";
import type { Terms } from "../../numerics/sparse";
import { InputError, type Path } from "../../scenario/errors";
import { compileExpression } from "../../scenario/expression";
import { WALL_VARIABLES } from "../../scenario/heat";
import type { Signal } from "../../solver/contract";
import { type RowStage, RowStageBuilder, signalColumn } from "../../solver/rows";
import { separate } from "./separate";

/** Which levels a solve takes: the mean of a step's two ends, or those at its middle, or at its end. */
export type Moment = "mean" | "middle" | "end";

/** A value at a place in the scene, as terms in the levels. */
export type Driver = (at: readonly number[], normal?: readonly number[]) => Terms;

const OFFSETS = [0, 0.5, 1];
const SHARES: Record<Moment, number[]> = { mean: [0.5, 0, 0.5], middle: [0, 1, 0], end: [0, 0, 1] };

export class Levels {
  /** Whether all that has been evaluated so far only ever adds heat. */
  isPositive = true;
  private readonly courses: Omit<Signal, "timeOffset">[] = [];
  private readonly drivers = new Map<string, Driver>();

  get count(): number {
    return this.courses.length;
  }

  get signals(): Signal[] {
    return this.courses.flatMap((course) => OFFSETS.map((timeOffset) => ({ ...course, timeOffset })));
  }

  ofSource(source: number, quadrature: boolean): number {
    this.isPositive = false;
    return this.numberOf({ source, quadrature });
  }

  driverFor(expression: number | string, path: Path): Driver {
    const key = JSON.stringify([expression, path]);
    const driver = this.drivers.get(key) ?? this.compile(expression, path);
    this.drivers.set(key, driver);
    return driver;
  }

  /** Rows that set the levels from a step's signals. */
  stageAt(moment: Moment): RowStage {
    const builder = new RowStageBuilder();
    this.courses.forEach((_, level) => {
      const terms: Terms = SHARES[moment].map((share, k) => [
        signalColumn(OFFSETS.length * level + k),
        share,
      ]);
      builder.add(level, terms, 0);
    });
    return builder.build();
  }

  private compile(expression: number | string, path: Path): Driver {
    const products = separate(expression, path).map(({ space, time }) => ({
      shape: compileExpression(space, WALL_VARIABLES),
      level: this.numberOf({ source: 0, quadrature: false, expression: time }),
      isSteady: time === "1",
    }));
    return (at, [nx, ny, nz = 0] = [0, 0]) =>
      products.map(({ shape, level, isSteady }) => {
        const value = shape([at[0], at[1], at[2] ?? 0, 0, nx, ny, nz]);
        if (!Number.isFinite(value))
          throw InputError.at(
            path,
            `Is ${value} at (${at.map((part) => roundTo(part, 3)).join(", ")}). It must be finite.`,
          );
        this.isPositive &&= isSteady && value >= 0;
        return [level, value];
      });
  }

  private numberOf(course: Omit<Signal, "timeOffset">): number {
    const known = this.courses.findIndex((other) => JSON.stringify(other) === JSON.stringify(course));
    return known >= 0 ? known : this.courses.push(course) - 1;
  }
}
