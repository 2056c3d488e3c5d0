import type { PaperCase } from "../checks";

export interface Paper {
  id: string;
  title: string;
  load(): Promise<PaperCase[]>;
}

export const PAPERS: readonly Paper[] = [
  {
    id: "00",
    title: "Khutoryansky: stencils from Poisson's formula",
    load: async () => (await import("./00-poisson")).cases,
  },
  {
    id: "01",
    title: "Banks and Henshaw: upwind schemes in second-order form",
    load: async () => (await import("./01-upwind")).cases,
  },
  {
    id: "02",
    title: "Angel, Banks and Henshaw: upwind schemes on overlapping grids",
    load: async () => [
      ...(await import("./02-overset-upwind")).cases,
      ...(await import("./02-solid")).solidCases,
    ],
  },
  {
    id: "03",
    title: "A high-order scheme for a generalized dispersive material model",
    load: async () => [...(await import("./03-gdm")).cases, ...(await import("./03-solid")).solidCases],
  },
  {
    id: "04",
    title: "Henshaw: Maxwell's equations on overlapping grids",
    load: async () => [...(await import("./04-overset")).cases, ...(await import("./04-solid")).solidCases],
  },
  {
    id: "05",
    title: "Recursive convolutions for dispersive Maxwell's equations",
    load: async () => (await import("./05-convolution")).cases,
  },
  {
    id: "06",
    title: "Park and Strikwerda: overlapping polar and Cartesian grids",
    load: async () => (await import("./06-polar")).cases,
  },
  {
    id: "07",
    title: "Zhang, Nguyen, Du, Xu and Zhao: discontinuous waves at interfaces",
    load: async () => [...(await import("./07-mib")).cases, ...(await import("./07-dg")).cases],
  },
  {
    id: "08",
    title: "Nguyen and Zhao: matched interfaces for Drude metals",
    load: async () => (await import("./08-mib-drude")).cases,
  },
  {
    id: "09",
    title: "Deng and Cai: an upwinding embedded boundary method",
    load: async () => (await import("./09-uebm")).cases,
  },
  {
    id: "10",
    title: "Ditkowski, Dridi and Hesthaven: Cartesian grids without staircases",
    load: async () => (await import("./10-embedded")).cases,
  },
  {
    id: "11",
    title: "Li, Ren, Long, Boerman and Zhao: heat flow by sine transforms",
    load: async () => (await import("./11-heat")).cases,
  },
  {
    id: "12",
    title: "Lee and Liu: ghost points with BFECC",
    load: async () => (await import("./12-bfecc")).cases,
  },
  {
    id: "13",
    title: "Hesthaven and Warburton: nodal high-order methods on unstructured grids",
    load: async () => (await import("./13-nodal-dg")).cases,
  },
  {
    id: "14",
    title: "Rieben, Rodrigue and White: mixed vector finite elements",
    load: async () => (await import("./14-mixed-fem")).cases,
  },
  {
    id: "15",
    title: "Sármány and others: DG against Nédélec elements",
    load: async () => (await import("./15-curl-curl")).cases,
  },
  {
    id: "16",
    title: "Botchev and Verwer: steppers for damped Maxwell equations",
    load: async () => (await import("./16-damped")).cases,
  },
  {
    id: "17",
    title: "Sármány, Izsák and van der Vegt: time-harmonic DG",
    load: async () => (await import("./17-harmonic-dg")).cases,
  },
  {
    id: "18",
    title: "Harutyunyan: adaptive vector finite elements",
    load: async () => (await import("./18-adaptive")).cases,
  },
  {
    id: "19",
    title: "Botchev, Harutyunyan and van der Vegt: Gautschi's scheme",
    load: async () => (await import("./19-gautschi")).cases,
  },
  {
    id: "grid",
    title: "The grid methods against exact solutions",
    load: async () => (await import("./grid")).cases,
  },
];
