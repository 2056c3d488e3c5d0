import { create } from "zustand";
import { messageOf, type Remedy } from "../../scenario/errors";

export interface Notice {
  tone: "error" | "info";
  title: string;
  detail?: string;
  action?: { label: string; run(): void };
  otherAction?: Notice["action"];
  /** The places that it is about. */
  at?: Remedy["at"];
}

/** The one message on screen. A newer one replaces it. */
export const useNotice = create<{ notice: Notice | undefined }>(() => ({ notice: undefined }));

export const notify = (notice: Notice | undefined): void => useNotice.setState({ notice });

export const notifyError = (title: string, error: unknown): void =>
  notify({ tone: "error", title, detail: messageOf(error) });
