/**
 * A stencil swept along runs of consecutive nodes: state[i] ← Σ weight · state[i + shift]. A run's weights are
 * constant, as on a Cartesian grid, or listed for each node. No node of a sweep may read another's target.
 */
import { foldIndex, foldSign, type Sheet } from "../mesh/overlap/grids";
import type { RowStage } from "../solver/rows";
import type { Field } from "./stencil";

/** A run is its first target, its length, its first shift, its number of taps, its first weight and whether they vary. */
export const RUN_STRIDE = 6;

export interface Sweep {
  runs: Int32Array;
  shifts: Int32Array;
  /** Those that vary are listed tap by tap. */
  weights: Float64Array;
}

/** A node of a gather is its target, its first donor, and the strides between donors along the second and third axes. */
export const GATHER_STRIDE = 4;

/** Tensor interpolation in 3D, where sparse rows would list 125 weights for each value. No node may read another's target. */
export interface Gather {
  nodes: Int32Array;
  /** For each node, those along each axis in turn. */
  weights: Float64Array;
  /** The donors along the first two axes, and along the third. */
  width: number;
  depth: number;
  /** Where each plane that it fills starts. */
  planes: Int32Array;
}

export type Pass = Sweep | Gather | RowStage;

export const isGather = (pass: Pass): pass is Gather => "planes" in pass;

export const isSweep = (pass: Pass): pass is Sweep => "runs" in pass;

export const isEmpty = (pass: Pass): boolean =>
  (isSweep(pass) ? pass.runs : isGather(pass) ? pass.nodes : pass.targets).length === 0;

/** Part of a row of a grid. */
export type Span = [row: number, from: number, to: number];

export interface SweepTap {
  /** Where the plane that it reads starts. */
  plane: number;
  offset: readonly number[];
  weight: Field;
  /** Set if the weights are listed along this axis alone. */
  axis?: number;
  /** The mirrors of the plane that it reads, if they are not the target's. */
  ends?: Sheet["ends"];
}

export function spansWhere(sheet: Sheet, holds: (node: number, i: number, j: number) => boolean): Span[] {
  const { start, width, height } = sheet;
  const spans: Span[] = [];
  for (let j = 0; j < height; j++) {
    for (let i = 0; i < width; i++) {
      const from = i;
      while (i < width && holds(start + j * width + i, i, j)) i++;
      if (i > from) spans.push([j, from, i]);
    }
  }
  return spans;
}

export class SweepBuilder {
  private readonly runs: number[] = [];
  private readonly shifts: number[] = [];
  private readonly weights: number[] = [];

  /** Sets the plane that starts at `target`. Taps that reach past the sheet's ends are folded back. */
  add(sheet: Sheet, spans: readonly Span[], target: number, taps: readonly SweepTap[]): void {
    const { start, width, height } = sheet;
    const [reachI, reachJ] = [0, 1].map((axis) =>
      Math.max(0, ...taps.map(({ offset }) => Math.abs(offset[axis]))),
    );
    const [variesI, variesJ] = [0, 1].map((along) =>
      taps.some(({ weight, axis }) => typeof weight !== "number" && (axis ?? along) === along),
    );
    const patterns = new Map<number, number[]>();
    for (const [j, from, to] of spans) {
      const row = variesJ || j < reachJ || j >= height - reachJ ? j + 1 : 0;
      for (let i = from; i < to;) {
        const isAtEnd = i < reachI || i >= width - reachI;
        const length = isAtEnd ? 1 : Math.min(to, width - reachI) - i;
        const key = row + (isAtEnd || variesI ? (height + 1) * (i + width * length) : 0);
        const pattern = patterns.get(key) ?? this.pattern(sheet, target, taps, [j, i, i + length], variesI);
        patterns.set(key, pattern);
        this.runs.push(target + start + j * width + i, length, ...pattern);
        i += length;
      }
    }
  }

  build(): Sweep {
    return {
      runs: Int32Array.from(this.runs),
      shifts: Int32Array.from(this.shifts),
      weights: Float64Array.from(this.weights),
    };
  }

  private pattern(
    sheet: Sheet,
    target: number,
    taps: readonly SweepTap[],
    span: Span,
    varies: boolean,
  ): number[] {
    const { width, height } = sheet;
    const [j, from, to] = span;
    const [firstShift, firstWeight] = [this.shifts.length, this.weights.length];
    for (const { plane, offset, weight, axis, ends = sheet.ends } of taps) {
      const [column, row] = [from + offset[0], j + offset[1]];
      const sign = foldSign(column, width, ends[0]) * foldSign(row, height, ends[1]);
      if (sign === 0) continue;
      const across = foldIndex(column, width, ends[0]) - from;
      this.shifts.push(plane - target + (foldIndex(row, height, ends[1]) - j) * width + across);
      for (let i = from; i < (varies ? to : from + 1); i++) {
        const place = axis === undefined ? j * width + i : axis === 0 ? i : j;
        this.weights.push(sign * (typeof weight === "number" ? weight : weight[place]));
      }
    }
    return [firstShift, this.shifts.length - firstShift, firstWeight, Number(varies && to - from > 1)];
  }
}
