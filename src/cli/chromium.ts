/** Finds Chrome or Chromium, whose software Vulkan driver runs WebGPU on a machine without a GPU. */
import { existsSync, readdirSync, realpathSync } from "node:fs";
import { homedir } from "node:os";
import { basename, delimiter, dirname, join } from "node:path";
import browsers from "../../scripts/browsers.json";

const DRIVER_MANIFEST = "vk_swiftshader_icd.json";

export function browserExecutables(): string[] {
  const onPath = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => browsers.names.map((name) => join(folder, name)));
  return [process.env[browsers.setting] ?? "", ...onPath, ...browsers.locations].filter((path) =>
    existsSync(path),
  );
}

const subfolders = (folder: string): string[] =>
  existsSync(folder)
    ? readdirSync(folder, { withFileTypes: true })
        .filter((entry) => entry.isDirectory())
        .map(({ name }) => join(folder, name))
    : [];

export function findSoftwareDriver(): string | undefined {
  // A browser on the PATH is often a script in bin/, with the real files in a library folder of the same name.
  const beside = browserExecutables().flatMap((path) => {
    const folder = dirname(realpathSync(path));
    return [folder, ...["lib", "lib64"].map((library) => join(folder, "..", library, basename(path)))];
  });
  const downloads = process.env.PLAYWRIGHT_BROWSERS_PATH ?? join(homedir(), ".cache", "ms-playwright");
  return [...beside, ...subfolders(downloads).flatMap(subfolders)]
    .map((folder) => join(folder, DRIVER_MANIFEST))
    .find((manifest) => existsSync(manifest));
}
