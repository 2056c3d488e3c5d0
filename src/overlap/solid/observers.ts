/** How monitors see overlapping grids in 3D. H is the curl of the time integral of E. */
import { axisVector, cross, dot, plus, scaled, type Vector, vectorOf } from "../../geometry/vectors";
import type { Composite } from "../../mesh/overlap/solid";
import { bestOf, type Donors, donorsIn } from "../../mesh/overlap/solid/donors";
import { nodeAt, pointOf, positionIn } from "../../mesh/overlap/solid/grids";
import { AXES, type Lattice } from "../../mesh/overlap/solid/lattice";
import { lagrangeSlopes, lagrangeValues } from "../../numerics/lagrange";
import { scaleTerms, type Terms } from "../../numerics/sparse";
import type { Part, Sample } from "../../solver/contract";
import type { SolidDiscretisation, SurfacePiece } from "../../solver/solid-contract";
import type { Assembly } from "../assembly";
import type { DelayLine } from "../plane-wave";
import { type Medium, type OverlapScheme, SCALAR } from "../scheme";

/** A plane wave, with its E and H for a waveform of 1. */
export interface SolidWave {
  delays: DelayLine;
  fields: [electric: Vector, magnetic: Vector];
}

const SAMPLE_WIDTHS = [6, 5, 4];
/** Weights this small come from a point that lies on a grid line. */
const NEGLIGIBLE = 1e-11;
/** The weights of the cells nearest an open end, which make the midpoint rule fourth order. */
const END_WEIGHTS = [26 / 24, 21 / 24, 25 / 24];

/** A value's weights on its donors, or those of its derivative by one of their indices. */
function weightsOf({ grid, position, first, width }: Donors, by?: number): Terms {
  const stencil = Array.from({ length: width }, (_, k) => k);
  const [alongI, alongJ, alongK] = AXES.map((axis) =>
    (axis === by ? lagrangeSlopes : lagrangeValues)(stencil, position[axis] - first[axis])
      .map((weight, k) => [first[axis] + k, weight])
      .filter(([, weight]) => Math.abs(weight) > NEGLIGIBLE),
  );
  const terms: Terms = [];
  for (const [k, c] of alongK) {
    for (const [j, b] of alongJ) for (const [i, a] of alongI) terms.push([nodeAt(grid, i, j, k), a * b * c]);
  }
  return terms;
}

/** The weights of a derivative along one of the scene's axes. */
function slopeWeights(lattice: Lattice, donors: Donors, axis: number): Terms {
  const { grid } = donors;
  if (grid.kind === "block") return scaleTerms(weightsOf(donors, axis), 1 / lattice.spacings[axis]);
  return AXES.flatMap((by) => {
    const terms = weightsOf(donors, by);
    const tangent = terms.reduce<Vector>(
      (sum, [node, weight]) => plus(sum, pointOf(lattice, grid, node), weight),
      [0, 0, 0],
    );
    return scaleTerms(terms, tangent[axis] / dot(tangent, tangent));
  });
}

function donorsFor(composite: Composite, region: number, at: Vector): Donors | undefined {
  const { layout, isReadable } = composite;
  const block = composite.blockOf(region);
  if (!block) return undefined;
  const position = positionIn(layout.lattice, block, at);
  for (const width of SAMPLE_WIDTHS) {
    const inBlock = donorsIn(block, position, [width, width], isReadable);
    const donors =
      inBlock && inBlock.skew < 0.76
        ? inBlock
        : bestOf([composite.inCollars(region, at, width, isReadable), inBlock]);
    if (donors) return donors;
  }
  return undefined;
}

export function createObservers(
  assembly: Assembly,
  composite: Composite,
  media: Medium[],
  { potential }: OverlapScheme,
  waves: SolidWave[],
): Pick<SolidDiscretisation, "sample" | "open"> {
  const { lattice } = composite.layout;
  const ambient = composite.blockOf(0) && media[0];
  const placed = (terms: Terms, plane: number, component: number, factor: number): Terms =>
    terms.map(([node, weight]) => [assembly.planeStart(plane, component) + node, factor * weight]);
  const ownField = (donors: Donors, component: number): Terms => {
    if (component < 3) return placed(weightsOf(donors), SCALAR, component, 1);
    const gain = -assembly.dt / media[donors.grid.region].b;
    return [1, -1].flatMap((turn) => {
      const slope = slopeWeights(lattice, donors, (component + turn) % 3);
      return potential.planes.flatMap(([plane, weight]) =>
        placed(slope, plane, (component - turn) % 3, turn * gain * weight),
      );
    });
  };
  const parts = (component: number, at: Vector, sign = 1): Record<Part, Sample> => {
    const region = composite.regionAt(at);
    const donors = donorsFor(composite, region, at);
    const timeOffset = component < 3 ? 0 : potential.timeOffset;
    const incident = waves.flatMap(({ delays, fields }) => {
      const multiple = sign * fields[Math.floor(component / 3)][component % 3];
      return multiple === 0 ? [] : delays.termsAt(at, multiple, timeOffset);
    });
    const own = donors ? scaleTerms(ownField(donors, component), sign) : [];
    return {
      total: { terms: donors && region === 0 ? [...own, ...incident] : own, timeOffset },
      incident: { terms: incident, timeOffset },
    };
  };

  const { domain, counts, spacings, sides } = lattice;
  const lengthOf = (axis: number, cell: number): number =>
    [cell, counts[axis] - 1 - cell].reduce(
      (length, fromEnd, end) => length + (sides[axis][end] === "open" ? (END_WEIGHTS[fromEnd] ?? 1) - 1 : 0),
      1,
    ) * spacings[axis];
  const piecesOn = (axis: number, end: number): SurfacePiece[] => {
    const normal = axisVector(axis, 2 * end - 1);
    const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
    return Array.from({ length: counts[u] * counts[v] }, (_, k) => {
      const cells = { [u]: k % counts[u], [v]: Math.floor(k / counts[u]) };
      const at = vectorOf((other) =>
        other === axis
          ? (end ? domain.max : domain.min)[axis]
          : domain.min[other] + (cells[other] + 0.5) * spacings[other],
      );
      const area = lengthOf(u, cells[u]) * lengthOf(v, cells[v]);
      return [u, v].map((tangent): SurfacePiece => {
        const [along, other] = [axisVector(tangent), u + v - tangent];
        const magnetic = parts(3 + other, at, cross(normal, along)[other]);
        return { at, normal, along, area, electric: parts(tangent, at), magnetic };
      });
    }).flat();
  };
  const isEnclosed = sides.flat().every((side) => side === "open");
  return {
    sample: (component, at) => parts(component, at).total,
    open: {
      sampleIncident: (at) => ({
        sample: { terms: waves[0].delays.termsAt(at, 1), timeOffset: 0 },
        medium: ambient ?? { a: 1, b: 1 },
      }),
      surface: () =>
        sides.flatMap((pair, axis) =>
          pair.flatMap((side, end) => (side === "open" && ambient ? piecesOn(axis, end) : [])),
        ),
      surrounding: () =>
        isEnclosed && ambient?.poles.length === 0 ? { a: ambient.a, b: ambient.b } : undefined,
    },
  };
}

export const waveFields = (heading: Vector, polarization: Vector, { a, b }: Medium): SolidWave["fields"] => [
  polarization,
  scaled(cross(heading, polarization), Math.sqrt(a / b)),
];
