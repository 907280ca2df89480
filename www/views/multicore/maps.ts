// Heat maps of the cores.
import type { HeatMap } from "#wasm";
import type { TemplateResult } from "lit";
import type { ReportOf } from "../../engine/types";
import { number, percent } from "../../format";
import type { Figure } from "../../plots/figure";
import { labelInUnits } from "../../plots/in-units";
import { numberAt } from "../../scenario/draft";
import { convert, degrees } from "../../units";
import { figureChoice } from "../figure-choice";
import { lifePlayer } from "../life-player";
import type { CardContext, Result } from "../view";

type MulticoreReport = ReportOf<"multicore">;
type Context = CardContext<MulticoreReport>;

const MAX_LABELS = 150;

/** Returns the cores' boxes. An ageing table has no positions, so its cores are laid out in a near-square grid. */
function boxes({ scenario, report: { cores } }: Result<MulticoreReport>): HeatMap["boxes"] {
  const cols = numberAt(scenario, "cols") ?? Math.ceil(Math.sqrt(cores));
  return Array.from({ length: cores }, (_, core) => [core % cols, -Math.floor(core / cols), 1, 1]);
}

const coreName = (core: number): string => `Core ${core}`;

export function meshMap(context: Context): TemplateResult {
  const { kelvin, scales, firstFailureChance, cores, phases } = context.report;
  const quantities: [string, number[] | undefined, (value: number) => string][] = [
    ["Temperature (K)", kelvin, (value) => number(convert(value, "K"), 3)],
    ["Weibull scale (hours)", scales, (value) => number(convert(value, "hours"), 3)],
    ["Chance of failing first", firstFailureChance, (value) => percent(value)],
  ];
  const available = quantities.filter(([, values]) => values);
  const figure = (quantityIndex: number, caption: string) => (): Figure => {
    const [label, values = [], format] = quantities[quantityIndex] ?? [];
    return {
      title: "The healthy chip",
      caption,
      picture: {
        heatMap: {
          boxes: boxes(context),
          values,
          scale: { label, percent: quantityIndex === 2 },
          labels: format && cores <= MAX_LABELS ? values.map(format) : [],
        },
      },
      describeCell: (core) => [
        coreName(core),
        ...available.map(([name, all, text]) => `${labelInUnits(name)}: ${text(all?.[core] ?? 0)}`),
      ],
      table: () => ({
        columns: ["Core", ...available.map(([name]) => name)],
        rows: scales.map((_, core) => [core, ...available.map(([, all]) => all?.[core] ?? null)]),
      }),
    };
  };
  const averaged = phases > 1 ? " Averaged over the phases." : "";
  const first: Record<string, () => Figure> = kelvin
    ? { Temperature: figure(0, `Cores in the middle have more neighbours to heat them.${averaged}`) }
    : {
        "Life scale": figure(
          1,
          `The table gives no positions, so the cores stand in their order.${averaged}`,
        ),
      };
  return figureChoice(
    {
      ...first,
      "Fails first": figure(
        2,
        "Each core's chance of being the first to fail. The faster it ages, the likelier.",
      ),
    },
    context.dark,
  );
}

export function temperatureMap(result: Result<MulticoreReport>): Figure | undefined {
  const { kelvin } = result.report;
  if (!kelvin) return undefined;
  return {
    title: "The healthy chip",
    caption: `The hottest core is at ${degrees(Math.max(...kelvin))}.`,
    picture: { heatMap: { boxes: boxes(result), values: kelvin, scale: { label: "Temperature (K)" } } },
    table: () => ({ columns: ["Core", "Temperature (K)"], rows: kelvin.map((value, core) => [core, value]) }),
  };
}

export function meshLifePlayer(context: Context): TemplateResult {
  const { kelvin, scales } = context.report;
  const quantity = kelvin ? "Temperature (K)" : "Ageing rate, against core 0 when new";
  return lifePlayer(context, {
    boxes: boxes(context),
    name: coreName,
    values: kelvin ?? scales.map(() => 1),
    quantity,
  });
}
