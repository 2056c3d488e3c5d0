/** Reads what an SVG drawing covers with ink. White counts as paper, so it cuts holes in what lies under it. */
import { toPolygons } from "../../editing/combine";
import { grainOf } from "../../editing/transform";
import {
  intersectRings,
  quantumFor,
  subtractRings,
  thicken,
  unite,
  uniteEvenOdd,
} from "../../geometry/boolean";
import {
  type Box,
  boundsOf,
  boxCentre,
  boxesOverlap,
  mapRings,
  type Point,
  type Ring,
} from "../../geometry/rings";
import { InputError } from "../../scenario/errors";
import type { Scenario, SceneObject } from "../../scenario/schema";
import { childrenOf, type Element, parseSvg, type Style, type SvgDocument } from "./document";
import {
  type Chain,
  chainsOf,
  pathDataOf,
  PIXELS,
  splitLength,
  toLength,
  transformOf,
  type Viewport,
} from "./shapes";

export interface Drawing {
  /** In the file's pixels, with y downwards. Each shape is a set of simple rings. */
  shapes: Ring[][];
  bounds: Box;
  /** The true size of a pixel, and how it is known. Undefined if the file states no size. */
  scale: { millimetres: number; basis: string } | undefined;
  /** What was left out. */
  notes: string[];
}

interface Context {
  transform: string;
  style: Style;
  viewport: Viewport;
  clips: Ring[][];
  /** The elements being drawn, which `use` may not return to. */
  trail: Element[];
}

