// Keeps the scenario in the page's address, so that reload, Back and bookmarks all restore it.
import { isDraft, type Draft } from "../scenario/draft";
import { fromFragment, toFragment } from "../scenario/link";

/** A drag or a typed number makes one entry in the history, not one for each step. */
const PAUSE_MS = 300;

let pending: { timer: ReturnType<typeof setTimeout> } | undefined;

export function remember(scenario: Draft, pause = PAUSE_MS): void {
  clearTimeout(pending?.timer);
  const write = async (): Promise<void> => {
    const fragment = await toFragment(scenario);
    if (pending !== own || fragment === location.hash) return;
    // A scenario too large for the address still survives a reload, in the history's own store.
    history.pushState(fragment ? null : scenario, "", fragment ?? location.href.replace(/#.*/s, ""));
  };
  const own = { timer: setTimeout(() => void write().catch(() => undefined), pause) };
  pending = own;
}

/** The scenario of the present address, if it has one. Throws if the link is damaged. */
export async function recall(): Promise<Draft | undefined> {
  clearTimeout(pending?.timer);
  pending = undefined;
  if (location.hash.length > 1) return fromFragment(location.hash);
  return isDraft(history.state) ? history.state : undefined;
}
