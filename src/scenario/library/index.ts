/** The library of real materials. A scene takes a copy, so it never changes when the library does. */
import { InputError, suggest } from "../errors";
import { rescaleMaterial } from "../rescale";
import type { Material, Unit } from "../schema";
import { GROUPS, type LibraryEntry } from "./entry";
import { FITTED } from "./fitted";
import { SELLMEIER } from "./sellmeier";

export const LIBRARY: readonly LibraryEntry[] = GROUPS.flatMap((name) =>
  [...FITTED, ...SELLMEIER].filter(({ group }) => group === name),
);

export function libraryMaterial(id: string, unit: Unit): Material {
  const entry = LIBRARY.find((candidate) => candidate.id === id);
  if (!entry)
    throw new InputError(
      `The library has no "${id}". ${suggest(
        id,
        LIBRARY.map((known) => known.id),
      )}`,
    );
  const { material, source, wavelengths, maxError } = entry;
  return rescaleMaterial(
    { ...material, origin: { source, wavelengths: [...wavelengths], maxError, unit: "um" } },
    "um",
    unit,
  );
}
