/**
 * Dispersive materials on the node grid. Only their nodes, and the ring of nodes round them, hold any memory of the past.
 * A method adds two passes over those sites to the plain step: `predict` before the stencil, and `correct` after it.
 */
import { InputError } from "../scenario/errors";
import { blendPoles, NO_POLES, type Pole, type Poles } from "../scenario/poles";
import type { Assembly } from "../staggered/assembly";
import { averageCells } from "../staggered/cell-average";
import type { Medium } from "../staggered/medium";
import { type Patch, patchCell } from "../staggered/patch";
import { type NodeNetwork, SIDES } from "./network";

/** (node, memory, first term, terms, and the neighbours in the order of `SIDES`) */
export const SITE_STRIDE = 8;
export const TERM_STRIDE = 4;
/** A site's memory is this many values of its own, and then two for each pole. */
export const OWN_VALUES = 3;

/** In TE the sites are parts of faces. In place of a node, each then has this block, which `face-rows.ts` serves. */
export const PORTS = {
  /** The step's change in D, at order 2. */
  drive: 0,
  /** What the site adds to the plain flux in the step. */
  output: 1,
  /** The rest are for order 4. These two add to the drive. */
  plainCorrection: 2,
  polarCorrection: 3,
  /** Δt³ c² Δ₂ E_t */
  waveRate: 4,
  /** The change in ΣP over the step, and Δt E_t, as order 2 predicts them. */
  predictedCurrent: 5,
  fieldRate: 6,
  lastDrive: 7,
} as const;

/** A unit conductivity as a pole. */
export const CONDUCTOR: Poles = [{ a0: 0, a1: 1, b0: 0, b1: 0 }];

export interface Memory {
  sites: Int32Array;
  /** For each site, the weights of (neighbour − node) in Δt² c² Δ₂. */
  couplings: Float64Array;
  terms: Float64Array;
  /** Two planes, by which `predict` passes values to the neighbours' `correct`. */
  scratch: [number, number];
  /** They choose among the method's schemes, as the shader's overridable constants. */
  constants: Record<string, number>;
}

/** What set-up needs of a method. Poles are relative to ε∞. */
export interface MemoryScheme {
  constants: Memory["constants"];
  /** `TERM_STRIDE` numbers. */
  termOf(pole: Pole, dt: number): number[];
  /** `plainStep` is the limit without poles. */
  stableStep(poles: Poles, plainStep: number): number;
  /** Starts an unpolarized material. `fields` holds u and Δt · u_t, and `state` the start that a plain material would have. */
  start(memory: Memory, fields: Float64Array, state: Float64Array, cells: number): void;
  /**
   * The same for sites on faces. Each comes with E as its first value, and Δt D_t and Δt² D_tt as its drive and output.
   * It must leave −ΣP at half a step before time 0 as its output.
   */
  startFaces?(memory: Memory, state: Float64Array): void;
}

/** What stepping needs of a method. `code` defines the same two passes for `shaders/nodal/sites.wgsl`. */
export interface MemoryKernels {
  predict(memory: Memory, state: Float64Array, cells: number): void;
  correct(memory: Memory, state: Float64Array, cells: number): void;
  code: string;
}

/** Δt² c² Δ₂ of the plane that starts at `start`, at a site. */
export function laplacian(
  { sites, couplings }: Memory,
  state: Float64Array,
  site: number,
  start: number,
): number {
  const at = SITE_STRIDE * site;
  const centre = state[start + sites[at]];
  let total = 0;
  for (let side = 0; side < 4; side++)
    total += couplings[4 * site + side] * (state[start + sites[at + 4 + side]] - centre);
  return total;
}

export class MemoryBuilder {
  private readonly sites: number[] = [];
  private readonly couplings: number[] = [];
  private readonly terms: number[] = [];
  private readonly firstTerms = new Map<Poles, number>();

  constructor(
    private readonly assembly: Assembly,
    private readonly scheme: MemoryScheme,
  ) {}

