/** Long runs on small drawn scenes. On the GPU they show that float32's round-off does not grow. */
import { advanceTo, startSimulation } from "../../engine/run";
import { parseScenario } from "../../scenario/parse";
import type { ScenarioInput } from "../../scenario/schema";
import { atMost, near, type PaperCase } from "../checks";

const STEPS = 50_000;
/** The source has long ended by this step. */
const EARLY = 2000;
const STEPS_BETWEEN_PAUSES = 2000;

type Scene = Partial<ScenarioInput>;

/**
 * Glass and metal in a closed box, so that nothing leaves. In TE no wall holds the mean of u, which is where
 * round-off would build up first. The grid is tiny because a software adapter takes a millisecond over each step.
 */
export const CLOSED_BOX = {
  physics: "te",
  domain: { min: [0, 0], max: [2, 1], boundary: "pec" },
  materials: { medium: { epsilon: 4 } },
  objects: [
    { shape: "ellipse", center: [1.43, 0.58], size: [0.9, 0.55], angle: 25, material: "medium" },
    { shape: "circle", center: [0.47, 0.08], radius: 0.3, material: "pec" },
  ],
  sources: [{ kind: "point", at: [0.8, 0.6], waveform: { kind: "pulse", frequency: 0.7, bandwidth: 1.4 } }],
} satisfies Scene;

export const CLOSED_LINE = {
  ...CLOSED_BOX,
  domain: { min: [0], max: [4], boundary: "pec" },
  objects: [{ shape: "rectangle", center: [2.43], size: [1.37], material: "medium" }],
  sources: [{ ...CLOSED_BOX.sources[0], at: [0.8] }],
} satisfies Scene;

export const CLOSED_CUBE = {
  physics: "maxwell3d",
  domain: { min: [0, 0, 0], max: [1, 1, 1], boundary: "pec" },
  materials: CLOSED_BOX.materials,
  objects: [{ shape: "sphere", center: [0.52, 0.47, 0.1], radius: 0.36, material: "medium" }],
  sources: [{ kind: "point", at: [0.3, 0.6, 0.7], waveform: { kind: "pulse", frequency: 1, bandwidth: 4 } }],
} satisfies Scene;

/** With `conservesTo`, the energy must also stay within that share of its early value. */
export function endurance(label: string, scene: Scene, conservesTo?: number): PaperCase {
  // A step in 3D costs far more, so there are a tenth as many.
  const share = scene.domain?.min.length === 3 ? 0.1 : 1;
  return {
    name: `${(share * STEPS).toLocaleString("en")} steps, ${label}`,
    isSlow: true,
    fitsFloat32: true,
    async run({ gpu, pause }) {
      const scenario = parseScenario({ version: 1, ...scene, solver: { resolution: 6, ...scene.solver } });
      const simulation = await startSimulation(scenario, gpu);
      const { dt } = simulation.plan.program;
      try {
        await advanceTo(simulation, Math.sqrt(share) * EARLY * dt);
        const [highest, early] = [{ ...simulation.highest }, simulation.latest.energy];
        while (simulation.steps < share * STEPS) {
          await pause();
          await advanceTo(simulation, (simulation.steps + STEPS_BETWEEN_PAUSES) * dt);
        }
        const { energy } = simulation.latest;
        return [
          conservesTo
            ? near("final energy over the early energy", energy / early, 1, conservesTo, "exact")
            : atMost("final energy over the most early on", energy / highest.energy, 1.1, "exact"),
          // Modes beat, so the peak may well rise a little without any of them growing.
          atMost(
            "largest value over the largest early on",
            simulation.highest.peak / highest.peak,
            3,
            "exact",
          ),
        ];
      } finally {
        simulation.backend.dispose();
      }
    },
  };
}

/** One case for each of a method's schemes. */
export const enduranceOfSchemes = (method: string, schemes: readonly string[], scene: Scene): PaperCase[] =>
  schemes.map((scheme) =>
    endurance(`${scheme} in ${scene.physics?.toUpperCase()}`, {
      ...scene,
      solver: { ...scene.solver, method, options: { ...scene.solver?.options, scheme } },
    }),
  );
