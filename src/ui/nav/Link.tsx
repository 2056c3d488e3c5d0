import type { AnchorHTMLAttributes, MouseEvent, ReactNode } from "react";
import { goTo } from "./pages";

/** A link within the page. A plain click follows it without reloading. */
export function Link(props: AnchorHTMLAttributes<HTMLAnchorElement> & { href: string }): ReactNode {
  const follow = (event: MouseEvent): void => {
    if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    goTo(props.href);
  };
  return <a {...props} onClick={follow} />;
}
