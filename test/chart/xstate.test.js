// The interpreter shares its lowering with the printers, so it cannot judge that. XState shares no code with Whip.
import test from "ava";
import { areRivals } from "../../build/chart/model/rivals.js";
import { transitionsOf, triggerKeyOf } from "../../build/chart/model/structure.js";
import { groupBy } from "../../build/support/group.js";
import { ChartRunner } from "../../build/chart/interpreter/runner.js";
import { readSource } from "../../build/compiler/read.js";
import { seeded } from "../support/random.js";
import { importTool } from "../support/tools.js";
import {
  EVENTS,
  ancestorsOf,
  isHistory,
  isInside,
  printStates,
  printTargets,
  randomStates,
  randomTargets,
  regionOf,
} from "./random-tree.js";

const { and, assign, createActor, createMachine, enqueueActions, fromPromise, stateIn } =
  await importTool("xstate");

/**
 * Whether XState leaves the same states as SCXML. It does not leave a parallel state for a transition inside it,
 * and it goes by the states that a history stands for.
 */
function isAlike(source, target) {
  if (isHistory(target))
    return (
      source !== target.parent && !isInside(source, target.parent) && isAlike(source, target.parent)
    );
  if (isInside(target, source)) return source.kind !== "parallel";
  return ancestorsOf(source).find((each) => isInside(target, each)).kind !== "parallel";
}

/**
 * Once a region takes an event, XState does not ask the states around it. That shows where a third region
 * overrules the first: in SCXML, the outer state's transition still fires.
 */
function mayHide(state, event) {
  const around = ancestorsOf(state);
  const [first, last] = [
    around.findIndex(({ kind }) => kind === "parallel"),
    around.findLastIndex(({ kind }) => kind === "parallel"),
  ];
  return first >= 0 && around.slice(first, last).some((outer) => takes(outer, event));
}

const takes = ({ transitions }, event) => transitions.some(({ trigger }) => trigger === event);

/** Each transition has a guard on `n` or a state, marks itself, and may raise an event while `fuel` lasts. */
function randomFlow(seed) {
  const random = seeded(seed);
  const { below, chance, pick, times } = random;
  const all = randomStates(random, 8 + below(12));
  const nested = all.slice(1);
  const states = nested.filter((each) => !isHistory(each));
  let tags = 0;
  // Every other chart keeps an event to one region, but for a rare slip: the program is simpler for those.
  const isKeptOut = (state, event) =>
    seed % 2 === 1 &&
    all.some((other) => takes(other, event) && regionOf(other) !== regionOf(state)) &&
    chance(95);
  for (const state of [all[0], ...states]) {
    if (state.kind === "state" && state.children.length > 0)
      state.initial = [pick(state.children.filter(({ kind }) => kind !== "final"))];
    if (state.kind === "final") continue;
    const add = (trigger, { stays = false, isGuarded = chance(50), burnsFuel = false } = {}) => {
      const candidates = nested.filter(
        (target) =>
          isAlike(state, target) && (target.kind !== "final" || target.parent.parent || chance(20)),
      );
      if (
        candidates.length === 0 ||
        state.transitions.some((each) => each.trigger === trigger && !each.guard)
      )
        return;
      const guard = (isGuarded || burnsFuel) && {
        modulus: 2 + below(3),
        inState: chance(30) && pick(states),
        burnsFuel,
      };
      const raises = chance(20) && pick(EVENTS);
      state.transitions.push({
        trigger,
        guard,
        raises,
        tag: ++tags,
        targets: stays ? [] : randomTargets(random, candidates),
      });
    };
    for (const event of times(0, 3, () => pick(EVENTS)))
      if (!mayHide(state, event) && !isKeptOut(state, event)) add(event);
    // XState lets a transition without a target hide that of a state around its region, so only leaves take `stay`.
    if (state.children.length === 0 && chance(50) && !isKeptOut(state, "stay"))
      add("stay", { stays: true });
    // For these, XState asks regions in the order in which they were entered, and not in written order.
    if (chance(25) && ancestorsOf(state).every(({ kind }) => kind !== "parallel"))
      add("", { burnsFuel: true });
    if (state.parent && state.children.length > 0 && chance(60)) add("done", { burnsFuel: true });
    if (chance(20)) add("after");
    if (chance(15)) [(state.runs = true), add("result"), add("failure")];
  }
  for (const history of nested.filter(isHistory))
    history.initial = [
      pick(
        history.kind === "history"
          ? history.parent.children
          : states.filter((each) => isInside(each, history.parent)),
      ),
    ];
  return all;
}

