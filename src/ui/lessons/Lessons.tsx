import "../styles/article.css";
import "../styles/lessons.css";
import { FolderOpen } from "lucide-react";
import { type ChangeEvent, type DragEvent, type ReactNode, useMemo, useRef, useState } from "react";
import { parseLesson } from "../../analysis/lessons/lesson";
import { LESSONS } from "../../analysis/lessons/library";
import { clamp } from "../../numerics/scalar";
import { messageOf } from "../../scenario/errors";
import { packFragment } from "../../scenario/link";
import { readJson } from "../../scenario/parse";
import { Link } from "../nav/Link";
import { goTo, usePlace } from "../nav/pages";
import { Button, Problem } from "../views/controls";
import { showCounted } from "../views/format";
import { findLesson, type OpenLesson, stepAddress } from "./address";
import { LessonStep } from "./LessonStep";

/** In bytes. */
const LARGEST_FILE = 2 ** 22;

export default function Lessons(): ReactNode {
  const { query, fragment } = usePlace();
  const found = useMemo((): { open?: OpenLesson; fault?: string } => {
    try {
      return { open: findLesson(query.lesson, fragment) };
    } catch (error) {
      return { fault: `The link could not be opened. ${messageOf(error)}` };
    }
  }, [query.lesson, fragment]);
  if (!found.open) return <LessonList linkFault={found.fault} />;
  const number = clamp(Math.floor(Number(query.step)) || 1, 1, found.open.lesson.steps.length);
  return (
    <LessonStep
      key={`${query.lesson} ${fragment} ${number}`}
      open={found.open}
      number={number}
      isPresented={query.present === "1"}
    />
  );
}

function LessonList({ linkFault }: { linkFault: string | undefined }): ReactNode {
  const picker = useRef<HTMLInputElement>(null);
  const [fileFault, setFileFault] = useState<string>();
  const open = async (file: File | undefined): Promise<void> => {
    if (!file) return;
    try {
      if (file.size > LARGEST_FILE) throw new Error("It is over 4 MB, which no lesson needs.");
      const data = readJson(new Uint8Array(await file.arrayBuffer()), "lesson");
      parseLesson(data);
      goTo(stepAddress({ fragment: packFragment(data) }, 1));
    } catch (error) {
      setFileFault(`${file.name} could not be opened. ${messageOf(error)}`);
    }
  };
  const openPicked = ({ target }: ChangeEvent<HTMLInputElement>): void => {
    void open(target.files?.[0]);
    // Otherwise choosing the same file again, once it is mended, would do nothing.
    target.value = "";
  };
  const openDropped = (event: DragEvent): void => {
    event.preventDefault();
    event.stopPropagation();
    void open(event.dataTransfer.files[0]);
  };

  return (
    <div className="split-main" onDrop={openDropped}>
      <div className="article lesson-list">
        <h2>Why the grid gets the wave wrong</h2>
        <p>
          Short experiments on real solvers. Each step asks you to predict, runs, and then explains. The page
          measures every figure that it states again, in front of you.
        </p>
        {linkFault && <Problem>{linkFault}</Problem>}
        <ol>
          {LESSONS.map(({ id, data }, i) => (
            <li key={id}>
              <Link href={stepAddress({ id }, 1)}>
                <small>
                  Lesson {i + 1} · {showCounted(data.steps.length, "step")}
                </small>
                <strong>{data.title}</strong>
                <span>{data.summary}</span>
              </Link>
            </li>
          ))}
        </ol>
        <h3>For teachers</h3>
        <ul>
          <li>
            A step takes about three minutes. Take a show of hands on each prediction before you run it.
          </li>
          <li>Present has large type. The right arrow key, or a clicker, runs a step and then moves on.</li>
          <li>Every step has its own link, and can be opened in Compare to try other settings.</li>
          <li>
            To write your own, save a lesson as a file, edit it, and open it here. Its links then hold all of
            it.
          </li>
        </ul>
        <input ref={picker} type="file" accept=".json" hidden onChange={openPicked} />
        <Button label="Open a lesson file" icon={FolderOpen} onClick={() => picker.current?.click()} />
        {fileFault && <Problem>{fileFault}</Problem>}
      </div>
    </div>
  );
}
