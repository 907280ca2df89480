// The Markov chain's state diagram, in a layered layout: a state's rank is its distance from the initial state.
import { html, nothing, svg, type SVGTemplateResult, type TemplateResult } from "lit";
import { number } from "../../format";
import { listAt, numberAt, valueAt, type Draft } from "../../scenario/draft";

const MAX_STATES = 30;
const MAX_ARROWS = 90;
const [HALF_WIDTH, HALF_HEIGHT] = [54, 19];
const NARROW_SCREEN = 600;

/** Spacing and arrow curvature for each layout direction: left to right here, top to bottom in `VERTICAL`. */
const HORIZONTAL = {
  start: "on the left",
  rank: 190,
  place: 96,
  margin: 84,
  bends: { far: 84, aside: 150, back: 34 },
};
const VERTICAL = {
  start: "at the top",
  rank: 84,
  place: 130,
  margin: 24,
  bends: { far: 160, aside: 84, back: 64 },
};
type Direction = typeof HORIZONTAL;

interface Node {
  name: string;
  kind: string;
  x: number;
  y: number;
  rank: number;
  place: number;
}

interface Arrow {
  from: number;
  to: number;
  rate: number;
}

function readGraph(scenario: Draft): { nodes: Node[]; arrows: Arrow[] } {
  const text = (path: string): string => {
    const value = valueAt(scenario, path);
    return typeof value === "string" ? value : "";
  };
  const nodes = listAt(scenario, "states").map((_, index) => ({
    name: text(`states.${index}.name`),
    kind: text(`states.${index}.kind`),
    x: 0,
    y: 0,
    rank: 0,
    place: 0,
  }));
  const find = (wanted: string): number => {
    const exact = nodes.findIndex(({ name }) => name === wanted);
    return exact < 0 ? nodes.findIndex(({ name }) => name.toLowerCase() === wanted.toLowerCase()) : exact;
  };
  const arrows = new Map<string, Arrow>();
  listAt(scenario, "transitions").forEach((_, index) => {
    const [from, to] = [find(text(`transitions.${index}.from`)), find(text(`transitions.${index}.to`))];
    arrows.set(`${from} ${to}`, {
      from,
      to,
      rate: (arrows.get(`${from} ${to}`)?.rate ?? 0) + (numberAt(scenario, `transitions.${index}.rate`) ?? 0),
    });
  });
  return { nodes, arrows: [...arrows.values()] };
}

function ranksOf(nodes: Node[], arrows: Arrow[]): Node[][] {
  const depths = new Map([[0, 0]]);
  for (const [state, depth] of depths) {
    for (const { to } of arrows.filter(({ from, to }) => from === state && !depths.has(to)))
      depths.set(to, depth + 1);
  }
  const ranks: Node[][] = [];
  nodes.forEach((node, index) => (ranks[depths.get(index) ?? 0] ??= []).push(node));
  return ranks;
}

/** Chooses the layout direction: top to bottom for a long, thin chain on a narrow screen. */
const directionFor = (ranks: Node[][]): Direction =>
  innerWidth < NARROW_SCREEN && ranks.length > 2 && ranks.every(({ length }) => length <= 2)
    ? VERTICAL
    : HORIZONTAL;

/** Positions the nodes, and returns the diagram's width and height. */
function layOut(ranks: Node[][], direction: Direction): [number, number] {
  const places = Math.max(...ranks.map(({ length }) => length));
  const orient = (along: number, aside: number): [number, number] =>
    direction === VERTICAL ? [aside, along] : [along, aside];
  const { margin, bends } = direction;
  const breadth = (places - 1) * direction.place + bends.far + 42;
  ranks.forEach((members, rank) =>
    members.forEach((node, place) => {
      const aside = breadth / 2 + (place - (members.length - 1) / 2) * direction.place;
      [node.rank, node.place] = [rank, place];
      [node.x, node.y] = orient(margin + rank * direction.rank, aside);
    }),
  );
  return orient(2 * margin + (ranks.length - 1) * direction.rank, breadth);
}

