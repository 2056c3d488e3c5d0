/** `conformal` and `yee` have no paper's tables to meet, so they are held to the Bessel series for a metal rod. */
import { runScenario } from "../../engine/run";
import { cylinderWidths } from "../../exact/cylinder";
import type { Polarization } from "../../exact/medium";
import { maxAbs } from "../../numerics/scalar";
import { parseScenario } from "../../scenario/parse";
import { atLeast, atMost, type CaseContext, lastOrder, type PaperCase } from "../checks";
import { CLOSED_BOX, endurance } from "./endurance";

const FREQUENCIES = [0.5, 0.7, 0.9, 1.1];
const RADIUS = 0.5;

/** The largest error in the scattering width, relative to the largest width. */
async function rodError(
  method: string,
  physics: Polarization,
  resolution: number,
  { gpu, pause }: CaseContext,
): Promise<number> {
  await pause();
  const scenario = parseScenario({
    version: 1,
    physics,
    domain: { min: [-0.75, -0.75], max: [0.75, 0.75] },
    objects: [{ shape: "circle", center: [0.013, -0.021], radius: RADIUS, material: "pec" }],
    sources: [{ kind: "plane", waveform: { kind: "pulse", frequency: 0.9, bandwidth: 1.6 } }],
    monitors: [{ id: "widths", kind: "scattering", frequencies: FREQUENCIES }],
    solver: { method, resolution },
  });
  const { scattering } = (await runScenario(scenario, { gpu })).monitors.widths;
  const exact = FREQUENCIES.map(
    (frequency) =>
      cylinderWidths({ polarization: physics, shells: [{ radius: RADIUS, medium: "pec" }] }, frequency)
        .scattering,
  );
  return maxAbs(exact.map((width, i) => Number(scattering[i]) - width)) / maxAbs(exact);
}

const metalRod = (physics: Polarization): PaperCase => ({
  name: `Metal rod, ${physics.toUpperCase()}`,
  fitsFloat32: true,
  async run(context) {
    const errorsOf = async (method: string): Promise<number[]> => [
      await rodError(method, physics, 20, context),
      await rodError(method, physics, 40, context),
    ];
    const [conformal, yee] = [await errorsOf("conformal"), await errorsOf("yee")];
    return [
      atMost("conformal: error in the scattering width, resolution 40", conformal[1], 1e-3, "exact"),
      atLeast("conformal: order", lastOrder(conformal), 1.8, "order"),
      atMost("yee: error in the scattering width, resolution 40", yee[1], 0.1, "exact"),
      atLeast("yee: order", lastOrder(yee), 0.8, "order"),
    ];
  },
});

export const cases: PaperCase[] = [
  metalRod("tm"),
  metalRod("te"),
  ...["conformal", "yee"].map((method) => endurance(method, { ...CLOSED_BOX, solver: { method } }, 1e-3)),
  endurance("conformal with a Drude metal", {
    ...CLOSED_BOX,
    materials: { medium: { poles: [{ kind: "drude", plasma: 1.4, damping: 1e-4 }] } },
  }),
];
