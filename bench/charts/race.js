// Runs the generated TypeScript in the folder that is its argument, and XState, in one process.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { importTool } from "../../test/support/tools.js";
import { median } from "../measure.js";

const load = (name) => import(pathToFileURL(join(process.argv[2], `${name}.js`)).href);
const [{ Player }, { Pair }, { Churn }, { createActor, createMachine }] = await Promise.all([
  load("Player"),
  load("Pair"),
  load("Churn"),
  importTool("xstate"),
]);

/** `round` sends two events, and says in how many of the two statuses the player plays. */
function rateOf(rounds, round) {
  const [began, expected] = [performance.now(), rounds];
  let playing = 0;
  for (let index = 0; index < rounds; index++) playing += round();
  if (playing !== expected)
    throw new Error(`It played in ${playing} statuses, and not in ${expected}.`);
  return (2 * rounds * 1000) / (performance.now() - began);
}

const pair = (first, second, event) => ({
  initial: first,
  states: { [first]: { on: { [event]: second } }, [second]: { on: { [event]: first } } },
});

/** `round` is for Whip's chart. In XState's, the second region takes `second`, which is sent after each toggle. */
function race(round, second) {
  const states = {
    Playback: pair("Paused", "Playing", "toggle"),
    Other: pair("Off", "On", second),
  };
  const actor = createActor(createMachine({ type: "parallel", states })).start();
  const send = (type) => (
    actor.send({ type }),
    Number(actor.getSnapshot().value.Playback === "Playing")
  );
  const turns = Array.from({ length: 35 }, () => [
    rateOf(200_000, round),
    rateOf(4000, () => send("toggle") + send(second)),
  ]);
  return {
    whip: median(turns.map(([own]) => own)),
    other: median(turns.map(([, theirs]) => theirs)),
  };
}

const [player, both] = [new Player(), new Pair()];
const apart = race(() => {
  player.toggle();
  const playing = Number(player.status.playback === "Playing");
  player.mute();
  return playing + Number(player.status.playback === "Playing");
}, "mute");
const rivals = race(() => {
  both.toggle();
  const playing = Number(both.status.playback === "Playing");
  both.toggle();
  return playing + Number(both.status.playback === "Playing");
}, "toggle");

const churn = new Churn({ hang: () => new Promise(() => {}) });
async function heapAfter(thousands) {
  for (let index = 0; index < thousands; index++) {
    for (let event = 0; event < 1000; event++) churn.again();
    await new Promise(setImmediate);
  }
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}
const before = await heapAfter(50);
const growth = (await heapAfter(1000)) - before;
churn.stop();
console.log(JSON.stringify({ ...apart, rivals, growth }));
