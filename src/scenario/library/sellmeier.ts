/** Published Sellmeier formulas, as the refractiveindex.info database lists them. Each term is an undamped Lorentz pole. */
import { roundTo } from "../../numerics/scalar";
import type { Material } from "../schema";
import type { LibraryEntry } from "./entry";

type Term = [strength: number, resonance: number];

/** ε = ε∞ + Σ B λ² / (λ² − λ₀²), from terms (B, λ₀) in µm. */
function sellmeier(epsilon: number, ...terms: Term[]): Material {
  const poles = terms.map(([strength, wavelength]) => ({
    kind: "lorentz" as const,
    strength,
    frequency: roundTo(1 / wavelength, 10),
    damping: 0,
  }));
  return { epsilon, mu: 1, conductivity: 0, poles };
}

/** For sources that list λ₀². */
const sellmeierSquared = (epsilon: number, ...terms: Term[]): Material =>
  sellmeier(epsilon, ...terms.map(([strength, square]): Term => [strength, Math.sqrt(square)]));

const POLYMERS =
  'N. Sultanova, S. Kasarova and I. Nikolov, "Dispersion properties of optical polymers", Acta Phys. Pol. A 116, 585 (2009), as fitted by M. Polyanskiy';

export const SELLMEIER: LibraryEntry[] = [
  {
    id: "gallium-arsenide",
    title: "Gallium arsenide, infrared",
    group: "Semiconductors",
    source:
      'T. Skauli and others, "Improved dispersion relations for GaAs and applications to nonlinear optics", J. Appl. Phys. 94, 6447 (2003)',
    wavelengths: [0.97, 17],
    maxError: 0,
    material: sellmeier(5.372514, [5.466742, 0.4431307], [0.0242996, 0.8746453], [1.957522, 36.9166]),
  },
  {
    id: "germanium",
    title: "Germanium, infrared",
    group: "Semiconductors",
    source:
      'J. H. Burnett, S. G. Kaplan, E. Stover and A. Phenis, "Refractive index measurements of Ge", Proc. SPIE 9974, 99740X (2016)',
    wavelengths: [2, 14],
    maxError: 0,
    material: sellmeierSquared(1.0, [0.4886331, 1.393959], [14.5142535, 0.1626427], [0.0091224, 752.19]),
  },
  {
    id: "gallium-nitride",
    title: "Gallium nitride (ordinary ray)",
    group: "Semiconductors",
    source:
      'A. S. Barker and M. Ilegems, "Infrared lattice vibrations and free-electron dispersion in GaN", Phys. Rev. B 7, 743 (1973)',
    wavelengths: [0.35, 10],
    maxError: 0,
    material: sellmeier(3.6, [1.75, 0.256], [4.1, 17.86]),
  },
  {
    id: "zinc-selenide",
    title: "Zinc selenide",
    group: "Semiconductors",
    source:
      'B. Tatian, "Fitting refractive-index data with the Sellmeier dispersion formula", Appl. Opt. 23, 4477 (1984)',
    wavelengths: [0.54, 18.2],
    maxError: 0,
    material: sellmeier(1.0, [4.45813734, 0.200859853], [0.467216334, 0.391371166], [2.8956629, 47.1362108]),
  },
  {
    id: "silica",
    title: "Fused silica",
    group: "Glasses",
    source:
      'I. H. Malitson, "Interspecimen comparison of the refractive index of fused silica", J. Opt. Soc. Am. 55, 1205 (1965)',
    wavelengths: [0.21, 3.71],
    maxError: 0,
    material: sellmeier(1.0, [0.6961663, 0.0684043], [0.4079426, 0.1162414], [0.8974794, 9.896161]),
  },
  {
    id: "bk7",
    title: "N-BK7 crown glass",
    group: "Glasses",
    source: "SCHOTT, Zemax catalogue of 2017-01-20",
    wavelengths: [0.3, 2.5],
    maxError: 0,
    material: sellmeierSquared(
      1.0,
      [1.03961212, 0.00600069867],
      [0.231792344, 0.0200179144],
      [1.01046945, 103.560653],
    ),
  },
  {
    id: "sf11",
    title: "N-SF11 flint glass",
    group: "Glasses",
    source: "SCHOTT, Zemax catalogue of 2017-01-20",
    wavelengths: [0.37, 2.5],
    maxError: 0,
    material: sellmeierSquared(
      1.0,
      [1.73759695, 0.013188707],
      [0.313747346, 0.0623068142],
      [1.89878101, 155.23629],
    ),
  },
  {
    id: "silicon-nitride",
    title: "Silicon nitride",
    group: "Crystals and films",
    source:
      'K. Luke and others, "Broadband mid-infrared frequency comb generation in a Si3N4 microresonator", Opt. Lett. 40, 4823 (2015)',
    wavelengths: [0.31, 5.504],
    maxError: 0,
    material: sellmeier(1.0, [3.0249, 0.1353406], [40314.0, 1239.842]),
  },
  {
    id: "sapphire",
    title: "Sapphire (ordinary ray)",
    group: "Crystals and films",
    source:
      'I. H. Malitson and M. J. Dodge, "Refractive index and birefringence of synthetic sapphire", J. Opt. Soc. Am. 62, 1405 (1972)',
    wavelengths: [0.2, 5],
    maxError: 0,
    material: sellmeier(1.0, [1.4313493, 0.0726631], [0.65054713, 0.1193242], [5.3414021, 18.028251]),
  },
  {
    id: "calcium-fluoride",
    title: "Calcium fluoride",
    group: "Crystals and films",
    source:
      'I. H. Malitson, "A redetermination of some optical properties of calcium fluoride", Appl. Opt. 2, 1103 (1963)',
    wavelengths: [0.23, 9.7],
    maxError: 0,
    material: sellmeier(1.0, [0.5675888, 0.050263605], [0.4710914, 0.1003909], [3.8484723, 34.64904]),
  },
  {
    id: "magnesium-fluoride",
    title: "Magnesium fluoride (ordinary ray)",
    group: "Crystals and films",
    source: 'M. J. Dodge, "Refractive properties of magnesium fluoride", Appl. Opt. 23, 1980 (1984)',
    wavelengths: [0.2, 7],
    maxError: 0,
    material: sellmeier(1.0, [0.48755108, 0.04338408], [0.39875031, 0.09461442], [2.3120353, 23.793604]),
  },
  {
    id: "lithium-niobate",
    title: "Lithium niobate (ordinary ray)",
    group: "Crystals and films",
    source:
      'D. E. Zelmon, D. L. Small and D. Jundt, "Infrared corrected Sellmeier coefficients for congruently grown lithium niobate and 5 mol.% magnesium oxide-doped lithium niobate", J. Opt. Soc. Am. B 14, 3319 (1997)',
    wavelengths: [0.4, 5],
    maxError: 0,
    material: sellmeierSquared(1.0, [2.6734, 0.01764], [1.229, 0.05914], [12.614, 474.6]),
  },
  {
    id: "diamond",
    title: "Diamond",
    group: "Crystals and films",
    source:
      'F. Peter, "Über Brechungsindizes und Absorptionskonstanten des Diamanten zwischen 644 und 226 mμ", Z. Phys. 15, 358 (1923)',
    wavelengths: [0.226, 0.76],
    maxError: 0,
    material: sellmeier(1.0, [0.3306, 0.175], [4.3356, 0.106]),
  },
  {
    id: "pmma",
    title: "PMMA (acrylic)",
    group: "Liquids and polymers",
    source: POLYMERS,
    wavelengths: [0.4368, 1.052],
    maxError: 0,
    material: sellmeierSquared(1.0, [1.1819, 0.011313]),
  },
  {
    id: "polystyrene",
    title: "Polystyrene",
    group: "Liquids and polymers",
    source: POLYMERS,
    wavelengths: [0.4368, 1.052],
    maxError: 0,
    material: sellmeierSquared(1.0, [1.4435, 0.020216]),
  },
];
