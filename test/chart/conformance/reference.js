// The driver for the interpreter. Each file in drivers/ does the same for generated code.
import { sentEventOf } from "../../../build/chart/interpreter/operators.js";
import { chartOf } from "../../proving/support.js";
import { lanesOf } from "../../../build/chart/model/structure.js";
import { ChartRunner } from "../../../build/chart/interpreter/runner.js";
import { toBits } from "../../../build/chart/interpreter/text.js";
import { aged } from "./shipped.js";
import { damaged } from "./damage.js";

const INTS = [0, 1, 2, 3, -1, 2147483647, -2147483648, 46341, 1000];
const DOUBLES = [0, -0, 0.5, NaN, Infinity, 3];
const TEXTS = ["", "a b", "\u00E9", "e\u0301", "\u{1F600}"];
const COLORS = ["red", "darkGreen", "blue"];

/** What a family takes besides. */
export const CHILD_EVENTS = ["kid.a", "kid.b", "kid.c", "kid.inner.a", "kid.inner.b"];

function eventOf(index, k) {
  if (index > 5) return sentEventOf(CHILD_EVENTS[index - 6], []);
  const item = [TEXTS[k % 5], INTS[k % 9], k % 4 === 0 ? null : DOUBLES[k % 6], COLORS[k % 3]];
  const args = [
    [],
    [],
    [],
    [INTS[k % 9], DOUBLES[k % 6], TEXTS[k % 5]],
    [item, INTS.slice(0, k % 3)],
    ["t"],
  ][index];
  return { name: ["a", "b", "c", "give", "put", "hand"][index], args };
}

const unitsOf = (text) =>
  Array.from({ length: text.length }, (_, index) => text.charCodeAt(index)).join(".");

/**
 * Runs a script. Gives the trace, and the script as the other drivers take it: there a `move` is a `restore` of
 * this interpreter's snapshot, so each language goes on from text that another wrote.
 */
export async function runReference({ source, flags = [], files, isRenamed }, steps, hostThrows) {
  const chart = await chartOf(source, files);
  const [trace, script, moments] = [[], [], []];
  let told = "";
  const log = (line) => void trace.push(line);
  let [dice, fuel, now, timers, tasks, fresh, runner] = [0, 0, 1_700_000_000_000, [], [], []];
  const roll = () => (dice = (dice * 73 + 19) % 1009);
  const mayThrow = (what) => {
    if (roll() % 23 === 0 && hostThrows) throw new Error(what);
  };
  const describe = ({ active, variables, finished }) =>
    [
      [
        ...chart.states.map((state) => active.includes(state)),
        ...flags.map((path) => active.some(({ name }) => name === path.join("."))),
        ...chart.children.map((child) => variables.get(child.chart.variables[2]) > 1),
      ]
        .map(Number)
        .join(""),
      ...lanesOf(chart).map(
        ({ states }) => states.find((state) => active.includes(state))?.name.toLowerCase() ?? "-",
      ),
      variables.get(chart.variables.find(({ name }) => name === "n")),
      Number(finished),
    ].join(" ");
  const host = {
    ask: (tag) => (log(`ask ${tag}`), mayThrow(`ask ${tag}`), roll() % 2 === 0),
    pick: (tag) => (log(`pick ${tag}`), mayThrow(`pick ${tag}`), INTS[roll() % 9]),
    show: (whole, part, text) => log(`show ${whole} ${toBits(part)} ${unitsOf(text)}`),
    mark(tag) {
      log(`mark ${tag}`);
      const choice = roll() % 10;
      if (choice === 0 && fuel-- > 0) runner.send(eventOf(roll() % 3, 0));
      if (choice === 1)
        log(
          `inside ${describe(runner.status)} ${Number(runner.can(eventOf(0, 0)))} ${runner.snapshot().length}`,
        );
      mayThrow(`mark ${tag}`);
    },
  };
  const renew = () => {
    runner?.stop();
    told = "";
    runner = new ChartRunner(chart, {
      call: ({ name }, args) => host[name](...args),
      launch(call) {
        const task = {
          ...call,
          title:
            call.task.name === "load" ? `load ${call.args[0]}` : `save ${unitsOf(call.args[0])}`,
        };
        log(`begin ${task.title}`);
        fresh.push(task);
        return () => (task.isCancelled = true);
      },
      now: () => now,
      schedule(milliseconds, action) {
        log(`schedule ${milliseconds}`);
        const timer = { deadline: now + milliseconds, action };
        timers.push(timer);
        // A cancelled timer still fires, as one may that was just about to.
        return () => log(`unschedule ${timer.deadline}`);
      },
      log() {},
      onStatus: (status) => log(`status ${describe(status)}`),
      onSnapshot: (text) => (
        log(`snapshot ${text} ${describe(runner.status)}`),
        mayThrow("snapshot")
      ),
      onTransition: (step) => (told += `${step.join("/")} `),
      onUnhandled: () => log("unhandled"),
      onError: ({ message }) => log(`error ${message}`),
    });
    runner.takeInputs([dice % 5, `h${dice}`]);
  };
  const perform = (word, a, b, rest) => {
    if (word === "new") renew();
    else if (word === "start" || word === "stop") runner[word]();
    else if (word === "send") runner.send(eventOf(a, b));
    else if (word === "can") log(`can ${Number(runner.can(eventOf(a, b)))}`);
    else if (word === "restore") {
      renew();
      log(`restored ${Number(runner.restore(rest))}`);
    } else if (word === "wait") {
      now += a;
      const due = timers.filter(({ deadline }) => deadline <= now);
      timers = timers.filter(({ deadline }) => deadline > now);
      for (const { action } of b === 0 ? due : due.reverse()) action();
    } else if (tasks.length > 0) {
      const [task] = tasks.splice(Math.max(0, tasks.length - 1 - a), 1);
      if (word === "done") task.succeed(INTS[b % 9]);
      else task.fail(new Error("task"));
    }
  };

  for (const step of steps) {
    const [word, seed] = step.split(" ");
    const line =
      word === "move"
        ? `restore ${(isRenamed ? aged : String)(runner.snapshot())}`
        : word === "damage"
          ? `restore ${damaged(runner.snapshot(), Number(seed))}`
          : step;
    const [verb, a, b] = line.split(" ");
    script.push(line);
    log(`> ${line}`);
    fuel = 3;
    try {
      perform(verb, Number(a), Number(b), line.slice(verb.length + 1));
    } catch ({ message }) {
      log(`thrown ${message}`);
    }
    // Where tasks begin later, one that is cancelled within the step never does.
    for (const task of fresh.splice(0).filter(({ isCancelled }) => !isCancelled))
      tasks.push(task) && log(`run ${task.title}`);
    log(
      `tasks ${tasks.map(({ isCancelled }) => Number(isCancelled === true)).join("")} ${describe(runner.status)}`,
    );
    log(`told ${told}${runner.restoreProblem ?? "-"} ${runner.trace().slice(-40)}`);
    told = "";
    moments.push({ trace: runner.trace(), status: runner.status });
  }
  return { trace, script, chart, moments };
}
