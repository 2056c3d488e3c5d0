import { Check, X } from "lucide-react";
import { type ReactNode, useEffect, useMemo, useRef } from "react";
import { agrees, measureFigure, type Observed } from "../../analysis/lessons/figures";
import { type Figure, PLACEHOLDER, type Step } from "../../analysis/lessons/lesson";
import { formatTick } from "../plots/ChartView";
import { Table } from "../views/controls";
import { showDigits } from "../views/format";

const unitOf = ({ percent }: Figure): string => (percent ? "%" : "");

const stated = (figure: Figure): string => formatTick(figure.value) + unitOf(figure);

/** Keeps an equation's sign with its two sides, so that a line does not break inside "C = 1". */
const unbroken = (text: string): string => text.replace(/ ([=≈]) /g, "\u00a0$1\u00a0");

/** Plain text. A blank line starts a paragraph, and `{name}` states a figure. */
export function Prose({ text, figures = {} }: { text: string; figures?: Step["figures"] }): ReactNode {
  const part = (piece: string, i: number): ReactNode => {
    if (i % 2 === 0) return unbroken(piece);
    if (!Object.hasOwn(figures, piece)) return `{${piece}}`;
    return (
      <strong key={i} data-figure={piece}>
        {stated(figures[piece])}
      </strong>
    );
  };
  return text.split(/\n\s*\n/).map((paragraph, i) => <p key={i}>{paragraph.split(PLACEHOLDER).map(part)}</p>);
}

/** The explanation, and its figures beside those that this run gave. */
export function Explanation({ step, panes }: { step: Step; panes: readonly Observed[] }): ReactNode {
  const element = useRef<HTMLDivElement>(null);
  useEffect(() => {
    // On a narrow screen the whole page scrolls, and that would take the panes out of sight.
    if (matchMedia("(min-width: 761px)").matches) element.current?.scrollIntoView({ block: "nearest" });
  }, []);
  const rows = useMemo(
    () =>
      Object.entries(step.figures).map(([name, figure]) => ({
        name,
        figure,
        measured: measureFigure(figure, panes),
      })),
    [step, panes],
  );
  return (
    <div className="explanation" ref={element}>
      <h4>Why</h4>
      <Prose text={step.explain} figures={step.figures} />
      {rows.length > 0 && (
        <Table label="Figures" columns={["Figure", "Stated", "This run"]}>
          <tbody>
            {rows.map(({ name, figure, measured }) => (
              <tr key={name} data-figure={name} data-measured={measured}>
                <th scope="row">{figure.label}</th>
                <td>{stated(figure)}</td>
                <td data-tone={agrees(figure, measured) ? "good" : "error"}>
                  {showDigits(measured) + unitOf(figure)}
                  {agrees(figure, measured) ? (
                    <Check role="img" aria-label="agrees" />
                  ) : (
                    <X role="img" aria-label="disagrees" />
                  )}
                </td>
              </tr>
            ))}
          </tbody>
        </Table>
      )}
    </div>
  );
}
