/** How monitors and the lab's overlay see the scheme. All its unknowns lie on the nodes, at one time. */
import type { Point } from "../../geometry/rings";
import { scaleTerms, sumTerms, type Terms } from "../../numerics/sparse";
import { type Component, planarFields } from "../../scenario/fields";
import type { Physics } from "../../scenario/schema";
import type { EdgePiece, Part, Sample } from "../../solver/contract";
import type { Structure, StructureNode } from "../../solver/structure";
import { AXES, oriented, toScene } from "../../staggered/grid";
import { nodeLines } from "../../staggered/observers";
import type { Sites } from "../../stencil/sites";
import type { Band } from "./band";
import type { Ghosts } from "./ghosts";
import { type CollocatedLine, incidentValue } from "./incident";
import type { NodeSampler } from "./sampler";

export const now = (terms: Terms): Sample => ({ terms, timeOffset: 0 });

/** The incident wave is sampled by the same weights as the total one, so that their difference is clean. */
export function edgePieces(
  sites: Sites,
  sampler: NodeSampler,
  lines: readonly CollocatedLine[],
): EdgePiece[] {
  const { grid } = sites;
  const parts = (component: Component, at: Point, factor: number): Record<Part, Sample> => {
    const total = scaleTerms(sampler.termsAt(component, at), factor).filter(
      ([, weight]) => Math.abs(weight) > 1e-9,
    );
    const incident = total.flatMap(([column, weight]) =>
      lines.map((line) => [weight, incidentValue(line, component, sites.locate(column).point)] as const),
    );
    return { total: now(total), incident: now(sumTerms(incident)) };
  };
  return AXES.flatMap((axis) =>
    [0, 1]
      .filter((end) => grid[axis].sides[end] === "open")
      .flatMap((end) =>
        Array.from({ length: grid[1 - axis].count }, (_, k): EdgePiece => {
          const outward = 2 * end - 1;
          const place = oriented(
            axis,
            grid[axis].first + end * grid[axis].count,
            grid[1 - axis].first + k + 0.5,
          );
          const at = toScene(grid, place);
          return {
            at,
            normal: oriented(axis, outward, 0),
            length: grid[1 - axis].spacing,
            scalar: parts(0, at, 1),
            outwardFlux: parts(axis === 0 ? 1 : 2, at, outward),
          };
        }),
      ),
  );
}

/** The weights of u at each ghost, and at each node of the rim, which the ghost construction also overwrites. */
export function structureOf(sites: Sites, band: Band, ghosts: Ghosts, physics: Physics): Structure {
  const { grid } = sites;
  const { name } = planarFields(physics)[0];
  const describe = (kind: StructureNode["kind"], point: Point, target: number): StructureNode => {
    const image = ghosts.images.get(target) ?? [];
    const terms = sumTerms(image.map(([quotient, weight]) => [weight, ghosts.quotients.get(quotient) ?? []]));
    return {
      at: toScene(grid, point),
      kind,
      label: `${name}, as an odd image`,
      stencil: terms
        .filter(([, weight]) => Math.abs(weight) >= 5e-4)
        .map(([column, weight]) => ({ at: toScene(grid, sites.locate(column).point), field: name, weight })),
    };
  };
  const isInDomain = ({ point }: { point: Point }): boolean =>
    grid.every(({ first, count }, axis) => point[axis] >= first && point[axis] <= first + count);
  const rim = band.inLayer("rim").filter(isInDomain);
  return {
    lines: nodeLines(grid),
    nodes: [
      ...rim.map(({ point, index }) => describe("irregular", point, index)),
      ...ghosts.all.filter(isInDomain).map(({ point, start }) => describe("ghost", point, start)),
    ],
  };
}
