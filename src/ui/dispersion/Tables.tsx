import { type ReactNode, useDeferredValue, useMemo } from "react";
import { costOf, dispersionAt, largestGrowth, type Model } from "../../analysis/dispersion";
import { Table } from "../views/controls";
import { showCount, showDigits, showShare } from "../views/format";
import { Key } from "../views/Key";
import { useSettings } from "./settings";
import { isStable } from "./use-measurements";

const LEAST_AMPLITUDE = 0.5;

function SchemeName({ model, colour }: { model: Model; colour: number }): ReactNode {
  return (
    <th scope="row">
      <Key colour={colour} />
      {model.scheme.title}
    </th>
  );
}

/** The curves' values at the sliders' settings. */
export function Readings({ models }: { models: Model[] }): ReactNode {
  const { points, angle, dimension } = useSettings();
  const growths = useMemo(
    () => models.map((model) => (isStable(model) ? 1 : largestGrowth(model))),
    [models],
  );
  return (
    <section className="card">
      <h2>
        At {points} points per wavelength{dimension === 2 && ` and ${angle}°`}
      </h2>
      <Table
        label="Readings"
        columns={["Scheme", "Phase speed", "Group speed", "Loss a period", "Courant limit"]}
      >
        <tbody>
          {models.map((model, i) => {
            const { phaseSpeed, groupSpeed, damping } = dispersionAt(model, { points, angle });
            return (
              <tr key={model.scheme.id}>
                <SchemeName model={model} colour={i} />
                <td>{phaseSpeed.toFixed(5)}</td>
                <td>{groupSpeed.toFixed(5)}</td>
                <td>
                  {Math.abs(damping) < 1e-9
                    ? "none"
                    : damping < 0
                      ? "grows"
                      : showShare(-Math.expm1(-damping))}
                </td>
                <td data-tone={isStable(model) ? undefined : "error"}>
                  {model.limit.toFixed(3)}
                  {!isStable(model) && `: unstable, ×${showDigits(growths[i], 4)} a step`}
                </td>
              </tr>
            );
          })}
        </tbody>
      </Table>
    </section>
  );
}

/** The grid that each scheme needs to meet the goal, and what a run on it costs. */
export function Calculator(props: { models: Model[] }): ReactNode {
  const models = useDeferredValue(props.models);
  const { distance, phaseError, dimension } = useSettings();
  const costs = useMemo(
    () => models.map((model) => costOf(model, { distance, phaseError })),
    [models, distance, phaseError],
  );
  // A scheme that damps the wave away is in phase only with nothing, so it cannot be the cheapest.
  const useful = costs.flatMap((cost) => (cost && cost.amplitude >= LEAST_AMPLITUDE ? [cost.work] : []));
  const least = Math.min(...useful);
  return (
    <section className="card">
      <h2>
        To travel {distance} wavelengths{dimension === 2 && " in any direction"} within {phaseError}°
      </h2>
      <Table
        label="Costs"
        columns={["Scheme", "Points per wavelength", "Multiplications", "Cost", "Arrives"]}
      >
        <tbody>
          {models.map((model, i) => {
            const cost = costs[i];
            return (
              <tr key={model.scheme.id}>
                <SchemeName model={model} colour={i} />
                {cost ? (
                  <>
                    <td>{showDigits(cost.points)}</td>
                    <td title={`${showCount(cost.cells)} cells, ${showCount(cost.steps)} steps`}>
                      {showDigits(cost.work, 2)}
                    </td>
                    <td>{cost.amplitude >= LEAST_AMPLITUDE ? `${showCount(cost.work / least)}×` : "–"}</td>
                    <td data-tone={cost.amplitude < LEAST_AMPLITUDE ? "error" : undefined}>
                      {(100 * cost.amplitude).toFixed(1)}%
                    </td>
                  </>
                ) : (
                  <td colSpan={4}>
                    {isStable(model) ? "No practical grid is fine enough" : "Unstable at this step"}
                  </td>
                )}
              </tr>
            );
          })}
        </tbody>
      </Table>
    </section>
  );
}
