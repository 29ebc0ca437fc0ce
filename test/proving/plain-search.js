// A slow search of a finite chart, which shares nothing with `whip verify`. It drives the interpreter,
// and plays a situation's whole path again for each move from it.
import { valueIn } from "../../build/chart/interpreter/status-values.js";
import { ChartRunner } from "../../build/chart/interpreter/runner.js";

const AMOUNTS = [0, 1, 4];
/** In one step. A chart that asks more often is looping, and is given up. */
const MOST_QUESTIONS = 7;

export const holdsIn = (status, condition) => valueIn(() => status, condition);

class TooLarge extends Error {}

/** Plays moves. The last one gets `false` for the questions that it has no answers to, and counts them. */
function play(chart, moves) {
  const world = { tasks: new Set(), timers: new Set(), statuses: [], asked: 0 };
  let [runner, answers, now] = [undefined, [], 1e12];
  const create = () =>
    new ChartRunner(chart, {
      call({ kind }) {
        if (kind === "query" && world.asked === MOST_QUESTIONS) world.isLooping = true;
        if (world.isLooping) runner.stop();
        const answer = kind === "query" ? (answers[world.asked++] ?? false) : undefined;
        world.isUnsteady ||= answer !== undefined && answer === !(world.lastAnswer ?? answer);
        return (world.lastAnswer = answer);
      },
      launch: (call) => (world.tasks.add(call), () => world.tasks.delete(call)),
      // The clock runs backwards, so that waking one timer never wakes an older one.
      now: () => (now -= 1e7),
      schedule(_, fire) {
        const timer = { fire };
        world.timers.add(timer);
        return () => world.timers.delete(timer);
      },
      log: () => (world.isLooping = true),
      onError() {},
      onRemark: ({ kind }) => kind === "settled" && world.statuses.push(runner.status),
    });
  runner = create();
  for (const move of moves) {
    [answers, world.asked, world.statuses] = [move.answers, 0, []];
    [world.lastAnswer, world.isUnsteady] = [undefined, false];
    const [task, timer] = [[...world.tasks][move.index], [...world.timers][move.index]];
    if (move.kind === "start") runner.start();
    if (move.kind === "event") runner.send(move);
    if (move.kind === "timer") (world.timers.delete(timer), timer.fire());
    if (move.kind === "done") (world.tasks.delete(task), task.succeed(move.result));
    if (move.kind === "failed") (world.tasks.delete(task), task.fail(new Error("It failed.")));
    if (move.kind === "restart") {
      const snapshot = runner.snapshot();
      runner.stop();
      (runner = create()).restore(snapshot);
    }
  }
  if (world.isLooping) throw new TooLarge();
  return { ...world, status: runner.status, words: runner.snapshot().split("#")[0].split(" ") };
}

/** A snapshot lists the timers in the order in which they started, as `State/1=deadline`. */
const pendingTimers = (words) =>
  words
    .flatMap((word) => /^(\w+)\/\d=(\d+)$/.exec(word)?.slice(1, 3).join(" ") ?? [])
    .map((each) => each.split(" "));

function keyOf({ words, status }) {
  const parts = words.map((word) => word.replace(/^(\w+\/\d)=\d+$/, "$1")).sort();
  return JSON.stringify([parts, [...status.variables.values()]]);
}

function movesFrom(chart, { tasks, words }) {
  const timers = pendingTimers(words);
  const isFirstOfItsState = ([state, deadline]) =>
    !timers.some((other) => other[0] === state && Number(other[1]) < Number(deadline));
  return [
    ...chart.events
      .filter(({ isPrivate }) => !isPrivate)
      .flatMap(({ name, parameters }) =>
        (parameters.length > 0 ? AMOUNTS.map((each) => [each]) : [[]]).map((args) => ({
          kind: "event",
          name,
          args,
        })),
      ),
    ...[...tasks].flatMap((_, index) => [
      { kind: "done", index, result: true },
      { kind: "done", index, result: false },
      { kind: "failed", index },
    ]),
    ...timers.flatMap((timer, index) => (isFirstOfItsState(timer) ? { kind: "timer", index } : [])),
    { kind: "restart" },
  ];
}

/** Each way that the queries can answer in one more move. */
function* outcomesOf(chart, path, move, answers = []) {
  const outcome = play(chart, [...path, { ...move, answers }]);
  if (outcome.asked <= answers.length) yield [outcome, [...path, { ...move, answers }]];
  else
    for (const answer of [false, true]) yield* outcomesOf(chart, path, move, [...answers, answer]);
}

/** The count of situations, and for each property the number of steps that break it, if any do. Undefined for a chart that loops or is too large. */
export function plainSearch(chart, limit) {
  const [found, depths] = [new Map(), new Map()];
  let isAlwaysSteady = true;
  const visit = (from, move) => {
    for (const [outcome, path] of outcomesOf(chart, from?.path ?? [], move)) {
      for (const property of chart.properties.filter(({ kind }) => kind === "always"))
        if (
          !depths.has(property) &&
          outcome.statuses.some((status) => !holdsIn(status, property.condition))
        )
          depths.set(property, path.length - 1);
      isAlwaysSteady &&= !outcome.isUnsteady;
      const key = keyOf(outcome);
      if (!found.has(key)) found.set(key, { outcome, path, next: [] });
      // No way out needs a restart, or two answers to one question with no action in between.
      if (move.kind !== "restart" && !outcome.isUnsteady) from?.next.push(found.get(key));
      if (found.size > limit) throw new TooLarge();
    }
  };
  try {
    visit(undefined, { kind: "start" });
    for (const situation of found.values())
      for (const move of movesFrom(chart, situation.outcome)) visit(situation, move);
  } catch (thrown) {
    if (thrown instanceof TooLarge) return undefined;
    throw thrown;
  }
  const all = [...found.values()];
  for (const property of chart.properties.filter(({ kind }) => kind === "possible")) {
    const trap = all.find((situation) => {
      const reached = new Set([situation]);
      for (const { next } of reached) next.forEach((each) => reached.add(each));
      return ![...reached].some(({ outcome }) => holdsIn(outcome.status, property.condition));
    });
    if (trap) depths.set(property, trap.path.length - 1);
  }
  return {
    situations: found.size,
    isAlwaysSteady,
    depths: chart.properties.map((property) => depths.get(property)),
  };
}
