import {
  ArrowLeft,
  ArrowRight,
  Check,
  Columns2,
  Download,
  FastForward,
  Minimize2,
  Play,
  Presentation,
} from "lucide-react";
import { type ReactNode, useEffect, useEffectEvent, useMemo, useState } from "react";
import { COMPARISON_VERSION } from "../../analysis/compare/experiment";
import type { Step } from "../../analysis/lessons/lesson";
import { LESSONS } from "../../analysis/lessons/library";
import { packFragment } from "../../scenario/link";
import type { Comparison, PaneState } from "../compare/comparison";
import { Panes } from "../compare/Panes";
import { PaneTransport } from "../compare/PaneTransport";
import { useComparison } from "../compare/use-comparison";
import { downloadAs, formatJson } from "../export/download";
import { Link } from "../nav/Link";
import { addressOf, goTo } from "../nav/pages";
import { Button, CopyLink } from "../views/controls";
import { LESSON_LIST, type OpenLesson, stepAddress } from "./address";
import { Explanation, Prose } from "./Explanation";

interface Props {
  open: OpenLesson;
  /** From 1. */
  number: number;
  isPresented: boolean;
}

/** How much faster a run goes when it is hurried. */
const HURRY = 10;

/** Whether the run has been started and, once it has come to its end or blown up, the panes as they were then. */
function useProgress(comparison: Comparison | undefined): { isStarted: boolean; outcome?: PaneState[] } {
  const [isStarted, setStarted] = useState(false);
  const [outcome, setOutcome] = useState<PaneState[]>();
  useEffect(
    () =>
      comparison?.store.subscribe(({ panes, time, isPlaying, hasEnded }) => {
        if (isPlaying || time > 0) setStarted(true);
        if (hasEnded || (!isPlaying && panes.some(({ halt }) => halt)))
          setOutcome((earlier) => earlier ?? panes);
      }),
    [comparison],
  );
  return { isStarted, outcome };
}

const saveLesson = ({ id, data }: OpenLesson): void => downloadAs(`${id ?? "lesson"}.json`, formatJson(data));

function nextAfter({ open, number, isPresented }: Props): { label: string; address: string } {
  if (number < open.lesson.steps.length)
    return { label: "Next step", address: stepAddress(open, number + 1, isPresented) };
  const following =
    open.id === undefined ? undefined : LESSONS[LESSONS.findIndex(({ id }) => id === open.id) + 1];
  return following
    ? { label: "Next lesson", address: stepAddress({ id: following.id }, 1, isPresented) }
    : { label: "All lessons", address: addressOf(LESSON_LIST) };
}

