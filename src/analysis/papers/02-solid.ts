/** Angel, Banks and Henshaw's spheres, of metal and of ε = ¼. */
import { schemeFor } from "../../methods/overset-upwind/solver";
import { complex } from "../../numerics/complex";
import { TAU } from "../../numerics/scalar";
import { lastOrder, type PaperCase } from "../checks";
import {
  glassSphere,
  metalSphere,
  orderChecks,
  solidEndurance,
  solidErrorsOf,
  sphereIn,
} from "./solid-overlap-runs";

const S = complex(0, -TAU);
/** By time 0.1 nothing has passed between the sphere and the sides of this box, which is smaller than the paper's. */
const HALF_WIDTH = 1.3;

function sphere(
  epsilon: number | undefined,
  order: number,
  resolutions: number[],
  isSlow = false,
): PaperCase {
  return {
    name: `${epsilon ? "Dielectric" : "Metal"} sphere in 3D, order ${order}, h = 1/${resolutions.join(" and 1/")}`,
    isSlow,
    async run(context) {
      const problem = epsilon ? glassSphere(S, TAU, 1, Math.sqrt(epsilon)) : metalSphere(S, TAU, 1);
      const scene = sphereIn(HALF_WIDTH, 1, epsilon);
      const errors: number[][][] = [];
      for (const resolution of resolutions) {
        const run = {
          method: "overset-upwind",
          schemeFor,
          scene,
          resolution,
          options: { scheme: `order${order}` },
          until: 0.1,
        };
        errors.push(await solidErrorsOf(run, problem, context));
      }
      const largest = errors.map((quantities) => quantities.map((parts) => Math.max(...parts)));
      return orderChecks(["E", "∂E/∂t"], largest, order - 0.4).map((check, quantity) => {
        const orders = [0, 1, 2].map((part) =>
          lastOrder(errors.map((grid) => grid[quantity][part])).toFixed(2),
        );
        return {
          ...check,
          note: `The largest error in any component. One by one, their orders are ${orders.join(", ")}.`,
        };
      });
    },
  };
}

/**
 * The slow cases take the paper's two coarsest grids. At h = 1/10 a wave crosses only one cell in the run, and the other
 * two combinations fall just short of their bounds from there.
 */
export const solidCases: PaperCase[] = [
  sphere(undefined, 2, [10, 20]),
  sphere(0.25, 4, [10, 20]),
  ...[undefined, 0.25].flatMap((epsilon) => [2, 4].map((order) => sphere(epsilon, order, [20, 40], true))),
  ...solidEndurance("overset-upwind"),
];
