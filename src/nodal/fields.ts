/** The flux, the painted fields and the energy of a node grid. Their twins are in `shaders/nodal`. */
import type { Program, Survey } from "../solver/contract";
import { paintCells } from "../staggered/fields";
import { peakOf } from "../staggered/survey";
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
    const { state } = this;
    const { data, cells, dt } = this.program;
    const [x, y] = data.grid;
    const faceEnergy = (node: number, axis: number, gain: number): number => {
      if (gain === 0) return 0;
      const flux = this.fluxAt(node, axis);
      return flux * (flux / gain - (state[node] - state[this.before(node, axis)]) / data.grid[axis].spacing);
    };

    let total = 0;
    const [endX, endY] = [x.first + x.count, y.first + y.count];
    for (let j = y.first; j <= endY && j < y.size; j++) {
      for (let i = x.first, node = j * x.size + i; i <= endX && i < x.size; i++, node++) {
        const { gain, faceGains } = data.palette[data.kinds[node]];
        if (i < endX && j < endY && gain > 0) total += (state[node] * state[node]) / gain;
        if (j < endY) total += faceEnergy(node, 0, faceGains[0]);
        if (i < endX) total += faceEnergy(node, 1, faceGains[1]);
      }
    }
    return { energy: (dt * total * x.spacing * y.spacing) / 2, peak: peakOf(state, POTENTIAL * cells) };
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
    const initial =
      data.initialFluxStart === undefined ? 0 : state[data.initialFluxStart + axis * cells + node];
    return initial - (data.palette[data.kinds[node]].faceGains[axis] * rise) / data.grid[axis].spacing;
  }
}
