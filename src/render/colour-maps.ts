/**
 * Colour maps whose lightness changes steadily from zero, and whose two signs are blue and orange,
 * a pair that every common kind of colour blindness leaves distinct.
 */
import { clamp } from "../numerics/scalar";

export type Theme = "light" | "dark";
export type Rgb = [red: number, green: number, blue: number];

export interface ColourMap {
  /** Evenly spaced, from −1 if the map is signed and otherwise from 0, up to 1. */
  stops: string[];
  isSigned: boolean;
}

const SIGNED: Record<Theme, string[]> = {
  dark: ["#b8ecff", "#55b4f5", "#2479cc", "#1a4377", "#0e1219", "#6e3218", "#c25e1c", "#f59d3d", "#ffe6a8"],
  light: ["#123f7d", "#2069b4", "#5a9fd9", "#aacdea", "#f8f7f4", "#f7c9a2", "#ea9250", "#c75a19", "#85300a"],
};

const UNSIGNED: Record<Theme, string[]> = {
  dark: ["#0e1219", "#2c1c5c", "#68237d", "#a63570", "#dc5a4b", "#f7933a", "#fbcd62", "#fffbd6"],
  light: ["#f8f7f4", "#f9e3ad", "#f5b877", "#e8875e", "#c95a63", "#963970", "#5c276c", "#24194a"],
};

export const colourMapFor = (theme: Theme, isSigned: boolean): ColourMap => ({
  stops: (isSigned ? SIGNED : UNSIGNED)[theme],
  isSigned,
});

export function toRgb(hex: string): Rgb {
  const channel = (start: number): number => parseInt(hex.slice(start, start + 2), 16);
  return [channel(1), channel(3), channel(5)];
}

export const TABLE_SIZE = 512;

/** The map as RGBA bytes. */
export function colourTable({ stops }: ColourMap): Uint8Array {
  const colours = stops.map(toRgb);
  const table = new Uint8Array(4 * TABLE_SIZE).fill(255);
  for (let entry = 0; entry < TABLE_SIZE; entry++) {
    const place = (entry / (TABLE_SIZE - 1)) * (stops.length - 1);
    const low = clamp(Math.floor(place), 0, stops.length - 2);
    colours[low].forEach((value, channel) => {
      table[4 * entry + channel] = Math.round(value + (place - low) * (colours[low + 1][channel] - value));
    });
  }
  return table;
}
