/** Drives a node grid with point currents, to second order in time. */
import { scaleTerms, type Terms } from "../numerics/sparse";
import type { Impulse } from "../staggered/currents";
import { oriented } from "../staggered/grid";
import type { NodalBuilder } from "./builder";
import { INCREMENT } from "./data";
import { SIDES } from "./network";

/**
 * A current adds straight to u, as u_t = v − J/a, so no waveform is differentiated and w keeps no trace of
 * a source that has moved. A current in the flux adds its divergence to w.
 */
export function addImpulses(builder: NodalBuilder, source: number, impulses: readonly Impulse[]): void {
  const { assembly, network, finish } = builder;
  const { cells, grid } = assembly;
  const isLeapfrog = builder.step.kind === "leapfrog";
  const add = (i: number, j: number, inScalar: Terms, inIncrement: Terms): void => {
    if (network.isFrozen(i, j)) return;
    finish.add(network.nodeAt(i, j), inScalar);
    finish.add(INCREMENT * cells + network.nodeAt(i, j), inIncrement);
  };

  for (const { index, amplitude } of impulses) {
    const component = Math.floor(index / cells);
    const [i, j] = [index % grid[0].size, Math.floor((index % cells) / grid[0].size)];
    if (component > 0) {
      const drive = assembly.drive(source, amplitude, isLeapfrog ? 0 : 0.5);
      const [dx, dy] = oriented(component - 1, 1, 0);
      for (const back of [0, 1]) {
        const gain = network.gainAt(i - back * dx, j - back * dy);
        const force = scaleTerms(drive, ((1 - 2 * back) * gain) / grid[component - 1].spacing);
        add(i - back * dx, j - back * dy, scaleTerms(force, isLeapfrog ? 1 : 0.5), force);
      }
      continue;
    }

    const drive = assembly.drive(source, amplitude, 0.5);
    add(i, j, drive, []);
    // A one-step scheme's w lies at the end of the step, by when the added u has acted for half of it.
    for (let side = 0; !isLeapfrog && side < network.sideCount; side++) {
      const [x, y] = [i + SIDES[side][0], j + SIDES[side][1]];
      add(i, j, [], scaleTerms(drive, -network.couplingAt(i, j, side) / 2));
      add(x, y, [], scaleTerms(drive, network.couplingAt(x, y, side ^ 1) / 2));
    }
  }
}
