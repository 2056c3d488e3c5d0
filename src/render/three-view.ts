import Renderer from "three/src/renderers/common/Renderer.js";
import { Color, LinearSRGBColorSpace } from "three/webgpu";
import { isSignedPicture } from "../engine/painter";
import type { Frame } from "../engine/scheduler";
import { colourMapFor } from "./colour-maps";
import { FieldNodes } from "./field-nodes";
import { BACKDROP, type Picture, type Look } from "./picture";
import { FlatMap } from "./flat-map";
import type { HeightSurface } from "./height-surface";
import type { SolidScene } from "./solid/scene";

/** Finer than this costs fill rate and shows nothing more of a smooth field. */
const FINEST_PIXEL_RATIO = 2;
/** How many times the length of a frame a software renderer rests after a volume, and the most in milliseconds. */
const SOFTWARE_REST = 6;
const LONGEST_REST = 15_000;

export class ThreeView implements Picture {
  private readonly nodes = new FieldNodes();
  private readonly map = new FlatMap(this.nodes);
  private surface: HeightSurface | undefined;
  private loadingSurface: Promise<void> | undefined;
  private solid: SolidScene | undefined;
  private loadingSolid: Promise<void> | undefined;
  private drawnAt = 0;
  private askedAt = 0;
  private longestFrame = 0;
  private drawn: { frame: Frame; look: Look } | undefined;

  static async create(
    canvas: HTMLCanvasElement,
    target: { device: GPUDevice } | { context: WebGL2RenderingContext | undefined },
    isSoftware: boolean,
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
    return new ThreeView(canvas, renderer, isSoftware);
  }

  private constructor(
    readonly canvas: HTMLCanvasElement,
    private readonly renderer: Renderer,
    private readonly isSoftware: boolean,
  ) {}

  draw(frame: Frame, look: Look, force: boolean): void {
    const { renderer, drawn } = this;
    // A volume reads the field many times for each pixel, which a software renderer can afford only seldom, and for fewer pixels.
    const isDeep = (look.solid?.view.style ?? "slices") !== "slices";
    const now = performance.now();
    this.longestFrame = Math.max(this.longestFrame, now - this.askedAt);
    this.askedAt = now;
    if (!force && frame === drawn?.frame && look === drawn.look) return;
    const isResting =
      isDeep &&
      this.isSoftware &&
      now < this.drawnAt + Math.min(SOFTWARE_REST * this.longestFrame, LONGEST_REST);
    if (isResting && !force && look === drawn?.look) return;
    [this.drawnAt, this.longestFrame] = [now, 0];
    this.drawn = { frame, look };
    const { width, height } = look.camera;
    const ratio = isDeep ? (this.isSoftware ? 0.5 : 1) : Math.min(devicePixelRatio, FINEST_PIXEL_RATIO);
    if (
      this.canvas.width !== Math.floor(width * ratio) ||
      this.canvas.height !== Math.floor(height * ratio)
    ) {
      renderer.setDrawingBufferSize(width, height, ratio);
    }
    renderer.setClearColor(new Color().setStyle(BACKDROP[look.theme], LinearSRGBColorSpace));
    this.nodes.update(frame, colourMapFor(look.theme, isSignedPicture(frame)));

    if (look.isSurface) this.loadingSurface ??= this.loadSurface();
    if (look.solid) this.loadingSolid ??= this.loadSolid();
    const picture = look.solid ? this.solid : (look.isSurface && this.surface) || this.map;
    this.solid?.enable(!!look.solid);
    if (this.surface) this.surface.controls.enabled = look.isSurface;
    if (!picture) return;
    picture.update(frame, look);
    renderer.render(picture.scene, picture.camera);
  }

  dispose(): void {
    this.surface?.dispose();
    this.solid?.dispose();
    this.nodes.dispose();
    void this.renderer.dispose();
  }

  private async loadSolid(): Promise<void> {
    const { addGizmoMaterials, SolidScene } = await import("./solid/scene");
    addGizmoMaterials(this.renderer.library);
    this.solid = new SolidScene(this.nodes, this.canvas, () => (this.drawn = undefined));
    this.drawn = undefined;
  }

  private async loadSurface(): Promise<void> {
    const { HeightSurface } = await import("./height-surface");
    this.surface = new HeightSurface(this.nodes, this.canvas);
    this.surface.controls.addEventListener("change", () => (this.drawn = undefined));
    this.drawn = undefined;
  }
}
