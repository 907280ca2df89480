// Partial files, which cover only a few of a chip's blocks (such as a pasted line) and must not replace a full file.
import type { Report } from "../../engine/types";
import { counted, number } from "../../format";
import { edited, type Draft } from "../../scenario/draft";
import type { FilePreview } from "#wasm";
import { withEdit } from "./edits";

const MOST_NAMED = 3;

/** Returns the chip's blocks, or none if the scenario or the report (which may lag behind) is of another model. */
const blocksOf = (scenario: Draft, report: Report | undefined) =>
  report?.model === "chip" && scenario.model === "chip" ? report.blocks : [];

/** Returns whether the file would replace one in the scenario but covers too few blocks to do so. */
export function isFragment(
  { kind, values }: FilePreview,
  text: string,
  scenario: Draft,
  report: Report | undefined,
): boolean {
  const isOneLine = !/[\r\n]/.test(text.trim());
  if (kind === "floorplan") return isOneLine && (scenario.floorplan ?? scenario.mcpat) !== undefined;
  const needed = blocksOf(scenario, report).filter(({ passive }) => !passive).length;
  const hasFile = (scenario.power ?? scenario.temperatures ?? scenario.mcpat) !== undefined;
  return hasFile && values.length > 0 && (values.length < needed || (isOneLine && needed === 0));
}

/** Converts a partial file to block edits. Returns undefined unless it gives powers for a subset of the blocks. */
export function asEdits(
  { values, holds }: FilePreview,
  scenario: Draft,
  report: Report | undefined,
): { changes: Draft; text: string } | undefined {
  const blocks = blocksOf(scenario, report);
  const needed = blocks.filter(({ passive }) => !passive).length;
  if (holds === "temperatures" || values.length === 0 || values.length >= needed) return undefined;
  let changed = scenario;
  for (const [name, watts] of values) {
    const [block, namesake] = blocks.filter((block) => block.name.toLowerCase() === name.toLowerCase());
    if (block?.givenWatts === undefined || namesake) return undefined;
    changed = edited(changed, withEdit(changed, block, { watts }));
  }
  const named = values.slice(0, MOST_NAMED).map(([name, watts]) => `${name} to ${number(watts, 6)} W`);
  const more = values.length > MOST_NAMED ? `, and ${counted(values.length - MOST_NAMED, "more block")}` : "";
  return {
    changes: { edits: changed.edits },
    text: `Set ${named.join(", ")}${more}. The other blocks keep their power.`,
  };
}
