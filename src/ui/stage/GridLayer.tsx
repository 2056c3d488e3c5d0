import "../styles/grid.css";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { EngineWorker } from "../../engine/remote";
import { distance } from "../../geometry/rings";
import { type Camera, fromPixel, toPixel } from "../../render/camera";
import type { Structure, StructureNode } from "../../solver/structure";
import { notifyError } from "../state/notices";
import { useRun } from "../state/run";
import { useView } from "../state/view";
import { ringAt } from "./paths";
import { StencilCard } from "./StencilCard";

/** In milliseconds. A drag sends plans faster than their grids are worth working out. */
const SETTLING = 150;
/** In pixels. */
const POINTING_REACH = 14;

/** The running method's grid or mesh, or null if it has none to show. A worker of its own leaves the run alone. */
function useStructure(): Structure | null | undefined {
  const scenario = useRun(({ plan }) => plan?.scenario);
  const [worker] = useState(() => new EngineWorker());
  const [found, setFound] = useState<{ scenario: unknown; structure: Structure | null }>();
  useEffect(() => () => worker.stop(), [worker]);
  useEffect(() => {
    if (!scenario) return undefined;
    let isWanted = true;
    const timer = setTimeout(() => {
      worker
        .call((api) => api.structureOf(scenario))
        .then(
          (structure) => isWanted && setFound({ scenario, structure: structure ?? null }),
          (error) => isWanted && notifyError("The grid could not be drawn", error),
        );
    }, SETTLING);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [scenario, worker]);
  return found?.scenario === scenario ? found?.structure : undefined;
}

function paint(canvas: HTMLCanvasElement, camera: Camera, { lines, nodes }: Structure): void {
  [canvas.width, canvas.height] = [camera.width * devicePixelRatio, camera.height * devicePixelRatio];
  const context = canvas.getContext("2d");
  if (!context) return;
  const colour = (name: string): string => getComputedStyle(canvas).getPropertyValue(name);
  context.scale(devicePixelRatio, devicePixelRatio);

  let length = 0;
  context.beginPath();
  for (let k = 0; k < lines.length; k += 4) {
    const [from, to] = [k, k + 2].map((at) => toPixel(camera, [lines[at], lines[at + 1]]));
    context.moveTo(from.x, from.y);
    context.lineTo(to.x, to.y);
    length += Math.hypot(to.x - from.x, to.y - from.y);
  }
  // Lines a few pixels apart would hide the field, so they fade as they crowd.
  const spacing = (2 * camera.width * camera.height) / Math.max(length, 1);
  context.globalAlpha = Math.min(0.35, 0.08 + spacing / 100);
  context.strokeStyle = colour("--text");
  context.lineWidth = 0.75;
  context.stroke();

  context.globalAlpha = 1;
  const radius = Math.min(4, Math.max(1.75, spacing / 6));
  const ringsOf = (kind: StructureNode["kind"], size: number): Path2D =>
    new Path2D(
      nodes.flatMap((node) => (node.kind === kind ? ringAt(toPixel(camera, node.at), size) : [])).join(""),
    );
  context.strokeStyle = colour("--ghost");
  context.lineWidth = 1.25;
  context.stroke(ringsOf("ghost", radius + 1.5));
  context.fillStyle = colour("--irregular");
  context.fill(ringsOf("irregular", radius));
}

/** The grid over the field. Pointing at one of its special nodes shows the stencils there. */
export default function GridLayer({ camera }: { camera: Camera }): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const structure = useStructure();
  const theme = useView((state) => state.theme);
  const [pointed, setPointed] = useState<StructureNode>();

  useEffect(() => {
    const element = canvas.current;
    if (!element || !structure) return undefined;
    // The theme's colours reach the page after this effect.
    const frame = requestAnimationFrame(() => paint(element, camera, structure));
    const point = ({ clientX, clientY }: PointerEvent): void => {
      const { left, top } = element.getBoundingClientRect();
      const place = fromPixel(camera, { x: clientX - left, y: clientY - top });
      const near = structure.nodes.filter(({ at }) => distance(at, place) * camera.scale < POINTING_REACH);
      setPointed(near.toSorted((a, b) => distance(a.at, place) - distance(b.at, place))[0]);
    };
    const listening = new AbortController();
    for (const type of ["pointermove", "pointerdown"] as const)
      element.parentElement?.addEventListener(type, point, { signal: listening.signal });
    return () => {
      cancelAnimationFrame(frame);
      listening.abort();
    };
  }, [structure, camera, theme]);

  if (structure === null) return <p className="grid-card floating">This method has no grid to show.</p>;
  if (!structure) return null;
  const here = structure.nodes.filter(({ at }) => pointed && distance(at, pointed.at) * camera.scale < 1e-3);
  const isCovered = here.length > 0 && toPixel(camera, here[0].at).x < camera.width / 2;
  const read = here.flatMap(({ stencil }) => stencil.map(({ at }) => ringAt(toPixel(camera, at), 2.5)));
  return (
    <>
      <canvas className="grid-layer" ref={canvas} />
      {here.length > 0 && (
        <svg className="grid-layer pointed" aria-hidden>
          <path d={read.join("")} />
          <path d={ringAt(toPixel(camera, here[0].at), 8)} fill="none" />
        </svg>
      )}
      {structure.nodes.length > 0 && (
        <StencilCard nodes={here} legend={structure.legend} side={isCovered ? "right" : "left"} />
      )}
    </>
  );
}
