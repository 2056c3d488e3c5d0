import { restingBounds } from "../../../geometry/solid-gauge";
import { minus } from "../../../geometry/vectors";
import { atLeast } from "../../../numerics/scalar";
import { PEC } from "../../../scenario/rules";
import { isSolid } from "../../../scenario/solid-rules";
import { cellAt } from "../../../staggered/solid/grid";
import type { Materials, SolidMedium } from "../../../staggered/solid/matter";
import type { GridScene } from "../../../staggered/solid/scene";
import { solidSolver } from "../../../staggered/solid/solver";
import { Apertures } from "./apertures";
import { Averaging } from "./averaging";
import { faceMasses } from "./face-masses";

/** A wire narrower than this many cells may fall between the edges. */
const NARROWEST_WIRE = 1.5;

function thinWires({ scenario, spacing }: GridScene): string[] {
  const widths = scenario.objects.map((object) => {
    if (!isSolid(object) || object.material !== PEC) return Infinity;
    const { min, max } = restingBounds(object, spacing);
    return object.shape === "torus" ? 2 * object.tube : minus(max, min).toSorted((a, b) => a - b)[1];
  });
  const width = widths.reduce((least, next) => Math.min(least, next), Infinity);
  if (width >= NARROWEST_WIRE * spacing || width === 0) return [];
  return [
    `objects[${widths.indexOf(width)}] is a wire too thin for this grid, and may not conduct. A resolution of ${atLeast(NARROWEST_WIRE / width)} would show it.`,
  ];
}

function conformalMedium(materials: Materials, dt: number): SolidMedium {
  const { scene } = materials;
  const apertures = new Apertures(scene);
  const averaging = new Averaging(materials, (axis, site) => apertures.opening(axis, site));
  const masses = faceMasses(materials, apertures, (axis, site) => averaging.faceMu(axis, site), dt);
  const sheets =
    "Some metal is thinner than a cell. It is kept watertight by staircasing, so it may be out of place by half a cell.";
  return {
    edge: (axis, site) => averaging.edge(axis, site),
    sum: (axis, site, add) => averaging.sum(axis, site, add),
    faceMass: (axis, site) =>
      masses[axis][cellAt(scene.grid, scene.model(site))] ??
      apertures.area(axis, site) * averaging.faceMu(axis, site),
    touched: masses.flatMap((faces) => Object.keys(faces).map(Number)),
    warnings: [...(apertures.hasSheets ? [sheets] : []), ...thinWires(scene)],
  };
}

export const solver = solidSolver(conformalMedium);
