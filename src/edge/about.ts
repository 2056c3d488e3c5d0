/** What the Methods pages of the edge-element methods share. */
import type { About, Citation } from "../solver/about";

const CURL_CURL_PAPER: Citation = {
  authors: "D. Sármány, M. A. Botchev, J. J. W. van der Vegt and J. G. Verwer",
  title:
    "Comparing DG and Nédélec finite element discretisations of the second-order time-domain Maxwell equation",
};

export const THESIS: Citation = {
  authors: "D. Harutyunyan",
  title: "Adaptive vector finite element methods for the Maxwell equations",
  venue: "PhD thesis, University of Twente (2007)",
};

export const SOURCES = "Point, line and array currents, with probes, phasors and energy.";
export const TETRAHEDRA =
  "Any 3D drawing, or an imported Gmsh mesh of tetrahedra, with metal, magnetic or periodic sides.";
export const FACETS =
  "Tetrahedra are straight, so curved surfaces limit the error to second order at any degree.";
export const NO_WAVES = "No poles, plane waves, beams or magnetic currents, and so no scattering monitors.";
export const FIRST_ORDER_ABSORBER = "An open side absorbs to first order only.";
export const POTENTIAL =
  "The unknown is the vector potential, whose equation is that of E integrated once in time. So the source is J itself, and H comes out too.";

export const CURL_CURL = {
  equations: [
    {
      label: "The equation",
      latex: String.raw`\varepsilon\,\ddot{\mathbf E} + \sigma\,\dot{\mathbf E} + \nabla\times(\mu^{-1}\nabla\times\mathbf E) = -\dot{\mathbf J}`,
    },
    {
      label: "CO2, from which CO4, GEX4 and LEX4 are composed. It drifts u for τ/2 before and after",
      latex: String.raw`(M_\varepsilon + \tfrac\tau2 M_\sigma)\,v^{+} = (M_\varepsilon - \tfrac\tau2 M_\sigma)\,v - \tau S u^{*} + \tfrac\tau2\,(j + j^{+})`,
    },
  ],
  citations: [CURL_CURL_PAPER],
  reach: [
    TETRAHEDRA,
    "Degrees 1 to 3, with any ε, μ and conductivity.",
    `${SOURCES} Resonances, and an initial E.`,
  ],
  misprints: [
    {
      where: "The tables' L² errors",
      correction:
        "Some lie below the best that the space allows, so they were under-integrated. Ours are true norms.",
    },
    { where: "(17) and (22)", correction: "The first lacks Mε, and the second its last update of u." },
  ],
  verify: "15",
  preset: "metal-box",
} satisfies Partial<About>;
