import { CircleAlert, Info, TriangleAlert, X } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import type { Fix } from "../../engine/guards";
import { Lab } from "../lab";
import { inPageWords } from "../page-words";
import { type Notice, notify, useNotice } from "../state/notices";
import { useRun } from "../state/run";
import { editScene } from "../state/scene";

/** In milliseconds. Errors, and notices that offer something, stay until they are dismissed. */
const INFO_LIFETIME = 4000;
const MOST_WARNINGS = 2;
const ICONS = { error: CircleAlert, warning: TriangleAlert, info: Info };

function actionFor(fix: Fix | undefined): Notice["action"] {
  if (!fix) return undefined;
  const run = (): void => {
    editScene(({ solver }) => {
      if ("resolution" in fix) solver.resolution = fix.resolution;
      else solver.options[fix.option] = fix.value;
    });
  };
  return { label: "resolution" in fix ? `Use ${fix.resolution}` : "Fix it", run };
}

/** Why the run has stopped, what may make it wrong, and the latest notice. */
export function Alerts(): ReactNode {
  const { notice } = useNotice();
  const failure = useRun((state) => state.failure);
  const plan = useRun((state) => state.plan);
  const warnings =
    plan?.warnings.map((warning) => ({ ...warning, message: inPageWords(warning.message, plan.scenario) })) ??
    [];
  const [dismissed, setDismissed] = useState<string[]>([]);
  const cure = actionFor(warnings.find(({ fix }) => fix && "option" in fix)?.fix);
  const shown = failure ? [] : warnings.filter(({ message }) => !dismissed.includes(message));

  useEffect(() => {
    if (notice?.tone !== "info" || notice.action) return undefined;
    const timer = setTimeout(() => notify(undefined), INFO_LIFETIME);
    return () => clearTimeout(timer);
  }, [notice]);

  return (
    <div className="alerts" aria-live="polite">
      <Solving />
      {notice && <Alert {...notice} onDismiss={() => notify(undefined)} />}
      {failure && (
        <Alert
          tone="error"
          title="Paused"
          detail={failure}
          action={cure ?? { label: "Restart", run: () => Lab.current?.restart() }}
        />
      )}
      {shown.slice(0, MOST_WARNINGS).map(({ message, fix }) => (
        <Alert
          key={message}
          tone="warning"
          detail={message}
          action={actionFor(fix)}
          onDismiss={() => setDismissed([...dismissed, message])}
        />
      ))}
    </div>
  );
}

function Solving(): ReactNode {
  const solving = useRun((state) => state.solving);
  if (!solving) return null;
  return (
    <Alert
      tone="info"
      title={solving.stage ?? "Solving for the steady field"}
      detail={`The residual is ${solving.residual.toExponential(1)} after ${solving.iterations} iterations.`}
      action={{ label: "Cancel", run: () => Lab.current?.scheduler.cancelSolve() }}
    />
  );
}

interface AlertProps extends Partial<Omit<Notice, "tone">> {
  tone: keyof typeof ICONS;
  onDismiss?: () => void;
}

function Alert({ tone, title, detail, action, otherAction, onDismiss }: AlertProps): ReactNode {
  const Icon = ICONS[tone];
  return (
    <div className="alert floating" data-tone={tone} role={tone === "error" ? "alert" : "status"}>
      <Icon aria-hidden />
      <div>
        {title && <strong>{title}</strong>}
        {detail && <p>{detail}</p>}
      </div>
      {[action, otherAction].map(
        (choice) =>
          choice && (
            <button key={choice.label} type="button" className="button outlined" onClick={() => choice.run()}>
              {choice.label}
            </button>
          ),
      )}
      {onDismiss && (
        <button type="button" className="button small" aria-label="Dismiss" onClick={onDismiss}>
          <X aria-hidden />
        </button>
      )}
    </div>
  );
}
