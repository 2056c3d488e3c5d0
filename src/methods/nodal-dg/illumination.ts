/**
 * How a plane wave gets into the scene.
 *
 * - In the total-field form it enters through faces: all round a clear surrounding, so that only the scattered field
 *   meets the absorbers, or otherwise through the side that it comes from.
 * - In the scattered-field form (6), (7) it drives every material and wall that differs from the surrounding.
 */
import { boxOf, liesOnLine } from "../../mesh/scene";
import { endsOf, nextSide, NO_SIDE, triangleOf } from "../../mesh/triangles";
import { allBoundariesOf, boundariesOf } from "../../scenario/domain";
import { InputError } from "../../scenario/errors";
import { metalPinsScalar } from "../../scenario/fields";
import type { SourceOf } from "../../scenario/schema";
import { directionOf, type WaveMedium } from "../../sources/currents";
import { type Domain, lengthOfSide } from "./domain";
import type { Drives } from "./drives";
import { poleEntry } from "./operator";
import { PlaneWave } from "./plane-wave";

export interface Illumination {
  wave: PlaneWave;
  /** The sides that it enters by. Their own triangles hold the total field, and their neighbours the scattered. */
  portals: Set<number>;
}

/** The medium inside a side, if it can carry a plane wave unchanged. */
function clearMedium(domain: Domain, side: number): WaveMedium | undefined {
  const { isGraded, poles } = domain.fills[domain.mesh.regions[triangleOf(side)]];
  const { a, b, conductivity } = domain.coefficientsAt(triangleOf(side), endsOf(domain.mesh, side)[0]);
  return isGraded || poles.length > 0 || conductivity > 0 ? undefined : { a, b };
}

const isSame = (one: WaveMedium | undefined, other: WaveMedium | undefined): boolean =>
  one !== undefined && one.a === other?.a && one.b === other.b;

/** The one clear medium along a rim that runs all round the scene, if there is one. */
export function surroundingMedium(domain: Domain): WaveMedium | undefined {
  const { rim, mesh, scenario } = domain;
  if (rim.length === 0 || allBoundariesOf(scenario.domain).some((boundary) => boundary !== "open"))
    return undefined;
  const starts = new Set(rim.map((side) => mesh.triangles[side]));
  const medium = clearMedium(domain, rim[0]);
  const carriesOn = (side: number): boolean =>
    starts.has(mesh.triangles[nextSide(side)]) && isSame(medium, clearMedium(domain, side));
  return rim.every(carriesOn) ? medium : undefined;
}

export function illuminate(
  drives: Drives,
  source: SourceOf<"plane">,
  number: number,
  isScattered: boolean,
): Illumination {
  const { domain } = drives.builder;
  const isSurrounded = surroundingMedium(domain) !== undefined;
  if (isScattered && !isSurrounded) {
    throw InputError.at(
      ["solver", "options", "form"],
      'The scattered-field form needs one clear material all round an open domain. Use "total".',
    );
  }
  const portals = isSurrounded ? domain.rim : entrySides(domain, source, number);
  const medium = portals.length > 0 ? clearMedium(domain, portals[0]) : undefined;
  if (!medium) {
    throw InputError.at(
      ["sources", number],
      "A plane wave needs an open side to enter by, filled with a material that is uniform, lossless and without poles. " +
        'Clear that side, change the angle, or use the kind "line" or "beam".',
    );
  }
  const wave = new PlaneWave(drives, source, number, medium);
  if (isScattered) {
    driveScatterers(drives, wave);
    return { wave, portals: new Set() };
  }
  for (const side of portals) {
    addBeyond(drives, wave, side, [1, 1]);
    if (domain.twins[side] !== NO_SIDE) addBeyond(drives, wave, domain.twins[side], [-1, -1]);
  }
  return { wave, portals: new Set(portals) };
}

/** `factors` are for the wave's scalar and its flux. */
function addBeyond(drives: Drives, wave: PlaneWave, side: number, factors: [number, number]): void {
  drives.builder.domain.elements.nodesOnSide(side).forEach((point, node) =>
    wave.parts.forEach((part, component) => {
      const weight = part * factors[Math.min(component, 1)];
      if (weight !== 0) drives.addBeyond(side, node, component, wave.driven(point, weight));
    }),
  );
}

