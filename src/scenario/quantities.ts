/** What a view can show. They are apart from the schema so that the solver's worker need not load its checks. */

/** What the page can paint. The first three are the components, and the rest are averages over a cycle. */
export const QUANTITIES = ["scalar", "fluxX", "fluxY", "scalarIntensity", "fluxIntensity", "flow"] as const;

/** What it can also paint in 3D: the components, the sizes of E and H, and the current on metal. */
export const SOLID_QUANTITIES = ["Ex", "Ey", "Ez", "Hx", "Hy", "Hz", "E", "H", "current"] as const;
