/**
 * The surface wave of Banks and Henshaw, section 6.3. The paper's speed of ½ along x becomes 1 when x is stretched by 2.
 * The scene is periodic, and its outer rows are overwritten after each step: by ghosts above, and exact values below.
 */
import type { Plan } from "../../engine/plan";
import { robinGhosts } from "../../methods/upwind/robin";
import { INCREMENT, type NodalData, SCALAR } from "../../nodal/data";
import { TAU } from "../../numerics/scalar";
import { RowStageBuilder, signalColumn } from "../../solver/rows";
import { toScene } from "../../staggered/grid";
import type { Scene } from "./node-runs";

const ALPHA = 0.4;
const OMEGA = 0.3;

export const SURFACE_WAVE = {
  u: (x: number, y: number, t: number): number => Math.exp(ALPHA * y) * Math.cos(x / 2 - OMEGA * t),
  v: (x: number, y: number, t: number): number => OMEGA * Math.exp(ALPHA * y) * Math.sin(x / 2 - OMEGA * t),
};

export function surfaceWaveScene(scheme: string, order: number, size: number): Scene {
  const h = TAU / size;
  const margin = (robinGhosts(order, 0).length + 0.5) * h;
  const shape = `exp(${ALPHA} * y) * cos(x / 2)`;
  return {
    domain: { min: [-TAU - h, -TAU - margin], max: [TAU - h, margin], boundary: "periodic" },
    initial: { u: shape, vx: `${2 * OMEGA} * ${shape}` },
    // It radiates nothing. Its waveform is the clock of the exact values.
    sources: [
      {
        kind: "point",
        at: [0, -1],
        amplitude: 0,
        waveform: { kind: "continuous", frequency: OMEGA / TAU, ramp: 0 },
      },
    ],
    solver: { method: "upwind", resolution: 1 / h, options: { scheme, cellAspect: 2 } },
  };
}

export function boundSurfaceWave({ program }: Plan, order: number): void {
  const { cells, dt } = program;
  const { grid, stages } = program.data as NodalData;
  const [{ size: width }, { size: height, spacing }] = grid;
  const ghosts = robinGhosts(order, ALPHA * spacing);
  const wall = height - 1 - ghosts.length;
  const rows = new RowStageBuilder();

  for (const [plane, field, factor] of [
    [SCALAR, SURFACE_WAVE.u, 1],
    [INCREMENT, SURFACE_WAVE.v, dt],
  ] as const) {
    for (let i = 0; i < width; i++) {
      const indexOf = (row: number): number => plane * cells + row * width + i;
      ghosts.forEach((terms, k) =>
        rows.add(
          indexOf(wall + 1 + k),
          terms.map(([row, weight]) => [indexOf(wall + row), weight]),
          0,
        ),
      );
      for (let row = 0; row <= ghosts.length; row++) {
        const [x, y] = toScene(grid, [i + 0.5, row + 0.5]);
        // The parts that go as cos ωt and as sin ωt.
        const parts = [0, TAU / (4 * OMEGA)].map((t) => factor * field(x, y, t));
        rows.add(
          indexOf(row),
          parts.map((part, signal) => [signalColumn(signal), part]),
          0,
        );
      }
    }
  }
  stages.finish = rows.build();
  program.signals = [false, true].map((quadrature) => ({ source: 0, quadrature, timeOffset: 1 }));
}
