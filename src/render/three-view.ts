import Renderer from "three/src/renderers/common/Renderer.js";
import { Color, LinearSRGBColorSpace } from "three/webgpu";
import { isSignedPicture } from "../engine/painter";
import type { Frame } from "../engine/scheduler";
import { colourMapFor } from "./colour-maps";
import { FieldNodes } from "./field-nodes";
import { BACKDROP, type Picture, type Look } from "./picture";
import { FlatMap } from "./flat-map";
import type { HeightSurface } from "./height-surface";

/** Finer than this costs fill rate and shows nothing more of a smooth field. */
const FINEST_PIXEL_RATIO = 2;

export class ThreeView implements Picture {
  private readonly nodes = new FieldNodes();
  private readonly map = new FlatMap(this.nodes);
  private surface: HeightSurface | undefined;
  private loadingSurface: Promise<void> | undefined;
  private drawn: { frame: Frame; look: Look } | undefined;

  static async create(
    canvas: HTMLCanvasElement,
    target: { device: GPUDevice } | { context: WebGL2RenderingContext | undefined },
  ): Promise<ThreeView> {
    // three's WebGPURenderer would bring both of its back ends, and a visit needs only one.
    const { default: Backend } = await ("device" in target
      ? import("three/src/renderers/webgpu/WebGPUBackend.js")
      : import("three/src/renderers/webgl-fallback/WebGLBackend.js"));
    const parameters = { canvas, alpha: false, ...target };
    const renderer = new Renderer(new Backend(parameters), parameters);
    // The colour maps are already in the screen's colours, so no conversion pass is needed.
    renderer.outputColorSpace = LinearSRGBColorSpace;
    await renderer.init();
    return new ThreeView(canvas, renderer);
  }

  private constructor(
    readonly canvas: HTMLCanvasElement,
    private readonly renderer: Renderer,
  ) {}

  draw(frame: Frame, look: Look, force: boolean): void {
    const { renderer, drawn } = this;
    if (!force && frame === drawn?.frame && look === drawn.look) return;
    this.drawn = { frame, look };
    const { width, height } = look.camera;
    const ratio = Math.min(devicePixelRatio, FINEST_PIXEL_RATIO);
    if (
      this.canvas.width !== Math.floor(width * ratio) ||
      this.canvas.height !== Math.floor(height * ratio)
    ) {
      renderer.setDrawingBufferSize(width, height, ratio);
    }
    renderer.setClearColor(new Color().setStyle(BACKDROP[look.theme], LinearSRGBColorSpace));
    this.nodes.update(frame, colourMapFor(look.theme, isSignedPicture(frame)));

    if (look.isSurface) this.loadingSurface ??= this.loadSurface();
    const picture = (look.isSurface && this.surface) || this.map;
    if (this.surface) this.surface.controls.enabled = look.isSurface;
    picture.update(frame, look);
    renderer.render(picture.scene, picture.camera);
  }

  dispose(): void {
    this.surface?.dispose();
    this.nodes.dispose();
    void this.renderer.dispose();
  }

  private async loadSurface(): Promise<void> {
    const { HeightSurface } = await import("./height-surface");
    this.surface = new HeightSurface(this.nodes, this.canvas);
    this.surface.controls.addEventListener("change", () => (this.drawn = undefined));
    this.drawn = undefined;
  }
}
