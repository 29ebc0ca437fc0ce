// Starting tasks.
import { BOOL, INT, STRING } from "../../model/types.js";
import {
  ACTION,
  IS_STOPPED,
  VOID,
  and,
  append,
  assign,
  at,
  count,
  declare,
  doing,
  functionOf,
  get,
  give,
  int,
  invoke,
  isEmpty,
  literal,
  local,
  make,
  not,
  only,
  operate,
  or,
  post,
  run,
  runProcedure,
  runtime,
  test,
  toOptional,
  when,
} from "../../program/build.js";
import type { Procedure, Statement, Term, Type } from "../../program/program.js";
import { attempt, procedure } from "../procedures.js";
import { type Support, canResume } from "./context.js";
import { MOST_STEPS, stopInLoop } from "./loops.js";
import { expire } from "./work-ending.js";
import { addWork, isSavedAsOver, keyOfWork } from "./work-list.js";

/** A chart whose failed task leads to itself, again without its argument, would never let its caller go. */
function failUnbegun(support: Support, subject: Term): readonly Statement[] {
  const { fields, work } = support;
  const [streak, length] = [get(fields.streak), local("length", INT)];
  const failing = procedure(
    support,
    { name: "failUnbegun", parameters: { task: work.struct, length: INT } },
    ({ task, length: own }) => [
      when(test("greater", own, int(MOST_STEPS)), stopInLoop(support, get(work.key, task))),
      assign(streak, own),
      expire(support, task),
      assign(streak, int(0)),
    ],
  );
  return [
    declare(length, operate("plus", INT, streak, int(1))),
    post(runProcedure(failing, subject, length)),
  ];
}

/** A resumed task was running, so it does not fail for a value that no snapshot can hold. */
function withoutArgument(support: Support, task: Term): readonly Statement[] {
  if (support.traits.isReplayed) return [];
  const failing = failUnbegun(support, task);
  return canResume(support) ? [when(not(get(support.fields.isResumed)), failing)] : failing;
}

/**
 * The host is called last of all: by then the app has saved a snapshot that says the task is running, and no
 * queued event can leave its state any more. The queue holds one job of this for as long as a task waits.
 */
function beginNextTask(support: Support): Procedure {
  const { struct, isOver, begin } = support.work;
  const unbegun = get(support.fields.unbegun);
  const comment = "A task begins only when the queue is empty, and if its state is still active.";
  return procedure(support, { name: "beginNextTask", comment }, () => {
    const [task, again] = [local("task", struct), post(runProcedure(beginNextTask(support)))];
    return [
      when(runtime("hasWaitingJobs", BOOL), [again, give()]),
      declare(task, operate("removeFirst", struct, unbegun)),
      when(not(isEmpty(unbegun)), [again]),
      when(not(or(get(isOver, task), IS_STOPPED)), [
        run(operate("runIfPresent", VOID, get(begin, task))),
      ]),
      assign(get(begin, task), literal(null, begin.type)),
    ];
  });
}

/** `prepare` reads the arguments, and sets the task's `begin` unless one is missing. */
function queueTask(support: Support): Procedure {
  const { work, features, fields } = support;
  const parameters = { task: work.struct, prepare: functionOf([work.struct], VOID) };
  const comment = "Reads the arguments. A task that lacks one fails.";
  return procedure(support, { name: "queueTask", comment, parameters }, ({ task, prepare }) => {
    const unbegun = get(fields.unbegun);
    return [
      ...attempt(support, run(invoke(prepare, task))),
      ...only(
        features.missingArguments,
        when(test("isNil", get(work.begin, task)), [...withoutArgument(support, task), give()]),
      ),
      when(isEmpty(unbegun), [post(runProcedure(beginNextTask(support)))]),
      append(unbegun, task),
    ];
  });
}

type StartParameters = Record<"state" | "name" | "failed" | "prepare", Type>;

function parametersToStart({ work }: Support): StartParameters {
  return { state: INT, name: STRING, failed: ACTION, prepare: functionOf([work.struct], VOID) };
}

/** Gives a restored task a `begin`, which the restore runs at its end. */
function startAgain(support: Support, subject: Term, preparing: Term): Statement {
  const { work } = support;
  const parameters = { task: work.struct, prepare: parametersToStart(support).prepare };
  const starting = procedure(support, { name: "startAgain", parameters }, ({ task, prepare }) => {
    const again = doing([
      assign(get(work.begin, task), literal(null, work.begin.type)),
      when(not(or(get(work.isOver, task), IS_STOPPED)), [
        runProcedure(queueTask(support), task, prepare),
      ]),
    ]);
    return [assign(get(work.begin, task), toOptional(again))];
  });
  return runProcedure(starting, subject, preparing);
}

export function startTask(support: Support): Procedure {
  const { work, fields } = support;
  const comment = "A restored task does not run again.";
  return procedure(
    support,
    { name: "startTask", comment, parameters: parametersToStart(support) },
    ({ state, name, failed, prepare }) => {
      const [key, task] = [local("key", STRING), local("task", work.struct)];
      return [
        declare(key, keyOfWork(support, state, name)),
        declare(
          task,
          make(work.struct, [work.state, state], [work.key, key], [work.reaction, failed]),
        ),
        addWork(support, task),
        when(
          get(fields.hasStarted),
          [runProcedure(queueTask(support), task, prepare)],
          [assign(get(work.isOver, task), isSavedAsOver(support, key))],
        ),
        ...(canResume(support)
          ? [
              when(and(get(fields.isResumed), not(get(fields.hasStarted))), [
                startAgain(support, task, prepare),
              ]),
            ]
          : []),
      ];
    },
  );
}

export function startRepeatableTask(support: Support): Procedure {
  const { fields } = support;
  const comment = "The same, but a restore starts it again, once the other tasks have failed.";
  return procedure(
    support,
    { name: "startRepeatableTask", comment, parameters: parametersToStart(support) },
    ({ state, name, failed, prepare }) => {
      const all = get(fields.work);
      return [
        runProcedure(startTask(support), state, name, failed, prepare),
        when(get(fields.hasStarted), [give()]),
        startAgain(support, at(all, operate("minus", INT, count(all), int(1))), prepare),
      ];
    },
  );
}
