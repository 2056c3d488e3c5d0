/** Opens the built page in a real browser, and weighs every file that it asks for. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import browsers from "../../../scripts/browsers.json";
import { sum } from "../../numerics/scalar";
import { browserExecutables } from "../chromium";
import { SITE_FOLDER } from "../folders";
import { createSiteServer } from "../serve";
import type { Benchmark } from "./measure";

/** The page has loaded once it has asked for nothing new in this many milliseconds. */
const QUIET = 8000;

export const firstLoad: Benchmark = async () => {
  const [executable] = browserExecutables();
  if (!executable) throw new Error(`No Chrome or Chromium was found. Set ${browsers.setting} to its path.`);
  const paths = new Set<string>();
  const server = createSiteServer().on("request", ({ url = "", headers }) => {
    // The offline worker fetches the rest of the site afterwards, and nothing waits for that.
    if (!headers.referer?.endsWith("/offline.js")) paths.add(url.split("?")[0].replace(/\/$/, "/index.html"));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const address = `http://localhost:${(server.address() as AddressInfo).port}/?backend=gpu`;
  const profile = mkdtempSync(join(tmpdir(), "phasefront-"));
  const flags = [
    "--headless",
    "--no-sandbox",
    "--window-size=1440,900",
    "--remote-debugging-port=0",
    `--user-data-dir=${profile}`,
  ];
  const browser = spawn(executable, [...flags, ...browsers.quiet, ...browsers.softwareWebGpu, address], {
    stdio: "ignore",
  });
  const exited = once(browser, "exit");

  for (let seen = -1; seen !== paths.size; await sleep(QUIET)) seen = paths.size;
  browser.kill();
  await exited;
  server.close();
  rmSync(profile, { recursive: true, force: true, maxRetries: 10 });
  if (![...paths].some((path) => path.includes("solver")))
    throw new Error("The page did not get as far as solving.");

  const files = [...paths].map((path) => join(SITE_FOLDER, path)).filter((file) => existsSync(file));
  const bytes = sum(files.map((file) => gzipSync(readFileSync(file)).length));
  return [
    {
      name: "first load, gzipped",
      value: bytes / 1e3,
      unit: "kB",
      atMost: 500,
      detail: `${files.length} files`,
    },
  ];
};
