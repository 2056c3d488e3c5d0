import { InputError, suggest } from "../errors";
import { CAVITY_PRESETS } from "./cavities";
import { EMBEDDED_PRESETS } from "./embedded";
import { CRYSTALS, RESONATORS, WAVEGUIDES } from "./guides";
import { HEAT_FLOW } from "./heat";
import { MATERIALS } from "./materials";
import { MESH_PRESETS } from "./meshes";
import { LENSES, MIRRORS, REFRACTION } from "./optics";
import { OVERLAP_PRESETS } from "./overlap";
import type { Preset } from "./parts";
import { ANTENNAS, RADAR } from "./radio";
import { SCHEME_PRESETS } from "./schemes";
import { DIFFRACTION, INTERFERENCE } from "./waves";
import { SOLID_PRESETS } from "./solid";
import { SOLID_OVERLAP_PRESETS } from "./solid-overlap";
import { welcomeScene } from "./welcome";

export type { Preset };

/** The presets under their topics. After adding one, run `npm run thumbnails`. */
export const GALLERY: Record<string, Preset[]> = {
  Diffraction: DIFFRACTION,
  Interference: INTERFERENCE,
  "Refraction and reflection": REFRACTION,
  Lenses: [...LENSES, { id: "welcome", scenario: welcomeScene() }],
  Mirrors: MIRRORS,
  "Waveguides and couplers": WAVEGUIDES,
  "Resonators and cavities": RESONATORS,
  "Photonic crystals": CRYSTALS,
  Antennas: ANTENNAS,
  "Radar cross-section and scattering": RADAR,
  "Metals and dispersion": MATERIALS,
  "Heat flow": HEAT_FLOW,
  "Three dimensions": [...SOLID_PRESETS, ...SOLID_OVERLAP_PRESETS],
  "Numerical methods": [...SCHEME_PRESETS, ...EMBEDDED_PRESETS, ...MESH_PRESETS, ...OVERLAP_PRESETS],
  "Cavities in 3D": CAVITY_PRESETS,
};

export const PRESETS = Object.values(GALLERY).flat();

export function presetById(id: string): Preset {
  const preset = PRESETS.find((candidate) => candidate.id === id);
  if (preset) return preset;
  throw new InputError(
    `No preset is called "${id}". ${suggest(
      id,
      PRESETS.map((known) => known.id),
    )}`,
  );
}
