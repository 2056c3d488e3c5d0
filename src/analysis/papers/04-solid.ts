/** Henshaw's cases in three dimensions: a sphere in a box, and a cylindrical cavity. */
import { cylinderMode } from "../../exact/solid-waves";
import type { Vector } from "../../geometry/vectors";
import { schemeFor } from "../../methods/overset/solver";
import { type Complex, complex } from "../../numerics/complex";
import { TAU } from "../../numerics/scalar";
import type { SolidProblem } from "../../overlap/solid/exact";
import { atMost, type Check, type PaperCase } from "../checks";
import { endurance } from "./endurance";
import {
  cavityOf,
  COMPONENTS,
  CRAMPED_BALL,
  cubeOf,
  metalSphere,
  orderChecks,
  solidEndurance,
  solidErrorsOf,
  type SolidRun,
  sphereIn,
} from "./solid-overlap-runs";

interface Study {
  run: Pick<SolidRun, "scene" | "until" | "wallSpacing" | "options">;
  problem: () => SolidProblem;
  /** The printed errors on G1, G2 and G4. */
  table?: Record<number, number[]>;
  leastOrder?: number;
}

/** Checks each grid against its row of the table, and the order between the last two. G1 has h = 1/10. */
function refine(
  name: string,
  { run, problem, table, leastOrder = 3.6 }: Study,
  grids: number[],
  isSlow = false,
): PaperCase {
  return {
    name: `${name} in 3D, on ${grids.map((grid) => `G${grid}`).join(" and ")}`,
    isSlow,
    async run(context) {
      const checks: Check[] = [];
      const errors: number[][] = [];
      for (const grid of grids) {
        const [got] = await solidErrorsOf(
          { ...run, method: "overset", schemeFor, resolution: 10 * grid },
          problem(),
          context,
        );
        errors.push(got);
        table?.[grid].forEach((printed, k) =>
          checks.push(
            atMost(`${COMPONENTS[k]} on G${grid}, within 5 times the table`, got[k], 5 * printed, "printed"),
          ),
        );
      }
      return [...checks, ...(grids.length > 1 ? orderChecks(COMPONENTS, errors, leastOrder) : [])];
    },
  };
}

function trigonometric(at: Vector, sign = 1): Complex[] {
  const [[cx, cy, cz], [sx, sy, sz]] = [Math.cos, Math.sin].map((wave) =>
    at.map((value) => wave(Math.PI * value)),
  );
  return [cx * cy * cz, (sx * sy * cz) / 2, (sx * cy * sz) / 2].map((value) => complex(sign * value));
}

/** The paper's patches have about two nodes to each cell of the background. */
const SPHERE = { scene: sphereIn(2, 0.5), wallSpacing: 0.5 };

const manufactured: Study = {
  run: { ...SPHERE, until: 1 },
  // The wall's conditions hold for the difference from the exact solution.
  problem: () => ({
    s: complex(0, Math.PI),
    field: (at) => trigonometric(at),
    incident: (at) => trigonometric(at, -1),
    forcing: 2 * Math.PI ** 2,
  }),
  table: { 1: [1.1e-3, 6e-4, 1.4e-3], 2: [4.8e-5, 1.9e-5, 6e-5] },
};

/** The paper's pill-box has no stated size. Where an edge meets a face the curvature jumps, which leaves second order. */
const roundBody = (object: NonNullable<SolidRun["scene"]["objects"]>[number]): Study => ({
  run: {
    scene: { domain: cubeOf(1.3), objects: [object] },
    options: { cornerRadius: 0.35 },
    wallSpacing: 0.7,
    until: 0.4,
  },
  problem: manufactured.problem,
  leastOrder: 1.8,
});
const TURNED = { center: [0, 0, 0], rotation: [10, 20, 30], material: "pec" };
const pillBox = roundBody({ ...TURNED, shape: "cylinder", radius: 1.1, height: 0.8 });
const die = roundBody({ ...TURNED, shape: "box", size: [1.4, 1, 1.1] });

/** The third zero of J₂, and three half waves in a length of 2. */
const [LAMBDA, KAPPA] = [11.61984117, 1.5 * Math.PI];

const cavity: Study = {
  run: { scene: cavityOf(2), until: 1 },
  problem: () => ({ s: complex(0, Math.hypot(LAMBDA, KAPPA)), field: cylinderMode(2, LAMBDA, KAPPA) }),
  table: { 1: [0.025, 0.025, 0.12], 2: [1.4e-3, 1.4e-3, 7.5e-3], 4: [1.1e-4, 1.1e-4, 5.1e-4] },
};

const scattering: Study = {
  run: { ...SPHERE, until: 3 },
  problem: () => metalSphere(complex(0, -TAU), TAU, 0.5),
};

export const solidCases: PaperCase[] = [
  refine("Manufactured solution", manufactured, [1]),
  refine("Manufactured solution", manufactured, [1, 2], true),
  refine("Manufactured solution round a pill-box", pillBox, [1, 2], true),
  refine("Manufactured solution round a rounded box", die, [1, 2], true),
  refine("Cylindrical cavity", cavity, [1, 2]),
  refine("Cylindrical cavity", cavity, [2, 4], true),
  refine("Metal sphere", scattering, [1, 2], true),
  ...solidEndurance("overset"),
  endurance("a dense ball on overlapping grids in 3D", {
    ...CRAMPED_BALL,
    domain: { min: [-0.5, -0.5, -0.5], max: [3.5, 3.5, 3.5], boundary: "pec" },
    materials: { dense: { epsilon: 12 } },
    objects: [{ ...CRAMPED_BALL.objects[0], radius: 1.02, material: "dense" }],
    sources: [{ ...CRAMPED_BALL.sources[0], at: [3.1, 3, -0.1] }],
    solver: { method: "overset" },
  }),
];
