/** The painted voxels as inputs to three.js materials, by position in the scene. */
import {
  abs,
  clamp,
  dot,
  float,
  floor,
  max,
  min,
  mix,
  normalWorld,
  positionViewDirection,
  normalView,
  positionWorld,
  uniform,
  vec2,
  vec3,
} from "three/tsl";
import { Color, LinearSRGBColorSpace, type Node, Vector2, Vector3 } from "three/webgpu";
import type { Domain } from "../../scenario/schema";
import type { Raster } from "../../solver/contract";
import { atlasOf } from "../../solver/voxels";
import type { FieldNodes } from "../field-nodes";

/** The colours are already the screen's, so they are not converted. */
export const screenColour = (hex: string): Color => new Color().setStyle(hex, LinearSRGBColorSpace);

/** A light at the eye, and a little from above. */
export const shading = (): Node<"float"> =>
  abs(dot(normalView, positionViewDirection)).mul(0.5).add(normalWorld.z.mul(0.12)).add(0.46);

export class VolumeNodes {
  /** The domain's corners. */
  readonly low = uniform(new Vector3());
  readonly high = uniform(new Vector3());
  /** A voxel's longest side. */
  readonly voxel = uniform(1);
  private readonly start = uniform(new Vector3());
  private readonly density = uniform(new Vector3());
  private readonly counts = uniform(new Vector3());
  private readonly columns = uniform(1);
  private readonly atlas = uniform(new Vector2());

  constructor(readonly field: FieldNodes) {}

  update(raster: Raster, domain: Domain): void {
    const { width, height, min: from, max: to, layers = { count: 1, min: 0, max: 1 } } = raster;
    const atlas = atlasOf(raster);
    this.low.value.fromArray(domain.min);
    this.high.value.fromArray(domain.max);
    this.start.value.set(...from, layers.min);
    this.counts.value.set(width, height, layers.count);
    this.density.value.copy(this.counts.value).divide(new Vector3(...to, layers.max).sub(this.start.value));
    this.voxel.value = 1 / Math.min(...this.density.value.toArray());
    this.columns.value = atlas.columns;
    this.atlas.value.set(atlas.width, atlas.height);
  }

  /** The quantity, and then its vector. The texture blends within a layer, and this between two. */
  sample(point: Node<"vec3">): Node<"vec4"> {
    const place = clamp(point.sub(this.start).mul(this.density), vec3(0.5), this.counts.sub(0.5));
    const below = floor(place.z.sub(0.5));
    const inLayer = (layer: Node<"float">): Node<"vec4"> => {
      const row = floor(layer.add(0.5).div(this.columns));
      const tile = vec2(layer.sub(row.mul(this.columns)), row);
      return this.field.sample(tile.mul(this.counts.xy).add(place.xy).div(this.atlas));
    };
    return mix(inLayer(below), inLayer(min(below.add(1), this.counts.z.sub(1))), place.z.sub(0.5).sub(below));
  }

  /** Whether the fragment being drawn lies in the domain. */
  isInDomain(): Node<"bool"> {
    const beyond = max(this.low.sub(positionWorld), positionWorld.sub(this.high));
    return max(max(beyond.x, beyond.y), beyond.z).lessThan(float(this.voxel).mul(0.02));
  }
}
