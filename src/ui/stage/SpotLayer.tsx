import type { ReactNode } from "react";
import { type Camera, toPixel } from "../../render/camera";
import { useRun } from "../state/run";
import { ringAt } from "./paths";

const RADIUS = 11;

/** Rings round the places that a warning speaks of. */
export function SpotLayer({ camera }: { camera: Camera }): ReactNode {
  const warnings = useRun(({ plan }) => plan?.warnings);
  const places = warnings?.flatMap(({ at }) => at ?? []) ?? [];
  if (places.length === 0) return null;
  return <path className="spots" d={places.map((at) => ringAt(toPixel(camera, at), RADIUS)).join("")} />;
}
