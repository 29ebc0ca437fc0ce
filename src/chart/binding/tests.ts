import { stringValueOf } from "../../syntax/literals.js";
import { type Token, soundItems } from "../../syntax/tree.js";
import type {
  ChartEvent,
  ChartTest,
  Expression,
  HostMember,
  Property,
  StepShape,
} from "../model/chart.js";
import { outcomesOf, valueOfOutcome } from "../model/tasks.js";
import { BOOL, INT, type Typed } from "../model/types.js";
import type { ItemNode, StepNode, SubjectNode } from "../syntax/tree.js";
import { findMember } from "./calls.js";
import { bindArguments, bindExpressionAs } from "./expressions.js";
import { asksNoQuery } from "./place.js";
import { type Scope, allBound, refuse, refuseUnknown, spanOfNode } from "./scope.js";
import { bindUnit, findOutcome } from "./transitions.js";

/** Binds what follows the name of an event or of a task's outcome. */
export type ArgumentBinder = (
  subject: SubjectNode,
  parameters: readonly Typed[],
  scope: Scope,
) => readonly Expression[] | undefined;

const bindWrittenArguments: ArgumentBinder = ({ name, args }, parameters, scope) =>
  bindArguments(name, args, parameters, scope);

function findPublicEvent(name: Token, scope: Scope): ChartEvent | undefined {
  const event = scope.events.get(name.text);
  if (event && !event.isPrivate) return event;
  const known = [...scope.events.keys()].filter((each) => !scope.events.get(each)?.isPrivate);
  return refuseUnknown(
    scope,
    "unknown-event",
    name,
    `The host can send no event ${name.text}.`,
    () => known,
    known.length > 0 ? `Its events are ${known.slice(0, 20).join(", ")}.` : "It has none.",
  );
}

function bindSending(
  kind: "send" | "ignored",
  subject: SubjectNode,
  scope: Scope,
  bindArgs: ArgumentBinder,
): StepShape | undefined {
  const event = findPublicEvent(subject.name, scope);
  const args = event && bindArgs(subject, event.parameters, scope);
  return args && { kind, event, args };
}

function bindOutcome(
  subject: SubjectNode,
  word: Token,
  scope: Scope,
  bindArgs: ArgumentBinder,
): StepShape | undefined {
  const task = findMember(subject.name, "task", scope);
  const outcome = task && findOutcome(task, word, outcomesOf(task), scope);
  if (!outcome) return undefined;
  // A failure needs no reason.
  const value =
    outcome === "failed" && !subject.args?.items.length ? undefined : valueOfOutcome(task, outcome);
  const args = bindArgs({ ...subject, name: word }, value ? [value] : [], scope);
  return args && { kind: "task", task, outcome, value: args[0] };
}

function findCalled(name: Token, scope: Scope): HostMember | undefined {
  const member = scope.members.get(name.text);
  if (member?.kind !== "query") return findMember(name, member?.kind ?? "action", scope);
  const message = `${name.text} is a query, and called is for actions and tasks.`;
  return refuse(scope, "type-mismatch", name, message, "Test what its answer leads to.");
}

function bindCalled({ name, args }: SubjectNode, scope: Scope): StepShape | undefined {
  const member = findCalled(name, scope);
  if (!member || !args) return member && { kind: "called", member };
  const bound = bindArguments(name, args, member.parameters, scope);
  return bound && { kind: "called", member, args: bound };
}

function bindGiven(name: Token, { answers = [] }: StepNode, scope: Scope): StepShape | undefined {
  const query = findMember(name, "query", scope);
  const type = query?.result;
  if (!type) return undefined;
  const bound = allBound(
    answers
      .filter((each) => each.kind !== "token")
      .map((each) => bindExpressionAs(each, type, scope)),
  );
  return bound && { kind: "given", query, answers: bound };
}

export function bindStep(
  step: StepNode,
  scope: Scope,
  bindArgs = bindWrittenArguments,
): StepShape | undefined {
  const { keyword, subject, value, unit, name } = step;
  const word = keyword?.text ?? "send";
  if (subject?.outcome)
    return word === "send"
      ? bindOutcome(subject, subject.outcome, scope, bindArgs)
      : refuse(
          scope,
          "syntax",
          subject.outcome,
          `${word} takes no outcome of a task.`,
          "Leave it out.",
        );
  if (subject && word === "called") return bindCalled(subject, scope);
  if (subject) return bindSending(word === "ignored" ? word : "send", subject, scope, bindArgs);
  if (name) return bindGiven(name, step, scope);
  if (!value) return { kind: "restart" };
  const expression = bindExpressionAs(value, unit ? INT : BOOL, scope);
  if (!unit) return expression && { kind: "expect", condition: expression };
  const size = bindUnit(unit, scope);
  return expression && size && { kind: "wait", amount: expression, unit: size };
}

export function bindTest({ title, steps }: ItemNode & { kind: "test" }, outer: Scope): ChartTest {
  const scope = { ...outer, allowsAny: true };
  return {
    title: stringValueOf(title),
    span: spanOfNode(title, scope),
    steps: soundItems(steps.items).flatMap((node) => {
      const step = bindStep(node, scope);
      return step ? Object.assign(step, { span: spanOfNode(node, scope) }) : [];
    }),
  };
}

export function bindProperty(
  { keyword, title, condition: written }: ItemNode & { kind: "property" },
  scope: Scope,
): Property | undefined {
  const kind = keyword.text === "always" ? "always" : "possible";
  const [node] = soundItems(written.items);
  const condition = node && bindExpressionAs(node, BOOL, scope);
  return condition && asksNoQuery(condition, "A property", scope)
    ? { kind, title: stringValueOf(title), condition, span: spanOfNode(title, scope) }
    : undefined;
}
