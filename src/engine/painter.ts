/** Turns fields into the image that the renderer draws. Its twin is `shaders/paint/paint.wgsl`. */
import { toHalfFloat } from "../numerics/half-float";
import { QUANTITIES, SOLID_QUANTITIES } from "../scenario/quantities";
import type { CpuStepper, Program, Raster } from "../solver/contract";

export type Quantity = (typeof QUANTITIES)[number] | (typeof SOLID_QUANTITIES)[number];

/** Their order is their number in the shaders. */
const ALL_QUANTITIES: Quantity[] = [...QUANTITIES, ...SOLID_QUANTITIES];

export const numberOf = (quantity: Quantity): number => ALL_QUANTITIES.indexOf(quantity);

export interface View {
  quantity: Quantity;
  scattered: boolean;
  /** Scales the quantity so that the colour bar ends at 1. */
  gain: number;
  /** The carrier's frequency. */
  frequency: number;
}

/** Cycle averages need the fields one step earlier as well. */
export const isCycleAverage = (quantity: Quantity): boolean =>
  ["scalarIntensity", "fluxIntensity", "flow"].includes(quantity);

/** Whether a painted quantity takes the colour map with two signs. */
export const isSignedPicture = ({ quantity, raster }: { quantity: Quantity; raster?: Raster }): boolean =>
  !isCycleAverage(quantity) &&
  !["E", "H", "current"].includes(quantity) &&
  !(quantity === "scalar" && raster?.isPositive);

/** The carrier's phase advance in half a step, and the phase by which the flux lags. */
export function carrierPhases(
  { frequency }: View,
  { dt, raster }: Program,
): { halfStep: number; fluxLag: number } {
  const halfStep = Math.min(Math.PI * frequency * dt, 1);
  return { halfStep, fluxLag: 2 * halfStep * raster.fluxLag };
}

export class CpuPainter {
  private readonly pixels: number;
  private now: Float32Array | undefined;
  private earlier: Float32Array | undefined;

  constructor(
    private readonly program: Program,
    private readonly stepper: Pick<CpuStepper, "readFields">,
  ) {
    this.pixels = program.raster.width * program.raster.height;
  }

  remember(view: View): void {
    this.stepper.readFields(view.scattered, (this.earlier ??= new Float32Array(3 * this.pixels)));
  }

  /** Red holds the quantity; green and blue hold the energy flow's components. */
  paint(view: View): Uint16Array {
    const now = (this.now ??= new Float32Array(3 * this.pixels));
    this.stepper.readFields(view.scattered, now);
    const image = new Uint16Array(4 * this.pixels);
    if (isCycleAverage(view.quantity)) {
      this.paintAverage(view, now, this.earlier ?? now, image);
    } else {
      const component = numberOf(view.quantity);
      for (let pixel = 0; pixel < this.pixels; pixel++) {
        image[4 * pixel] = toHalfFloat(view.gain * now[3 * pixel + component]);
      }
    }
    return image;
  }

  /** Two successive values of a sinusoid fix its phasor, so a cycle average needs no waiting. */
  private paintAverage(view: View, now: Float32Array, before: Float32Array, image: Uint16Array): void {
    const { halfStep, fluxLag } = carrierPhases(view, this.program);
    const [inPhase, quadrature] = [0.5 / Math.cos(halfStep), 0.5 / Math.sin(halfStep)];
    const [cos, sin] = [Math.cos(fluxLag), Math.sin(fluxLag)];
    const re = (k: number): number => (now[k] + before[k]) * inPhase;
    const im = (k: number): number => (before[k] - now[k]) * quadrature;
    const power = (k: number): number => re(k) ** 2 + im(k) ** 2;

    for (let pixel = 0, k = 0; pixel < this.pixels; pixel++, k += 3) {
      if (view.quantity !== "flow") {
        const intensity = view.quantity === "scalarIntensity" ? power(k) : power(k + 1) + power(k + 2);
        image[4 * pixel] = toHalfFloat(view.gain * intensity);
        continue;
      }
      const scalarRe = (view.gain * (re(k) * cos + im(k) * sin)) / 2;
      const scalarIm = (view.gain * (im(k) * cos - re(k) * sin)) / 2;
      const flowX = scalarRe * re(k + 1) + scalarIm * im(k + 1);
      const flowY = scalarRe * re(k + 2) + scalarIm * im(k + 2);
      image[4 * pixel] = toHalfFloat(Math.sqrt(flowX * flowX + flowY * flowY));
      image[4 * pixel + 1] = toHalfFloat(flowX);
      image[4 * pixel + 2] = toHalfFloat(flowY);
    }
  }
}
