/**
 * Launches plane waves by the total-field/scattered-field method. The dividing surface lies outside the domain,
 * so the whole domain holds the total field.
 *
 * - In a clear surrounding the surface is a closed box, and only the scattered field meets the absorbers.
 * - If walls or objects reach the sides, a wave along an axis enters by a plane that spans the whole grid. It
 *   passes through the side absorbers untouched, so layers and screens are lit as if they were infinite.
 * - An oblique wave then enters by the stretches of the sides that it can reach, and is of finite width.
 */
import type { Point } from "../geometry/rings";
import { scaleTerms } from "../numerics/sparse";
import { InputError, type Path } from "../scenario/errors";
import type { SourceOf } from "../scenario/schema";
import { directionOf, type WaveMedium } from "../sources/currents";
import type { Assembly } from "./assembly";
import type { IncidentLine } from "./data";
import { AXES, type Grid, isPeriodic, MARGIN, oriented } from "./grid";
import { addIncidentLine, incidentFlux, incidentScalar } from "./incident-line";
import { type Medium, MIXED } from "./medium";
import { type Patch, patchCell } from "./patch";

/** How far outside the domain the surface lies, in cells. Interpolation at the domain's edge stays inside it. */
export const STANDOFF = MARGIN - 1;

/** A face of the dividing surface, with the cell just outside it and the region that fills that cell. */
export interface Portal {
  axis: number;
  outward: number;
  face: Point;
  outside: Point;
  region: number;
}

function portalsOn(patch: Patch, medium: Medium, axis: number, end: number, span: "box" | "grid"): Portal[] {
  const { first, count, sides } = patch.grid[axis];
  if (sides[end] !== "open") return [];
  const outward = 2 * end - 1;
  const along = first + end * count + outward * STANDOFF;
  const other = patch.grid[1 - axis];
  const overhang = (side: number): number => {
    if (other.sides[side] !== "open") return 0;
    return span === "box"
      ? STANDOFF
      : (side === 0 ? other.first : other.size - other.first - other.count) - 1;
  };
  return Array.from({ length: overhang(0) + other.count + overhang(1) }, (_, k) => {
    const across = other.first - overhang(0) + k;
    const outside = oriented(axis, along + end - 1, across);
    const region = medium.filling[patchCell(patch, outside)];
    return { axis, outward, face: oriented(axis, along, across), outside, region };
  });
}

const boxPortals = (patch: Patch, medium: Medium): Portal[] =>
  AXES.flatMap((axis) => [0, 1].flatMap((end) => portalsOn(patch, medium, axis, end, "box")));

/** A region's coefficients, if it can carry a plane wave unchanged. */
function clearMedium(patch: Patch, region: number): WaveMedium | undefined {
  if (region === MIXED || patch.regions[region].fill.isGraded) return undefined;
  const { a, b, scalarLoss, fluxLoss } = patch.regions[region].at(0, 0);
  return scalarLoss + fluxLoss === 0 && patch.regions[region].fill.poles.length === 0 ? { a, b } : undefined;
}

const isOpenAllRound = (grid: Grid): boolean =>
  grid.every(({ sides }) => sides.every((side) => side === "open"));

/** The one clear medium that surrounds a wholly open domain, if there is one. */
export function surroundingMedium(patch: Patch, medium: Medium): WaveMedium | undefined {
  const portals = boxPortals(patch, medium);
  const isUniform = isOpenAllRound(patch.grid) && portals.every(({ region }) => region === portals[0].region);
  return isUniform ? clearMedium(patch, portals[0].region) : undefined;
}

/** The surface that a plane wave enters by, and the medium that it arrives in. */
export function findEntry(
  patch: Patch,
  medium: Medium,
  source: SourceOf<"plane">,
  sourceNumber: number,
  warnings: string[],
): { portals: Portal[]; ambient: WaveMedium } {
  const path = ["sources", sourceNumber];
  const portals = surroundingMedium(patch, medium)
    ? boxPortals(patch, medium)
    : entryPortals(patch, medium, directionOf(source.angle), path, warnings);
  const ambient = portals.length > 0 ? clearMedium(patch, portals[0].region) : undefined;
  if (!ambient) {
    throw InputError.at(
      path,
      "A plane wave must enter through an open side, in a uniform material without conductivity or poles. " +
        'Give that material a constant ε, change the angle, clear that side, or use the kind "line" or "beam".',
    );
  }
  return { portals, ambient };
}

export function addPlaneWave(
  assembly: Assembly,
  patch: Patch,
  medium: Medium,
  source: SourceOf<"plane">,
  sourceNumber: number,
): IncidentLine {
  const { portals, ambient } = findEntry(patch, medium, source, sourceNumber, assembly.warnings);
  const line = addIncidentLine(assembly, source, sourceNumber, ambient);
  for (const { axis, outward, face, outside } of portals) {
    const factor = -outward / assembly.grid[axis].spacing;
    const faceIndex = assembly.index(1 + axis, face);
    const nodeIndex = assembly.index(0, outside);
    const [dx, dy] = oriented(axis, 0, 0.5);
    const scalar = incidentScalar(line, [outside[0] + 0.5, outside[1] + 0.5]);
    const flux = incidentFlux(line, axis, [face[0] + dx, face[1] + dy]);
    assembly.flux.add(faceIndex, scaleTerms(scalar, factor * assembly.gain[faceIndex]));
    assembly.scalar.add(nodeIndex, scaleTerms(flux, factor * assembly.gain[nodeIndex]));
  }
  return line;
}

function entryPortals(
  patch: Patch,
  medium: Medium,
  direction: Point,
  path: Path,
  warnings: string[],
): Portal[] {
  const entered = AXES.filter((axis) => direction[axis] !== 0);
  const entryEnd = (axis: number): number => (direction[axis] > 0 ? 0 : 1);
  const narrowed = (cause: string): number =>
    warnings.push(
      `The plane wave is not uniform, because ${cause}. It diffracts at its edges, as if through an aperture.`,
    );

  if (entered.length === 1) {
    const [axis] = entered;
    const all = portalsOn(patch, medium, axis, entryEnd(axis), "grid");
    const ambient = commonestRegion(all.filter(({ region }) => clearMedium(patch, region)));
    const lit = all.filter(({ region }) => region === ambient);
    if (lit.length < all.length) narrowed("an object touches the side that it enters by");
    else if (patch.grid[1 - axis].sides.includes("pinned"))
      narrowed("it runs along a wall that holds the field at zero");
    return lit;
  }

  if (patch.grid.some(isPeriodic)) {
    throw InputError.at(
      [...path, "angle"],
      "An oblique plane wave does not repeat with the domain. Use 0, 90, 180 or 270, or open the periodic sides.",
    );
  }
  narrowed("it is oblique and an object or a wall reaches the domain's edge");
  // Each entry side is lit from the corner that the wave meets first, up to the first object on it.
  const sides = AXES.map((axis) => {
    const portals = portalsOn(patch, medium, axis, entryEnd(axis), "box");
    return direction[1 - axis] > 0 ? portals : portals.reverse();
  });
  const ambient = sides.flat()[0]?.region;
  return sides.flatMap((portals) => {
    const blocked = portals.findIndex(({ region }) => region !== ambient);
    return blocked < 0 ? portals : portals.slice(0, blocked);
  });
}

function commonestRegion(portals: Portal[]): number | undefined {
  const counts = new Map<number, number>();
  for (const { region } of portals) counts.set(region, (counts.get(region) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}
