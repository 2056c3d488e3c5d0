/** Keeping the site for use offline, and the way out when the kept build is too old. */
import { messageOf } from "../scenario/errors";
import { notify } from "./state/notices";

/** In milliseconds. The page's own files load first. */
const DELAY = 2000;

export function keepForOffline(): void {
  if (!import.meta.env.PROD || !("serviceWorker" in navigator)) return;
  // If storage is blocked, the page simply needs its network.
  setTimeout(() => void navigator.serviceWorker.register("./offline.js").catch(() => undefined), DELAY);
}

/** The address keeps its link, so the new build opens it. The old one is given up only once the site has answered. */
async function update(): Promise<void> {
  const response = await fetch("./", { cache: "reload" }).catch(() => undefined);
  if (!response?.ok)
    return notifyWithUpdate("Phasefront could not be updated", "Connect to the network, and try again.");
  await (await navigator.serviceWorker?.getRegistration())?.unregister();
  location.reload();
}

function notifyWithUpdate(title: string, detail: string): void {
  notify({ tone: "error", title, detail, action: { label: "Update", run: () => void update() } });
}

/** A later build may have keys, shapes and methods that this one lacks, within the same version of the format. */
export function notifyLinkError(error: unknown): void {
  const [title, reason] = ["The link could not be opened", messageOf(error)];
  if (reason.includes("Update Phasefront")) notifyWithUpdate(title, reason);
  else if (!reason.includes("Use one of:")) notify({ tone: "error", title, detail: reason });
  else notifyWithUpdate(title, `${reason}\nA newer Phasefront may have made it.`);
}
