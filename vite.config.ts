import react from "@vitejs/plugin-react";
import { defineConfig } from "vitest/config";
import { assemblyScript } from "./scripts/assemblyscript-plugin.js";

/** `vite build` makes the page, and `vite build --ssr` the command line. */
export default defineConfig(({ isSsrBuild }) => ({
  base: "./",
  plugins: [react(), assemblyScript()],
  // three's own bundles keep every node and material. Built from its sources, the page carries only those in use.
  resolve: {
    alias: [
      { find: /^three(\/webgpu)?$/, replacement: "three/src/Three.WebGPU.Nodes.js" },
      { find: "three/tsl", replacement: "three/src/nodes/TSL.js" },
    ],
  },
  worker: { format: "es", plugins: () => [assemblyScript()] },
  build: isSsrBuild
    ? {
        outDir: "dist/cli",
        copyPublicDir: false,
        target: "node20",
        rolldownOptions: { input: "src/cli/main.ts", output: { chunkFileNames: "[name]-[hash].js" } },
      }
    : { outDir: "dist/site", chunkSizeWarningLimit: 1500 },
  // Bundled, so that the command line starts quickly. Dawn's binary cannot be.
  ssr: isSsrBuild ? { noExternal: true, external: ["webgpu"] } : {},
  test: {
    include: ["test/**/*.test.ts"],
    maxWorkers: "100%",
    testTimeout: 600_000,
    hookTimeout: 60_000,
  },
}));
