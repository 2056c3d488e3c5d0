/** Icons for optical parts, in the style of the rest. */
import { createLucideIcon, type LucideIcon } from "lucide-react";

const icon = (name: string, d: string): LucideIcon => createLucideIcon(name, [["path", { d, key: name }]]);

export const Ellipse = icon("ellipse", "M2 12a10 6.5 0 1 0 20 0a10 6.5 0 1 0-20 0");
export const Wall = icon("wall", "M4 18 18 4l2 2L6 20z");
export const Slits = icon("slits", "M10 2h4v4h-4zM10 10h4v4h-4zM10 18h4v4h-4z");
export const Grating = icon("grating", "M9 3h6M9 7.5h6M9 12h6M9 16.5h6M9 21h6");
export const Lens = icon("lens", "M12 2q9 10 0 20q-9-10 0-20z");
export const Mirror = icon("mirror", "M9 2q18 10 0 20M7 12h.01M2 6h9M2 18h9");
export const LineSource = icon("line-source", "M12 3v18M7 7v10M17 7v10");
export const PhasedArray = icon("phased-array", "M5 4h.01M5 9.3h.01M5 14.7h.01M5 20h.01M10 5l4 15M16 4l4 15");
export const Beam = icon("beam", "M2 5q10 9 20 0M2 19q10-9 20 0M7 12h10");
export const PlaneWave = icon("plane-wave", "M4 4v16M9 4v16M13 12h8m-3-3 3 3-3 3");
