import { fileURLToPath } from "node:url";

/** Both `src/cli` and the built `dist/cli` lie two levels below the package. */
const inPackage = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export const SITE_FOLDER = inPackage("dist/site");
export const BENCH_FOLDER = inPackage("bench");
export const SWEEP_WORKER = inPackage("dist/cli/sweep-worker.js");
export const MAIN_SCRIPT = inPackage("dist/cli/main.js");
export const BAND_WORKER = inPackage("dist/cli/band-worker.js");
