/** The small controls that the views share. */
import "../styles/inspector.css";
import "../styles/views.css";
import { Check, CircleAlert, Link2, type LucideIcon } from "lucide-react";
import { type ButtonHTMLAttributes, type ReactNode, useEffect, useRef, useState } from "react";
import type { Row } from "../inspector/form";
import { Panel } from "../inspector/panel";

interface ButtonProps extends ButtonHTMLAttributes<HTMLButtonElement> {
  label: string;
  icon?: LucideIcon;
  /** Shows only the icon. */
  isBare?: boolean;
}

export function Button({ label, icon: Icon, isBare, className = "", ...rest }: ButtonProps): ReactNode {
  const name = isBare ? { "aria-label": label, title: label } : {};
  return (
    <button type="button" className={`button ${isBare ? "" : "outlined"} ${className}`} {...name} {...rest}>
      {Icon && <Icon aria-hidden />}
      {!isBare && label}
    </button>
  );
}

interface SegmentsProps<Value extends string> {
  label: string;
  value: Value;
  options: Record<Value, string>;
  onChange: (value: Value) => void;
  /** Why an option cannot be chosen. */
  obstacles?: Partial<Record<Value, string>>;
}

export function Segments<Value extends string>(props: SegmentsProps<Value>): ReactNode {
  const { label, value, options, onChange, obstacles } = props;
  return (
    <div className="segments" role="group" aria-label={label}>
      {(Object.keys(options) as Value[]).map((option) => (
        <button
          key={option}
          type="button"
          className="button"
          aria-pressed={option === value}
          disabled={!!obstacles?.[option]}
          title={obstacles?.[option]}
          onClick={() => onChange(option)}
        >
          {options[option]}
        </button>
      ))}
    </div>
  );
}

/** Inspector rows, outside the inspector. */
export function Rows({ rows, subject = "" }: { rows: Row[]; subject?: string }): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const panel = useRef<Panel>(undefined);
  useEffect(() => {
    panel.current = host.current ? new Panel(host.current) : undefined;
    return () => panel.current?.dispose();
  }, []);
  useEffect(() => panel.current?.show(rows, subject));
  return <div ref={host} />;
}

export function Problem({ title, children }: { title?: string; children: ReactNode }): ReactNode {
  return (
    // In a small pane a long message scrolls, so the keyboard must be able to reach it.
    <div className="problem" role="alert" tabIndex={0}>
      <CircleAlert aria-hidden />
      <p>
        {title && <strong>{title} </strong>}
        {children}
      </p>
    </div>
  );
}

/** In milliseconds. */
const COPIED_LIFETIME = 2000;

/** Copies a link. Where the clipboard is barred, it shows the link to be copied by hand. */
export function CopyLink({
  label,
  address,
  isBare,
}: {
  label: string;
  address: () => string;
  isBare?: boolean;
}): ReactNode {
  const [isCopied, setCopied] = useState(false);
  const copy = async (): Promise<void> => {
    const link = new URL(address(), location.href).href;
    try {
      await navigator.clipboard.writeText(link);
      setCopied(true);
      setTimeout(() => setCopied(false), COPIED_LIFETIME);
    } catch {
      prompt("Copy this link.", link);
    }
  };
  return (
    <Button
      label={isCopied ? "Copied" : label}
      icon={isCopied ? Check : Link2}
      isBare={isBare}
      onClick={() => void copy()}
    />
  );
}

/** A table that scrolls sideways on a narrow screen. */
export function Table({
  label,
  columns,
  children,
}: {
  label: string;
  columns: string[];
  children: ReactNode;
}): ReactNode {
  return (
    <div className="table" role="region" aria-label={label} tabIndex={0}>
      <table>
        <thead>
          <tr>
            {columns.map((column) => (
              <th key={column} scope="col">
                {column}
              </th>
            ))}
          </tr>
        </thead>
        {children}
      </table>
    </div>
  );
}
