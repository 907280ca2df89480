import { html } from "lit";
import { inputOf } from "../form/parts";
import type { Message } from "../form/state";

/** Copies `text` to the clipboard, or offers it in a text area if access is denied. Rejects if `text` rejects.
 * Call it synchronously in the click handler: Safari accepts asynchronous text only as a promise. */
export async function copy(text: Promise<string>, successMessage: string): Promise<Message> {
  try {
    const blob = text.then((text) => new Blob([text], { type: "text/plain" }));
    blob.catch(() => undefined);
    if (typeof ClipboardItem === "function")
      await navigator.clipboard.write([new ClipboardItem({ "text/plain": blob })]);
    else await navigator.clipboard.writeText(await text);
    return { text: successMessage };
  } catch {
    const more = html`<textarea
      rows="2"
      readonly
      aria-label="Text to copy"
      .value=${await text}
      @focus=${(event: Event) => inputOf(event).select()}
    ></textarea>`;
    return { text: "The browser keeps the clipboard closed, so copy it from here:", more };
  }
}
