/** Banks and Henshaw's stability limits and error coefficients, against the amplification factors of our kernel. */
import { abs } from "../../numerics/complex";
import { linspace, sum, TAU } from "../../numerics/scalar";
import { type Check, near, nearRelative, type PaperCase } from "../checks";
import { analyse, costOf, type Dimension, dispersionAt, type Scheme } from "../dispersion";
import { amplificationFactors } from "../dispersion/model";

const schemeNamed = (scheme: string): Scheme => ({
  id: scheme,
  title: scheme.toUpperCase(),
  method: "upwind",
  options: { scheme },
});

/** The largest Courant number at which no mode grows, by bisection. */
async function findLimit(scheme: string, dimension: Dimension): Promise<number> {
  // The constant mode is left out. Its factor is a double root, which round-off splits.
  const wavenumbers = linspace(0, Math.PI, dimension === 1 ? 129 : 17);
  const modes = wavenumbers
    .slice(1)
    .flatMap((kx) => (dimension === 1 ? [0] : wavenumbers).map((ky) => [kx, ky]));
  let [stable, unstable] = [0.25, 1.3];
  while (unstable - stable > 2e-4) {
    const model = await analyse(schemeNamed(scheme), dimension, (stable + unstable) / 2);
    if (
      modes.some(([kx, ky]) => amplificationFactors(model, kx, ky).some((factor) => abs(factor) > 1 + 1e-13))
    )
      unstable = model.courant;
    else stable = model.courant;
  }
  return stable;
}

const stability: PaperCase = {
  name: "E. Stability limits",
  async run({ pause }) {
    const checks: Check[] = [];
    for (const [scheme, limit] of Object.entries({ uw1a: 0.809, uw1: 1, uw2: 0.618, uw4: 1.09, uw6: 0.95 })) {
      await pause();
      checks.push(near(`${scheme.toUpperCase()} in 1D`, await findLimit(scheme, 1), limit, 0.005, "printed"));
    }
    return [
      ...checks,
      near("UW1 in 2D", await findLimit("uw1", 2), 0.5, 0.005, "printed"),
      {
        ...near("UW2 in 2D", await findLimit("uw2", 2), 0.366, 0.005, "exact"),
        note: "Equation (107) as printed allows 0.673",
      },
      near("UW4 in 2D", await findLimit("uw4", 2), 0.782, 0.005, "printed"),
    ];
  },
};

/** A polynomial in λ, from its lowest power up, and its denominator. */
type Ratio = [coefficients: number[], denominator: number];

const COEFFICIENTS: { order: number; M: Ratio; C: Ratio; note?: string }[] = [
  { order: 2, M: [[1, 3, -1], 12], C: [[-1, 0, -1], 8] },
  {
    order: 4,
    M: [[-24, -135, 60, 45, -16], 2160],
    C: [[15, 0, 12, -12, -14, 4], 864],
    note: "The paper prints the denominator as 2600",
  },
  {
    order: 6,
    M: [[1800, 14700, -4900, -7000, 2100, 700, -197], 1008000],
    C: [[-3100, 0, -4100, 2100, 3300, -1200, -513, 126], 864000],
    note: "The paper's last term is −197λ⁵, in place of 700λ⁵ − 197λ⁶",
  },
];

/** (120) to (122): ω/ck ≈ 1 + ½ M (iξ)ᵖ and |z|² ≈ 1 + λ C (iξ)ᵖ⁺², for ξ = kh. */
const errorCoefficients: PaperCase = {
  name: "E. Phase error and damping, at λ = 0.6",
  async run() {
    const courant = 0.6;
    const valueOf = ([coefficients, denominator]: Ratio): number =>
      sum(coefficients.map((c, k) => c * courant ** k)) / denominator;
    const checks: Check[] = [];
    for (const { order, M, C, note } of COEFFICIENTS) {
      const model = await analyse(schemeNamed(`uw${order}`), 1, courant);
      const sign = (-1) ** (order / 2);
      const [coarse, fine] = [0.2, 0.1].map((xi) => {
        const { phaseSpeed, factor } = dispersionAt(model, { points: TAU / xi, angle: 0 });
        return [
          (2 * (phaseSpeed - 1)) / (sign * xi ** order),
          (1 - abs(factor) ** 2) / (courant * sign * xi ** (order + 2)),
        ];
      });
      const [phase, damping] = [0, 1].map((k) => (4 * fine[k] - coarse[k]) / 3);
      const [periods, radians] = [100, 1e-3];
      const points = costOf(model, { distance: periods, phaseError: (360 * radians) / TAU })?.points ?? NaN;
      const estimate = TAU * ((Math.PI * Math.abs(valueOf(M)) * periods) / radians) ** (1 / order);
      checks.push(
        { ...nearRelative(`M${order}`, phase, valueOf(M), 1e-3, note ? "exact" : "printed"), note },
        nearRelative(`C${order}`, damping, valueOf(C), 1e-3, "printed"),
        nearRelative(
          `UW${order}: points per wavelength for ${radians} radians in ${periods} periods`,
          points,
          estimate,
          0.01,
          "exact",
        ),
      );
    }
    const { factor } = dispersionAt(await analyse(schemeNamed("uw1"), 1, courant), { points: TAU, angle: 0 });
    return [
      ...checks,
      near(
        "UW1: |z|² at ξ = 1",
        abs(factor) ** 2,
        1 - 2 * courant * (1 - courant) * Math.sin(0.5) ** 2,
        1e-12,
        "printed",
      ),
    ];
  },
};

export const fourierCases = [stability, errorCoefficients];
