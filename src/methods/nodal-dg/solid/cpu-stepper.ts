/** The float64 reference for nodal DG on tetrahedra. The operator itself is in `step.as`. */
import { cross, dot, type Vector } from "../../../geometry/vectors";
import { peakOf } from "../../../numerics/arrays";
import { lagrangeStencil } from "../../../numerics/interpolation";
import { STAGES } from "../../../numerics/low-storage-rk";
import { sum } from "../../../numerics/scalar";
import type { Program, Survey } from "../../../solver/contract";
import type { RowStage } from "../../../solver/rows";
import type { SolidCpuStepper } from "../../../solver/solid-contract";
import { instantiate } from "../../../solver/wasm";
import { rowLists, WasmRows } from "../../../solver/wasm-rows";
import {
  COMPLIANCE,
  FIXED_LINKS,
  NONE,
  type Operator,
  REALS,
  type SolidDgData,
  TENSOR_REALS,
  VOLUME,
} from "./data";
import stepModule from "./step.as";

type Kernels = Record<
  "configure" | "placeMatrices" | "findCurls" | "finishStage",
  (...args: number[]) => void
>;

export function startKernels(
  { shape, reals, links }: Operator,
  stateSize: number,
  stages: RowStage[] = [],
  signals = 0,
): { kernels: Kernels; state: Float64Array; rows: WasmRows } {
  const { elements, nodes, faceNodes, points } = shape;
  const arrays = {
    state: stateSize,
    reals,
    links,
    scratch: 6 * Math.max(nodes, 4 * faceNodes, points),
    ...rowLists(stages, signals),
  };
  const { kernels, views, memory } = instantiate<Kernels, typeof arrays>(stepModule, arrays);
  const places = [views.state, views.reals, views.links, views.scratch].map(({ byteOffset }) => byteOffset);
  kernels.configure(...places, elements, nodes, faceNodes, points, shape.toResidual, shape.toCurl);
  kernels.placeMatrices(shape.slopes, shape.lift, shape.toPoints, shape.fromPoints, shape.faceList);
  return { kernels, state: views.state, rows: new WasmRows(memory, views.state, stages, views) };
}

/** vᵀ T⁻¹ v, for a symmetric T given as xx, yy, zz, yz, zx and xy. */
function inverseForm([xx, yy, zz, yz, zx, xy]: Float64Array, v: Vector): number {
  const [a, b, c]: Vector[] = [
    [xx, xy, zx],
    [xy, yy, yz],
    [zx, yz, zz],
  ];
  return (
    (v[0] * dot(v, cross(b, c)) + v[1] * dot(v, cross(c, a)) + v[2] * dot(v, cross(a, b))) /
    dot(a, cross(b, c))
  );
}

export class SolidDgStepper implements SolidCpuStepper {
  readonly state: Float64Array;
  private readonly kernels: Kernels;
  private readonly rows: WasmRows;

  constructor(private readonly program: Program<SolidDgData>) {
    const { data, signals } = program;
    const stages = data.stages.flatMap(({ incident, currents }) => [incident, currents]);
    ({
      state: this.state,
      kernels: this.kernels,
      rows: this.rows,
    } = startKernels(data, data.stateSize, stages, signals.length));
    if (data.initialFields) this.state.set(data.initialFields);
  }

  step(signals: Float64Array, offset: number): void {
    const { kernels, rows, program } = this;
    rows.setSignals(signals, offset);
    STAGES.forEach(({ a, b }, stage) => {
      rows.apply(program.data.stages[stage].incident);
      kernels.findCurls();
      rows.apply(program.data.stages[stage].currents);
      kernels.finishStage(a, b, program.dt);
    });
  }

  /** Its twin is `shaders/dg-solid/survey.wgsl`. */
  survey(): Survey {
    const { state } = this;
    const { shape, reals, links } = this.program.data;
    const { elements, nodes, points } = shape;
    const peak = peakOf(state, 6 * elements * nodes);
    let energy = 0;
    for (let element = 0; element < elements; element++) {
      const volume = reals[REALS * element + VOLUME];
      const tensors = links[(FIXED_LINKS + 4 * shape.faceNodes) * element];
      for (let point = 0; volume > 0 && point < points; point++) {
        const tensor = tensors + TENSOR_REALS * point;
        for (let field = 0; field < 2; field++) {
          const value = this.interpolate(element, field, reals, shape.toPoints + point * nodes);
          const twice =
            tensors === NONE
              ? dot(value, value) / reals[REALS * element + COMPLIANCE + field]
              : inverseForm(reals.subarray(tensor, tensor + 6), value) / reals[tensor + 6 + field];
          energy += (volume * reals[shape.weights + point] * twice) / 2;
        }
      }
    }
    return { energy, peak };
  }

  /** Its twin is `shaders/dg-solid/fields.wgsl`. */
  readFields(scattered: boolean, fields: Float32Array | Float64Array): void {
    const { data, raster } = this.program;
    const { elements, weights, waves } = data.picture;
    fields.fill(0);
    elements.forEach((element, voxel) => {
      const first = voxel * (9 + data.shape.nodes);
      for (let field = 0; element !== NONE && field < 2; field++) {
        const [x, y, z] = this.interpolate(element, field, weights, first + 9);
        for (let axis = 0; axis < 3; axis++)
          fields[6 * voxel + 3 * field + axis] =
            x * weights[first + axis] + y * weights[first + 3 + axis] + z * weights[first + 6 + axis];
      }
      const row = Math.floor(voxel / raster.width);
      for (const { start, slope, offset, electric, magnetic } of scattered ? waves : []) {
        const stencil = lagrangeStencil(
          dot(slope, [voxel % raster.width, row % raster.height, Math.floor(row / raster.height)]) + offset,
          4,
        );
        const size = sum(stencil.weights.map((weight, k) => weight * this.state[start + stencil.first + k]));
        [...electric, ...magnetic].forEach(
          (part, component) => (fields[6 * voxel + component] -= size * part),
        );
      }
    });
  }

  /** E for field 0, or H for 1, with the nodes weighted by a row of `table`. */
  private interpolate(
    element: number,
    field: number,
    table: Float32Array | Float64Array,
    row: number,
  ): Vector {
    const { state } = this;
    const { nodes } = this.program.data.shape;
    let [x, y, z] = [0, 0, 0];
    for (let node = 0, at = 6 * element * nodes + field; node < nodes; node++, at += 6) {
      x += table[row + node] * state[at];
      y += table[row + node] * state[at + 2];
      z += table[row + node] * state[at + 4];
    }
    return [x, y, z];
  }
}
