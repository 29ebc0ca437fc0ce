// What happens from an event until observers see the result.
import { BOOL, INT } from "../../model/types.js";
import {
  ACTION,
  FALSE,
  IS_STOPPED,
  STRINGS,
  TRUE,
  VOID,
  and,
  assign,
  call,
  concat,
  contains,
  declare,
  declareMutable,
  forEach,
  get,
  give,
  int,
  invoke,
  isEmpty,
  join,
  list,
  local,
  loop,
  not,
  only,
  operate,
  or,
  run,
  runProcedure,
  runtime,
  split,
  test,
  when,
} from "../../program/build.js";
import type { Procedure, Statement, Term } from "../../program/program.js";
import { procedure } from "../procedures.js";
import { type Support, isFinished } from "./context.js";
import { MOST_STEPS, stopInLoop } from "./loops.js";
import { giveNewSnapshot, keepOldSnapshot } from "./snapshot-updating.js";
import { giveSteps } from "./steps.js";
import { cancelAll, startEntered } from "./work-list.js";

/** The states of these last steps are taken to be the loop. */
const STEPS_SHOWN = 1000;
const EVENT = { kind: "event" } as const;

export function commit(support: Support): Procedure {
  const { features, fields, hooks } = support;
  const comment =
    "The chart has settled: it gets its new status, gives out its transitions and its snapshot, and then tells observers.";
  return procedure(support, { name: "commit", comment }, () => {
    const isChanged = local("isChanged", BOOL);
    const work = (): Statement =>
      features.finishing
        ? when(
            isFinished(support),
            [runProcedure(cancelAll(support))],
            [runProcedure(startEntered(support))],
          )
        : runProcedure(startEntered(support));
    return [
      ...(features.work ? [work()] : []),
      keepOldSnapshot(support),
      declare(isChanged, call(hooks.keepSettled)),
      when(not(get(fields.hasSettled)), [assign(get(fields.hasSettled), TRUE)]),
      when(isChanged, [run(runtime("publish", VOID))]),
      giveSteps(support),
      giveNewSnapshot(support),
      when(isChanged, [run(runtime("tellObservers", VOID))]),
    ];
  });
}

function step(support: Support): Term {
  const { features, fields, hooks } = support;
  if (!features.raising) return call(hooks.takeWithoutTrigger);
  const comment =
    "Takes the transitions without a trigger, or else the next raised event. False if neither is left.";
  return call(
    procedure(support, { name: "step", comment, result: BOOL }, () => [
      ...only(features.eventless, when(call(hooks.takeWithoutTrigger), [give(TRUE)])),
      when(isEmpty(get(fields.raised)), [
        give(features.children ? call(hooks.attendToChildren) : FALSE),
      ]),
      run(invoke(operate("removeFirst", ACTION, get(fields.raised)))),
      give(TRUE),
    ]),
  );
}

export function settle(support: Support): Procedure {
  const { features, hooks } = support;
  if (!features.eventless && !features.raising) return commit(support);
  return procedure(support, { name: "settle" }, () => {
    const [steps, seen] = [local("steps", INT), local("seen", STRINGS)];
    const collect = forEach("state", split(call(hooks.activeNames), ","), (state) => [
      when(not(contains(seen, state)), [assign(seen, concat(seen, list(STRINGS, state)))]),
    ]);
    return [
      declareMutable(steps, int(0)),
      declareMutable(seen, list(STRINGS)),
      loop(and(not(isFinished(support)), step(support)), [
        assign(steps, operate("plus", INT, steps, int(1))),
        when(test("greater", steps, int(MOST_STEPS - STEPS_SHOWN)), [collect]),
        when(test("greater", steps, int(MOST_STEPS)), stopInLoop(support, join(seen, ", "))),
      ]),
      runProcedure(commit(support)),
    ];
  });
}

export function start(support: Support): Procedure {
  const hasStarted = get(support.fields.hasStarted);
  return procedure(support, { name: "start" }, () => [
    when(or(hasStarted, IS_STOPPED), [give()]),
    assign(hasStarted, TRUE),
    runProcedure(support.hooks.enterChart),
    runProcedure(settle(support)),
  ]);
}

export function send(support: Support): Procedure {
  return procedure(support, { name: "send", parameters: { event: EVENT } }, ({ event }) => {
    const unhandled = run(runtime("unhandled", VOID, event));
    return [
      runProcedure(start(support)),
      when(or(IS_STOPPED, isFinished(support)), [unhandled, give()]),
      when(not(call(support.hooks.handle, event, FALSE)), [unhandled]),
      runProcedure(settle(support)),
    ];
  });
}

export function can(support: Support): Procedure {
  return procedure(
    support,
    { name: "can", parameters: { event: EVENT }, result: BOOL },
    ({ event }) => [give(and(not(IS_STOPPED), call(support.hooks.handle, event, TRUE)))],
  );
}
