import { type ReactNode, useState } from "react";
import { countPoles, formatPercent } from "../../materials/fit/report";
import { formatBand } from "../../materials/import/data";
import { LIBRARY, libraryMaterial } from "../../scenario/library";
import { GROUPS, type LibraryEntry } from "../../scenario/library/entry";
import { parseScenario } from "../../scenario/parse";
import { WIRE_DIAMETERS, wireScene } from "../../scenario/presets/materials";
import type { Material } from "../../scenario/schema";
import { showScene } from "../opening";
import { closeDialog } from "../state/view";
import { Button } from "../views/controls";
import { Adoption } from "./Adoption";
import { Spectra } from "./Spectra";

export function Library({ onEdit }: { onEdit: (name: string, material: Material) => void }): ReactNode {
  const [entry, setEntry] = useState(LIBRARY[0]);
  const { id, title, source, wavelengths, maxError, material } = entry;
  return (
    <>
      <select
        className="input material-list"
        aria-label="Library material"
        size={matchMedia("(max-width: 760px)").matches ? 1 : LIBRARY.length}
        data-autofocus
        value={id}
        onChange={({ target }) => setEntry(LIBRARY[target.selectedIndex])}
      >
        {GROUPS.map((name) => (
          <optgroup key={name} label={name}>
            {LIBRARY.filter(({ group }) => group === name).map((option) => (
              <option key={option.id} value={option.id}>
                {option.title}
              </option>
            ))}
          </optgroup>
        ))}
      </select>
      <div className="material-detail">
        <h3>{title}</h3>
        <p className="material-facts">
          Valid from {formatBand(wavelengths)} · {countPoles(material)} ·{" "}
          {maxError > 0
            ? `within ${formatPercent(maxError)} of the measured ε`
            : "the source's own formula, without loss"}
        </p>
        <p className="note">{source}</p>
        <Spectra material={material} unit="um" band={wavelengths} />
        <Adoption name={id} material={libraryMaterial(id, "um")} onEdit={onEdit}>
          {wavelengths[0] < 0.5 && <WireTrial entry={entry} />}
        </Adoption>
      </div>
    </>
  );
}

function WireTrial({ entry }: { entry: LibraryEntry }): ReactNode {
  const [diameter, setDiameter] = useState("80");
  const open = (): void => {
    closeDialog();
    showScene(parseScenario(wireScene(entry.id, Number(diameter))));
  };
  return (
    <form className="row" action={open}>
      <label className="row">
        A wire of
        <input
          className="input short"
          type="number"
          step="any"
          required
          aria-label="Wire diameter in nm"
          min={WIRE_DIAMETERS[0]}
          max={WIRE_DIAMETERS[1]}
          value={diameter}
          onChange={({ target }) => setDiameter(target.value)}
        />
        nm
      </label>
      <Button type="submit" label="Show its spectrum" />
    </form>
  );
}
