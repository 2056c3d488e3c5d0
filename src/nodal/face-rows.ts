/**
 * Steps the parts of `faces.ts`. The plain stencil goes on as if each face had only its gain. What the parts add to
 * the flux is kept in the two planes of extra flux, and its divergence goes to w.
 *
 * A part with poles is a site, whose field E is its flux. Sparse rows bring it the change in D = E + ΣP, and take
 * away the change in −ΣP. At order 4 that change in D is driven by the slope of u + (Δt² u_tt − δ²u) / 12, where δ² is
 * the second difference across the face. The correction stops short of every surface, which keeps the scheme symmetric.
 */
import type { Point } from "../geometry/rings";
import { scaleTerms, type Terms } from "../numerics/sparse";
import { applyRows, type RowStage, RowStageBuilder } from "../solver/rows";
import type { Impulse } from "../staggered/currents";
import { oriented } from "../staggered/grid";
import type { NodalBuilder } from "./builder";
import { INCREMENT } from "./data";
import type { Face, FacePart } from "./faces";
import { type Memory, MemoryBuilder, type MemoryScheme, PORTS } from "./memory";
import { SIDES } from "./network";

/** In the order of a step. The sites predict after `slopes`, and correct after `corrections`. */
export type FaceStages = Record<"slopes" | "nodes" | "corrections" | "spread", RowStage>;

interface Site {
  part: FacePart;
  ports: number;
  own: number;
}

const NO_SIGNALS = new Float64Array(0);
const NO_NEIGHBOURS = [0, 0, 0, 0];

export class FaceRows {
  readonly memory: Memory | undefined;
  private readonly slopes = new RowStageBuilder();
  private readonly nodes = new RowStageBuilder();
  private readonly corrections = new RowStageBuilder();
  private readonly spread = new RowStageBuilder();
  /** By the face's index in the assembly. */
  private readonly sites = new Map<number, Site[]>();

  constructor(
    private readonly builder: NodalBuilder,
    parts: readonly FacePart[],
    private readonly scheme: MemoryScheme,
    private readonly extraFluxStart: number,
  ) {
    const { assembly } = builder;
    const isFourthOrder = builder.stencils.halo > 1;
    const memory = new MemoryBuilder(assembly, scheme);
    // Terms in u come first in each row, where the GPU keeps their sum at zero.
    for (const part of parts) this.addFlux(part, this.crossDrive(part));
    for (const part of parts.filter(({ poles }) => poles.length > 0)) {
      const ports = assembly.allocate(isFourthOrder ? Object.keys(PORTS).length : PORTS.output + 1);
      const site = { part, ports, own: memory.add(ports, part.poles, NO_NEIGHBOURS, NO_NEIGHBOURS) };
      this.sites.set(this.indexOf(part), [...this.sitesAt(part), site]);
      this.slopes.add(ports + PORTS.drive, this.drive(part), 0);
      this.addFlux(part, [[ports + PORTS.output, 1]]);
    }
    this.memory = memory.build({ ON_FACES: 1 });
    if (this.memory && isFourthOrder) this.addCorrections(this.memory.scratch);
  }

  /** A current in the flux polarizes the material that it runs in. */
  addImpulses(source: number, impulses: readonly Impulse[]): void {
    for (const { index, amplitude } of impulses) {
      for (const { part, ports } of this.sites.get(index) ?? []) {
        const current = this.builder.assembly.drive(source, amplitude, 0);
        this.slopes.add(ports + PORTS.drive, scaleTerms(current, part.share));
      }
    }
  }

  build(): FaceStages {
    const { slopes, nodes, corrections, spread } = this;
    return {
      slopes: slopes.build(),
      nodes: nodes.build(),
      corrections: corrections.build(),
      spread: spread.build(),
    };
  }

  /** Takes the parts back half a step from time 0, as `state` has taken the rest. `fields` holds u and Δt · u_t. */
  start(fields: Float64Array, state: Float64Array): void {
    const { cells } = this.builder.assembly;
    const sites = [...this.sites.values()].flat();
    for (const { part, ports, own } of sites) {
      const driveBy = (plane: number): number =>
        this.drive(part).reduce((total, [node, weight]) => total + weight * fields[plane + node], 0);
      state[own] = part.share * fields[this.extraFluxStart + this.indexOf(part) - cells];
      state[ports + PORTS.drive] = driveBy(0);
      state[ports + PORTS.output] = driveBy(INCREMENT * cells);
    }
    if (this.memory) this.scheme.startFaces?.(this.memory, state);

    const change = new Float64Array(state.length);
    change.set(fields.subarray(0, cells).map((u) => -u / 2));
    for (const { ports } of sites) change[ports + PORTS.output] = state[ports + PORTS.output];
    const spread = this.spread.build();
    applyRows(spread, change, NO_SIGNALS, 0);
    for (const target of spread.targets) state[target] += change[target];
  }

