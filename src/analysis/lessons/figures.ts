/** Measures a lesson's figures on the panes of a finished run. */
import { linspace, maxAbs, sum } from "../../numerics/scalar";
import { type Norms, valueAt } from "../compare/fields";
import type { PaneFacts, Snapshot } from "../compare/pane";
import { type Figure, paneIndex } from "./lesson";

export interface Observed {
  facts?: PaneFacts;
  snapshot?: Snapshot;
  error?: Norms;
}

const LINE_SAMPLES = 2001;

/** NaN if a pane did not run, or has nothing to measure it against. */
export function measureFigure(figure: Figure, panes: readonly Observed[]): number {
  const own = measureOn(figure, panes[paneIndex(figure.pane)]);
  const divisor = figure.over ? measureOn(figure, panes[paneIndex(figure.over)]) : 1;
  return ((figure.percent ? 100 : 1) * own) / divisor;
}

export const agrees = ({ value, tolerance }: Figure, measured: number): boolean =>
  Math.abs(measured - value) <= tolerance;

function measureOn({ measure, from = [], to = [] }: Figure, { facts, snapshot, error }: Observed): number {
  if (!facts || !snapshot) return NaN;
  const { values, steps, time, growth } = snapshot;
  switch (measure) {
    case "error":
      return error?.l2 ?? NaN;
    case "growth":
      return growth;
    case "peak":
      return maxAbs(values);
    case "steps":
      return steps;
    case "time":
      return time;
    case "updates":
      return steps * facts.cells;
  }

  const shares = linspace(0, 1, LINE_SAMPLES);
  const length = Math.hypot(...from.map((start, axis) => to[axis] - start));
  const along = shares.map((share) =>
    valueAt(
      { raster: facts.raster, values },
      from.map((start, axis) => start + share * (to[axis] - start)),
    ),
  );
  const height = Math.max(...along);
  switch (measure) {
    case "height":
      return height;
    case "crest":
      return length * shares[along.indexOf(height)];
    case "centre":
      return (length * sum(along.map((u, i) => u * u * shares[i]))) / sum(along.map((u) => u * u));
  }
}
