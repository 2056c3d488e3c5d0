/** The painted field and its colour map, as inputs to three.js materials. */
import { clamp, mix, texture, uniform, vec2 } from "three/tsl";
import {
  DataTexture,
  ExternalTexture,
  HalfFloatType,
  LinearFilter,
  type Node,
  RGBAFormat,
  type Texture,
} from "three/webgpu";
import type { Frame } from "../engine/scheduler";
import { atlasOf } from "../solver/voxels";
import { type ColourMap, colourTable, TABLE_SIZE } from "./colour-maps";

function smooth<Kind extends Texture>(image: Kind): Kind {
  image.minFilter = image.magFilter = LinearFilter;
  image.generateMipmaps = false;
  image.needsUpdate = true;
  return image;
}

const halfFloats = (data: Uint16Array, width: number, height: number): DataTexture =>
  smooth(new DataTexture(data, width, height, RGBAFormat, HalfFloatType));

export class FieldNodes {
  private image: Texture = halfFloats(new Uint16Array(4), 1, 1);
  private readonly field = texture(this.image);
  private readonly table = smooth(new DataTexture(new Uint8Array(4 * TABLE_SIZE), TABLE_SIZE, 1));
  private readonly isSigned = uniform(1);
  private pixels: Frame["pixels"] | undefined;
  private stops: string[] | undefined;

  /** The quantity and then the flow's components, at a place in the raster from (0, 0) to (1, 1). */
  sample(place: Node<"vec2">): Node<"vec4"> {
    return this.field.sample(place).level(uniform(0));
  }

  colourOf(value: Node<"float">): Node<"vec3"> {
    const place = clamp(mix(value, value.add(1).div(2), this.isSigned), 0, 1);
    return texture(this.table, vec2(place, 0.5)).rgb;
  }

  update({ pixels, raster }: Frame, map: ColourMap): void {
    const { width, height } = atlasOf(raster);
    if (map.stops !== this.stops) {
      this.stops = map.stops;
      this.isSigned.value = map.isSigned ? 1 : 0;
      this.table.image.data = colourTable(map);
      this.table.needsUpdate = true;
    }
    if (pixels === this.pixels) return;
    this.pixels = pixels;

    const old = this.image;
    if (!(pixels instanceof Uint16Array)) {
      this.image = smooth(new ExternalTexture(pixels));
    } else if (old instanceof DataTexture && old.image.width === width && old.image.height === height) {
      old.image.data = pixels;
      old.needsUpdate = true;
      return;
    } else {
      this.image = halfFloats(pixels, width, height);
    }
    this.field.value = this.image;
    old.dispose();
  }

  dispose(): void {
    this.image.dispose();
    this.table.dispose();
  }
}