  private indexOf({ axis, cell }: Face): number {
    return this.builder.assembly.index(1 + axis, cell);
  }

  private sitesAt(face: Face): Site[] {
    return this.sites.get(this.indexOf(face)) ?? [];
  }

  /** The nodes beside a face, each with the sign that it has in the slope. */
  private endsOf({ axis, cell }: Face): [Point, number][] {
    const [dx, dy] = oriented(axis, 1, 0);
    return [
      [cell, 1],
      [[cell[0] - dx, cell[1] - dy], -1],
    ];
  }

  /** A step's change in a flux of this stiffness, from the slope of u or of other values at the nodes. */
  private slopeDrive(face: Face, stiffness: number, valueAt?: (node: Point) => Terms): Terms {
    const { assembly } = this.builder;
    const factor = (-assembly.dt * stiffness) / assembly.grid[face.axis].spacing;
    return this.endsOf(face).flatMap(([node, sign]) =>
      scaleTerms(valueAt?.(node) ?? [[assembly.index(0, node), 1]], sign * factor),
    );
  }

  private crossDrive({ cross }: FacePart): Terms {
    return cross.flatMap(([face, stiffness]) => this.slopeDrive(face, stiffness));
  }

  private drive(part: FacePart): Terms {
    return [...this.slopeDrive(part, part.stiffness), ...this.crossDrive(part)];
  }

  private addFlux(face: Face, change: Terms): void {
    if (change.length === 0) return;
    const { assembly, network } = this.builder;
    this.spread.add(this.extraFluxStart + this.indexOf(face) - assembly.cells, change);
    for (const [node, sign] of this.endsOf(face)) {
      if (network.isFrozen(...node)) continue;
      const factor = (sign * network.gainAt(...node)) / assembly.grid[face.axis].spacing;
      this.spread.add(INCREMENT * assembly.cells + network.nodeAt(...node), scaleTerms(change, factor));
    }
  }

  /** Whether the corrections of order 4 act at a node. All its faces are then of one material. */
  private isDeep(node: Point): boolean {
    const { network } = this.builder;
    return network.gainAt(...node) > 0 && !network.isBesideSurface(...node);
  }

  /** (Δt² c² Δ₂ u − δ²u) / 12 at a deep node, as the plain stencil has it. */
  private plainCorrection([i, j]: Point, axis: number): Terms {
    const { network, courants } = this.builder;
    const squaredCourant = (courants[axis] * network.speedAt(i, j)) ** 2;
    return SIDES.slice(0, network.sideCount).flatMap(([dx, dy], side): Terms => {
      const weight =
        (network.couplingAt(i, j, side) * (side >> 1 === axis ? 1 - 1 / squaredCourant : 1)) / 12;
      return [
        [network.nodeAt(i + dx, j + dy), weight],
        [network.nodeAt(i, j), -weight],
      ];
    });
  }

  /** The first plane holds the poles' share of the predicted Δt² u_tt, and the second what Δt E_t gives of it. */
  private addCorrections([polar, rate]: Memory["scratch"]): void {
    const { assembly, network } = this.builder;
    for (const { part, ports } of [...this.sites.values()].flat()) {
      const deepEnds = this.endsOf(part).filter(([node]) => this.isDeep(node));
      if (deepEnds.length === 0) continue;
      for (const [node, sign] of deepEnds) {
        const factor = (sign * network.gainAt(...node)) / assembly.grid[part.axis].spacing;
        this.nodes.add(polar + network.nodeAt(...node), [[ports + PORTS.predictedCurrent, -factor]], 0);
        this.nodes.add(rate + network.nodeAt(...node), [[ports + PORTS.fieldRate, factor]], 0);
      }
      const add = (port: number, valueAt: (node: Point) => Terms): void => {
        const terms = this.slopeDrive(part, part.stiffness, (node) =>
          this.isDeep(node) ? valueAt(node) : [],
        );
        this.corrections.add(ports + port, terms, 0);
      };
      add(PORTS.plainCorrection, (node) => this.plainCorrection(node, part.axis));
      add(PORTS.polarCorrection, (node) => [[polar + network.nodeAt(...node), 1 / 12]]);
      add(PORTS.waveRate, (node) => [[rate + network.nodeAt(...node), 1]]);
      // The plain stencil has given this to w already. Where |ε| is large, the flux would be far out without it.
      this.spread.add(this.extraFluxStart + this.indexOf(part) - assembly.cells, [
        [ports + PORTS.plainCorrection, 1],
      ]);
    }
  }
}
