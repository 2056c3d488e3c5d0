/** How monitors and the painter see the 3D grid. */
import { axisVector, cross, type Vector, vectorOf } from "../../geometry/vectors";
import { scaleTerms, type Terms } from "../../numerics/sparse";
import type { Part, Raster, Sample } from "../../solver/contract";
import type { OpenSides, SurfacePiece } from "../../solver/solid-contract";
import type { SolidLine } from "./data";
import {
  across,
  AXES,
  forEachSite,
  indexOf,
  MAGNETIC_TIME_OFFSET,
  placeOf,
  shareInside,
  type Site,
  type SolidGrid,
  stepped,
  toGrid,
  toScene,
} from "./grid";
import { incidentTerms } from "./incident";
import { surroundingMedium } from "./plane-wave";
import type { GridScene } from "./scene";

/** Finer grids are drawn from every second or third cell. */
const MOST_VOXELS = 2 ** 20;
const MOST_PER_AXIS = 256;

export function openSides(scene: GridScene, lines: SolidLine[]): OpenSides {
  const { grid } = scene;
  return {
    sampleIncident(at) {
      const [line] = lines;
      const terms = AXES.flatMap((axis) =>
        scaleTerms(incidentTerms(grid, line, axis, toGrid(grid, at)), line.polarization[axis]),
      );
      return { sample: { terms, timeOffset: 0 }, medium: line.medium };
    },
    surface: () =>
      AXES.flatMap((axis) =>
        [0, 1].flatMap((end) => (grid[axis].sides[end] === "open" ? piecesOn(grid, lines, axis, end) : [])),
      ),
    surrounding: () => surroundingMedium(scene),
  };
}

/** Each edge on a side, with the mean H of the faces beside it. Their sum is the power that the scheme itself conserves. */
function piecesOn(grid: SolidGrid, lines: SolidLine[], axis: number, end: number): SurfacePiece[] {
  const normal = axisVector(axis, 2 * end - 1);
  const corner = (side: number): Site =>
    vectorOf((other) => grid[other].first + (other === axis ? end : side) * grid[other].count);
  const sampleOf = (component: number, sites: Site[], weight: number): Record<Part, Sample> => {
    const timeOffset = component < 3 ? 0 : MAGNETIC_TIME_OFFSET;
    const incident = sites.flatMap((site) =>
      lines.flatMap((line) => incidentTerms(grid, line, component, placeOf(component, site))),
    );
    const total: Terms = sites.map((site) => [indexOf(grid, component, site), weight]);
    return {
      total: { terms: total, timeOffset },
      incident: { terms: scaleTerms(incident, weight), timeOffset },
    };
  };

  const pieces: SurfacePiece[] = [];
  for (const [tangent, other] of [across(axis), across(axis).reverse()]) {
    const along = axisVector(tangent);
    forEachSite(corner(0), stepped(corner(1), tangent, -1), (site) => {
      const area = shareInside(grid[other], site[other]) * grid[other].spacing * grid[tangent].spacing;
      if (area === 0) return;
      const electric = sampleOf(tangent, [site], 1);
      const magnetic = sampleOf(3 + other, [site, stepped(site, axis, -1)], cross(normal, along)[other] / 2);
      pieces.push({
        at: toScene(grid, placeOf(tangent, site)),
        normal,
        along,
        area,
        depth: grid[axis].spacing,
        electric,
        magnetic,
      });
    });
  }
  return pieces;
}

export function rasterStrideOf(grid: SolidGrid): number {
  const counts = grid.map(({ count }) => count);
  return Math.ceil(
    Math.max(
      Math.cbrt((counts[0] * counts[1] * counts[2]) / MOST_VOXELS),
      Math.max(...counts) / MOST_PER_AXIS,
    ),
  );
}

/** A voxel shows the middle of the cell at or just past its own middle, or of the last cell. */
export function rasterOf(grid: SolidGrid): Raster {
  const stride = rasterStrideOf(grid);
  const [width, height, count] = grid.map((axis) => Math.ceil(axis.count / stride));
  const start = vectorOf((axis) => grid[axis].first + (stride % 2 === 0 ? 0.5 : 0));
  const end: Vector = [start[0] + width * stride, start[1] + height * stride, start[2] + count * stride];
  const [min, max] = [toScene(grid, start), toScene(grid, end)];
  return {
    width,
    height,
    min: [min[0], min[1]],
    max: [max[0], max[1]],
    layers: { count, min: min[2], max: max[2] },
    fluxLag: -MAGNETIC_TIME_OFFSET,
  };
}
