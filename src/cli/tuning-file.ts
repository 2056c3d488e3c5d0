/** Keeps the winners among GPU kernels' variants in the user's cache folder. */
import { mkdirSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import type { TuningStore } from "../gpu/tuning";
import { writeWhole } from "./files";

const folder = (): string => join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "phasefront");
const file = (): string => join(folder(), "tuning.json");

function winners(): Record<string, string | undefined> {
  try {
    return { ...(JSON.parse(readFileSync(file(), "utf8")) as Record<string, string>) };
  } catch {
    return {};
  }
}

export const tuningFile: TuningStore = {
  getItem: (key) => winners()[key] ?? null,
  setItem(key, value) {
    mkdirSync(folder(), { recursive: true });
    writeWhole(file(), JSON.stringify({ ...winners(), [key]: value }, null, 2));
  },
};
