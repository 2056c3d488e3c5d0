/** The cases of Angel and others on overlapping grids: the modes of a disc, and scattering by a metal cylinder. */
import { discMode, planeWave, scatteredByMetal } from "../../exact/round-waves";
import { schemeFor } from "../../methods/gdm/solver";
import { type Complex, conjugate } from "../../numerics/complex";
import { TAU } from "../../numerics/scalar";
import type { ExactProblem } from "../../overlap/exact";
import { atLeast, type Check, type PaperCase } from "../checks";
import { materialOf, type Name, rootOf, ROOTS } from "./03-materials";
import { enduranceOfSchemes } from "./endurance";
import { CRAMPED_BOX, errorsOf, fieldsOf, type OverlapRun, rodIn, UNIT_DISC } from "./overlap-runs";

/** The third zero of J₂′. */
export const DISC_WAVENUMBER = 9.969467823088;

interface Problem {
  title: string;
  material: Name;
  k: number;
  scene: OverlapRun["scene"];
  /** For each unit of resolution. The collar is a fifth of a unit thick. */
  wallNodes: number;
  until: number;
  exact(s: Complex): ExactProblem;
}

/** E and P are vectors, stepped as in the paper. Any multiple of the flux will do for E, since the problem is linear. */
function convergence(problem: Problem, resolutions: number[], isSlow = false): PaperCase {
  const { title, material, k, until } = problem;
  const scene = { ...problem.scene, materials: materialOf(material) };
  return {
    name: `${title}, h = 1/${resolutions.join(" and 1/")}`,
    isSlow,
    async run(context) {
      const checks: Check[] = [];
      for (const [order, least] of [
        [2, 1.8],
        [4, 3.6],
      ]) {
        for (const root of ROOTS) {
          const exact = problem.exact(conjugate(rootOf(material, k, root)));
          const errors: number[][] = [];
          for (const resolution of resolutions) {
            const options = { scheme: `order${order}`, grids: "overlapping", collarCells: resolution / 5 };
            const layout = { wallNodes: problem.wallNodes * resolution, standOff: resolution / 10 };
            const found = await errorsOf(
              { method: "gdm", schemeFor, scene, resolution, options, layout, until },
              exact,
              context,
            );
            const [E, ...poles] = found.map(({ Ex, Ey }) => Math.max(Ex, Ey));
            errors.push([E, Math.max(...poles)]);
          }
          ["E", "P"].forEach((name, i) =>
            checks.push(
              atLeast(
                `order ${order}, ${root}: order of ${name}`,
                Math.log2(errors[0][i] / errors[1][i]),
                least,
                "order",
              ),
            ),
          );
        }
      }
      return checks;
    },
  };
}

const disc: Problem = {
  title: "Metal disc",
  material: "GDM",
  k: DISC_WAVENUMBER,
  scene: { ...UNIT_DISC, objects: [{ shape: "circle", center: [0, 0], radius: 1, material: "medium" }] },
  wallNodes: 6,
  until: 0.7,
  exact: (s) => ({ s, field: fieldsOf(discMode(2, DISC_WAVENUMBER), s) }),
};

const cylinder: Problem = {
  title: "Scattering by a metal cylinder",
  material: "ND",
  k: TAU,
  scene: { ...rodIn(2, 0.5), background: "medium" },
  wallNodes: 4,
  until: 1,
  exact: (s) => ({
    s,
    field: fieldsOf(scatteredByMetal(TAU, 0.5), s),
    incident: fieldsOf(planeWave(TAU), s),
  }),
};

export const overlappingCases: PaperCase[] = [
  convergence(disc, [20, 40]),
  convergence(disc, [40, 80], true),
  convergence(cylinder, [25, 50]),
  convergence(cylinder, [40, 80], true),
  ...enduranceOfSchemes("gdm", ["order2", "order4"], {
    ...CRAMPED_BOX,
    materials: { medium: { poles: [{ kind: "lorentz", strength: 0.8, frequency: 0.9, damping: 1e-4 }] } },
    background: "medium",
    objects: CRAMPED_BOX.objects.map((object) => ({ ...object, material: "pec" })),
    solver: { options: { grids: "overlapping" } },
  }).map((item) => ({ ...item, name: `${item.name}, on overlapping grids` })),
];
