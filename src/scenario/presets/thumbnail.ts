/** The presets as `scripts/thumbnails.js` photographs them. */
import { extentsOf, isInSpace } from "../domain";
import { packFragment } from "../link";
import { parseScenario } from "../parse";
import type { Scenario } from "../schema";
import { PRESETS } from "./index";

const ASPECT = 1.6;
/** Scenes that take longer than most to look like themselves. */
const MOMENTS: Record<string, number> = {
  ring: 120,
  "heat-sink": 2,
  "hot-pipe": 0.3,
  "thermal-waves": 4.05,
  "whispering-gallery": 50,
  "crystal-cavity": 150,
  "crystal-guide": 90,
  "elliptical-room": 12,
  stadium: 30,
  "box-cavity": 12,
  "gold-nanosphere": 3000,
  "focused-beam": 9,
  "ring-3d": 30,
  "spherical-cavity": 9.3,
  "waveguide-mode": 16,
  "metal-box": 10.38,
  "thin-window": 10.41,
  "hollow-sphere": 14.35,
  "driven-box": 4.27,
  "fichera-corner": 8.48,
  "l-shaped-cavity": 4.74,
  "heated-ring": 1,
  drum: 5,
  "plasmonic-wire": 2700,
  "prism-colours": 32,
  precursor: 22,
  cutoff: 40.25,
  "standing-wave": 24.25,
};

/** A steady wave has crossed the scene, and a pulse is about half-way. */
function momentFor({ domain, sources: [source], solver }: Scenario): number {
  const [width] = extentsOf(domain);
  if (!source) return Math.min(solver.until ?? Infinity, width / 3);
  const { waveform } = source;
  return waveform.kind === "pulse"
    ? 3.8 / waveform.bandwidth + 0.6 * width
    : 8 / waveform.frequency + 2 * width;
}

export function thumbnailScenes(): { id: string; fragment: string }[] {
  return PRESETS.map(({ id, scenario: input }) => {
    const scenario = parseScenario(input);
    const [width, height = width / ASPECT] = extentsOf(scenario.domain);
    const zoom = isInSpace(scenario)
      ? 1.05
      : Math.min(Math.max((ASPECT * height) / width, width / height / ASPECT), 2);
    const view = { ...scenario.view, zoom: zoom * (scenario.view?.zoom ?? 1), speed: "max", plots: false };
    const solver = { ...scenario.solver, until: MOMENTS[id] ?? momentFor(scenario) };
    return { id, fragment: packFragment({ ...scenario, view, solver }) };
  });
}
