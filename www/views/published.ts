// Published results for some presets, shown beside Corelife's own.
import { html, nothing } from "lit";
import type { Renderable } from "../form/state";
import { number } from "../format";
import { numberAt, type Draft } from "../scenario/draft";
import { presetNameOf } from "../scenario/presets";
import type { Result } from "./view";

interface PublishedResults {
  source: string;
  /** For each result: its path in the report, its published value, and its name. */
  figures: [path: string, value: number, name: string][];
  remark?: string;
}

const PUBLISHED: Record<string, PublishedResults | undefined> = {
  qualification: {
    source: "AEC-Q100 rev. H, table A7.1",
    figures: [["mission.testHours", 1393, "test hours for the mission"]],
  },
  "qualification-voltages": {
    source: "Microchip",
    figures: [["mission.testHours", 42_799, "test hours for the mission"]],
  },
  "qualification-three-failures": {
    source: "Texas Instruments",
    figures: [["fit", 849, "FIT"]],
    remark: "It takes 0 °C as 273 K.",
  },
  "qualification-times": {
    source: "the NIST/SEMATECH handbook",
    figures: [
      ["estimates.activationEnergyEv.value", 0.863, "energy in eV"],
      ["estimates.sigma.value", 0.772, "σ"],
      ["estimates.logLikelihood", -476.7089, "log-likelihood"],
    ],
  },
  "chip-fatigue": {
    source: "AEC-Q100 rev. H, table A7.1",
    figures: [["mttf.value", 15, "years for 1,034 test cycles"]],
  },
};

export function publishedRemark({ scenario, report }: Result): Renderable {
  const published = PUBLISHED[presetNameOf(scenario) ?? ""];
  if (!published) return nothing;
  const comparison = ([path, value, name]: PublishedResults["figures"][0], index: number): Renderable => {
    const computed = numberAt(report as unknown as Draft, path) ?? NaN;
    const digits = Math.max(String(Math.abs(value)).replace(/^0\.|\./, "").length + 1, 4);
    return html` <span class="published"
        >${name}, <b>${number(value, 9)}</b> and here <b>${number(computed, digits)}</b></span
      >${index + 1 < published.figures.length ? ";" : "."}`;
  };
  return html`<p class="remark">
    Published by ${published.source}:${published.figures.map(comparison)} ${published.remark}
  </p>`;
}
