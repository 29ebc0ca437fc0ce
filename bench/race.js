// One machine in generated TypeScript, in XState and in jssm, in a process of its own.
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { median } from "./measure.js";

const requireTool = createRequire(new URL("../test/tools/", import.meta.url));
const { createActor, createMachine } = requireTool("xstate");
const { PlayerStateMachine } = await import(pathToFileURL(process.argv[2]).href);

const player = new PlayerStateMachine();
const actor = createActor(
  createMachine({
    initial: "IDLE",
    states: {
      IDLE: { on: { play: "PLAYING" } },
      PLAYING: { on: { pause: "PAUSED", stop: "IDLE" } },
      PAUSED: { on: { play: "PLAYING", stop: "IDLE" } },
    },
  }),
).start();
const peer = requireTool("jssm").from(
  "IDLE 'play' -> PLAYING; PLAYING 'pause' -> PAUSED; PLAYING 'stop' -> IDLE; PAUSED 'play' -> PLAYING; PAUSED 'stop' -> IDLE;",
);
const [PLAY, PAUSE, STOP] = ["play", "pause", "stop"].map((type) => ({ type }));

function whipLaps(laps) {
  for (let lap = 0; lap < laps; lap++)
    if (player.play() !== "PLAYING" || player.pause() !== "PAUSED" || player.stop() !== "IDLE")
      throw new Error("A transition was not taken.");
}

function xstateLaps(laps) {
  for (let lap = 0; lap < laps; lap++) {
    actor.send(PLAY);
    actor.send(PAUSE);
    actor.send(STOP);
  }
}

function jssmLaps(laps) {
  for (let lap = 0; lap < laps; lap++)
    if (!peer.action("play") || !peer.action("pause") || !peer.action("stop"))
      throw new Error("A transition was not taken.");
}

function perSecond(run, laps) {
  const began = performance.now();
  run(laps);
  return (laps * 3 * 1000) / (performance.now() - began);
}

const rounds = Array.from({ length: 7 }, () => [
  perSecond(whipLaps, 2_000_000),
  perSecond(xstateLaps, 30_000),
  perSecond(jssmLaps, 1_000_000),
]);

// Few enough that no collection could hide an allocation.
const LAPS = 100_000;
globalThis.gc();
const before = process.memoryUsage().heapUsed;
whipLaps(LAPS);
const bytes = Math.max(0, process.memoryUsage().heapUsed - before) / (LAPS * 3);
console.log(
  JSON.stringify({
    whip: median(rounds.map(([own]) => own)),
    xstate: median(rounds.map(([, other]) => other)),
    jssm: median(rounds.map(([, , other]) => other)),
    bytes,
  }),
);
