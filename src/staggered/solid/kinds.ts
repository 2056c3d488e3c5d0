/** Sorts the cells into kinds with the same coefficients, and lists the unknowns that need more than those. */
import type { Terms } from "../../numerics/sparse";
import type { Poles } from "../../scenario/poles";
import type { RowAssembly } from "../row-assembly";
import { GAIN, INERTIA, KIND_STRIDE, LOSS, type SolidData } from "./data";
import {
  AXES,
  cellAt,
  cellCount,
  COMPONENTS,
  forEachSite,
  indexOf,
  offsetOf,
  originalOf,
  shareInside,
  type Site,
  siteOf,
  type SolidGrid,
} from "./grid";
import { type Auxiliary, type Edge, type Materials, responseOf, type SolidMedium } from "./matter";

export class CellKinds {
  readonly ofCell: Uint32Array;
  /** Kind 0 is never stepped. */
  readonly coefficients: number[] = new Array<number>(KIND_STRIDE).fill(0);
  readonly edges: (Edge | undefined)[][] = [[]];
  private readonly known = new Map<string, number>();
  private readonly poleNumbers = new Map<Poles, number>();

  constructor(
    private readonly assembly: RowAssembly,
    { scene, damping }: Materials,
    private readonly medium: SolidMedium,
  ) {
    const { grid, holders, isNear, fills } = scene;
    this.ofCell = new Uint32Array(cellCount(grid));
    const isSpecial = isNear.slice();
    for (const cell of medium.touched ?? []) isSpecial[cell] = 1;
    const [xs, ys, zs] = AXES.map((axis) =>
      Array.from(damping[axis], (_, i) => scene.model([i, i, i])[axis]),
    );
    // An edge takes its damping from both its nodes.
    const [dampedX, dampedY, dampedZ] = damping.map((rates) =>
      rates.map((rate, i) => rate + (rates[i + 1] ?? 0)),
    );
    const ofBody = new Int32Array(fills.length).fill(-1);
    const ofModel = new Map<number, number>();

    for (let k = 1; k < grid[2].size - 1; k++) {
      for (let j = 1; j < grid[1].size - 1; j++) {
        const [row, modelRow] = [cellAt(grid, [0, j, k]), cellAt(grid, [0, ys[j], zs[k]])];
        for (let i = 1; i < grid[0].size - 1; i++) {
          const model = modelRow + xs[i];
          const body = holders[model];
          const isPlain = !isSpecial[model] && !fills[body].isGraded;
          const isDamped =
            dampedX[i] + dampedY[j] + dampedZ[k] > 0 && (!isPlain || fills[body].poles.length > 0);
          let kind = isDamped ? -1 : isPlain ? ofBody[body] : (ofModel.get(model) ?? -1);
          if (kind < 0) {
            kind = this.kindAt([i, j, k]);
            if (!isDamped && isPlain) ofBody[body] = kind;
            else if (!isDamped) ofModel.set(model, kind);
          }
          this.ofCell[row + i] = kind;
        }
      }
    }
  }

  gainOf(component: number, cell: number): number {
    return this.coefficients[KIND_STRIDE * this.ofCell[cell] + GAIN + component];
  }

  private kindAt(site: Site): number {
    const { assembly, medium, poleNumbers } = this;
    const row = new Array<number>(KIND_STRIDE).fill(0);
    const edges = AXES.map((axis) => medium.edge(axis, site));
    const labels = edges.map((edge, axis) => {
      const mass = medium.faceMass(axis, site);
      row[GAIN + 3 + axis] = mass > 0 ? assembly.dt / mass : 0;
      row[INERTIA + 3 + axis] = mass;
      if (!edge) return "";
      // A summed edge first catches the curl of H, for its auxiliaries to read.
      const { loss, span } = edge.isSummed ? { loss: 1, span: 0 } : assembly.respond(responseOf(edge.matter));
      row[LOSS + axis] = loss;
      row[GAIN + axis] = edge.isSummed ? 1 : (edge.opening * span) / edge.matter.epsilon;
      row[INERTIA + axis] = edge.isSummed ? 0 : edge.matter.epsilon / edge.opening;
      if (!poleNumbers.has(edge.matter.poles)) poleNumbers.set(edge.matter.poles, poleNumbers.size);
      return `${edge.opening} ${poleNumbers.get(edge.matter.poles)} ${edge.matter.epsilon}`;
    });
    const key = [...row, ...labels].join();
    if (!this.known.has(key)) {
      this.known.set(key, this.edges.push(edges) - 1);
      this.coefficients.push(...row);
    }
    return this.known.get(key) ?? 0;
  }
}

