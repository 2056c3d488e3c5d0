/** Exported scripts, run in Meep. It needs Debian's python3-meep, or for two processes python3-meep-openmpi. */
import { execFileSync, spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { cylinderWidths } from "../../src/exact/cylinder";
import { slabSpectrum } from "../../src/exact/slab";
import { toMeep } from "../../src/formats/meep";
import { saved } from "../support/cli";
import { pulse, relativeError, rod, scene, solve, square } from "../support/scenes";

const PYTHON = "/usr/bin/python3";
const HAS_MPI = spawnSync(PYTHON, ["-c", "import meep; assert meep.with_mpi()"]).status === 0;
const LAUNCH = HAS_MPI ? ["mpirun", "--allow-run-as-root", "--oversubscribe", "-np", "2", PYTHON] : [PYTHON];
const frequencies = [0.5, 0.9, 1.3];
const PLANE = [{ kind: "plane", waveform: pulse() }];

function inMeep(parts) {
  const script = saved("scene.py", toMeep(scene(parts)).script);
  return JSON.parse(
    execFileSync(LAUNCH[0], [...LAUNCH.slice(1), script], { encoding: "utf8", stdio: "pipe" }),
  ).monitors;
}

test.each(["tm", "te"])("a glass rod scatters as its series says, in %s", (physics) => {
  const monitors = [{ id: "wïdths 😀", kind: "scattering", frequencies }];
  const got = inMeep({
    physics,
    objects: [rod("glass")],
    sources: PLANE,
    monitors,
    solver: { resolution: 40 },
  });
  const cylinder = { polarization: physics, shells: [{ radius: 0.5, medium: { epsilon: 2.25 } }] };
  expect(
    relativeError(
      got[monitors[0].id].scattering,
      frequencies.map((f) => cylinderWidths(cylinder, f).scattering),
    ),
  ).toBeLessThan(8e-3);
});

test("a slab with Lorentz and Debye poles follows Airy's formula", () => {
  const poles = [
    { kind: "lorentz", strength: 0.8, frequency: 0.9, damping: 0.2 },
    { kind: "debye", strength: 0.5, time: 0.3 },
  ];
  const { power } = inMeep({
    domain: { min: [-1], max: [1] },
    materials: { film: { epsilon: 2, poles } },
    objects: [{ shape: "rectangle", center: [0], size: [0.4], material: "film" }],
    sources: PLANE,
    monitors: [{ id: "power", kind: "transmission", frequencies }],
    solver: { resolution: 160 },
  });
  for (const key of ["reflectance", "transmittance"])
    expect(
      relativeError(
        power[key],
        frequencies.map((f) => slabSpectrum({ epsilon: 2, poles }, 0.4, f)[key]),
      ),
    ).toBeLessThan(3e-3);
});

test.each([
  ["a plane wave", [{ kind: "plane", angle: 270, amplitude: 2, phase: 40, waveform: pulse() }], square(1)],
  [
    "a point source in a corner",
    [{ kind: "point", at: [-0.7, 0.2], phase: 40, waveform: pulse() }],
    square(1, { xMin: "pmc", yMax: "pec" }),
  ],
])("a turned block and a ring give our own phasors, under %s", async (_, sources, domain) => {
  const ring = {
    shape: "wall",
    points: [
      [0, 0],
      [0.6, 0],
      [0.3, 0.6],
    ],
    thickness: 0.15,
    closed: true,
    material: "glass",
  };
  const parts = {
    physics: "te",
    domain,
    materials: { glass: { epsilon: 2.25 }, lossy: { epsilon: 2, conductivity: 3 } },
    objects: [
      ring,
      { shape: "rectangle", center: [-0.3, -0.4], size: [0.6, 0.2], angle: 30, material: "lossy" },
    ],
    sources,
    monitors: [{ id: "at", kind: "phasor", at: [0.5, -0.6], field: "Ex", frequencies }],
    solver: { resolution: 50 },
  };
  const [theirs, ours] = [inMeep(parts), (await solve(parts)).monitors].map(({ at }) => [...at.re, ...at.im]);
  expect(relativeError(theirs, ours)).toBeLessThan(0.03);
});

test("a metal box rings at its lowest mode in 3D", () => {
  const { modes } = inMeep({
    physics: "maxwell3d",
    domain: { min: [0, 0, 0], max: [1, 0.8, 0.6], boundary: "pec" },
    sources: [{ kind: "point", at: [0.3, 0.3, 0.2], polarization: [0, 0, 1], waveform: pulse() }],
    monitors: [{ id: "modes", kind: "resonances", at: [0.6, 0.5, 0.4], band: [0.7, 0.9] }],
    solver: { resolution: 20 },
  });
  expect(relativeError(modes.frequencies, [Math.hypot(1, 1 / 0.8) / 2])).toBeLessThan(2e-3);
});

const MATERIALS = {
  glass: { epsilon: 2.25 },
  magnetic: { epsilon: 1.5, mu: 1.4 },
  graded: { epsilon: "1 + 1.2 * step(0.6 - r) * cos(pi * r / 1.2)^2", conductivity: "0.2 * max(0, 0.6 - r)" },
  general: { epsilon: 2, conductivity: 0.4, poles: [{ kind: "general", a0: 20, a1: 1, b0: 60, b1: 4 }] },
  dense: { poles: [{ kind: "drude", plasma: 45, damping: 0.1 }] },
};
const BAND = [0.7, 0.9];
const STRIP = { min: [-1, -0.2], max: [1, 0.2], boundary: { y: "periodic" } };
const slab = (material, x, width) => ({ shape: "rectangle", center: [x, 0], size: [width, 1], material });
const phasor = { kind: "phasor", at: [0.5, 0.1], frequencies: BAND };
const transmission = { kind: "transmission", frequencies: BAND };
const farField = { kind: "farfield", angles: [0, 50, 170, 260], frequencies: BAND };
const beam = { kind: "beam", at: [-0.4, 0], angle: 20, waist: 0.5, focus: 0.5, waveform: pulse() };
const guide = {
  shape: "wall",
  points: [
    [-2, 0],
    [0.3, 0],
    [0.5, 2],
  ],
  thickness: 0.25,
  material: "glass",
};
const row = { from: [-0.4, -0.6], to: [-0.5, 0.5], phase: 50, waveform: pulse() };

test.each([
  ["a substrate", transmission, { domain: STRIP, objects: [slab("glass", 1, 1.5)] }],
  ["light that starts in glass", phasor, { domain: STRIP, objects: [slab("glass", -1, 1.5)] }],
  ["a rod across a periodic side", phasor, { domain: STRIP, objects: [rod("glass", [0, 0.15], 0.12)] }],
  ["a metal that needs a short step", transmission, { domain: STRIP, objects: [slab("dense", 0, 0.4)] }],
  ["a pole that Meep lacks", farField, { objects: [rod("general")] }],
  ["a graded rod", farField, { objects: [rod("graded", [0.2, 0], 0.6)] }],
  ["a line in a bent guide", phasor, { objects: [guide], sources: [{ kind: "line", ...row }] }],
  [
    "a steered array",
    farField,
    { background: "magnetic", sources: [{ kind: "array", count: 4, steer: 25, ...row }] },
  ],
  ["a beam in TM", phasor, { background: "magnetic", sources: [beam] }],
  ["a beam in TE", phasor, { physics: "te", background: "magnetic", sources: [beam] }],
])("Meep gives our own answer for %s", async (_, monitor, given) => {
  const parts = {
    materials: MATERIALS,
    sources: PLANE,
    monitors: [{ id: "m", ...monitor }],
    solver: { resolution: 50 },
    ...given,
  };
  const keys = ["re", "im", "reflectance", "transmittance", "power", "rcs"];
  const [theirs, ours] = [inMeep(parts), (await solve(parts)).monitors].map(({ m }) =>
    keys.flatMap((key) => m[key]?.flat() ?? []),
  );
  expect(relativeError(theirs, ours)).toBeLessThan(0.015);
});

test("a dipole in 3D radiates as Hertz's formula says", () => {
  const { far } = inMeep({
    physics: "maxwell3d",
    domain: { min: [-0.3, -0.3, -0.3], max: [0.3, 0.3, 0.3] },
    sources: [{ kind: "point", at: [0, 0, 0], waveform: pulse() }],
    monitors: [{ id: "far", kind: "farfield", angles: [30], elevations: [0, 60], frequencies: [0.7] }],
    solver: { resolution: 30 },
  });
  // k² sin²θ / (32π²), for a unit current element.
  expect(relativeError(far.power[0], [0.7 ** 2 / 8, 0.7 ** 2 / 32])).toBeLessThan(0.02);
});
