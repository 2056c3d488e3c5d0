import { defineConfig } from "@playwright/test";
import { browsers, findBrowser } from "./scripts/browser.js";

const executablePath = await findBrowser();
// Real WGSL runs on Chromium's software adapter, so that every machine tests the same thing.
const { quiet, softwareWebGpu } = browsers;

/** Tests tagged @gpu run with WebGPU, those tagged @both run with and without it, and the rest without. */
export default defineConfig({
  testDir: "e2e",
  // These only end a hang. A slow or busy machine must not fail a test by its speed.
  timeout: 400_000,
  expect: { timeout: 150_000, toPass: { timeout: 150_000 } },
  workers: 1,
  reporter: "list",
  use: {
    viewport: { width: 1000, height: 640 },
    colorScheme: "dark",
    actionTimeout: 90_000,
    serviceWorkers: "block",
  },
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
      use: { launchOptions: { executablePath, args: [...quiet, ...softwareWebGpu] } },
    },
    {
      name: "no-webgpu",
      grepInvert: /@gpu/,
      use: { launchOptions: { executablePath, args: [...quiet, "--disable-features=WebGPUService"] } },
    },
  ],
});
