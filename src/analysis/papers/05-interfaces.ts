/** Reflection from silver, and its surface plasmon, from Jenkinson and Banks. Lengths are in units of 29.98 nm. */
import { type Plan, prepare } from "../../engine/plan";
import { GHOSTS, type LayeredData } from "../../methods/convolution/layered/data";
import {
  abs,
  add,
  type Complex,
  complex,
  divide,
  exp,
  multiply,
  scale,
  sqrt,
  subtract,
} from "../../numerics/complex";
import { maxAbs, sum, TAU } from "../../numerics/scalar";
import { parseScenario } from "../../scenario/parse";
import { polesOf, susceptibility } from "../../scenario/poles";
import type { Material } from "../../scenario/schema";
import { atLeast, atMost, type Check, lastOrder, near, type PaperCase } from "../checks";
import { drudeMode } from "./05-drude-mode";
import { fittedStep } from "./memory-runs";

const GAMMA = 1 / 170;
const SILVER: Material = {
  epsilon: 5,
  mu: 1,
  conductivity: 0,
  poles: [{ kind: "drude", plasma: 1.352148 / TAU, damping: GAMMA / TAU }],
};
const HALF_WIDTH = 8;
const UNTIL = 50;
const SPACINGS = [0.4, 0.2, 0.1];
const I = complex(0, 1);
const ONE = complex(1);

interface Wave {
  omega: Complex;
  /** Along y. */
  period: number;
  /** (Ex, Ey) in vacuum, which is side 0, or in the silver. */
  at(side: number, x: number, y: number): Complex[];
  checks: Check[];
}

/** The plasma frequency is given to seven digits, which fixes these to about five. */
const tabled = (name: string, got: Complex, re: number, im: number): Check =>
  near(`distance of ${name} from (${re}, ${im})`, abs(subtract(got, complex(re, im))), 0, 3e-5, "exact");

const silverAt = ({ re, im }: Complex): Complex =>
  add(complex(Number(SILVER.epsilon)), susceptibility(polesOf(SILVER), re, im));

/** (74) to (77). */
function reflection(omega: number): Wave {
  const [sin, cos] = [Math.sin(Math.PI / 5), Math.cos(Math.PI / 5)];
  const epsilon = silverAt(complex(omega));
  const n = sqrt(epsilon);
  const across = sqrt(subtract(epsilon, complex(sin ** 2)));
  const [sinT, cosT] = [divide(complex(sin), n), divide(across, n)];
  const R = divide(subtract(cosT, scale(n, cos)), add(cosT, scale(n, cos)));
  const T = divide(complex(2 * cos), add(cosT, scale(n, cos)));
  const wave = (kx: Complex, x: number, y: number): Complex =>
    exp(multiply(complex(0, omega), add(scale(kx, x), complex(sin * y))));
  return {
    omega: complex(omega),
    period: TAU / (omega * sin),
    at(side, x, y) {
      if (side === 1)
        return [sinT, scale(cosT, -1)].map((part) => multiply(multiply(T, part), wave(across, x, y)));
      const [incident, reflected] = [wave(complex(cos), x, y), multiply(R, wave(complex(-cos), x, y))];
      return [scale(subtract(incident, reflected), sin), scale(add(incident, reflected), -cos)];
    },
    checks:
      omega === 0.2 * Math.PI
        ? [tabled("R", R, -0.156511, 0.207008), tabled("T", T, 1.873629, -0.449687)]
        : [],
  };
}

/** (80): the plasmon's wavenumber β along the surface, and its rate α of decay into the vacuum. */
function plasmonAt(omega: Complex): { beta: Complex; alpha: Complex } {
  const epsilon = silverAt(omega);
  const beta = multiply(omega, sqrt(divide(epsilon, add(ONE, epsilon))));
  return { beta, alpha: sqrt(subtract(multiply(beta, beta), multiply(omega, omega))) };
}

/**
 * (81) and (82). At a real frequency β is complex, so the interface would need ends with exact data, and holding both
 * components of E there is unstable. So we keep Re β, which makes y periodic, and let the same plasmon fade in time.
 */
function plasmon(realOmega: number): Wave {
  const steady = plasmonAt(complex(realOmega));
  const beta = steady.beta.re;
  let omega = complex(realOmega);
  for (let round = 0; round < 100; round++)
    omega = add(omega, scale(subtract(complex(beta), plasmonAt(omega).beta), 0.7));
  const [epsilon, { alpha }] = [silverAt(omega), plasmonAt(omega)];
  return {
    omega,
    period: TAU / beta,
    at(side, x, y) {
      const phase = exp(add(scale(side === 0 ? alpha : multiply(alpha, epsilon), x), complex(0, beta * y)));
      return [side === 0 ? ONE : divide(ONE, epsilon), multiply(I, scale(alpha, 1 / beta))].map((part) =>
        multiply(part, phase),
      );
    },
    checks: [tabled("β", steady.beta, 0.403509, 0.00075), tabled("α", steady.alpha, 0.143878, 0.002104)],
  };
}

