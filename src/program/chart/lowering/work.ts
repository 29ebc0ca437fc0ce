// Starting timers and tasks, and what happens when one ends.
import {
  type ChartState,
  type ChartTransition,
  MILLISECONDS,
  type Run,
  type Timer,
} from "../../../model/chart/chart.js";
import { asksHost } from "../../../model/chart/code.js";
import { fold } from "../../../model/chart/fold.js";
import { statesWithRoot } from "../../../model/chart/structure.js";
import { BOOL, INT, STRING, sameType } from "../../../model/chart/types.js";
import type { Lambda, Local, Procedure, Statement, Term } from "../program.js";
import {
  FALSE,
  IS_STOPPED,
  LONG,
  NODE,
  TRUE,
  VOID,
  and,
  assign,
  at,
  call,
  contains,
  declare,
  doing,
  each,
  forEach,
  functionOf,
  get,
  give,
  giving,
  int,
  invoke,
  isEmpty,
  list,
  listOf,
  literal,
  local,
  long,
  make,
  node,
  not,
  only,
  operate,
  optionalOf,
  or,
  orElse,
  post,
  run,
  runtime,
  test,
  text,
  toOptional,
  when,
  whenPresent,
} from "./build.js";
import { lowerExpression, stepPlace } from "./code.js";
import { type Lowering, attempt, procedure, runProcedure } from "./context.js";
import { admit } from "./data.js";
import { MOST_STEPS, stopInLoop } from "./loops.js";
import { extract, inSequence, orNil, switchesOnNode } from "./splitting.js";
import { take } from "./steps.js";
import { capitalized, lowerChoice } from "./transitions.js";
import { keyOf } from "./tree.js";
import { addWork, close, forgetCancel, savedEntry } from "./work-list.js";

const CANCEL = functionOf([], VOID);
const NOW = runtime("now", LONG);

/** Gives the procedure that runs after each event, which needs this file to start timers and tasks. */
export type Settle = (lowering: Lowering) => Procedure;

export function endWork(lowering: Lowering, settle: Settle): Procedure {
  const { struct, isOver, isTimer, choice } = lowering.work;
  const comment =
    "A timer or a result is offered only to its own state, and is spent even if no guard holds.";
  return procedure(
    lowering,
    { name: "endWork", comment, parameters: { item: struct, choice: choice.type } },
    ({ item, choice: choose }) => [
      when(or(get(isOver, item), IS_STOPPED), [give()]),
      ...only(
        lowering.features.tasks,
        when(not(get(isTimer, item)), [forgetCancel(lowering, item)]),
      ),
      close(lowering, item),
      whenPresent("transition", invoke(choose), (transition) => [take(lowering, transition)]),
      runProcedure(settle(lowering)),
    ],
  );
}

/** Fires a timer, or fails a task. */
export function expire(lowering: Lowering, settle: Settle, item: Term): Statement {
  return runProcedure(endWork(lowering, settle), item, get(lowering.work.choice, item));
}

export function failTask(lowering: Lowering, settle: Settle): Procedure {
  const { struct, isOver } = lowering.work;
  return procedure(
    lowering,
    { name: "failTask", parameters: { task: struct, error: { kind: "error" } } },
    ({ task, error }) => [
      when(not(or(get(isOver, task), IS_STOPPED)), [run(runtime("report", VOID, error))]),
      expire(lowering, settle, task),
    ],
  );
}

function fireInOrder(lowering: Lowering, settle: Settle): Procedure {
  const { struct, isOver } = lowering.work;
  const comment = "The events that one timer's actions send come before the next timer.";
  return procedure(
    lowering,
    { name: "fireInOrder", comment, parameters: { timers: listOf(struct) } },
    ({ timers }) => {
      const rest = local("rest", timers.type);
      return [
        expire(lowering, settle, at(timers, int(0))),
        declare(
          rest,
          each("filter", timers, "timer", (timer) => not(get(isOver, timer))),
        ),
        when(not(or(isEmpty(rest), IS_STOPPED)), [
          post(runProcedure(fireInOrder(lowering, settle), rest)),
        ]),
      ];
    },
  );
}

/**
 * A platform's sleeps end in any order, so a timer first fires those that come before it. One that started
 * later does so only if the clock agrees: under a test's virtual time, `now()` may stand still.
 */
function wake(lowering: Lowering, settle: Settle): Procedure {
  const { struct, isOver, isTimer, deadline } = lowering.work;
  const all = get(lowering.fields.work);
  const comment =
    "Sleeps end in any order, so this fires the timers that come before this one, too.";
  return procedure(
    lowering,
    { name: "wake", comment, parameters: { timer: struct } },
    ({ timer }) => {
      const [now, due] = [local("time", LONG), local("due", all.type)];
      const isDue = procedure(
        lowering,
        {
          name: "isDueWith",
          parameters: { other: struct, woken: struct, time: LONG },
          result: BOOL,
        },
        ({ other, woken, time }) => {
          const [own, latest] = [get(deadline, other), get(deadline, woken)];
          const isOlder = test(
            "atMost",
            operate("indexOf", INT, all, other),
            operate("indexOf", INT, all, woken),
          );
          return [
            when(or(not(get(isTimer, other)), get(isOver, other), test("greater", own, latest)), [
              give(FALSE),
            ]),
            give(or(isOlder, and(test("less", own, latest), test("atMost", own, time)))),
          ];
        },
      );
      return [
        when(get(isOver, timer), [give()]),
        forgetCancel(lowering, timer),
        declare(now, NOW),
        declare(
          due,
          each("filter", all, "other", (other) => call(isDue, other, timer, now)),
        ),
        runProcedure(
          fireInOrder(lowering, settle),
          each("sortedBy", due, "other", (other) => get(deadline, other)),
        ),
      ];
    },
  );
}

