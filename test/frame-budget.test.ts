import { expect, test } from "vitest";
import { FrameBudget } from "../src/engine/frame-budget";

/** The batch that the budget settles on, for a back end with these costs in milliseconds. */
function settle(overhead, perStep, budget = new FrameBudget()) {
  for (let frame = 0; frame < 300; frame++) budget.observe(budget.steps, overhead + budget.steps * perStep);
  return { budget, milliseconds: overhead + budget.steps * perStep };
}

test.each([0.01, 0.3, 4])("batches fill about a frame when a step takes %d ms", (perStep) => {
  const { milliseconds } = settle(2, perStep);
  expect(milliseconds).toBeGreaterThan(14);
  expect(milliseconds).toBeLessThan(27);
});

test("a huge grid takes one step at a time", () => expect(settle(5, 400).budget.steps).toBe(1));

test("slow painting still leaves stepping half the time", () =>
  expect(settle(60, 1).budget.steps).toBeGreaterThan(50));

test("batches shrink when the machine slows down", () => {
  expect(settle(2, 1, settle(2, 0.01).budget).milliseconds).toBeLessThan(27);
});
