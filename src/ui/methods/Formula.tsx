import "katex/dist/katex.min.css";
import katex from "katex";
import { type ReactNode, useLayoutEffect, useRef } from "react";

/** A displayed equation, which scrolls sideways if it is too wide. */
export default function Formula({ label, latex }: { label: string; latex: string }): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (host.current) katex.render(latex, host.current, { displayMode: true, throwOnError: false });
  }, [latex]);
  return (
    <figure className="formula">
      <figcaption>{label}</figcaption>
      <div ref={host} role="group" aria-label={label} tabIndex={0} />
    </figure>
  );
}
