import { HENSHAW, OVERLAP_LIMITS, OVERLAP_OURS, OVERLAP_REACH } from "../../overlap/about";
import type { About } from "../../solver/about";

export const about: About = {
  description: [
    "A thin grid wraps each body and follows its outline, while a plain Cartesian grid fills the rest. Where the two overlap they trade interpolated values. Ghost points behind a wall are fixed by the wave equation itself, so nothing is staircased and the fourth order holds up to the surface.",
    "Pick it for smooth metal or glass when you need four or five digits. Nearly all the nodes are Cartesian and cheap, and halving the cell cuts the error sixteenfold.",
  ],
  equations: [
    {
      label: "The step. Its second term cancels the leap's error in time",
      latex: String.raw`u^{n+1} - 2u^n + u^{n-1} = \Delta t^2c^2\Delta_4u^n + \frac{\Delta t^4}{12}c^4\Delta_2^2u^n + \gamma\sum_l\lambda_l\,\delta_l^6\,(u^n - u^{n-1})`,
    },
    {
      label: "The Laplacian on a mapping x(r), in its symmetric form",
      latex: String.raw`\Delta u = \frac1J\sum_{m,n}\frac{\partial}{\partial r_m}\Big(J\,\nabla r_m\!\cdot\!\nabla r_n\,\frac{\partial u}{\partial r_n}\Big)`,
    },
    {
      label: "The jumps that fix the ghosts of Hz at an interface",
      latex: String.raw`\Big[\frac{\partial_nH}{\varepsilon}\Big] = [c^2\Delta H] = \Big[\frac{c^2\partial_n\Delta H}{\varepsilon}\Big] = [c^4\Delta^2H] = 0`,
    },
  ],
  citations: [HENSHAW],
  reach: OVERLAP_REACH,
  limits: [
    ...OVERLAP_LIMITS,
    "It has no dispersive or conducting materials. Without dissipation the overlap is weakly unstable.",
  ],
  misprints: [
    {
      where: "Section 5",
      correction:
        "α₁ is −1/24, the last weight of the sixth-order midpoint value is 3/256, and (5.12) is a single sum.",
    },
    { where: "(6.8)", correction: "The start lacks c², and is one order short." },
    { where: "Section 9.1", correction: "The fourth-order first derivative has 1/6, not 1/12." },
    {
      where: "Section 10",
      correction: "The incident Ey has the wrong sign, and the Hankel functions must be of the first kind.",
    },
    {
      where: "(9.9)",
      correction:
        "A dissipation of about 1 blows up on coarse grids at this time step. The paper's cases run at 0.2.",
    },
  ],
  ours: [
    ...OVERLAP_OURS,
    "The default damping: a sixth difference near bodies only, which keeps the order on grids a few cells thick. The paper's fourth difference is an option.",
  ],
  verify: "04",
  preset: "wrapped-blob",
};
