/** Hesthaven and Warburton's cases in two dimensions. */
import { advanceTo, runScenario } from "../../engine/run";
import { type Cylinder, cylinderRcs } from "../../exact/cylinder";
import type { Point } from "../../geometry/rings";
import { centroidOf, cornersOf, regularMesh } from "../../mesh/triangles";
import { linspace, maxAbs, TAU } from "../../numerics/scalar";
import { parseScenario } from "../../scenario/parse";
import type { ScenarioInput } from "../../scenario/schema";
import {
  atLeast,
  atMost,
  type CaseContext,
  type Check,
  lastOrder,
  near,
  nearRelative,
  type PaperCase,
} from "../checks";
import { SOLID_CASES } from "./13-solid";
import { dividing, meanDivergence, nodalGauge, planDg } from "./dg-runs";
import { CLOSED_BOX, endurance } from "./endurance";
import { withSimulation } from "./node-runs";

const { PI, sin, cos, SQRT2 } = Math;

/** Section 5.1. The errors are an independent prototype's; the paper's own, after 500 periods, are upper bounds. */
const CAVITY = [
  { degree: 3, steps: 48, first: 1.3e-2, last: 3.31e-2, printed: 1 },
  { degree: 4, steps: 64, first: 1.3e-3, last: 1.86e-3, printed: 1e-2 },
  { degree: 5, steps: 84, first: 1.09e-4, last: 3.89e-4, printed: 1e-3 },
  { degree: 6, steps: 108, first: 7.08e-6, last: 1.19e-4 },
];

async function cavity(context: CaseContext): Promise<Check[]> {
  const checks: Check[] = [];
  for (const { degree, steps, first, last, printed } of CAVITY) {
    const scene = {
      physics: "tm",
      domain: { min: [-1, -0.25], max: [1, 0.25], boundary: { x: "pec", y: "periodic" } },
      initial: { Hy: "cos(pi * x)" },
      solver: { resolution: 2 * degree, options: { degree } },
    } satisfies Partial<ScenarioInput>;
    const run = planDg(scene, () => 2 / steps);
    const gauge = nodalGauge(run, 1);
    await withSimulation(run.plan, context, async (simulation) => {
      const worstIn = async (period: number): Promise<number> => {
        await advanceTo(simulation, 2 * (period - 1));
        let worst = 0;
        for (let step = 0; step < steps; step++) {
          await simulation.advance(1);
          // wx is −Hy.
          worst = Math.max(
            worst,
            gauge(await simulation.backend.readState(), ([x]) => -cos(PI * x) * cos(PI * simulation.time)),
          );
        }
        return worst;
      };
      checks.push(
        nearRelative(`Hy error in period 1, degree ${degree}`, await worstIn(1), first, 0.1, "prototype"),
      );
      const late = await worstIn(500);
      checks.push(nearRelative(`Hy error in period 500, degree ${degree}`, late, last, 0.1, "prototype"));
      if (printed)
        checks.push(atMost(`The same, against the paper, degree ${degree}`, late, printed, "printed"));
    });
  }
  return checks;
}

/** A standing wave of angular frequency √2 π in the square, or a travelling one. `u` is exact. */
interface Smooth {
  name: string;
  physics: "tm" | "te";
  boundary?: "periodic";
  /** The material of the half x > 0, or of all. */
  right?: NonNullable<ScenarioInput["materials"]>[string];
  left?: NonNullable<ScenarioInput["materials"]>[string];
  u(point: Point, t: number): number;
  /** wx at time 0. */
  flux?(point: Point): number;
}

/** ε = μ = n(x) reflects nothing, so the wave's phase is ∫ n dx. */
const MATCHED = { epsilon: "1 + 0.3 * cos(pi * x)", mu: "1 + 0.3 * cos(pi * x)" };
const matchedWave = ([x]: Point, t: number): number => cos(PI * (x - t) + 0.3 * sin(PI * x));

const SMOOTH: Smooth[] = [
  { name: "TM", physics: "tm", u: ([x, y], t) => sin(PI * x) * sin(PI * y) * cos(SQRT2 * PI * t) },
  { name: "TE", physics: "te", u: ([x, y], t) => cos(PI * x) * cos(PI * y) * cos(SQRT2 * PI * t) },
  {
    name: "TM across a jump in ε",
    physics: "tm",
    right: { epsilon: 2.5 },
    u: ([x, y], t) => (x < 0 ? sin(PI * x) : sin(TAU * x) / 2) * sin(PI * y) * cos(SQRT2 * PI * t),
  },
  {
    name: "TE across a jump in ε",
    physics: "te",
    right: { epsilon: 2.5 },
    u: ([x, y], t) => cos((x < 0 ? PI : TAU) * x) * cos(PI * y) * cos(SQRT2 * PI * t),
  },
  {
    name: "graded ε and μ",
    physics: "tm",
    boundary: "periodic",
    left: MATCHED,
    right: MATCHED,
    u: matchedWave,
    flux: (point) => matchedWave(point, 0),
  },
];

