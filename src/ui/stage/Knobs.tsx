import { type ReactNode, useRef } from "react";
import { niceFloor, roundTo } from "../../numerics/scalar";
import { beginEdit, type Edit, useScene } from "../state/scene";

/** A slider for each of the scene's parameters. */
export function Knobs(): ReactNode {
  const parameters = Object.entries(useScene(({ scenario }) => scenario.parameters) ?? {});
  const drag = useRef<Edit>(undefined);
  if (parameters.length === 0) return null;

  const change = (name: string, value: number): void => {
    (drag.current ?? beginEdit()).update(({ parameters: draft = {} }) => {
      draft[name].value = value;
    });
  };
  const release = (): void => (drag.current = undefined);
  return (
    <div className="knobs floating" role="group" aria-label="Parameters">
      {parameters.map(([name, { label = name, value, min, max, step }]) => (
        <label key={name}>
          <span>{label}</span>
          <span aria-hidden>{roundTo(value, 4)}</span>
          <input
            type="range"
            {...{ min, max, value }}
            step={step ?? niceFloor((max - min) / 100)}
            onChange={(event) => change(name, Number(event.target.value))}
            onPointerDown={() => (drag.current = beginEdit())}
            onPointerUp={release}
            onPointerCancel={release}
            onBlur={release}
          />
        </label>
      ))}
    </div>
  );
}