function entrySides(domain: Domain, source: SourceOf<"plane">, number: number): number[] {
  const { scenario, mesh, depths, walls, twins } = domain;
  const direction = directionOf(source.angle);
  const box = boxOf(scenario);
  const axes = [0, 1].filter((axis) => direction[axis] !== 0);
  const warn = (cause: string): number =>
    domain.warnings.push(
      `The plane wave is cut off where ${cause}, and diffracts there as at the edge of an aperture.`,
    );
  const entryLine = (axis: number): number => (direction[axis] > 0 ? box.min : box.max)[axis];
  const isEntry = (side: number, axis: number): boolean =>
    liesOnLine(mesh, side, axis, entryLine(axis)) &&
    depths[triangleOf(side)][axis] === 0 &&
    (walls.get(side) === "open" || depths[triangleOf(twins[side])]?.[axis] > 0);

  if (axes.length === 1) {
    // The entry runs on through the absorbers at both flanks, which do nothing to a wave that travels along them.
    const sides = [...mesh.triangles.keys()].filter((side) => isEntry(side, axes[0]));
    const litLength = (medium: WaveMedium | undefined): number =>
      sides.reduce(
        (total, side) => total + (isSame(medium, clearMedium(domain, side)) ? lengthOfSide(mesh, side) : 0),
        0,
      );
    const media = new Map(sides.map((side) => [mesh.regions[triangleOf(side)], clearMedium(domain, side)]));
    const [ambient] = [...media.values()].sort((a, b) => litLength(b) - litLength(a));
    const across = 1 - axes[0];
    const lit = sides.filter((side) => isSame(ambient, clearMedium(domain, side)));
    const inScene = lit.filter((side) => triangleOf(side) < domain.firstAbsorber);
    const covered = inScene.reduce((total, side) => total + lengthOfSide(mesh, side), 0);
    const pinning = metalPinsScalar(scenario.physics) ? "pec" : "pmc";
    if (covered < (1 - 1e-9) * (box.max[across] - box.min[across]))
      warn("an object touches the side that it enters by");
    else if (boundariesOf(scenario.domain, across).includes(pinning))
      warn("it runs along a wall that holds it at zero");
    return lit;
  }

  if (allBoundariesOf(scenario.domain).includes("periodic")) {
    throw InputError.at(
      ["sources", number, "angle"],
      "On a periodic domain a plane wave must run along an axis. Use 0, 90, 180 or 270, or open the periodic sides.",
    );
  }
  warn("it meets the domain's edge at a slant, since an object or a wall reaches that edge");
  const corner = axes.map(entryLine);
  // Each entry side is lit from the corner that the wave meets first, as far as the first object on it.
  const runs = axes.map((axis) => {
    const away = (side: number): number =>
      Math.min(...endsOf(mesh, side).map((point) => Math.abs(point[1 - axis] - corner[1 - axis])));
    const sides = domain.rim.filter((side) => isEntry(side, axis)).sort((a, b) => away(a) - away(b));
    return { sides, away };
  });
  const first = runs.flatMap(({ sides }) => sides).at(0);
  const ambient = first === undefined ? undefined : clearMedium(domain, first);
  return runs.flatMap(({ sides, away }) => {
    let reached = 0;
    const blocked = sides.findIndex((side) => {
      const isBlocked = away(side) > reached * (1 + 1e-9) || !isSame(ambient, clearMedium(domain, side));
      reached += lengthOfSide(mesh, side);
      return isBlocked;
    });
    return blocked < 0 ? sides : sides.slice(0, blocked);
  });
}

function driveScatterers(drives: Drives, wave: PlaneWave): void {
  const { builder } = drives;
  const { domain, faces, stride } = builder;
  for (const [side, wall] of domain.walls) {
    if (wall !== "open")
      addBeyond(drives, wave, side, [faces[side].keepScalar - 1, faces[side].keepFlux - 1]);
  }
  const pins = metalPinsScalar(domain.scenario.physics);
  for (let triangle = 0; triangle < domain.firstAbsorber; triangle++) {
    if (isSame(wave.medium, clearMedium(domain, 3 * triangle))) continue;
    const poles = domain.fills[domain.mesh.regions[triangle]].poles.map(poleEntry);
    domain.elements.nodesOf(triangle).forEach((point, node) => {
      const here = domain.coefficientsAt(triangle, point);
      wave.parts.forEach((part, component) => {
        const key = component === 0 ? "a" : "b";
        const isElectric = pins === (component === 0);
        const loss = isElectric ? poles.reduce((total, { a1 }) => total + a1, here.conductivity) : 0;
        const rate = wave.driven(
          point,
          (-part * loss) / here[key],
          part * (wave.medium[key] / here[key] - 1),
        );
        drives.force(builder.fieldStart(triangle, component) + node, rate);
        if (!isElectric) return;
        const memory =
          builder.elements[triangle].poleMemory +
          Math.max(component - 1, 0) * 2 * poles.length * stride +
          node;
        poles.forEach(({ a1, fromField, fromSlope }, pole) => {
          drives.force(memory + 2 * pole * stride, wave.driven(point, part * a1));
          drives.force(
            memory + (2 * pole + 1) * stride,
            wave.driven(point, part * (fromField - fromSlope * a1)),
          );
        });
      });
    });
  }
}