/** No two timers tie, as XState starts them in the middle of a step. */
const delayOf = ({ name }) => 1000 + Number(name.slice(1)) ** 2 * 7;

function sourceOf(all) {
  const lineOf = (state, { trigger, guard, raises, tag, targets }) => {
    const head =
      {
        done: `${state.name}.done`,
        after: `after(${delayOf(state)}ms)`,
        result: `job${state.name}.done`,
        failure: `job${state.name}.failed`,
      }[trigger] ?? trigger;
    const conditions = guard && [
      `(n + ${tag}) % ${guard.modulus} == 0`,
      guard.inState && `in(${guard.inState.name})`,
      guard.burnsFuel && "fuel > 0",
    ];
    const action = [
      `mark("${tag}")`,
      "n += 1",
      guard.burnsFuel && "fuel -= 1",
      raises && `if (fuel > 0) { fuel -= 1; raise ${raises} }`,
    ];
    return `${head} ${guard ? `[${conditions.filter(Boolean).join(" && ")}]` : ""} ${printTargets(targets)} { ${action.filter(Boolean).join("; ")} }`;
  };
  const linesOf = (state) => [
    ...(state.parent
      ? [`Entry { mark("+${state.name}") }`, `Exit { mark("-${state.name}") }`]
      : [...EVENTS, "stay"]
          .filter((event) => !all.some((each) => takes(each, event)))
          .map((event) => `${event} [false] nil {}`)),
    ...(state.runs ? [`Run job${state.name}()`] : []),
    ...state.transitions.map((each) => lineOf(state, each)),
  ];
  const tasks = all.filter(({ runs }) => runs).map(({ name }) => `task job${name}()`);
  return [
    "%chart Flow",
    "var n: Int = 0",
    "var fuel: Int = 60",
    "action mark(text: String)",
    ...tasks,
    printStates(all, linesOf),
  ].join("\n");
}

function configOf(all, state, world) {
  const idsOf = (targets) => targets.map(({ name }) => `#${name}`);
  if (isHistory(state))
    return {
      id: state.name,
      type: "history",
      history: state.kind === "history" ? "shallow" : "deep",
      target: idsOf(state.initial)[0],
    };
  const mark = (text) => () => world.marks.push(text);
  const transitionOf = ({ guard, raises, tag, targets }) => ({
    ...(targets.length > 0 && { target: idsOf(targets), reenter: targets.includes(state) }),
    ...(guard && {
      guard: and([
        ({ context: { n, fuel } }) =>
          (n + tag) % guard.modulus === 0 && (!guard.burnsFuel || fuel > 0),
        ...(guard.inState ? [stateIn(`#${guard.inState.name}`)] : []),
      ]),
    }),
    actions: [
      mark(String(tag)),
      assign(({ context: { n, fuel } }) => ({ n: n + 1, fuel: guard.burnsFuel ? fuel - 1 : fuel })),
      enqueueActions(({ context: { fuel }, enqueue }) => {
        if (!raises || fuel <= 0) return;
        enqueue.assign({ fuel: fuel - 1 });
        enqueue.raise({ type: raises });
      }),
    ],
  });
  const on = (trigger) =>
    state.transitions.filter((each) => each.trigger === trigger).map(transitionOf);
  const present = (entries) =>
    Object.fromEntries(entries.filter(([, transitions]) => transitions.length > 0));
  const job = fromPromise(
    () => new Promise((resolve, reject) => world.jobs.set(state.name, { resolve, reject })),
  );
  return {
    id: state.name,
    ...(state.kind !== "state" && { type: state.kind }),
    ...(state.initial && { initial: state.initial[0].name }),
    ...(state.parent && { entry: mark(`+${state.name}`), exit: mark(`-${state.name}`) }),
    // Without a last transition, an error that no guard takes would end the actor.
    ...(state.runs && {
      invoke: { src: job, onDone: on("result"), onError: [...on("failure"), {}] },
    }),
    ...present([["always", on("")]]),
    on: present([
      ...[...EVENTS, "stay"].map((event) => [event, on(event)]),
      [`xstate.done.state.${state.name}`, on("done")],
    ]),
    after: present([[delayOf(state), on("after")]]),
    states: Object.fromEntries(
      all
        .filter(({ parent }) => parent === state)
        .map((each) => [each.name, configOf(all, each, world)]),
    ),
  };
}

