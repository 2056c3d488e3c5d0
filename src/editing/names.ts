/** What the page calls things. */
import { PEC, VACUUM } from "../scenario/rules";
import type { Monitor, Physics, Source } from "../scenario/schema";
import type { Item } from "./items";

export const SOURCE_NAMES: Record<Source["kind"], string> = {
  point: "Point source",
  line: "Line source",
  array: "Phased array",
  beam: "Gaussian beam",
  plane: "Plane wave",
};

export const MONITOR_NAMES: Record<Monitor["kind"], string> = {
  probe: "Probe",
  phasor: "Phasor",
  resonances: "Resonances",
  scattering: "Scattering",
  transmission: "Transmission",
  farfield: "Far field",
  energy: "Energy",
};

export const capitalise = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export function materialLabel(name: string, physics?: Physics): string {
  if (physics === "heat" && name === PEC) return "Cold wall";
  if (physics === "heat" && name === VACUUM) return "Conductor";
  if (name === PEC) return "Metal (PEC)";
  return name === VACUUM ? "Vacuum" : capitalise(name);
}

export function itemLabel(item: Item, physics?: Physics): string {
  if (physics === "heat" && "shape" in item) {
    const shape = item.shape === "wall" ? "strip" : item.shape;
    return `${item.material === PEC ? "Cold" : materialLabel(item.material, physics)} ${shape}`;
  }
  if ("shape" in item) return `${item.material === PEC ? "Metal" : capitalise(item.material)} ${item.shape}`;
  if ("waveform" in item)
    return item.kind === "point" && item.at.length === 3 && physics !== "heat"
      ? "Dipole"
      : SOURCE_NAMES[item.kind];
  if (!("id" in item)) return item.kind === "label" ? `Label: ${item.text}` : "Ruler";
  return item.id === item.kind ? MONITOR_NAMES[item.kind] : `${MONITOR_NAMES[item.kind]}: ${item.id}`;
}
