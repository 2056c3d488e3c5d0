import { expect, test } from "vitest";
import { atLeast, atMost, holds, near } from "../src/analysis/checks";
import { PAPERS } from "../src/analysis/papers";
import { verifyCase, verifyPapers } from "../src/analysis/verify";
import { METHODS } from "../src/methods/registry";
import { PRESETS } from "../src/scenario/presets";
import { phasefront } from "./support/cli";
import { expectCasesToHold } from "./support/papers";

test.each([
  ["00", /./],
  ["01", /./],
  ["02", /Skewed mapping/],
  ["03", /^(?!Scattering by a metal cylinder|.* in 3D)/],
  ["04", /Symmetric operators|Interface in 1D/],
  ["05", /Root|Periodic wave|Spurious|silver at 1000/],
  ["07", /Table 3, MIB, ε = 10, μ = 10|MIB, curvature/],
  ["08", /Table 2, flat gold, order 4/],
  ["09", /Table 3/],
  ["10", /tilted interface|μ = 2.25/],
  ["12", /against its series/],
  ["16", /^[A-D]\./],
])("the cases of paper %s hold: %s", (id, names) => expectCasesToHold(id, names));

test("a check fails on its wrong side, and on NaN", () => {
  const passes = (got) =>
    [near("", got, 1, 0.1, "exact"), atMost("", got, 1, "exact"), atLeast("", got, 1, "exact")].map(holds);
  expect([0.8, 1.05, 1.2, NaN].map(passes)).toEqual([
    [false, true, false],
    [true, false, true],
    [false, false, true],
    [false, false, false],
  ]);
});

test("a case that throws gives a failing row", async () => {
  const rows = await verifyCase(
    "00",
    { name: "broken", run: () => Promise.reject(new Error("No luck.")) },
    {},
  );
  expect(rows).toMatchObject([{ paper: "00", case: "broken", pass: false, note: "No luck." }]);
});

test("it reports progress and can be cancelled", async () => {
  const controller = new AbortController();
  const seen = [];
  const onProgress = ({ done, rows }) => {
    seen.push([done, rows.length > 0]);
    if (done === 1) controller.abort();
  };
  await expect(verifyPapers(["16"], { signal: controller.signal, onProgress })).rejects.toMatchObject({
    name: "AbortError",
  });
  expect(seen).toEqual([
    [0, false],
    [1, true],
  ]);
});

test.each(METHODS.map((method) => [method.id, method]))(
  "the page of %s names a paper and a preset that exist",
  async (_, method) => {
    const { verify, preset } = await method.about();
    expect(PAPERS.map(({ id }) => id)).toContain(verify);
    expect(PRESETS.map(({ id }) => id)).toContain(preset);
  },
);

test("the command prints rows as JSON, and refuses an unknown paper", () => {
  const { status, stdout } = phasefront("verify", "grid", "--json");
  expect(status).toBe(0);
  expect(JSON.parse(stdout)[0]).toMatchObject({ paper: "grid", basis: "exact", backend: "cpu", pass: true });
  expect(phasefront("verify", "99")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no cases for "99"'),
  });
});
