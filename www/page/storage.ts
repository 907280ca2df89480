// Saves each tab's work, including its files, in IndexedDB. The page still works if storage is denied.
import { Editor, type UndoState } from "../element/editor";

const [DATABASE, STORE] = ["corelife", "work"];
/** The number of undo steps saved. It is small because each step may store its own copy of a file. */
const MAX_UNDO_STEPS = 10;
const SAVE_DELAY_MS = 150;

interface StoredEditor {
  now: UndoState;
  past: UndoState[];
  spareSeed: number;
  /** Time of saving. The most recently changed tab opens first. */
  time: number;
}

const requestResult = <Value>(request: IDBRequest<Value>): Promise<Value> =>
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
    const stored: StoredEditor = {
      now,
      past: past.slice(-MAX_UNDO_STEPS),
      spareSeed,
      time: Date.now() + index,
    };
    if (typeof now.scenario.model === "string")
      transaction.objectStore(STORE).put(stored, now.scenario.model);
  }
  // Commit explicitly, or a closing page would drop the transaction.
  transaction.commit();
  unsaved.clear();
}

/** Returns every tab's saved editor, the most recent last. `failed` is called if a later save fails. */
export async function restoreWork(onSaveError: () => void): Promise<Editor[]> {
  onFailure = onSaveError;
  addEventListener("pagehide", flush);
  addEventListener("beforeunload", flush);
  document.addEventListener("visibilitychange", flush);
  try {
    const opening = indexedDB.open(DATABASE, 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
    database = await requestResult(opening);
    const all = (await requestResult(
      database.transaction(STORE).objectStore(STORE).getAll(),
    )) as StoredEditor[];
    return all
      .sort((a, b) => a.time - b.time)
      .map(({ now, past, spareSeed }) => new Editor(now, past, spareSeed));
  } catch {
    return [];
  }
}

export function saveWork(editor: Editor): void {
  unsaved.delete(editor);
  unsaved.add(editor);
  timer ??= setTimeout(flush, SAVE_DELAY_MS);
}

export async function clearWork(): Promise<void> {
  const open = database;
  database = undefined;
  if (open) await requestResult(open.transaction(STORE, "readwrite").objectStore(STORE).clear());
}
