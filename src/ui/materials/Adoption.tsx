import type { ReactNode } from "react";
import { indexOf } from "../../materials/dispersion";
import { formatBand } from "../../materials/import/data";
import { roundTo } from "../../numerics/scalar";
import type { Material } from "../../scenario/schema";
import { carrierFrequency } from "../../sources/waveform";
import { useScene } from "../state/scene";
import { Button } from "../views/controls";
import { adoptMaterial, inSceneUnit, sceneBand, selectedObjects } from "./scene-materials";

interface Props {
  name: string;
  /** For a scene in µm, with its origin. */
  material: Material;
  onEdit: (name: string, material: Material) => void;
  children?: ReactNode;
}

/** Below this k, a constant index is a fair stand-in over a narrow band. */
const CLEAR = 1e-4;

export const adoptionLabel = (): string =>
  selectedObjects().length > 0 ? "Use for the selection" : "Draw with it";

/** The buttons that take a real material into the scene, and what the user should know first. */
export function Adoption({ name, material: inMicrons, onEdit, children }: Props): ReactNode {
  const scenario = useScene((state) => state.scenario);
  const material = inSceneUnit(inMicrons, scenario);
  const used = sceneBand(scenario);
  const [shortest, longest] = material.origin?.wavelengths ?? [0, Infinity];
  const isOutside = used && (used[0] < 0.995 * shortest || used[1] > 1.005 * longest);
  const index = indexOf(material, carrierFrequency(scenario));
  const n = roundTo(index.re, 5);
  return (
    <>
      {!scenario.unit && (
        <p className="note">This scene has no unit yet, so its lengths will be read as µm.</p>
      )}
      {isOutside && (
        <p className="note caution" role="status">
          The scene uses {formatBand(used)}, which leaves this model's band. Results there are an
          extrapolation.
        </p>
      )}
      <div className="row material-actions">
        {children}
        <span className="grow" />
        <Button label="Edit poles" onClick={() => onEdit(name, material)} />
        {!isOutside && index.im < CLEAR && (
          <Button
            label={`Use n = ${n}`}
            title="A constant index, at the first source's frequency. A plane wave needs one in the background."
            onClick={() => adoptMaterial(name, { epsilon: roundTo(n ** 2, 10), mu: 1, conductivity: 0 })}
          />
        )}
        <Button label={adoptionLabel()} className="primary" onClick={() => adoptMaterial(name, material)} />
      </div>
    </>
  );
}
