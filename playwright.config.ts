import { defineConfig } from "@playwright/test";
import { findBrowser } from "./scripts/browser.js";

const executablePath = await findBrowser();
const QUIET = ["--disable-background-networking", "--disable-component-update"];
/** Real WGSL on Chromium's software adapter, so that every machine tests the same thing. */
const SOFTWARE_WEBGPU = [
  "--enable-unsafe-webgpu",
  "--enable-features=Vulkan",
  "--use-vulkan=swiftshader",
  "--use-webgpu-adapter=swiftshader",
  "--use-angle=swiftshader",
];

/** Tests tagged @gpu run with WebGPU, those tagged @both run with and without it, and the rest without. */
export default defineConfig({
  testDir: "e2e",
  timeout: 180_000,
  expect: { timeout: 60_000 },
  workers: 1,
  reporter: "list",
  use: { viewport: { width: 1000, height: 640 }, colorScheme: "dark" },
  // Port 0 takes any free port. The address that the server prints becomes the tests' base URL.
  webServer: {
    command: "node scripts/cli.js serve --port 0",
    wait: { stdout: /is at (?<playwright_test_base_url>http\S+)/ },
    stderr: "ignore",
    timeout: 300_000,
  },
  projects: [
    {
      name: "webgpu",
      grep: /@gpu|@both/,
      use: { launchOptions: { executablePath, args: [...QUIET, ...SOFTWARE_WEBGPU] } },
    },
    {
      name: "no-webgpu",
      grepInvert: /@gpu/,
      use: { launchOptions: { executablePath, args: [...QUIET, "--disable-features=WebGPUService"] } },
    },
  ],
});
