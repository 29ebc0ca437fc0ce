// A state's transitions, with the timers and tasks that they wait for.
import { warning } from "../../diagnostics/diagnostic.js";
import { didYouMean } from "../../diagnostics/suggest.js";
import { listOf } from "../../diagnostics/wording.js";
import type { Named } from "../../model/names.js";
import { type Token, soundItems, tokensOf } from "../../syntax/tree.js";
import {
  type ChartState,
  type ChartTransition,
  MILLISECONDS,
  type Run,
  type TimeUnit,
  type Trigger,
  type Work,
} from "../model/chart.js";
import { isChild } from "../model/children.js";
import { describeParameters } from "../model/describe.js";
import { areInDifferentRegions, canBeDone } from "../model/structure.js";
import { outcomesOf, valueOfOutcome } from "../model/tasks.js";
import { BOOL, INT, type Typed, describeType, sameType, unwrapped } from "../model/types.js";
import {
  type ItemNode,
  type RunNode,
  type TargetNode,
  type TimerNode,
  type TransitionNode,
  type TriggerNode,
  namesIn,
} from "../syntax/tree.js";
import { findMember } from "./calls.js";
import { bindArguments, bindExpressionAs } from "./expressions.js";
import { type Scope, allBound, findState, refuse, refuseUnknown, spanOfNode } from "./scope.js";
import { bindBlock } from "./statements.js";
import { bindTypedList } from "./types.js";

/** Each two of a transition's targets are compared. */
const MOST_TARGETS = 1000;

/** One state's timers by their tokens, and its tasks by name. Undefined stands for one with an error. */
type WorkByKey = Map<string, Work | undefined>;

interface Cause {
  readonly trigger: Trigger;
  readonly parameters: readonly Typed[];
}

export function bindTargets(node: TargetNode, scope: Scope): readonly ChartState[] | undefined {
  const names = node.state ? [node.state] : namesIn(node.states?.items ?? []);
  if (names.length > MOST_TARGETS)
    return refuse(
      scope,
      "too-large",
      node,
      `A transition may have ${MOST_TARGETS} targets.`,
      "Make some of them initial states.",
    );
  const targets = allBound(names.map((name) => findState(name, scope)));
  for (const [index, target] of targets?.entries() ?? []) {
    const other = targets
      ?.slice(0, index)
      .find((earlier) => !areInDifferentRegions(earlier, target));
    if (other)
      return refuse(
        scope,
        "invalid-target",
        names[index] ?? node,
        `${other.name} and ${target.name} are not in different regions.`,
        "Name one state for each region.",
      );
  }
  return targets;
}

export function bindUnit(unit: Token, scope: Scope): TimeUnit | undefined {
  const units = Object.keys(MILLISECONDS);
  return units.includes(unit.text)
    ? (unit.text as TimeUnit)
    : refuse(
        scope,
        "unknown-name",
        unit,
        `${unit.text} is not a unit of time.`,
        didYouMean(unit.text, units) ?? "The units are ms, s, min and h.",
      );
}

function bindRun(node: RunNode, scope: Scope): Run | undefined {
  const task = scope.children.get(node.name.text) ?? findMember(node.name, "task", scope);
  if (!task) return undefined;
  const lenient = task.parameters.map((each): Typed => ({
    ...each,
    type: { kind: "optional", of: unwrapped(each.type) },
  }));
  const nodes = soundItems(node.args.items);
  const args = bindArguments(
    node.name,
    node.args,
    nodes.length === lenient.length ? lenient : task.parameters,
    scope,
  )?.map((argument, index) =>
    argument.kind === "toOptional" && task.parameters[index]?.type.kind !== "optional"
      ? argument.operand
      : argument,
  );
  return args && { kind: "run", task, args, span: spanOfNode(node, scope) };
}

function bindTimer(node: TimerNode, work: WorkByKey, scope: Scope): Cause | undefined {
  const writtenAmount = tokensOf(node.amount)
    .map(({ text }) => text)
    .join(" ");
  const key = `after(${writtenAmount} ${node.unit.text})`;
  if (!work.has(key)) {
    const [amount, unit] = [bindExpressionAs(node.amount, INT, scope), bindUnit(node.unit, scope)];
    const position = [...work.values()].filter((each) => each?.kind === "timer").length + 1;
    work.set(
      key,
      amount &&
        unit && {
          kind: "timer",
          position,
          writtenAmount,
          amount,
          unit,
          span: spanOfNode(node, scope),
        },
    );
  }
  const timer = work.get(key);
  return timer?.kind === "timer"
    ? { trigger: { kind: "timer", timer }, parameters: [] }
    : undefined;
}

function withoutParameters(trigger: Trigger, node: TriggerNode, scope: Scope): Cause | undefined {
  const [first] = soundItems(node.parameters?.items);
  return first
    ? refuse(scope, "event-signature", first, "This trigger has no parameters.", "Remove the list.")
    : { trigger, parameters: [] };
}

/** Reports a word that is none of these outcomes. */
export function findOutcome<Outcome extends string>(
  { name }: Named,
  word: Token,
  outcomes: readonly Outcome[],
  scope: Scope,
): Outcome | undefined {
  return (
    outcomes.find((each) => each === word.text) ??
    refuse(
      scope,
      "unknown-name",
      word,
      `${name} has no outcome ${word.text}.`,
      didYouMean(word.text, outcomes) ?? `Write ${listOf(outcomes, "or")}.`,
    )
  );
}

