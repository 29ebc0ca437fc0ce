import test from "ava";
import { isHistory, isInside, randomStates, randomTargets } from "../chart/random-tree.js";
import { seedsUpTo } from "../proving/support.js";
import { seeded } from "../support/random.js";
import { Scxml } from "./scxml-reference.js";
import { imported, started } from "./support.js";

const EVENTS = { a: "a", "a.b": "aB", "a.b.c": "aBC", ab: "ab", c: "c" };
const DESCRIPTORS = [...Object.keys(EVENTS), "a.*", "*", "done", "done.state"];

/** Each block folds its own number into `trace`, so that any other order of blocks shows there. */
function randomDocument(seed, hasSends = false) {
  const random = seeded(seed);
  const { below, chance, pick, times } = random;
  const all = randomStates(random, 4 + below(hasSends ? 4 : 12));
  const nested = all.slice(1);
  const ids = (states) => states.map(({ name }) => name).join(" ");
  let marks = 0;
  const block = (burnsFuel, raised = chance(15) && pick(Object.keys(EVENTS))) => {
    const mark = ++marks;
    const burn = '<assign location="fuel" expr="fuel - 1"/>';
    const xml = `<assign location="trace" expr="(trace * 31 + ${mark}) % 1009"/>${burnsFuel ? burn : ""}${raised ? `<if cond="fuel > 0">${burn}<raise event="${raised}"/></if>` : ""}`;
    const run = ({ data, queue }) => {
      data.trace = (data.trace * 31 + mark) % 1009;
      if (burnsFuel) data.fuel--;
      if (raised && data.fuel > 0) (data.fuel--, queue.push(raised));
    };
    return [xml, run];
  };
  const transition = (source) => {
    const descriptors = chance(12)
      ? []
      : times(1, 2, () => (chance(15) ? `done.state.${pick(nested).name}` : pick(DESCRIPTORS)));
    const burnsFuel =
      descriptors.length === 0 || descriptors.some((each) => /^(\*|done)/.test(each));
    const [modulus, place] = [
      chance(50) && 2 + below(2),
      chance(15) && pick(nested.filter((each) => !isHistory(each))),
    ];
    const cond = [
      burnsFuel && "fuel > 0",
      modulus && `trace % ${modulus}`,
      place && `!In('${place.name}')`,
    ].filter(Boolean);
    const [targets, isInternal] = [chance(15) ? [] : randomTargets(random, nested), chance(30)];
    const [content, action] = block(burnsFuel);
    const attributes = Object.entries({
      event: descriptors.join(" "),
      cond: cond.join(" &amp;&amp; "),
      target: ids(targets),
      type: isInternal && "internal",
    });
    return {
      ...{ source, descriptors, targets, isInternal, action },
      holds: ({ data, active }) =>
        (!burnsFuel || data.fuel > 0) &&
        (!modulus || data.trace % modulus !== 0) &&
        !active.has(place),
      xml: `<transition ${attributes.map(([name, value]) => (value ? `${name}="${value}"` : "")).join(" ")}>${content}</transition>`,
    };
  };
  const print = (state) => {
    const { kind, name, parent, children } = state;
    const inside = nested.filter(
      (each) => isInside(each, isHistory(state) ? parent : state) && !isHistory(each),
    );
    if (isHistory(state)) {
      state.initial = kind === "history" ? [pick(parent.children)] : randomTargets(random, inside);
      return `<history id="${name}" type="${kind === "history" ? "shallow" : "deep"}"><transition target="${ids(state.initial)}"/></history>`;
    }
    if (kind === "state" && children.length > 0 && chance(40))
      state.initial = randomTargets(random, inside);
    const [initial, states] = [
      state.initial ? ` initial="${ids(state.initial)}"` : "",
      all
        .filter((each) => each.parent === state)
        .map(print)
        .join("\n"),
    ];
    if (!parent)
      return `<scxml xmlns="http://www.w3.org/2005/07/scxml"${initial}><datamodel><data id="trace" expr="0"/><data id="fuel" expr="25"/></datamodel>\n${states}</scxml>`;
    const [entry, exit] = [block(), block()];
    if (hasSends && kind !== "final" && chance(45)) {
      const [event, delay, [onEntry, onExit]] = [
        pick(Object.keys(EVENTS)),
        pick([700, 1100]) + 13 * all.indexOf(state),
        [entry[1], exit[1]],
      ];
      entry[0] += `<send event="${event}" id="to${name}" delay="${delay}ms"/>`;
      entry[1] = (world) => (
        onEntry(world),
        world.sent.push({ id: name, event, deadline: world.now + delay })
      );
      if (chance(45)) {
        exit[0] += `<cancel sendid="to${name}"/>`;
        exit[1] = (world) => (
          onExit(world),
          (world.sent = world.sent.filter(({ id }) => id !== name))
        );
      }
    }
    Object.assign(state, {
      entry: entry[1],
      exit: exit[1],
      transitions: kind === "final" ? [] : times(0, 3, () => transition(state)),
    });
    return `<${kind} id="${name}"${initial}><onentry>${entry[0]}</onentry><onexit>${exit[0]}</onexit>\n${state.transitions.map(({ xml }) => xml).join("\n")}\n${states}</${kind}>`;
  };
  return { all, xml: print(all[0]) };
}

for (const hasSends of [false, true])
  test(`a random document${hasSends ? " that sends itself events" : ""} behaves as the standard's algorithm says, or is refused for a known reason`, async (t) => {
    const seen = { imported: 0, refused: 0, timed: 0 };
    for (const seed of seedsUpTo((process.env.CI ? 200 : 60) * (hasSends ? 6 : 1))) {
      const { all, xml } = randomDocument(seed, hasSends);
      const { text, refusals } = await imported("flow.scxml", xml);
      seen[text ? "imported" : "refused"]++;
      for (const refusal of refusals ?? [])
        t.regex(
          refusal,
          /deep history from far inside|a parallel state with a parallel region|no state's timer can stand for/,
          `seed ${seed}`,
        );
      if (!text) continue;
      seen.timed += Number(text.includes("after("));
      const [chart, standard, { pick }] = [
        await started(text),
        new Scxml(all, { trace: 0, fuel: 25 }),
        seeded(seed),
      ];
      const named = Object.keys(EVENTS).filter((event) =>
        new RegExp(`[" ]${event.replaceAll(".", "\\.")}(\\.\\*)?[" ]`).test(xml),
      );
      for (let step = 0; step < 25; step++) {
        const [actual, expected] = [
          [chart.states(), chart.variables()],
          [standard.leaves.map(({ name }) => name), standard.data],
        ];
        if (JSON.stringify(actual) !== JSON.stringify(expected))
          return t.deepEqual(actual, expected, `seed ${seed}, step ${step}\n${xml}\n${text}`);
        const event = pick(named);
        if (event) (chart.send(EVENTS[event]), standard.send(event));
        const milliseconds = hasSends ? pick([0, 500, 1000]) : 0;
        chart.recording.play({ kind: "wait", milliseconds });
        standard.wait(milliseconds);
      }
    }
    t.log(seen);
    t.true(hasSends ? seen.timed > 20 : seen.imported > 2 * seen.refused);
  });
