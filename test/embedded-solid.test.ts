/** The embedded scheme in 3D. Its order on spheres is in `verify 10 --full`. */
import { expect, test } from "vitest";
import { advanceTo, startSimulation } from "../src/engine/run";
import { methodById } from "../src/methods/registry";
import { forEachSite, indexOf } from "../src/staggered/solid/grid";
import { relativeError, testGpu } from "./support/scenes";
import { cube, pulse, solidScene } from "./support/solid-scenes";

const NORMAL = [2 / 7, 3 / 7, 6 / 7];
const SLOPE = [3, -2, 0];
const height = NORMAL.map((part, axis) => `${part} * ${"xyz"[axis]}`).join(" + ");
/** So large a sphere is flat, and fills all that lies over 0.02 below the origin. */
const ground = (material) => ({
  shape: "sphere",
  center: NORMAL.map((part) => -part * (1e6 + 0.02)),
  radius: 1e6,
  material,
});
const fieldOf = (letter, partOf) => Object.fromEntries([0, 1, 2].map((k) => [letter + "xyz"[k], partOf(k)]));
/** Its normal part is weaker by `contrast` within the ground. */
const refracted = (contrast) => (k) =>
  `${SLOPE[k]} + 7 * ${NORMAL[k]} * (1 - ${1 - 1 / contrast} * step(-0.02 - (${height})))`;

test.each([
  ["glass", { ...fieldOf("E", refracted(2)), ...fieldOf("H", refracted(1.5)) }],
  ["pec", fieldOf("E", (k) => `7 * ${NORMAL[k]}`)],
])(
  "a static field at a slanted plane of %s stays still, as it does not on a staircase",
  async (material, initial) => {
    const changeUnder = async (method) => {
      const simulation = await startSimulation(
        solidScene({
          domain: { ...cube(0.6), boundary: "pec" },
          materials: { glass: { epsilon: 2, mu: 1.5 } },
          objects: [ground(material)],
          initial,
          solver: { method, resolution: 10 },
        }),
      );
      const before = (await simulation.backend.readState()).slice();
      await simulation.advance(1);
      const after = await simulation.backend.readState();
      const { grid } = simulation.plan.program.data;
      const corner = (by) => grid.map(({ first }) => first + 6 + by);
      let change = 0;
      forEachSite(corner(-1), corner(1), (site) => {
        for (let component = 0; component < 6; component++) {
          const index = indexOf(grid, component, site);
          change = Math.max(change, Math.abs(after[index] - before[index]));
        }
      });
      return change;
    };
    expect(await changeUnder("embedded")).toBeLessThan(1e-4);
    expect(await changeUnder("yee")).toBeGreaterThan(0.1);
  },
);

const BODIES = {
  domain: cube(0.4),
  materials: { glass: { epsilon: 2, mu: 1.4 } },
  objects: [
    { shape: "sphere", center: [0.1, 0.08, 0], radius: 0.24, material: "glass" },
    { shape: "sphere", center: [-0.15, -0.12, 0.03], radius: 0.17, material: "pec" },
  ],
  sources: [{ kind: "plane", direction: [1, 2, -1], waveform: pulse(2, 6) }],
  solver: { method: "embedded", resolution: 8, options: { absorberCells: 4 } },
};

test("the back ends agree", async () => {
  const states = [];
  for (const gpu of [undefined, await testGpu()]) {
    const simulation = await startSimulation(solidScene(BODIES), gpu);
    await advanceTo(simulation, 1.2);
    expect(simulation.highest.peak).toBeGreaterThan(0.01);
    states.push(await simulation.backend.readState());
  }
  expect(relativeError(states[1].slice(0, states[0].length), states[0])).toBeLessThan(1e-4);
});

test.each([
  ["reach an open side", { domain: cube(0.3) }],
  ["may not be metal", { background: "pec" }],
  ["jumps by a factor of 9", { materials: { glass: { epsilon: 9 } } }],
  ["conducts", { materials: { glass: { conductivity: 1 } } }],
])("it says what it cannot solve: %s", (reason, change) => {
  expect(methodById("embedded").obstacle(solidScene({ ...BODIES, ...change }))).toContain(reason);
});
