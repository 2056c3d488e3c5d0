/** What the Methods view says of a method. Everything is plain text, except `latex`. */
export interface About {
  /** What the method is, and why one would pick it. One paragraph an entry. */
  description: string[];
  equations: { label: string; latex: string }[];
  citations: Citation[];
  /** The scenes that it solves. */
  reach: string[];
  limits: string[];
  /** Where the paper's text is wrong, and what we use in its place. */
  misprints: { where: string; correction: string }[];
  /** The parts that are not in the paper. */
  ours: string[];
  /** The id by which `verify` recomputes its cases. */
  verify: string;
  /** A preset that shows what it is good at. */
  preset: string;
}

export interface Citation {
  authors: string;
  title: string;
  /** The journal and year, where known. */
  venue?: string;
}
