import delaysCode from "../../shaders/overlap/delays.wgsl?raw";
import gatherCode from "../../shaders/overlap/gather.wgsl?raw";
import pictureCode from "../../shaders/overlap/picture.wgsl?raw";
import surveyCode from "../../shaders/overlap/survey.wgsl?raw";
import sweepCode from "../../shaders/overlap/sweep.wgsl?raw";
import listIndexCode from "../../shaders/rows/list-index.wgsl?raw";
import { type Binding, createKernel, type Kernel, listWorkgroups } from "../gpu/kernel";
import { type GpuResources, packWords } from "../gpu/resources";
import { type GpuContext, type GpuStepper, type Program, SURVEY_PARTS } from "../solver/contract";
import { createRowKernel, matrixBindings, type RowStage } from "../solver/rows";
import { combineCode } from "../solver/survey-code";
import { type OverlapData, TRAIT_STRIDE } from "./data";
import { type Gather, GATHER_STRIDE, isGather, isSweep, RUN_STRIDE, type Sweep } from "./sweeps";

/** As in `sweep.wgsl`. */
const PIECE = 16;

export function createGpuStepper(program: Program<OverlapData>, context: GpuContext): GpuStepper {
  return passStepper(program, context, pictureCode, pictureBindings(context.resources, program.data));
}

/** Runs a list of passes. The `picture` defines `fieldsAt` and `energyAt`, and binds the state after its own buffers. */
export function passStepper(
  { data, signals: { length: signalCount } }: Program<Omit<OverlapData, "picture">>,
  { resources, signals, surveys }: GpuContext,
  picture: string,
  buffers: Binding[],
): GpuStepper {
  const state = resources.storage("state", data.initialState ?? data.stateSize);
  const kernels = data.passes.map((pass, k) => {
    if (isSweep(pass)) return createSweepKernel(resources, `pass ${k}`, pass, state);
    if (isGather(pass)) return createGatherKernel(resources, `pass ${k}`, pass, state);
    return createRowKernel(resources, `pass ${k}`, roundedRows(pass), { state, signals, signalCount });
  });
  const code = delaysCode + picture;
  const bindings = [...buffers, { read: state }];
  // The painter has bindings 0 to 2 and the survey only the first, so it fills the others with a uniform.
  const [filler] = bindings;
  return {
    state,
    step: (pass, slot) => {
      for (const k of data.order) kernels[k](pass, slot);
    },
    survey: createKernel(resources.device, {
      code: code + surveyCode + combineCode,
      entryPoint: "survey",
      bindings: [{ write: surveys }, filler, filler, ...bindings],
      workgroups: [SURVEY_PARTS],
    }),
    fields: { code, bindings },
    takeOver: (encoder, previous) => encoder.copyBufferToBuffer(previous, 0, state, 0, state.size),
  };
}

function createGatherKernel(
  resources: GpuResources,
  label: string,
  gather: Gather,
  state: GPUBuffer,
): Kernel {
  const { nodes, planes, width, depth } = gather;
  const count = nodes.length / GATHER_STRIDE;
  const weights = gather.weights.slice();
  for (let first = 0; first < weights.length; first += 2 * width + depth)
    [width, width, depth].forEach((length, axis) => keepSums(weights, first + axis * width, length, 1));
  const sizes = [count, planes.length, width, depth].map((u32) => ({ u32 }));
  return createKernel(resources.device, {
    code: listIndexCode + gatherCode,
    entryPoint: "gather",
    workgroups: listWorkgroups(count * planes.length),
    bindings: [
      { uniform: resources.uniform(label, sizes) },
      { write: state },
      { read: resources.storage(`${label} nodes`, nodes) },
      { read: resources.storage(`${label} planes`, planes) },
      { read: resources.storage(`${label} weights`, weights) },
    ],
  });
}

function createSweepKernel(resources: GpuResources, label: string, sweep: Sweep, state: GPUBuffer): Kernel {
  const { runs, shifts } = sweep;
  const weights = sweep.weights.slice();
  const pieces: number[] = [];
  const rounded = new Set<number>();
  for (let run = 0; run < runs.length / RUN_STRIDE; run++) {
    const [, length, , taps, first, varies] = runs.subarray(RUN_STRIDE * run);
    for (let along = 0; along < length; along += PIECE) pieces.push(run, along);
    if (rounded.has(first)) continue;
    rounded.add(first);
    const stride = varies ? length : 1;
    for (let along = 0; along < stride; along++) keepSums(weights, first + along, taps, stride);
  }
  return createKernel(resources.device, {
    code: listIndexCode + sweepCode,
    entryPoint: "sweep",
    workgroups: listWorkgroups((PIECE * pieces.length) / 2),
    bindings: [
      { uniform: resources.uniform(label, [{ u32: pieces.length / 2 }]) },
      { write: state },
      { read: resources.storage(`${label} pieces`, Uint32Array.from(pieces)) },
      { read: resources.storage(`${label} runs`, runs) },
      { read: resources.storage(`${label} shifts`, shifts) },
      { read: resources.storage(`${label} weights`, weights) },
    ],
  });
}

function roundedRows(stage: RowStage): RowStage {
  const { offsets, targets } = stage;
  const weights = stage.weights.slice();
  targets.forEach((_, row) => keepSums(weights, offsets[row], offsets[row + 1] - offsets[row], 1));
  return { ...stage, weights };
}

/**
 * Rounds weights to float32 so that every partial sum that was 0 or 1 still is. Otherwise a constant field would feel
 * a false mass term, and could grow.
 */
function keepSums(weights: Float64Array, first: number, count: number, stride: number): void {
  const end = first + count * stride;
  let largest = 0;
  for (let k = first; k < end; k += stride) largest = Math.max(largest, Math.abs(weights[k]));
  const quantum = 2 ** (Math.ceil(Math.log2(1.01 * largest)) - 24);
  for (let k = first, carried = 0; k < end && largest > 0; k += stride) {
    const wanted = weights[k] + carried;
    weights[k] = quantum * Math.round(wanted / quantum);
    carried = wanted - weights[k];
  }
}

function pictureBindings(resources: GpuResources, { picture, watched }: OverlapData): Binding[] {
  const { width, pixels, patterns, traits, waves } = picture;
  // The `Pattern` structs, each padded to 32 bytes.
  const words = new Uint32Array((8 * traits.length) / TRAIT_STRIDE);
  const floats = new Float32Array(words.buffer);
  for (let pattern = 0; 8 * pattern < words.length; pattern++) {
    words.set(patterns.offsets.subarray(3 * pattern, 3 * pattern + 4), 8 * pattern);
    floats.set(traits.subarray(TRAIT_STRIDE * pattern, TRAIT_STRIDE * (pattern + 1)), 8 * pattern + 4);
  }
  const waveWords = waves.flatMap(({ slope, admittance, offset, start }) => [
    ...[...slope, ...admittance, offset].map((f32) => ({ f32 })),
    { u32: start },
  ]);
  const sizes = [width, pixels.length / 2, waves.length, watched].map((u32) => ({ u32 }));
  return [
    { uniform: resources.uniform("picture", sizes) },
    { read: resources.storage("pixels", pixels) },
    { read: resources.storage("patterns", words) },
    matrixBindings(resources, "patterns", patterns)[1],
    { read: resources.storage("waves", packWords(waveWords)) },
  ];
}
