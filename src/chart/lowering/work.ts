// The code that starts each state's timers and tasks, and that takes their transitions.
import { capitalize, pascalCase } from "../../emit/naming/names.js";
import { itemAt, zip } from "../../support/group.js";
import {
  type ChartState,
  type Expression,
  MILLISECONDS,
  type Run,
  type TaskOutcome,
  type Timer,
  type Trigger,
} from "../model/chart.js";
import { timersAndTasksOf } from "../model/children.js";
import { asksHost } from "../model/code.js";
import { holderOfOutcome } from "../model/flows.js";
import { keyOfWorkIn } from "../model/inputs.js";
import { secretsOf } from "../model/secrets.js";
import { statesWithRoot } from "../model/structure.js";
import { outcomesOf, valueOfOutcome } from "../model/tasks.js";
import { constantDelayOf } from "../model/timers.js";
import { INT, LONG, type Typed, orNil, sameType } from "../model/types.js";
import {
  type Call,
  VOID,
  and,
  declare,
  doing,
  give,
  int,
  is,
  literal,
  local,
  long,
  node,
  only,
  operate,
  present,
  run,
  runProcedure,
  test,
  text,
  toOptional,
  when,
} from "../program/build.js";
import type { Lambda, Local, Procedure, Statement, Term } from "../program/program.js";
import { admit } from "./admitting.js";
import { lowerExpression, stepContext } from "./code.js";
import { type Lowering, override } from "./context.js";
import { attempt, once } from "./procedures.js";
import { lowerPresence } from "./replaying.js";
import { extract, inSequence, switchesOn } from "./splitting.js";
import { whenUnwrapped } from "./statements.js";
import { startRepeatableTask, startTask } from "./support-code/tasks.js";
import { labelOf } from "./support-code/timer-matching.js";
import { startTimer } from "./support-code/timers.js";
import { keyOf } from "./support-code/tree.js";
import { takeTraced } from "./trace-notes.js";
import { takeFirst } from "./transitions.js";

/** What takes the state's transition when a timer fires or a task ends. */
function reactionTo(
  lowering: Lowering,
  state: ChartState,
  name: string,
  isFor: (trigger: Trigger) => boolean,
  parameters: readonly Local[] = [],
): Call | undefined {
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
    running(takeTraced(lowering, `timer:${keyOfWorkIn(state, position)}`, [], () => reaction)),
  );
  return asksHost(amount) ? attempt(lowering, start) : [start];
}

/** Gives the call that takes a task's transitions for one outcome, from the value that comes with that. */
type Reaction = (value?: Term) => Term | undefined;

export function reactionToOutcome(
  lowering: Lowering,
  state: ChartState,
  declared: Run,
  outcome: TaskOutcome,
): Reaction {
  const known = once(lowering, declared, () => new Map<TaskOutcome, Call | undefined>());
  if (!known.has(outcome)) {
    const value = valueOfOutcome(declared.task, outcome);
    const isFor = (trigger: Trigger): boolean =>
      trigger.kind === "task" && trigger.run === declared && trigger.outcome === outcome;
    const name = capitalize(declared.task.name) + capitalize(outcome);
    known.set(
      outcome,
      reactionTo(lowering, state, name, isFor, value ? [local(value.name, value.type)] : []),
    );
  }
  // Its one operand is the value, if its transitions read that.
  const taking = known.get(outcome);
  return (value) =>
    taking && { ...taking, operands: value ? taking.operands.map(() => value) : [] };
}

/** The same for an outcome that comes from the host, and so is an input of the trace. */
function reactionToHost(
  lowering: Lowering,
  state: ChartState,
  declared: Run,
  outcome: TaskOutcome,
  term?: Term,
): Term | undefined {
  const { task } = declared;
  const [value, react] = [
    valueOfOutcome(task, outcome),
    reactionToOutcome(lowering, state, declared, outcome),
  ];
  const isSecret = secretsOf(lowering.chart)(holderOfOutcome(task, outcome));
  const given = value && term ? [{ declared: value, term, isSecret }] : [];
  const cause = `${outcome}:${keyOfWorkIn(state, task.name)}`;
  return takeTraced(lowering, cause, given, ([own]) => react(own));
}

