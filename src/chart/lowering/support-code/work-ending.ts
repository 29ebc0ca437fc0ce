// What happens when a timer fires, or a task ends.
import {
  ACTION,
  IS_STOPPED,
  VOID,
  call,
  get,
  give,
  invoke,
  not,
  only,
  or,
  run,
  runProcedure,
  runtime,
  when,
  whenPresent,
} from "../../program/build.js";
import type { Procedure, Statement, Term } from "../../program/program.js";
import { attempt, procedure } from "../procedures.js";
import type { Support } from "./context.js";
import { close, forgetCancel } from "./work-list.js";

export function endWork(support: Support): Procedure {
  const { struct, isOver, isTimer } = support.work;
  const comment =
    "A timer or a result is offered only to its own state, and is spent even if no guard holds.";
  return procedure(
    support,
    { name: "endWork", comment, parameters: { item: struct, reaction: ACTION } },
    ({ item, reaction }) => [
      when(or(get(isOver, item), IS_STOPPED), [give()]),
      ...only(support.features.tasks, when(not(get(isTimer, item)), [forgetCancel(support, item)])),
      close(support, item),
      run(invoke(reaction)),
      runProcedure(support.settle(support)),
    ],
  );
}

/** Fires a timer, or fails a task. */
export function expire(support: Support, item: Term): Statement {
  return runProcedure(endWork(support), item, get(support.work.reaction, item));
}

export function hearWork(support: Support): Procedure {
  const { struct, isOver } = support.work;
  const comment = "Offers a stream's opening, or one of its items, to its state.";
  return procedure(
    support,
    { name: "hearWork", comment, parameters: { stream: struct, reaction: ACTION } },
    ({ stream, reaction }) => [
      when(or(get(isOver, stream), IS_STOPPED), [give()]),
      run(invoke(reaction)),
      runProcedure(support.settle(support)),
    ],
  );
}

export function failTask(support: Support): Procedure {
  const { struct, isOver, key } = support.work;
  return procedure(
    support,
    { name: "failTask", parameters: { task: struct, error: { kind: "error" } } },
    ({ task, error }) => [
      when(or(get(isOver, task), IS_STOPPED), [give()]),
      ...only(
        support.features.reasons,
        whenPresent(
          "expected",
          call(support.hooks.reactionToError, get(key, task), error),
          (expected) => [runProcedure(endWork(support), task, expected), give()],
        ),
      ),
      ...attempt(support, run(runtime("report", VOID, error))),
      expire(support, task),
    ],
  );
}
