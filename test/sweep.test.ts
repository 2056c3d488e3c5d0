import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { slabSpectrum } from "../src/exact/slab";
import { folder, phasefront, saved } from "./support/cli";
import { pulse, relativeError } from "./support/scenes";

const FILM = saved("film.json", {
  version: 1,
  physics: "tm",
  unit: "um",
  parameters: { width: { value: 0.3, min: 0.2, max: 0.4 }, index: { value: 1.5, min: 1, max: 2 } },
  domain: { min: [-1], max: [1] },
  materials: { glass: { epsilon: "index^2" } },
  objects: [{ shape: "rectangle", center: [0], size: ["width"], material: "glass" }],
  sources: [{ kind: "plane", waveform: pulse() }],
  monitors: [{ id: "<b>&", kind: "transmission", frequencies: [0.8] }],
  solver: { resolution: 100 },
});
const GRID = ["--vary", "width=0.1:0.5:3", "--vary", "index=1.5,2"];
const read = (file) => JSON.parse(readFileSync(file, "utf8"));

test("shards merge into the whole sweep, which follows Airy's formula and is plotted", () => {
  const shards = [1, 2].map((k) => join(folder, `shard${k}.json`));
  shards.forEach((file, k) => phasefront("sweep", FILM, ...GRID, "--shard", `${k + 1}/2`, "--out", file));
  expect(read(shards[1]).points.map(({ index }) => index)).toEqual([1, 3, 5]);
  expect(phasefront("sweep", "--merge", shards[0])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("3 of 6 runs are in none"),
  });

  const plot = join(folder, "plot.svg");
  const { status, stdout } = phasefront("sweep", "--merge", ...shards.toReversed(), "--plot", plot);
  const exact = [0.1, 0.3, 0.5].flatMap((width) =>
    [1.5, 2].map((index) => slabSpectrum({ epsilon: index ** 2 }, width, 0.8).transmittance),
  );
  expect(status).toBe(0);
  expect(
    relativeError(
      JSON.parse(stdout).points.map(({ result }) => result.monitors["<b>&"].transmittance[0]),
      exact,
    ),
  ).toBeLessThan(2e-3);
  expect(readFileSync(plot, "utf8").match(/<polyline|<b>/g)).toEqual(["<polyline", "<polyline"]);
  expect(readFileSync(plot, "utf8")).toContain("λ = 1.25 µm");

  const before = readFileSync(shards[0], "utf8");
  expect(phasefront("sweep", FILM, "--vary", "width", "--out", shards[0]).stderr).toContain(
    "another scene or range",
  );
  expect(readFileSync(shards[0], "utf8")).toBe(before);
});

test("a sweep that is killed goes on from where it was", async () => {
  const out = join(folder, "killed.json");
  const args = ["sweep", FILM, "--vary", "width=0.2:0.4:40", "--threads", "1", "--out", out];
  const child = spawn(process.execPath, ["scripts/cli.js", ...args]);
  while (!existsSync(out) && child.exitCode === null) await setTimeout(5);
  child.kill("SIGKILL");
  await once(child, "exit");
  const { points: kept } = read(out);
  expect(kept.length).toBeLessThan(40);
  expect(phasefront(...args).status).toBe(0);
  expect(read(out).points).toHaveLength(40);
  // They hold their own timings, so they were not run again.
  expect(read(out).points.slice(0, kept.length)).toEqual(kept);
});

test("a value that makes no scene fails alone", () => {
  const { status, stdout, stderr } = phasefront("sweep", FILM, "--vary", "width=-1,0.3");
  expect([status, ...JSON.parse(stdout).points.map(({ result }) => !!result)]).toEqual([1, false, true]);
  expect(stderr).toContain('At {"width":-1}: objects[0].size[0]');
});

test.each([
  [["--vary", "widht"], 'Did you mean "width"'],
  [["--vary", "width=1:2"], "FROM:TO:COUNT"],
  [["--vary", "width", "--shard", "0/2"], "K from 1 to N"],
])("%j is refused", (args, message) => {
  expect(phasefront("sweep", FILM, ...args)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});
