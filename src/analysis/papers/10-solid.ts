/** Ditkowski, Dridi and Hesthaven sketch their formulas for 3D and never run them. Here they meet Mie's series. */
import { runScenario } from "../../engine/run";
import { sphereScattering } from "../../exact/sphere";
import { complex } from "../../numerics/complex";
import { maxAbs } from "../../numerics/scalar";
import { parseScenario } from "../../scenario/parse";
import type { ScenarioInput } from "../../scenario/schema";
import { atLeast, atMost, lastOrder, type PaperCase } from "../checks";
import { CLOSED_CUBE, endurance } from "./endurance";

const [RADIUS, EPSILON] = [0.4, 2.25];
const FREQUENCIES = [0.4, 0.6, 0.8];

/** The largest error of the cross-sections, over the largest of them. The sphere is off the grid's centre. */
async function sphereError(material: "pec" | "glass", solver: ScenarioInput["solver"]): Promise<number> {
  const { monitors } = await runScenario(
    parseScenario({
      version: 1,
      physics: "maxwell3d",
      domain: { min: [-0.6, -0.6, -0.6], max: [0.6, 0.6, 0.6] },
      materials: { glass: { epsilon: EPSILON } },
      objects: [{ shape: "sphere", center: [0.011, -0.007, 0.019], radius: RADIUS, material }],
      sources: [
        {
          kind: "plane",
          direction: [1, 0, 0],
          polarization: [0, 0, 1],
          waveform: { kind: "pulse", frequency: 1, bandwidth: 2.4 },
        },
      ],
      monitors: [{ id: "areas", kind: "scattering", frequencies: FREQUENCIES }],
      solver: { ...solver, until: 9 },
    }),
  );
  const permittivity = material === "pec" ? undefined : complex(EPSILON);
  const exact = FREQUENCIES.map((frequency) => sphereScattering(RADIUS, frequency, permittivity).scattering);
  return maxAbs((monitors.areas.scattering as number[]).map((area, k) => area - exact[k])) / maxAbs(exact);
}

const sphere = (material: "pec" | "glass"): PaperCase => ({
  name: `Sphere of ${material === "pec" ? "metal" : material}`,
  isSlow: true,
  async run({ pause }) {
    const errors: number[] = [];
    for (const [method, resolution] of [
      ["yee", 30],
      ["embedded", 15],
      ["embedded", 30],
    ] as const) {
      await pause();
      errors.push(await sphereError(material, { method, resolution }));
    }
    return [
      atLeast("cross-section against Mie's series, order", lastOrder(errors), 1.8, "order"),
      atMost("its error at resolution 30, over the staircase's", errors[2] / errors[0], 1 / 3, "exact"),
    ];
  },
});

const metalBall = { shape: "sphere" as const, center: [0.7, 0.3, 0.68], radius: 0.2, material: "pec" };

export const SOLID_CASES: PaperCase[] = [
  sphere("glass"),
  sphere("pec"),
  ...["embedded", "yee", "conformal"].map((method) =>
    endurance(`metal and glass in 3D, ${method}`, {
      ...CLOSED_CUBE,
      objects: [...CLOSED_CUBE.objects, metalBall],
      solver: { method, resolution: 12 },
    }),
  ),
];
