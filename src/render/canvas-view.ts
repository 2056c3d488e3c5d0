import { isSignedPicture } from "../engine/painter";
import type { Frame } from "../engine/scheduler";
import { fromHalfFloat } from "../numerics/half-float";
import { clamp } from "../numerics/scalar";
import { type Size, toPixel } from "./camera";
import { type ColourMap, colourMapFor, colourTable, TABLE_SIZE } from "./colour-maps";
import { BACKDROP, type Picture, type Look } from "./picture";

/** The flat map alone, on a 2D canvas. */
export class CanvasView implements Picture {
  readonly canvas = document.createElement("canvas");
  private readonly image = document.createElement("canvas");
  private palette: { map: ColourMap; colours: Uint32Array } | undefined;
  private data: ImageData | undefined;
  private drawn: { frame: Frame; look: Look } | undefined;

  draw(frame: Frame, look: Look): void {
    if (frame === this.drawn?.frame && look === this.drawn.look) return;
    this.drawn = { frame, look };
    const { camera, theme } = look;
    this.colourIn(frame, look);
    resize(this.canvas, camera);
    const context = this.canvas.getContext("2d", { alpha: false });
    if (!context) return;
    const [low, high] = [toPixel(camera, frame.raster.min), toPixel(camera, frame.raster.max)];
    context.fillStyle = BACKDROP[theme];
    context.fillRect(0, 0, camera.width, camera.height);
    // The raster's first row is the lowest.
    context.scale(1, -1);
    context.drawImage(this.image, low.x, -low.y, high.x - low.x, low.y - high.y);
    context.resetTransform();
  }

  private colourIn({ pixels, raster, quantity }: Frame, { theme }: Look): void {
    const { width, height } = raster;
    if (!(pixels instanceof Uint16Array)) return;
    const map = colourMapFor(theme, isSignedPicture({ quantity, raster }));
    if (map.stops !== this.palette?.map.stops) this.palette = { map, colours: coloursOfHalfFloats(map) };
    if (this.data?.width !== width || this.data.height !== height) this.data = new ImageData(width, height);
    const { data, palette } = this;
    const colours = new Uint32Array(data.data.buffer);
    for (let pixel = 0; pixel < colours.length; pixel++) colours[pixel] = palette.colours[pixels[4 * pixel]];
    resize(this.image, { width, height });
    this.image.getContext("2d")?.putImageData(data, 0, 0);
  }
}

/** The colour of every half float, by its bits. */
function coloursOfHalfFloats(map: ColourMap): Uint32Array {
  const table = new Uint32Array(colourTable(map).buffer);
  return new Uint32Array(2 ** 16).map((_, bits) => {
    const value = fromHalfFloat(bits);
    return table[Math.round(clamp(map.isSigned ? (value + 1) / 2 : value, 0, 1) * (TABLE_SIZE - 1))];
  });
}

function resize(canvas: HTMLCanvasElement, { width, height }: Size): void {
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
}
