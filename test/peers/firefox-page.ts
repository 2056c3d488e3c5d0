/** Runs in Firefox: every method, with each of its choices, for some steps on both back ends. */
import { measureThroughput } from "../../src/analysis/throughput";
import { CpuBackend } from "../../src/engine/cpu-backend";
import { GpuBackend } from "../../src/engine/gpu-backend";
import { prepare } from "../../src/engine/plan";
import { Simulation } from "../../src/engine/simulation";
import { openGpu } from "../../src/gpu/device";
import { allowTuning } from "../../src/gpu/tuning";
import { loadSolver, methodById, METHODS } from "../../src/methods/registry";
import { maxAbs } from "../../src/numerics/scalar";
import { isInputError } from "../../src/scenario/errors";
import { parseScenario } from "../../src/scenario/parse";
import { presetById } from "../../src/scenario/presets";
import { valuesIn } from "../../src/solver/voxels";

/** Enough for a variant that takes eight at once. */
const STEPS = 10;
/** Between them, these need the kernels that no method's own preset does. */
const OTHER_PRESETS = ["glass-rod", "skin-depth", "gold-nanosphere", "heated-ring", "ringing-sphere"];

/** Grids of the sizes that have variants. */
const TUNED_SCENES = [
  [2, 40],
  [2, 401],
  [3, 32],
].map(([dimension, resolution]) => {
  const all = (value) => new Array(dimension).fill(value);
  return {
    version: 1,
    physics: dimension === 2 ? "tm" : "maxwell3d",
    domain: { min: all(0), max: all(1) },
    sources: [{ kind: "point", at: all(2 / resolution), waveform: { kind: "continuous", frequency: 4 } }],
    solver: { method: "conformal", resolution },
  };
});

const report = (message) => fetch("/report", { method: "POST", body: JSON.stringify(message) });

async function* scenes() {
  for (const method of METHODS) {
    const { scenario } = presetById((await method.about()).preset);
    const choices = Object.entries(method.options).flatMap(([name, spec]) =>
      Object.keys(spec.choices ?? {}).flatMap((value) => (value === spec.default ? [] : [{ [name]: value }])),
    );
    const own = scenario.solver?.method === method.id ? scenario.solver.options : {};
    for (const choice of [{}, ...choices])
      yield {
        ...scenario,
        solver: { ...scenario.solver, method: method.id, options: { ...own, ...choice } },
      };
  }
  for (const id of OTHER_PRESETS) yield presetById(id).scenario;
  yield { ...TUNED_SCENES[2], solver: { method: "nodal-dg", resolution: 4 } };
}

/** Undefined if the method does not take this scene with these options. */
async function gapOn(device, scene) {
  const plan = await prepare(parseScenario(scene)).catch((error) =>
    isInputError(error) ? undefined : Promise.reject(error),
  );
  if (!plan) return undefined;
  const view = {
    quantity: scene.domain.min.length === 3 ? "Ez" : "scalar",
    scattered: false,
    gain: 1,
    frequency: 1,
  };
  const [cpu, gpu] = [await CpuBackend.create(plan), await GpuBackend.create(plan, device)];
  for (const backend of [cpu, gpu]) await new Simulation(plan, backend).advance(STEPS, view);
  const fields = () => {
    const values = new Float64Array(valuesIn(plan.program.raster));
    cpu.stepper.readFields(false, values);
    return values;
  };
  const [exact, peak] = [fields(), maxAbs(cpu.stepper.state)];
  cpu.stepper.state.set((await gpu.readState()).subarray(0, cpu.stepper.state.length));
  gpu.dispose();
  const gaps = fields().map((value, k) => value - exact[k]);
  if (!scene.sources?.some(({ kind }) => kind === "plane")) return maxAbs(gaps) / maxAbs(exact);
  // A plane wave has not reached the domain yet, so its line is compared too.
  return Math.max(maxAbs(gaps) / peak, Math.abs(maxAbs(cpu.stepper.state) / peak - 1));
}

try {
  const { device } = await openGpu(navigator.gpu, "default");
  const compile = device.createShaderModule.bind(device);
  device.createShaderModule = (descriptor) => {
    void report({ code: descriptor.code });
    return compile(descriptor);
  };
  const check = async (run, scene) => {
    const gap = await gapOn(device, scene).catch((error) => String(error));
    if (gap !== undefined) await report({ run, gap: Number.isNaN(gap) ? "NaN" : gap });
  };
  for await (const scene of scenes()) await check(JSON.stringify(scene.solver), scene);
  for (const scene of TUNED_SCENES) {
    const { program, scenario } = await prepare(parseScenario(scene));
    for (const name of (await loadSolver(methodById("conformal"), scenario)).variants(program).names) {
      allowTuning({ device }, { getItem: () => name });
      await check(name, scene);
    }
  }
  await measureThroughput({ device }, undefined, { cells: 2 ** 12, seconds: 1e-3 });
} catch (error) {
  await report({ run: "The page", gap: String(error) });
}
await report({ isDone: true });
