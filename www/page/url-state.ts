// Keeps the scenario and its pinned designs in the page's URL, so that Back and bookmarks restore them.
import { readFragment, toFragment, type LinkState } from "../scenario/link";

/** Debounce delay, so that a slider drag or a typed number makes a single history entry. */
const DEBOUNCE_MS = 300;

let pending: { timer: ReturnType<typeof setTimeout> } | undefined;

export function saveToUrl(linkState: LinkState): void {
  clearTimeout(pending?.timer);
  const write = async (): Promise<void> => {
    const fragment = await toFragment(linkState.scenario, linkState.designs);
    if (pending !== thisWrite || fragment === location.hash) return;
    // A scenario too large for the URL goes in the history state, so that Back still restores it.
    history.pushState(fragment ? null : linkState, "", fragment ?? location.href.replace(/#.*/s, ""));
  };
  const thisWrite = { timer: setTimeout(() => void write().catch(() => undefined), DEBOUNCE_MS) };
  pending = thisWrite;
}

/** Returns the scenario and designs in the current URL or history state, if any. Throws if the link is damaged. */
export async function loadFromUrl(): Promise<LinkState | undefined> {
  clearTimeout(pending?.timer);
  pending = undefined;
  if (location.hash.length > 1) return readFragment(location.hash);
  const state = history.state as Partial<LinkState> | null;
  return state?.scenario && { scenario: state.scenario, designs: state.designs ?? [] };
}

const TAB_KEY = "corelife-tab";

/** Stores the current tab for a reload, because the URL is updated only after a delay. Storage may be denied. */
export function saveTab(model: unknown): void {
  try {
    sessionStorage.setItem(TAB_KEY, String(model));
  } catch {
    // Fall back on the URL.
  }
}

export function loadTab(): string | null {
  try {
    return sessionStorage.getItem(TAB_KEY);
  } catch {
    return null;
  }
}
