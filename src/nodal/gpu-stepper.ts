import fieldsCode from "../../shaders/nodal/fields.wgsl?raw";
import limiterCode from "../../shaders/nodal/limiter.wgsl?raw";
import nodesCode from "../../shaders/nodal/nodes.wgsl?raw";
import stepCode from "../../shaders/nodal/step.wgsl?raw";
import surveyCode from "../../shaders/nodal/survey.wgsl?raw";
import fluxCode from "../../shaders/nodal/flux.wgsl?raw";
import gridCode from "../../shaders/staggered/grid.wgsl?raw";
import incidentCode from "../../shaders/staggered/incident.wgsl?raw";
import { type Binding, createKernel, inTurn, type Kernel } from "../gpu/kernel";
import { packWords, type Words } from "../gpu/resources";
import { wrap } from "../numerics/scalar";
import { type GpuContext, type GpuStepper, type Program, SURVEY_PARTS } from "../solver/contract";
import { createRowKernel, type RowStage } from "../solver/rows";
import { reduceCode } from "../solver/survey-code";
import { cellWorkgroups, gridWords, lineWords } from "../staggered/gpu-grid";
import type { NodalData } from "./data";
import { createMemoryKernels } from "./gpu-memory";
import type { MemoryKernels } from "./memory";

/** Weights below 8 that are multiples of this are exact in float32. */
const QUANTUM = 2 ** -21;

export function createGpuStepper(
  program: Program<NodalData>,
  { resources, signals, surveys }: GpuContext,
  memoryKernels?: MemoryKernels,
): GpuStepper {
  const { data } = program;
  const state = resources.storage("state", data.initialState ?? data.stateSize);
  const kinds = new Uint32Array(Math.ceil(data.kinds.length / 2));
  new Uint16Array(kinds.buffer).set(data.kinds);
  const shared: Binding[] = [
    { uniform: resources.uniform("grid", gridWords(program)) },
    {
      uniform: resources.uniform("layout", [
        { u32: data.changeStart ?? 0 },
        { u32: data.extraFluxStart ?? 0 },
      ]),
    },
    { read: resources.storage("kinds", kinds) },
    { read: resources.storage("palette", packWords(paletteWords(data))) },
  ];
  const taps = { read: resources.storage("taps", packWords(tapWords(data))) };
  const decays = {
    read: resources.storage("sponge", Float64Array.from([...data.decay[0], ...data.decay[1]])),
  };

  const overNodes = (entryPoint: string): Kernel =>
    createKernel(resources.device, {
      code: gridCode + nodesCode + stepCode + limiterCode,
      entryPoint,
      constants: { TAPS: data.offsets.length, LEAPFROG: Number(data.changeStart === undefined) },
      bindings: [...shared, { write: state }, taps, decays],
      workgroups: cellWorkgroups(data.grid),
    });
  const rows = (label: string, stage: RowStage): Kernel =>
    createRowKernel(resources, `${label} rows`, stage, {
      state,
      signals,
      signalCount: program.signals.length,
    });
  const remembering =
    data.memory && memoryKernels
      ? createMemoryKernels(resources, data.memory, memoryKernels.code, state, data.kinds.length)
      : [];
  const [predict, correct] = [remembering.slice(0, 1), remembering.slice(1)];
  const { faces, dissipation } = data;
  const overFaces = faces && [
    rows("slope", withExactSums(faces.slopes)),
    ...predict,
    rows("node", faces.nodes),
    rows("correction", withExactSums(faces.corrections)),
    ...correct,
    rows("spread", withExactSums(faces.spread)),
  ];
  const passes = [
    ...(dissipation ? [rows("opening", dissipation.open)] : []),
    ...(overFaces ?? predict),
    overNodes("applyStencil"),
    rows("irregular", withExactSums(data.stages.irregular)),
    ...(data.isLimited ? [overNodes("limit")] : []),
    rows("coupling", data.stages.coupling),
    ...(faces ? [] : correct),
    ...(dissipation
      ? [rows("closing", dissipation.close), rows("dissipation", withExactSums(dissipation.apply))]
      : []),
    overNodes("commit"),
    rows("finish", data.stages.finish),
  ];

  const readerCode = gridCode + nodesCode + fluxCode;
  return {
    state,
    step: inTurn(passes),
    survey: createKernel(resources.device, {
      code: readerCode + surveyCode + reduceCode,
      entryPoint: "survey",
      bindings: [...shared, { read: state }, { write: surveys }],
      workgroups: [SURVEY_PARTS],
    }),
    fields: {
      code: readerCode + incidentCode + fieldsCode,
      bindings: [
        ...shared,
        { read: state },
        { read: resources.storage("incident lines", packWords(lineWords(data))) },
      ],
    },
    takeOver: (encoder, previous) => encoder.copyBufferToBuffer(previous, 0, state, 0, state.size),
  };
}

/**
 * Rounds the rows' weights so that float32 keeps their sums. A sum that was meant to be 0 and is not acts as a false
 * mass term, under which a constant field would oscillate or grow.
 */
function withExactSums(stage: RowStage): RowStage {
  const weights = stage.weights.slice();
  for (let row = 0; row < stage.targets.length; row++) {
    let carried = 0;
    for (let entry = stage.offsets[row]; entry < stage.offsets[row + 1]; entry++) {
      const wanted = stage.weights[entry] + carried;
      weights[entry] = QUANTUM * Math.round(wanted / QUANTUM);
      carried = wanted - weights[entry];
    }
  }
  return { ...stage, weights };
}

/** The `Kind` structs of `nodes.wgsl`. */
const paletteWords = ({ palette }: NodalData): Words =>
  palette.flatMap(({ faceGains, gain, stencil }) => [
    { f32: faceGains[0] },
    { f32: faceGains[1] },
    { f32: gain },
    { u32: stencil },
  ]);

/** The `Tap` structs of `step.wgsl`, each padded to 32 bytes. */
function tapWords({ offsets, weights, grid }: NodalData): Words {
  return Array.from({ length: weights.length / 4 }, (_, tap) => [
    ...Array.from(weights.subarray(4 * tap, 4 * tap + 4), (f32) => ({ f32 })),
    ...offsets[tap % offsets.length].map((shift, axis) => ({ u32: wrap(shift, grid[axis].size) })),
    { u32: 0 },
    { u32: 0 },
  ]).flat();
}
