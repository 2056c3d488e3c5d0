import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cylinderWidths } from "../src/exact/cylinder";
import { folder, phasefront, saved } from "./support/cli";
import { pulse, relativeError, rod, square } from "./support/scenes";

const scenario = {
  version: 1,
  physics: "te",
  domain: square(0.7),
  objects: [rod("pec")],
  sources: [{ kind: "plane", waveform: pulse() }],
  monitors: [{ id: "widths", kind: "scattering", frequencies: [0.7] }],
};
const file = saved("rod.json", scenario);

test.each(["cpu", "gpu"])("run prints only the result, and it is right, on the %s", (backend) => {
  const { status, stdout } = phasefront("run", file, "--resolution", "20", "--backend", backend);
  const result = JSON.parse(stdout);
  expect(status).toBe(0);
  expect(result).toMatchObject({
    method: "conformal",
    backend,
    resolution: 20,
    cells: 60 ** 2,
    warnings: [],
  });
  const exact = cylinderWidths({ polarization: "te", shells: [{ radius: 0.5, medium: "pec" }] }, 0.7);
  expect(relativeError(result.monitors.widths.scattering, [exact.scattering])).toBeLessThan(5e-3);
});

test("run takes a preset, a method and a file to write", () => {
  const out = join(folder, "result.json");
  const { status, stdout } = phasefront(
    "run",
    "glass-rod",
    "--method",
    "yee",
    "--resolution",
    "20",
    "--out",
    out,
  );
  expect([status, stdout]).toEqual([0, ""]);
  expect(JSON.parse(readFileSync(out, "utf8")).method).toBe("yee");
});

test("--out writes through a link, and leaves nothing else behind", () => {
  const [target, link] = [saved("target.py", "old"), join(folder, "link.py")];
  symlinkSync(target, link);
  expect(phasefront("export", file, "--to", "meep", "--out", link).status).toBe(0);
  expect(readFileSync(target, "utf8")).toContain("import meep");
  expect(readdirSync(folder).filter((name) => name.endsWith(".partial"))).toEqual([]);
});

test("methods says why a method cannot solve a scene", () => {
  const heat = saved("heat.json", { version: 1, physics: "heat", domain: square(1) });
  const rowFor = (path) =>
    JSON.parse(phasefront("methods", path, "--json").stdout).find(({ id }) => id === "yee");
  expect(rowFor(file)).toMatchObject({ supported: true, reason: null });
  expect(rowFor(heat)).toMatchObject({ supported: false, reason: "It solves waves, not heat flow." });
});

test.each([
  [
    ["run", saved("bad.json", { ...scenario, objects: [rod("pec", [0, 0], "big")] })],
    /objects\[0\].radius: Must be a finite number/,
  ],
  [["run", saved("cut.json", '{"version": 1')], /not valid JSON/],
  [["run", "missing.json"], /no file or preset called "missing.json"/],
  [["run", folder], /cannot be read/],
  [["run", file, "--resolution", "fine"], /--resolution must be a number/],
  [["run", file, "--backend", "cuda"], /Use one of: auto, cpu, gpu/],
  [["run", file, "--metod", "yee"], /Did you mean "--method"/],
  [["run", file, "--out", join(folder, "no", "such.json")], /does not exist/],
  [["serve", "--port", "70000"], /--port must be/],
  [["rnu"], /not a command/],
])("bad input exits with 2 and no stack trace: %j", (args, message) => {
  const { status, stdout, stderr } = phasefront(...args);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\n\s+at /);
});

test("a run that blows up exits with 1 and says why", () => {
  const { status, stderr } = phasefront(
    "run",
    saved("fast.json", { ...scenario, solver: { options: { courant: 1.05 } } }),
  );
  expect(status).toBe(1);
  expect(stderr).toMatch(/5% over the stability limit/);
});