const MOST_ELEMENTS = 20_000;
const MOST_POINTS = 400_000;
const DEEPEST = 100;
const GROUPS = ["g", "a", "switch", "svg", "clipPath"];
const LEFT_OUT: Record<string, string> = {
  text: "Text was left out. Convert it to outlines to keep it.",
  image: "Embedded pictures were left out.",
  mask: "Masks were ignored.",
  use: "References to other files were left out.",
};
const UNINHERITED = { opacity: undefined, display: undefined, "clip-path": undefined, mask: undefined };
const WHITE = /^(white|#fff(fff)?|rgb\(\s*255[\s,]+255[\s,]+255\s*\))$/i;

class Painter {
  readonly marks: { rings: Ring[]; isWhite: boolean }[] = [];

  constructor(
    private readonly svg: SvgDocument,
    readonly notes = new Set<string>(),
    private readonly spent = { elements: 0, points: 0 },
    /** A clip path's shapes count whatever their paint. */
    private readonly isClip = false,
  ) {}

  visit(element: Element, outer: Context, host?: Element): void {
    const name = element.localName ?? "";
    const style = { ...outer.style, ...UNINHERITED, ...this.svg.styleOf(element) } as Style;
    if (style.display === "none" || parseFloat(style.opacity ?? "1") === 0 || outer.trail.includes(element))
      return;
    if (
      ++this.spent.elements > MOST_ELEMENTS ||
      this.spent.points > MOST_POINTS ||
      outer.trail.length > DEEPEST
    ) {
      throw new InputError("It has too many shapes. Simplify it, or keep only the part that you need.");
    }
    const transform = `${outer.transform} ${element.getAttribute("transform") ?? ""}`;
    let context = { ...outer, style, transform, trail: [...outer.trail, element] };
    const clip = this.referenced(style["clip-path"]);
    if (clip) context.clips = [...context.clips, this.clipRegion(clip, context)];
    if (this.referenced(style.mask)) this.notes.add(LEFT_OUT.mask);

    const data = pathDataOf(element, context.viewport);
    if (data !== undefined) return this.paint(chainsOf(data), context);
    if (name === "use") return this.follow(element, context);
    if (name === "text" || name === "image") this.notes.add(LEFT_OUT[name]);
    if (name === "clipPath" ? host !== element : !GROUPS.includes(name) && !(name === "symbol" && host))
      return;
    if (name === "svg" || name === "symbol")
      context = { ...context, ...enterViewport(element, host, context) };
    for (const child of childrenOf(element)) this.visit(child, context);
  }

  private referenced(link: string | null | undefined): Element | undefined {
    const id = /^(?:url\(\s*["']?)?#([^"')]+)/.exec(link ?? "")?.[1];
    return id === undefined ? undefined : this.svg.byId.get(id);
  }

  private follow(use: Element, context: Context): void {
    const target = this.referenced(use.getAttribute("href") ?? use.getAttribute("xlink:href"));
    const [x, y] = ["x", "y"].map(
      (name, axis) => toLength(use.getAttribute(name), context.viewport[axis]) ?? 0,
    );
    if (target)
      this.visit(target, { ...context, transform: `${context.transform} translate(${x} ${y})` }, use);
    else this.notes.add(LEFT_OUT.use);
  }

  private clipRegion(clip: Element, context: Context): Ring[] {
    const painter = new Painter(this.svg, this.notes, this.spent, true);
    painter.visit(clip, { ...context, style: {}, clips: [] }, clip);
    return painter.marks.flatMap(({ rings }) => rings);
  }

  private paint(chains: Chain[], context: Context): void {
    const { style } = context;
    const outlines = chains.map(({ points }) => points);
    this.spent.points += outlines.flat().length;
    if (chains.length === 0 || style.visibility === "hidden") return;
    const colourOf = (part: string, fallback: string): string | undefined => {
      const colour = (style[part] ?? fallback).replace(/^currentcolor$/i, style.color ?? "black");
      return /^(none|transparent)$/i.test(colour) || parseFloat(style[`${part}-opacity`] ?? "1") === 0
        ? undefined
        : colour;
    };
    const [fill, stroke] = this.isClip ? ["black"] : [colourOf("fill", "black"), colourOf("stroke", "none")];
    const isEvenOdd = style[this.isClip ? "clip-rule" : "fill-rule"] === "evenodd";
    if (fill) this.add((isEvenOdd ? uniteEvenOdd : unite)(outlines, quantumFor(outlines)), fill, context);

    const width = toLength(style["stroke-width"], Math.hypot(...context.viewport) / Math.SQRT2) ?? 1;
    if (!stroke || !(width > 0 && Number.isFinite(width))) return;
    const isRound =
      style["stroke-linecap"] === "round" || (style["stroke-linejoin"] === "round" && chains[0].isClosed);
    this.add(
      chains.flatMap(({ points, isClosed }) =>
        thicken(points, width, isClosed, isRound ? width / 100 : undefined),
      ),
      stroke,
      context,
    );
  }

  private add(local: Ring[], colour: string, { transform, clips }: Context): void {
    const placed = mapRings(local, transformOf(transform));
    if (placed.length === 0 || !placed.flat(2).every(Number.isFinite)) return;
    const quantum = quantumFor(placed);
    // The union also mends the winding of a mirrored shape.
    const rings = clips.reduce((kept, clip) => intersectRings(kept, clip, quantum), unite(placed, quantum));
    if (rings.length > 0) this.marks.push({ rings, isWhite: WHITE.test(colour) });
  }
}

function viewBoxOf(element: Element): number[] | undefined {
  const box = element
    .getAttribute("viewBox")
    ?.trim()
    .split(/[\s,]+/)
    .map(Number);
  return box?.length === 4 && box[2] > 0 && box[3] > 0 ? box : undefined;
}

/** Fits an element's view box into its size, which the `use` that draws it may override. */
function enterViewport(
  element: Element,
  host: Element | undefined,
  { transform, viewport }: Context,
): Partial<Context> {
  const length = (name: string, axis: number, from = element): number | undefined =>
    toLength(from.getAttribute(name), viewport[axis]);
  const [width, height] = ["width", "height"].map(
    (name, axis) => length(name, axis, host) ?? length(name, axis) ?? viewport[axis],
  );
  const moved = `${transform} translate(${length("x", 0) ?? 0} ${length("y", 1) ?? 0})`;
  const box = viewBoxOf(element);
  if (!box) return { transform: moved, viewport: [width, height] };

  const fit = element.getAttribute("preserveAspectRatio") ?? "";
  const ratios = [width / box[2], height / box[3]];
  const [sx, sy] = fit.includes("none")
    ? ratios
    : ratios.map(() => (fit.includes("slice") ? Math.max : Math.min)(...ratios));
  const [ax, ay] = ["x", "Y"].map((axis) =>
    fit.includes(`${axis}Min`) ? 0 : fit.includes(`${axis}Max`) ? 1 : 0.5,
  );
  const offset = `translate(${ax * (width - sx * box[2])} ${ay * (height - sy * box[3])})`;
  return {
    transform: `${moved} ${offset} scale(${sx} ${sy}) translate(${-box[0]} ${-box[1]})`,
    viewport: [box[2], box[3]],
  };
}

/** Programs disagree on the size of a pixel: Illustrator has 72 to the inch, Inkscape before 0.92 had 90, and CSS 96. */
function scaleOf(root: Element, text: string): Drawing["scale"] {
  const size = splitLength(root.getAttribute("width")) ?? splitLength(root.getAttribute("height"));
  if (!size || size.unit === "%") return undefined;
  const isOldInkscape = parseFloat(root.getAttribute("inkscape:version") ?? "1") < 0.92;
  if (!["", "px", "em"].includes(size.unit) && (viewBoxOf(root) || !isOldInkscape))
    return { millimetres: 1 / PIXELS.mm, basis: `it is measured in ${size.unit}` };
  const [perInch, program] = isOldInkscape
    ? [90, "older Inkscape"]
    : text.includes("Adobe Illustrator")
      ? [72, "Illustrator"]
      : [96, "the web"];
  return { millimetres: 25.4 / perInch, basis: `at ${perInch} pixels an inch, as ${program} has it` };
}

export function readDrawing(text: string): Drawing {
  const svg = parseSvg(text);
  const [, , width = 300, height = 150] = viewBoxOf(svg.root) ?? [];
  // A size that is left out follows from the other one and the view box.
  const [givenWidth, givenHeight] = [
    toLength(svg.root.getAttribute("width"), width),
    toLength(svg.root.getAttribute("height"), height),
  ];
  const viewport: Viewport = [
    givenHeight && !givenWidth ? (width * givenHeight) / height : width,
    givenWidth && !givenHeight ? (height * givenWidth) / width : height,
  ];
  const painter = new Painter(svg);
  painter.visit(svg.root, { transform: "", style: {}, viewport, clips: [], trail: [] });

  const isAllWhite = painter.marks.every(({ isWhite }) => isWhite);
  let shapes: Ring[][] = [];
  for (const { rings, isWhite } of painter.marks) {
    const cut = (shape: Ring[]): Ring[] =>
      boxesOverlap(boundsOf(shape), boundsOf(rings))
        ? subtractRings(shape, rings, quantumFor([...shape, ...rings]))
        : shape;
    if (isWhite && !isAllWhite) shapes = shapes.map(cut).filter((shape) => shape.length > 0);
    else shapes.push(rings);
  }
  const notes = [...painter.notes];
  if (shapes.length === 0)
    throw new InputError(["It has no filled or stroked shape that shows.", ...notes].join(" "));
  return { shapes, bounds: boundsOf(shapes.flat()), scale: scaleOf(svg.root, text), notes };
}

/** The drawing as objects, `width` wide and centred on `centre`. */
export function placeDrawing(
  { shapes, bounds }: Drawing,
  scenario: Scenario,
  centre: Point,
  width: number,
  material: string,
): SceneObject[] {
  const [x0, y0] = boxCentre(bounds);
  const factor = width / (bounds.max[0] - bounds.min[0]);
  const grain = Math.min(grainOf(scenario), 10 ** Math.floor(Math.log10(1e-3 * width)));
  return shapes.flatMap((shape) => {
    const rings = mapRings(shape, ([x, y]) => [centre[0] + (x - x0) * factor, centre[1] - (y - y0) * factor]);
    return toPolygons(
      rings.map((ring) => ring.toReversed()),
      material,
      grain,
    );
  });
}
