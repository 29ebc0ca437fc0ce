// Runs the generated TypeScript in the folder that is its argument, and XState, in one process.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { importTool } from "../../test/support/tools.js";
import { median } from "../measure.js";

const load = (name) => import(pathToFileURL(join(process.argv[2], `${name}.js`)).href);
const [{ Player }, { Churn }, { createActor, createMachine }] = await Promise.all([
  load("Player"),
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

const player = new Player();
const pair = (first, second, event) => ({
  initial: first,
  states: { [first]: { on: { [event]: second } }, [second]: { on: { [event]: first } } },
});
const actor = createActor(
  createMachine({
    type: "parallel",
    states: { Playback: pair("Paused", "Playing", "toggle"), Sound: pair("Loud", "Muted", "mute") },
  }),
).start();
const [ours, theirs] = [[], []];
for (let turn = 0; turn < 35; turn++) {
  ours.push(
    rateOf(200_000, () => {
      player.toggle();
      const playing = Number(player.status.playback === "Playing");
      player.mute();
      return playing + Number(player.status.playback === "Playing");
    }),
  );
  theirs.push(
    rateOf(4000, () => {
      actor.send({ type: "toggle" });
      const playing = Number(actor.getSnapshot().value.Playback === "Playing");
      actor.send({ type: "mute" });
      return playing + Number(actor.getSnapshot().value.Playback === "Playing");
    }),
  );
}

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
console.log(JSON.stringify({ whip: median(ours), other: median(theirs), growth }));
