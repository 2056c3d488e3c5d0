/** Short ways to write and run scenes. */
import { openNodeGpu } from "../../src/cli/node-gpu";
import { runScenario, startSimulation } from "../../src/engine/run";
import { maxAbs } from "../../src/numerics/scalar";
import { parseScenario } from "../../src/scenario/parse";

export const pulse = (frequency = 0.9, bandwidth = 1.6) => ({ kind: "pulse", frequency, bandwidth });
export const continuous = (frequency = 1) => ({ kind: "continuous", frequency });
export const square = (half, boundary = "open") => ({ min: [-half, -half], max: [half, half], boundary });
export const rod = (material, center = [0, 0], radius = 0.5) => ({
  shape: "circle",
  center,
  radius,
  material,
});

export const scene = (parts) =>
  parseScenario({
    version: 1,
    physics: "tm",
    domain: square(1),
    materials: { glass: { epsilon: 2.25 } },
    ...parts,
  });

let opening;

/** A device with default limits and no optional feature. It throws, and so fails the test, if there is no adapter. */
export const testGpu = () => (opening ??= openNodeGpu("default"));

const gpuFor = (backend) => (backend === "gpu" ? testGpu() : undefined);

export const solve = async (parts, backend = "cpu") =>
  runScenario(scene(parts), { gpu: await gpuFor(backend) });

export const start = async (parts, backend = "cpu") => startSimulation(scene(parts), await gpuFor(backend));

/** The largest difference, relative to the largest exact value. A missing value counts as infinitely wrong. */
export function relativeError(got, exact) {
  const gaps = Array.from(exact, (value, i) => (Number.isFinite(got[i]) ? got[i] - value : Infinity));
  return got.length === exact.length ? maxAbs(gaps) / maxAbs(exact) : Infinity;
}

/** Repeatable numbers in [low, high). */
export function randomNumbers(seed) {
  let state = seed * 7919 + 1;
  return (low = 0, high = 1) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return low + ((high - low) * state) / 2 ** 32;
  };
}

/** A jumble of every shape and kind of material, overlapping, with slivers, thin walls and parts off the domain. */
export function jumble(seed) {
  const random = randomNumbers(seed);
  const point = () => [random(-1.1, 1.1), random(-1.1, 1.1)];
  const size = () => [random(0.02, 1), random(0.02, 1)];
  const shapes = [
    () => ({ shape: "circle", center: point(), radius: random(0.02, 0.4) }),
    () => ({ shape: "ellipse", center: point(), size: size(), angle: random(0, 180) }),
    () => ({ shape: "rectangle", center: point(), size: size(), angle: random(0, 180) }),
    () => ({ shape: "polygon", points: [point(), point(), point(), point()] }),
    () => ({ shape: "curve", points: [point(), point(), point()].map(([x, y]) => [x / 2, y / 2]) }),
    () => ({ shape: "wall", points: [point(), point(), point()], thickness: random(0.002, 0.08) }),
  ];
  const names = ["pec", "glass", "dense", "magnetic", "lossy", "graded", "vacuum"];
  return {
    materials: {
      glass: { epsilon: 2.25 },
      dense: { epsilon: 40 },
      magnetic: { epsilon: 1.5, mu: 6 },
      lossy: { epsilon: 3, conductivity: seed % 2 ? 0.02 : 0 },
      graded: { epsilon: "2 + sin(5 * x) * cos(3 * r)" },
    },
    objects: Array.from({ length: 9 }, (_, i) => ({
      ...shapes[(i + seed) % shapes.length](),
      material: names[Math.floor(random(0, names.length))],
    })),
  };
}

/** A painted image, as RGBA half floats. */
export async function readTexture(texture) {
  const { device } = await testGpu();
  const bytesPerRow = 256 * Math.ceil((8 * texture.width) / 256);
  const buffer = device.createBuffer({
    size: bytesPerRow * texture.height,
    usage: GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ,
  });
  const encoder = device.createCommandEncoder();
  encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow }, [texture.width, texture.height]);
  device.queue.submit([encoder.finish()]);
  await buffer.mapAsync(GPUMapMode.READ);
  const rows = new Uint16Array(buffer.getMappedRange());
  return Array.from({ length: texture.height }, (_, j) => [
    ...rows.subarray((j * bytesPerRow) / 2).subarray(0, 4 * texture.width),
  ]).flat();
}