function bindTaskOutcome(
  run: Run,
  word: Token,
  node: TriggerNode,
  scope: Scope,
): Cause | undefined {
  const { task } = run;
  const outcome = findOutcome(task, word, outcomesOf(task), scope);
  if (!outcome) return undefined;
  const [trigger, value] = [{ kind: "task", run, outcome } as const, valueOfOutcome(task, outcome)];
  const [first] = soundItems(node.parameters?.items);
  if (!value && first && outcome === "failed")
    return refuse(
      scope,
      "event-signature",
      first,
      `${task.name} gives no reason when it fails.`,
      isChild(task)
        ? "Remove the list."
        : "Add fails and an enum or a record to its declaration, or remove the list.",
    );
  if (!value) return withoutParameters(trigger, node, scope);
  const parameters = bindTypedList(node.parameters, scope);
  if (parameters?.some(({ type }, index) => index > 0 || !sameType(type, value.type)))
    return refuse(
      scope,
      "event-signature",
      node,
      outcome === "failed"
        ? `The reason is one ${describeType(value.type)}, which is nil for any other error.`
        : `${task.name} gives one ${describeType(value.type)}.`,
      `Write ${task.name}.${outcome}(${describeParameters([value])}).`,
    );
  return parameters && { trigger, parameters };
}

/** `State.done`, or what a task reports, such as `task.done`. */
function bindOutcome(
  node: TriggerNode,
  outcome: Token,
  work: WorkByKey,
  scope: Scope,
): Cause | undefined {
  const { name } = node;
  const state = scope.states.get(name.text);
  if (state) {
    if (!findOutcome(state, outcome, ["done"], scope)) return undefined;
    if (!canBeDone(state))
      scope.problems.push(
        warning(
          "no-effect",
          spanOfNode(node, scope),
          `${name.text} is never done.`,
          "Give it, or each of its regions, a final state.",
        ),
      );
    return withoutParameters({ kind: "done", state }, node, scope);
  }
  const run = work.get(name.text);
  if (run?.kind === "run") return bindTaskOutcome(run, outcome, node, scope);
  if (work.has(name.text)) return undefined;
  const known = (): string[] =>
    (scope.members.get(name.text) ?? scope.children.get(name.text))
      ? []
      : [...work.keys(), ...scope.states.keys()];
  return refuseUnknown(
    scope,
    "unknown-name",
    name,
    `This state runs no task ${name.text}, and no state has that name.`,
    known,
    "Only the state that has the Run hears of a task.",
  );
}

function bindCause({ trigger }: TransitionNode, work: WorkByKey, scope: Scope): Cause | undefined {
  if (!trigger) return { trigger: { kind: "none" }, parameters: [] };
  if (trigger.kind === "timer") return bindTimer(trigger, work, scope);
  if (trigger.outcome) return bindOutcome(trigger, trigger.outcome, work, scope);
  if (trigger.name.text === "Default")
    return withoutParameters({ kind: "default" }, trigger, scope);
  const event = scope.events.get(trigger.name.text);
  const parameters = bindTypedList(trigger.parameters, scope);
  return event && parameters && { trigger: { kind: "event", event }, parameters };
}

/** A parameter may hide the chart's result, which the source did not name. */
function isTaken(name: string, { variables, constants }: Scope): boolean {
  const variable = variables.get(name);
  return variable ? variable.role !== "result" : constants.get(name) !== undefined;
}

function bindTransition(
  node: TransitionNode,
  source: ChartState,
  work: WorkByKey,
  outer: Scope,
): ChartTransition | undefined {
  const cause = bindCause(node, work, outer);
  const targets = bindTargets(node.target, outer);
  if (!cause) return undefined;
  for (const { name, span } of cause.parameters)
    if (isTaken(name, outer))
      refuse(
        outer,
        "duplicate-name",
        span,
        `A variable or a constant has the name ${name} too.`,
        "Rename the parameter.",
      );
  const scope = { ...outer, parameters: cause.parameters };
  const [condition] = soundItems(node.guard?.items);
  const guard = condition && bindExpressionAs(condition, BOOL, scope);
  const action = bindBlock(node.action, scope);
  if (!targets || (condition && !guard)) return undefined;
  const span = spanOfNode(node.trigger ?? node.guard ?? node, scope);
  return {
    source,
    ...cause,
    guard,
    targets,
    reenters: node.target.reenter !== undefined,
    action,
    span,
  };
}

export function bindBehaviour(
  state: ChartState,
  items: readonly ItemNode[],
  scope: Scope,
): Pick<ChartState, "work" | "transitions"> {
  const work: WorkByKey = new Map();
  for (const node of items.filter((item) => item.kind === "run")) {
    if (work.has(node.name.text))
      refuse(
        scope,
        "duplicate-block",
        node.name,
        `${state.name} runs ${node.name.text} already.`,
        "Run it in two regions, or declare a second task.",
      );
    else work.set(node.name.text, bindRun(node, scope));
  }
  const transitions = items.flatMap(
    (item) => (item.kind === "transition" && bindTransition(item, state, work, scope)) || [],
  );
  const sound = [...work.values()].filter((each) => each !== undefined);
  return { transitions, work: sound.sort((a, b) => a.span.start - b.span.start) };
}