function startTimer(lowering: Lowering, settle: Settle): Procedure {
  const { work } = lowering;
  const parameters = {
    state: NODE,
    key: STRING,
    time: LONG,
    delay: LONG,
    choice: work.choice.type,
  };
  return procedure(
    lowering,
    { name: "startTimer", parameters },
    ({ state, key, time: now, delay, choice }) => {
      const [deadline, timer] = [local("deadline", LONG), local("timer", work.struct)];
      const remaining = operate("minus", LONG, operate("max", LONG, deadline, now), now);
      const scheduled = runtime(
        "schedule",
        CANCEL,
        remaining,
        doing([post(runProcedure(wake(lowering, settle), timer))]),
      );
      return [
        declare(
          deadline,
          orElse(
            operate("readLong", optionalOf(LONG), savedEntry(lowering, key)),
            operate("plus", LONG, now, delay),
          ),
        ),
        declare(
          timer,
          make(
            work.struct,
            [work.state, state],
            [work.key, key],
            [work.isTimer, TRUE],
            [work.deadline, deadline],
            [work.choice, choice],
          ),
        ),
        ...addWork(lowering, timer),
        when(
          not(get(work.isOver, timer)),
          attempt(lowering, assign(get(work.cancel, timer), toOptional(scheduled))),
        ),
      ];
    },
  );
}

/** A chart whose failed task leads to itself, again without its argument, would never let its caller go. */
function failUnbegun(lowering: Lowering, settle: Settle, subject: Term): readonly Statement[] {
  const { chart, fields, work } = lowering;
  const [streak, length] = [get(fields.streak), local("length", INT)];
  const failing = procedure(
    lowering,
    { name: "failUnbegun", parameters: { task: work.struct, length: INT } },
    ({ task, length: own }) => [
      when(test("greater", own, int(MOST_STEPS)), stopInLoop(chart, get(work.key, task))),
      assign(streak, own),
      expire(lowering, settle, task),
      assign(streak, int(0)),
    ],
  );
  return [
    declare(length, operate("plus", INT, streak, int(1))),
    post(runProcedure(failing, subject, length)),
  ];
}

/** Whether some task may lack an argument, as one is optional or asks a query that throws. */
function mayLackArgument({ chart, traits }: Lowering): boolean {
  return statesWithRoot(chart).some(({ work }) =>
    work.some(
      (each) =>
        each.kind === "run" &&
        each.args.some(
          (argument, index) =>
            !sameType(argument.type, each.task.parameters[index]?.type ?? INT) ||
            (traits.hostThrows && asksHost(argument)),
        ),
    ),
  );
}

function startTask(lowering: Lowering, settle: Settle): Procedure {
  const { work, memory, current } = lowering;
  const parameters = {
    state: NODE,
    key: STRING,
    failed: work.choice.type,
    begin: functionOf([work.struct], VOID),
  };
  const comment = "A restored task does not run again. One that lacks an argument fails.";
  return procedure(
    lowering,
    { name: "startTask", comment, parameters },
    ({ state, key, failed, begin }) => {
      const task = local("task", work.struct);
      return [
        declare(
          task,
          make(work.struct, [work.state, state], [work.key, key], [work.choice, failed]),
        ),
        ...addWork(lowering, task),
        when(not(get(memory.hasStarted, current)), [give()]),
        ...attempt(lowering, run(invoke(begin, task))),
        ...only(
          mayLackArgument(lowering),
          when(test("isNil", get(work.cancel, task)), failUnbegun(lowering, settle, task)),
        ),
      ];
    },
  );
}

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
  const fixed = fold(amount);
  const units = (): Term =>
    operate(
      "toLong",
      LONG,
      operate("max", INT, lowerExpression(amount, stepPlace(lowering)), int(0)),
    );
  const delay =
    typeof fixed === "number"
      ? long(Math.max(fixed, 0) * MILLISECONDS[unit])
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

  // Every argument is read now, though the task may begin later.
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
  const conditions = locals
    .filter((_, index) => needed[index])
    .map((each) => test("isPresent", each));
  const begin = [
    ...locals.map((each, index) => declare(each, values[index]?.term ?? each)),
    conditions.length > 0 ? when(and(...conditions), [launching]) : launching,
  ];
  return runProcedure(
    startTask(lowering, settle),
    node(state),
    text(`${keyOf(state)}/${member.name}`),
    giving([], failed),
    doing(begin, [task]),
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
