// "Same behaviour" is held to the generated code of both versions, run side by side.
import test from "ava";
import ts from "typescript";
import { compareBehaviour } from "../../build/proving/comparing/behaviour.js";
import { typescriptChart } from "../../build/chart/codegen/typescript/index.js";
import { seeded } from "../support/random.js";
import { EDITS, editedPair, randomSteps } from "./edits.js";
import { chartOf, seedsUpTo } from "./support.js";

const RUNS = 25;
/** What some chart must end in, so that the test is known to reach it. Any other edit must show in some run. */
const REACHED = {
  "spell a delay anew": "same",
  "add a timer": "same",
  "add a child": "same",
  "move an event into a parent": "same",
  "rename a state": "same",
  "rename a variable": "same",
  "add a variable": "same",
  "retype a variable": "undecided",
};

async function generatedClass(chart) {
  const [{ content }] = typescriptChart.render(chart, {});
  const { outputText } = ts.transpileModule(content, {
    compilerOptions: { target: "es2022", module: "es2022" },
  });
  return (await import(`data:text/javascript,${encodeURIComponent(outputText)}`)).Flow;
}

/** With the fields of each record in the order of their names. */
const byName = (value) =>
  JSON.stringify(value, (_, each) =>
    each?.constructor === Object ? Object.fromEntries(Object.entries(each).sort()) : each,
  );

/** What a host sees that goes by names. Now and then one of its actions sends an event, which then waits in the queue. */
async function traceOf(Flow, chart, shown, seed) {
  const [trace, timers, tasks, { chance, pick }] = [[], new Set(), new Set(), seeded(seed)];
  let [now, fuel, flow, last] = [0, 0];
  const called = ({ name, parameters }, args) =>
    trace.push(
      name + byName(Object.fromEntries(parameters.map((each, index) => [each.name, args[index]]))),
    );
  const act = (member, args) => {
    called(member, args);
    if (chance(40) && fuel-- > 0) flow.send({ type: pick(["go", "back"]) });
  };
  const begin = (member, args) =>
    new Promise((done, failed) => {
      const task = { done, failed };
      called(member, args);
      tasks.add(task);
      args.at(-1).onabort = () => tasks.delete(task);
    });
  const host = Object.fromEntries(
    chart.members.map((member) => [
      member.name,
      (...args) => (member.kind === "task" ? begin : act)(member, args),
    ]),
  );
  const schedule = (milliseconds, fire) => {
    const timer = { deadline: now + milliseconds, fire };
    timers.add(timer);
    return () => timers.delete(timer);
  };
  const open = (snapshot) => {
    flow?.stop();
    flow = Object.assign(new Flow(host, { now: () => now, schedule }), { onError() {} });
    flow.onUnhandled = ({ type }) => trace.push(`unhandled ${type}`);
    flow.subscribe(observe);
    if (!flow.restore(snapshot)) flow.start();
    observe(flow.status);
  };
  const observe = (status) => {
    const text = byName(shown.map((name) => status[name]));
    if (text !== last) trace.push((last = text));
  };
  const waitUntil = (end) => {
    for (
      let next;
      (next = [...timers]
        .filter(({ deadline }) => deadline <= end)
        .sort((a, b) => a.deadline - b.deadline)[0]);
    ) {
      timers.delete(next);
      now = next.deadline;
      next.fire();
    }
    now = end;
  };
  open();
  for (const step of randomSteps(seed, 30)) {
    const [[p, q] = [], [task]] = [step.args, tasks];
    fuel = 2;
    trace.push(`> ${JSON.stringify(step)}`);
    if (step.event) flow.send({ type: step.event, p, q });
    else if (step.wait) waitUntil(now + step.wait);
    else if (step.restart) open(flow.snapshot());
    else if (tasks.delete(task)) task[step.task]();
    await new Promise(setImmediate);
  }
  return trace.join("\n");
}

/** The members of the status that both versions have. */
function sharedMembers(charts) {
  const [before, after] = charts.map(({ states, variables }) => [
    ...states.map(({ name }) => `is${name}`),
    ...variables.map(({ name }) => name),
  ]);
  return before.filter((name) => after.includes(name));
}

async function differsInSomeRun(charts) {
  const [classes, shown] = [await Promise.all(charts.map(generatedClass)), sharedMembers(charts)];
  for (let seed = 0; seed < RUNS; seed++) {
    const [before, after] = await Promise.all(
      charts.map((chart, side) => traceOf(classes[side], chart, shown, seed)),
    );
    if (before !== after) return true;
  }
  return false;
}

for (const title of Object.keys(EDITS))
  test(`${title}: no run tells apart what is called the same`, async (t) => {
    const [seen, wanted] = [new Set(), REACHED[title] ?? "differs"];
    for (const seed of seedsUpTo(8)) {
      const sources = editedPair(seed, title);
      if (!sources) continue;
      const charts = await Promise.all(sources.map(chartOf));
      const { verdict } = await compareBehaviour(charts, { maxSituations: 1000 });
      const needsRuns = verdict === "same" || (wanted === "differs" && !seen.has(wanted));
      const differs = needsRuns && (await differsInSomeRun(charts));
      t.false(verdict === "same" && differs, sources.join("\n"));
      seen.add(differs ? "differs" : verdict);
    }
    t.true(seen.has(wanted), [...seen].join());
  });
