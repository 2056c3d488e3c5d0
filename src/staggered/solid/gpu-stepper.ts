/** Steps the 3D grid in WGSL: the regular update of each half, and a dispatch for each stage of rows. */
import fieldsCode from "../../../shaders/solid/fields.wgsl?raw";
import gridCode from "../../../shaders/solid/grid.wgsl?raw";
import poleEnergyCode from "../../../shaders/solid/pole-energy.wgsl?raw";
import reduceCode from "../../../shaders/solid/reduce.wgsl?raw";
import surveyCode from "../../../shaders/solid/survey.wgsl?raw";
import { cross } from "../../geometry/vectors";
import { bankAccess, createBanks } from "../../gpu/banks";
import { createKernel, inTurn, type Kernel } from "../../gpu/kernel";
import { packWords, type Words } from "../../gpu/resources";
import { type GpuContext, type Program, SURVEY_PARTS } from "../../solver/contract";
import { createRowKernel } from "../../solver/rows";
import type { SolidGpuStepper } from "../../solver/solid-contract";
import { combineCode } from "../../solver/survey-code";
import { createGpuPolarization } from "../gpu-polarization";
import { type SolidData, STAGES } from "./data";
import { regularKernels } from "./gpu-variants";

const integers = (values: readonly number[]): Words => values.map((u32) => ({ u32 }));
const floats = (values: readonly number[]): Words => values.map((f32) => ({ f32 }));

/** The `Grid` of `grid.wgsl`. Each vector is followed by a scalar, which fills its alignment. */
function gridWords(
  { grid, absorbers, kinds, auxiliaries, rasterStride, lines }: SolidData,
  dt: number,
): Words {
  const { layers, longest, profiles } = absorbers;
  return [
    ...integers([...grid.map(({ size }) => size), longest]),
    ...integers([...grid.map(({ first }) => first), kinds.length]),
    ...integers([...grid.map(({ count }) => count), kinds.length + profiles.length]),
    ...floats([...grid.map(({ spacing }) => 1 / spacing), dt]),
    ...integers([...layers.map(({ low }) => low), auxiliaries.start]),
    ...integers([...layers.map(({ high }) => high), auxiliaries.inertias.length]),
    ...integers([...layers.map(({ count }) => count), rasterStride]),
    ...integers([...layers.map(({ memoryStart }) => memoryStart), lines.length]),
  ];
}

export function createGpuStepper(
  { data, dt, signals: wanted }: Program<SolidData>,
  context: GpuContext,
): SolidGpuStepper {
  const { resources, signals, surveys } = context;
  const { device } = resources;
  const { kinds, absorbers, auxiliaries, polarization } = data;
  const banks = createBanks(resources, data.initialState ?? data.stateSize, data.capacity);
  const access = bankAccess(resources, banks);
  const { constants } = access;
  const table = resources.storage(
    "kinds and profiles",
    kinds.length + absorbers.profiles.length + auxiliaries.inertias.length,
  );
  resources.write(table, kinds);
  resources.write(table, absorbers.profiles, kinds.length);
  resources.write(table, auxiliaries.inertias, kinds.length + absorbers.profiles.length);
  const layout = { uniform: resources.uniform("grid", gridWords(data, dt)) };
  const tables = [{ read: resources.storage("cell kinds", data.cellKinds) }, { read: table }];
  // The banks must be bindings 3 to 6.
  const unused = { read: signals };
  const code = access.code + gridCode;

  const shared = { code, constants, bindings: [...tables, unused, ...access.bindings, layout] };
  const [updateElectric, updateMagnetic] = regularKernels(data, context, shared, banks[0]);
  const poles = createGpuPolarization(resources, polarization, banks);
  const inputs = { state: banks, signals, signalCount: wanted.length };
  const stages = STAGES.flatMap((name) => [
    ...(name === "electric" ? [poles.polarize, updateElectric] : []),
    createRowKernel(resources, name, data.stages[name], inputs),
  ]);

  const surveyKernel = (entryPoint: string, source: string, bindings: typeof access.bindings): Kernel =>
    createKernel(device, {
      code: code + reduceCode + combineCode + source,
      entryPoint,
      constants,
      bindings,
      workgroups: [SURVEY_PARTS],
    });
  const surveyParts = [
    surveyKernel("survey", surveyCode, [...tables, unused, ...access.bindings, layout, { write: surveys }]),
  ];
  if (polarization.runs.length > 0)
    surveyParts.push(
      surveyKernel("addPoles", poles.code + poleEnergyCode, [
        ...poles.bindings,
        ...access.bindings,
        layout,
        { write: surveys },
      ]),
    );

  const lineWords = data.lines.flatMap(
    ({ slope, offset, polarization: electric, direction, scalarStart, fluxStart }) => [
      ...floats([...slope, offset, ...electric]),
      { u32: scalarStart },
      ...floats(cross(direction, electric)),
      { u32: fluxStart },
    ],
  );
  const lines = resources.storage("plane waves", lineWords.length > 0 ? packWords(lineWords) : 12);
  return {
    state: banks[0],
    banks,
    step: inTurn([updateMagnetic, ...stages]),
    survey: inTurn(surveyParts),
    fields: { code: code + fieldsCode, bindings: [...access.bindings, layout, { read: lines }] },
  };
}
