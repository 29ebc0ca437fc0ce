// Imported machines against XState itself.
import test from "ava";
import { seedsUpTo } from "../proving/support.js";
import { seeded } from "../support/random.js";
import { importTool } from "../support/tools.js";
import { imported, started } from "./support.js";
import { EVENTS, GUARDS, inVersion4, randomConfig } from "./xstate-configs.js";

const { createActor, createMachine, fromPromise } = await importTool("xstate");
const older = await importTool("xstate4");

/** XState with a clock, and with implementations that only leave marks. */
function startedInXState(json, answers, version) {
  const world = { marks: [], jobs: new Map(), timers: new Set(), now: 0 };
  const named = (pattern, make) =>
    Object.fromEntries((json.match(pattern) ?? []).map((name) => [name, make(name)]));
  const job = (name) => () => new Promise((done, failed) => world.jobs.set(name, { done, failed }));
  const machine = (version === 4 ? older.createMachine : createMachine)(JSON.parse(json), {
    actions: named(/\b(t|enterS|exitS)\d+/g, (name) => () => world.marks.push(name)),
    guards: named(/g\d/g, (name) => () => answers[name]),
    actors: named(/jobS\d+/g, (name) => fromPromise(job(name))),
    services: named(/jobS\d+/g, job),
  });
  const clock = {
    setTimeout: (fire, delay) =>
      [...world.timers.add({ fire, deadline: world.now + delay })].at(-1),
    clearTimeout: (timer) => world.timers.delete(timer),
  };
  return Object.assign(world, {
    actor: (version === 4 ? older.interpret : createActor)(machine, { clock }).start(),
  });
}

async function differenceFor(seed, json, text, version) {
  const [{ below, chance, pick }, answers] = [seeded(seed), { g0: true, g1: false, g2: true }];
  const [theirs, ours] = [
    startedInXState(json, answers, version),
    await started(text, ({ member }) => answers[member.name]),
  ];
  const { recording } = ours;
  for (let step = 0; step < 30; step++) {
    const { _nodes, configuration, status, done } = theirs.actor.getSnapshot();
    const leaves = [...(_nodes ?? configuration)]
      .filter(({ states }) => Object.keys(states).length === 0)
      .map(({ id }) => id);
    const [expected, actual] = [
      `${theirs.marks} | ${leaves.sort()}`,
      `${ours.calls().map(({ member }) => member.name)} | ${ours.states().sort()}`,
    ];
    if (actual !== expected)
      return `Seed ${seed}, step ${step}\nXState: ${expected}\nWhip:   ${actual}\n${json}\n${text}`;
    if (status === "done" || done) break;
    answers[pick(GUARDS)] = chance(50);
    const [timer, second] = [...theirs.timers].sort((a, b) => a.deadline - b.deadline);
    const [choice, task, outcome, event] = [
      below(10),
      pick([...recording.sandbox.tasks])?.task,
      pick(["done", "failed"]),
      pick(Object.keys(EVENTS)),
    ];
    if (choice < 2 && timer && timer.deadline !== second?.deadline) {
      recording.play({ kind: "wait", milliseconds: timer.deadline - theirs.now });
      theirs.now = timer.deadline;
      theirs.timers.delete(timer);
      timer.fire();
    } else if (choice < 4 && task) {
      recording.play({ kind: "task", task, outcome });
      theirs.jobs.get(task.name)[outcome](new Error("It failed."));
    } else if (ours.send(EVENTS[event])) theirs.actor.send({ type: event });
    await new Promise(setImmediate);
  }
  theirs.actor.stop();
  return undefined;
}

for (const version of [4, 5])
  test(`a random machine behaves as it does in XState ${version}, or is refused for a known reason`, async (t) => {
    const seen = { imported: 0, refused: 0, parallel: 0, yielding: 0 };
    for (const seed of seedsUpTo(process.env.CI ? 1500 : 500)) {
      const json = JSON.stringify(version === 4 ? inVersion4(seed) : randomConfig(seed));
      const { text, refusals, warnings } = await imported("flow.ts", `createMachine(${json})`, {
        version,
      });
      seen[text ? "imported" : "refused"]++;
      for (const refusal of refusals ?? [])
        t.regex(
          refusal,
          /all regions of|history from inside|may fire together|A \* that|A parallel machine that ends|leaves some regions|machine itself again/,
          `seed ${seed}\n${json}`,
        );
      if (!text || warnings.some(({ message }) => message.includes("XState 4 does not"))) continue;
      seen.parallel += Number(text.includes("parallel"));
      seen.yielding += Number(text.includes("!in("));
      const difference = await differenceFor(seed, json, text, version);
      if (difference) return t.fail(difference);
    }
    t.log(seen);
    t.true(seen.imported > 50 && (version === 4 || (seen.parallel > 20 && seen.yielding > 10)));
  });