export function LessonStep(props: Props): ReactNode {
  const { open, number, isPresented } = props;
  const step = open.lesson.steps[number - 1];
  const { scene, panes, seconds } = step;
  const comparison = useComparison(useMemo(() => ({ scene, panes }), [scene, panes]));
  const { isStarted, outcome } = useProgress(comparison);
  const [show, setShow] = useState(step.show);
  const [isHurried, setHurried] = useState(false);
  useEffect(() => {
    if (comparison)
      comparison.pace = ((isHurried && !outcome ? HURRY : 1) * (scene.solver.until ?? 1)) / seconds;
  }, [comparison, scene, seconds, isHurried, outcome]);

  const next = nextAfter(props);
  const run = (): void => {
    setHurried(isStarted);
    comparison?.play();
  };
  const goOn = (): void => (outcome ? goTo(next.address) : run());
  const goBack = (): void => void (number > 1 && goTo(stepAddress(open, number - 1, isPresented)));
  const present = (isOn: boolean): void => goTo(stepAddress(open, number, isOn), "replace");
  useClicker(isPresented, goOn, goBack, () => present(false));

  const inCompare = (): string =>
    addressOf("compare", {}, packFragment({ version: COMPARISON_VERSION, scene, panes, show }));
  const action = outcome
    ? { label: next.label, icon: ArrowRight }
    : isStarted
      ? { label: "Faster", icon: FastForward }
      : { label: "Run it", icon: Play };
  return (
    <div className="lesson" data-presented={isPresented}>
      <div className="lesson-top">
        <Link className="button" href={addressOf(LESSON_LIST)} aria-label="All lessons" title="All lessons">
          <ArrowLeft aria-hidden />
        </Link>
        <h2>{open.lesson.title}</h2>
        <nav aria-label="Steps" hidden={open.lesson.steps.length === 1}>
          {open.lesson.steps.map(({ title }, i) => (
            <Link
              key={i}
              className="button"
              href={stepAddress(open, i + 1, isPresented)}
              title={title}
              aria-label={`Step ${i + 1}: ${title}`}
              aria-current={i + 1 === number ? "step" : undefined}
            >
              {i + 1}
            </Link>
          ))}
        </nav>
      </div>
      <section className="lesson-text" aria-label="Lesson" tabIndex={0}>
        <h3>{step.title}</h3>
        <h4>Predict</h4>
        <Prose text={step.predict} />
        <Choices step={step} isMarked={!!outcome} />
        <div aria-live="polite">{outcome && <Explanation step={step} panes={outcome} />}</div>
      </section>
      <div className="lesson-actions">
        <Button
          {...action}
          className={isStarted && !outcome ? "" : "primary"}
          disabled={!comparison}
          onClick={goOn}
        />
        <span className="view-title" />
        <CopyLink isBare label="Copy a link to this step" address={() => stepAddress(open, number)} />
        <Button isBare label="Open in Compare" icon={Columns2} onClick={() => goTo(inCompare())} />
        <Button isBare label="Save the lesson as a file" icon={Download} onClick={() => saveLesson(open)} />
        <Button
          isBare
          label={isPresented ? "Stop presenting" : "Present"}
          icon={isPresented ? Minimize2 : Presentation}
          onClick={() => present(!isPresented)}
        />
      </div>
      <div className="lesson-run">
        {comparison && (
          <>
            <Panes comparison={comparison} show={show} hidesStability={!isStarted} />
            <PaneTransport comparison={comparison} show={show} onShow={setShow} />
          </>
        )}
      </div>
    </div>
  );
}

/** A presenter's clicker sends the arrow keys, or Page Up and Page Down. */
function useClicker(isOn: boolean, forward: () => void, back: () => void, leave: () => void): void {
  const press = useEffectEvent((event: KeyboardEvent) => {
    const actions: Record<string, (() => void) | undefined> = {
      ArrowRight: forward,
      PageDown: forward,
      ArrowLeft: back,
      PageUp: back,
      Escape: leave,
    };
    if (event.altKey || event.ctrlKey || event.metaKey || !actions[event.key]) return;
    event.preventDefault();
    if (!event.repeat) actions[event.key]?.();
  });
  useEffect(() => {
    if (!isOn) return undefined;
    const listener = (event: KeyboardEvent): void => press(event);
    addEventListener("keydown", listener);
    return () => removeEventListener("keydown", listener);
  }, [isOn]);
}

function Choices({ step: { choices, answer }, isMarked }: { step: Step; isMarked: boolean }): ReactNode {
  const [chosen, setChosen] = useState<string>();
  if (!choices) return null;
  return (
    <div className="choices" role="group" aria-label="Your prediction">
      {choices.map((choice, i) => {
        const isRight = isMarked && choice === answer;
        const isWrong = isMarked && answer !== undefined && choice === chosen && !isRight;
        return (
          <button
            key={i}
            type="button"
            aria-pressed={choice === chosen}
            data-tone={isRight ? "good" : isWrong ? "error" : undefined}
            onClick={() => setChosen(choice)}
          >
            {choice}
            {isRight && <Check role="img" aria-label="is right" />}
          </button>
        );
      })}
    </div>
  );
}
