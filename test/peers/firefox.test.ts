/** Firefox has a WGSL compiler of its own. No test driver can start it with WebGPU, so its page reports to a server. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { dirname, join } from "node:path";
import { json } from "node:stream/consumers";
import sirv from "sirv";
import { build } from "vite";
import { expect, test } from "vitest";
import { assemblyScript } from "../../scripts/assemblyscript-plugin.js";
import { findSoftwareDriver } from "../../src/cli/chromium";
import { folder, saved } from "../support/cli";

const FIREFOX = process.env.PHASEFRONT_FIREFOX ?? "firefox-esr";

async function reportsFromFirefox() {
  const site = join(folder, "site");
  const lib = { entry: "test/peers/firefox-page.ts", formats: ["es"], fileName: "page" };
  await build({
    configFile: false,
    logLevel: "error",
    plugins: [assemblyScript()],
    build: { outDir: site, copyPublicDir: false, lib },
  });
  writeFileSync(join(site, "index.html"), '<script type="module" src="page.js"></script>');
  saved("user.js", 'user_pref("dom.webgpu.enabled", true); user_pref("gfx.webgpu.ignore-blocklist", true);');

  const [reports, files] = [[], sirv(site)];
  const server = createServer(async (request, response) => {
    if (request.method !== "POST") return files(request, response);
    reports.push(await json(request));
    response.end();
    if (reports.at(-1).isDone) server.emit("done");
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  // A machine with no GPU may have no Vulkan loader but Chromium's.
  const driver = findSoftwareDriver();
  symlinkSync(join(dirname(driver), "libvulkan.so.1"), join(folder, "libvulkan.so.1"));
  const firefox = spawn(
    FIREFOX,
    ["--headless", "--no-remote", "--profile", folder, `http://localhost:${server.address().port}/`],
    {
      env: { VK_ICD_FILENAMES: driver, LD_LIBRARY_PATH: folder, ...process.env },
      stdio: "ignore",
    },
  );
  const ended = once(firefox, "exit");
  await Promise.race([once(server, "done"), ended]);
  firefox.kill();
  await ended;
  server.close();
  return reports;
}

test("every shader compiles in Firefox, and agrees with the CPU", { timeout: 1_800_000 }, async () => {
  const reports = await reportsFromFirefox();
  expect(reports.at(-1)).toEqual({ isDone: true });
  expect.soft(reports.filter(({ run, gap }) => run && !(typeof gap === "number" && gap < 1e-3))).toEqual([]);
  const compiled = reports.map(({ code }) => code).join();
  const shaders = readdirSync("shaders", { recursive: true, encoding: "utf8" }).filter((name) =>
    name.endsWith(".wgsl"),
  );
  expect(shaders.filter((name) => !compiled.includes(readFileSync(join("shaders", name), "utf8")))).toEqual(
    [],
  );
});
