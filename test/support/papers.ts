import { expect } from "vitest";
import { paperById, verifyCase } from "../../src/analysis/verify";

/** Runs a paper's quick cases whose names match. `verify` runs the rest, which would take too long here. */
export async function expectCasesToHold(id, names = /./) {
  const cases = (await paperById(id).load()).filter(({ name, isSlow }) => !isSlow && names.test(name));
  const rows = [];
  for (const item of cases) rows.push(...(await verifyCase(id, item, {})));
  expect(rows.filter(({ pass }) => !pass)).toEqual([]);
  expect(rows.length).toBeGreaterThan(0);
}
