// Children against XState's invoked machines, and streams against its callbacks.
//
// They mean the same but for three things, which the charts here keep clear of. XState runs no exit action in an actor
// that it stops, reads an actor's input in the middle of a step, and interleaves the actions of two actors in its own way.
import test from "ava";
import { sentEventOf } from "../../build/chart/interpreter/operators.js";
import { ChartRunner } from "../../build/chart/interpreter/runner.js";
import { chartOf } from "../proving/support.js";
import { seeded } from "../support/random.js";
import { importTool } from "../support/tools.js";

const { assign, createActor, createMachine, enqueueActions, fromCallback } =
  await importTool("xstate");

const EVENTS = ["a", "b"];
const DEEPEST = 2;

/** Each level but the deepest may run the next as its child `kid`. A state runs that, or a stream, or nothing. */
function randomLevel({ below, chance, pick, times }, depth) {
  const names = times(2, 4, (index) => `S${index}`);
  let tags = depth * 100;
  const transition = (trigger, forwards = false) => ({
    trigger,
    tag: ++tags,
    modulus: chance(40) ? 2 + below(2) : 1,
    target: chance(30) ? undefined : pick([...names, ...(depth > 0 ? ["End"] : [])]),
    forwards: forwards && pick(EVENTS),
  });
  const states = names.map((name, index) => {
    const runs = pick(depth < DEEPEST ? ["kid", "kid", "feed", ""] : ["feed", ""]);
    const transitions = [
      ...EVENTS.map((event) =>
        runs === "kid" && chance(50)
          ? { ...transition(event, true), target: undefined }
          : transition(event),
      ),
      ...(runs === "feed" ? [transition("item"), transition("done")] : []),
      // A child's end leads only onwards, or the two could start each other for ever.
      ...(runs === "kid" ? [{ ...transition("done"), target: names[index + 1] }] : []),
    ];
    return { name, runs, transitions };
  });
  return { depth, states, endsAtOnce: depth > 0 && 3 + below(3) };
}

function sourceOf({ depth, states, endsAtOnce }) {
  const lineOf = (runs, { trigger, tag, modulus, target = "nil", forwards }) => {
    const hasValue = trigger === "item" || (trigger === "done" && runs === "kid");
    const head = EVENTS.includes(trigger)
      ? trigger
      : `${runs}.${trigger}${hasValue ? "(value: Int)" : ""}`;
    const action = `n = (n + ${hasValue ? "value" : 1}) % 97; mark(${depth}, ${tag}, n)${forwards ? `; raise kid.${forwards}` : ""}`;
    return `${head} [(n + ${tag}) % ${modulus} == 0] ${target} { ${action} }`;
  };
  const stateOf = ({ name, runs, transitions }) => `state ${name} {
  ${{ kid: "Run kid(n)", feed: `Run feed(${depth})` }[runs] ?? ""}
  ${transitions.map((each) => lineOf(runs, each)).join("\n  ")}
}`;
  return `%chart Level${depth}(first: Int): Int
${depth < DEEPEST ? `%use "${depth + 1}.sm" child kid: Level${depth + 1}` : ""}
var n: Int = first
action mark(depth: Int, tag: Int, n: Int)
stream feed(depth: Int): Int
state Start { ${endsAtOnce ? `[n % ${endsAtOnce} == 0] End {}` : ""} [] S0 {} }
${states.map(stateOf).join("\n")}
final End(n + 5) {}`;
}

function machineOf([{ depth, states, endsAtOnce }, ...deeper], world) {
  const feed = fromCallback(({ sendBack }) =>
    world.open(depth, {
      give: (value) => sendBack({ type: "item", value }),
      succeed: () => sendBack({ type: "done" }),
    }),
  );
  const kid = deeper.length > 0 && machineOf(deeper, world);
  const transitionOf = ({ tag, modulus, target, forwards }) => ({
    ...(target && { target, reenter: true }),
    guard: ({ context }) => (context.n + tag) % modulus === 0,
    actions: [
      assign(({ context, event }) => ({
        n: (context.n + (event.value ?? event.output ?? 1)) % 97,
      })),
      ({ context }) => world.marks[depth].push(`${tag} ${context.n}`),
      enqueueActions(({ self, enqueue }) => {
        if (forwards && self.getSnapshot().children.kid) enqueue.sendTo("kid", { type: forwards });
      }),
    ],
  });
  const stateOf = ({ runs, transitions }) => {
    const [ofKid, others] = [true, false].map((is) =>
      transitions.filter(({ trigger }) => (runs === "kid" && trigger === "done") === is),
    );
    return {
      ...(runs === "feed" && { invoke: { src: feed } }),
      ...(runs === "kid" && {
        invoke: {
          id: "kid",
          src: kid,
          input: ({ context }) => context.n,
          onDone: ofKid.map(transitionOf),
        },
      }),
      on: Object.fromEntries(others.map((each) => [each.trigger, transitionOf(each)])),
    };
  };
  const ending = endsAtOnce
    ? [{ guard: ({ context }) => context.n % endsAtOnce === 0, target: "End" }]
    : [];
  return createMachine({
    context: ({ input }) => ({ n: input }),
    output: ({ context }) => context.n + 5,
    initial: "Start",
    states: {
      Start: { always: [...ending, { target: "S0" }] },
      ...Object.fromEntries(states.map((state) => [state.name, stateOf(state)])),
      End: { type: "final" },
    },
  });
}

