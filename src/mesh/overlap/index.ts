/** Overlapping grids from a drawing: a collar on each side of every wall, and a Cartesian block in every region. */
import { boundsOf, type Box, boxRing, type Point, toPoint } from "../../geometry/rings";
import type { Fill } from "../../materials/fill";
import { InputError } from "../../scenario/errors";
import type { Scenario } from "../../scenario/schema";
import type { Curve } from "../generate/curve";
import { cutBlock, cutCollar, markFringe, STAND_OFF } from "./classify";
import { DonorFinder, type Donors } from "./donors";
import { type Collar, forEachNode, type Grid, INTERPOLATED, pointOf } from "./grids";
import { innerBlock, type Lattice, latticeOf, outerBlock } from "./lattice";
import { type Drawing, drawingOf } from "./loops";
import { refusal } from "./refusal";
import { findSqueezes, type Side, type Squeeze, TIGHTEST_BULGE, TIGHTEST_HOLLOW } from "./room";
import { roundCorners } from "./rounding";
import { type Wall, wallOn } from "./wall";

export interface GridRequest {
  resolution: number;
  /** 0 takes the least that the resolution allows. */
  cornerRadius: number;
  /** How many steps along the axes the scheme's stencils reach. */
  reach: number;
  /** The nodes along each axis of an interpolation. */
  width: number;
  /** The cells to add beyond each open side. */
  margin: number;
  /** The rows of a collar that are stepped, besides the wall's. */
  lines: number;
  mostNodes: number;
  layout?: Layout;
}

/** A paper's own grid, in place of the generator's choices. */
export interface Layout {
  wallNodes: number;
  /** In cells, how near a wall the Cartesian nodes are stepped. */
  standOff?: number;
}

export interface Composite {
  lattice: Lattice;
  fills: Fill[];
  walls: Wall[];
  /** The block that fills the domain comes first, unless metal does. */
  grids: Grid[];
  /** For each wall, the collars on its sides that have a field. The outer one comes first. */
  collars: Collar[][];
  /** One for each node. */
  kinds: Uint8Array;
  interpolations: { node: number; donors: Donors }[];
  finder: DonorFinder;
  rounding: Rounding;
}

export interface Rounding {
  corners: Point[];
  radius: number;
  /** The farthest that any outline has moved. */
  shift: number;
}

/**
 * The greatest ratio of the Courant numbers along the normal on the two sides of an interface. The ghosts' weights grow
 * as its fourth power, and make the scheme unstable, so the rows on the denser side are set closer together.
 */
const GREATEST_CONTRAST = 2;

/** Throws an `InputError` that marks the places, and names a resolution that would do, if there is no room. */
export function generateGrids(scenario: Scenario, request: GridRequest): Composite {
  const drawing = drawingOf(scenario);
  const attempt = (resolution: number): Composite | Squeeze[] =>
    tryGrids(scenario, drawing, { ...request, resolution });
  const outcome = attempt(request.resolution);
  if (!Array.isArray(outcome)) return outcome;
  throw refusal(request.resolution, outcome, (resolution) => {
    const other = attempt(resolution);
    return Array.isArray(other) ? other : [];
  });
}

function fitWalls(
  { loops, fills, tolerance }: Drawing,
  { cell, domain, ends }: Lattice,
  { cornerRadius, lines, layout }: GridRequest,
): { walls: Wall[]; sides: Side[][]; squeezes: Squeeze[]; rounding: Rounding } {
  const indices = fills.map((fill) => Math.sqrt(fill.at([0, 0], 0).epsilon * fill.at([0, 0], 0).mu));
  const sides = loops.map(({ outside }, k) => {
    const regions = [outside, k + 1].filter((region) => !fills[region].isMetal);
    const lightest = Math.min(...regions.map((region) => indices[region]));
    return regions.map((region) => ({
      region,
      side: region === outside ? 1 : -1,
      contrast: indices[region] / lightest,
    }));
  });
  const enclosure = {
    min: toPoint(
      domain.min.map((value, axis) => (ends[axis][0] === "none" || fills[0].isMetal ? -Infinity : value)),
    ),
    max: toPoint(
      domain.max.map((value, axis) => (ends[axis][1] === "none" || fills[0].isMetal ? Infinity : value)),
    ),
  };
  const fit = (radius: number): ReturnType<typeof fitWalls> => {
    const rounded = loops.map(({ ring }) => roundCorners(ring, radius, tolerance));
    const walls = rounded.map(({ curve }, k) =>
      layout ? wallOn(curve, layout.wallNodes) : spacedWall(curve, sides[k], cell, lines),
    );
    const shift = Math.max(0, ...rounded.map((outline) => outline.shift));
    const rounding = { corners: rounded.flatMap(({ corners }) => corners), radius, shift };
    return { walls, sides, rounding, squeezes: findSqueezes(walls, { sides, enclosure, cell }) };
  };
  if (cornerRadius > 0) return fit(cornerRadius);
  // Corners that lie close together bend more tightly than each would alone.
  const radii = [1.05 * TIGHTEST_BULGE, 1.05 * TIGHTEST_HOLLOW, 1.4 * TIGHTEST_HOLLOW, 1.8 * TIGHTEST_HOLLOW];
  let fitted = fit(radii[0] * cell);
  for (const radius of radii.slice(1)) {
    if (fitted.rounding.corners.length > 0 && fitted.squeezes.some(({ kind }) => kind === "bend"))
      fitted = fit(radius * cell);
  }
  return fitted;
}

