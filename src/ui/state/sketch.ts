import { create } from "zustand";
import type { Box, Point } from "../../geometry/rings";

/** What a tool shows before it is part of the scene. */
export interface Sketch {
  marquee?: Box;
  /** The corners of a polygon or curve so far, and where the next would go. */
  points?: Point[];
  next?: Point;
}

export const useSketch = create<Sketch>(() => ({}));

export const clearSketch = (): void => useSketch.setState({}, true);
