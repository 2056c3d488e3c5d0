/** Plane waves and magnetic currents, for a scheme that steps E alone. */
import { INCREMENT } from "../../../nodal/data";
import { multiply, polar, scale } from "../../../numerics/complex";
import { lagrangeStencil, splineStencil } from "../../../numerics/interpolation";
import { TAU } from "../../../numerics/scalar";
import { scaleTerms, type Terms } from "../../../numerics/sparse";
import { InputError } from "../../../scenario/errors";
import type { Scenario, Source, SourceOf } from "../../../scenario/schema";
import type { RowStageBuilder } from "../../../solver/rows";
import { complexAmplitude, currentsOf, directionOf, type WaveMedium } from "../../../sources/currents";
import type { Atlas } from "./atlas";
import { EX, EY, type Layer } from "./data";
import { type Footprint, footprintOf } from "./footprint";
import { differences, plainStep, valueOf, weightAt } from "./forms";
import { layerAt, speedIn } from "./stack";

/** How many cells outside the domain a plane wave enters. Samples at the domain's edge reach four. */
export const STANDOFF = 6;
/** A current's stencil must not reach an interface, whose conditions assume that there is none. */
const CLEARANCE = 5;
const LINE_OVERHANG = 2;

export interface Stages {
  coupling: RowStageBuilder;
  finish: RowStageBuilder;
}

export interface Incident {
  medium: WaveMedium;
  /** Ey over Hz. */
  impedance: number;
  lead: number;
  /** The terms that give Hz. */
  at(x: number): Terms;
}

/** The total-field/scattered-field method. The wave is the exact one, which the scheme follows to its own order. */
export function addPlaneWave(
  atlas: Atlas,
  stages: Stages,
  { domain }: Scenario,
  source: SourceOf<"plane">,
  number: number,
  spacing: number,
): Incident {
  const { assembly, layers, y } = atlas;
  const { dt, cells } = assembly;
  const [direction] = directionOf(source.angle);
  const edge = direction > 0 ? domain.min[0] : domain.max[0];
  const layer = layers[direction > 0 ? 0 : layers.length - 1];
  if (layer.poles.length > 0)
    throw InputError.at(
      ["sources", number],
      "A plane wave must enter through a material without poles. Change its angle, or clear that side.",
    );

  const speed = speedIn(layer);
  const impedance = direction * layer.mu * speed;
  const entry = Math.round((edge - layer.start) / layer.spacing) - direction * STANDOFF;
  const placeOf = (i: number): number => layer.start + i * layer.spacing;
  const launch = placeOf(entry - 2 * direction);
  const delay = (x: number): number => (direction * (x - launch)) / speed;
  // A continuous wave has its stated phase at the origin. A pulse starts as it enters.
  const phase = source.waveform.kind === "continuous" ? -TAU * source.waveform.frequency * delay(0) : 0;
  const amplitude = multiply(complexAmplitude(source), polar(1, phase));
  const waveAt = (x: number, step: number): Terms => assembly.drive(number, amplitude, step - delay(x) / dt);

  const step = plainStep(atlas.order, atlas.spacingsOf(layer), speed * dt);
  const holdsTotal = (i: number): number => Number(direction * (i - entry) >= 0);
  for (let i = entry - 2; i <= entry + 2; i++) {
    const terms = [-2, -1, 1, 2].flatMap((shift) => {
      const weight = (holdsTotal(i) - holdsTotal(i + shift)) * weightAt(step, ({ dx }) => dx === shift);
      return weight === 0 ? [] : scaleTerms(waveAt(placeOf(i + shift), 0), impedance * weight);
    });
    for (let j = 0; j < y.size; j++)
      stages.coupling.add(INCREMENT * cells + atlas.node(layer, EY, i, j), terms);
  }

  const count = Math.round((domain.max[0] - domain.min[0]) / spacing) + 1 + 2 * LINE_OVERHANG;
  const line = assembly.allocate(count);
  for (let k = 0; k < count; k++)
    stages.finish.add(line + k, waveAt(domain.min[0] + (k - LINE_OVERHANG) * spacing, 1), 0);
  const at = (x: number): Terms => {
    const { first, weights } = lagrangeStencil((x - domain.min[0]) / spacing + LINE_OVERHANG, 4);
    return weights.map((weight, k) => [line + first + k, weight]);
  };
  return { medium: { a: layer.mu, b: layer.epsilon }, impedance, lead: delay(edge), at };
}

/** A magnetic current M adds −M/μ to the rate of Hz, and so c² times its curl to the acceleration of E. */
export function addCurrents(
  atlas: Atlas,
  stages: Stages,
  { domain }: Scenario,
  source: Exclude<Source, { kind: "plane" }>,
  number: number,
  drivenStart: number,
): void {
  const { assembly, layers, y } = atlas;
  const { dt, cells } = assembly;
  const finest = Math.min(...layers.map(({ spacing }) => spacing));
  const footprints = new Map<Layer, Footprint[]>();
  // For each target, the sum of its weights on each signal. A line has too many currents to list them all.
  const driven = new Map<number, Map<number, number>>();
  const addDriven = (target: number, drive: Terms, factor: number): void => {
    const row = driven.get(target) ?? new Map<number, number>();
    for (const [signal, weight] of drive) row.set(signal, (row.get(signal) ?? 0) + factor * weight);
    driven.set(target, row);
  };
  for (const { at, strength } of currentsOf(source, {
    domain,
    spacing: finest / 2,
    mediumAt: () => ({ a: 1, b: 1 }),
  })) {
    const layer = layerAt(layers, at[0]);
    const place = (at[0] - layer.start) / layer.spacing;
    if (Math.min(place, layer.cells - place) < CLEARANCE) {
      throw InputError.at(
        ["sources", number],
        `It lies within ${CLEARANCE} cells of an interface. Move it, raise the resolution, or use "conformal".`,
      );
    }
    const [columns, rows] = [splineStencil(place), splineStencil((at[1] - y.origin) / y.spacing - 0.5)];
    const { alongX, alongY } = differences(atlas.order, atlas.spacingsOf(layer));
    const forces = [
      ...alongY(valueOf("E", EX)),
      ...alongX(valueOf("E", EY)).map((tap) => ({ ...tap, weight: -tap.weight })),
    ];

    // Monitors read with the scheme's own differences, and the painter with those of order 2.
    const readers =
      footprints.get(layer) ??
      [atlas.order, 2].map((order) => footprintOf(atlas, layer, order, speedIn(layer) * dt));
    footprints.set(layer, readers);

    columns.weights.forEach((acrossX, di) => {
      rows.weights.forEach((acrossY, dj) => {
        const [i, j] = [columns.first + di, rows.first + dj];
        const drive = assembly.drive(
          number,
          scale(strength, (acrossX * acrossY) / (layer.spacing * y.spacing)),
          0,
        );
        for (const component of [EX, EY]) {
          for (const { dx, dy, weight } of readers[component]) {
            if (i + dx < 0 || i + dx > layer.cells) continue;
            addDriven(
              drivenStart + atlas.node(layer, component, i + dx, j + dy),
              drive,
              (-dt * weight) / layer.mu,
            );
          }
        }
        for (const [node, weight] of atlas.termsOf(forces, layer, i, j))
          stages.coupling.add(
            INCREMENT * cells + node,
            scaleTerms(drive, weight * (speedIn(layer) * dt) ** 2),
          );
      });
    });
  }
  for (const [target, row] of driven) stages.finish.add(target, [...row]);
}
