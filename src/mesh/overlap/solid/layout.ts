/** The sizes of a 3D scene's grids at a resolution, and whether there is room for them. Nothing is allocated by node. */
import { type Block as Bounds, blockAround, plus, type Vector } from "../../../geometry/vectors";
import { materialNamed } from "../../../materials/fill";
import { PEC, VACUUM } from "../../../scenario/rules";
import type { Scenario } from "../../../scenario/schema";
import { chartsOf, GREATEST_TURN, LEAST_FLAT, spacingOn } from "./atlas";
import { type Body, boundsOf, distanceTo, surfaceOf } from "./bodies";
import type { Chart } from "./chart";
import { type Block, blockOver, type Collar, type Grid, sizeOf } from "./grids";
import { AXES, type Lattice, latticeOf } from "./lattice";

export interface Request {
  resolution: number;
  /** Sharp edges are rounded to this radius. 0 takes the least that the resolution allows. */
  cornerRadius: number;
  /** A collar's thickness in cells, less a half. */
  collarCells: number;
  /** How far the scheme's stencils reach, and the donors along each axis. */
  reach: number;
  width: number;
  /** The cells past an open side. */
  margin: number;
  /** Round each source's currents. */
  currents: Bounds[];
  /** The spacing on walls, in cells, for a test problem that refines all its grids alike. */
  wallSpacing?: number;
}

export interface Layout {
  lattice: Lattice;
  /** With their edges as rounded. */
  bodies: Body[];
  /** For each body. */
  charts: Chart[][];
  /** For each region: its material, and how far from its walls the Cartesian grid is stepped. */
  materials: string[];
  standOffs: number[];
  grids: Grid[];
  nodes: number;
}

/** Somewhere that is too tight, and by what factor. */
export interface Squeeze {
  cause: string;
  factor: number;
}

/** In cells: the least radius of a wall that a collar goes round, and of one that a collar lies within. */
const LEAST_RADIUS = 3;
const LEAST_INNER_RADIUS = 6;
/** In cells: between two walls, and from a wall to a closed side. */
const LEAST_GAP = 8.5;
const LEAST_SIDE_GAP = 5.5;
const STAND_OFF = 2;
/** Within this many cells of a current, its field is too rough to cross from a damped scheme into the absorber's. */
const NEAR_FIELD = 7;
/** The distance between a collar's lines, over that between the nodes on its wall. */
const DEPTH_SHARE = 0.7;
/** As in 2D, the lines lie closer on the side whose index is more than this many times the other's. */
const GREATEST_CONTRAST = 2;

const materialsOf = ({ background = VACUUM }: Scenario, bodies: Body[]): string[] => [
  background,
  ...bodies.map(({ material }) => material),
];

const leastRadiusOf = ({ material }: Body): number => (material === PEC ? LEAST_RADIUS : LEAST_INNER_RADIUS);

/** The least half-width of a body, leaving out a rod's length. */
const girthOf = ({ halves, through }: Body): number =>
  Math.min(...halves.slice(0, through === undefined ? 3 : 2));

const rounded = (body: Body, cell: number, { cornerRadius }: Request): Body => ({
  ...body,
  rounding: Math.min(Math.max(body.rounding, cornerRadius || leastRadiusOf(body) * cell), girthOf(body)),
});

export function squeezesOf(scenario: Scenario, drawn: Body[], request: Request): Squeeze[] {
  const { cell, domain, sides } = latticeOf(scenario.domain, request.resolution);
  const materials = materialsOf(scenario, drawn);
  const bodies = drawn.map((body) => rounded(body, cell, request));
  const squeezes: Squeeze[] = [];
  const need = (cells: number, room: number, cause: string): void => {
    if (room < cells * cell * (1 - 1e-9))
      squeezes.push({ cause, factor: room > 0 ? (cells * cell) / room : 2 });
  };
  bodies.forEach((body, number) => {
    const name = `objects[${body.object}]`;
    const least = leastRadiusOf(body);
    need(least, girthOf(body), `${name} is too thin`);
    need(least, body.rounding, `The edges of ${name} are too tight`);
    if (body.isCylinder) {
      const flat = 0.75 * GREATEST_TURN * LEAST_RADIUS * LEAST_FLAT;
      const fixed = Math.max(drawn[number].rounding, request.cornerRadius);
      need(flat + (fixed > 0 ? 0 : least), body.halves[0] - fixed, `${name} is too narrow to cap`);
    }
    if (materials[body.outside] === PEC) return;
    const { min, max } = boundsOf(body);
    for (const axis of AXES.filter((axis) => axis !== body.through && body.outside === 0)) {
      [min[axis] - domain.min[axis], domain.max[axis] - max[axis]].forEach((gap, end) => {
        if (sides[axis][end] !== "open")
          need(LEAST_SIDE_GAP, gap, `${name} lies too close to the domain's side`);
      });
    }
    const surface = bodies.length > 1 ? surfaceOf(body) : [];
    bodies.forEach((other, k) => {
      const side = k + 1 === body.outside ? -1 : 1;
      if (k === number || (side > 0 && other.outside !== body.outside)) return;
      const distance = distanceTo(other);
      const gap = Math.min(...surface.map((at) => side * distance(...at)));
      need(LEAST_GAP, gap, `${name} lies too close to objects[${other.object}]`);
    });
  });
  return squeezes;
}

