/** The flux, the painted fields and the energy of a node grid. Their twins are in `shaders/nodal`. */
import { peakOf } from "../numerics/arrays";
import type { Program, Survey } from "../solver/contract";
import { paintCells } from "../staggered/fields";
import { type NodalData, POTENTIAL } from "./data";

export class NodalFields {
  constructor(
    private readonly program: Program<NodalData>,
    private readonly state: Float64Array,
  ) {}

  read(scattered: boolean, fields: Float32Array | Float64Array): void {
    const { program, state } = this;
    paintCells(program, state, scattered, fields, (node, east, north, out) => {
      fields[out] = state[node];
      fields[out + 1] = (this.fluxAt(node, 0) + this.fluxAt(east, 0)) / 2;
      fields[out + 2] = (this.fluxAt(node, 1) + this.fluxAt(north, 1)) / 2;
    });
  }

  /** The energy is the one that the five-point scheme conserves. The other schemes keep it to second order. */
  survey(): Survey {
    const { data, cells, dt } = this.program;
    const [x, y] = data.grid;
    let total = 0;
    for (let j = y.first; j <= y.first + y.count && j < y.size; j++) {
      const first = j * x.size + x.first;
      const isInside = j < y.first + y.count;
      total += this.faceEnergy(1, first, first + x.count);
      if (!isInside) continue;
      // The first face's neighbour may lie across a periodic side.
      total +=
        this.faceEnergy(0, first, first + 1) +
        this.faceEnergy(0, first + 1, first + Math.min(x.count + 1, x.size));
      total += this.nodeEnergy(first, first + x.count);
    }
    return { energy: (dt * total * x.spacing * y.spacing) / 2, peak: peakOf(this.state, POTENTIAL * cells) };
  }

  /** Twice the energy density of a stretch of nodes, over Δt. */
  private nodeEnergy(first: number, end: number): number {
    const { state } = this;
    const { kinds, palette } = this.program.data;
    let total = 0;
    for (let node = first; node < end;) {
      const kind = kinds[node];
      let squares = 0;
      for (; node < end && kinds[node] === kind; node++) squares += state[node] * state[node];
      if (palette[kind].gain > 0) total += squares / palette[kind].gain;
    }
    return total;
  }

  /** The same for their low faces across an axis. The slope makes up for the half step between flux and scalar. */
  private faceEnergy(axis: number, first: number, end: number): number {
    const { state } = this;
    const { data, cells } = this.program;
    const { kinds, palette, extraFluxStart } = data;
    const [back, potential] = [this.before(first, axis) - first, POTENTIAL * cells];
    const initial = extraFluxStart === undefined ? 0 : extraFluxStart + axis * cells;
    const inverse = 1 / data.grid[axis].spacing;
    let total = 0;
    for (let node = first; node < end;) {
      const kind = kinds[node];
      const gain = palette[kind].faceGains[axis];
      const [factor, inertia] = [gain * inverse, gain > 0 ? 1 / gain : 0];
      for (; node < end && kinds[node] === kind; node++) {
        const flux =
          (initial > 0 ? state[initial + node] : 0) -
          factor * (state[potential + node] - state[potential + node + back]);
        total += flux * (flux * inertia - inverse * (state[node] - state[node + back]));
      }
    }
    return total;
  }

  private before(node: number, axis: number): number {
    const width = this.program.data.grid[0].size;
    if (axis === 0) return node % width > 0 ? node - 1 : node + width - 1;
    return node >= width ? node - width : node - width + this.program.cells;
  }

  /** On the face at a node's low side. */
  private fluxAt(node: number, axis: number): number {
    const { state } = this;
    const { data, cells } = this.program;
    const rise = state[POTENTIAL * cells + node] - state[POTENTIAL * cells + this.before(node, axis)];
    const initial = data.extraFluxStart === undefined ? 0 : state[data.extraFluxStart + axis * cells + node];
    return initial - (data.palette[data.kinds[node]].faceGains[axis] * rise) / data.grid[axis].spacing;
  }
}
