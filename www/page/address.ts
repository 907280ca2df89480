// Keeps the scenario and its pinned designs in the page's URL, so that Back and bookmarks restore them.
import { readFragment, toFragment, type Linked } from "../scenario/link";

/** Debounce delay, so that a slider drag or a typed number makes a single history entry. */
const PAUSE_MS = 300;

let pending: { timer: ReturnType<typeof setTimeout> } | undefined;

export function remember(linked: Linked): void {
  clearTimeout(pending?.timer);
  const write = async (): Promise<void> => {
    const fragment = await toFragment(linked.scenario, linked.designs);
    if (pending !== own || fragment === location.hash) return;
    // A scenario too large for the URL goes in the history state, so that Back still restores it.
    history.pushState(fragment ? null : linked, "", fragment ?? location.href.replace(/#.*/s, ""));
  };
  const own = { timer: setTimeout(() => void write().catch(() => undefined), PAUSE_MS) };
  pending = own;
}

/** Returns the scenario and designs in the current URL or history state, if any. Throws if the link is damaged. */
export async function recall(): Promise<Linked | undefined> {
  clearTimeout(pending?.timer);
  pending = undefined;
  if (location.hash.length > 1) return readFragment(location.hash);
  const state = history.state as Partial<Linked> | null;
  return state?.scenario && { scenario: state.scenario, designs: state.designs ?? [] };
}

const TAB_KEY = "corelife-tab";

/** Stores the current tab for a reload, because the URL is updated only after a delay. Storage may be denied. */
export function rememberTab(model: unknown): void {
  try {
    sessionStorage.setItem(TAB_KEY, String(model));
  } catch {
    // Fall back on the URL.
  }
}

export function recallTab(): string | null {
  try {
    return sessionStorage.getItem(TAB_KEY);
  } catch {
    return null;
  }
}
