// The code that starts each state's timers and tasks, and that takes their transitions.
import { capitalize, pascalCase } from "../../emit/naming/names.js";
import { itemAt, zip } from "../../support/group.js";
import {
  type ChartState,
  MILLISECONDS,
  type Run,
  type Timer,
  type Trigger,
} from "../model/chart.js";
import { asksHost } from "../model/code.js";
import { statesWithRoot } from "../model/structure.js";
import { constantDelayOf } from "../model/timers.js";
import { INT, LONG, sameType } from "../model/types.js";
import {
  VOID,
  and,
  declare,
  doing,
  int,
  local,
  long,
  node,
  operate,
  present,
  run,
  runProcedure,
  test,
  text,
  when,
} from "../program/build.js";
import type { Lambda, Local, Procedure, Statement, Term } from "../program/program.js";
import { admit } from "./admitting.js";
import { lowerExpression, stepContext } from "./code.js";
import { type Lowering, override } from "./context.js";
import { attempt } from "./procedures.js";
import { extract, inSequence, switchesOn } from "./splitting.js";
import { startTask } from "./support-code/tasks.js";
import { labelOf } from "./support-code/timer-matching.js";
import { startTimer } from "./support-code/timers.js";
import { keyOf } from "./support-code/tree.js";
import { takeFirst } from "./transitions.js";

/** What takes the state's transition when a timer fires or a task ends. */
function reactionTo(
  lowering: Lowering,
  state: ChartState,
  name: string,
  isFor: (trigger: Trigger) => boolean,
  parameters: readonly Local[] = [],
): Term | undefined {
  const heading = { name: `on${capitalize(keyOf(state))}${name}`, topic: state };
  const transitions = state.transitions.filter(({ trigger }) => isFor(trigger));
  const body = takeFirst(heading, transitions, stepContext(lowering, state, parameters));
  return body.length > 0 ? extract(heading, VOID, body) : undefined;
}

const running = (reaction: Term | undefined, parameters?: readonly Local[]): Lambda =>
  doing(reaction ? [run(reaction)] : [], parameters);

function delayOf(lowering: Lowering, state: ChartState, timer: Timer): Term {
  const fixed = constantDelayOf(timer);
  if (fixed !== undefined) return long(fixed);
  const amount = lowerExpression(timer.amount, stepContext(lowering, state));
  const units = operate("toLong", LONG, operate("max", INT, amount, int(0)));
  return timer.unit === "ms"
    ? units
    : operate("times", LONG, units, long(MILLISECONDS[timer.unit]));
}

function lowerTimer(
  lowering: Lowering,
  state: ChartState,
  timer: Timer,
  now: Term,
): readonly Statement[] {
  const { amount, writtenAmount, unit, position } = timer;
  const name = /^\d+$/.test(writtenAmount)
    ? `After${writtenAmount}${unit}`
    : `After${pascalCase(writtenAmount.match(/\w+/g) ?? [])}`;
  const reaction = reactionTo(
    lowering,
    state,
    name,
    (trigger) => trigger.kind === "timer" && trigger.timer === timer,
  );
  const start = runProcedure(
    startTimer(lowering.support),
    node(state),
    int(position),
    text(labelOf(timer)),
    now,
    delayOf(lowering, state, timer),
    running(reaction),
  );
  return asksHost(amount) ? attempt(lowering, start) : [start];
}

function lowerRun(lowering: Lowering, state: ChartState, declared: Run): Statement {
  const { task: member, args } = declared;
  const [task, result] = [
    local("task", lowering.support.work.struct),
    local("result", member.result ?? VOID),
  ];
  const name = capitalize(member.name);
  const isOwn = (kind: Trigger["kind"]) => (trigger: Trigger) =>
    trigger.kind === kind && "run" in trigger && trigger.run === declared;
  const taking = reactionTo(lowering, state, `${name}Done`, isOwn("result"), [result]);
  const admitted = (operand: Term): Term =>
    member.result ? admit(lowering, operand, member.result) : operand;
  const done = running(
    taking?.kind === "call" ? { ...taking, operands: taking.operands.map(admitted) } : taking,
    [result],
  );
  const failed = running(reactionTo(lowering, state, `${name}Failed`, isOwn("failure")));

  // Every argument is read now, though the task begins later.
  const values = zip(args, member.parameters).map(([argument, parameter]) => {
    const term = lowerExpression(argument, stepContext(lowering, state));
    return {
      term,
      kept: local(parameter.name, term.type),
      canBeMissing: !sameType(argument.type, parameter.type),
    };
  });
  const operands = values.map(({ kept, canBeMissing }) => (canBeMissing ? present(kept) : kept));
  const launching = run({ kind: "launch", member, operands, work: task, done, type: VOID });
  const conditions = values
    .filter(({ canBeMissing }) => canBeMissing)
    .map(({ kept }) => test("isPresent", kept));
  const prepare = [
    ...values.map(({ kept, term }) => declare(kept, term)),
    conditions.length > 0 ? when(and(...conditions), [launching]) : launching,
  ];
  return runProcedure(
    startTask(lowering.support),
    node(state),
    text(member.name),
    failed,
    doing(prepare, [task]),
  );
}

export function startWork(lowering: Lowering): Procedure {
  const hook = lowering.support.hooks.startWork;
  const [heading, entered, now] = [
    { name: hook.name },
    itemAt(hook.parameters, 0),
    itemAt(hook.parameters, 1),
  ];
  const cases = statesWithRoot(lowering.chart).map((state) => {
    const starts = state.work.flatMap((work) =>
      work.kind === "timer"
        ? lowerTimer(lowering, state, work, now)
        : lowerRun(lowering, state, work),
    );
    return { label: node(state), body: inSequence(heading, starts) };
  });
  return override(hook, inSequence(heading, switchesOn(entered, cases)));
}
