import { clamp } from "../numerics/scalar";

/** How long one batch may keep the back end busy, in milliseconds, and the most that this ever stretches to. */
const BUDGET = 20;
const LONGEST = 250;
const CALIBRATION_BATCHES = 7;

/** Learns how many steps fit in a frame, from how long batches take. */
export class FrameBudget {
  /** It starts at one step, so that no grid can freeze the page. */
  steps = 1;
  private singles: number[] = [];
  private allowed = BUDGET;
  private typical = 0;

  observe(steps: number, milliseconds: number): void {
    if (this.singles.length < CALIBRATION_BATCHES) return this.calibrate(milliseconds);
    // Batches can finish in bunches, so one alone says little.
    this.typical += 0.4 * (milliseconds - this.typical);
    if (this.typical > 1.25 * this.allowed) {
      this.steps = Math.floor((Math.min(steps, this.steps) * this.allowed) / this.typical);
      this.typical = this.allowed;
      if (this.steps <= 1) [this.steps, this.singles] = [1, []];
    } else if (steps >= this.steps && Math.max(milliseconds, this.typical) < this.allowed) {
      this.steps = Math.ceil(1.3 * steps);
    }
  }

  /** A single step is nearly all painting and latency. Where those alone fill a frame, stepping gets as long again. */
  private calibrate(milliseconds: number): void {
    this.singles.push(milliseconds);
    this.typical = this.singles.toSorted((a, b) => a - b)[this.singles.length >> 1];
    this.allowed = clamp(2 * this.typical, BUDGET, LONGEST);
  }
}