async function smoothErrors(
  problem: Smooth,
  degree: number,
  squares: number,
  context: CaseContext,
): Promise<{ error: number; divergence: number }> {
  const box = { min: [-1, -1], max: [1, 1] } as const;
  const mesh = regularMesh(box, squares, squares);
  const half = (material: string): { material: string; elements: number[] } => ({
    material,
    elements: mesh.triangles.filter(
      (_, side) => centroidOf(cornersOf(mesh, Math.floor(side / 3)))[0] < 0 === (material === "left"),
    ),
  });
  const scene = {
    physics: problem.physics,
    domain: { min: [...box.min], max: [...box.max], boundary: problem.boundary ?? "pec" },
    materials: { left: problem.left ?? {}, right: problem.right ?? {} },
    mesh: { nodes: mesh.points.flat(), regions: [half("left"), half("right")] },
    solver: { options: { degree } },
  } satisfies Partial<ScenarioInput>;
  const run = planDg(scene, dividing(1, 0.7), {
    initial: (point) => [problem.u(point, 0), problem.flux?.(point) ?? 0, 0],
  });
  return withSimulation(run.plan, context, async (simulation) => {
    await advanceTo(simulation, 1);
    const state = await simulation.backend.readState();
    return {
      error: nodalGauge(run, 0)(state, (point) => problem.u(point, 1)),
      divergence: meanDivergence(run, state),
    };
  });
}

async function orders(context: CaseContext): Promise<Check[]> {
  const checks: Check[] = [];
  for (const problem of SMOOTH) {
    for (const degree of [2, 4]) {
      // The prototype ran TM on 4² and 8² squares. The others need finer ones to show their orders.
      const coarse = problem.name === "TM" ? 4 : 8;
      const runs = [
        await smoothErrors(problem, degree, coarse, context),
        await smoothErrors(problem, degree, 2 * coarse, context),
      ];
      const order = lastOrder(runs.map(({ error }) => error));
      checks.push(atLeast(`Order, ${problem.name}, degree ${degree}`, order, degree + 0.5, "order"));
      if (problem.name !== "TM") continue;
      checks.push(
        near(
          `The same, against the prototype, degree ${degree}`,
          order,
          degree === 2 ? 2.62 : 4.66,
          0.1,
          "prototype",
        ),
      );
      const ofDivergence = lastOrder(runs.map(({ divergence }) => divergence));
      checks.push(atLeast(`Order of the divergence, degree ${degree}`, ofDivergence, degree - 0.5, "order"));
    }
  }
  return checks;
}

/** Curved, graded elements and a start that they cannot resolve: the hardest test of the energy's balance. */
async function energy(context: CaseContext): Promise<Check[]> {
  const history = (upwind: number): Promise<number[]> => {
    const scene = {
      physics: "te",
      domain: { min: [-1, -1], max: [1, 1], boundary: "pec" },
      materials: { lens: { epsilon: "4 - 6 * r^2", mu: 2 } },
      objects: [
        { shape: "circle", center: [0.3, 0.2], radius: 0.5, material: "lens" },
        { shape: "ellipse", center: [-0.5, -0.5], size: [0.6, 0.4], angle: 30, material: "pec" },
      ],
      initial: { Hz: "step(x + 0.4 * y)", Ex: "sin(40 * x * y)" },
      monitors: [{ id: "energy", kind: "energy" }],
      solver: { resolution: 4, options: { degree: 3, upwind } },
    } satisfies Partial<ScenarioInput>;
    return withSimulation(planDg(scene, (stableDt) => stableDt / 20).plan, context, async (simulation) => {
      await advanceTo(simulation, 1);
      return (await simulation.record()).energy.energy;
    });
  };
  const [upwind, central] = [await history(1), await history(0)];
  return [
    atMost(
      "Largest rise in energy, upwind",
      Math.max(...upwind.slice(1).map((value, i) => value / upwind[i] - 1)),
      0,
      "exact",
    ),
    atMost(
      "Largest change in energy, central",
      maxAbs(central.map((value) => value / central[0] - 1)),
      1e-6,
      "exact",
    ),
  ];
}

const ANGLES = linspace(0, 180, 91);

interface Scatterer {
  radius: number;
  medium: Cylinder["shells"][number]["medium"];
  size: number;
  until: number;
}

