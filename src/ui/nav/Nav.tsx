import "../styles/nav.css";
import { ChevronDown } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "./Link";
import { addressOf, goTo, PAGES, usePlace } from "./pages";

/** Tabs where there is room, and otherwise a list. */
export function Nav(): ReactNode {
  const page = usePlace((place) => place.page);
  return (
    <nav className="nav" aria-label="Views">
      {PAGES.map(({ id, label, icon: Icon }) => (
        <Link
          key={id}
          className="button"
          href={addressOf(id)}
          aria-current={id === page ? "page" : undefined}
        >
          <Icon aria-hidden />
          {label}
        </Link>
      ))}
      <label className="button outlined">
        {PAGES.find(({ id }) => id === page)?.label}
        <ChevronDown aria-hidden />
        <select aria-label="View" value={page} onChange={({ target }) => goTo(addressOf(target.value))}>
          {PAGES.map(({ id, label }) => (
            <option key={id} value={id}>
              {label}
            </option>
          ))}
        </select>
      </label>
    </nav>
  );
}
