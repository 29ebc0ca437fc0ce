// Starting a child, and telling its parent of its end. Entering and exiting the state that runs it is in states.ts.
// Settling takes the first of these that is left, again and again:
//   1. the end of a child;
//   2. the transitions without a trigger, the parent's before the child's;
//   3. the next raised event;
//   4. the start of a child;
//   5. the next event that a parent has raised for a child.
import { capitalize } from "../../emit/naming/names.js";
import { zip } from "../../support/group.js";
import type { Child, TaskOutcome, Variable } from "../model/chart.js";
import { type ChildRun, childRunsOf } from "../model/children.js";
import { asksHost } from "../model/code.js";
import { firstValuesOf, inputsOf } from "../model/first-values.js";
import { BOOL, sameType } from "../model/types.js";
import {
  ACTION,
  FALSE,
  IS_STOPPED,
  TRUE,
  VOID,
  and,
  assign,
  choose,
  get,
  give,
  invoke,
  is,
  isEmpty,
  local,
  not,
  only,
  operate,
  or,
  run,
  runProcedure,
  test,
  when,
} from "../program/build.js";
import type { Procedure, Statement, Term } from "../program/program.js";
import { stepContext } from "./code.js";
import { type Lowering, override } from "./context.js";
import { TURNS, assignVariable, fieldIn, isActive, readVariable } from "./memory.js";
import { attempt, procedure } from "./procedures.js";
import { type Heading, extract, firstOf, inSequence } from "./splitting.js";
import { declaring, lowerBlock, whenUnwrapped } from "./statements.js";
import { enterRoot, exit } from "./states.js";
import { wordForState } from "./support-code/tree.js";
import { reactionToOutcome, withArguments } from "./work.js";

export function turnOf({ memory, current }: Lowering, { chart }: Child): Term {
  return fieldIn(memory.turns, chart.root, current);
}

export function headingFor(verb: string, { child, owner }: ChildRun): Heading {
  return { name: `${verb}${capitalize(child.name)}In${wordForState(owner)}`, topic: owner };
}

/** Gives these inputs their arguments. If one is missing, or its query throws, the child fails and the procedure returns. */
export function passInputs(
  lowering: Lowering,
  { owner, run, child }: ChildRun,
  inputs: readonly Variable[],
): readonly Statement[] {
  const { memory, current, traits } = lowering;
  const args = zip(run.args, inputsOf(child.chart)).filter(([, input]) => inputs.includes(input));
  const assigning = (values: readonly Term[]): Statement[] =>
    zip(inputs, values).flatMap(([input, value]) => assignVariable(memory, input, current, value));
  const asks = traits.hostThrows && args.some(([argument]) => asksHost(argument));
  const named = args.map(
    ([argument, input]) =>
      [argument, { ...input, name: input.name.slice(child.name.length + 1) }] as const,
  );
  if (!asks && args.every(([argument, { type }]) => sameType(argument.type, type)))
    return withArguments(lowering, owner, named, assigning);
  const turn = turnOf(lowering, child);
  const passing = withArguments(lowering, owner, named, (values) => [
    ...assigning(values),
    assign(turn, TURNS.none),
  ]);
  return [
    assign(turn, TURNS.failed),
    ...(asks ? attempt(lowering, ...passing) : passing),
    when(is(turn, TURNS.failed), [give()]),
  ];
}

function start(lowering: Lowering, childRun: ChildRun): Statement {
  const { child } = childRun;
  const { root, variables } = child.chart;
  const heading = { name: `begin${capitalize(child.name)}`, topic: root };
  const beginning = procedure(lowering, { ...heading, key: `begin ${child.name}` }, () =>
    inSequence(heading, [
      ...lowerBlock(firstValuesOf(variables), stepContext(lowering, root)),
      ...enterRoot(lowering, root),
    ]),
  );
  return run(
    extract(headingFor("start", childRun), VOID, [
      ...passInputs(lowering, childRun, inputsOf(child.chart)),
      assign(turnOf(lowering, child), TURNS.none),
      runProcedure(beginning),
    ]),
  );
}

function end(lowering: Lowering, childRun: ChildRun): Statement {
  const [{ owner, run: declared, child }, { memory, current }] = [childRun, lowering];
  const { root, result } = child.chart;
  const reaction = (outcome: TaskOutcome, value?: Term): Statement[] => {
    const taking = reactionToOutcome(lowering, owner, declared, outcome)(value);
    return taking ? [run(taking)] : [];
  };
  const [isDone, kept] = [local("isDone", BOOL), local("kept", result?.variable.type ?? VOID)];
  const value =
    result && result.type.kind !== "optional" ? local("result", result.type) : undefined;
  const [done, failed] = [reaction("done", value ?? kept), reaction("failed")];
  // A child that fails has no result. Nor has one whose result asked a query that threw.
  const choice = value ? whenUnwrapped(value, kept, done, failed) : when(isDone, done, failed);
  const steps = declaring(isDone, is(turnOf(lowering, child), TURNS.done), [
    ...exit(lowering, root),
    ...only(done.length + failed.length > 0, choice),
  ]);
  const body = result
    ? declaring(kept, readVariable(memory, result.variable, current), steps)
    : steps;
  return run(extract(headingFor("end", childRun), VOID, body));
}

/** For each `Run` of a child, a block that gives true after its step, if it is that child's turn. */
function blocksFor(
  lowering: Lowering,
  isTurn: (turn: Term) => Term,
  stepOf: (lowering: Lowering, childRun: ChildRun) => Statement,
): Statement[][] {
  return childRunsOf(lowering.chart).map((each) => [
    when(
      and(
        isTurn(turnOf(lowering, each.child)),
        isActive(lowering.memory, each.owner, lowering.current),
      ),
      [stepOf(lowering, each), give(TRUE)],
    ),
  ]);
}

export function endingsOfChildren(lowering: Lowering): Statement[][] {
  return blocksFor(lowering, (turn) => test("atLeast", turn, TURNS.done), end);
}

export function attendToChildren(lowering: Lowering): Procedure {
  const { hooks, fields } = lowering.support;
  const starts = blocksFor(lowering, (turn) => is(turn, TURNS.start), start);
  const body = [
    ...firstOf({ name: "startChild", topic: "events" }, BOOL, starts),
    when(isEmpty(get(fields.forChildren)), [give(FALSE)]),
    run(invoke(operate("removeFirst", ACTION, get(fields.forChildren)))),
    give(TRUE),
  ];
  return override(hooks.attendToChildren, body, "events");
}

/** For the steps `verify.done` and `verify.failed` of a test. */
export function endAtOnce(lowering: Lowering, child: Child): Procedure {
  const { memory, current, support } = lowering;
  const { root, result } = child.chart;
  const parameters = { isDone: BOOL, value: result?.variable.type ?? VOID };
  return procedure(lowering, { name: `end ${child.name}`, parameters }, ({ isDone, value }) => [
    when(or(IS_STOPPED, not(isActive(memory, root, current))), [give()]),
    ...(result ? assignVariable(memory, result.variable, current, value) : []),
    assign(turnOf(lowering, child), choose(isDone, TURNS.done, TURNS.failed)),
    runProcedure(support.settle(support)),
  ]);
}
