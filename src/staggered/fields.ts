/** The fields at cell centres, for painting. Its twin is `shaders/staggered/fields.wgsl`. */
import type { Program } from "../solver/contract";
import type { StaggeredData } from "./data";

export function readFields(
  { data, cells, raster }: Program<StaggeredData>,
  state: Float64Array,
  scattered: boolean,
  fields: Float32Array,
): void {
  const [x, y] = data.grid;
  const stride = data.rasterStride;
  const lines = scattered ? data.incidentLines : [];
  const meanFlux = (start: number, place: number, across: number): number =>
    (cubic(state, start, place + (1 - across) / 2) + cubic(state, start, place + (1 + across) / 2)) / 2;

  for (let row = 0, out = 0; row < raster.height; row++) {
    const j = y.first + Math.min(row * stride + (stride >> 1), y.count - 1);
    const north = j + 1 < y.size ? x.size : x.size - cells;
    for (let column = 0; column < raster.width; column++, out += 3) {
      const i = x.first + Math.min(column * stride + (stride >> 1), x.count - 1);
      const east = i + 1 < x.size ? 1 : 1 - x.size;
      const node = j * x.size + i;
      fields[out] = state[node];
      fields[out + 1] = (state[cells + node] + state[cells + node + east]) / 2;
      fields[out + 2] = (state[2 * cells + node] + state[2 * cells + node + north]) / 2;
      for (let k = 0; k < lines.length; k++) {
        const { direction, slope, offset, scalarStart, fluxStart } = lines[k];
        const place = slope[0] * (i + 0.5) + slope[1] * (j + 0.5) + offset;
        fields[out] -= cubic(state, scalarStart, place);
        fields[out + 1] -= direction[0] * meanFlux(fluxStart, place, slope[0]);
        fields[out + 2] -= direction[1] * meanFlux(fluxStart, place, slope[1]);
      }
    }
  }
}

function cubic(state: Float64Array, start: number, place: number): number {
  const whole = Math.floor(place);
  const t = place - whole;
  const k = start + whole;
  const outer = (t + 1) * state[k + 2] - (t - 2) * state[k - 1];
  const inner = (t - 1) * state[k] - t * state[k + 1];
  return (t * (t - 1) * outer) / 6 + ((t + 1) * (t - 2) * inner) / 2;
}