/** What fixed code calls with the host's value. */
function hostReaction(
  lowering: Lowering,
  state: ChartState,
  declared: Run,
  outcome: TaskOutcome,
): Lambda {
  const value = valueOfOutcome(declared.task, outcome);
  const react = (term?: Term): Term | undefined =>
    reactionToHost(lowering, state, declared, outcome, term);
  if (!value) return running(react(), only(!declared.task.item, local("result", VOID)));
  const given = local(value.name, value.type);
  return running(react(admit(lowering, given, value.type)), [given]);
}

/** Reads the arguments of a `Run`, and goes on with their values unless one is missing. */
export function withArguments(
  lowering: Lowering,
  state: ChartState,
  args: readonly (readonly [Expression, Typed])[],
  bodyOf: (values: readonly Term[]) => readonly Statement[],
  isForTask = false,
): readonly Statement[] {
  const values = args.map(([argument, parameter]) => {
    const plain = lowerExpression(argument, stepContext(lowering, state));
    const canBeMissing = !sameType(argument.type, parameter.type);
    const term = canBeMissing ? lowerPresence(lowering, argument, plain, isForTask) : plain;
    return { term, kept: local(parameter.name, term.type), canBeMissing };
  });
  const body = bodyOf(
    values.map(({ kept, canBeMissing }) => (canBeMissing ? present(kept) : kept)),
  );
  const conditions = values
    .filter(({ canBeMissing }) => canBeMissing)
    .map(({ kept }) => test("isPresent", kept));
  return [
    ...values.map(({ kept, term }) => declare(kept, term)),
    ...(conditions.length > 0 ? [when(and(...conditions), body)] : body),
  ];
}

function lowerRun(lowering: Lowering, state: ChartState, declared: Run): Statement {
  const { task: member, args } = declared;
  const task = local("task", lowering.support.work.struct);
  const reactions = outcomesOf(member)
    .filter((outcome) => outcome !== "failed")
    .map((outcome) => hostReaction(lowering, state, declared, outcome));
  const noReason = member.failure && literal(null, orNil(member.failure));
  const failed = running(reactionToHost(lowering, state, declared, "failed", noReason));

  // Every argument is read now, though the task begins later.
  const prepare = withArguments(
    lowering,
    state,
    zip(args, member.parameters),
    (operands) => [run({ kind: "launch", member, operands, work: task, reactions, type: VOID })],
    true,
  );
  return runProcedure(
    (member.isRepeatable ? startRepeatableTask : startTask)(lowering.support),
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
    const starts = timersAndTasksOf(state).flatMap((work) =>
      work.kind === "timer"
        ? lowerTimer(lowering, state, work, now)
        : lowerRun(lowering, state, work),
    );
    return { label: node(state), body: inSequence(heading, starts) };
  });
  return override(hook, inSequence(heading, switchesOn(entered, cases)));
}

export function reactionToError(lowering: Lowering): Procedure {
  const hook = lowering.support.hooks.reactionToError;
  const [key, error] = [itemAt(hook.parameters, 0), itemAt(hook.parameters, 1)];
  const cases = statesWithRoot(lowering.chart).flatMap((state) =>
    state.work.flatMap((declared) => {
      if (declared.kind !== "run" || !declared.task.failure) return [];
      const { name, failure } = declared.task;
      const [found, reason] = [
        operate("reasonOf", orNil(failure), error),
        local("reason", failure),
      ];
      const admitted = toOptional(admit(lowering, reason, failure));
      const body = [
        give(toOptional(running(reactionToHost(lowering, state, declared, "failed", admitted)))),
      ];
      return when(is(key, text(`${keyOf(state)}/${name}`)), [
        whenUnwrapped(reason, found, body, []),
      ]);
    }),
  );
  return override(hook, [...cases, give(literal(null, hook.result))]);
}
