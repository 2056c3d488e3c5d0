/**
 * Launches plane waves by the total-field/scattered-field method, as `../plane-wave.ts` does: through a closed box
 * in a clear surrounding, and otherwise through a plane that spans the whole grid.
 */
import { cross, type Vector, vectorOf } from "../../geometry/vectors";
import type { Fill } from "../../materials/fill";
import { scaleTerms } from "../../numerics/sparse";
import { InputError } from "../../scenario/errors";
import type { SourceOf } from "../../scenario/schema";
import { headingOf, type WaveMedium } from "../../sources/currents";
import { polarizationOf } from "../../sources/solid-currents";
import { MARGIN } from "../grid";
import type { RowAssembly } from "../row-assembly";
import type { SolidLine } from "./data";
import { across, AXES, cellAt, forEachSite, indexOf, placeOf, type Site, stepped } from "./grid";
import { addLine, incidentTerms } from "./incident";
import type { CellKinds } from "./kinds";
import type { GridScene } from "./scene";

const STANDOFF = MARGIN - 1;

/** A face of the dividing surface: the nodes from `low` to `high`, which agree along `axis`. */
interface Portal {
  axis: number;
  outward: number;
  low: Site;
  high: Site;
}

function portalOn({ grid }: GridScene, axis: number, end: number, isBoxed: boolean): Portal {
  const corner = (side: number): Site =>
    vectorOf((other) => {
      const { first, count, size } = grid[other];
      const boxEnd = other === axis ? end : side;
      if (other === axis || isBoxed) return first + boxEnd * count + (2 * boxEnd - 1) * STANDOFF;
      return side === 0 ? 1 : size - 2;
    });
  return { axis, outward: 2 * end - 1, low: corner(0), high: corner(1) };
}

const boxPortals = (scene: GridScene): Portal[] =>
  AXES.flatMap((axis) => [0, 1].map((end) => portalOn(scene, axis, end, true)));

const fillAt = (scene: GridScene, node: Site, place: Vector = node): Fill =>
  scene.fills[scene.bodyAt(node, place)];

/** The fills on the portals, the commonest first. */
function fillsOn(scene: GridScene, portals: Portal[]): Fill[] {
  const counts = new Map<Fill, number>();
  for (const { low, high } of portals) {
    forEachSite(low, high, (node) => {
      const fill = fillAt(scene, node);
      counts.set(fill, (counts.get(fill) ?? 0) + 1);
    });
  }
  return [...counts].sort((a, b) => b[1] - a[1]).map(([fill]) => fill);
}

/** A fill's coefficients, if it can carry a plane wave unchanged. */
function clearMedium(fill: Fill): WaveMedium | undefined {
  if (fill.isMetal || fill.isGraded || fill.poles.length > 0) return undefined;
  const { epsilon, mu, conductivity } = fill.at([0, 0, 0], 0);
  return conductivity === 0 ? { a: epsilon, b: mu } : undefined;
}

/** The one clear medium that surrounds a wholly open domain, if there is one. */
export function surroundingMedium(scene: GridScene): WaveMedium | undefined {
  if (scene.grid.some(({ sides }) => sides.some((side) => side !== "open"))) return undefined;
  const fills = fillsOn(scene, boxPortals(scene));
  return fills.length === 1 ? clearMedium(fills[0]) : undefined;
}

function findEntry(
  scene: GridScene,
  source: SourceOf<"plane">,
  sourceNumber: number,
  warnings: string[],
): { portals: Portal[]; fill: Fill; medium: WaveMedium } {
  const path = ["sources", sourceNumber];
  const direction = headingOf(source);
  const isBoxed = !!surroundingMedium(scene);
  const [axis, ...others] = AXES.filter((other) => direction[other] !== 0);
  if (!isBoxed && others.length > 0) {
    throw InputError.at(
      path,
      'In 3D an oblique plane wave needs every side open, and one uniform, lossless material all round the domain\'s edge. Send it along an axis, or use the kind "beam".',
    );
  }
  const end = direction[axis] > 0 ? 0 : 1;
  const portals = isBoxed ? boxPortals(scene) : [portalOn(scene, axis, end, false)];
  const fills = scene.grid[axis].sides[end] === "open" ? fillsOn(scene, portals) : [];
  const fill = fills.find(clearMedium);
  const medium = fill && clearMedium(fill);
  if (!medium) {
    throw InputError.at(
      path,
      "A plane wave must enter through an open side, in a uniform material without conductivity or poles. " +
        'Give that material a constant ε, change the direction, clear that side, or use the kind "beam".',
    );
  }

  const electric = polarizationOf(source);
  const fields = { pinned: electric, free: cross(direction, electric) };
  const isShorted = across(axis).some((wall) =>
    scene.grid[wall].sides.some(
      (side) => (side === "pinned" || side === "free") && Math.abs(fields[side][wall]) < 1 - 1e-9,
    ),
  );
  const cause =
    fills.length > 1
      ? "an object touches the side that it enters by"
      : isShorted && "it runs along a wall that holds its field at zero";
  if (cause)
    warnings.push(
      `The plane wave is not uniform, because ${cause}. It diffracts at its edges, as if through an aperture.`,
    );
  return { portals, fill, medium };
}

export function addPlaneWave(
  assembly: RowAssembly,
  scene: GridScene,
  kinds: CellKinds,
  source: SourceOf<"plane">,
  sourceNumber: number,
): SolidLine {
  const { grid } = scene;
  const { portals, fill, medium } = findEntry(scene, source, sourceNumber, assembly.warnings);
  const line = addLine(assembly, grid, source, sourceNumber, medium);
  for (const { axis, outward, low, high } of portals) {
    across(axis).forEach((electric, turn) => {
      // E on the portal holds the total field, and the H that faces it from outside the scattered field.
      const magnetic = 3 + across(axis)[1 - turn];
      const factor = ((2 * turn - 1) * outward) / grid[axis].spacing;
      const last = portals.length > 1 ? stepped(high, electric, -1) : high;
      forEachSite(low, last, (site) => {
        if (fillAt(scene, site, placeOf(electric, site)) !== fill) return;
        const outside = stepped(site, axis, Math.min(outward, 0));
        const onElectric = incidentTerms(grid, line, magnetic, placeOf(magnetic, outside));
        const onMagnetic = incidentTerms(grid, line, electric, placeOf(electric, site));
        if (onElectric.length > 0)
          assembly.scalar.add(
            indexOf(grid, electric, site),
            scaleTerms(onElectric, factor * kinds.gainOf(electric, cellAt(grid, site))),
          );
        if (onMagnetic.length > 0)
          assembly.flux.add(
            indexOf(grid, magnetic, outside),
            scaleTerms(onMagnetic, factor * kinds.gainOf(magnetic, cellAt(grid, outside))),
          );
      });
    });
  }
  return line;
}
