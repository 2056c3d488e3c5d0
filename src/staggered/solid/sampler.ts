/** Fields between the unknowns of the 3D grid. A dipole is spread with the same weights, so the two are reciprocal. */
import { type Vector, vectorOf } from "../../geometry/vectors";
import { lagrangeStencil } from "../../numerics/interpolation";
import { sum } from "../../numerics/scalar";
import type { Terms } from "../../numerics/sparse";
import { AXES, cellAt, forEachSite, indexOf, offsetOf, originalOf, type Site, toGrid } from "./grid";
import type { CellKinds } from "./kinds";
import type { GridScene } from "./scene";

/** An edge with less than this open is too short to divide by. */
const LEAST_OPENING = 0.05;

export class SolidSampler {
  constructor(
    private readonly scene: GridScene,
    private readonly kinds: CellKinds,
  ) {}

  /** Cubic where the field is smooth. Near a surface it is linear, and leaves out the unknowns in metal. */
  termsAt(component: number, point: Vector): Terms {
    const { scene, kinds } = this;
    const { grid } = scene;
    const place = toGrid(grid, point);
    const node = vectorOf((axis) => Math.round(place[axis]));
    if (scene.fills[scene.bodyAt(node, place)].isMetal) return [];

    const terms: Terms = [];
    const live: number[] = [];
    const width = scene.isNear[cellAt(grid, scene.model(node))] ? 2 : 4;
    const stencils = AXES.map((axis) => lagrangeStencil(place[axis] - offsetOf(component, axis), width));
    const low = vectorOf((axis) => stencils[axis].first);
    forEachSite(
      low,
      vectorOf((axis) => low[axis] + width - 1),
      (site: Site) => {
        const weight = AXES.reduce<number>(
          (product, axis) => product * stencils[axis].weights[site[axis] - low[axis]],
          1,
        );
        const original = originalOf(grid, component, site);
        const cell = cellAt(grid, original.site);
        const opening =
          component < 3
            ? (kinds.edges[kinds.ofCell[cell]][component]?.opening ?? 0)
            : Math.sign(kinds.gainOf(component, cell));
        if (original.sign !== 0 && opening < LEAST_OPENING) return;
        live.push(weight);
        if (original.sign * weight !== 0)
          terms.push([indexOf(grid, component, original.site), (original.sign * weight) / opening]);
      },
    );
    const total = sum(live);
    return total > 1e-9 ? terms.map(([index, weight]) => [index, weight / total]) : [];
  }
}
