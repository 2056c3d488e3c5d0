/** Runs in Firefox: every method, with each of its choices, for some steps on both back ends. */
import { measureThroughput } from "../../src/analysis/throughput";
import { isotropicMediumOf } from "../../src/edge/medium";
import { tetrahedralSpace } from "../../src/edge/spaces/tetrahedral";
import { CpuBackend } from "../../src/engine/cpu-backend";
import { GpuBackend } from "../../src/engine/gpu-backend";
import { planHealing } from "../../src/engine/healing";
import { prepare } from "../../src/engine/plan";
import { advanceTo } from "../../src/engine/run";
import { Simulation } from "../../src/engine/simulation";
import { openGpu } from "../../src/gpu/device";
import { allowTuning } from "../../src/gpu/tuning";
import { meshSolidScene } from "../../src/mesh/solid/scene";
import { estimate } from "../../src/methods/adaptive-fem/estimator";
import { estimateOnGpu } from "../../src/methods/adaptive-fem/gpu-estimator";
import { loadSolver, methodById, METHODS } from "../../src/methods/registry";
import { maxAbs } from "../../src/numerics/scalar";
import { isInputError } from "../../src/scenario/errors";
import { parseScenario } from "../../src/scenario/parse";
import { presetById } from "../../src/scenario/presets";
import { noise } from "../../src/solver/machine/spectrum";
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

const gapBetween = (got, exact) => maxAbs(exact.map((value, k) => value - got[k])) / maxAbs(exact);

/** The filter that follows an edit in mid-run. */
async function healingGapOn(device) {
  const plan = await prepare(parseScenario(TUNED_SCENES[0]));
  const states = [];
  for (const backend of [await CpuBackend.create(plan), await GpuBackend.create(plan, device)]) {
    const { firstTick, weights } = planHealing(plan, 0);
    const beforeEdit = {
      plan: { scenario: { ...plan.scenario, sources: [] } },
      time: 0,
      highest: { energy: 0, peak: 0 },
    };
    await advanceTo(
      new Simulation(plan, backend, { continues: beforeEdit }),
      (firstTick + weights.length) * plan.program.dt,
    );
    states.push((await backend.readState()).slice());
    backend.dispose();
  }
  return gapBetween(states[1], states[0]);
}

async function estimateGapOn(device) {
  const scenario = parseScenario({
    ...TUNED_SCENES[2],
    domain: { ...TUNED_SCENES[2].domain, boundary: "pec" },
  });
  const meshed = meshSolidScene(scenario, {
    shape: "tetrahedron",
    size: 0.5,
    isCurved: false,
    mostCells: 1e4,
  });
  const space = tetrahedralSpace(meshed, "whitney");
  const problem = { medium: isotropicMediumOf(meshed), squared: 3, current: () => [90, 0, 40] };
  const given = [space, noise(space.total), problem];
  return gapBetween(await estimateOnGpu(device, ...given), estimate(...given).squares);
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
    if (gap !== undefined) await report({ run, gap });
  };
  await report({ run: "Healing", gap: await healingGapOn(device) });
  await report({ run: "The estimator", gap: await estimateGapOn(device) });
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
