// Starting tasks.
import { asksHost } from "../../../model/chart/code.js";
import { statesWithRoot } from "../../../model/chart/structure.js";
import { INT, STRING, sameType } from "../../../model/chart/types.js";
import type { Procedure, Statement, Term } from "../program.js";
import {
  NODE,
  VOID,
  assign,
  declare,
  functionOf,
  get,
  give,
  int,
  invoke,
  local,
  make,
  not,
  only,
  operate,
  post,
  run,
  test,
  when,
} from "./build.js";
import { type Lowering, attempt, procedure, runProcedure } from "./context.js";
import { MOST_STEPS, stopInLoop } from "./loops.js";
import { type Settle, expire } from "./work-ending.js";
import { addWork } from "./work-list.js";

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

export function startTask(lowering: Lowering, settle: Settle): Procedure {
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
