/** Scenes for the methods that mesh the drawing. */
import { area, band, disc, glass, plane, type Preset, preset, pulse } from "./parts";

export const MESH_PRESETS: Preset[] = [
  preset(
    "fitted-mesh",
    "Four digits from a coarse mesh",
    "A pulse meets a metal rod in a glass coat. A few hundred curved triangles give its scattering width at frequency 1 as 4.466. Under the plots, Solve accurately states the error.",
    {
      physics: "te",
      domain: area(2.4, 1.5),
      materials: glass(),
      objects: [disc("glass", [0, 0], 0.8), disc("pec", [0, 0], 0.4)],
      sources: [plane(pulse(0.9, 1.2))],
      monitors: [{ id: "widths", kind: "scattering", frequencies: band(0.5, 1.3, 41) }],
      solver: { method: "nodal-dg", resolution: 12, options: { degree: 5 } },
      view: { plots: true },
    },
  ),
];