export function layOut(scenario: Scenario, drawn: Body[], request: Request): Layout {
  const { reach, width, margin, wallSpacing = 1 } = request;
  const lattice = latticeOf(scenario.domain, request.resolution);
  const { cell } = lattice;
  const bodies = drawn.map((body) => rounded(body, cell, request));
  const materials = materialsOf(scenario, bodies);
  const indices = materials
    .map((name) => materialNamed(scenario, name))
    .map(({ epsilon, mu }) => Math.sqrt(Number(epsilon) * Number(mu)));
  const charts = bodies.map((body) => chartsOf(body, lattice, wallSpacing * cell));

  const sides = bodies.flatMap((body, number) => {
    const regions = [body.outside, number + 1].filter((region) => materials[region] !== PEC);
    return regions.map((region) => {
      const contrast = indices[region] / Math.min(...regions.map((other) => indices[other]));
      const depthStep =
        DEPTH_SHARE * spacingOn(body, wallSpacing * cell) * Math.min(1, GREATEST_CONTRAST / contrast);
      return { body: number, region, side: region === body.outside ? 1 : -1, depthStep };
    });
  });
  // A block's deepest fringe must lie among the collar's ghosts.
  const standOffs = materials.map((_, region) =>
    Math.max(
      STAND_OFF * cell,
      ...sides
        .filter((side) => side.region === region)
        .map(({ depthStep }) => reach * cell - (reach - 1) * depthStep),
    ),
  );
  const collars = sides.flatMap((side) => {
    const { depthStep, region, body } = side;
    // Within a body there is no room to make it thicker.
    const thickness = ((side.side > 0 ? request.collarCells : 4) - 0.5) * cell;
    const lines = Math.ceil(
      Math.max(standOffs[region] / depthStep + (width - 1) / 2, thickness / depthStep) - 1e-9,
    );
    return charts[body].map((chart): Collar => ({
      ...side,
      kind: "collar",
      chart,
      start: 0,
      wallLine: reach,
      topLine: reach + lines,
      shape: [chart.width, chart.height, lines + 2 * reach + 1],
    }));
  });

  const blocks = materials.flatMap((material, region): Block[] => {
    if (material === PEC) return [];
    const own = bodies[region - 1] as Body | undefined;
    const bounds = own ? boundsOf(own) : coveredBy(collars, bodies, request.currents, lattice);
    return [
      blockOver(
        lattice,
        region,
        bounds,
        AXES.map((axis) => !own || axis === own.through),
        margin,
      ),
    ];
  });
  const grids = [...blocks, ...collars];
  let nodes = 0;
  for (const grid of grids) [grid.start, nodes] = [nodes, nodes + sizeOf(grid)];
  return { lattice, bodies, charts, materials, standOffs, grids, nodes };
}

/** The domain, the background's collars and the currents' near fields, none of which an absorber may overlap. */
function coveredBy(collars: Collar[], bodies: Body[], currents: Bounds[], { domain, cell }: Lattice): Bounds {
  const grown = ({ min, max }: Bounds, by: number): Vector[] => [
    plus(min, [1, 1, 1], -by),
    plus(max, [1, 1, 1], by),
  ];
  const corners = collars
    .filter(({ region }) => region === 0)
    .flatMap(({ body, shape, wallLine, depthStep }) =>
      grown(boundsOf(bodies[body]), (shape[2] - 1 - wallLine) * depthStep),
    );
  const nearFields = currents.flatMap((bounds) => grown(bounds, NEAR_FIELD * cell));
  return blockAround([domain.min, domain.max, ...corners, ...nearFields].flat());
}
