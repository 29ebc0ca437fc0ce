// Starting tasks.
import { asksHost } from "../../model/code.js";
import { statesWithRoot } from "../../model/structure.js";
import { BOOL, INT, STRING, sameType } from "../../model/types.js";
import type { Procedure, Statement, Term } from "../../program/program.js";
import {
  IS_STOPPED,
  NODE,
  VOID,
  append,
  assign,
  declare,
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
  runtime,
  test,
  when,
} from "../../program/build.js";
import { type Lowering, attempt, procedure, runProcedure } from "../context.js";
import { MOST_STEPS, stopInLoop } from "./loops.js";
import { type Settle, expire } from "./work-ending.js";
import { addWork, isSavedAsOver } from "./work-list.js";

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

/**
 * The host is called last of all: by then the app has saved a snapshot that says the task is running, and no
 * queued event can leave its state any more. The queue holds one job of this for as long as a task waits.
 */
function beginNextTask(lowering: Lowering): Procedure {
  const { struct, isOver, begin } = lowering.work;
  const unbegun = get(lowering.fields.unbegun);
  const comment = "A task begins only when the queue is empty, and if its state is still active.";
  return procedure(lowering, { name: "beginNextTask", comment }, () => {
    const [task, again] = [local("task", struct), post(runProcedure(beginNextTask(lowering)))];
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
export function startTask(lowering: Lowering, settle: Settle): Procedure {
  const { work, memory, current, fields } = lowering;
  const parameters = {
    state: NODE,
    key: STRING,
    failed: work.choice.type,
    prepare: functionOf([work.struct], VOID),
  };
  const comment = "A restored task does not run again. One that lacks an argument fails.";
  return procedure(
    lowering,
    { name: "startTask", comment, parameters },
    ({ state, key, failed, prepare }) => {
      const [task, unbegun] = [local("task", work.struct), get(fields.unbegun)];
      return [
        declare(
          task,
          make(work.struct, [work.state, state], [work.key, key], [work.choice, failed]),
        ),
        addWork(lowering, task),
        when(not(get(memory.hasStarted, current)), [
          assign(get(work.isOver, task), isSavedAsOver(lowering, key)),
          give(),
        ]),
        ...attempt(lowering, run(invoke(prepare, task))),
        ...only(
          mayLackArgument(lowering),
          when(test("isNil", get(work.begin, task)), [
            ...failUnbegun(lowering, settle, task),
            give(),
          ]),
        ),
        when(isEmpty(unbegun), [post(runProcedure(beginNextTask(lowering)))]),
        append(unbegun, task),
      ];
    },
  );
}
