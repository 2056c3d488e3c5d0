/** The fields at cell centres, for painting. The twins are `fields.wgsl` and `incident.wgsl` in `shaders/staggered`. */
import type { Values } from "../numerics/sparse";
import type { Program } from "../solver/contract";
import type { GridLayout } from "./data";

export function readFields(
  program: Program<GridLayout>,
  state: Values,
  scattered: boolean,
  fields: Values,
): void {
  const { cells } = program;
  paintCells(program, state, scattered, fields, (node, east, north, out) => {
    fields[out] = state[node];
    fields[out + 1] = (state[cells + node] + state[cells + east]) / 2;
    fields[out + 2] = (state[2 * cells + node] + state[2 * cells + north]) / 2;
  });
}

/** Has `paint` write each pixel's three fields from `out` on, and then takes away the plane waves if `scattered`. */
export function paintCells(
  { data, cells, raster }: Program<GridLayout>,
  state: Values,
  scattered: boolean,
  fields: Values,
  paint: (node: number, east: number, north: number, out: number) => void,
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
      paint(node, node + east, node + north, out);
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

function cubic(state: Values, start: number, place: number): number {
  const whole = Math.floor(place);
  const t = place - whole;
  const k = start + whole;
  const outer = (t + 1) * state[k + 2] - (t - 2) * state[k - 1];
  const inner = (t - 1) * state[k] - t * state[k + 1];
  return (t * (t - 1) * outer) / 6 + ((t + 1) * (t - 2) * inner) / 2;
}
