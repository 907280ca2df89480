// Saves each tab's work, including its files, in IndexedDB. The page still works if storage is denied.
import { Editor, type Step } from "../element/editor";

const [DATABASE, STORE] = ["corelife", "work"];
/** The number of undo steps saved. It is small because each step may store its own copy of a file. */
const MOST_STEPS = 10;
const PAUSE_MS = 150;

interface Kept {
  now: Step;
  past: Step[];
  spareSeed: number;
  /** Time of saving. The most recently changed tab opens first. */
  time: number;
}

const finished = <Value>(request: IDBRequest<Value>): Promise<Value> =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error ?? new Error("The browser's storage failed."));
  });

let database: IDBDatabase | undefined;
const unsaved = new Set<Editor>();
let timer: ReturnType<typeof setTimeout> | undefined;
let onFailure = (): void => undefined;

function flush(): void {
  clearTimeout(timer);
  timer = undefined;
  if (!database || unsaved.size === 0) return;
  const transaction = database.transaction(STORE, "readwrite");
  transaction.onabort = onFailure;
  for (const [index, { now, past, spareSeed }] of [...unsaved].entries()) {
    const kept: Kept = { now, past: past.slice(-MOST_STEPS), spareSeed, time: Date.now() + index };
    if (typeof now.scenario.model === "string") transaction.objectStore(STORE).put(kept, now.scenario.model);
  }
  // Commit explicitly, or a closing page would drop the transaction.
  transaction.commit();
  unsaved.clear();
}

/** Returns every tab's saved editor, the most recent last. `failed` is called if a later save fails. */
export async function restoreWork(failed: () => void): Promise<Editor[]> {
  onFailure = failed;
  addEventListener("pagehide", flush);
  addEventListener("beforeunload", flush);
  document.addEventListener("visibilitychange", flush);
  try {
    const opening = indexedDB.open(DATABASE, 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
    database = await finished(opening);
    const all = (await finished(database.transaction(STORE).objectStore(STORE).getAll())) as Kept[];
    return all
      .sort((a, b) => a.time - b.time)
      .map(({ now, past, spareSeed }) => new Editor(now, past, spareSeed));
  } catch {
    return [];
  }
}

export function keepWork(editor: Editor): void {
  unsaved.delete(editor);
  unsaved.add(editor);
  timer ??= setTimeout(flush, PAUSE_MS);
}

export async function clearWork(): Promise<void> {
  const open = database;
  database = undefined;
  if (open) await finished(open.transaction(STORE, "readwrite").objectStore(STORE).clear());
}
