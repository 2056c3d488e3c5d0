import "../styles/dialog.css";
import { X } from "lucide-react";
import { type ReactNode, useEffect, useId, useRef } from "react";

interface Props {
  title: string;
  onClose: () => void;
  /** A wide dialog takes most of the window. */
  isWide?: boolean;
  children: ReactNode;
}

/** A modal dialog, open for as long as it is mounted. An element marked `data-autofocus` takes the focus. */
export function Dialog({ title, onClose, isWide, children }: Props): ReactNode {
  const element = useRef<HTMLDialogElement>(null);
  const heading = useId();
  useEffect(() => {
    const opener = document.activeElement;
    element.current?.showModal();
    element.current?.querySelector<HTMLElement>("[data-autofocus]")?.focus();
    return () => {
      const isFocusLost = document.activeElement === document.body;
      if (isFocusLost && (opener instanceof HTMLElement || opener instanceof SVGElement)) opener.focus();
    };
  }, []);

  return (
    <dialog
      ref={element}
      className={`dialog floating ${isWide ? "wide" : ""}`}
      aria-labelledby={heading}
      // Escape cancels at once, whereas `close` could come after the next dialog has been asked for.
      onCancel={onClose}
      onClose={onClose}
      onPointerDown={({ target }) => target === element.current && onClose()}
    >
      <div className="dialog-title">
        <h2 id={heading}>{title}</h2>
        <button type="button" className="button" aria-label="Close" onClick={onClose}>
          <X aria-hidden />
        </button>
      </div>
      <div className="dialog-body">{children}</div>
    </dialog>
  );
}
