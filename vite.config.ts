import react from "@vitejs/plugin-react";
import type { BuildEnvironmentOptions } from "vite";
import { defineConfig } from "vitest/config";
import { assemblyScript } from "./scripts/assemblyscript-plugin.js";
import { site } from "./scripts/site-plugin.js";
import { leanShaders } from "./scripts/wgsl-plugin.js";

/** That package does not declare itself free of side effects, so the page would load the mesher's predicates at once. */
const rolldownOptions = {
  treeshake: { moduleSideEffects: [{ test: /robust-predicates/, sideEffects: false }] },
};

const BUILDS = {
  site: { outDir: "dist/site", chunkSizeWarningLimit: 1500, rolldownOptions },
  cli: {
    outDir: "dist/cli",
    copyPublicDir: false,
    target: "node20",
    rolldownOptions: {
      input: ["src/cli/main.ts", "src/cli/sweep-worker.ts", "src/cli/band-worker.ts"],
      output: { chunkFileNames: "[name]-[hash].js" },
    },
  },
  library: {
    outDir: "dist/library",
    copyPublicDir: false,
    lib: { entry: "src/library/index.ts", formats: ["es"], fileName: "index" },
  },
} satisfies Record<string, BuildEnvironmentOptions>;

/** `vite build` makes the page, with `--ssr` the command line, and with `--mode library` the library. */
export default defineConfig(({ isSsrBuild, mode }) => ({
  base: "./",
  plugins: [react(), assemblyScript(), !isSsrBuild && mode !== "library" && [site(), leanShaders()]],
  // three's own bundles keep every node and material. Built from its sources, the page carries only those in use.
  resolve: {
    alias: [
      { find: /^three(\/webgpu)?$/, replacement: "three/src/Three.WebGPU.Nodes.js" },
      { find: "three/tsl", replacement: "three/src/nodes/TSL.js" },
    ],
  },
  worker: { format: "es", rolldownOptions, plugins: () => [assemblyScript(), leanShaders()] },
  build: BUILDS[isSsrBuild ? "cli" : mode === "library" ? "library" : "site"],
  // Bundled, so that the command line starts quickly. Dawn's binary cannot be.
  ssr: isSsrBuild ? { noExternal: true, external: ["webgpu"] } : {},
  test: {
    include: ["test/**/*.test.ts"],
    maxWorkers: "100%",
    testTimeout: 600_000,
    hookTimeout: 60_000,
  },
}));
