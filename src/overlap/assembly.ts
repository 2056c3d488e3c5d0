/** The layout of the state on a composite grid, and the passes and signals that are gathered for it. */
import type { Fill } from "../materials/fill";
import type { Complex } from "../numerics/complex";
import type { Terms } from "../numerics/sparse";
import type { Physics } from "../scenario/schema";
import type { Composite } from "../mesh/overlap";
import type { End, Sheet } from "../mesh/overlap/grids";
import type { Signal } from "../solver/contract";
import { signalColumn } from "../solver/rows";
import type { Medium } from "./scheme";
import { isEmpty, type Pass } from "./sweeps";

export function mediumOf(fill: Fill, physics: Physics): Medium {
  const { epsilon, mu, conductivity } = fill.at([0, 0], 0);
  const poles = [...fill.poles, ...(conductivity > 0 ? [{ a0: 0, a1: conductivity, b0: 0, b1: 0 }] : [])];
  return {
    ...(physics === "te" ? { a: mu, b: epsilon } : { a: epsilon, b: mu }),
    poles: poles.map((pole) => ({ ...pole, a0: pole.a0 / epsilon, a1: pole.a1 / epsilon })),
  };
}

/** For each region. */
export function mediaOf({ fills, grids, collars, lattice }: Composite, physics: Physics): Medium[] {
  const media = fills.map((fill) => mediumOf(fill, physics));
  const least = Math.min(...grids.map(({ region }) => media[region].a * media[region].b));
  media.forEach((medium, region) => {
    const sides = collars[region - 1];
    medium.slowness = Math.sqrt((medium.a * medium.b) / least);
    medium.isSealed =
      region === 0
        ? !lattice.ends.flat().includes("none")
        : sides.length < 2 || media[sides[0].region].isSealed;
  });
  return media;
}

/** A sheet as a component sees it: in a mirror, the flux across it has the opposite parity to u. */
export function sheetFor<Kind extends Sheet>(sheet: Kind, component: number): Kind {
  const flip = (end: End): End => (end === "odd" ? "even" : end === "even" ? "odd" : end);
  const ends = sheet.ends.map(([low, high], axis): [End, End] =>
    axis === component - 1 ? [flip(low), flip(high)] : [low, high],
  );
  return { ...sheet, ends };
}

export class Assembly {
  readonly signals: Signal[] = [];
  stateSize: number;
  private readonly numbers = new Map<string, number>();

  /** Each of the `components` that are stepped has `planes` values at each node. */
  constructor(
    readonly nodes: number,
    readonly planes: number,
    readonly components: number[],
    readonly dt: number,
  ) {
    this.stateSize = nodes * planes * components.length;
  }

  planeStart(plane: number, component = 0): number {
    return (component * this.planes + plane) * this.nodes;
  }

  allocate(count: number): number {
    this.stateSize += count;
    return this.stateSize - count;
  }

  /** A source's waveform with a complex amplitude, `timeOffset` steps after the start of the step. */
  waveform(source: number, { re, im }: Complex, timeOffset: number): Terms {
    return [re, im].flatMap((weight, part): Terms =>
      weight === 0 ? [] : [[this.columnOf({ source, quadrature: part === 1, timeOffset }), weight]],
    );
  }

  /** The real part of amplitude · exp(st), likewise. */
  harmonic(s: Complex, { re, im }: Complex, timeOffset: number): Terms {
    const wave = (name: string): string => `exp(${s.re} * t) * ${name}(${s.im} * t)`;
    return [
      ...this.expression(wave("cos"), re, timeOffset),
      ...this.expression(wave("sin"), -im, timeOffset),
    ];
  }

  /** A multiple of an expression in t, likewise. */
  expression(expression: string, weight: number, timeOffset: number): Terms {
    return [[this.columnOf({ source: 0, quadrature: false, timeOffset, expression }), weight]];
  }

  private columnOf(signal: Signal): number {
    const key = `${signal.source} ${signal.quadrature} ${signal.timeOffset} ${signal.expression}`;
    const number = this.numbers.get(key) ?? this.signals.push(signal) - 1;
    this.numbers.set(key, number);
    return signalColumn(number);
  }
}

/** Lists each pass once, without the empty ones, and the order in which they run. */
export function schedule(sequence: readonly Pass[]): { passes: Pass[]; order: number[] } {
  const running = sequence.filter((pass) => !isEmpty(pass));
  const passes = [...new Set(running)];
  return { passes, order: running.map((pass) => passes.indexOf(pass)) };
}
