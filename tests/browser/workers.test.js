// Workers that start late, fail to start, or crash.
import assert from "node:assert/strict";
import { test } from "node:test";
import { box, newPage, report, shared, shows } from "../support/browser.js";
import { example } from "../support/files.js";

/** A blank page with `Corelife.evaluate`. Its workers log their calls, and `window.meddle` may change each message. */
async function watchedPage(t, path = "embed.html?preset=none") {
  const page = await newPage(t);
  await page.addInitScript(() => {
    Object.assign(window, { calls: [], refusals: 0, made: 0 });
    window.Worker = class extends Worker {
      constructor(address) {
        if (window.refusals-- > 0) throw new Error("Too many threads.");
        super(address);
        this.number = window.made++;
      }

      async postMessage(message) {
        await window.meddle?.(message);
        window.calls.push([this.number, message.call?.name ?? message.type]);
        super.postMessage(message);
      }
    };
  });
  await page.goto(shared.home + path);
  return page;
}

const SAMPLED = { ...example("multicore"), solver: { trials: 2e6, seed: 1 } };

test("a run that is cancelled while its worker starts is never begun", async (t) => {
  const page = await watchedPage(t);
  const calls = await page.evaluate(async (scenario) => {
    const abort = new AbortController();
    window.meddle = ({ type }) => type === "start" && abort.abort();
    await window.Corelife.evaluate(scenario, { signal: abort.signal, workers: 1 }).catch(() => undefined);
    window.meddle = undefined;
    await window.Corelife.evaluate(scenario, { workers: 1 });
    return window.calls.map(([, name]) => name);
  }, example("redundancy"));
  assert.equal(calls.filter((name) => name === "plan").length, 1);
});

test("one failed start is tried again at once, and later failures are not blamed on a policy", async (t) => {
  const page = await watchedPage(t);
  const madeAfter = (refusals) =>
    page.evaluate(
      async ([refusals, scenario]) => {
        window.refusals = refusals;
        await window.Corelife.evaluate(scenario, { workers: 1 });
        return window.made;
      },
      [refusals, example("markov")],
    );
  assert.equal(await madeAfter(1), 1);

  const failing = await watchedPage(t);
  await failing.evaluate(() => {
    window.refusals = Infinity;
    document.body.innerHTML =
      '<corelife-calculator preset="redundancy" controls="load" plots="none"></corelife-calculator>';
  });
  await shows(failing, /A worker could not start.*Too many threads/);
  assert.equal(await failing.getByText(/policy/).count(), 0);
  await failing.evaluate(() => (window.refusals = 0));
  for (let load = 11; (await failing.evaluate(() => window.made)) === 0; load += 0.01) {
    await box(failing, "load").fill(load.toFixed(2));
    await report(failing);
  }
  await failing.getByText("A worker could not start").waitFor({ state: "detached" });
});

test("a panic is reported as a bug, and the next run works", async (t) => {
  const page = await watchedPage(t);
  const [message, trials] = await page.evaluate(async (scenario) => {
    window.meddle = ({ call }) => call?.name === "run" && (call.input = new Uint8Array());
    const { message } = await window.Corelife.evaluate(scenario, { workers: 1 }).catch((error) => error);
    window.meddle = undefined;
    return [message, (await window.Corelife.evaluate(scenario, { workers: 1 })).trials];
  }, SAMPLED);
  assert.match(message, /a bug of its own.*panicked at/);
  assert.equal(trials, 2e6);
});

test("a further worker solves for heat before it takes a batch, and then shares the search", async (t) => {
  const page = await watchedPage(t);
  const degradation = { search: { life: 5, find: "extraTiles" } };
  const scenario = { ...example("chip-spare-tiles"), degradation, solver: { trials: 2, seed: 1 } };
  const calls = await page.evaluate(async (scenario) => {
    await window.Corelife.evaluate(scenario, { workers: 2 });
    return window.calls.filter(([worker]) => worker === 1).map(([, name]) => name);
  }, scenario);
  assert.deepEqual(calls.slice(0, 3), ["start", "warmUp", "run"]);
  assert.ok(calls.length > 10);
});
