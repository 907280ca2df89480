// npm run bench [-- --caliper PATH] [--hotspot PATH] [--floorplan FILE --power FILE]
//   [--layers FILE --layers-power FILE] [--only GROUPS] [--each]
import { availableParallelism, cpus } from "node:os";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import "../scripts/build.mjs";

const { values } = parseArgs({
  options: {
    caliper: { type: "string" },
    hotspot: { type: "string" },
    floorplan: { type: "string" },
    power: { type: "string" },
    layers: { type: "string" },
    "layers-power": { type: "string" },
    only: { type: "string" },
    each: { type: "boolean", default: false },
  },
});
// These load the package and its npm dependencies, which exist only by now.
const [engine, sampling, { heat, transient }, { page }, { readers }, { startUp }] = [
  await import("./engine.mjs"),
  await import("./sampling.mjs"),
  await import("./heat.mjs"),
  await import("./page.mjs"),
  await import("./readers.mjs"),
  await import("./start-up.mjs"),
];

const groups = {
  mesh: () => engine.againstCaliper(values.caliper && resolve(values.caliper)),
  exact: engine.exactSolver,
  scaling: engine.scaling,
  tails: () => sampling.tails(values.each),
  large: sampling.largeChips,
  variance: sampling.varianceCuts,
  coverage: sampling.coverage,
  start: startUp,
  heat: () => heat(values),
  transient,
  readers,
  page: () => page(values.each),
};

console.log(`\n${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.version}\n`);
console.log("| Measure | Corelife | Comparison |\n| --- | --- | --- |");
for (const [name, group] of Object.entries(groups)) {
  if (values.only && !values.only.split(",").includes(name)) continue;
  for await (const [what, ours, against = ""] of group()) console.log(`| ${what} | ${ours} | ${against} |`);
}
