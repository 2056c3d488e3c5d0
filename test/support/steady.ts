/** Runs a preset, and measures its field as an experimenter would. */
import { valueAt } from "../../src/analysis/compare/fields";
import { reportMonitors } from "../../src/engine/monitors";
import { advanceTo, startSimulation } from "../../src/engine/run";
import { linspace, sum, TAU, toRadians } from "../../src/numerics/scalar";
import { parseScenario } from "../../src/scenario/parse";
import { presetById } from "../../src/scenario/presets";

/** `at(x, y)` is the scalar's phasor at the first source's frequency, from two successive steps. */
export async function runPreset(id, time, change = (scenario) => scenario) {
  const scenario = parseScenario(change(structuredClone(presetById(id).scenario)));
  const simulation = await startSimulation(scenario);
  const { raster, dt } = simulation.plan.program;
  const snapshot = () => {
    const fields = new Float64Array(3 * raster.width * raster.height);
    simulation.backend.readFields(fields);
    return { raster, values: fields.filter((_, i) => i % 3 === 0) };
  };
  await advanceTo(simulation, time);
  const before = snapshot();
  await simulation.advance(1);
  const now = snapshot();
  const half = Math.PI * scenario.sources[0].waveform.frequency * dt;
  const at = (...point) => {
    const [a, b] = [valueAt(before, point), valueAt(now, point)];
    return { re: (a + b) / (2 * Math.cos(half)), im: (b - a) / (2 * Math.sin(half)) };
  };
  const size = (x, y) => Math.hypot(at(x, y).re, at(x, y).im);
  return { at, size, monitors: await reportMonitors(await simulation.record()) };
}

/** Where a function is largest on an interval. */
export function peakOf(measure, from, to, count = 200) {
  const places = linspace(from, to, count + 1);
  const values = places.map(measure);
  return places[values.indexOf(Math.max(...values))];
}

export const troughOf = (measure, from, to) => peakOf((place) => -measure(place), from, to);

/** The strength of the plane wave, of a given angle from the line's normal and a given index, that crosses a line. */
export function spectrumAlong({ at }, [x0, y0], [x1, y1], index = 1) {
  const length = Math.hypot(x1 - x0, y1 - y0);
  const samples = linspace(0, 1, 160).map((t) => ({
    s: t * length,
    ...at(x0 + t * (x1 - x0), y0 + t * (y1 - y0)),
  }));
  return (degrees) => {
    const k = TAU * index * Math.sin(toRadians(degrees));
    return Math.hypot(
      sum(samples.map(({ s, re, im }) => re * Math.cos(k * s) + im * Math.sin(k * s))),
      sum(samples.map(({ s, re, im }) => im * Math.cos(k * s) - re * Math.sin(k * s))),
    );
  };
}

/** The mean intensity on a line. */
export const intensityAlong = ({ size }, [x0, y0], [x1, y1]) =>
  sum(linspace(0, 1, 80).map((t) => size(x0 + t * (x1 - x0), y0 + t * (y1 - y0)) ** 2)) / 80;

/** The phase gained for each unit along x, over 2π. */
export function wavenumberAlong({ at }, from, to, y) {
  const phases = linspace(from, to, 100).map((x) => Math.atan2(at(x, y).im, at(x, y).re));
  const turns = phases.slice(1).map((phase, i) => (phase - phases[i]) / TAU);
  return sum(turns.map((turn) => turn - Math.round(turn))) / (to - from);
}
