/**
 * A plane wave, carried on a line of nodes along its direction of travel. The line runs the grid's own scheme, with each
 * step along a grid axis replaced by an interpolated step along the line. So its wave has the grid's dispersion and damping.
 */
import { multiply, polar } from "../numerics/complex";
import { lagrangeStencil } from "../numerics/interpolation";
import { TAU } from "../numerics/scalar";
import { scaleTerms, type Terms } from "../numerics/sparse";
import type { SourceOf } from "../scenario/schema";
import { complexAmplitude, directionOf, type WaveMedium } from "../sources/currents";
import type { IncidentLine } from "../staggered/data";
import { AXES, MARGIN, toGrid } from "../staggered/grid";
import { lineSpacing, placeOn, STENCIL_WIDTH } from "../staggered/incident-line";
import { spongeProfile } from "../staggered/sponge";
import type { NodalBuilder } from "./builder";
import type { Operator } from "./operator";
import { blocksOf } from "./scheme";

export interface NodalLine extends IncidentLine {
  /** Where the line's w starts in the state. */
  incrementStart: number;
}

/** The line's sponge is this many times as thick as the grid's. */
const SPONGE_RATIO = 4;
/** The driven nodes' u_t is a difference over twice this part of a step. */
const INSTANT = 1 / 8;

/** Weights by their distance along the line. */
type Kernel = Map<number, number>;

function accumulate(kernel: Kernel, distance: number, weight: number): void {
  if (weight !== 0) kernel.set(distance, (kernel.get(distance) ?? 0) + weight);
}

function secondDifference(slope: number): Kernel {
  const kernel: Kernel = new Map([[0, -2]]);
  for (const { first, weights } of [slope, -slope].map((shift) => lagrangeStencil(shift, STENCIL_WIDTH)))
    weights.forEach((weight, k) => accumulate(kernel, first + k, weight));
  return kernel;
}

function convolve(left: Kernel, right: Kernel): Kernel {
  const kernel: Kernel = new Map();
  for (const [a, first] of left) for (const [b, second] of right) accumulate(kernel, a + b, first * second);
  return kernel;
}

function project(operator: Operator, slopes: readonly number[], speed: number): Kernel {
  const [alongX, alongY] = slopes.map(secondDifference);
  const total: Kernel = new Map();
  for (const term of operator.filter(({ isLocal }) => !isLocal)) {
    const factors = [...Array<Kernel>(term.x).fill(alongX), ...Array<Kernel>(term.y).fill(alongY)];
    for (const [distance, weight] of factors.reduce(convolve))
      accumulate(total, distance, weight * term.weight * speed ** term.speed);
  }
  return total;
}

export function addNodalLine(
  builder: NodalBuilder,
  source: SourceOf<"plane">,
  sourceNumber: number,
  medium: WaveMedium,
  spongeCells: number,
): NodalLine {
  const { assembly, network, coupling, finish } = builder;
  const { grid, dt } = assembly;
  const direction = directionOf(source.angle);
  const spacing = lineSpacing(grid, direction);
  const speed = 1 / Math.sqrt(medium.a * medium.b);
  const [slopeX, slopeY] = AXES.map((axis) => (grid[axis].spacing * direction[axis]) / spacing);
  const kernels = blocksOf(builder.step).map((block) =>
    project(block, [slopeX, slopeY], speed / network.fastest),
  );
  const halo = Math.max(...kernels.flatMap((kernel) => [...kernel.keys()]));

  const overhang = MARGIN + builder.stencils.halo;
  const [spanX, spanY] = [slopeX, slopeY].map((slope, axis) => {
    const { first, count } = grid[axis];
    return [slope * (first - overhang), slope * (first + count + overhang)].sort((p, q) => p - q);
  });
  const offset = halo + STENCIL_WIDTH - Math.floor(spanX[0] + spanY[0]) + 0.5;
  const spongeStart = Math.ceil(spanX[1] + spanY[1] + offset) + STENCIL_WIDTH;
  const spongeNodes = SPONGE_RATIO * spongeCells;
  const nodes = spongeStart + spongeNodes;
  // Each array ends in a halo that stays at zero.
  const [scalarStart, incrementStart, fluxStart, ...changes] = Array.from({ length: 5 }, () =>
    assembly.allocate(nodes + halo),
  );
  const line: NodalLine = {
    medium,
    direction,
    slope: [slopeX, slopeY],
    offset,
    scalarStart,
    incrementStart,
    fluxStart,
  };

  // A continuous wave has its stated phase at the origin. A pulse starts as it enters.
  const wavenumber = source.waveform.kind === "continuous" ? (TAU * source.waveform.frequency) / speed : 0;
  const amplitude = multiply(
    complexAmplitude(source),
    polar(1, -wavenumber * spacing * placeOn(line, toGrid(grid, [0, 0]))),
  );
  for (let node = 0; node < halo; node++) {
    const valueAt = (time: number): Terms =>
      assembly.drive(sourceNumber, amplitude, time - (node * spacing) / (speed * dt));
    finish.add(scalarStart + node, valueAt(1), 0);
    if (builder.step.kind === "leapfrog") continue;
    const change = [...valueAt(1 + INSTANT), ...scaleTerms(valueAt(1 - INSTANT), -1)];
    finish.add(incrementStart + node, scaleTerms(change, 1 / (2 * INSTANT)), 0);
  }

  for (let node = halo; node < nodes; node++) {
    const [A, B, C, D] = kernels.map((kernel, block): Terms => {
      const centre = (block % 2 ? incrementStart : scalarStart) + node;
      return [...kernel].map(([distance, weight]) => [centre + distance, weight]);
    });
    const rate = (speed * spongeProfile((node - spongeStart) / spongeNodes)) / (spongeNodes * spacing);
    const decay = Math.exp(-rate * dt);
    coupling.add(changes[0] + node, [[incrementStart + node, 1], ...A, ...B], 0);
    coupling.add(changes[1] + node, [...C, ...D], 0);
    finish.add(scalarStart + node, [[changes[0] + node, decay]], decay);
    finish.add(incrementStart + node, [[changes[1] + node, decay]], decay);
    const gain = dt / (medium.b * spacing);
    if (node < spongeStart)
      coupling.add(fluxStart + node, [
        [scalarStart + node, -gain],
        [scalarStart + node - 1, gain],
      ]);
  }
  return line;
}
