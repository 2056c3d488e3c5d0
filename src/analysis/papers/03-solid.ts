/** The cases of Angel and others in three dimensions: a plane wave, a box, a cylinder and a sphere. */
import { cylinderMode } from "../../exact/solid-waves";
import { solidSchemeFor } from "../../methods/gdm/solid";
import { type Complex, complex, conjugate, polar } from "../../numerics/complex";
import { TAU } from "../../numerics/scalar";
import type { SolidProblem } from "../../overlap/solid/exact";
import { atMost, type CaseContext, type Check, near, type PaperCase } from "../checks";
import { materialOf, type Name, type Root, rootOf, ROOTS } from "./03-materials";
import {
  cavityOf,
  metalSphere,
  orderChecks,
  solidEndurance,
  solidErrorsOf,
  type SolidRun,
  sphereIn,
} from "./solid-overlap-runs";

interface Problem {
  title: string;
  material: Name;
  k: number;
  scene: SolidRun["scene"];
  until: number;
  courant?: number;
  exact(s: Complex): SolidProblem;
}

/** The largest errors in any component of E, and of any polarization. */
async function errorsOf(
  problem: Problem,
  root: Root,
  order: number,
  resolution: number,
  context: CaseContext,
): Promise<number[]> {
  const { material, k, until, courant = 0.9 } = problem;
  const scene = { ...problem.scene, materials: materialOf(material) };
  const run = {
    method: "gdm",
    schemeFor: solidSchemeFor,
    scene,
    resolution,
    options: { scheme: `order${order}`, courant },
    until,
  };
  const [field, ...poles] = await solidErrorsOf(
    run,
    problem.exact(conjugate(rootOf(material, k, root))),
    context,
  );
  return [Math.max(...field), Math.max(...poles.flat())];
}

const nameOf = ({ title }: Problem, resolutions: number[]): string =>
  `${title} in 3D, h = 1/${resolutions.join(", 1/")}`;

function convergence(
  problem: Problem,
  resolutions: number[],
  leastOfFourth: number,
  isSlow = false,
): PaperCase {
  return {
    name: nameOf(problem, resolutions),
    isSlow,
    async run(context) {
      const checks: Check[] = [];
      for (const order of [2, 4]) {
        for (const root of ROOTS) {
          const errors: number[][] = [];
          for (const resolution of resolutions)
            errors.push(await errorsOf(problem, root, order, resolution, context));
          const names = ["E", "P"].map((name) => `order ${order}, ${root}: ${name}`);
          checks.push(...orderChecks(names, errors, order === 2 ? 1.8 : leastOfFourth));
        }
      }
      return checks;
    },
  };
}

const K = 2 * TAU;
const UNIT_CUBE = { min: [0, 0, 0], max: [1, 1, 1] };

const wave: Problem = {
  title: "Resonant plane wave",
  material: "ND",
  k: Math.SQRT2 * K,
  scene: { domain: UNIT_CUBE, background: "medium" },
  until: 0.5,
  courant: 0.95,
  exact: (s) => ({ s, field: ([x, y]) => [1, -1, 1].map((part) => polar(part, K * (x + y))) }),
};

/** Figure 4: the errors in E and P, by resolution. */
const WAVE_TABLE: Record<number, number[]> = {
  10: [2.5e-2, 1.3e-3],
  20: [1.1e-3, 6.5e-5],
  40: [6.1e-5, 3.6e-6],
  80: [3.5e-6, 2.1e-7],
  160: [2.2e-7, 1.3e-8],
};

const planeWave = (resolutions: number[], isSlow = false): PaperCase => ({
  name: nameOf(wave, resolutions),
  isSlow,
  async run(context) {
    const checks: Check[] = [];
    let coarser: number[] = [];
    for (const resolution of resolutions) {
      const errors = await errorsOf(wave, "resonant", 4, resolution, context);
      ["E", "P"].forEach((name, k) => {
        const where = `${name} at h = 1/${resolution}`;
        checks.push(
          atMost(`${where}, within 10 times the table`, errors[k], 10 * WAVE_TABLE[resolution][k], "printed"),
        );
        if (resolution > 40 && coarser.length > 0)
          checks.push(
            near(`${where}, ratio to the last error`, coarser[k] / errors[k], 16.25, 1.25, "order"),
          );
      });
      coarser = errors;
    }
    return checks;
  },
});

/** (80), with amplitudes that sum to zero. */
const box = (material: Name): Problem => ({
  title: `Metal box of ${material}`,
  material,
  k: Math.sqrt(3) * K,
  scene: { domain: { ...UNIT_CUBE, boundary: "pec" }, background: "medium" },
  until: 0.7,
  exact: (s) => ({
    s,
    field: (at) =>
      [1, -0.25, -0.75].map((amplitude, component) =>
        complex(
          at.reduce(
            (value, place, axis) => value * (axis === component ? Math.cos : Math.sin)(K * place),
            amplitude,
          ),
        ),
      ),
  }),
});

/** The second zero of J₁. */
const LAMBDA = 7.015586669816;

const cylinder: Problem = {
  title: "Metal cylinder",
  material: "GDM",
  k: Math.hypot(LAMBDA, Math.PI),
  scene: cavityOf(1, "medium"),
  until: 0.7,
  exact: (s) => ({ s, field: cylinderMode(1, LAMBDA, Math.PI) }),
};

const sphere: Problem = {
  title: "Scattering by a metal sphere",
  material: "ND",
  k: TAU,
  scene: { ...sphereIn(2, 1), background: "medium" },
  until: 0.5,
  exact: (s) => metalSphere(s, TAU, 1),
};

export const solidCases: PaperCase[] = [
  planeWave([10, 20, 40]),
  planeWave([40, 80], true),
  planeWave([80, 160], true),
  convergence(box("D"), [20, 40], 3.7),
  ...(["D", "GDM"] as const).map((material) => convergence(box(material), [40, 80], 3.7, true)),
  convergence(cylinder, [20, 40], 3.6, true),
  convergence(sphere, [10, 20], 3.6, true),
  ...solidEndurance("gdm", { poles: [{ kind: "lorentz", strength: 0.8, frequency: 0.9, damping: 1e-4 }] }),
];
