/** The ways to run the regular part of a 3D step on the GPU. */
import quadsCode from "../../../shaders/solid/quads.wgsl?raw";
import stepCode from "../../../shaders/solid/step.wgsl?raw";
import flatCode from "../../../shaders/stream/flat.wgsl?raw";
import skewCode from "../../../shaders/stream/skew.wgsl?raw";
import { bankSize } from "../../gpu/banks";
import { createKernel, inTurn, type Kernel, type KernelSpec } from "../../gpu/kernel";
import { QUAD_SHAPES, quadWorkgroups } from "../../gpu/quads";
import type { Variants } from "../../gpu/tuning";
import type { GpuContext, Program } from "../../solver/contract";
import { GAIN, KIND_STRIDE, LOSS, type SolidData } from "./data";
import { cellCount } from "./grid";

/** A thread for each cell, absorbers included, in workgroups of these shapes. */
const TILES: Record<string, { ACROSS: number; UP: number; DEEP: number }> = {
  "cells, 16 × 4 × 1": { ACROSS: 16, UP: 4, DEEP: 1 },
  "cells, 32 × 2 × 4": { ACROSS: 32, UP: 2, DEEP: 4 },
};
const [USUAL_TILE] = Object.keys(TILES);
const HALVES = [0, 1];
/** From this many cells on, the dispatches are too long for their number to count. */
const LARGE_GRID = 2 ** 17;

export function variantsOf({ data, cells }: Program<SolidData>): Variants {
  if (cells < LARGE_GRID) return { family: "3D grid", names: [USUAL_TILE] };
  if (cells % 4 !== 0 || data.stateSize > bankSize(data.capacity))
    return { family: "large 3D grid, odd or split", names: Object.keys(TILES) };
  return { family: "large 3D grid", names: [...Object.keys(QUAD_SHAPES), ...Object.keys(TILES)] };
}

/** The `table` of `quads.wgsl`. */
function halfTable({ kinds }: SolidData, half: number): Float32Array {
  const table = new Float32Array((8 * kinds.length) / KIND_STRIDE);
  for (let kind = 0; 8 * kind < table.length; kind++) {
    for (let axis = 0; axis < 3; axis++) {
      table[8 * kind + axis] = kinds[KIND_STRIDE * kind + GAIN + 3 * half + axis];
      table[8 * kind + 4 + axis] = kinds[KIND_STRIDE * kind + LOSS + 3 * half + axis];
    }
  }
  return table;
}

/** The two `kinds` lists of `quads.wgsl`. */
function sortQuads({ cellKinds }: SolidData): { plain: Uint32Array; mixed: Uint32Array } {
  const plain = new Uint32Array(cellKinds.length / 4);
  const mixed = [0];
  for (let quad = 0, cell = 0; quad < plain.length; quad++, cell += 4) {
    const kind = cellKinds[cell];
    if (cellKinds[cell + 1] === kind && cellKinds[cell + 2] === kind && cellKinds[cell + 3] === kind)
      plain[quad] = kind;
    else mixed.push(quad, ...cellKinds.subarray(cell, cell + 4));
  }
  mixed[0] = (mixed.length - 1) / 5;
  return { plain, mixed: new Uint32Array(mixed) };
}

/** The updates of E and of H. `shared` is what `step.wgsl` needs before it. */
export function regularKernels(
  data: SolidData,
  { resources, variant = USUAL_TILE }: GpuContext,
  shared: Pick<KernelSpec, "code" | "constants" | "bindings">,
  state: GPUBuffer,
): Kernel[] {
  const { grid } = data;
  const [width, height, depth] = grid.map(({ size }) => size);
  const byCells = (entryPoint: string, HALF: number, sizes: number[], AXIS = 0): Kernel => {
    const { ACROSS, UP, DEEP } = TILES[variant] ?? TILES[USUAL_TILE];
    return createKernel(resources.device, {
      code: shared.code + stepCode,
      entryPoint,
      constants: { ...shared.constants, HALF, AXIS, ACROSS, UP, DEEP },
      bindings: shared.bindings,
      workgroups: [Math.ceil(sizes[0] / ACROSS), Math.ceil(sizes[1] / UP), Math.ceil(sizes[2] / DEEP)],
    });
  };
  if (variant in TILES)
    return HALVES.map((half) => byCells("update", half, [width - 2, height - 2, depth - 2]));

  const layout = resources.uniform("quads", [
    ...grid.map(({ spacing }) => ({ f32: 1 / spacing })),
    ...[cellCount(grid) / 4, width, width * height].map((u32) => ({ u32 })),
  ]);
  const { plain, mixed } = sortQuads(data);
  const lists = [
    { entryPoint: "updatePlain", kinds: resources.storage("plain vectors", plain), count: plain.length },
    { entryPoint: "updateMixed", kinds: resources.storage("mixed vectors", mixed), count: mixed[0] },
  ].filter(({ count }) => count > 0);
  const shape = { ROW_SKEW: width % 4, LAYER_SKEW: (width * height) % 4, ...QUAD_SHAPES[variant] };
  return HALVES.map((HALF) => {
    const table = halfTable(data, HALF);
    const LOSSY = Number(table.some((value, i) => i % 8 >= 4 && value !== 0));
    const coefficients = resources.storage("gains and losses", table);
    const byQuads = lists.map(({ entryPoint, kinds, count }) =>
      createKernel(resources.device, {
        code: flatCode + skewCode + quadsCode,
        entryPoint,
        constants: { HALF, LOSSY, ...shape },
        bindings: [{ uniform: layout }, { write: state }, { read: kinds }, { read: coefficients }],
        workgroups: quadWorkgroups(4 * count, variant),
      }),
    );
    const absorbers = data.absorbers.layers.flatMap(({ count }, axis) =>
      count > 0 ? [byCells("absorb", HALF, [width, height, depth].with(axis, count), axis)] : [],
    );
    return inTurn([...byQuads, ...absorbers]);
  });
}
