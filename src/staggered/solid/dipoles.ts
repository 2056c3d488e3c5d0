/** Drives the 3D grid with the dipoles of every source but the plane waves. */
import { vectorOf } from "../../geometry/vectors";
import { add, type Complex, complex, scale } from "../../numerics/complex";
import { dipolesOf, type SolidSurroundings } from "../../sources/solid-currents";
import type { RowAssembly } from "../row-assembly";
import { AXES, cellCount, offsetOf, shareInside, siteOf, toGrid } from "./grid";
import type { CellKinds } from "./kinds";
import type { Materials } from "./matter";
import type { SolidSampler } from "./sampler";

export function addDipoles(
  assembly: RowAssembly,
  materials: Materials,
  kinds: CellKinds,
  sampler: SolidSampler,
): void {
  const { scene } = materials;
  const { grid, scenario } = scene;
  const cells = cellCount(grid);
  const volume = grid[0].spacing * grid[1].spacing * grid[2].spacing;
  const surroundings: SolidSurroundings = {
    domain: scenario.domain,
    spacing: Math.min(...grid.map(({ spacing }) => spacing)),
    mediumAt(point) {
      const place = toGrid(grid, point);
      const node = vectorOf((axis) => Math.round(place[axis]));
      const { epsilon = 1, mu = 1 } = materials.of(scene.bodyAt(node, place), node, place) ?? {};
      return { a: epsilon, b: mu };
    },
  };

  scenario.sources.forEach((source, number) => {
    if (source.kind === "plane") return;
    const strengths = new Map<number, Complex>();
    for (const { at, component, strength } of dipolesOf(source, surroundings)) {
      for (const [index, weight] of sampler.termsAt(component, at))
        strengths.set(index, add(strengths.get(index) ?? complex(0), scale(strength, weight)));
    }
    if (strengths.size === 0)
      assembly.warnings.push(
        `sources[${number}] lies inside metal, or is shorted by a wall, so it radiates nothing.`,
      );
    for (const [index, strength] of strengths) {
      const component = Math.floor(index / cells);
      const site = siteOf(grid, index % cells);
      // An unknown on a wall stands for only part of a cell.
      const share = AXES.reduce<number>((product, axis) => {
        const place = site[axis] + offsetOf(component, axis);
        const side = grid[axis].sides[place <= grid[axis].first ? 0 : 1];
        return side === "open" ? product : product * shareInside(grid[axis], place);
      }, volume);
      const amplitude = scale(strength, -kinds.gainOf(component, index % cells) / share);
      (component < 3 ? assembly.scalar : assembly.flux).add(
        index,
        assembly.drive(number, amplitude, component < 3 ? 0.5 : 0),
      );
    }
  });
}
