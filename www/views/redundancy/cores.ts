// Draws the cores by state: required, other active, spare and failed.
import type { TemplateResult } from "lit";
import type { ReportOf } from "../../engine/types";
import { count, countWithNoun, percent } from "../../format";
import { numberAt } from "../../scenario/draft";
import { eventPlayer, square } from "../event-player";
import type { CardContext } from "../view";

const MAX_SQUARES = 1024;
/** The drawing's width divided by its height. */
const ASPECT_RATIO = 2.2;

export function coresCard(context: CardContext<ReportOf<"redundancy">>): TemplateResult {
  const { workingCores, load } = context.report;
  const [cores, active = 0, required = 0] = [
    numberAt(context.scenario, "cores") ?? 0,
    workingCores[0],
    workingCores.at(-1),
  ];
  const coresPerSquare = Math.ceil(cores / MAX_SQUARES);
  const squares = Math.ceil(cores / coresPerSquare);
  const rows = Math.max(Math.round(Math.sqrt(squares / ASPECT_RATIO)), 1);
  const columns = Math.ceil(squares / rows);
  return eventPlayer(context, (events) => {
    const states = Array.from({ length: cores }, (_, core): string => (core < active ? "working" : "spare"));
    for (const { unit, kind } of events) states[unit] = kind === "fails" ? "failed" : "working";
    const [working = 0, spares = 0, failed = 0] = ["working", "spare", "failed"].map(
      (wanted) => states.filter((state) => state === wanted).length,
    );
    let toMark = required;
    const kinds = states.map((state) => (state === "working" && toMark-- > 0 ? "needed" : state));
    return {
      title: "The cores",
      caption: `The chip lives while any ${count(required)} work. A spare takes a failed core's place.${coresPerSquare > 1 ? ` Each square is ${coresPerSquare} cores.` : ""}`,
      size: [columns, rows],
      shapes: kinds
        .filter((_, core) => core % coresPerSquare === 0)
        .map((kind, index) => square((index % columns) + 0.5, Math.floor(index / columns) + 0.5, 0.82, kind)),
      legend: { needed: "Needed", working: "Also active", spare: "Spare", failed: "Failed" },
      description: `${countWithNoun(working, "core")} at work, ${percent(load / working, 2)} busy; ${count(spares)} waiting, and ${count(failed)} failed.`,
    };
  });
}
