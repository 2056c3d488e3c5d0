/** What each pane shows, and on what scale. */
import type { Display } from "../../analysis/compare/experiment";
import { type Picture, relativeTo, resample, sizeOf, subtractFields } from "../../analysis/compare/fields";
import { isUnstable } from "../../analysis/compare/pane";
import { fieldNames } from "../../scenario/fields";
import type { Scenario } from "../../scenario/schema";
import { type PaneState, yardstick } from "./comparison";

export const PANE_NAMES = ["A", "B", "C", "D"];

export interface PanePicture extends Picture {
  kind: Display;
  label: string;
  /** The value at the end of the colour bar. Panes that show the same kind of thing share it. */
  limit: number;
  /** For a difference: its relative L² norm. */
  difference?: number;
}

/** Cubic, since a higher order would ring at the kinks that interfaces make. */
const RESAMPLING_ORDER = 4;
/** Differences below this share of the field are round-off, and are not magnified. */
const FAINTEST = 1e-9;

/** The next of 1, 1.5, 2, 3, 5 and 7 times a power of ten, so that a scale does not flicker. */
export function steadyCeiling(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([1, 1.5, 2, 3, 5, 7].find((step) => step * power >= 0.98 * value) ?? 10);
}

function pictureOf(
  pane: PaneState,
  first: PaneState,
  show: Display,
  name: string,
): Omit<PanePicture, "limit"> | undefined {
  const { facts, snapshot } = pane;
  if (!facts || !snapshot) return undefined;
  const own = { raster: facts.raster, values: snapshot.values };
  if (show === "error" && snapshot.exact)
    return {
      ...own,
      values: subtractFields(own.values, snapshot.exact),
      kind: show,
      label: `${name} − exact`,
    };
  const isComparable = pane !== first && first.snapshot?.time === snapshot.time;
  if (show !== "difference" || !isComparable || !first.facts || !first.snapshot || !first.size)
    return { ...own, kind: "field", label: name };

  const other = { raster: first.facts.raster, values: first.snapshot.values };
  const { raster } = own.raster.width < other.raster.width ? own : other;
  const [minuend, subtrahend] = [own, other].map((picture) => resample(picture, raster, RESAMPLING_ORDER));
  const values = subtractFields(minuend, subtrahend);
  const difference = relativeTo(yardstick(first.size, first.largest), values).l2;
  return { raster, values, kind: show, label: `${name} − A`, difference };
}

/** A pane that has grown to this many times the calmest one has no say in the scale, or the others would look empty. */
const RUNAWAY = 10;

/** The peak is a poor guide beside a point source, so the scale comes mostly from the mean square. */
function fieldLimit(scene: Scenario, panes: PaneState[]): number {
  const calmest = Math.min(...panes.map(({ largest }) => largest?.max || Infinity));
  const stable = panes.filter(
    ({ facts, largest }) => facts && !isUnstable(facts) && (largest?.max ?? 0) <= RUNAWAY * calmest,
  );
  const amplitudes = (stable.length > 0 ? stable : panes).flatMap(({ size, largest }) =>
    size && largest
      ? [Math.max(Math.min(size.max, 3 * size.l2), 0.5 * size.max, Math.min(0.1 * largest.max, largest.l2))]
      : [],
  );
  const driven = scene.sources.flatMap(({ kind, amplitude }) =>
    kind === "plane" ? [Math.abs(amplitude)] : [],
  );
  const held = panes.flatMap(({ largest }) => (largest && scene.sources.length > 0 ? [largest.l2] : []));
  return steadyCeiling(Math.max(...amplitudes, ...driven, ...held.slice(0, 1)) || 1);
}

export function picturesOf(scene: Scenario, panes: PaneState[], show: Display): (PanePicture | undefined)[] {
  const name = fieldNames(scene.physics)[0];
  const pictures = panes.map((pane, i) =>
    pictureOf(
      pane,
      panes[0],
      show,
      show === "field" || (show === "difference" && i === 0) ? name : PANE_NAMES[i],
    ),
  );
  const field = fieldLimit(scene, panes);
  const gaps = pictures.flatMap((picture) =>
    picture && picture.kind !== "field" ? [sizeOf(picture.values)] : [],
  );
  const gap = steadyCeiling(Math.max(FAINTEST * field, ...gaps.map(({ l2, max }) => Math.min(max, 6 * l2))));
  return pictures.map(
    (picture) =>
      picture && {
        ...picture,
        ...(picture.kind === "field" ? { limit: field, label: name } : { limit: gap }),
      },
  );
}