/** The radar cross-section at each of `ANGLES`, computed and exact, under a wave of unit wavelength. */
async function crossSections(
  { radius, medium, size, until }: Scatterer,
  degree: number,
  context: CaseContext,
  form = "total",
): Promise<[got: number, exact: number][]> {
  await context.pause();
  const half = radius + 1;
  const scenario = parseScenario({
    version: 1,
    physics: "tm",
    domain: { min: [-half, -half], max: [half, half] },
    materials: medium === "pec" ? {} : { rod: medium },
    objects: [{ shape: "circle", center: [0, 0], radius, material: medium === "pec" ? medium : "rod" }],
    sources: [{ kind: "plane", waveform: { kind: "continuous", frequency: 1, ramp: 3 } }],
    monitors: [{ id: "far", kind: "farfield", frequencies: [1], angles: ANGLES }],
    solver: {
      method: "nodal-dg",
      resolution: degree / size,
      until,
      options: { degree, absorberLayers: 2, form },
    },
  });
  const { monitors } = await runScenario(scenario, { gpu: context.gpu });
  const cylinder: Cylinder = { polarization: "tm", shells: [{ radius, medium }] };
  return (monitors.far.rcs[0] as number[]).map((value, i) => [value, cylinderRcs(cylinder, 1, ANGLES[i])]);
}

const decibels = (ratio: number): number => 10 * Math.log10(ratio);

async function smallCylinder(context: CaseContext): Promise<Check[]> {
  const rod: Scatterer = { radius: 1, medium: "pec", size: 0.5, until: 17 };
  const worst = (pairs: [number, number][]): number =>
    maxAbs(pairs.map(([got, exact]) => decibels(got / exact)));
  const fine = await crossSections(rod, 8, context);
  return [
    atMost("Worst RCS error in dB, degree 6", worst(await crossSections(rod, 6, context)), 0.2, "exact"),
    atMost(
      "The same, in the scattered-field form",
      worst(await crossSections(rod, 6, context, "scattered")),
      0.2,
      "exact",
    ),
    atMost("Worst RCS error in dB, degree 8", worst(fine), 0.03, "exact"),
    ...[15.389, 3.994, 5.028].map((expected, i) =>
      near(`RCS in dB at ${90 * i}°, degree 8`, decibels(fine[45 * i][0]), expected, 0.03, "exact"),
    ),
  ];
}

const fallsWithDegree =
  (rod: Scatterer, degrees: number[]) =>
  async (context: CaseContext): Promise<Check[]> => {
    const errors: number[] = [];
    for (const degree of degrees) {
      const pairs = await crossSections(rod, degree, context);
      errors.push(
        Math.hypot(...pairs.map(([got, exact]) => decibels(got / exact))) / Math.sqrt(pairs.length),
      );
    }
    return errors
      .slice(1)
      .map((error, i) =>
        atMost(
          `RMS error in dB at degree ${degrees[i + 1]}, against degree ${degrees[i]}`,
          error,
          errors[i],
          "exact",
        ),
      );
  };

export const cases: PaperCase[] = [
  ...SOLID_CASES,
  { name: "Cavity, 500 periods", run: cavity },
  { name: "Order in the mesh size", run: orders },
  { name: "Energy", run: energy },
  { name: "Metal cylinder, ka = 2π", fitsFloat32: true, run: smallCylinder },
  {
    name: "Metal cylinder, ka = 15π",
    isSlow: true,
    fitsFloat32: true,
    run: fallsWithDegree({ radius: 7.5, medium: "pec", size: 1, until: 57 }, [4, 5, 6, 7, 8]),
  },
  {
    name: "Dielectric cylinder, ka = 7π",
    isSlow: true,
    fitsFloat32: true,
    // Whispering-gallery modes ring on, and put the RCS off by 0.5 dB at time 120 and 0.14 dB at 700 whatever the degree.
    // So the run is long, and the mesh coarse enough for its own error to show above them.
    run: fallsWithDegree({ radius: 3.5, medium: { epsilon: 2 }, size: 2, until: 700 }, [6, 8, 10]),
  },
  endurance("upwind flux in a closed box", {
    ...CLOSED_BOX,
    solver: { method: "nodal-dg", resolution: 4, options: { degree: 3 } },
  }),
  endurance("central flux in a closed box", {
    ...CLOSED_BOX,
    solver: { method: "nodal-dg", resolution: 4, options: { degree: 3, upwind: 0 } },
  }),
  endurance("a metal film that runs into the absorbers", {
    ...CLOSED_BOX,
    domain: { min: [0, 0], max: [2, 1] },
    materials: { film: { poles: [{ kind: "drude", plasma: 1, damping: 0.001 }] } },
    objects: [{ shape: "rectangle", center: [1, 0.25], size: [3, 0.2], material: "film" }],
    solver: { method: "nodal-dg", resolution: 4, options: { degree: 2, absorberLayers: 2 } },
  }),
];