/** Nodes a cell apart, or closer if a collar fans out round a bend. Its middle row then has about that spacing. */
function spacedWall(curve: Curve, sides: Side[], cell: number, lines: number): Wall {
  const FEWEST_NODES = 16;
  const plain = wallOn(curve, Math.max(Math.ceil(curve.length / cell), FEWEST_NODES));
  const bulge = plain.curvatures.reduce(
    (most, value) => Math.max(most, ...sides.map(({ side }) => side * value)),
    0,
  );
  const crowding = (1 + (lines / 2) * Math.min(bulge * cell, 1 / TIGHTEST_BULGE)) / (1 + 0.8 / lines);
  return crowding > 1 ? wallOn(curve, Math.ceil(plain.ring.length * crowding)) : plain;
}

function tryGrids(scenario: Scenario, drawing: Drawing, request: GridRequest): Composite | Squeeze[] {
  const { loops, fills } = drawing;
  const { reach, lines } = request;
  const lattice = latticeOf(scenario, request.resolution);
  const { cell } = lattice;
  checkSize(lattice.counts[0] * lattice.counts[1], request);
  const { walls, sides, squeezes, rounding } = fitWalls(drawing, lattice, request);
  if (squeezes.length > 0) return squeezes;

  const covered = widen(boundsOf(walls.map(({ ring }) => ring)), (lines + 2 * reach) * cell);
  const blocks = fills.flatMap(({ isMetal }, region) => {
    if (isMetal) return [];
    if (region > 0) return [innerBlock(lattice, region, walls[region - 1].bounds, reach)];
    return [
      outerBlock(lattice, walls.length > 0 ? covered : boundsOf([boxRing(lattice.domain)]), request.margin),
    ];
  });
  const standOffs = fills.map(() => (request.layout?.standOff ?? 0) * cell);
  const collars = walls.map((wall, k) =>
    sides[k].map(({ side, region, contrast }): Collar => {
      const depthStep = cell * Math.min(1, GREATEST_CONTRAST / contrast);
      // A block's deepest fringe must lie among the collar's ghosts.
      const standOff = Math.max(STAND_OFF * cell, reach * cell - (reach - 1) * depthStep);
      const depth = (lines + 1 - STAND_OFF) * cell + standOff;
      standOffs[region] = Math.max(standOffs[region], standOff);
      return {
        kind: "collar",
        region,
        wall,
        side,
        wallRow: reach,
        depthStep,
        start: 0,
        width: wall.ring.length,
        height: Math.ceil(depth / depthStep - 1e-9) + 2 * reach,
        ends: [
          ["wrap", "wrap"],
          ["none", "none"],
        ],
      };
    }),
  );
  const grids = [...blocks, ...collars.flat()];
  let nodes = 0;
  for (const grid of grids) [grid.start, nodes] = [nodes, nodes + grid.width * grid.height];
  checkSize(nodes, request);

  const kinds = new Uint8Array(nodes);
  const outsides = loops.map(({ outside }) => outside);
  const finder = new DonorFinder(grids, walls, outsides, kinds);
  for (const grid of grids) {
    const borders = finder.borders(grid.region);
    const own = walls.filter((_, wall) => borders(wall));
    if (grid.kind === "block") cutBlock(grid, own, kinds, standOffs[grid.region]);
    else cutCollar(grid, finder, kinds, STAND_OFF * cell);
    markFringe(grid, kinds, reach);
  }

  const interpolations: Composite["interpolations"] = [];
  for (const grid of grids) {
    forEachNode(grid, (node, i, j) => {
      if (kinds[node] !== INTERPOLATED) return;
      const at = pointOf(grid, i, j);
      const donors = finder.forNode(grid.region, at, request.width, grid);
      if (donors) interpolations.push({ node, donors });
      else squeezes.push({ kind: "donor", at, factor: 1.05 });
    });
  }
  if (squeezes.length > 0) return squeezes;
  return { lattice, fills, walls, grids, collars, kinds, interpolations, finder, rounding };
}

const widen = ({ min, max }: Box, by: number): Box => ({
  min: [min[0] - by, min[1] - by],
  max: [max[0] + by, max[1] + by],
});

export function checkSize(
  nodes: number,
  { resolution, mostNodes }: Pick<GridRequest, "resolution" | "mostNodes">,
): void {
  if (nodes <= mostNodes) return;
  const most = Math.floor(0.95 * resolution * Math.sqrt(mostNodes / nodes) * 100) / 100;
  throw InputError.at(
    ["solver", "resolution"],
    `The grids would have ${nodes} nodes, and there is room for ${Math.floor(mostNodes)}. Use at most about ${most}.`,
  );
}
