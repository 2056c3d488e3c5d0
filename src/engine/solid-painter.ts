/** Turns 3D fields into the tiled image that the renderer draws. Its twin is `shaders/paint/solid.wgsl`. */
import { cross, dot, norm, plus, scaled, type Vector } from "../geometry/vectors";
import { toHalfFloat } from "../numerics/half-float";
import type { CpuStepper, Program } from "../solver/contract";
import { atlasOf, valuesIn } from "../solver/voxels";
import { carrierPhases, isCycleAverage, numberOf, type View } from "./painter";

/** Sets a voxel's quantity and vector, from the fields that start at `first`. */
type Shader = (first: number, texel: Float64Array) => void;

export class SolidPainter {
  private now: Float32Array | undefined;
  private earlier: Float32Array | undefined;

  constructor(
    private readonly program: Program,
    private readonly stepper: Pick<CpuStepper, "readFields">,
  ) {}

  remember(view: View): void {
    this.stepper.readFields(
      view.scattered,
      (this.earlier ??= new Float32Array(valuesIn(this.program.raster))),
    );
  }

  paint(view: View): Uint16Array {
    const { raster } = this.program;
    const now = (this.now ??= new Float32Array(valuesIn(raster)));
    this.stepper.readFields(view.scattered, now);
    const shade = isCycleAverage(view.quantity) ? this.averager(view, now) : instantaneous(view, now);
    const atlas = atlasOf(raster);
    const image = new Uint16Array(4 * atlas.width * atlas.height);
    const texel = new Float64Array(4);
    for (let row = 0, first = 0; first < now.length; row++) {
      const layer = Math.floor(row / raster.height);
      const y = Math.floor(layer / atlas.columns) * raster.height + (row % raster.height);
      let at = 4 * (y * atlas.width + (layer % atlas.columns) * raster.width);
      for (let x = 0; x < raster.width; x++, first += 6) {
        shade(first, texel);
        for (let channel = 0; channel < 4; channel++) image[at++] = toHalfFloat(texel[channel]);
      }
    }
    return image;
  }

  /** Two successive values of a sinusoid fix its phasor, so a cycle average needs no waiting. */
  private averager(view: View, now: Float32Array): Shader {
    const before = this.earlier ?? now;
    const { halfStep, fluxLag } = carrierPhases(view, this.program);
    const [inPhase, quadrature] = [0.5 / Math.cos(halfStep), 0.5 / Math.sin(halfStep)];
    const [cos, sin] = [Math.cos(fluxLag), Math.sin(fluxLag)];
    const combine = (k: number, onBefore: number, onNow: number): Vector => [
      onBefore * before[k] + onNow * now[k],
      onBefore * before[k + 1] + onNow * now[k + 1],
      onBefore * before[k + 2] + onNow * now[k + 2],
    ];
    const field = view.quantity === "fluxIntensity" ? 3 : 0;
    return (first, texel) => {
      const re = combine(first + field, inPhase, inPhase);
      const im = combine(first + field, quadrature, -quadrature);
      let vector = scaled(re, Math.sqrt(view.gain));
      texel[0] = view.gain * (dot(re, re) + dot(im, im));
      if (view.quantity === "flow") {
        const inStep = cross(plus(scaled(re, cos), im, sin), combine(first + 3, inPhase, inPhase));
        vector = scaled(
          plus(inStep, cross(plus(scaled(im, cos), re, -sin), combine(first + 3, quadrature, -quadrature))),
          view.gain / 2,
        );
        texel[0] = norm(vector);
      }
      for (let axis = 0; axis < 3; axis++) texel[1 + axis] = vector[axis];
    };
  }
}

function instantaneous({ quantity, gain }: View, fields: Float32Array): Shader {
  const component = numberOf(quantity) - numberOf("Ex");
  const field = component < 3 || quantity === "E" ? 0 : 3;
  return (first, texel) => {
    for (let axis = 0; axis < 3; axis++) texel[1 + axis] = gain * fields[first + field + axis];
    texel[0] =
      component < 6 ? texel[1 + (component % 3)] : Math.sqrt(texel[1] ** 2 + texel[2] ** 2 + texel[3] ** 2);
  };
}
