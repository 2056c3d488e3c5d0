/** Fits by `phasefront material` to tables in the refractiveindex.info database, which is in the public domain. */
import type { LibraryEntry } from "./entry";

export const FITTED: LibraryEntry[] = [
  {
    id: "gold",
    title: "Gold",
    group: "Metals",
    source:
      'P. B. Johnson and R. W. Christy, "Optical constants of the noble metals", Phys. Rev. B 6, 4370 (1972)',
    wavelengths: [0.35, 1.6],
    maxError: 0.03,
    material: {
      epsilon: 2.0053979,
      mu: 1,
      conductivity: 0,
      poles: [
        { kind: "general", a0: 1955.9556, a1: 7.1166582, b0: 0, b1: 0.35348797 },
        { kind: "general", a0: 536.03987, a1: 65.976191, b0: 177.60657, b1: 11.169376 },
        { kind: "general", a0: -7.6892868, a1: 3.5431035, b0: 159.60354, b1: 2.3230434 },
      ],
    },
  },
  {
    id: "silver",
    title: "Silver",
    group: "Metals",
    source:
      'P. B. Johnson and R. W. Christy, "Optical constants of the noble metals", Phys. Rev. B 6, 4370 (1972)',
    wavelengths: [0.32, 1.6],
    maxError: 0.024,
    material: {
      epsilon: 1,
      mu: 1,
      conductivity: 0,
      poles: [
        { kind: "general", a0: 2150.914, a1: 4.672578, b0: 0, b1: 0.089820093 },
        { kind: "general", a0: 1076.7154, a1: 29.104968, b0: 603.29042, b1: 7.0459991 },
        { kind: "general", a0: -5.2407024, a1: 0.090097268, b0: 372.17447, b1: 0.65664281 },
        { kind: "general", a0: -22.600628, a1: 3.3246431, b0: 50.742666, b1: 5.6369551 },
      ],
    },
  },
  {
    id: "aluminium",
    title: "Aluminium",
    group: "Metals",
    source:
      'A. D. Rakić, "Algorithm for the determination of intrinsic optical constants of metal films: application to aluminum", Appl. Opt. 34, 4755 (1995)',
    wavelengths: [0.2, 1.6],
    maxError: 0.023,
    material: {
      epsilon: 1,
      mu: 1,
      conductivity: 0,
      poles: [
        { kind: "drude", plasma: 10.69325, damping: 0.10668262 },
        { kind: "lorentz", strength: 9.627754, frequency: 1.5679918, damping: 1.2176486 },
        { kind: "general", a0: 449.24133, a1: 5.0570296, b0: 61.986575, b1: 1.9408007 },
      ],
    },
  },
  {
    id: "copper",
    title: "Copper",
    group: "Metals",
    source:
      'P. B. Johnson and R. W. Christy, "Optical constants of the noble metals", Phys. Rev. B 6, 4370 (1972)',
    wavelengths: [0.35, 1.6],
    maxError: 0.03,
    material: {
      epsilon: 1,
      mu: 1,
      conductivity: 0,
      poles: [
        { kind: "general", a0: 2039.3636, a1: -5.8532429, b0: 0, b1: 0.47553709 },
        { kind: "general", a0: -21.349063, a1: 10.691583, b0: 116.18712, b1: 2.5336367 },
        { kind: "general", a0: 13462.404, a1: -4.2463995, b0: 1710.8332, b1: 109.4311 },
      ],
    },
  },
  {
    id: "titanium",
    title: "Titanium",
    group: "Metals",
    source:
      'P. B. Johnson and R. W. Christy, "Optical constants of transition metals", Phys. Rev. B 9, 5056 (1974)',
    wavelengths: [0.4, 1],
    maxError: 0.028,
    material: {
      epsilon: 1.010736801,
      mu: 1,
      conductivity: 0,
      poles: [
        { kind: "general", a0: 3483.3025, a1: 77.759351, b0: 0, b1: 5.5839467 },
        { kind: "general", a0: -1102.1507, a1: 25.629478, b0: 23.912405, b1: 2.9153535 },
        { kind: "general", a0: 306.37743, a1: 7.0001606, b0: 234.43094, b1: 7.9730182 },
        { kind: "general", a0: -0.48631523, a1: 3.4675747, b0: 36.254388, b1: 0.11030385 },
      ],
    },
  },
  {
    id: "chromium",
    title: "Chromium",
    group: "Metals",
    source:
      'P. B. Johnson and R. W. Christy, "Optical constants of transition metals", Phys. Rev. B 9, 5056 (1974)',
    wavelengths: [0.4, 1],
    maxError: 0.037,
    material: {
      epsilon: 3.9193368,
      mu: 1,
      conductivity: 0,
      poles: [
        { kind: "general", a0: 1376.5918, a1: 16.590612, b0: 0, b1: 0.00016440509 },
        { kind: "general", a0: 558.67965, a1: 13.344201, b0: 139.87406, b1: 5.3606767 },
        { kind: "general", a0: 339.49591, a1: 82.602381, b0: 41.68361, b1: 4.105656 },
        { kind: "general", a0: 2.1507245, a1: 6.0014731, b0: 36.366177, b1: 0.25828924 },
      ],
    },
  },
  {
    id: "silicon",
    title: "Silicon, visible",
    group: "Semiconductors",
    source:
      'M. A. Green, "Self-consistent optical parameters of intrinsic silicon at 300 K including temperature coefficients", Sol. Energ. Mat. Sol. Cells 92, 1305 (2008)',
    wavelengths: [0.4, 1.1],
    maxError: 0.0076,
    material: {
      epsilon: 4.2232308,
      mu: 1,
      conductivity: 0,
      poles: [{ kind: "general", a0: 2574.8841, a1: 7.2358428, b0: 339.25361, b1: 0.95335874 }],
    },
  },
  {
    id: "silicon-infrared",
    title: "Silicon, infrared",
    group: "Semiconductors",
    source:
      'H. H. Li, "Refractive index of silicon and germanium and its wavelength and temperature derivatives", J. Phys. Chem. Ref. Data 9, 561 (1993)',
    wavelengths: [1.2, 14],
    maxError: 0.00055,
    material: {
      epsilon: 1,
      mu: 1,
      conductivity: 0,
      poles: [{ kind: "lorentz", strength: 10.656846, frequency: 3.3188364, damping: 0 }],
    },
  },
  {
    id: "titania",
    title: "Titania (rutile, ordinary ray)",
    group: "Crystals and films",
    source: 'J. R. Devore, "Refractive indices of rutile and sphalerite", J. Opt. Soc. Am. 41, 416 (1951)',
    wavelengths: [0.43, 1.53],
    maxError: 5.9e-9,
    material: {
      epsilon: 2.8731494,
      mu: 1,
      conductivity: 0,
      poles: [{ kind: "lorentz", strength: 3.0398506, frequency: 3.5289234, damping: 0 }],
    },
  },
  {
    id: "hafnia",
    title: "Hafnia",
    group: "Crystals and films",
    source:
      'M. F. Al-Kuhaili, "Optical properties of hafnium oxide thin films and their application in energy-efficient windows", Opt. Mat. 27, 383 (2004)',
    wavelengths: [0.4, 2],
    maxError: 0.0003,
    material: {
      epsilon: 2.9952801,
      mu: 1,
      conductivity: 0,
      poles: [{ kind: "lorentz", strength: 0.51896507, frequency: 4.455433, damping: 0 }],
    },
  },
  {
    id: "water",
    title: "Water",
    group: "Liquids and polymers",
    source:
      'G. M. Hale and M. R. Querry, "Optical constants of water in the 200-nm to 200-µm wavelength region", Appl. Opt. 12, 555 (1973)',
    wavelengths: [0.3, 1],
    maxError: 0.00065,
    material: {
      epsilon: 1.0023973149,
      mu: 1,
      conductivity: 0,
      poles: [
        { kind: "lorentz", strength: 0.76120835, frequency: 12.632013, damping: 0 },
        { kind: "lorentz", strength: 0.01223993, frequency: 0.6313608, damping: 0 },
      ],
    },
  },
];
