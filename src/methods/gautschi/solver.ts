import { hexahedralObstacle } from "../../edge/descriptor";
import { discretiseInTime } from "../../edge/discretise";
import { mediumOf } from "../../edge/medium";
import { meshFor } from "../../edge/scene";
import { HexahedralSpace } from "../../edge/spaces/hexahedral";
import { geometriesOf } from "../../edge/spaces/space";
import { tetrahedralSpace } from "../../edge/spaces/tetrahedral";
import type { EdgeData } from "../../edge/stepping/program";
import { createCpu, createGpu } from "../../edge/stepping/steppers";
import { conformingSystem } from "../../edge/systems";
import { roundTo, TAU } from "../../numerics/scalar";
import { bandOfInterest } from "../../scenario/band";
import type { Scenario } from "../../scenario/schema";
import type { SolidSolver } from "../../solver/solid-contract";
import type { Filter } from "./descriptor";
import { gautschi, type KrylovLimits, leapfrog, newmark, type Process } from "./filters";

const FEWEST_STEPS_PER_PERIOD = 10;

/** A ratio of norms needs a far smaller tolerance than the paper's test, entry by entry, to keep the run stable. */
function krylovLimits(dimension: number, process: Process): KrylovLimits {
  if (dimension > 0) return { process, tolerance: 0, mostVectors: () => dimension };
  const tolerance = process === "lanczos" ? 1e-5 : 1e-2;
  return { process, tolerance, mostVectors: (stretch) => Math.ceil(1.2 * stretch) + 7 };
}

function stepWarnings(id: Filter, scenario: Scenario, dt: number, courant: number): string[] {
  const highest = bandOfInterest(scenario)?.[1] ?? 0;
  const warnings: string[] = [];
  if (dt * highest * FEWEST_STEPS_PER_PERIOD > 1)
    warnings.push(
      `There are only ${roundTo(1 / (dt * highest), 2)} steps to a period. The run is stable, but rough. Lower "courant".`,
    );
  // The mesh's highest mode turns by 2 · courant in a step.
  if (
    id === "gautschi" &&
    2 * courant + TAU * highest * dt > TAU &&
    scenario.monitors.some(({ kind }) => kind === "resonances")
  )
    warnings.push(
      'At this step the mesh\'s highest modes alias into the band, and may be listed as resonances. Keep "courant" under 2.5.',
    );
  return warnings;
}

export const solverFor = (id: Filter): SolidSolver<EdgeData> => ({
  discretise(scenario, settings) {
    const isHexahedral = settings.choices.elements !== "tetrahedra" && !hexahedralObstacle(scenario);
    const scene = meshFor(scenario, settings, {
      shape: isHexahedral ? "hexahedron" : "tetrahedron",
      degree: 1,
      entriesPerCell: 144,
    });
    const space = isHexahedral
      ? new HexahedralSpace(scene, geometriesOf(scene.mesh, 2), 1, 1)
      : tetrahedralSpace(scene, "whitney");
    const medium = mediumOf(scene);
    const integrator = {
      leapfrog,
      newmark: newmark(medium.inverseMu),
      gautschi: gautschi(krylovLimits(settings.options.krylov, settings.choices.process as Process)),
    }[id];
    const result = discretiseInTime(scenario, settings, conformingSystem(space, medium), integrator);
    return {
      ...result,
      warnings: [
        ...result.warnings,
        ...stepWarnings(id, scenario, result.program.dt, settings.options.courant),
      ],
    };
  },
  createCpu,
  createGpu,
});
