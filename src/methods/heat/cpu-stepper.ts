/** Steps in float64. The twin of `gpu-stepper.ts` and `shaders/heat`. */
import { flushTiny } from "../../numerics/scalar";
import type { CpuStepper, Program, Survey } from "../../solver/contract";
import { CpuMachine } from "../../solver/machine/cpu";
import { applyRows } from "../../solver/rows";
import { heatAlgebra } from "./algebra";
import { nodeAt, nodeCount, stridesOf } from "./box";
import { FILL_REACH, type HeatData, SOLVES, WORST_RESIDUAL } from "./data";

export class HeatCpuStepper implements CpuStepper {
  readonly state: Float64Array;
  private readonly data: HeatData;
  private readonly u: Float64Array;
  private readonly areas: Float64Array;
  private readonly run: Record<"findSources" | "findChange", () => void>;
  private readonly work: Record<"levels" | "residual" | "change" | "shortfall", Float64Array>;
  private stepsTaken = 0;
  private hasFailed = false;

  constructor({ data }: Program<HeatData>) {
    const nodes = nodeCount(data.box);
    this.data = data;
    this.state = data.initialState.slice();
    this.u = this.state.subarray(0, nodes);
    this.areas = this.state.subarray(nodes);
    const { layout, findSources, findChange, levels, residual, change, shortfall } = heatAlgebra(
      data,
      "double",
    );
    const machine = new CpuMachine(layout, { findSources, findChange });
    this.run = machine.run;
    this.work = {
      levels: machine.view(levels),
      residual: machine.view(residual),
      change: machine.view(change),
      shortfall: machine.view(shortfall),
    };
  }

  step(signals: Float64Array, offset: number): void {
    const { data, u, areas, work } = this;
    for (const { moment, stretch } of SOLVES[this.stepsTaken++ < data.smoothSteps ? "smooth" : "centred"]) {
      applyRows(data.levelRows[moment], work.levels, signals, offset);
      this.findResidual();
      this.run.findChange();
      this.hasFailed ||= !(work.shortfall[0] < WORST_RESIDUAL);
      for (let node = 0; node < u.length; node++) {
        if (areas[node] > 0) u[node] = flushTiny(u[node] + stretch * work.change[node]);
      }
    }
  }

  /** Its energy is the heat held, ∫u over the conductor. */
  survey(): Survey {
    const { u, areas } = this;
    let [held, peak] = [0, this.hasFailed ? Infinity : 0];
    for (let node = 0; node < u.length; node++) {
      held += areas[node] * u[node];
      peak = Math.max(peak, Math.abs(u[node]));
    }
    return { energy: held * this.data.box.spacing ** this.data.box.cells.length, peak };
  }

  readFields(_scattered: boolean, fields: Float32Array | Float64Array): void {
    const { box } = this.data;
    const [, up] = stridesOf(box);
    fields.fill(0);
    if (box.cells.length === 3) return this.readVoxels(fields);
    for (let j = 0, at = 0; j < box.count[1]; j++) {
      for (let i = 0; i < box.count[0]; i++, at += 3) {
        const node = (box.first[1] + j) * up + box.first[0] + i;
        if (this.areas[node] > 0) this.addFields(node, 1, fields, at);
        else this.addFringe(node, fields, at);
      }
    }
  }

  /** A node that was in a wall takes the nearest temperatures along the axes, the nearer counting more. */
  takeOver(previous: Float64Array): void {
    const { box } = this.data;
    const wasInside = (node: number): boolean => previous[nodeCount(box) + node] > 0;
    this.areas.forEach((area, node) => {
      this.u[node] = area > 0 ? previous[node] : 0;
      if (area === 0 || wasInside(node)) return;
      let [total, weights] = [0, 0];
      stridesOf(box).forEach((stride, axis) => {
        const place = nodeAt(box, node)[axis];
        for (const [way, room] of [
          [-stride, place],
          [stride, box.cells[axis] - place],
        ]) {
          let gap = 1;
          while (gap <= Math.min(room, FILL_REACH) && !wasInside(node + gap * way)) gap++;
          if (gap > Math.min(room, FILL_REACH)) continue;
          total += previous[node + gap * way] / gap;
          weights += 1 / gap;
        }
      });
      this.u[node] = weights > 0 ? total / weights : 0;
    });
  }

  /** R = −(AU + BQ + h²f/β) inside, with Q from (21). */
  private findResidual(): void {
    const { data, u, areas } = this;
    const { residual, change } = this.work;
    change.set(u);
    this.run.findSources();
    const [, up, above] = stridesOf(data.box);
    for (let node = 0; node < u.length; node++) {
      if (areas[node] === 0) {
        residual[node] = 0;
        continue;
      }
      let near = u[node - 1] + u[node + 1] + u[node - up] + u[node + up] - 4 * u[node];
      let far = u[node - 2] + u[node + 2] + u[node - 2 * up] + u[node + 2 * up] - 4 * u[node];
      if (above) {
        near += u[node - above] + u[node + above] - 2 * u[node];
        far += u[node - 2 * above] + u[node + 2 * above] - 2 * u[node];
      }
      residual[node] = -(residual[node] + (4 / 3) * near - far / 12);
    }
    change.set(residual);
  }

  /** The temperature takes the place of Ex, and the flux that of H. */
  private readVoxels(fields: Float32Array | Float64Array): void {
    const { first, count } = this.data.box;
    const [, up, above] = stridesOf(this.data.box);
    for (let row = 0, at = 0; row < count[1] * count[2]; row++) {
      const start =
        first[0] + (first[1] + (row % count[1])) * up + (first[2] + Math.floor(row / count[1])) * above;
      for (let node = start; node < start + count[0]; node++, at += 6)
        if (this.areas[node] > 0) this.addFields(node, 1, fields, at, 3);
    }
  }

  /** Slopes are centred, or one-sided beside a wall. */
  private addFields(
    node: number,
    share: number,
    fields: Float32Array | Float64Array,
    at: number,
    toFlux = 1,
  ): void {
    const { u, areas, data } = this;
    fields[at] += share * u[node];
    for (let axis = 0, stride = 1; axis < data.box.cells.length; stride *= data.box.cells[axis++] + 1) {
      const low = areas[node - stride] > 0 ? node - stride : node;
      const high = areas[node + stride] > 0 ? node + stride : node;
      if (high > low)
        fields[at + toFlux + axis] += (share * data.conductance * (u[low] - u[high]) * stride) / (high - low);
    }
  }

  /** A pixel just inside a wall repeats its neighbours, so that the picture has no dark seam. */
  private addFringe(node: number, fields: Float32Array | Float64Array, at: number): void {
    const up = this.data.box.cells[0] + 1;
    let count = 0;
    for (let row = node - up; row <= node + up; row += up) {
      for (let other = row - 1; other <= row + 1; other++) {
        if (!(this.areas[other] > 0)) continue;
        this.addFields(other, 1, fields, at);
        count++;
      }
    }
    for (let k = at; k < at + 3 && count > 1; k++) fields[k] /= count;
  }
}
