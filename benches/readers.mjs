// How the time to read a file grows with its size.
import { ScenarioError, evaluate, show, time } from "./measure.mjs";

/** @param {number} count @param {(index: number) => string} line */
const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("\n");

/** Each gives the files of a chip that has `scale` times as much to read.
 * @type {Record<string, (scale: number) => import("./measure.mjs").Fields>} */
const CHIPS = {
  "a trace of 1 and 10 million values": (scale) => ({
    floorplan: { text: lines(10, (block) => `b${block} 0.001 0.001`) },
    temperatures: {
      text: `${lines(10, (block) => `b${block}`).replaceAll("\n", " ")}\n${`${"345.25 ".repeat(10)}\n`.repeat(1e5 * scale)}`,
    },
  }),
  "2,000 and 20,000 blocks in one column": (scale) => ({
    floorplan: { text: lines(2000 * scale, (block) => `b${block} 0.01 1e-5 0 ${block}e-5`) },
    temperatures: { text: lines(2000 * scale, (block) => `b${block} 345`) },
  }),
  "1 and 10 MB of stray quotes and commas": (scale) => ({
    floorplan: { text: 'a "1,5" ,"""; '.repeat(7e4 * scale) },
    temperatures: { text: "a 345" },
  }),
};

/** @returns {AsyncGenerator<import("./measure.mjs").Row>} */
export async function* readers() {
  for (const [what, files] of Object.entries(CHIPS)) {
    /** @param {number} scale */
    async function read(scale) {
      const { floorplan, temperatures } = files(scale);
      const { text } = /** @type {{ text: string }} */ (temperatures);
      // A comment that differs keeps the engine from remembering the file.
      const run = (/** @type {number} */ number) =>
        evaluate({
          version: 1,
          model: "chip",
          floorplan,
          temperatures: { text: `# run ${number}\n${text}` },
        }).catch((/** @type {unknown} */ error) => {
          if (!(error instanceof ScenarioError)) throw error;
        });
      return time(run, 3);
    }
    const [small, large] = [await read(1), await read(10)];
    yield [`Reading ${what}`, `${show(small)} and ${show(large)} ms`, `${show(large / small)}×`];
  }
}
