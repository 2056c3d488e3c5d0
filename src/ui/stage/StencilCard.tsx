import type { ReactNode } from "react";
import { maxAbs } from "../../numerics/scalar";
import type { StencilEntry, Structure, StructureNode } from "../../solver/structure";

/** In pixels. */
const [WIDTH, TALLEST, MARGIN, LINE] = [300, 230, 20, 11];
/** Weights under this share of the largest are drawn, but not written out. */
const LEAST_WRITTEN = 0.02;
const MOST_STENCILS = 2;

const written = (weight: number): string => String(Number(weight.toPrecision(2))).replace("-", "−");

/** A stencil, enlarged: a dot for each value that it reads, with the weight beside it. */
function Diagram({ node }: { node: StructureNode }): ReactNode {
  const offsets = node.stencil.map(({ at }) => [at[0] - node.at[0], node.at[1] - at[1]]);
  const [[left, right], [top, bottom]] = [0, 1].map((axis) => {
    const parts = offsets.map((offset) => offset[axis]);
    return [Math.min(0, ...parts), Math.max(0, ...parts)];
  });
  const fit = Math.min((WIDTH - 4 * MARGIN) / (right - left), (TALLEST - 2 * MARGIN) / (bottom - top));
  const nearest = Math.min(
    ...offsets.map((offset) => Math.hypot(...offset)).filter((length) => length > 1e-9),
  );
  const scale = Number.isFinite(fit) ? Math.min(fit, 60 / nearest) : 0;
  const place = ([x, y]: number[]): number[] => [
    WIDTH / 2 + (x - (left + right) / 2) * scale,
    MARGIN + (y - top) * scale,
  ];
  const largest = maxAbs(node.stencil.map(({ weight }) => weight));
  const fields = [...new Set(node.stencil.map(({ field }) => field))];
  const isWritten = ({ weight }: StencilEntry): boolean => Math.abs(weight) >= LEAST_WRITTEN * largest;
  /** Fields that share a place are written one under another. */
  const rowOf = (k: number): number =>
    node.stencil
      .slice(0, k)
      .filter((other) => isWritten(other) && other.at.join() === node.stencil[k].at.join()).length;
  const [x, y] = place([0, 0]);
  return (
    <figure>
      <figcaption>
        <strong>{node.label}</strong>
        <span>
          from{" "}
          {fields.map((field, k) => (
            <span key={field} data-field={k % 3}>
              {field}{" "}
            </span>
          ))}
        </span>
      </figcaption>
      <svg viewBox={`0 0 ${WIDTH} ${(bottom - top) * scale + 2 * MARGIN}`}>
        <circle className={node.kind} cx={x} cy={y} r={7} />
        {node.stencil.map((entry, k) => {
          const [cx, cy] = place(offsets[k]);
          return (
            <g key={k} data-field={fields.indexOf(entry.field) % 3} data-weight={entry.weight}>
              <circle cx={cx} cy={cy} r={1.25 + 3 * Math.sqrt(Math.abs(entry.weight) / largest)} />
              {isWritten(entry) && (
                <text x={cx + 3} y={cy - 5 + LINE * rowOf(k)}>
                  {written(entry.weight)}
                </text>
              )}
            </g>
          );
        })}
      </svg>
    </figure>
  );
}

/** The key to the overlay, and the stencils at the place that is pointed at. */
export function StencilCard({
  nodes,
  side,
  legend = { irregular: "Irregular node", ghost: "Ghost value" },
}: {
  nodes: StructureNode[];
  side: "left" | "right";
  legend: Structure["legend"];
}): ReactNode {
  const shown = nodes.toSorted((a, b) => b.kind.localeCompare(a.kind)).slice(0, MOST_STENCILS);
  return (
    <aside className="grid-card floating" data-side={side} aria-label="Stencil">
      {shown.map((node, k) => (
        <Diagram key={k} node={node} />
      ))}
      <p>
        <span className="key irregular" /> {legend.irregular} <span className="key ghost" /> {legend.ghost}
      </p>
      {shown.length === 0 && <p>Point at a marked node to see where its value comes from.</p>}
    </aside>
  );
}
