import type { About } from "../../solver/about";

export const about: About = {
  description: [
    "A crude first-order step is run forwards, backwards and forwards again. The round trip shows the step's own error, and taking half of it away beforehand leaves a scheme of second order. This is back and forth error compensation and correction, or BFECC. It is stable at twice the time step of Yee's scheme.",
    "Metal enters only through its signed distance. The fields just outside are carried along the normals and mirrored into ghost nodes, so there are no cut cells and no special cases. That suits freehand shapes, corners and several bodies.",
  ],
  equations: [
    {
      label: "The base step L(λ), with A the mean of a node and its four neighbours, and λ = cΔt/h",
      latex: String.raw`E_z \leftarrow A E_z + \tfrac\lambda2(\delta_x H_y - \delta_y H_x), \quad H_x \leftarrow A H_x - \tfrac\lambda2\delta_y E_z, \quad H_y \leftarrow A H_y + \tfrac\lambda2\delta_x E_z`,
    },
    {
      label: "One time step, with G the ghost construction",
      latex: String.raw`U^{n+1} = L(\lambda)\,G\Bigl(U^n + \tfrac12\bigl(U^n - L(-\lambda)\,G\,L(\lambda)\,G\,U^n\bigr)\Bigr)`,
    },
    {
      label: "The odd image of Ez and H·n, with φ the signed distance and X the extension along normals",
      latex: String.raw`u = \phi\,X(u/\phi)`,
    },
    {
      label: "The even image of H·t, with d its slope along the normal and κ the curvature",
      latex: String.raw`u = X(v)\,\phi^2 + X(z)(1 + \kappa\phi), \qquad z = \frac{u - d\phi/2}{1 + \kappa\phi/2}, \qquad v = \frac{d - \kappa z}{2\phi}`,
    },
    {
      label: "A step's gain, for a mode that the base step multiplies by g",
      latex: String.raw`\tfrac12 g\,(3 - |g|^2), \qquad |g| \le 2 \iff \lambda \le 1.405`,
    },
  ],
  citations: [
    {
      authors: "H. Lee and Y. Liu",
      title:
        "A ghost-point based second order accurate finite difference method on uniform orthogonal grids for electromagnetic scattering around PEC",
      venue: "Preprint, Georgia Institute of Technology",
    },
  ],
  reach: ["2D TM and scalar waves round metal of any shape, in one uniform, lossless medium."],
  limits: [
    "It damps short waves, so a closed cavity does not ring for ever, and a scattering monitor shows the loss as absorption. The leading term of that loss vanishes at λ = √0.4, which is our default. The paper's λ = 1 is faster, and damps far more.",
    "On the same grid its phase error is several times that of Yee's scheme.",
    "Metal, or a gap, that is thinner than a cell is refused. Corners, and parts under two cells thick, are marked.",
  ],
  misprints: [
    {
      where: "Equation (2.4)",
      correction: "Its first term is the original field, with no tilde. As printed it blows up.",
    },
    {
      where: "The even condition on H·t",
      correction:
        "Its normal slope is 0 only on a flat wall. On a curved one it is κ H·t, and without that term long waves converge at first order. Turn off “Curved images” for the paper's form.",
    },
    {
      where: "Equation (3.2)",
      correction: "The step is χ(t − x). As printed the wave covers the metal from the start.",
    },
    {
      where: "The collar in which errors are measured",
      correction: "It lies outside the metal, at −0.1 < φ < 0.",
    },
    {
      where: "Table 4, at 80 cells",
      correction: "The errors in B are ten times those printed, as their orders show.",
    },
  ],
  ours: [
    "The extension is solved once, to its steady state, as sparse rows. It never crosses from one face of a thin wall to the other, and each face has its own ghosts.",
    "Within three cells of a convex corner the magnetic field keeps a fifth of the averaging and skips its odd image, since both absorb the singular field there. A step above 0.8 of the limit turns this off.",
    "The curvature term, which is limited to 0.3/h and is 0 at a corner.",
    "The absorber and the plane waves, which the paper only cites. It names a convolutional layer, which we found unstable inside BFECC, so ours is Bérenger's split one, damped once a step.",
  ],
  verify: "12",
  preset: "freehand-metal",
};
