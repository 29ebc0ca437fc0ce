import { join } from "node:path";
import { generate, typescript } from "../test/support/languages.js";
import { must } from "../test/support/run.js";
import { ROOT, scratch } from "../test/support/scratch.js";

export async function* transitions(t) {
  const folder = scratch(t);
  await generate(typescript, folder, {
    "player.yml":
      "name: Player\nstates: [IDLE, PLAYING, PAUSED]\ntransitions:\n  IDLE: { play: PLAYING }\n  PLAYING: { pause: PAUSED, stop: IDLE }\n  PAUSED: { play: PLAYING, stop: IDLE }\n",
  });
  await typescript.build(folder);
  const { whip, xstate, jssm, bytes } = JSON.parse(
    await must(folder, process.execPath, [
      "--expose-gc",
      "--min-semi-space-size=64",
      join(ROOT, "bench/race.js"),
      join(folder, "out/PlayerStateMachine.js"),
    ]),
  );
  for (const [peer, rate, least] of [
    ["XState 5", xstate, 50],
    ["jssm", jssm, 1],
  ]) {
    yield {
      name: `generated TypeScript against ${peer}`,
      least,
      value: whip / rate,
      detail: `${(whip / 1e6).toFixed(1)} / ${(rate / 1e6).toFixed(2)} million a second`,
    };
  }
  // Any object takes 16 bytes or more. What is left below one byte is the measuring itself.
  yield { name: "allocation for a transition", most: 0.1, unit: " bytes", value: bytes };
}
