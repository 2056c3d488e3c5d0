import { FolderOpen } from "lucide-react";
import { type DragEvent, type ReactNode, useEffect, useMemo, useRef, useState } from "react";
import { countPoles, formatPercent, shortfalls, withOrigin } from "../../materials/fit/report";
import { decodeData } from "../../materials/import";
import { formatBand, type Question } from "../../materials/import/data";
import { roundTo } from "../../numerics/scalar";
import { messageOf } from "../../scenario/errors";
import type { Material } from "../../scenario/schema";
import { useScene } from "../state/scene";
import { Button, Problem } from "../views/controls";
import { Adoption } from "./Adoption";
import { type Answers, read, typedNumber } from "./reading";
import { sceneBand } from "./scene-materials";
import { Spectra } from "./Spectra";
import { useFit } from "./use-fit";

/** The answers that the page offers to each question. */
const CHOICES: Record<Question, Record<string, Answers>> = {
  unit: {
    nm: { unit: "nm" },
    µm: { unit: "um" },
    eV: { unit: "eV" },
    THz: { unit: "THz" },
    GHz: { unit: "GHz" },
  },
  columns: {
    "n and k": { columns: ["n", "k"] },
    "ε′ and ε″": { columns: ["eps1", "eps2"] },
    "ε′ and tan δ": { columns: ["eps1", "tand"] },
  },
  wavelengths: { "Choose a band inside the data": { band: undefined } },
  "negative-loss": { "Flip the sign": { negativeLoss: "flip" }, "Set it to 0": { negativeLoss: "zero" } },
};

const EXAMPLE = "wavelength (nm), n, k\n500, 0.97, 1.87\n550, 0.43, 2.46\n600, 0.25, 3.07";

interface Props {
  file: File | undefined;
  onEdit: (name: string, material: Material) => void;
}

export function Importer({ file: first, onEdit }: Props): ReactNode {
  const scenario = useScene((state) => state.scenario);
  const picker = useRef<HTMLInputElement>(null);
  const [file, setFile] = useState(first);
  const [name, setName] = useState("my material");
  const [text, setText] = useState("");
  const [answers, setAnswers] = useState<Answers>({});
  const [percent, setPercent] = useState("");
  const [unreadable, setUnreadable] = useState<string>();

  // Answers about one table must not pass silently to the next.
  const replaceText = (next: string): void => {
    setText(next);
    setAnswers({});
    setUnreadable(undefined);
  };
  useEffect(() => {
    file
      ?.arrayBuffer()
      .then((buffer) => {
        replaceText(decodeData(new Uint8Array(buffer)));
        setName(file.name.replace(/\.\w+$/, ""));
      })
      .catch((error: unknown) => setUnreadable(`${file.name}: ${messageOf(error)}`));
  }, [file]);
  const drop = (event: DragEvent): void => {
    event.preventDefault();
    event.stopPropagation();
    setFile(event.dataTransfer.files[0]);
  };

  const { data, band, samples, problem, questions } = useMemo(
    () => read(text, answers, sceneBand(scenario)),
    [text, answers, scenario],
  );
  const tolerance = typedNumber(percent) > 0 ? typedNumber(percent) / 100 : undefined;
  const { fit, failure } = useFit(samples, tolerance);
  const typedBand =
    answers.band ??
    (band ?? ["", ""]).map((end) => (typeof end === "number" ? String(roundTo(end, 6)) : end));
  const setEnd = (end: number, value: string): void => {
    const [shortest, longest] = typedBand.with(end, value);
    setAnswers({ ...answers, band: [shortest, longest] });
  };
  const fault = unreadable ?? problem ?? failure;

  return (
    <>
      <div className="material-form" onDrop={drop}>
        <input
          ref={picker}
          type="file"
          hidden
          aria-label="Material data file"
          onChange={({ target }) => setFile(target.files?.[0])}
        />
        <Button label="Open a file" icon={FolderOpen} onClick={() => picker.current?.click()} />
        <textarea
          className="input"
          aria-label="Optical constants"
          placeholder={`or paste columns:\n\n${EXAMPLE}`}
          spellCheck={false}
          wrap="off"
          value={text}
          onChange={({ target }) => replaceText(target.value)}
        />
        <label>
          Name
          <input className="input" value={name} onChange={({ target }) => setName(target.value)} />
        </label>
        {["From (µm)", "To (µm)"].map((label, end) => (
          <label key={label}>
            {label}
            <input
              className="input"
              inputMode="decimal"
              disabled={!data}
              value={typedBand[end]}
              onChange={({ target }) => setEnd(end, target.value)}
            />
          </label>
        ))}
        <label>
          Tolerance (%)
          <input
            className="input"
            inputMode="decimal"
            placeholder={fit ? String(roundTo(100 * fit.tolerance, 2)) : "automatic"}
            value={percent}
            onChange={({ target }) => setPercent(target.value)}
          />
        </label>
      </div>

      <div className="material-detail" onDrop={drop}>
        {fault && <Problem>{fault}</Problem>}
        {questions.length > 0 && (
          <div className="row" role="group" aria-label="Answers">
            {Object.entries(CHOICES[questions[0]]).map(([label, answer]) => (
              <Button key={label} label={label} onClick={() => setAnswers({ ...answers, ...answer })} />
            ))}
          </div>
        )}
        {!fault && !samples && (
          <p className="empty">
            Open or drop a refractiveindex.info page (YAML or CSV), or paste columns of n and k, or of ε,
            against nm, µm, eV or THz. The fit is stored in the scene, so a link needs no file.
          </p>
        )}
        {data && band && samples && (
          <>
            <h3 role="status">
              {fit
                ? `Fitted with ${countPoles(fit.material)}, within ${formatPercent(fit.maxError)} in ε`
                : "Fitting…"}
            </h3>
            <p className="note">
              The data cover {formatBand(data.band)}. {data.notes.join(" ")} {data.source}
            </p>
            {fit &&
              shortfalls(fit).map((message) => (
                <p key={message} className="note caution">
                  {message}
                </p>
              ))}
            <Spectra material={fit?.material} unit="um" band={band} data={samples.measured} />
            {fit && (
              <Adoption
                name={name}
                material={withOrigin(fit, data.source ?? file?.name ?? "Pasted data", band)}
                onEdit={onEdit}
              />
            )}
          </>
        )}
      </div>
    </>
  );
}
