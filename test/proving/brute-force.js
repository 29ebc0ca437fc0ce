// Tries every run of a small chart in the interpreter, on a clock that moves by whole seconds. It shares nothing with
// `whip verify`. Each fault that it finds is real, and it can miss those that need more time or other values.
import { Sandbox } from "../../build/chart/interpreter/sandbox.js";
import { valueIn } from "../../build/chart/interpreter/status-values.js";
import { lazily } from "../../build/support/memoize.js";

const SECOND = 1000;
const MOST_LATENESS = 4 * SECOND;
const MOST_MOMENTS = 900;
const AMOUNTS = [0, 1, 2];

const holds = (status, condition) => valueIn(() => status, condition) === true;

/** With a `within`, the timers are on time, and it looks for a response that takes longer. */
function search(chart, snapshots, most, { condition, response, within: limit } = {}) {
  let [owedSince, hasFailed] = [undefined, false];
  const statuses = [];
  const onSettle = () => {
    const { status, now } = sandbox;
    if (!response) statuses.push(status);
    else if (holds(status, response)) owedSince = undefined;
    else if (holds(status, condition)) owedSince ??= now;
  };
  const sandbox = new Sandbox(chart, {
    call: () => undefined,
    log() {},
    onLaunch() {},
    onRemark: ({ kind }) => kind === "settled" && onSettle(),
  });
  const movesNow = () => {
    const due = [...sandbox.timers].filter(({ deadline }) => deadline <= sandbox.now);
    const lateness = limit === undefined ? MOST_LATENESS : 0;
    const mayWait = due.every(({ deadline }) => sandbox.now - deadline < lateness);
    return [
      ...(mayWait ? [() => (sandbox.now += SECOND)] : []),
      // A platform may run the callbacks of timers that are due in any order.
      ...due.map((timer) => () => (sandbox.timers.delete(timer), timer.fire())),
      ...chart.events
        .filter(({ isPrivate }) => !isPrivate)
        .flatMap((event) =>
          (event.parameters.length > 0 ? AMOUNTS.map((each) => [each]) : [[]]).map(
            (args) => () => sandbox.play({ kind: "event", event, args }),
          ),
        ),
      ...[...sandbox.tasks].flatMap((call) =>
        [() => call.succeed(null), () => call.fail(new Error("It failed."))].map(
          (end) => () => (sandbox.tasks.delete(call), end()),
        ),
      ),
      () => ((owedSince = undefined), sandbox.play({ kind: "restart" })),
    ];
  };
  const found = new Map();
  const arrive = () => {
    const since = owedSince;
    hasFailed ||= since !== undefined && sandbox.now - since > limit;
    const key = `${relativeTo(sandbox.now, sandbox.situation())} ${sandbox.now - since}`;
    const undo = sandbox.mark();
    if (!found.has(key)) found.set(key, () => (undo(), (owedSince = since)));
  };
  const reset = sandbox.mark();
  for (const { text, now } of snapshots ?? []) {
    reset();
    owedSince = undefined;
    sandbox.now = now;
    const isLate = deadlinesIn(text).some((deadline) => deadline < now);
    if (!(isLate && limit !== undefined) && sandbox.restore(text)) arrive();
  }
  if (!snapshots) (sandbox.start(), arrive());
  const saved = [];
  for (const load of found.values()) {
    if (hasFailed || found.size > most) break;
    load();
    saved.push({ text: sandbox.runner.snapshot(), now: sandbox.now });
    for (const move of movesNow()) (load(), move(), arrive());
  }
  return { hasFailed, saved, statuses };
}

const DEADLINE = /(\/\d+|!)=(\d+)/g;

function deadlinesIn(snapshot) {
  return [...snapshot.matchAll(DEADLINE)].map((match) => Number(match[2]));
}

function relativeTo(now, snapshot) {
  return snapshot.split("#")[0].replace(DEADLINE, (_, key, time) => `${key}=${time - now}`);
}

/** Gives a test of whether an `always` or a `within` is broken. With `earlier`, the runs begin at the snapshots of that chart. */
export function bruteForce(chart, earlier) {
  const snapshots = lazily(() => earlier && search(earlier, undefined, MOST_MOMENTS / 3).saved);
  const statuses = lazily(() => search(chart, snapshots(), MOST_MOMENTS).statuses);
  return (property) =>
    property.response
      ? search(chart, snapshots(), MOST_MOMENTS, property).hasFailed
      : statuses().some((status) => !holds(status, property.condition));
}
