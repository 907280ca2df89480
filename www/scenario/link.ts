// A scenario as a URL fragment: `#s1=` and then its JSON, deflated and in URL-safe base 64.
// The deflate format ends in a checksum, so a link that was cut or altered is noticed.
import { fromBase64 } from "../base64";
import { isDraft, leaves, type Draft } from "./draft";

const PREFIX = "#s1=";
/** Longer addresses are cut by mail programs and some browsers. */
const LONGEST_LINK = 30_000;
const LARGEST_JSON = 4_000_000;

let home: URL | undefined;

/** Sets the address of the full calculator. Without one, links lead to the present page. */
export function setHome(address: URL): void {
  home = address;
}

/** The address of another file of the site, if the calculator came from one. */
export const siteFile = (name: string): string => (home ? new URL(name, home).href : name);

export function linkTo(fragment: string): string {
  return (home?.href ?? location.href.replace(/#.*/s, "")) + fragment;
}

/** Undefined if the scenario is too large for a link. */
export async function toFragment(scenario: Draft): Promise<string | undefined> {
  if (leaves(scenario).some(([, value]) => value instanceof Blob)) return undefined;
  const json = new Blob([JSON.stringify(scenario)]);
  if (json.size > LARGEST_JSON) return undefined;
  const bytes = new Uint8Array(
    await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer(),
  );
  if (bytes.length * (4 / 3) > LONGEST_LINK) return undefined;
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Throws, with a message for the user, if the fragment holds no scenario. */
export async function fromFragment(fragment: string): Promise<Draft> {
  if (/^#s\d+=/.test(fragment) && !fragment.startsWith(PREFIX))
    throw new Error("This link was made by a later release of Corelife.");
  try {
    if (!fragment.startsWith(PREFIX)) throw new Error("No prefix.");
    const base64 = fragment.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/");
    const bytes = fromBase64(base64);
    const inflated = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
    const scenario: unknown = await new Response(inflated.pipeThrough(limited(LARGEST_JSON))).json();
    if (!isDraft(scenario)) throw new Error("Not an object.");
    return scenario;
  } catch (cause) {
    throw new Error("This link is damaged; it may have been cut short when it was copied.", { cause });
  }
}

function limited(most: number): TransformStream<Uint8Array, Uint8Array> {
  let size = 0;
  return new TransformStream({
    transform(chunk, controller) {
      size += chunk.length;
      if (size > most) controller.error(new Error("Too large."));
      else controller.enqueue(chunk);
    },
  });
}
