// Fits every material file in a folder, over 0.5 to 1 µm or the nearest part of its range.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";

const [folder] = process.argv.slice(2);
const fit = (file, band) =>
  spawnSync(
    process.execPath,
    ["scripts/cli.js", "material", join(folder, file), "--json", "--wavelengths", band.join()],
    { encoding: "utf8" },
  );

for (const file of readdirSync(folder)) {
  let run = fit(file, [0.5, 1]);
  const [, shortest, longest] = /within ([\d.]+),([\d.]+)\./.exec(run.stderr)?.map(Number) ?? [];
  if (shortest) run = fit(file, [Math.max(shortest, 0.5), Math.min(longest, Math.max(1, 2 * shortest))]);
  const { material, maxError = Infinity } = run.status === 0 ? JSON.parse(run.stdout) : {};
  const isClear = material?.poles?.every(({ damping }) => damping === 0) ?? true;
  const holds = maxError <= (isClear ? 0.002 : 0.05);
  console.log(
    holds ? "ok  " : "FAIL",
    file,
    `${material?.poles?.length ?? 0} poles`,
    maxError.toExponential(1),
  );
  if (!holds) process.exitCode = 1;
}