const isOriginal = (grid: SolidGrid, component: number, site: Site): boolean => {
  const original = originalOf(grid, component, site);
  return original.sign === 1 && cellAt(grid, original.site) === cellAt(grid, site);
};

/** Gives the edges in dispersive materials their poles, and the summed edges their rows. */
export function addIrregularEdges(
  assembly: RowAssembly,
  grid: SolidGrid,
  kinds: CellKinds,
  medium: SolidMedium,
  scatter: (index: number, terms: Terms) => void,
): SolidData["auxiliaries"] {
  const start = assembly.stateSize;
  const inertias: number[] = [];
  const polarize = (index: number, { matter, weight }: Pick<Auxiliary, "matter" | "weight">): void =>
    assembly.polarization.add(index, responseOf(matter), weight * matter.epsilon, false);
  const addAuxiliary = ({ matter, reading, weight, place }: Auxiliary): number => {
    const index = assembly.allocate();
    const { loss, span } = assembly.respond(responseOf(matter));
    assembly.gather.add(
      index,
      reading.map(([edge, part]) => [edge, (part * span) / matter.epsilon]),
      1 - loss,
    );
    assembly.seed.add(
      index,
      reading.map(([edge, part]) => [edge, part / matter.epsilon]),
      0,
    );
    const share = AXES.reduce<number>(
      (product, axis) => product * shareInside(grid[axis], place[axis]),
      weight,
    );
    inertias.push(share * matter.epsilon);
    if (matter.poles.length > 0) polarize(index, { matter, weight: share });
    return index;
  };

  for (const axis of AXES) {
    const isIrregular = kinds.edges.map(
      ({ [axis]: edge }) => !!edge && (!!edge.isSummed || edge.matter.poles.length > 0),
    );
    for (let cell = 0; cell < kinds.ofCell.length; cell++) {
      if (!isIrregular[kinds.ofCell[cell]]) continue;
      const edge = kinds.edges[kinds.ofCell[cell]][axis];
      const site = siteOf(grid, cell);
      if (!edge || !isOriginal(grid, axis, site)) continue;
      const index = indexOf(grid, axis, site);
      if (edge.isSummed) {
        scatter(index, medium.sum?.(axis, site, addAuxiliary) ?? []);
      } else {
        const share = AXES.reduce<number>(
          (product, other) => product * shareInside(grid[other], site[other] + offsetOf(axis, other)),
          1,
        );
        polarize(index, { matter: edge.matter, weight: share / edge.opening });
      }
    }
  }
  return { start, inertias: Float64Array.from(inertias) };
}

/** Calls `add` for each unknown on or just beyond a wall or a periodic side that is an image of another, or is zero. */
export function addImages(
  grid: SolidGrid,
  add: (component: number, index: number, terms: Terms) => void,
): void {
  const done = new Set<number>();
  grid.forEach(({ first, count, sides }, axis) => {
    const layers = sides.flatMap((side, end) =>
      side === "open" ? [] : end ? [first + count] : [first - 1, first],
    );
    for (const layer of layers) {
      const corner = (far: boolean): Site => {
        const [i, j, k] = AXES.map((other) => (other === axis ? layer : far ? grid[other].size - 1 : 0));
        return [i, j, k];
      };
      forEachSite(corner(false), corner(true), (site) => {
        for (const component of COMPONENTS) {
          // The stencil reads only the tangential fields beyond a side: H below it, and either above it.
          const isRead =
            component % 3 !== axis &&
            (layer === first - 1
              ? component >= 3 && sides[0] !== "pinned"
              : layer === first
                ? component < 3
                : sides[1] !== "pinned");
          const index = indexOf(grid, component, site);
          if (!isRead || done.has(index) || isOriginal(grid, component, site)) continue;
          const original = originalOf(grid, component, site);
          done.add(index);
          add(component, index, [[indexOf(grid, component, original.site), original.sign]]);
        }
      });
    }
  });
}