/** It keeps the streams that were cancelled, and goes on giving to them. One that has ended is live no more. */
function makeWorld() {
  const world = { marks: [[], [], []], streams: [] };
  world.open = (depth, { give, succeed }) => {
    const stream = { depth, give, succeed, isLive: true };
    world.streams.push(stream);
    return () => void (stream.isLive = false);
  };
  return world;
}

/** The actor, and each child inside it that is still running. */
function actorsOf(actor) {
  const { status, children } = actor.getSnapshot();
  return status === "active" ? [actor, ...(children.kid ? actorsOf(children.kid) : [])] : [];
}

async function compare(seed, seen) {
  const random = seeded(seed);
  const levels = [0, 1, 2].map((depth) => randomLevel(random, depth));
  const sources = levels.map(sourceOf);
  const chart = await chartOf(sources[0], { "1.sm": sources[1], "2.sm": sources[2] });
  const [ours, theirs, opening] = [makeWorld(), makeWorld(), []];
  const runner = new ChartRunner(chart, {
    call: (_, [depth, ...rest]) => void ours.marks[depth].push(rest.join(" ")),
    launch: (call) => (opening.push(call), ours.open(call.args[0], call)),
    log: (text) => ours.marks[0].push(text),
  });
  const actor = createActor(machineOf(levels, theirs), { input: seed % 7 }).start();
  runner.takeInputs([seed % 7]);
  runner.start();
  for (let step = 0; step < 50; step++) {
    for (const call of opening.splice(0)) call.open();
    const live = ({ streams }) => streams.filter(({ isLive }) => isLive);
    const [actors, { active, variables }] = [actorsOf(actor), runner.status];
    const [expected, actual] = [
      [
        actors.map((each) => each.getSnapshot().value),
        actors.map((each) => each.getSnapshot().context.n),
      ],
      [
        active.filter(({ parent }) => parent).map(({ name }) => name.replace(/.*\./, "")),
        [...variables].filter(([{ name }]) => /\bn$/.test(name)).map(([, value]) => value),
      ],
    ].map((own, side) =>
      JSON.stringify([
        ...own,
        [theirs, ours][side].marks,
        live([theirs, ours][side]).map(({ depth }) => depth),
      ]),
    );
    if (expected !== actual)
      return `Seed ${seed}, step ${step}:\n${sources.join("\n")}\nXState: ${expected}\nWhip:   ${actual}`;
    seen[`depth ${actors.length}`]++;
    const [choice, depth, event, value] = [
      random.below(10),
      random.below(actors.length),
      random.pick(EVENTS),
      random.below(9),
    ];
    if (choice < 5) {
      runner.send(sentEventOf("kid.".repeat(depth) + event, []));
      actors[depth].send({ type: event });
    }
    for (const world of choice < 5 ? [] : [ours, theirs]) {
      const [stream] = live(world);
      if (choice < 8) stream?.give(value);
      else if (choice < 9 && stream)
        [(stream.isLive = false), (stream.hasEnded = true), stream.succeed()];
      else world.streams.findLast(({ isLive, hasEnded }) => !isLive && !hasEnded)?.give(value);
      seen[choice < 8 ? "items" : choice < 9 ? "ends" : "late items"] += Number(
        stream !== undefined,
      );
    }
  }
  actor.stop();
  return undefined;
}

test("300 random families start, end and hear as they do in XState 5", async (t) => {
  const seen = { "depth 1": 0, "depth 2": 0, "depth 3": 0, items: 0, ends: 0, "late items": 0 };
  for (let seed = 0; seed < 300; seed++) {
    const difference = await compare(seed, seen);
    if (difference) return t.fail(difference);
  }
  t.true(Math.min(...Object.values(seen)) > 500, JSON.stringify(seen));
});
