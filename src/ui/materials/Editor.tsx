import { type ReactNode, useState } from "react";
import { isGraded } from "../../materials/fill";
import type { Band } from "../../materials/import/data";
import { formatPath, isInputError } from "../../scenario/errors";
import { parseScenario } from "../../scenario/parse";
import type { Material, Scenario, Unit } from "../../scenario/schema";
import { micronsIn } from "../../scenario/units";
import { carrierFrequency } from "../../sources/waveform";
import { evaluate } from "../inspector/form";
import { useScene } from "../state/scene";
import { Button, Problem, Rows } from "../views/controls";
import { adoptionLabel } from "./Adoption";
import { poleRows } from "./pole-rows";
import { adoptMaterial, replaceMaterial, sceneBand } from "./scene-materials";
import { Spectra } from "./Spectra";

export interface Draft {
  name: string;
  material: Material;
  /** The unit that the material is written in. */
  unit: Unit | undefined;
  /** Whether applying it replaces the scene's material of that name. */
  isInScene: boolean;
}

const PATH = ["materials", "draft"];

/** Why a scene would refuse the material, in the scene's own words. */
function faultIn(material: Material): string | undefined {
  try {
    parseScenario({
      version: 1,
      physics: "tm",
      domain: { min: [0], max: [1] },
      materials: { draft: material },
    });
    return undefined;
  } catch (error) {
    if (!isInputError(error)) throw error;
    return error.message.replaceAll(`${formatPath(PATH)}.`, "");
  }
}

/** The source's band, or else a good way to each side of the scene's. */
function bandOf({ material, unit }: Draft, scenario: Scenario): Band {
  if (material.origin) return [material.origin.wavelengths[0], material.origin.wavelengths[1]];
  const wavelength = micronsIn(unit ?? "um") / carrierFrequency(scenario);
  const [shortest, longest] = sceneBand(scenario) ?? [wavelength, wavelength];
  return [Math.min(shortest, wavelength / 3), Math.max(longest, 2 * wavelength)];
}

export function Editor({ draft, onChange }: { draft: Draft; onChange: (draft: Draft) => void }): ReactNode {
  const scenario = useScene((state) => state.scenario);
  const [typingFault, setTypingFault] = useState<string>();
  const { name, material, unit, isInScene } = draft;
  const band = bandOf(draft, scenario);
  const fault = typingFault ?? faultIn(material);

  const change = (read: () => Material): void => {
    try {
      const { origin, ...edited } = read();
      // The fit's error no longer describes the model.
      onChange({
        ...draft,
        material: origin ? { ...edited, origin: { ...origin, maxError: undefined } } : edited,
      });
      setTypingFault(undefined);
    } catch (error) {
      if (!isInputError(error)) throw error;
      setTypingFault(error.message.replace(`${formatPath(PATH)}: `, ""));
    }
  };
  const rows = poleRows({
    material,
    change,
    evaluate: (text) => evaluate(text, PATH),
    unit,
    middleFrequency: micronsIn(unit ?? "um") / Math.sqrt(band[0] * band[1]),
  });

  return (
    <>
      <div className="material-form">
        <label>
          Name
          <input
            className="input"
            disabled={isInScene}
            value={name}
            onChange={({ target }) => onChange({ ...draft, name: target.value })}
          />
        </label>
        <Rows rows={rows} subject={JSON.stringify(draft)} />
      </div>
      <div className="material-detail">
        <h3>{name}</h3>
        <p className="note">
          {material.origin?.source ?? "Each pole adds a term to ε. Point at a field to see its formula."}
          {isGraded(material) && " The plots take a graded value as empty space's."}
        </p>
        {fault && <Problem>{fault}</Problem>}
        <Spectra material={material} unit={unit} band={band} />
        <div className="row material-actions">
          <span className="grow" />
          <Button
            label={isInScene ? "Apply" : adoptionLabel()}
            className="primary"
            disabled={!!fault}
            onClick={() => (isInScene ? replaceMaterial : adoptMaterial)(name, material)}
          />
        </div>
      </div>
    </>
  );
}
