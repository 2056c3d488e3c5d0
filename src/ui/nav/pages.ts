/** The page's views, and which one the address names. */
import { BookOpen, Box, ChartSpline, Columns2, GraduationCap, type LucideIcon, Waves } from "lucide-react";
import { type ComponentType, lazy } from "react";
import { create } from "zustand";

export interface Page {
  id: string;
  label: string;
  icon: LucideIcon;
  /** Loaded on first use. The lab has none: it stays mounted under the others, so that it keeps its fields. */
  View?: ComponentType;
}

export const LAB = "lab";

export const PAGES: Page[] = [
  { id: LAB, label: "Lab", icon: Waves },
  { id: "compare", label: "Compare", icon: Columns2, View: lazy(() => import("../compare/Compare")) },
  {
    id: "dispersion",
    label: "Dispersion",
    icon: ChartSpline,
    View: lazy(() => import("../dispersion/Dispersion")),
  },
  { id: "cavity", label: "Cavity", icon: Box, View: lazy(() => import("../cavity/Cavity")) },
  { id: "lessons", label: "Lessons", icon: GraduationCap, View: lazy(() => import("../lessons/Lessons")) },
  { id: "methods", label: "Methods", icon: BookOpen, View: lazy(() => import("../methods/Methods")) },
];

type Query = Record<string, string | undefined>;

interface Place {
  page: string;
  query: Query;
  fragment: string;
}

function readAddress(): Place {
  const query: Query = Object.fromEntries(new URLSearchParams(location.search));
  const page = PAGES.find(({ id }) => id === query.view)?.id ?? LAB;
  return { page, query, fragment: location.hash.slice(1) };
}

export const usePlace = create<Place>(readAddress);

export const isLabShown = (): boolean => usePlace.getState().page === LAB;

/** A link to a view. The choice of back end goes along. */
export function addressOf(page: string, query: Query = {}, fragment = ""): string {
  const all = { view: page === LAB ? undefined : page, ...query, backend: usePlace.getState().query.backend };
  const search = new URLSearchParams(
    Object.entries(all).filter((entry): entry is [string, string] => entry[1] !== undefined),
  ).toString();
  return location.pathname + (search && `?${search}`) + (fragment && `#${fragment}`);
}

export function goTo(address: string, how: "push" | "replace" = "push"): void {
  if (how === "push") history.pushState(null, "", address);
  else history.replaceState(null, "", address);
  usePlace.setState(readAddress());
}

addEventListener("popstate", () => usePlace.setState(readAddress()));
