/** The ways to run the regular part of a 2D step on the GPU. */
import listIndexCode from "../../shaders/rows/list-index.wgsl?raw";
import absorbCode from "../../shaders/staggered/absorb.wgsl?raw";
import gridCode from "../../shaders/staggered/grid.wgsl?raw";
import leapCode from "../../shaders/staggered/leap.wgsl?raw";
import quadsCode from "../../shaders/staggered/quads.wgsl?raw";
import stepCode from "../../shaders/staggered/step.wgsl?raw";
import flatCode from "../../shaders/stream/flat.wgsl?raw";
import skewCode from "../../shaders/stream/skew.wgsl?raw";
import { type Binding, createKernel, inTurn, type Kernel, listWorkgroups } from "../gpu/kernel";
import { QUAD_SHAPES, quadWorkgroups } from "../gpu/quads";
import type { Variants } from "../gpu/tuning";
import type { GpuContext, GpuStepper, Program } from "../solver/contract";
import { rowBindings, stackRows } from "../solver/rows";
import type { StaggeredData } from "./data";
import { AXES, isPeriodic } from "./grid";

/** A thread for each cell, absorbers included, in workgroups of these shapes. */
const TILES: Record<string, { ACROSS: number; UP: number }> = {
  "cells, 32 × 4": { ACROSS: 32, UP: 4 },
  "cells, 16 × 16": { ACROSS: 16, UP: 16 },
};
const [USUAL_TILE] = Object.keys(TILES);
const LEAP = "one workgroup, 8 steps a dispatch";
const LEAP_SHAPE = { THREADS: 256, STEPS: 8 };
/** Up to this many cells one workgroup may keep up, and from this many the dispatches are too long to count. */
const [SMALL_GRID, LARGE_GRID] = [2 ** 13, 2 ** 17];

export function variantsOf({ data, cells }: Program<StaggeredData>): Variants {
  if (cells <= SMALL_GRID && data.polarization.runs.length === 0)
    return { family: `small 2D grid of 2^${Math.ceil(Math.log2(cells))}`, names: [USUAL_TILE, LEAP] };
  if (cells < LARGE_GRID) return { family: "2D grid", names: [USUAL_TILE] };
  if (data.grid.some(isPeriodic)) return { family: "large periodic 2D grid", names: Object.keys(TILES) };
  return { family: "large 2D grid", names: [...Object.keys(QUAD_SHAPES), ...Object.keys(TILES)] };
}

/** `bindings` are those of `step.wgsl`. */
export function regularKernels(
  program: Program<StaggeredData>,
  { resources, signals, variant = USUAL_TILE }: GpuContext,
  bindings: Binding[],
): { flux: Kernel; scalar: Kernel; leap?: GpuStepper["leap"] } {
  const { device } = resources;
  const { data, cells } = program;
  const [width, height] = data.grid.map(({ size }) => size);
  const LOSSY = data.loss ? 1 : 0;
  const tile = TILES[variant] ?? TILES[USUAL_TILE];
  const byCells = (entryPoint: string): Kernel =>
    createKernel(device, {
      code: gridCode + stepCode,
      entryPoint,
      constants: { LOSSY, ...tile },
      bindings,
      workgroups: [Math.ceil(width / tile.ACROSS), Math.ceil(height / tile.UP)],
    });
  const absorber = (AXIS: number, SITE: number): Kernel =>
    createKernel(device, {
      code: listIndexCode + gridCode + stepCode + absorbCode,
      entryPoint: "absorb",
      constants: { AXIS, SITE },
      bindings: [...bindings, { read: resources.storage("absorbing lines", data.absorbers[AXIS].lines) }],
      workgroups: listWorkgroups(data.absorbers[AXIS].lines.length * data.grid[1 - AXIS].size),
    });
  const byQuads = (entryPoint: string, site: number): Kernel =>
    inTurn([
      createKernel(device, {
        code: gridCode + flatCode + skewCode + quadsCode,
        entryPoint,
        constants: { LOSSY, ROW_SKEW: width % 4, PLANE_SKEW: cells % 4, ...QUAD_SHAPES[variant] },
        bindings,
        workgroups: quadWorkgroups(cells + 4, variant),
      }),
      ...AXES.filter((axis) => data.absorbers[axis].lines.length > 0).map((axis) => absorber(axis, site)),
    ]);
  const build = variant in QUAD_SHAPES ? byQuads : byCells;
  const halves = { flux: build("advanceFlux", 0), scalar: build("advanceScalar", 1) };
  if (variant !== LEAP) return halves;

  const { flux, gather, scalar } = data.stages;
  let rows = 0;
  const words = [
    ...[flux, gather, scalar].map(({ targets }) => (rows += targets.length)),
    program.signals.length,
  ];
  const counts = {
    uniform: resources.uniform(
      "stages",
      words.map((u32) => ({ u32 })),
    ),
  };
  const kernel = createKernel(device, {
    code: listIndexCode + gridCode + stepCode + leapCode,
    entryPoint: "leap",
    constants: { LOSSY, ...LEAP_SHAPE },
    bindings: [
      ...bindings,
      counts,
      ...rowBindings(resources, "all rows", [flux, gather, scalar].reduce(stackRows)),
      { read: signals },
    ],
    workgroups: [1],
  });
  return { ...halves, leap: { kernel, steps: LEAP_SHAPE.STEPS } };
}
