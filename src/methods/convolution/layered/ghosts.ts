/**
 * The jump conditions (65) and (66), solved for the ghost values on both sides of an interface. They couple each row to its
 * neighbours, but alike all along it. So the inverse is a convolution, found by Fourier transform, and it decays quickly.
 */
import { inverse, Matrix } from "ml-matrix";
import { maxAbs, TAU } from "../../../numerics/scalar";
import type { Terms } from "../../../numerics/sparse";
import type { MemoryScheme } from "../../../nodal/memory";
import { type RowStage, RowStageBuilder } from "../../../solver/rows";
import type { Atlas } from "./atlas";
import { EX, EY, type Layer } from "./data";
import { combine, type Differences, differences, type Form, type Tap, valueOf } from "./forms";
import { speedIn } from "./stack";

const MOST_WAVENUMBERS = 128;
const NEGLIGIBLE = 1e-13;

/** The quantities that must not jump, as one side sees them. */
function continuous(atlas: Atlas, layer: Layer, scheme: MemoryScheme): Form[] {
  const { dt } = atlas.assembly;
  const [omegaSquared = 0, , , theta = 0] = layer.poles.flatMap((pole) => scheme.termOf(pole, dt));
  const reach = speedIn(layer) * dt;
  const [own, second] = [atlas.order, 2].map((order) => differences(order, atlas.spacingsOf(layer)));
  const E = [EX, EY].map((component) => valueOf("E", component));
  const lag = [EX, EY].map((component) =>
    combine([1 - theta, E[component]], [-1, valueOf("stored", component)]),
  );
  /** Δt² 𝒜E */
  const acceleration = ({ laplacian }: Differences): Form[] =>
    E.map((field, component) => combine([reach ** 2, laplacian(field)], [-omegaSquared, lag[component]]));
  const divergence = ({ alongX, alongY }: Differences, [x, y]: Form[]): Form =>
    combine([1, alongX(x)], [1, alongY(y)]);
  const curl = ({ alongX, alongY }: Differences, [x, y]: Form[]): Form =>
    combine([1, alongX(y)], [-1, alongY(x)]);
  const overMu = (form: Form): Form => combine([1 / layer.mu, form]);

  const first = [
    divergence(own, E),
    overMu(curl(own, E)),
    overMu(own.laplacian(E[EX])),
    acceleration(own)[EY],
  ];
  if (atlas.order === 2) return first;
  const once = acceleration(second);
  // Δt⁴ 𝒜²Ey, from (42b).
  const twice = combine(
    [reach ** 4, second.laplacian(second.laplacian(E[EY]))],
    [-2 * reach ** 2 * omegaSquared, second.laplacian(lag[EY])],
    [omegaSquared ** 2, combine([2, lag[EY]], [-1, E[EY]], [1, valueOf("phi", EY)])],
  );
  return [
    ...first,
    overMu(divergence(second, E.map(second.laplacian))),
    overMu(curl(second, once)),
    overMu(second.laplacian(once[EX])),
    twice,
  ];
}

interface Ghost {
  side: number;
  component: number;
  dx: number;
}

const isGhost = (side: number, { field, dx }: Tap): boolean =>
  field === "E" && (side === 0 ? dx > 0 : dx < 0);

/** `kernel[shift][ghost][condition]` weighs the residual that lies `shift` rows before the ghost. */
function invert(conditions: Form[][], ghosts: Ghost[], period: number): number[][][] {
  const size = ghosts.length;
  const kernel = Array.from({ length: period }, () => ghosts.map(() => ghosts.map(() => 0)));
  for (let mode = 0; mode < period; mode++) {
    const angle = (TAU * mode) / period;
    // A complex matrix, as the real one of twice the size.
    const symbol = Matrix.zeros(2 * size, 2 * size);
    conditions.forEach((sides, row) => {
      ghosts.forEach(({ side, component, dx }, column) => {
        const taps = sides[side].filter(
          (tap) => tap.field === "E" && tap.component === component && tap.dx === dx,
        );
        const [re, im] = [Math.cos, Math.sin].map((wave) =>
          taps.reduce((total, { weight, dy }) => total + weight * wave(angle * dy), 0),
        );
        symbol.setSubMatrix(
          [
            [re, -im],
            [im, re],
          ],
          2 * row,
          2 * column,
        );
      });
    });
    const solved = inverse(symbol);
    kernel.forEach((block, shift) => {
      const [cos, sin] = [Math.cos(angle * shift) / period, Math.sin(angle * shift) / period];
      for (let ghost = 0; ghost < size; ghost++) {
        for (let row = 0; row < size; row++)
          block[ghost][row] +=
            solved.get(2 * ghost, 2 * row) * cos - solved.get(2 * ghost + 1, 2 * row) * sin;
      }
    });
  }
  return kernel;
}

/** Also adds to `finish` the copy of Ey across each interface, since the conditions fix only its second time derivative. */
export function ghostStages(atlas: Atlas, scheme: MemoryScheme, finish: RowStageBuilder): RowStage[] {
  const { assembly, layers, y } = atlas;
  const [residuals, solves] = [new RowStageBuilder(), new RowStageBuilder()];
  const depths = atlas.order === 4 ? [1, 2] : [1];
  const ghosts = [0, 1].flatMap((side) =>
    [EX, EY].flatMap((component) =>
      depths.map((depth) => ({ side, component, dx: side === 0 ? depth : -depth })),
    ),
  );

  layers.slice(1).forEach((right, number) => {
    const sides = [layers[number], right];
    const lines = [layers[number].cells, 0];
    const [before, after] = sides.map((layer) => continuous(atlas, layer, scheme));
    const conditions = before.map((form, k) => {
      const size = maxAbs([...form, ...after[k]].map(({ weight }) => weight));
      return [combine([1 / size, form]), combine([-1 / size, after[k]])];
    });
    const period = Math.min(y.size, MOST_WAVENUMBERS);
    const kernel = invert(conditions, ghosts, period);
    const start = assembly.allocate(conditions.length * y.size);
    const residualAt = (condition: number, j: number): number =>
      start + condition * y.size + ((j + y.size) % y.size);

    for (let j = 0; j < y.size; j++) {
      for (const plane of [0, assembly.cells])
        finish.add(
          plane + atlas.node(right, EY, 0, j),
          [[plane + atlas.node(sides[0], EY, lines[0], j), 1]],
          0,
        );
      conditions.forEach((forms, k) => {
        const known = forms.flatMap((form, side) =>
          atlas.termsOf(
            form.filter((tap) => !isGhost(side, tap)),
            sides[side],
            lines[side],
            j,
          ),
        );
        residuals.add(residualAt(k, j), known, 0);
      });
      ghosts.forEach(({ side, component, dx }, ghost) => {
        const terms = kernel.flatMap((block, shift) => {
          const row = j - (shift <= period / 2 ? shift : shift - period);
          return block[ghost].flatMap((weight, k): Terms =>
            Math.abs(weight) > NEGLIGIBLE ? [[residualAt(k, row), -weight]] : [],
          );
        });
        const node = atlas.node(sides[side], component, lines[side] + dx, j);
        solves.add(node, terms, 0);
        // The memory pass gives a ghost an increment, which means nothing.
        solves.add(assembly.cells + node, [], 0);
      });
    }
  });
  return [residuals.build(), solves.build()];
}
