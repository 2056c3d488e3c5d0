/** The float64 stepper. Its twin is `gpu-stepper.ts`. */
import { polynomialAt } from "../../mesh/reference";
import { peakOf } from "../../numerics/arrays";
import { lagrangeStencil } from "../../numerics/interpolation";
import { STAGES } from "../../numerics/low-storage-rk";
import type { CpuStepper, Program, Survey } from "../../solver/contract";
import { applyRows } from "../../solver/rows";
import { instantiate } from "../../solver/wasm";
import { type DgData, NONE, type Operator, WAVE_STENCIL } from "./data";
import code from "./step.as";

interface Kernels {
  setArrays(state: number, reals: number, links: number, fluxes: number, scratch: number): void;
  setSizes(
    elements: number,
    degree: number,
    stride: number,
    toResidual: number,
    polesOnFlux: number,
    shift: number,
  ): void;
  setReals(elements: number, faces: number, toGauss: number): void;
  setLinks(elements: number, faces: number, sideNodes: number, outerNodes: number): void;
  stage(dt: number, b: number, nextA: number): void;
  energy(): number;
  toPowers(matrix: number, powers: number): void;
}

export interface Machine {
  kernels: Kernels;
  state: Float64Array;
  /** The faces' fluxes during a stage. Between steps it is free, and holds every element's fields. */
  spare: Float64Array;
}

export function startKernels({ shape, reals, links, shift }: Operator, stateSize: number): Machine {
  const { elements, degree, stride } = shape;
  const arrays = {
    state: stateSize,
    reals,
    links,
    spare: elements * Math.max(12 * (degree + 1), 3 * stride),
    scratch: 3 * stride,
  };
  const { kernels, views } = instantiate<Kernels, typeof arrays>(code, arrays);
  const { state, spare, scratch } = views;
  kernels.setArrays(
    state.byteOffset,
    views.reals.byteOffset,
    views.links.byteOffset,
    spare.byteOffset,
    scratch.byteOffset,
  );
  kernels.setSizes(elements, degree, stride, shape.toResidual, shape.polesOnFlux, shift);
  kernels.setReals(shape.elementReals, shape.faceReals, shape.toGauss);
  kernels.setLinks(shape.elementLinks, shape.faceLinks, shape.sideNodes, shape.outerNodes);
  return { kernels, state, spare };
}

export class DgCpuStepper implements CpuStepper {
  readonly state: Float64Array;
  private readonly machine: Machine;

  constructor(private readonly program: Program<DgData>) {
    const { data } = program;
    this.machine = startKernels(data, data.stateSize);
    this.state = this.machine.state;
    if (data.initial) this.state.set(data.initial);
  }

  step(signals: Float64Array, offset: number): void {
    const { data, dt } = this.program;
    for (let stage = 0; stage < STAGES.length; stage++) {
      applyRows(data.drives[stage], this.state, signals, offset);
      this.machine.kernels.stage(dt, STAGES[stage].b, STAGES[(stage + 1) % STAGES.length].a);
    }
  }

  survey(): Survey {
    const { elements, stride } = this.program.data.shape;
    const peak = peakOf(this.state, 3 * stride * elements);
    return { energy: this.machine.kernels.energy(), peak };
  }

  readFields(scattered: boolean, fields: Float32Array | Float64Array): void {
    const { shape, pixels, isScattered } = this.program.data;
    const { kernels, spare: powers } = this.machine;
    kernels.toPowers(shape.toPowers, powers.byteOffset);
    fields.fill(0);
    pixels.elements.forEach((element, pixel) => {
      if (element === NONE) return;
      for (let component = 0; component < 3; component++) {
        const start = (3 * element + component) * shape.stride;
        fields[3 * pixel + component] = polynomialAt(
          powers,
          start,
          shape.degree,
          pixels.weights[2 * pixel],
          pixels.weights[2 * pixel + 1],
        );
      }
    });
    if (scattered !== isScattered) this.addIncident(fields, scattered ? -1 : 1);
  }

  takeOver(previous: Float64Array): void {
    this.state.set(previous.subarray(0, this.program.data.shape.toResidual));
  }

  private addIncident(fields: Float32Array | Float64Array, sign: number): void {
    const { data, raster } = this.program;
    for (const { start, slope, offset, admittance } of data.waves) {
      data.pixels.elements.forEach((element, pixel) => {
        if (element === NONE) return;
        const place =
          slope[0] * (pixel % raster.width) + slope[1] * Math.floor(pixel / raster.width) + offset;
        const { first, weights } = lagrangeStencil(place, WAVE_STENCIL);
        const u =
          sign * weights.reduce((total, weight, k) => total + weight * this.state[start + first + k], 0);
        fields[3 * pixel] += u;
        fields[3 * pixel + 1] += admittance[0] * u;
        fields[3 * pixel + 2] += admittance[1] * u;
      });
    }
  }
}
