// The code that starts each state's own timers and tasks.
import {
  type ChartState,
  type ChartTransition,
  MILLISECONDS,
  type Run,
  type Timer,
} from "../model/chart.js";
import { asksHost } from "../model/code.js";
import { statesWithRoot } from "../model/structure.js";
import { constantDelayOf } from "../model/timers.js";
import { INT } from "../model/types.js";
import type { Lambda, Local, Statement, Term } from "../program/program.js";
import {
  IS_STOPPED,
  LONG,
  NOW,
  VOID,
  and,
  assign,
  contains,
  declare,
  doing,
  forEach,
  get,
  give,
  giving,
  int,
  isEmpty,
  list,
  literal,
  local,
  long,
  node,
  not,
  only,
  operate,
  run,
  test,
  text,
  toOptional,
  when,
} from "../program/build.js";
import { lowerExpression, stepPlace } from "./code.js";
import { type Lowering, attempt, procedure, runProcedure } from "./context.js";
import { admit } from "./data.js";
import { extract, inSequence, orNil, switchesOnNode } from "./splitting.js";
import { startTask } from "./support/tasks.js";
import { labelOf } from "./support/timer-matching.js";
import { startTimer } from "./support/timers.js";
import { capitalized, lowerChoice } from "./transitions.js";
import { keyOf } from "./support/tree.js";
import type { Settle } from "./support/work-ending.js";
import { CANCEL } from "./support/work-list.js";

/** A function that gives the state's transition for a timer or a task. */
function choiceOf(
  lowering: Lowering,
  state: ChartState,
  name: string,
  isFor: (trigger: ChartTransition["trigger"]) => boolean,
  parameters: readonly Local[] = [],
): Term {
  const result = lowering.transition.optional;
  const heading = { name: `on${capitalized(keyOf(state))}${name}`, isOwn: true };
  const body = lowerChoice(
    heading,
    state.transitions.filter(({ trigger }) => isFor(trigger)),
    stepPlace(lowering, parameters),
  );
  return body.length > 0 ? extract(heading, result, orNil(body, result)) : literal(null, result);
}

function lowerTimer(
  lowering: Lowering,
  settle: Settle,
  state: ChartState,
  timer: Timer,
  now: Term,
): readonly Statement[] {
  const { amount, unit, position } = timer;
  const fixed = constantDelayOf(timer);
  const units = (): Term =>
    operate(
      "toLong",
      LONG,
      operate("max", INT, lowerExpression(amount, stepPlace(lowering)), int(0)),
    );
  const delay =
    fixed !== undefined
      ? long(fixed)
      : unit === "ms"
        ? units()
        : operate("times", LONG, units(), long(MILLISECONDS[unit]));
  const choice = choiceOf(
    lowering,
    state,
    `Timer${position}`,
    (trigger) => trigger.kind === "timer" && trigger.timer === timer,
  );
  const start = runProcedure(
    startTimer(lowering, settle),
    node(state),
    text(`${keyOf(state)}/${position}`),
    text(`${keyOf(state)}/${labelOf(timer)}=${position}`),
    now,
    delay,
    giving([], choice),
  );
  return asksHost(amount) ? attempt(lowering, start) : [start];
}

function lowerRun(lowering: Lowering, settle: Settle, state: ChartState, running: Run): Statement {
  const { task: member, args } = running;
  const [task, result] = [
    local("task", lowering.work.struct),
    local("result", member.result ?? VOID),
  ];
  const name = capitalized(member.name);
  const taken = choiceOf(
    lowering,
    state,
    `${name}Done`,
    (trigger) => trigger.kind === "result" && trigger.run === running,
    [result],
  );
  const admitted = (operand: Term): Term =>
    member.result ? admit(lowering, operand, member.result) : operand;
  const done: Lambda = giving(
    [result],
    taken.kind === "call" ? { ...taken, operands: taken.operands.map(admitted) } : taken,
  );
  const failed = choiceOf(
    lowering,
    state,
    `${name}Failed`,
    (trigger) => trigger.kind === "failure" && trigger.run === running,
  );

  // Every argument is read now, though the task begins later.
  const values = args.map((argument, index) => ({
    term: lowerExpression(argument, stepPlace(lowering)),
    parameter: member.parameters[index],
  }));
  const locals = values.map(({ term, parameter }) => local(parameter?.name ?? "value", term.type));
  const needed = locals.map(
    (each, index) =>
      each.type.kind === "optional" && values[index]?.parameter?.type.kind !== "optional",
  );
  const operands = locals.map((each, index) =>
    needed[index] && "of" in each.type ? operate("present", each.type.of, each) : each,
  );
  const launching = assign(
    get(lowering.work.cancel, task),
    toOptional({ kind: "launch", member, operands, work: task, done, type: CANCEL }),
  );
  const beginning = assign(get(lowering.work.begin, task), toOptional(doing([launching])));
  const conditions = locals
    .filter((_, index) => needed[index])
    .map((each) => test("isPresent", each));
  const prepare = [
    ...locals.map((each, index) => declare(each, values[index]?.term ?? each)),
    conditions.length > 0 ? when(and(...conditions), [beginning]) : beginning,
  ];
  return runProcedure(
    startTask(lowering, settle),
    node(state),
    text(`${keyOf(state)}/${member.name}`),
    giving([], failed),
    doing(prepare, [task]),
  );
}

/** Starts the timers and tasks of the states that were entered and are still active. */
export function startWork(lowering: Lowering, settle: Settle): Statement {
  const { chart, features, active } = lowering;
  const entered = get(lowering.fields.entered);
  const starting = procedure(lowering, { name: "startEntered" }, () => {
    const [heading, now] = [{ name: "startWork", isOwn: true }, local("time", LONG)];
    const cases = statesWithRoot(chart)
      .filter(({ work }) => work.length > 0)
      .map((state) => {
        const starts = state.work.flatMap((work) =>
          work.kind === "timer"
            ? lowerTimer(lowering, settle, state, work, now)
            : lowerRun(lowering, settle, state, work),
        );
        return { state, body: inSequence(heading, starts) };
      });
    return [
      when(isEmpty(entered), [give()]),
      ...only(features.timers, declare(now, NOW)),
      forEach("state", active, (state) => [
        when(and(contains(entered, state), not(IS_STOPPED)), [
          run(extract(heading, VOID, inSequence(heading, switchesOnNode(state, cases)))),
        ]),
      ]),
      assign(entered, list(entered.type)),
    ];
  });
  return runProcedure(starting);
}