/** Draws a transition. It curves left if there is a reverse transition, or if it would cross other states. */
function drawArrow(
  from: Node,
  to: Node,
  rate: number,
  hasReverse: boolean,
  { bends }: Direction,
): SVGTemplateResult {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const length = Math.hypot(dx, dy);
  const [ranks, places] = [Math.abs(to.rank - from.rank), Math.abs(to.place - from.place)];
  const bend = ranks > 1 ? bends.far : ranks === 0 && places > 1 ? bends.aside : hasReverse ? bends.back : 0;
  const control = { x: from.x + dx / 2 + (bend * dy) / length, y: from.y + dy / 2 - (bend * dx) / length };
  const edgePoint = ({ x, y }: Node): string => {
    const reach = Math.max(
      Math.abs(control.x - x) / (HALF_WIDTH + 2),
      Math.abs(control.y - y) / (HALF_HEIGHT + 2),
    );
    return `${x + (control.x - x) / reach} ${y + (control.y - y) / reach}`;
  };
  const middle = { x: (from.x + to.x + 2 * control.x) / 4, y: (from.y + to.y + 2 * control.y) / 4 };
  return svg`<path d="M${edgePoint(from)}Q${control.x} ${control.y} ${edgePoint(to)}" marker-end="url(#tip)" /><text class="rate" x=${middle.x} y=${middle.y}>${number(rate, 3)}</text>`;
}

function drawNode({ name, kind, x, y }: Node): SVGTemplateResult {
  return svg`<g class=${kind}>
    <title>${name}</title>
    <rect x=${x - HALF_WIDTH} y=${y - HALF_HEIGHT} width=${2 * HALF_WIDTH} height=${2 * HALF_HEIGHT} rx=${kind === "failed" ? 3 : HALF_HEIGHT} />
    <text x=${x} y=${y}>${name.length > 14 ? `${name.slice(0, 13)}…` : name}</text>
  </g>`;
}

export function diagram(scenario: Draft): TemplateResult {
  const isDrawable =
    listAt(scenario, "states").length <= MAX_STATES && listAt(scenario, "transitions").length <= MAX_ARROWS;
  const { nodes, arrows } = readGraph(isDrawable ? scenario : {});
  const ranks = ranksOf(nodes, arrows);
  const direction = directionFor(ranks);
  const [width, height] = isDrawable ? layOut(ranks, direction) : [0, 0];
  const arrow = ({ from, to, rate }: Arrow): SVGTemplateResult | typeof nothing => {
    const [start, end] = [nodes[from], nodes[to]];
    return start && end
      ? drawArrow(
          start,
          end,
          rate,
          arrows.some((other) => other.from === to && other.to === from),
          direction,
        )
      : nothing;
  };
  return html`<section class="card padded">
    <h2>The chain</h2>
    ${
      isDrawable
        ? html`<p class="note">
              It starts ${direction.start}. Round states are up, dashed ones recovering, and square ones
              failed.
            </p>
            <div
              class="scroller whole"
              tabindex="0"
              role="img"
              aria-label="The states and transitions of the tables, as a diagram"
            >
              <svg
                class="diagram"
                viewBox="0 0 ${width} ${height}"
                .style=${`max-width: ${width}px; min-width: ${0.6 * width}px`}
              >
                <marker
                  id="tip"
                  viewBox="0 0 8 8"
                  refX="8"
                  refY="4"
                  markerWidth="7"
                  markerHeight="7"
                  orient="auto"
                >
                  <polygon points="0,0 8,4 0,8" />
                </marker>
                ${arrows.map(arrow)}${nodes.map(drawNode)}
              </svg>
            </div>`
        : html`<p class="note">
            A diagram is drawn for up to ${MAX_STATES} states and ${MAX_ARROWS} transitions.
          </p>`
    }
  </section>`;
}