  /** Returns where the site's memory starts. */
  add(node: number, poles: Poles, neighbours: readonly number[], couplings: readonly number[]): number {
    if (!this.firstTerms.has(poles)) {
      this.firstTerms.set(poles, this.terms.length / TERM_STRIDE);
      this.terms.push(...poles.flatMap((pole) => this.scheme.termOf(pole, this.assembly.dt)));
    }
    const memory = this.assembly.allocate(OWN_VALUES + 2 * poles.length);
    this.sites.push(node, memory, this.firstTerms.get(poles) ?? 0, poles.length, ...neighbours);
    this.couplings.push(...couplings);
    return memory;
  }

  build(constants: Memory["constants"] = {}): Memory | undefined {
    const { assembly } = this;
    if (this.sites.length === 0) return undefined;
    return {
      sites: Int32Array.from(this.sites),
      couplings: Float64Array.from(this.couplings),
      terms: Float64Array.from(this.terms),
      scratch: [assembly.allocate(assembly.cells), assembly.allocate(assembly.cells)],
      constants: { ...this.scheme.constants, ...constants },
    };
  }
}

/**
 * Gives each node its cell's mean material, which is second order on any interface since u is continuous.
 * Takes the poles and the conductivity out of the medium, and returns them by cell, relative to ε∞.
 */
export function takePoles(patch: Patch, medium: Medium): Map<number, Poles> {
  const { network, openArea } = averageCells(patch);
  const relative = new Map<number, Poles>();
  const byRegion = new Map<number, Poles>();
  for (let cell = 0; cell < openArea.length; cell++) {
    if (medium.mass[cell] === 0 || openArea[cell] === 0) continue;
    const [mass, region] = [network.mass[cell], network.filling[cell]];
    medium.mass[cell] = mass / openArea[cell];
    const own = network.poles.get(cell) ?? NO_POLES;
    if (own.length === 0 && network.damping[cell] === 0) continue;
    const poles =
      byRegion.get(region) ??
      blendPoles([
        [1 / mass, own],
        [network.damping[cell] / mass, CONDUCTOR],
      ]);
    if (region >= 0) byRegion.set(region, poles);
    relative.set(cell, poles);
  }
  medium.poles.clear();
  medium.damping.fill(0);
  return relative;
}

/** Poles may shorten the step by this factor, and no more. */
const LEAST_SHARE = 0.01;

export function stableStepWith(
  scheme: MemoryScheme | undefined,
  poles: Iterable<Poles>,
  plainStep: number,
): number {
  let step = plainStep;
  for (const set of new Set(poles))
    if (scheme && set.length > 0) step = Math.min(step, scheme.stableStep(set, plainStep));
  if (step >= LEAST_SHARE * plainStep) return step;
  throw InputError.at(
    ["materials"],
    'A pole or a conductivity is so fast that it would shorten the step a hundredfold. Use "conformal", whose step it cannot limit.',
  );
}

export function buildMemory(
  assembly: Assembly,
  network: NodeNetwork,
  patch: Patch,
  poles: Map<number, Poles>,
  scheme: MemoryScheme,
): Memory | undefined {
  if (poles.size === 0) return undefined;
  const builder = new MemoryBuilder(assembly, scheme);
  const [{ size: width }, { size: height }] = assembly.grid;
  for (let j = 0; j < height; j++) {
    for (let i = 0; i < width; i++) {
      const cell = patchCell(patch, [i, j]);
      const isNear = poles.has(cell) || SIDES.some(([dx, dy]) => poles.has(cell + dx + dy * patch.width));
      if (!isNear || network.isFrozen(i, j)) continue;
      builder.add(
        network.nodeAt(i, j),
        poles.get(cell) ?? NO_POLES,
        SIDES.map(([dx, dy]) => network.nodeAt(i + dx, j + dy)),
        SIDES.map((_, side) => (side < network.sideCount ? network.couplingAt(i, j, side) : 0)),
      );
    }
  }
  return builder.build();
}
