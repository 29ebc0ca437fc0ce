// Starting timers, and firing them in order.
import { BOOL, INT, STRING } from "../../model/types.js";
import type { Procedure } from "../../program/program.js";
import {
  FALSE,
  IS_STOPPED,
  LONG,
  NODE,
  NOW,
  TRUE,
  and,
  assign,
  at,
  call,
  declare,
  doing,
  each,
  get,
  give,
  int,
  isEmpty,
  listOf,
  local,
  make,
  not,
  operate,
  or,
  post,
  runtime,
  test,
  toOptional,
  when,
} from "../../program/build.js";
import { type Lowering, attempt, procedure, runProcedure } from "../context.js";
import { resumeTimer } from "./timer-matching.js";
import { type Settle, expire } from "./work-ending.js";
import { CANCEL, addWork, forgetCancel } from "./work-list.js";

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

export function startTimer(lowering: Lowering, settle: Settle): Procedure {
  const { work, memory, current } = lowering;
  const parameters = {
    state: NODE,
    key: STRING,
    label: STRING,
    time: LONG,
    delay: LONG,
    choice: work.choice.type,
  };
  return procedure(
    lowering,
    { name: "startTimer", parameters },
    ({ state, key, label, time: now, delay, choice }) => {
      const timer = local("timer", work.struct);
      const deadline = get(work.deadline, timer);
      const remaining = operate("minus", LONG, operate("max", LONG, deadline, now), now);
      const scheduled = runtime(
        "schedule",
        CANCEL,
        remaining,
        doing([post(runProcedure(wake(lowering, settle), timer))]),
      );
      return [
        declare(
          timer,
          make(
            work.struct,
            [work.state, state],
            [work.key, key],
            [work.isTimer, TRUE],
            [work.label, label],
            [work.choice, choice],
          ),
        ),
        assign(get(work.delay, timer), delay),
        assign(deadline, operate("plus", LONG, now, delay)),
        when(not(get(memory.hasStarted, current)), [resumeTimer(lowering, timer, now)]),
        addWork(lowering, timer),
        when(
          not(get(work.isOver, timer)),
          attempt(lowering, assign(get(work.cancel, timer), toOptional(scheduled))),
        ),
      ];
    },
  );
}
