/** Turns a stack of overlapping shapes into regions that tile the plane around a rectangular domain. */
import { subtractRings, unite } from "./boolean";
import {
  areaOf,
  boundsOf,
  type Box,
  boxesOverlap,
  boxRing,
  clipToBox,
  mapRings,
  type Point,
  type Ring,
  segmentsOf,
} from "./rings";

export interface Layer<Fill> {
  fill: Fill;
  rings: Ring[];
}

export interface Tiling {
  domain: Box;
  /** The regions cover this box, which contains the domain. */
  reach: Box;
  /** Along a periodic axis the scene repeats. Along any other, what reaches a side runs straight on. */
  periodic: readonly boolean[];
  /** Coordinates are rounded to multiples of this, which the domain's and the reach's must be already. */
  quantum: number;
}

/** One region for each fill that shows. Later layers cover earlier ones, and `background` lies under all. */
export function tileLayers<Fill>(
  background: Fill,
  layers: readonly Layer<Fill>[],
  tiling: Tiling,
): Layer<Fill>[] {
  const { domain, reach, periodic, quantum } = tiling;
  const pick = (end: "min" | "max"): Point => [
    (periodic[0] ? reach : domain)[end][0],
    (periodic[1] ? reach : domain)[end][1],
  ];
  const core = { min: pick("min"), max: pick("max") };

  const stack = [
    { fill: background, rings: [boxRing(core)] },
    ...layers.map(({ fill, rings }) => ({
      fill,
      rings: clipToBox(periodicImages(rings, core, tiling), core),
    })),
  ].map((layer) => ({ ...layer, bounds: boundsOf(layer.rings) }));

  const visible = new Map<Fill, Ring[][]>();
  stack.forEach(({ fill, rings, bounds }, level) => {
    const covers = stack
      .slice(level + 1)
      .filter((above) => above.fill !== fill && boxesOverlap(above.bounds, bounds))
      .flatMap((above) => above.rings);
    if (!visible.has(fill)) visible.set(fill, []);
    visible.get(fill)?.push(covers.length > 0 ? subtractRings(rings, covers, quantum) : rings);
  });

  return [...visible]
    .map(([fill, parts]) => {
      let rings = unite(parts.flat(), quantum);
      for (const axis of [0, 1]) {
        if (!periodic[axis]) rings = extrude(rings, axis, tiling);
      }
      return { fill, rings };
    })
    .filter(({ rings }) => rings.length > 0);
}

/** The copies of a shape, one period apart, that meet `core`. A shape far longer than the period is cut first. */
function periodicImages(rings: Ring[], core: Box, { domain, periodic }: Tiling): Ring[] {
  const MOST_PERIODS = 8;
  let images = rings;
  for (const axis of [0, 1].filter((candidate) => periodic[candidate])) {
    const period = domain.max[axis] - domain.min[axis];
    const { min, max } = boundsOf(images);
    const middle = Math.min(Math.max(domain.min[axis], min[axis]), max[axis]);
    const low = Math.max(min[axis], middle - MOST_PERIODS * period);
    const high = Math.min(max[axis], middle + MOST_PERIODS * period);
    const originals = images;
    images = [];
    for (let n = Math.ceil((core.min[axis] - high) / period); low + n * period <= core.max[axis]; n++) {
      images.push(...mapRings(originals, (point) => withCoordinate(point, axis, point[axis] + n * period)));
    }
  }
  return images;
}

/** Pushes every edge that lies on one of the domain's two sides across `axis` out to the reach. */
function extrude(rings: Ring[], axis: number, { domain, reach, quantum }: Tiling): Ring[] {
  const isOnSide = (point: Point): boolean =>
    point[axis] === domain.min[axis] || point[axis] === domain.max[axis];
  // Holes and islands are left out of the union, since it cannot change them and they hold most of the vertices.
  const [touching, inner] = [true, false].map((wanted) =>
    rings.filter((ring) => (ring.some(isOnSide) && areaOf([ring]) > 0) === wanted),
  );
  const strips = segmentsOf(touching).flatMap(([a, b]) =>
    (["min", "max"] as const)
      .filter((end) => a[axis] === domain[end][axis] && b[axis] === domain[end][axis])
      .map((end) => boxRing(boundsOf([[a, withCoordinate(b, axis, reach[end][axis])]]))),
  );
  return strips.length > 0 ? [...unite([...touching, ...strips], quantum), ...inner] : rings;
}

const withCoordinate = (point: Point, axis: number, value: number): Point =>
  axis === 0 ? [value, point[1]] : [point[0], value];
