import type { About } from "../../solver/about";

export const about: About = {
  description: [
    "The drawing is cut into triangles that follow every outline, and each triangle carries its own polynomial for each field. Neighbours need not agree along their common edge. They trade waves through a numerical flux, so no system of equations is ever solved and every element steps by itself.",
    "Pick it when you need many digits on curved metal or glass, or waves that travel far. On a smooth scene the error falls exponentially as the degree rises on a fixed mesh, where refining a second-order grid gains a factor of 4 for 8 times the work.",
  ],
  equations: [
    {
      label: "In each element",
      latex: String.raw`a\,\dot u = -\nabla\!\cdot\mathbf w + \mathrm{lift}\,f_u, \qquad b\,\dot{\mathbf w} = -\nabla u + \mathrm{lift}\,(\hat{\mathbf n}\,f_w)`,
    },
    {
      label:
        "The flux, from the jumps [·] and the impedances Z = √(b/a) inside (−) and outside (+). α = 1 is upwind",
      latex: String.raw`f_u = \frac{\alpha[u] - Z^+[w_n]}{Z^- + Z^+}, \qquad f_w = Z^-\frac{\alpha Z^+[w_n] - [u]}{Z^- + Z^+}`,
    },
    {
      label: "Five Runge-Kutta stages, with one stored residual",
      latex: String.raw`r \leftarrow a_i\,r + \Delta t\,\dot q(t + c_i\Delta t), \qquad q \leftarrow q + b_i\,r`,
    },
  ],
  citations: [
    {
      authors: "J. S. Hesthaven and T. Warburton",
      title: "Nodal high-order methods on unstructured grids I. Time-domain solution of Maxwell's equations",
      venue: "J. Comput. Phys. 181 (2002)",
    },
    {
      authors: "Y. Zhang, D. D. Nguyen, K. Du, J. Xu and S. Zhao",
      title:
        "Time-domain numerical solutions of Maxwell interface problems with discontinuous electromagnetic waves",
      venue: "Adv. Appl. Math. Mech. 8 (2016)",
    },
  ],
  reach: [
    "Any 2D drawing, or an imported Gmsh mesh, in TM, TE or scalar form, at degrees 1 to 12.",
    "3D scenes without poles, on straight and curved tetrahedra, at degrees 1 to 10.",
    "Metal, and materials with any ε, μ, conductivity and poles, uniform or graded.",
    "Every source and monitor, the far field and radar cross-section among them.",
  ],
  limits: [
    "The thinnest triangle sets the time step for all. Narrow gaps, sharp wedges and shapes that barely touch make a run slow, and so does a very high conductivity.",
    "Fields are singular at corners, where the degree gains little. The mesh is graded towards them instead.",
    "Close to a point source the field is rough, within about one element.",
    "Editing a shape makes a new mesh, so the run starts again.",
    "In float32, errors stop falling at about 1e-5. The energy monitor leaves out what poles hold.",
  ],
  misprints: [
    {
      where: "Hesthaven and Warburton, below (17)",
      correction:
        "A metal wall must mirror the tangential H unchanged. With the printed sign the error is 100% within a period.",
    },
    {
      where: "Their (1), (3) and (6)",
      correction: "The conduction current enters as −σE. As printed, it amplifies.",
    },
    {
      where: "Their appendix",
      correction:
        "The basis's normalisation has spare powers of 2, and the inverse Vandermonde matrix must be transposed.",
    },
    {
      where: "Zhang and others, (4.21)",
      correction:
        "It lacks 1/ε, 1/μ and an admittance, has a spare ½, and gives two penalties the wrong sign. We use the flux above.",
    },
  ],
  ours: [
    "The mesher, the nodes, and the blending of curved elements. Their matrices are put in skew-symmetric form, so that quadrature cannot make energy.",
    "The absorber: a stretched-coordinate perfectly matched layer with constant σ in each layer of elements, in place of Abarbanel and Gottlieb's.",
    "The time step, from Arnoldi estimates of the operator's fastest modes.",
    "In 3D, curved elements as straight ones in a transformed material, with weight-adjusted mass matrices, and a uniaxial absorber.",
    "Poles, point currents, and plane waves that enter through faces.",
  ],
  verify: "13",
  preset: "fitted-mesh",
};
