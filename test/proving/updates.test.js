// A snapshot from a random run is restored into an edited chart. What happens is held to the manual, and to the warnings of `whip diff`.
import test from "ava";
import { changedSnapshotsOf } from "../../build/chart/model/changed-snapshots.js";
import { compareCharts } from "../../build/chart/model/compare.js";
import { lostSnapshotsOf } from "../../build/chart/model/lost-snapshots.js";
import { Sandbox } from "../../build/chart/interpreter/sandbox.js";
import { innermostStatesOf } from "../../build/chart/interpreter/status-values.js";
import { sealed } from "../chart/conformance/damage.js";
import { EDITS, editedPair, randomSteps } from "./edits.js";
import { chartOf, seedsUpTo } from "./support.js";

const sandboxOf = (chart, onLaunch = () => {}) =>
  new Sandbox(chart, { call() {}, log() {}, onLaunch });

/** Every snapshot of one run, each with its time. */
function snapshotsOf(chart, seed) {
  const sandbox = sandboxOf(chart);
  sandbox.runner.start();
  return randomSteps(seed, 14).map(({ event, args = [], wait, task }) => {
    if (event) sandbox.runner.send({ name: event, args });
    else if (wait) sandbox.play({ kind: "wait", milliseconds: wait });
    else sandbox.play(task ? { kind: task, task: chart.members.at(-1) } : { kind: "restart" });
    return { snapshot: sandbox.runner.snapshot(), now: sandbox.now };
  });
}

/** As code from before output revision 4 writes it. */
const withoutDelays = (snapshot) =>
  sealed(snapshot.replace(/#.*/, "").replace(/ \S+(\.delay|\/after:\S+)=\d+/g, ""));

/** What a snapshot means to a chart: its states, its values, and the deadline of each timer by its delay. Undefined if it does not restore. */
function meaningIn(chart, snapshot, now) {
  let launches = 0;
  const sandbox = Object.assign(
    sandboxOf(chart, () => launches++),
    { now },
  );
  if (!sandbox.runner.restore(snapshot)) return undefined;
  const text = sandbox.runner.snapshot();
  const timers = [...text.matchAll(/ (\w+)\/after:(\S+)=(\d+)/g)].map(
    ([, state, delay, position]) => [
      `${state} ${delay.replace(":s", "000:ms")}`,
      new RegExp(` ${state}/${position}=(\\S+)`).exec(text)[1],
    ],
  );
  const values = [...sandbox.status.variables].map(([{ name, type }, value]) => [
    name,
    type.of?.kind === "record" && value
      ? type.of.fields
          .map((field, index) => `${field.name} ${value[index]}`)
          .sort()
          .join()
      : value,
  ]);
  return {
    launches,
    states: innermostStatesOf(sandbox.status).join(),
    facts: new Map([...timers, ...values]),
    timers: timers.map(([name]) => name),
  };
}

for (const title of Object.keys(EDITS))
  test(`${title}: a snapshot means what it did, or the diff warns`, async (t) => {
    for (const seed of seedsUpTo(12)) {
      const sources = editedPair(seed, title);
      if (!sources) continue;
      const [before, after] = await Promise.all(sources.map(chartOf));
      const lost = [...compareCharts(before, after).lostStates, ...lostSnapshotsOf(before, after)];
      const changes = changedSnapshotsOf(before, after);
      for (const { snapshot, now } of snapshotsOf(before, seed))
        for (const text of [snapshot, withoutDelays(snapshot)]) {
          const [was, is] = [meaningIn(before, text, now), meaningIn(after, text, now)];
          const story = `${sources.join("\n")}\n${text} at ${now}\n${changes.join("\n")}`;
          t.truthy(was, story);
          if (!is) {
            t.true(lost.length > 0, story);
            continue;
          }
          t.is(is.launches, 0, `A task ran again.\n${story}`);
          // The failure of a task runs the chart's own code, which the edit may have changed.
          if (text.includes("=running")) continue;
          const altered = [...is.facts]
            .filter(([name, value]) => was.facts.get(name) !== value)
            .map(([name]) => name);
          const warnings = changes.filter(
            (each) => text !== snapshot || !each.includes("revision 4"),
          );
          if (altered.length > 0 || is.states !== was.states)
            t.true(warnings.length > 0, `${altered}\n${story}`);
          // A timer that is written as it was keeps its deadline, whatever became of the others.
          if (text === snapshot && is.states === was.states)
            t.deepEqual(
              altered.filter((name) => was.timers.includes(name)),
              [],
              story,
            );
        }
    }
  });

test("each edit that changes a snapshot's meaning is named, and a harmless one is not", async (t) => {
  const OLDER = ", if code from before output revision 4 wrote the snapshot";
  for (const [before, after, ...expected] of [
    [
      "var a: Int = 0 state A {}",
      "var b: Int = 1 state A {}",
      "b is 1 whatever state is active, and the saved a is ignored",
    ],
    [
      "state A {}",
      "var b: Bool = false unsaved var c: Int = 0 state A {}",
      "b is false whatever state is active",
    ],
    ["var a: Int = 0 state A {}", "var a: Double = 5 state A {}"],
    [
      "record R { a: Int } var r: List<R> = [] state A {}",
      "record R { a: Int, b: Int? } var r: List<R> = [] state A {}",
      "the b of each item of r is nil",
    ],
    [
      "state A { after(1s) nil {} after(1h) nil {} }",
      "state A { after(1h) nil {} after(1s) nil {} }",
      `after(1h) of A goes on from after(1s)${OLDER}`,
      `after(1s) of A goes on from after(1h)${OLDER}`,
    ],
    [
      "state A { after(1s) nil {} after(1h) nil {} }",
      "state A { after(2h) nil {} }",
      "after(2h) of A starts afresh",
    ],
    [
      "const n = 1 state A { after(n s) nil {} }",
      "const n = 2 state A { after(n s) nil {} }",
      "after(n s) of A keeps a deadline from its old delay",
    ],
    [
      "state A { after(1s) nil {} }",
      "state A { after(1000ms) nil {} } state B { after(1s) nil {} }",
    ],
    ["state A {}", "state P { state A {} }"],
    [
      "state A {}",
      "parallel P { state A {} state B {} }",
      "B may become active without having been entered",
    ],
    [
      "parallel P { state A {} state R { state B {} } }",
      "parallel P { state A {} state R { state C {} state B {} } }",
    ],
    [
      "task f() state A {}",
      "task f() state A { Run f() f.failed nil {} }",
      "the task f of A fails without having run",
    ],
    [
      "state A {} final B {}",
      "state A {} state B {}",
      "being in B no longer says the same about what has finished",
    ],
    [
      "state P { history H state A {} }",
      "state P { history G state A {} }",
      "the history G remembers nothing",
    ],
    [
      "state P { history H state A {} }",
      "state P { deep history H state A {} }",
      "the history H may lead elsewhere",
    ],
  ]) {
    const charts = await Promise.all(
      [before, after].map((body) => chartOf(`%chart Flow\n${body}`)),
    );
    t.deepEqual(changedSnapshotsOf(...charts), expected, after);
  }
});
