// Partial files, which cover only a few of a chip's blocks (such as a pasted line) and must not replace a full file.
import type { Report } from "../../engine/types";
import { countWithNoun, number } from "../../format";
import { withChanges, type Draft } from "../../scenario/draft";
import type { FilePreview } from "#wasm";
import { withEdit } from "./edits";

const MAX_NAMED = 3;

/** Returns the chip's blocks, or none if the scenario or the report (which may lag behind) is of another model. */
const blocksOf = (scenario: Draft, report: Report | undefined) =>
  report?.model === "chip" && scenario.model === "chip" ? report.blocks : [];

/** Returns whether the file would replace one in the scenario but covers too few blocks to do so. */
export function isPartialFile(
  { kind, values }: FilePreview,
  text: string,
  scenario: Draft,
  report: Report | undefined,
): boolean {
  const isOneLine = !/[\r\n]/.test(text.trim());
  if (kind === "floorplan") return isOneLine && (scenario.floorplan ?? scenario.mcpat) !== undefined;
  const activeBlocks = blocksOf(scenario, report).filter(({ passive }) => !passive).length;
  const hasFile = (scenario.power ?? scenario.temperatures ?? scenario.mcpat) !== undefined;
  return hasFile && values.length > 0 && (values.length < activeBlocks || (isOneLine && activeBlocks === 0));
}

/** Converts a partial file to block edits. Returns undefined unless it gives powers for a subset of the blocks. */
export function asEdits(
  { values, holds }: FilePreview,
  scenario: Draft,
  report: Report | undefined,
): { changes: Draft; text: string } | undefined {
  const blocks = blocksOf(scenario, report);
  const activeBlocks = blocks.filter(({ passive }) => !passive).length;
  if (holds === "temperatures" || values.length === 0 || values.length >= activeBlocks) return undefined;
  let changed = scenario;
  for (const [name, watts] of values) {
    const [block, duplicate] = blocks.filter((block) => block.name.toLowerCase() === name.toLowerCase());
    if (block?.givenWatts === undefined || duplicate) return undefined;
    changed = withChanges(changed, withEdit(changed, block, { watts }));
  }
  const named = values.slice(0, MAX_NAMED).map(([name, watts]) => `${name} to ${number(watts, 6)} W`);
  const more =
    values.length > MAX_NAMED ? `, and ${countWithNoun(values.length - MAX_NAMED, "more block")}` : "";
  return {
    changes: { edits: changed.edits },
    text: `Set ${named.join(", ")}${more}. The other blocks keep their power.`,
  };
}
