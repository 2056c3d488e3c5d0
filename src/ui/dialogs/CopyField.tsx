import { Check, Copy } from "lucide-react";
import { type ReactNode, useRef, useState } from "react";

export function CopyField({
  label,
  text,
  isPrimary,
}: {
  label: string;
  text: string;
  isPrimary?: boolean;
}): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  const [status, setStatus] = useState("Copy");
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text);
      setStatus("Copied");
    } catch {
      input.current?.select();
      setStatus("Press Ctrl+C");
    }
  };
  return (
    <div className="row">
      <input
        ref={input}
        className="input grow"
        aria-label={label}
        readOnly
        value={text}
        onFocus={(event) => event.target.select()}
      />
      <button
        type="button"
        className={`button ${isPrimary ? "primary" : "outlined"}`}
        data-autofocus={isPrimary}
        aria-live="polite"
        onClick={() => void copy()}
      >
        {status === "Copied" ? <Check aria-hidden /> : <Copy aria-hidden />}
        {status}
      </button>
    </div>
  );
}
