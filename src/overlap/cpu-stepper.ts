/** The float64 reference for overlapping grids. */
import { peakOf } from "../numerics/arrays";
import type { CpuStepper, Survey } from "../solver/contract";
import type { RowStage } from "../solver/rows";
import { instantiate } from "../solver/wasm";
import { rowLists, WasmRows } from "../solver/wasm-rows";
import { type OverlapData, type Picture, TRAIT_STRIDE } from "./data";
import sweepModule from "./sweep.as";
import { isGather, isSweep, type Pass } from "./sweeps";

type Kernels = Record<"sweep" | "gather", (...addresses: number[]) => void>;

/** Runs passes on a state of its own. */
export class PassRunner {
  readonly state: Float64Array;
  private readonly rows: WasmRows;
  private readonly actions: (() => void)[];

  constructor(
    passes: readonly Pass[],
    order: readonly number[],
    start: Float64Array | number,
    signalCount: number,
  ) {
    const stages = passes.filter((pass): pass is RowStage => "targets" in pass);
    const tables: Record<string, Int32Array | Float64Array> = {};
    passes.forEach((pass, k) => {
      if (isSweep(pass))
        for (const name of ["runs", "shifts", "weights"] as const) tables[name + k] = pass[name];
      if (isGather(pass))
        for (const name of ["nodes", "planes", "weights"] as const) tables[name + k] = pass[name];
    });
    // A pair of values may be loaded from the very end of any array.
    const arrays = { state: start, ...rowLists(stages, signalCount), ...tables, slack: 2 };
    const { kernels, memory, views } = instantiate<Kernels, typeof arrays>(sweepModule, arrays);
    this.state = views.state;
    this.rows = new WasmRows(memory, views.state, stages, views);
    this.actions = order.map((k) => {
      const pass = passes[k];
      if ("targets" in pass) return () => this.rows.apply(pass);
      const state = views.state.byteOffset;
      const addressOf = (name: string): number => (views as unknown as typeof tables)[name + k].byteOffset;
      const weights = addressOf("weights");
      if (isGather(pass)) {
        const [nodes, planes] = ["nodes", "planes"].map(addressOf);
        const [nodesEnd, planesEnd] = [nodes + pass.nodes.byteLength, planes + pass.planes.byteLength];
        return () =>
          kernels.gather(state, nodes, nodesEnd, planes, planesEnd, weights, pass.width, pass.depth);
      }
      const [runs, shifts] = ["runs", "shifts"].map(addressOf);
      return () => kernels.sweep(state, runs, runs + pass.runs.byteLength, shifts, weights);
    });
  }

  step(signals: Float64Array, offset: number): void {
    this.rows.setSignals(signals, offset);
    for (const action of this.actions) action();
  }
}

export class OverlapCpuStepper extends PassRunner implements CpuStepper {
  private readonly fields = new Float64Array(3);

  constructor(
    private readonly data: OverlapData,
    signalCount: number,
  ) {
    super(data.passes, data.order, data.initialState ?? data.stateSize, signalCount);
  }

  survey(): Survey {
    const { state, fields } = this;
    const { picture, watched } = this.data;
    let energy = 0;
    for (let pixel = 0; pixel < picture.pixels.length / 2; pixel++) {
      const trait = TRAIT_STRIDE * picture.pixels[2 * pixel + 1];
      readPixel(picture, state, pixel, false, fields);
      energy +=
        picture.traits[trait] * fields[0] ** 2 +
        picture.traits[trait + 1] * (fields[1] ** 2 + fields[2] ** 2);
    }
    return { energy, peak: peakOf(state, watched) };
  }

  readFields(scattered: boolean, fields: Float32Array | Float64Array): void {
    const { picture } = this.data;
    for (let pixel = 0; pixel < picture.pixels.length / 2; pixel++) {
      readPixel(picture, this.state, pixel, scattered, this.fields);
      for (let component = 0; component < 3; component++)
        fields[3 * pixel + component] = this.fields[component];
    }
  }

  takeOver(previous: Float64Array): void {
    this.state.set(previous);
  }
}

/** The twin of `fieldsAt` in `shaders/overlap/picture.wgsl`. */
function readPixel(
  picture: Picture,
  state: Float64Array,
  pixel: number,
  scattered: boolean,
  fields: Float64Array,
): void {
  const { offsets, columns, weights } = picture.patterns;
  const anchor = picture.pixels[2 * pixel];
  const pattern = picture.pixels[2 * pixel + 1];
  for (let component = 0, row = 3 * pattern; component < 3; component++, row++) {
    let total = 0;
    for (let entry = offsets[row], end = offsets[row + 1]; entry < end; entry++)
      total += weights[entry] * state[anchor + columns[entry]];
    fields[component] = total;
  }
  const share = pattern === 0 ? 0 : picture.traits[TRAIT_STRIDE * pattern + 2] - Number(scattered);
  for (let k = 0; share !== 0 && k < picture.waves.length; k++) {
    const wave = picture.waves[k];
    const delay = wave.slope[0] * (pixel % picture.width) + wave.slope[1] * Math.floor(pixel / picture.width);
    const u = share * delayedAt(state, wave.start, delay + wave.offset);
    fields[0] += u;
    fields[1] += u * wave.admittance[0];
    fields[2] += u * wave.admittance[1];
  }
}

/** Lagrange's formula on the six delays from −2 to 3. The twin of `shaders/overlap/delays.wgsl`. */
export function delayedAt(state: Float64Array, start: number, delay: number): number {
  const at = start + Math.floor(delay);
  const t = delay - Math.floor(delay);
  const inner = t * (t - 1);
  const middle = (t + 1) * (t - 2);
  const outer = (t + 2) * (t - 3);
  return (
    (middle * outer * (t * state[at + 1] - (t - 1) * state[at])) / 12 +
    (inner * outer * ((t - 2) * state[at - 1] - (t + 1) * state[at + 2])) / 24 +
    (inner * middle * ((t + 2) * state[at + 3] - (t - 3) * state[at - 2])) / 120
  );
}
