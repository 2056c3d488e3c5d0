/** Draws the field with the quickest means that the browser has. */
import type { Frame } from "../engine/scheduler";
import { isSoftwareName } from "../gpu/device";
import { CanvasView } from "./canvas-view";
import type { Look, Picture } from "./picture";

/**
 * three.js draws it: straight from the device's memory if there is one, and otherwise by WebGL. Where WebGL is
 * missing, or emulated and so several times slower, a 2D canvas draws the plain flat map instead.
 */
export class FieldView {
  readonly element = document.createElement("div");
  private shown: Picture | undefined;

  static async create(device: GPUDevice | undefined): Promise<FieldView> {
    const canvas = document.createElement("canvas");
    const context = device ? undefined : canvas.getContext("webgl2", { antialias: false, alpha: false });
    if (context === null) return new FieldView(undefined, new CanvasView());
    const { ThreeView } = await import("./three-view");
    const isSoftware = context
      ? isEmulated(context)
      : isSoftwareName(device?.adapterInfo?.architecture ?? "");
    const three = await ThreeView.create(canvas, device ? { device } : { context }, isSoftware);
    return new FieldView(three, context && isSoftware ? new CanvasView() : undefined);
  }

  private constructor(
    private readonly three: Picture | undefined,
    private readonly plain: Picture | undefined,
  ) {}

  get hasSurface(): boolean {
    return this.three !== undefined;
  }

  /** Draws if anything has changed. The canvas can be copied only in the task that drew it, which `force` ensures. */
  draw(frame: Frame, look: Look, force = false): HTMLCanvasElement | undefined {
    const isSolid = !!frame.raster.layers;
    // The last scene's frame may outlast it by a moment.
    if (isSolid !== !!look.solid || (isSolid && !this.three)) return undefined;
    const needsThree = isSolid || look.isSurface || frame.quantity === "flow";
    const picture = needsThree ? (this.three ?? this.plain) : (this.plain ?? this.three);
    if (picture && picture !== this.shown) this.element.replaceChildren(picture.canvas);
    picture?.draw(frame, look, force || picture !== this.shown);
    this.shown = picture;
    return picture?.canvas;
  }

  dispose(): void {
    this.three?.dispose?.();
    this.element.remove();
  }
}

function isEmulated(context: WebGL2RenderingContext): boolean {
  const info = context.getExtension("WEBGL_debug_renderer_info");
  return isSoftwareName(String(context.getParameter(info?.UNMASKED_RENDERER_WEBGL ?? context.RENDERER)));
}
