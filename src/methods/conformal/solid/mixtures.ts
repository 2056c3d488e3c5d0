/** What fills the cell-sized cube round each node, apart from metal, and which way its layers face. */
import { minus, norm, scaled, plus, type Vector, vectorOf } from "../../../geometry/vectors";
import { roundTo, sum } from "../../../numerics/scalar";
import { blendPoles } from "../../../scenario/poles";
import { across, AXES, cellAt, type Site, stepped } from "../../../staggered/solid/grid";
import type { Materials, Matter } from "../../../staggered/solid/matter";
import type { GridScene, Stretch } from "../../../staggered/solid/scene";

/** Where the lines through a cube lie, across it. The first set only finds the axis that its layers face most. */
const SCOUTS = [-0.499, 0.499];
const LINES = [-0.375, -0.125, 0.125, 0.375];
const NEGLIGIBLE = 1e-3;

export interface Mixture {
  /** The shares add up to 1. Empty in metal. */
  parts: [share: number, matter: Matter][];
  /** The parts side by side, as a field along the layers meets them. */
  mean: Matter | undefined;
  /** Zero where there is only one part. */
  normal: Vector;
}

interface Layers {
  shares: [body: number, share: number][];
  normal: Vector;
}

const NO_NORMAL: Vector = [0, 0, 0];

export class Mixtures {
  private readonly layers = new Map<number, Layers>();
  private readonly known = new Map<number, Mixture>();
  private readonly means = new Map<string, Matter>();
  private readonly numbers = new Map<Matter, number>();
  private readonly hasInterfaces: boolean;

  constructor(private readonly materials: Materials) {
    this.hasInterfaces = new Set(materials.scene.fills.filter(({ isMetal }) => !isMetal)).size > 1;
  }

  at(node: Site): Mixture {
    const cell = cellAt(this.materials.scene.grid, node);
    const known = this.known.get(cell) ?? this.mix(node);
    this.known.set(cell, known);
    return known;
  }

  /** The mean of materials, weighted by shares that add up to 1. Equal means are one object. */
  meanOf(parts: Mixture["parts"]): Matter {
    if (parts.every(([, matter]) => matter === parts[0][1])) return parts[0][1];
    for (const [, matter] of parts)
      if (!this.numbers.has(matter)) this.numbers.set(matter, this.numbers.size);
    const key = parts.map(([share, matter]) => `${share} ${this.numbers.get(matter)}`).join();
    const average = (name: "epsilon" | "mu" | "conductivity"): number =>
      sum(parts.map(([share, matter]) => share * matter[name]));
    const isShared = parts.every(([, { poles }]) => poles === parts[0][1].poles);
    const mean = this.means.get(key) ?? {
      epsilon: average("epsilon"),
      mu: average("mu"),
      conductivity: average("conductivity"),
      poles: isShared ? parts[0][1].poles : blendPoles(parts.map(([share, { poles }]) => [share, poles])),
    };
    this.means.set(key, mean);
    return mean;
  }

  private mix(node: Site): Mixture {
    const { scene } = this.materials;
    const model = scene.model(node);
    const cell = cellAt(scene.grid, model);
    const layers = this.layers.get(cell) ?? this.findLayers(model);
    this.layers.set(cell, layers);
    const parts = layers.shares.flatMap(([body, share]): Mixture["parts"] => {
      const matter = this.materials.of(body, node);
      return matter ? [[share, matter]] : [];
    });
    return { parts, mean: parts.length > 0 ? this.meanOf(parts) : undefined, normal: layers.normal };
  }

  private findLayers(node: Site): Layers {
    const { scene } = this.materials;
    const whole = (body: number): Layers => ({ shares: [[body, 1]], normal: NO_NORMAL });
    if (!this.hasInterfaces)
      return whole(
        Math.max(
          0,
          scene.fills.findIndex(({ isMetal }) => !isMetal),
        ),
      );
    if (scene.clearance(node, node) > Math.sqrt(3) / 2) return whole(scene.bodyAt(node, node));

    const crossings = AXES.map((axis) =>
      sum(linesThrough(scene, node, axis, SCOUTS).map(({ stretches }) => stretches.length)),
    );
    const axis = crossings.indexOf(Math.max(...crossings));
    const volumes = new Map<number, number>();
    const interfaces: { place: Vector; surface: number }[] = [];
    for (const { from, stretches } of linesThrough(scene, node, axis, LINES)) {
      stretches.forEach(({ body, end, surface }, i) => {
        const [fill, next] = [scene.fills[body], scene.fills[stretches[i + 1]?.body]];
        if (fill.isMetal) return;
        const first = [...volumes.keys()].find((other) => scene.fills[other] === fill) ?? body;
        volumes.set(first, (volumes.get(first) ?? 0) + end - (stretches[i - 1]?.end ?? 0));
        if (next && next !== fill && !next.isMetal)
          interfaces.push({ place: stepped(from, axis, end), surface });
      });
    }

    const kept = [...volumes]
      .filter(([, volume]) => volume > NEGLIGIBLE * sum(volumes.values()))
      .sort((a, b) => a[0] - b[0]);
    const total = sum(kept.map(([, volume]) => volume));
    const shares = kept.map(([body, volume]): [number, number] => [body, roundTo(volume / total, 9)]);
    return {
      shares,
      normal: shares.length > 1 && interfaces.length > 0 ? normalOf(scene, node, interfaces) : NO_NORMAL,
    };
  }
}

function linesThrough(
  scene: GridScene,
  node: Site,
  axis: number,
  offsets: number[],
): { from: Vector; stretches: Stretch[] }[] {
  const [b, c] = across(axis);
  return offsets.flatMap((alongB) =>
    offsets.map((alongC) => {
      const from = stepped(stepped(stepped(node, axis, -0.5), b, alongB), c, alongC);
      return { from, stretches: scene.trace(node, from, axis) };
    }),
  );
}

/** The mean normal at the places nearest the interface's middle. Ties all count, so a symmetric scene stays so. */
function normalOf(scene: GridScene, node: Site, interfaces: { place: Vector; surface: number }[]): Vector {
  const middle = scaled(
    interfaces.reduce((total, { place }) => plus(total, place), NO_NORMAL),
    1 / interfaces.length,
  );
  const gaps = interfaces.map(({ place }) => norm(minus(place, middle)));
  const normals = interfaces
    .filter((_, i) => gaps[i] < Math.min(...gaps) + 1e-3)
    .map(({ place, surface }) => scene.normalAt(surface, place));
  // The two faces of a thin layer point opposite ways.
  const total = normals.reduce((partial, normal) =>
    plus(partial, normal, norm(plus(partial, normal)) < norm(partial) ? -1 : 1),
  );
  return vectorOf((axis) => {
    const { first, count, sides } = scene.grid[axis];
    const isOnMirror = sides.some((side, end) => side === "free" && node[axis] === first + end * count);
    const part = total[axis] / (norm(total) || 1);
    return isOnMirror || Math.abs(part) < 1e-6 ? 0 : part;
  });
}
