// What happens when a timer fires, or a task ends.
import type { Procedure, Statement, Term } from "../../program/program.js";
import {
  IS_STOPPED,
  VOID,
  get,
  give,
  invoke,
  not,
  only,
  or,
  run,
  runtime,
  when,
  whenPresent,
} from "../../program/build.js";
import { type Lowering, attempt, procedure, runProcedure } from "../context.js";
import { take } from "../states.js";
import { close, forgetCancel } from "./work-list.js";

/** Gives the procedure that runs after each event, which in turn starts timers and tasks. */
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
      when(
        not(or(get(isOver, task), IS_STOPPED)),
        attempt(lowering, run(runtime("report", VOID, error))),
      ),
      expire(lowering, settle, task),
    ],
  );
}
