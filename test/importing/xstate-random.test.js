// Imported machines against XState itself. The generator goes towards each place where XState differs from a chart.
import test from "ava";
import { isHistory, isInside, randomStates, randomTargets } from "../chart/random-tree.js";
import { seedsUpTo } from "../proving/support.js";
import { seeded } from "../support/random.js";
import { importTool } from "../support/tools.js";
import { imported, started } from "./support.js";

const { createActor, createMachine, fromPromise } = await importTool("xstate");
const EVENTS = { a: "a", "a.b": "aB", c: "c" };
const GUARDS = ["g0", "g1", "g2"];

function randomConfig(seed) {
  const random = seeded(seed);
  const { below, chance, pick, times } = random;
  const all = randomStates(random, 3 + below(9));
  if (seed % 8 === 0 && all[0].children.every(({ kind }) => kind !== "final"))
    all[0].kind = "parallel";
  const [nested, isBare, hasWork] = [all.slice(1), seed % 2 === 0, seed % 3 > 0];
  let marks = 0;
  const path = (source, target) =>
    target.parent === source
      ? `.${target.name}`
      : target.parent === source.parent
        ? target.name
        : `#${target.name}`;
  const transition = (source, isGuarded = chance(40)) => {
    const near = nested.filter(
      (each) => each === source || each.parent === source.parent || isInside(each, source),
    );
    const targets = chance(20) ? [] : randomTargets(random, chance(70) ? near : nested);
    return {
      ...(targets.length > 0 && {
        target: targets.map((each) => path(source, each)),
        reenter: Boolean(source.parent) && chance(25),
      }),
      ...(isGuarded && { guard: pick([pick(GUARDS), { type: pick(GUARDS) }]) }),
      actions: { type: `t${++marks}` },
    };
  };
  const some = (source) => times(1, 2, () => transition(source));
  const configOf = (state) => {
    const { name, kind, parent, children } = state;
    if (isHistory(state))
      return {
        id: name,
        type: "history",
        history: kind === "history" ? "shallow" : "deep",
        ...(chance(50) && { target: pick(parent.children).name }),
      };
    const descriptors = [
      ...Object.keys(EVENTS),
      ...Object.keys(EVENTS),
      "a.*",
      ...(hasWork ? [] : ["*"]),
    ];
    const isBusy = kind !== "final" && !(kind === "parallel" && isBare);
    // These lead only onwards, so that they never loop.
    const later =
      (parent?.kind === "state" && parent.children.slice(parent.children.indexOf(state) + 1)) || [];
    const onwards = () => ({
      target: pick(later).name,
      actions: `t${++marks}`,
      ...(chance(60) && { guard: pick(GUARDS) }),
    });
    return {
      id: name,
      ...(kind !== "state" && { type: kind }),
      ...(kind === "state" &&
        children.length > 0 && {
          initial: pick(children.filter((each) => each.kind !== "final")).name,
        }),
      ...((isBusy || kind === "final") && {
        entry: `enter${name}`,
        exit: [{ type: `exit${name}` }],
      }),
      ...(kind !== "final" && {
        on: Object.fromEntries(times(0, 2, () => [pick(descriptors), some(state)])),
      }),
      ...(isBusy &&
        hasWork &&
        chance(20) && { after: { [1000 + all.indexOf(state) ** 2 * 7]: some(state) } }),
      ...(isBusy &&
        hasWork &&
        chance(15) && {
          invoke: { src: `job${name}`, onDone: some(state), onError: transition(state, false) },
        }),
      ...(isBusy && later.length > 0 && chance(15) && { always: onwards() }),
      ...(children.length > 0 && later.length > 0 && chance(50) && { onDone: onwards() }),
      states: Object.fromEntries(
        all.filter((each) => each.parent === state).map((each) => [each.name, configOf(each)]),
      ),
    };
  };
  return configOf(all[0]);
}

/** XState with a clock, and with implementations that only leave marks. */
function startedInXState(json, answers) {
  const world = { marks: [], jobs: new Map(), timers: new Set(), now: 0 };
  const named = (pattern, make) =>
    Object.fromEntries((json.match(pattern) ?? []).map((name) => [name, make(name)]));
  const machine = createMachine(JSON.parse(json), {
    actions: named(/\b(t|enterS|exitS)\d+/g, (name) => () => world.marks.push(name)),
    guards: named(/g\d/g, (name) => () => answers[name]),
    actors: named(/jobS\d+/g, (name) =>
      fromPromise(() => new Promise((done, failed) => world.jobs.set(name, { done, failed }))),
    ),
  });
  const clock = {
    setTimeout: (fire, delay) =>
      [...world.timers.add({ fire, deadline: world.now + delay })].at(-1),
    clearTimeout: (timer) => world.timers.delete(timer),
  };
  return Object.assign(world, { actor: createActor(machine, { clock }).start() });
}

async function differenceFor(seed, json, text) {
  const [{ below, chance, pick }, answers] = [seeded(seed), { g0: true, g1: false, g2: true }];
  const [theirs, ours] = [
    startedInXState(json, answers),
    await started(text, ({ member }) => answers[member.name]),
  ];
  const { recording } = ours;
  for (let step = 0; step < 30; step++) {
    const { _nodes, status } = theirs.actor.getSnapshot();
    const leaves = _nodes
      .filter(({ states }) => Object.keys(states).length === 0)
      .map(({ id }) => id);
    const [expected, actual] = [
      `${theirs.marks} | ${leaves.sort()}`,
      `${ours.calls().map(({ member }) => member.name)} | ${ours.states().sort()}`,
    ];
    if (actual !== expected)
      return `Seed ${seed}, step ${step}\nXState: ${expected}\nWhip:   ${actual}\n${json}\n${text}`;
    if (status === "done") break;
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

test("a random machine behaves as it does in XState, or is refused for a known reason", async (t) => {
  const seen = { imported: 0, refused: 0, parallel: 0, yielding: 0 };
  for (const seed of seedsUpTo(process.env.CI ? 1500 : 500)) {
    const json = JSON.stringify(randomConfig(seed));
    const { text, refusals } = await imported("flow.json", json);
    seen[text ? "imported" : "refused"]++;
    for (const refusal of refusals ?? [])
      t.regex(
        refusal,
        /all regions of|history from inside|may fire together|A \* that|A parallel machine that ends/,
        `seed ${seed}\n${json}`,
      );
    if (!text) continue;
    seen.parallel += Number(text.includes("parallel"));
    seen.yielding += Number(text.includes("!in("));
    const difference = await differenceFor(seed, json, text);
    if (difference) return t.fail(difference);
  }
  t.log(seen);
  t.true(seen.imported > 80 && seen.parallel > 20 && seen.yielding > 10);
});
