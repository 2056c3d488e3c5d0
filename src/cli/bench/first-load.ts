/** Opens the built page in a real browser, and weighs every file that it asks for. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { sum } from "../../numerics/scalar";
import { SITE_FOLDER } from "../folders";
import { createSiteServer } from "../serve";
import { withTab } from "./browser";
import type { Benchmark } from "./measure";

/** The page has loaded once it has asked for nothing new in this many milliseconds. */
const QUIET = 8000;

export const firstLoad: Benchmark = async () => {
  // The tab is kept from asking for the offline worker, but a visitor's does.
  const paths = new Set(["/offline.js"]);
  const server = createSiteServer().on("request", ({ url = "" }) =>
    paths.add(url.split("?")[0].replace(/\/$/, "/index.html")),
  );
  await withTab(server, async (tab) => {
    await tab.send("Page.navigate", { url: `${tab.address}?backend=gpu` });
    await tab.waitFor(`document.querySelector("[data-running]")`);
    for (let seen = -1; seen !== paths.size; await sleep(QUIET)) seen = paths.size;
  });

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
