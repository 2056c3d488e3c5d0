/** The drawing as smooth closed curves, each with one material inside it and one outside. */
import { tileLayers } from "../../geometry/layers";
import { outlineOf } from "../../geometry/outline";
import {
  areaOf,
  boundsOf,
  type Box,
  boxesOverlap,
  distance,
  type Point,
  type Ring,
  ringsContain,
} from "../../geometry/rings";
import { type Fill, fillsOf } from "../../materials/fill";
import { extentsOf } from "../../scenario/domain";
import type { Scenario } from "../../scenario/schema";
import { boxOf } from "../scene";

/** Region 0 reaches the domain's edge, and region k + 1 lies just inside loop k. */
export interface Loop {
  /** Anticlockwise. */
  ring: Ring;
  bounds: Box;
  outside: number;
}

export interface Drawing {
  loops: Loop[];
  fills: Fill[];
  /** How far the rings may stray from the true curves. */
  tolerance: number;
}

/** As shares of the domain. Curves are recovered from their rings by cubics, far more closely than this. */
const TOLERANCE = 1e-6;
const QUANTUM = 2 ** -26;

export function drawingOf(scenario: Scenario): Drawing {
  const size = Math.max(...extentsOf(scenario.domain));
  const tolerance = TOLERANCE * size;
  const { background, objects } = fillsOf(scenario);
  const domain = boxOf(scenario);
  const layers = scenario.objects
    .map((object, i) => ({ fill: objects[i], rings: outlineOf(object, tolerance) }))
    .map((layer) => ({ ...layer, bounds: boundsOf(layer.rings) }))
    .filter(({ bounds }) => boxesOverlap(bounds, domain));
  const areApart = layers.every(({ bounds }, i) =>
    layers.slice(0, i).every((other) => !boxesOverlap(bounds, other.bounds)),
  );

  let outlines: { ring: Ring; fill: Fill }[];
  if (areApart) {
    outlines = layers.flatMap(({ fill, rings }) =>
      rings.map((ring) =>
        areaOf([ring]) > 0 ? { ring, fill } : { ring: ring.toReversed(), fill: background },
      ),
    );
  } else {
    const quantum = QUANTUM * 2 ** Math.ceil(Math.log2(2 * size));
    const snap = ([x, y]: Point, shift: number): Point => [
      quantum * Math.round((x + shift) / quantum),
      quantum * Math.round((y + shift) / quantum),
    ];
    const reach = { min: snap(domain.min, -size / 4), max: snap(domain.max, size / 4) };
    // Each hole of one region is the outer ring of another, and the background's own outer ring is the box.
    outlines = tileLayers(background, layers, { domain: reach, reach, periodic: [false, false], quantum })
      .flatMap(({ fill, rings }) => rings.map((ring) => ({ ring, fill })))
      .filter(({ ring }) => areaOf([ring]) > size * tolerance)
      .filter(({ ring, fill }) => fill !== background || boundsOf([ring]).min[0] > reach.min[0]);
  }
  return { ...nest(outlines, background), tolerance };
}

const contentsOf = (fill: Fill): string => JSON.stringify([fill.isMetal, fill.at([0, 0], 0), fill.poles]);

function nest(outlines: { ring: Ring; fill: Fill }[], background: Fill): Omit<Drawing, "tolerance"> {
  const loops: Loop[] = [];
  const fills = [background];
  const bySize = outlines
    .map((outline) => ({ ...outline, area: areaOf([outline.ring]) }))
    .sort((a, b) => b.area - a.area);
  for (const { ring, fill } of bySize) {
    const outside = regionAt(loops, ring[0]);
    if (contentsOf(fill) === contentsOf(fills[outside])) continue;
    const distinct = ring.filter((point, i) => distance(point, ring[(i + 1) % ring.length]) > 0);
    loops.push({ ring: distinct, bounds: boundsOf([ring]), outside });
    fills.push(fill);
  }
  return { loops, fills };
}

/** Loops come before those that they enclose. */
export function regionAt(loops: readonly Pick<Loop, "ring" | "bounds">[], point: Point): number {
  const spot = { min: point, max: point };
  return (
    1 + loops.findLastIndex(({ ring, bounds }) => boxesOverlap(bounds, spot) && ringsContain([ring], point))
  );
}
