/** The figures that the lessons state, from theory alone. The browser's tests hold the real runs to the same figures. */
import { expect, test } from "vitest";
import { scenarioFor } from "../src/analysis/compare/experiment";
import { indicesAt } from "../src/analysis/dispersion/material";
import { measureFigure } from "../src/analysis/lessons/figures";
import { parseLesson } from "../src/analysis/lessons/lesson";
import { LESSONS } from "../src/analysis/lessons/library";
import { linspace, TAU } from "../src/numerics/scalar";
import { pulseSpectrum } from "../src/sources/waveform";
import { predictPeriodic } from "./support/fourier-theory";

/** Figures that no formula gives. Where they are ratios, the order of accuracy does, and they are listed apart. */
const MEASURED = {
  // That one run blows up, and the other does not, is tested with the overlapping grids.
  "overlap-instability": ["1 time"],
  // When a run is paused depends on the round-off that seeded it.
  "cfl-limit": ["1 steps"],
  // The Fourier theory here is for 1D and 2D grids, and these run on 3D meshes.
  "spurious-modes": ["1 ratio"],
  "past-the-cfl-limit": ["1 steps", "1 gautschi", "1 newmark"],
  "conforming-or-discontinuous": ["1 steps", "1 updates", "1 peak"],
  // Errors on a mesh depend on its triangles.
  "degree-or-mesh": [
    "1 coarse",
    "1 mesh",
    "1 degree",
    "1 cost",
    "2 first",
    "2 second",
    "2 third",
    "3 mesh",
    "3 degree",
  ],
  // The limiter is not linear.
  "ringing-and-damping": ["3 limited", "3 flat"],
  // The errors at a curved wall depend on where it cuts each cell.
  "embedded-boundaries": [
    "1 stairs",
    "1 embedded",
    "1 ghosts",
    "2 stairs",
    "2 embedded",
    "3 gain",
    "3 matched",
    "3 stairs",
  ],
  staircasing: ["1 stairs", "1 conformal", "2 coarse", "2 fine", "3 coarse", "3 stairs", "3 cost", "3 gain"],
};
const FROM_ORDERS = {
  // The same number of steps, each half as long.
  "cfl-limit": { "2 ratio": 2 },
  // First order.
  staircasing: { "2 gain": 2 },
};

/** A plane pulse that has passed into a half-space of clear glass, as a sum of the waves that the grid carries there. */
function predictInGlass({ domain, materials, objects: [glass], sources: [{ waveform }], solver }) {
  const spacing = 1 / solver.resolution;
  const surface = glass.center[0] - glass.size[0] / 2;
  const frequencies = linspace(0.005, 2, 400);
  const waves = frequencies.flatMap((frequency) => {
    const index = indicesAt(materials.glass, frequency, { spacing, dt: 0.9 * spacing }).phase;
    const { re, im } = pulseSpectrum(waveform, frequency);
    const size = (2 * frequencies[0] * Math.hypot(re, im) * 2) / (1 + index);
    const phase = Math.atan2(im, re) + TAU * frequency * (surface - solver.until);
    return Number.isNaN(index) ? [] : [{ size, phase, wavenumber: TAU * frequency * index }];
  });
  const values = Float64Array.from({ length: domain.max[0] * solver.resolution }, (_, i) => {
    const depth = (i + 0.5) * spacing - surface;
    return waves.reduce(
      (total, wave) => total + wave.size * Math.cos(wave.phase + wave.wavenumber * depth),
      0,
    );
  });
  const raster = { width: values.length, height: 1, min: [0, 0], max: [domain.max[0], spacing] };
  return { facts: { raster }, snapshot: { values } };
}

const steps = LESSONS.flatMap(({ id, data }) => parseLesson(data).steps.map((step, i) => [id, i + 1, step]));

test.each(steps)("%s, step %i", (id, number, { scene, panes, figures }) => {
  const predict = id === "glass-or-grid" ? predictInGlass : predictPeriodic;
  const predicted = panes.map((pane) => predict(scenarioFor(scene, pane)) ?? {});
  for (const [name, figure] of Object.entries(figures)) {
    const key = `${number} ${name}`;
    const theory = FROM_ORDERS[id]?.[key] ?? measureFigure(figure, predicted);
    if (MEASURED[id]?.includes(key)) expect(theory, `${name} has a theory after all`).toBeNaN();
    else
      expect
        .soft(Math.abs(theory - figure.value), `${name} is ${theory}`)
        .toBeLessThanOrEqual(figure.tolerance);
  }
});
