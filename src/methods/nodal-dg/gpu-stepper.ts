/** The WGSL stepper: a face pass and a volume pass for each Runge-Kutta stage. Its twin is `cpu-stepper.ts`. */
import facesCode from "../../../shaders/dg/faces.wgsl?raw";
import fieldsCode from "../../../shaders/dg/fields.wgsl?raw";
import powersCode from "../../../shaders/dg/powers.wgsl?raw";
import surveyCode from "../../../shaders/dg/survey.wgsl?raw";
import tablesCode from "../../../shaders/dg/tables.wgsl?raw";
import volumeCode from "../../../shaders/dg/volume.wgsl?raw";
import { type Binding, createKernel, inTurn, type Kernel, listWorkgroups } from "../../gpu/kernel";
import { packWords } from "../../gpu/resources";
import { STAGES } from "../../numerics/low-storage-rk";
import { type GpuContext, type GpuStepper, type Program, SURVEY_PARTS } from "../../solver/contract";
import { createRowKernel } from "../../solver/rows";
import { combineCode } from "../../solver/survey-code";
import type { DgData, Shape } from "./data";

/** As declared in `tables.wgsl`. */
const THREADS = 128;
const SHAPE_ORDER: (keyof Shape)[] = [
  "elements",
  "degree",
  "nodes",
  "stride",
  "toResidual",
  "polesOnFlux",
  "elementReals",
  "faceReals",
  "toGauss",
  "toPowers",
  "elementLinks",
  "faceLinks",
  "sideNodes",
  "outerNodes",
];

/** A workgroup takes as many whole items as its threads can, at one thread a node. */
const workgroupsFor = (items: number, nodesEach: number): [number, number] =>
  listWorkgroups(64 * Math.ceil(items / Math.floor(THREADS / nodesEach)));

export function createGpuStepper(program: Program<DgData>, context: GpuContext): GpuStepper {
  const { data, dt } = program;
  const { shape } = data;
  const { resources, signals, surveys } = context;
  const state = resources.storage("state", data.stateSize);
  if (data.initial) resources.write(state, data.initial);
  const tables: Binding[] = [
    {
      uniform: resources.uniform("shape", [
        ...SHAPE_ORDER.map((key) => ({ u32: shape[key] })),
        { f32: data.shift },
      ]),
    },
    { read: resources.storage("reals", data.reals) },
    { read: resources.storage("links", data.links) },
    { write: state },
  ];
  const kernel = (
    code: string,
    entryPoint: string,
    workgroups: [number, number],
    ...bindings: Binding[]
  ): Kernel =>
    createKernel(resources.device, {
      code: tablesCode + code,
      entryPoint,
      workgroups,
      bindings: [...tables, ...bindings],
    });

  const fluxes = resources.storage("fluxes", 12 * (shape.degree + 1) * shape.elements);
  const byElement = workgroupsFor(shape.elements, shape.nodes);
  const faces = kernel(facesCode, "updateFaces", workgroupsFor(3 * shape.elements, shape.degree + 1), {
    write: fluxes,
  });
  const passes = STAGES.flatMap(({ b }, stage) => {
    const nextA = STAGES[(stage + 1) % STAGES.length].a;
    const coefficients = resources.uniform("stage", [{ f32: dt }, { f32: b }, { f32: nextA }]);
    return [
      createRowKernel(resources, "sources", data.drives[stage], {
        state,
        signals,
        signalCount: program.signals.length,
      }),
      faces,
      kernel(volumeCode, "updateElements", byElement, { read: fluxes }, { uniform: coefficients }),
    ];
  });

  const powers = resources.storage("powers", 4 * shape.nodes * shape.elements);
  return {
    state,
    step: inTurn(passes),
    survey: kernel(surveyCode + combineCode, "survey", [SURVEY_PARTS, 1], { write: surveys }),
    fields: {
      code: fieldsCode,
      prepare: kernel(powersCode, "toPowers", byElement, { write: powers }),
      bindings: [...pictureBindings(program, context), { read: powers }, { read: state }],
    },
    takeOver: (encoder, previous) => encoder.copyBufferToBuffer(previous, 0, state, 0, 4 * shape.toResidual),
  };
}

/** As `fields.wgsl` declares them. */
function pictureBindings({ data, raster }: Program<DgData>, { resources }: GpuContext): Binding[] {
  const { shape, pixels, waves, isScattered } = data;
  const places = new Float32Array(3 * pixels.elements.length);
  const elements = new Int32Array(places.buffer);
  pixels.elements.forEach((element, pixel) => {
    elements[3 * pixel] = element;
    places[3 * pixel + 1] = pixels.weights[2 * pixel];
    places[3 * pixel + 2] = pixels.weights[2 * pixel + 1];
  });
  const waveWords = waves.flatMap(({ slope, admittance, offset, start }) => [
    ...[...slope, ...admittance, offset].map((f32) => ({ f32 })),
    { u32: start },
  ]);
  const picture = [raster.width, shape.degree, waves.length, isScattered ? 1 : 0].map((u32) => ({ u32 }));
  return [
    { uniform: resources.uniform("picture", picture) },
    { read: resources.storage("pixel places", elements) },
    { read: resources.storage("plane waves", packWords(waveWords)) },
  ];
}
