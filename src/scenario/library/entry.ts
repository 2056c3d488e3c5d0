import type { Material } from "../schema";

export const GROUPS = [
  "Metals",
  "Semiconductors",
  "Glasses",
  "Crystals and films",
  "Liquids and polymers",
] as const;

export interface LibraryEntry {
  id: string;
  title: string;
  group: (typeof GROUPS)[number];
  source: string;
  /** The band in which the model holds, in µm. */
  wavelengths: [shortest: number, longest: number];
  /** The largest |Δε| / |ε| against the source in that band. It is 0 where the model is the source's own formula. */
  maxError: number;
  /** For a scene in µm. */
  material: Material;
}
