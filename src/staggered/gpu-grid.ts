/** What the GPU steppers of all methods on this grid share. */
import fieldsCode from "../../shaders/staggered/fields.wgsl?raw";
import gridCode from "../../shaders/staggered/grid.wgsl?raw";
import incidentCode from "../../shaders/staggered/incident.wgsl?raw";
import type { Binding } from "../gpu/kernel";
import { type GpuResources, packWords, type Words } from "../gpu/resources";
import type { GpuStepper, Program } from "../solver/contract";
import type { GridLayout, StaggeredData } from "./data";
import { AXES, type Grid } from "./grid";

/** For a kernel with a thread for each cell, in workgroups of 32 × 4. */
export const cellWorkgroups = ([x, y]: Grid): [number, number] => [
  Math.ceil(x.size / 32),
  Math.ceil(y.size / 4),
];

/** The `Grid` struct of `grid.wgsl`. */
export function gridWords({
  data,
  dt,
}: Program<GridLayout & Partial<Pick<StaggeredData, "absorbers" | "energyTerms">>>): Words {
  const { grid, absorbers } = data;
  return [
    ...grid.map(({ size }) => ({ u32: size })),
    ...grid.map(({ spacing }) => ({ f32: 1 / spacing })),
    ...grid.map(({ first }) => ({ u32: first })),
    ...grid.map(({ count }) => ({ u32: count })),
    ...AXES.map((axis) => ({ u32: absorbers?.[axis].lines.length ?? 0 })),
    ...AXES.map((axis) => ({ u32: absorbers?.[axis].memoryStart ?? 0 })),
    { f32: dt },
    { u32: data.energyTerms?.length ?? 0 },
    { u32: data.rasterStride },
    { u32: data.incidentLines.length },
  ];
}

/** The `IncidentLine` structs of `incident.wgsl`, each padded to 32 bytes. */
export function lineWords({ incidentLines }: GridLayout): Words {
  return incidentLines.flatMap(({ direction, slope, offset, scalarStart, fluxStart }) => [
    ...[...direction, ...slope, offset].map((f32) => ({ f32 })),
    ...[scalarStart, fluxStart, 0].map((u32) => ({ u32 })),
  ]);
}

/** The painter's view of a state that starts with u and the two fluxes. */
export function staggeredFields(
  resources: GpuResources,
  layout: GridLayout,
  grid: Binding,
  state: GPUBuffer,
): GpuStepper["fields"] {
  const lines = resources.storage("incident lines", packWords(lineWords(layout)));
  return { code: gridCode + incidentCode + fieldsCode, bindings: [grid, { read: state }, { read: lines }] };
}
