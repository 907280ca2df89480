// A scenario as a URL fragment: `#s1=` and then its JSON, deflated and in URL-safe base 64. With designs to compare, it is
// `#c1=` and the JSON of a `Linked`. The deflate format ends in a checksum, so a link that was cut or altered is noticed.
import { fromBase64 } from "../base64";
import { isDraft, leaves, type Draft } from "./draft";

export const MOST_DESIGNS = 4;
/** In someone else's page, this stands between the # and the rest. */
export const GUEST_PREFIX = "#corelife-";
/** Longer addresses are cut by mail programs and some browsers. */
const LONGEST_LINK = 30_000;
const LARGEST_JSON = 4_000_000;

/** A scenario that was pinned, to compare others with. */
export interface Design extends Draft {
  name: string;
  scenario: Draft;
}

export interface Linked {
  scenario: Draft;
  designs: Design[];
}

/** The calculator's own page, where the site's own scripts know of one. */
export let home: URL | undefined;

export function setHome(address: URL): void {
  home = address;
}

/** Without a home, it leads to the present page, over which the calculator then opens. */
export function linkTo(fragment: string): string {
  return (home ?? location).href.replace(/#.*/s, "") + (home ? fragment : GUEST_PREFIX + fragment.slice(1));
}

/** Undefined if the scenario is too large for a link. */
export async function toFragment(scenario: Draft, designs: Design[] = []): Promise<string | undefined> {
  const [prefix, contents] = designs.length > 0 ? ["#c1=", { scenario, designs }] : ["#s1=", scenario];
  if (leaves(contents).some(([, value]) => value instanceof Blob)) return undefined;
  const json = new Blob([JSON.stringify(contents)]);
  if (json.size > LARGEST_JSON) return undefined;
  const bytes = new Uint8Array(
    await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer(),
  );
  if (bytes.length * (4 / 3) > LONGEST_LINK) return undefined;
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return prefix + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

const isDesign = (design: unknown): design is Design =>
  isDraft(design) && typeof design.name === "string" && isDraft(design.scenario);

/** Throws, with a message for the user, if the fragment holds no scenario. */
export async function readFragment(fragment: string): Promise<Linked> {
  const [, kind, version, base64 = ""] = /^#([sc])(\d+)=(.*)/s.exec(fragment) ?? [];
  if (version && version !== "1") throw new Error("This link was made by a later release of Corelife.");
  try {
    const bytes = fromBase64(base64.replaceAll("-", "+").replaceAll("_", "/"));
    const inflated = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
    const contents = (await new Response(inflated.pipeThrough(limited(LARGEST_JSON))).json()) as Record<
      string,
      unknown
    >;
    const { scenario, designs } = kind === "c" ? contents : { scenario: contents, designs: [] };
    if (!isDraft(scenario) || !Array.isArray(designs) || !designs.every(isDesign))
      throw new Error("Not a scenario.");
    return { scenario, designs: designs.slice(0, MOST_DESIGNS) };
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