/** A clock, and the tasks that run. `tick` fires the next timer. */
function makeWorld() {
  const world = { marks: [], jobs: new Map(), now: 0, timers: new Set() };
  world.schedule = (milliseconds, action) => {
    const timer = { deadline: world.now + milliseconds, action };
    return world.timers.add(timer) && timer;
  };
  world.tick = () => {
    const [next, second] = [...world.timers].sort((a, b) => a.deadline - b.deadline);
    if (!next || next.deadline === second?.deadline) return;
    world.timers.delete(next);
    world.now = next.deadline;
    next.action();
  };
  return world;
}

async function compare(seed) {
  const all = randomFlow(seed);
  const [source, ours, theirs] = [sourceOf(all), makeWorld(), makeWorld()];
  const { machine: chart, diagnostics } = await readSource("flow.sm", source);
  if (!chart)
    throw new Error(
      `${diagnostics.find(({ severity }) => severity === "error").message}\n${source}`,
    );
  const runner = new ChartRunner(chart, {
    call: (_, [text]) => void ours.marks.push(text),
    launch: ({ task, succeed, fail }) => (
      ours.jobs.set(task.name.slice(3), { resolve: succeed, reject: fail }),
      () => {}
    ),
    now: () => ours.now,
    schedule: (milliseconds, action) =>
      ours.timers.delete.bind(ours.timers, ours.schedule(milliseconds, action)),
    log() {},
  });
  const clock = {
    setTimeout: (action, milliseconds) => theirs.schedule(milliseconds, action),
    clearTimeout: (timer) => theirs.timers.delete(timer),
  };
  const actor = createActor(
    createMachine({ ...configOf(all, all[0], theirs), context: { n: 0, fuel: 60 } }),
    { clock },
  );
  const { below, pick } = seeded(seed);
  runner.start();
  actor.start();
  let marks = 0;
  for (let step = 0; step < 40; step++) {
    const { _nodes, context, status } = actor.getSnapshot();
    const expected = [
      theirs.marks.splice(0),
      _nodes
        .map(({ id }) => id)
        .filter((id) => id !== "S0")
        .sort(),
      context.n,
      status === "done",
    ];
    const actual = [
      ours.marks.splice(0),
      runner.status.active.map(({ name }) => name).sort(),
      [...runner.status.variables.values()][0],
      runner.status.finished,
    ];
    if (JSON.stringify(actual) !== JSON.stringify(expected))
      return {
        difference: `Seed ${seed}, step ${step}:\n${source}\nXState: ${expected.join(" | ")}\nWhip:   ${actual.join(" | ")}`,
      };
    marks += actual[0].length;
    if (status === "done") break;
    const [choice, event, job, outcome] = [
      below(10),
      pick([...EVENTS, "stay"]),
      pick([...ours.jobs.keys(), ""]),
      pick(["resolve", "reject"]),
    ];
    for (const world of [ours, theirs]) {
      if (choice < 2) world.tick();
      else if (choice < 4) world.jobs.get(job)?.[outcome](new Error("It failed."));
    }
    if (choice >= 4) [runner.send({ name: event, args: [] }), actor.send({ type: event })];
    await new Promise(setImmediate);
  }
  actor.stop();
  const offered = [...groupBy(transitionsOf(chart), triggerKeyOf).values()].filter(
    ([{ trigger }]) => !trigger.timer && !trigger.run,
  );
  const hasRivals = offered.some((own) => areRivals(new Set(own.map((each) => each.source))));
  return {
    marks,
    kind: hasRivals ? "rivals" : source.includes("parallel") ? "apart" : "plain",
  };
}

test("300 random charts enter, leave and act as they do in XState 5", async (t) => {
  let total = 0;
  const counts = { plain: 0, apart: 0, rivals: 0 };
  for (let seed = 0; seed < 300; seed++) {
    const { difference, marks, kind } = await compare(seed);
    if (difference) return t.fail(difference);
    total += marks;
    counts[kind]++;
  }
  t.true(total > 20_000, `only ${total} marks`);
  t.true(Math.min(...Object.values(counts)) >= 30, JSON.stringify(counts));
});
