import { type ReactNode, useId, useMemo } from "react";
import { type Front, frontsOf } from "../../analysis/exact/fronts";
import { type Camera, toPixel } from "../../render/camera";
import { centreOf, extentsOf } from "../../scenario/domain";
import type { Domain } from "../../scenario/schema";
import { useRun } from "../state/run";
import { pathThrough } from "./paths";

function pathOf(front: Front, domain: Domain, camera: Camera): string {
  if ("radius" in front) {
    const { x, y } = toPixel(camera, front.centre);
    const radius = front.radius * camera.scale;
    return `M${x - radius} ${y}a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0`;
  }
  const [dx, dy] = front.direction;
  const [x, y] = centreOf(domain);
  const ahead = front.distance - (x * dx + y * dy);
  const half = Math.hypot(...extentsOf(domain)) / 2;
  return pathThrough(
    camera,
    [-half, half].map((aside) => [x + ahead * dx - aside * dy, y + ahead * dy + aside * dx]),
  );
}

/** A ghost of the exact wave fronts, which the computed ones can be seen to lag behind. */
export default function FrontLayer({ camera }: { camera: Camera }): ReactNode {
  const clip = useId();
  const plan = useRun((state) => state.plan);
  const time = useRun(({ frame }) => frame?.time ?? 0);
  const frontsAt = useMemo(
    () => (plan?.scenario.domain.min.length === 2 ? frontsOf(plan) : undefined),
    [plan],
  );
  if (!plan || !frontsAt) return null;
  const { domain } = plan.scenario;
  const { min, max } = domain;
  const d = frontsAt(time)
    .map((front) => pathOf(front, domain, camera))
    .join("");
  return (
    <g className="fronts" clipPath={`url(#${clip})`} fill="none" strokeDasharray="6 6" pointerEvents="none">
      <clipPath id={clip}>
        <path d={pathThrough(camera, [min, [max[0], min[1]], max, [min[0], max[1]]], true)} />
      </clipPath>
      {/* Light and dark dashes alternate, so that the line shows on any colour. */}
      <path d={d} stroke="#fff" strokeWidth={1.5} />
      <path d={d} stroke="#000" strokeWidth={1.5} strokeDashoffset={6} />
    </g>
  );
}
