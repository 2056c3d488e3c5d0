import { clamp, roundTo } from "../../numerics/scalar";
import type { ScenarioInput } from "../schema";

/** The domain's area, in square wavelengths. */
const AREA = 230;

/** The scene that the page opens with, shaped to fill a window of the given width over height. */
export function welcomeScene(aspect = 1.5): ScenarioInput {
  const isUpright = aspect < 1;
  const stretch = Math.sqrt(clamp(isUpright ? 1 / aspect : aspect, 1, 2.6));
  const [along, across] = [stretch, 1 / stretch].map((factor) => roundTo((Math.sqrt(AREA) * factor) / 2, 3));
  // The wave runs along the window's longer side: rightwards, or downwards.
  const at = (u: number, v: number): number[] =>
    (isUpright ? [v * across, -u * along] : [u * along, v * across]).map((value) => roundTo(value, 2));
  const corner = isUpright ? [across, along] : [along, across];
  return {
    version: 1,
    title: "Metal and glass",
    description:
      "The glass rod focuses the wave into a narrow jet. The metal plate reflects it and casts a shadow.",
    physics: "tm",
    domain: { min: corner.map((value) => -value), max: corner },
    materials: { glass: { epsilon: 2.1 } },
    objects: [
      { shape: "circle", center: at(-0.3, 0.34), radius: 2.1, material: "glass" },
      {
        shape: "rectangle",
        center: at(0.14, -0.46),
        size: [3.8, 0.4],
        angle: isUpright ? 35 : 125,
        material: "pec",
      },
    ],
    sources: [{ kind: "plane", angle: isUpright ? 270 : 0, waveform: { kind: "continuous", frequency: 1 } }],
    monitors: [{ id: "probe", kind: "probe", at: at(0.55, 0.34) }],
    solver: { resolution: 18 },
  };
}

/** An empty scene with one source, of the same size. */
export function blankScene(aspect: number): ScenarioInput {
  const { version, physics, domain, solver } = welcomeScene(aspect);
  const at = domain.max.map((half, axis) =>
    axis === (aspect < 1 ? 1 : 0) ? Math.round(Number(half) / 2) * (axis ? 1 : -1) : 0,
  );
  const sources = [{ kind: "point" as const, at, waveform: { kind: "continuous" as const, frequency: 1 } }];
  return { version, title: "Untitled", physics, domain, sources, solver };
}
