/** Steps nodal DG on tetrahedra in WGSL. A stage is a pass over the faces, the nodes, the curved elements' points, and the nodes again. */
import fieldsCode from "../../../../shaders/dg-solid/fields.wgsl?raw";
import stageCode from "../../../../shaders/dg-solid/stage.wgsl?raw";
import surveyCode from "../../../../shaders/dg-solid/survey.wgsl?raw";
import tablesCode from "../../../../shaders/dg-solid/tables.wgsl?raw";
import listIndexCode from "../../../../shaders/rows/list-index.wgsl?raw";
import { type Binding, createKernel, type Kernel, listWorkgroups } from "../../../gpu/kernel";
import { packWords, type Words } from "../../../gpu/resources";
import { STAGES } from "../../../numerics/low-storage-rk";
import { type GpuContext, type Program, SURVEY_PARTS } from "../../../solver/contract";
import { createRowKernel } from "../../../solver/rows";
import type { SolidGpuStepper } from "../../../solver/solid-contract";
import { combineCode } from "../../../solver/survey-code";
import type { Shape, SolidDgData } from "./data";

/** The members of `Shape` in `tables.wgsl`, in order. */
const SHAPE_KEYS: (keyof Shape)[] = [
  "elements",
  "nodes",
  "faceNodes",
  "points",
  "toResidual",
  "toCurl",
  "slopes",
  "lift",
  "toPoints",
  "fromPoints",
  "weights",
  "tensors",
  "faceList",
];

export function createGpuStepper(
  { data, dt, raster, signals: wanted }: Program<SolidDgData>,
  { resources, signals, surveys }: GpuContext,
): SolidGpuStepper {
  const { shape, weighted, picture } = data;
  const state = resources.storage("state", data.stateSize);
  if (data.initialFields) resources.write(state, data.initialFields);
  const counts = [
    ...SHAPE_KEYS.map((key) => shape[key]),
    weighted.length,
    raster.width,
    raster.height,
    picture.waves.length,
  ];
  const tables: Binding[] = [
    {
      uniform: resources.uniform(
        "shape",
        counts.map((u32) => ({ u32 })),
      ),
    },
    { write: state },
    { read: resources.storage("reals", data.reals) },
    { read: resources.storage("links", data.links) },
  ];
  const [faceNodes, nodes, points] = [
    4 * shape.faceNodes * shape.elements,
    shape.nodes * shape.elements,
    shape.points * weighted.length,
  ];
  const working = [
    { write: resources.storage("fluxes and points", 6 * Math.max(faceNodes, points)) },
    { read: resources.storage("weighted elements", weighted) },
  ];
  const kernel = (code: string, entryPoint: string, own: Binding[], workgroups: [number, number?]): Kernel =>
    createKernel(resources.device, {
      code: listIndexCode + tablesCode + code,
      entryPoint,
      bindings: [...own, ...tables],
      workgroups,
    });

  const inputs = { state, signals, signalCount: wanted.length };
  const passes = STAGES.flatMap(({ a, b }, stage) => {
    const own = [
      {
        uniform: resources.uniform(
          "stage",
          [a, b, dt].map((f32) => ({ f32 })),
        ),
      },
      ...working,
    ];
    const pass = (entryPoint: string, count: number): Kernel[] =>
      count > 0 ? [kernel(stageCode, entryPoint, own, listWorkgroups(count))] : [];
    return [
      createRowKernel(resources, "incident", data.stages[stage].incident, inputs),
      ...pass("findFluxes", faceNodes),
      ...pass("findCurls", nodes),
      createRowKernel(resources, "currents", data.stages[stage].currents, inputs),
      ...pass("weigh", points),
      ...pass("finishStage", nodes),
    ];
  });

  const floats = (values: number[]): Words => values.map((f32) => ({ f32 }));
  const waves = picture.waves.flatMap(({ start, slope, offset, electric, magnetic }) => [
    ...floats([...slope, offset, ...electric]),
    { u32: start },
    ...floats([...magnetic, 0]),
  ]);
  const painted = [
    { read: resources.storage("voxel elements", picture.elements) },
    { read: resources.storage("voxel weights", picture.weights) },
    { read: resources.storage("plane waves", waves.length > 0 ? packWords(waves) : 12) },
  ];
  // The tables are bindings 3 to 6 in every kernel, so the survey fills the two that it does not need.
  const unused = working[1];
  return {
    state,
    step: (pass, slot) => passes.forEach((each) => each(pass, slot)),
    survey: kernel(surveyCode + combineCode, "survey", [{ write: surveys }, unused, unused], [SURVEY_PARTS]),
    fields: { code: tablesCode + fieldsCode, bindings: [...tables, ...painted] },
  };
}