async function planFor({ period: height }: Wave, order: number, h: number): Promise<Plan> {
  const planAt = (courant: number): Promise<Plan> =>
    prepare(
      parseScenario({
        version: 1,
        physics: "te",
        domain: {
          min: [-HALF_WIDTH, -height / 2],
          max: [HALF_WIDTH, height / 2],
          boundary: { x: "open", y: "periodic" },
        },
        materials: { silver: SILVER },
        objects: [
          {
            shape: "rectangle",
            center: [HALF_WIDTH, 0],
            size: [2 * HALF_WIDTH, 2 * height],
            material: "silver",
          },
        ],
        solver: {
          method: "convolution",
          resolution: 1 / h,
          options: { scheme: `order${order}`, courant, absorberWavelengths: 0.25 },
        },
      }),
    );
  const { stableDt } = (await planAt(1)).program;
  return planAt(fittedStep(0.9 * stableDt, UNTIL) / stableDt);
}

/** In the max, L1 and L2 norms of (78). */
async function errorsOf(wave: Wave, order: number, h: number): Promise<number[]> {
  const plan = await planFor(wave, order, h);
  const { layers, columns, grid } = plan.program.data as LayeredData;
  const mode = drudeMode(plan, multiply(complex(0, -1), wave.omega), GAMMA);
  layers.forEach(({ start, spacing, cells, first }, side) => {
    for (let row = 0; row < grid[1].size; row++) {
      for (let i = -GHOSTS; i <= cells + GHOSTS; i++) {
        const [x, y] = [start + i * spacing, grid[1].origin + (row + 0.5) * grid[1].spacing];
        if (Math.abs(x) > HALF_WIDTH + 3 * h) continue;
        const isHeld = Math.abs(x) > HALF_WIDTH - h / 2;
        const role = isHeld ? "held" : i < 0 || i > cells ? "ghost" : "measured";
        wave
          .at(side, x, y)
          .forEach((amplitude, component) =>
            mode.add((2 * row + component) * columns + first + i, amplitude, role),
          );
      }
    }
  });
  const errors = mode.errors(await mode.run(UNTIL), UNTIL);
  return [
    maxAbs(errors),
    sum(errors.map(Math.abs)) / errors.length,
    Math.sqrt(sum(errors.map((error) => error ** 2)) / errors.length),
  ];
}

/** `seen` is a prototype's largest errors, by order and then spacing. The finest grid is slow, and has a case of its own. */
function convergence(name: string, wave: Wave, seen?: Record<number, number[]>): PaperCase[] {
  return [false, true].map((isSlow) => ({
    name: isSlow ? `${name}, finest grid` : name,
    isSlow,
    async run({ pause }) {
      const checks = isSlow ? [] : [...wave.checks];
      const levels = isSlow ? [1, 2] : [0, 1];
      for (const [order, least] of [
        [2, 1.9],
        [4, 3.8],
      ]) {
        const errors: number[][] = [];
        for (const level of levels) {
          await pause();
          const norms = await errorsOf(wave, order, SPACINGS[level]);
          errors.push(norms);
          if (seen)
            checks.push(
              atMost(
                `order ${order}: largest error, h = ${SPACINGS[level]}`,
                norms[0],
                3 * seen[order][level],
                "prototype",
              ),
            );
        }
        // At order 2 the coarsest grid is too coarse for the leading error to rule, so the finest pair gives the order.
        if (order === 2 && !isSlow) continue;
        checks.push(
          ...["max", "L1", "L2"].map((norm, n) =>
            atLeast(
              `order ${order}: order in the ${norm} norm`,
              lastOrder(errors.map((norms) => norms[n])),
              least,
              "order",
            ),
          ),
        );
      }
      return checks;
    },
  }));
}

export const interfaceCases: PaperCase[] = [
  ...convergence("Reflection from silver at 1000 THz", reflection(0.2 * Math.PI), {
    2: [4.5e-2, 1.1e-2, 2.9e-3],
    4: [1.4e-4, 8.1e-6, 5e-7],
  }),
  ...convergence("Reflection from silver at 1300 THz", reflection(0.26 * Math.PI)),
  ...convergence("Surface plasmon at 600 THz", plasmon(0.12 * Math.PI), {
    2: [6.4e-2, 1.6e-2, 4.1e-3],
    4: [1.2e-3, 7.3e-5, 4.6e-6],
  }),
];
