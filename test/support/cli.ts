import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";

export const folder = mkdtempSync(join(tmpdir(), "phasefront-"));
afterAll(() => rmSync(folder, { recursive: true }));

export function saved(name, contents) {
  const path = join(folder, name);
  writeFileSync(
    path,
    typeof contents === "string" || Buffer.isBuffer(contents) ? contents : JSON.stringify(contents),
  );
  return path;
}

export const phasefront = (...args) =>
  spawnSync(process.execPath, ["scripts/cli.js", ...args], { encoding: "utf8", maxBuffer: 2 ** 28 });
