import "../styles/dialogs.css";
import { Trash2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import { parseScenario } from "../../scenario/parse";
import { GALLERY, type Preset } from "../../scenario/presets";
import { Dialog } from "../chrome/Dialog";
import { openWork, saveNow, showScene } from "../opening";
import { forgetWork, listWork, type Work } from "../state/saved-work";
import { closeDialog } from "../state/view";
import { matches } from "./search";

function titleOf({ scenario }: Work): string {
  const title = (scenario as { title?: unknown } | undefined)?.title;
  return typeof title === "string" && title ? title : "Untitled";
}

export function Gallery(): ReactNode {
  const [query, setQuery] = useState("");
  const [work, setWork] = useState(() => {
    saveNow();
    return listWork();
  });
  const [chosenTopic, setChosenTopic] = useState("");
  const mine = chosenTopic ? [] : work.filter((entry) => matches(query, titleOf(entry)));
  const topics = Object.entries(GALLERY)
    .filter(([topic]) => !chosenTopic || topic === chosenTopic)
    .map(([topic, presets]) => ({
      topic,
      presets: presets.filter(({ scenario }) =>
        matches(query, `${topic} ${scenario.title} ${scenario.description}`),
      ),
    }))
    .filter(({ presets }) => presets.length > 0);

  const forget = (entry: Work): void => {
    if (!confirm(`Delete "${titleOf(entry)}" from this browser?`)) return;
    forgetWork(entry.id);
    setWork(listWork());
  };
  const resume = (entry: Work): void => {
    closeDialog();
    openWork(entry);
  };
  return (
    <Dialog title="Gallery" isWide onClose={closeDialog}>
      <div className="gallery-filters">
        <input
          className="input search"
          type="search"
          aria-label="Search the gallery"
          placeholder="Search: slit, lens, antenna…"
          data-autofocus
          value={query}
          onChange={(event) => setQuery(event.target.value)}
        />
        <select
          className="input"
          aria-label="Topic"
          value={chosenTopic}
          onChange={(event) => setChosenTopic(event.target.value)}
        >
          <option value="">All topics</option>
          {Object.keys(GALLERY).map((topic) => (
            <option key={topic}>{topic}</option>
          ))}
        </select>
      </div>
      <div className="gallery" key={chosenTopic}>
        {mine.length > 0 && <h3>Your scenes</h3>}
        <div className="work-list">
          {mine.map((entry) => (
            <div key={entry.id}>
              <button type="button" className="menu-item" onClick={() => resume(entry)}>
                <span>{titleOf(entry)}</span>
                <small>
                  {new Date(entry.saved).toLocaleString(undefined, {
                    dateStyle: "medium",
                    timeStyle: "short",
                  })}
                </small>
              </button>
              <button
                type="button"
                className="button small"
                aria-label={`Delete ${titleOf(entry)}`}
                onClick={() => forget(entry)}
              >
                <Trash2 aria-hidden />
              </button>
            </div>
          ))}
        </div>
        {topics.map(({ topic, presets }) => (
          <section key={topic}>
            <h3>{topic}</h3>
            <div className="presets">
              {presets.map((preset) => (
                <Card key={preset.id} {...preset} />
              ))}
            </div>
          </section>
        ))}
        {topics.length + mine.length === 0 && (
          <p className="empty">
            Nothing matches “{query}”{chosenTopic && " in this topic"}.
          </p>
        )}
      </div>
    </Dialog>
  );
}

function Card({ id, scenario }: Preset): ReactNode {
  const open = (): void => {
    closeDialog();
    showScene(parseScenario(scenario));
  };
  return (
    <button type="button" className="preset" onClick={open}>
      <img src={`./thumbnails/${id}.webp`} alt="" loading="lazy" width={320} height={200} />
      <strong>{scenario.title}</strong>
      <span>{scenario.description}</span>
    </button>
  );
}
