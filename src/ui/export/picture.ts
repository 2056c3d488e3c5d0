/** The stage as one picture: the field, the drawing over it, and a strip with the colour bar, a scale and the time. */
import { CHART_INKS } from "../plots/ChartView";
import { Lab } from "../lab";
import { legendOf } from "../stage/Legend";
import { SCENE_LAYER } from "../stage/Stage";
import { currentCamera } from "../state/navigation";
import { useRun } from "../state/run";
import { currentScenario } from "../state/scene";
import { useView } from "../state/view";
import { formatQuantity } from "../../scenario/units";

/** In the stage's pixels. */
const STRIP = 48;
const BAR = 200;
const INSET = 16;

async function svgImage(markup: string): Promise<HTMLImageElement> {
  const image = Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(markup)}` });
  await image.decode();
  return image;
}

export class Composer {
  readonly canvas = document.createElement("canvas");
  private readonly size = useView.getState().stage;
  private drawing: { markup: string; image: HTMLImageElement } | undefined;

  /** Video codecs want even sizes. */
  constructor(private readonly ratio: number) {
    this.canvas.width = 2 * Math.floor((this.size.width * ratio) / 2);
    this.canvas.height = 2 * Math.floor(((this.size.height + STRIP) * ratio) / 2);
  }

  async draw(): Promise<void> {
    const linePlot = document.querySelector(".line-plot");
    if (linePlot) return this.drawLinePlot(linePlot);
    const { width, height } = this.size;
    const drawing = await this.renderDrawing();
    const field = Lab.current?.draw(true);
    const context = this.canvas.getContext("2d");
    if (!field || !context) throw new Error("There is no picture yet. Wait for the scene to start.");
    context.setTransform(this.ratio, 0, 0, this.ratio, 0, 0);
    context.drawImage(field, 0, 0, width, height);
    if (drawing) context.drawImage(drawing, 0, 0, width, height);
    context.translate(0, height);
    this.drawStrip(context, drawing !== undefined);
  }

  /** A 1D scene is its line plot and space-time diagram, which carry their own scales. */
  private async drawLinePlot(plot: Element): Promise<void> {
    const origin = plot.getBoundingClientRect();
    const parts = await Promise.all(
      [...plot.querySelectorAll("svg, canvas")].map(async (part) => ({
        box: part.getBoundingClientRect(),
        image:
          part instanceof HTMLCanvasElement
            ? part
            : await svgImage(new XMLSerializer().serializeToString(part)),
      })),
    );
    const context = this.canvas.getContext("2d");
    if (!context) return;
    context.resetTransform();
    context.fillStyle = CHART_INKS[useView.getState().theme].paper;
    context.fillRect(0, 0, this.canvas.width, this.canvas.height);
    context.scale(this.ratio, this.ratio);
    for (const { box, image } of parts)
      context.drawImage(image, box.x - origin.x, box.y - origin.y + STRIP / 2, box.width, box.height);
  }

  private async renderDrawing(): Promise<HTMLImageElement | undefined> {
    const layer = document.getElementById(SCENE_LAYER);
    if (!layer) return undefined;
    const { width, height } = useView.getState().stage;
    const markup = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}">${new XMLSerializer().serializeToString(layer)}</svg>`;
    if (markup !== this.drawing?.markup) this.drawing = { markup, image: await svgImage(markup) };
    return this.drawing.image;
  }

  private drawStrip(context: CanvasRenderingContext2D, isFlat: boolean): void {
    const { width } = this.size;
    const inks = CHART_INKS[useView.getState().theme];
    const { stops, low, high, label, scaleBar } = legendOf(isFlat ? currentCamera() : undefined);
    const write = (text: string, x: number, align: CanvasTextAlign, y = 37): void => {
      Object.assign(context, {
        fillStyle: inks.text,
        textAlign: align,
        font: "12px Inter, system-ui, sans-serif",
      });
      context.fillText(text, x, y);
    };
    context.fillStyle = inks.paper;
    context.fillRect(0, 0, width, STRIP);
    const bar = Math.min(BAR, 0.4 * width);
    const gradient = context.createLinearGradient(INSET, 0, INSET + bar, 0);
    stops.forEach((colour, i) => gradient.addColorStop(i / (stops.length - 1), colour));
    context.fillStyle = gradient;
    context.fillRect(INSET, 11, bar, 10);
    write(low, INSET, "left");
    write(label, INSET + bar / 2, "center");
    write(high, INSET + bar, "right");
    if (scaleBar) {
      context.fillRect(bar + 2.5 * INSET, 17, scaleBar.pixels, 2);
      write(scaleBar.label, bar + 2.5 * INSET + scaleBar.pixels / 2, "center");
    }
    write(
      `t = ${formatQuantity(useRun.getState().frame?.time ?? 0, "time", currentScenario().unit, 4)}`,
      width - INSET,
      "right",
      29,
    );
  }
}

export async function pictureAsPng(): Promise<Blob> {
  const composer = new Composer(2);
  await composer.draw();
  const png = await new Promise<Blob | null>((resolve) => composer.canvas.toBlob(resolve));
  if (!png) throw new Error("The browser could not make the picture.");
  return png;
}
