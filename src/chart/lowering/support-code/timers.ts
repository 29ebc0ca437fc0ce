// Starting timers, and firing them in order.
import { BOOL, INT, LONG, STRING } from "../../model/types.js";
import {
  ACTION,
  FALSE,
  IS_STOPPED,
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
  joinText,
  listOf,
  local,
  make,
  not,
  operate,
  or,
  post,
  runProcedure,
  runtime,
  test,
  toOptional,
  when,
} from "../../program/build.js";
import type { Procedure } from "../../program/program.js";
import { attempt, procedure } from "../procedures.js";
import type { Support } from "./context.js";
import { resumeTimer } from "./timer-matching.js";
import { expire } from "./work-ending.js";
import { addWork, forgetCancel, keyOfWork } from "./work-list.js";

function fireInOrder(support: Support): Procedure {
  const { struct, isOver } = support.work;
  const comment = "The events that one timer's actions send come before the next timer.";
  return procedure(
    support,
    { name: "fireInOrder", comment, parameters: { timers: listOf(struct) } },
    ({ timers }) => {
      const rest = local("rest", timers.type);
      return [
        expire(support, at(timers, int(0))),
        declare(
          rest,
          each("filter", timers, "timer", (timer) => not(get(isOver, timer))),
        ),
        when(not(or(isEmpty(rest), IS_STOPPED)), [post(runProcedure(fireInOrder(support), rest))]),
      ];
    },
  );
}

/**
 * A platform's sleeps end in any order, so a timer first fires those that come before it. One that started
 * later does so only if the clock agrees: under a test's virtual time, `now()` may stand still.
 */
function wake(support: Support): Procedure {
  const { struct, isOver, isTimer, deadline } = support.work;
  const all = get(support.fields.work);
  const comment =
    "Sleeps end in any order, so this fires the timers that come before this one, too.";
  return procedure(
    support,
    { name: "wake", comment, parameters: { timer: struct } },
    ({ timer }) => {
      const [now, due] = [local("time", LONG), local("due", all.type)];
      const isDue = procedure(
        support,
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
        forgetCancel(support, timer),
        declare(now, NOW),
        declare(
          due,
          each("filter", all, "other", (other) => call(isDue, other, timer, now)),
        ),
        runProcedure(
          fireInOrder(support),
          each("sortedBy", due, "other", (other) => get(deadline, other)),
        ),
      ];
    },
  );
}

export function startTimer(support: Support): Procedure {
  const { work, fields } = support;
  const parameters = {
    state: INT,
    position: INT,
    written: STRING,
    time: LONG,
    delay: LONG,
    reaction: ACTION,
  };
  return procedure(
    support,
    { name: "startTimer", parameters },
    ({ state, position, written, time: now, delay, reaction }) => {
      const number = operate("toText", STRING, position);
      const timer = local("timer", work.struct);
      const deadline = get(work.deadline, timer);
      const remaining = operate("minus", LONG, operate("max", LONG, deadline, now), now);
      const scheduled = runtime(
        "schedule",
        ACTION,
        remaining,
        doing([post(runProcedure(wake(support), timer))]),
      );
      return [
        declare(
          timer,
          make(
            work.struct,
            [work.state, state],
            [work.key, keyOfWork(support, state, number)],
            [work.isTimer, TRUE],
            [work.label, joinText(keyOfWork(support, state, written), "=", number)],
            [work.reaction, reaction],
          ),
        ),
        assign(get(work.delay, timer), delay),
        assign(deadline, operate("plus", LONG, now, delay)),
        when(not(get(fields.hasStarted)), [resumeTimer(support, timer, now)]),
        addWork(support, timer),
        when(
          not(get(work.isOver, timer)),
          attempt(support, assign(get(work.cancel, timer), toOptional(scheduled))),
        ),
      ];
    },
  );
}
