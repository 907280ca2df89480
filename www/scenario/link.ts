// A scenario as a URL fragment: `#s1=` followed by its JSON, deflated and in base64url. With pinned designs, it is
// `#c1=` and the JSON of a `LinkState`. The zlib format ends in a checksum, which detects a truncated or altered link.
import { fromBase64 } from "../base64";
import { isDraft, leaves, type Draft } from "./draft";

export const MAX_DESIGNS = 4;
/** Replaces the leading # in a link that opens on a host page. */
export const OVERLAY_PREFIX = "#corelife-";
/** Longer URLs are truncated by mail programs and some browsers. */
const MAX_LINK_LENGTH = 30_000;
const MAX_JSON_BYTES = 4_000_000;

/** A scenario pinned for comparison. */
export interface Design extends Draft {
  name: string;
  scenario: Draft;
}

export interface LinkState {
  scenario: Draft;
  designs: Design[];
}

/** URL of the full calculator page. Only the site's own scripts set it. */
export let homeUrl: URL | undefined;

export function setHomeUrl(url: URL): void {
  homeUrl = url;
}

/** Returns a link to `homeUrl`, or without one to the current page, where the calculator opens as an overlay. */
export function linkTo(fragment: string): string {
  return (
    (homeUrl ?? location).href.replace(/#.*/s, "") + (homeUrl ? fragment : OVERLAY_PREFIX + fragment.slice(1))
  );
}

/** Encodes a scenario and designs as a URL fragment. Returns undefined if they are too large for a link. */
export async function toFragment(scenario: Draft, designs: Design[] = []): Promise<string | undefined> {
  const [prefix, contents] = designs.length > 0 ? ["#c1=", { scenario, designs }] : ["#s1=", scenario];
  if (leaves(contents).some(([, value]) => value instanceof Blob)) return undefined;
  const json = new Blob([JSON.stringify(contents)]);
  if (json.size > MAX_JSON_BYTES) return undefined;
  const bytes = new Uint8Array(
    await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer(),
  );
  if (bytes.length * (4 / 3) > MAX_LINK_LENGTH) return undefined;
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return prefix + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

const isDesign = (design: unknown): design is Design =>
  isDraft(design) && typeof design.name === "string" && isDraft(design.scenario);

/** Decodes a URL fragment. Throws, with a message for the user, if it holds no scenario. */
export async function readFragment(fragment: string): Promise<LinkState> {
  const [, kind, version, base64 = ""] = /^#([sc])(\d+)=(.*)/s.exec(fragment) ?? [];
  if (version && version !== "1") throw new Error("This link was made by a later release of Corelife.");
  try {
    const bytes = fromBase64(base64.replaceAll("-", "+").replaceAll("_", "/"));
    const inflated = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
    const contents = (await new Response(inflated.pipeThrough(sizeLimiter(MAX_JSON_BYTES))).json()) as Record<
      string,
      unknown
    >;
    const { scenario, designs } = kind === "c" ? contents : { scenario: contents, designs: [] };
    if (!isDraft(scenario) || !Array.isArray(designs) || !designs.every(isDesign))
      throw new Error("Not a scenario.");
    return { scenario, designs: designs.slice(0, MAX_DESIGNS) };
  } catch (cause) {
    throw new Error("This link is damaged; it may have been cut short when it was copied.", { cause });
  }
}

function sizeLimiter(maxBytes: number): TransformStream<Uint8Array, Uint8Array> {
  let size = 0;
  return new TransformStream({
    transform(chunk, controller) {
      size += chunk.length;
      if (size > maxBytes) controller.error(new Error("Too large."));
      else controller.enqueue(chunk);
    },
  });
}
