// Keeps the scenario and its pinned designs in the page's address, so that Back and bookmarks restore them.
import { readFragment, toFragment, type Linked } from "../scenario/link";

/** A drag or a typed number makes one entry in the history, not one for each step. */
const PAUSE_MS = 300;

let pending: { timer: ReturnType<typeof setTimeout> } | undefined;

export function remember(linked: Linked): void {
  clearTimeout(pending?.timer);
  const write = async (): Promise<void> => {
    const fragment = await toFragment(linked.scenario, linked.designs);
    if (pending !== own || fragment === location.hash) return;
    // A scenario too large for the address can still be gone back to, in the history's own store.
    history.pushState(fragment ? null : linked, "", fragment ?? location.href.replace(/#.*/s, ""));
  };
  const own = { timer: setTimeout(() => void write().catch(() => undefined), PAUSE_MS) };
  pending = own;
}

/** What the present address holds, if anything. Throws if the link is damaged. */
export async function recall(): Promise<Linked | undefined> {
  clearTimeout(pending?.timer);
  pending = undefined;
  if (location.hash.length > 1) return readFragment(location.hash);
  const state = history.state as Partial<Linked> | null;
  return state?.scenario && { scenario: state.scenario, designs: state.designs ?? [] };
}

const TAB_KEY = "corelife-tab";

/** The address lags behind a change of tab, so a reload goes by this. The browser may refuse to keep it. */
export function rememberTab(model: unknown): void {
  try {
    sessionStorage.setItem(TAB_KEY, String(model));
  } catch {
    // The address will do.
  }
}

export function recallTab(): string | null {
  try {
    return sessionStorage.getItem(TAB_KEY);
  } catch {
    return null;
  }
}
