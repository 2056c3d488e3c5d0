import type { PaperCase } from "../checks";

export interface Paper {
  id: string;
  title: string;
  load(): Promise<PaperCase[]>;
}

export const PAPERS: readonly Paper[] = [
  {
    id: "grid",
    title: "The grid methods against exact solutions",
    load: async () => (await import("./grid")).cases,
  },
];
