import { itemAt } from "../../support/group.js";
import { lazily } from "../../support/memoize.js";
import { stringValueOf } from "../../syntax/literals.js";
import { type Token, soundItems } from "../../syntax/tree.js";
import type {
  Chart,
  ChartEvent,
  ChartTest,
  Child,
  Expression,
  HostMember,
  StepShape,
} from "../model/chart.js";
import { hostMembersOf, wholeOf } from "../model/children.js";
import { questionsOf } from "../model/first-values.js";
import { THROWS } from "../model/inputs.js";
import { statesWithRoot } from "../model/structure.js";
import { outcomesOf, titleOfTask, valueOfOutcome } from "../model/tasks.js";
import { BOOL, type DataType, INT, type Typed } from "../model/types.js";
import {
  type ExpressionNode,
  type ItemNode,
  type StepNode,
  type SubjectNode,
  namesAlong,
} from "../syntax/tree.js";
import { findMember } from "./calls.js";
import { findChild, findEventOfChild, findInChild, partOfChild } from "./children.js";
import { bindArguments, bindExpressionAs } from "./expressions.js";
import { type Scope, type Table, allBound, refuse, refuseUnknown, spanOfNode } from "./scope.js";
import { bindUnit, findOutcome } from "./transitions.js";
import { bindFiring, bindRestart, findOwner } from "./unusual-steps.js";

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

/** The subject with its last name alone, which is the one that takes the arguments. */
function lastOf(subject: SubjectNode): SubjectNode {
  return { ...subject, name: namesAlong(subject).at(-1) ?? subject.name };
}

function bindSending(
  kind: "send" | "ignored",
  subject: SubjectNode,
  scope: Scope,
  bindArgs: ArgumentBinder,
): StepShape | undefined {
  const event = subject.dotted
    ? findEventOfChild(namesAlong(subject), scope)
    : findPublicEvent(subject.name, scope);
  const args = event && bindArgs(lastOf(subject), event.parameters, scope);
  return args && { kind, event, args };
}

/** The child that all these names lead to, if they lead to one. */
function childAt([first, ...rest]: readonly Token[], scope: Scope): Child | undefined {
  return rest.reduce(
    (child, name) => child && partOfChild(child, child.chart.children, name),
    scope.children.get(first?.text ?? ""),
  );
}

/** A task of the chart or of a child, or a child itself. */
function findTask(path: readonly Token[], scope: Scope): HostMember | undefined {
  const [name, named] = [itemAt(path, path.length - 1), childAt(path, scope)];
  if (named ?? path.length === 1) return named ?? findMember(name, "task", scope);
  const child = findChild(path.slice(0, -1), scope);
  const tasks = (child?.chart.members ?? [])
    .filter(({ kind }) => kind === "task")
    .map((task) => ({ name: titleOfTask(task), span: task.span, task }));
  return child && findInChild(child, tasks, name, "task", scope)?.task;
}

function bindOutcome(
  subject: SubjectNode,
  { place }: StepNode,
  scope: Scope,
  bindArgs: ArgumentBinder,
): StepShape | undefined {
  const [task, last] = [findTask(namesAlong(subject).slice(0, -1), scope), lastOf(subject)];
  const outcome = task && findOutcome(task, last.name, outcomesOf(task), scope);
  if (!outcome) return undefined;
  // A failure needs no reason.
  const value =
    outcome === "failed" && !subject.args?.items.length ? undefined : valueOfOutcome(task, outcome);
  const args = bindArgs(last, value ? [value] : [], scope);
  const state = place && findOwner(place, task, scope);
  return args && { kind: "task", task, outcome, value: args[0], state };
}

/** `verify.done` ends a child, unless it has an event of that name and the step says `send` or `ignored`. */
function namesEvent(subject: SubjectNode, hasKeyword: boolean, scope: Scope): boolean {
  if (!subject.dotted) return true;
  const [child, { name }] = [childAt(namesAlong(subject).slice(0, -1), scope), lastOf(subject)];
  if (!child) return false;
  const isOutcome = name.text === "done" || name.text === "failed";
  return !isOutcome || (hasKeyword && partOfChild(child, child.chart.events, name) !== undefined);
}

/** A chart's inputs, and the methods of its host, its children's included. */
function namesOfHost(chart: Chart): Table<HostMember> {
  const all = lazily(
    () =>
      new Map([...hostMembersOf(chart), ...questionsOf(chart)].map((each) => [each.name, each])),
  );
  return { get: (name) => all().get(name), keys: () => all().keys() };
}

export function namesForTests(chart: Chart): Pick<Scope, "ofHost" | "everyState"> {
  return { ofHost: namesOfHost(chart), everyState: () => statesWithRoot(wholeOf(chart)) };
}

function withWholeHost(scope: Scope): Scope {
  return { ...scope, members: scope.ofHost ?? scope.members };
}

function findCalled(name: Token, scope: Scope): HostMember | undefined {
  const member = scope.members.get(name.text);
  if (member?.kind !== "query") return findMember(name, member?.kind ?? "action", scope);
  const message = `${name.text} is a query, and called is for actions and tasks.`;
  return refuse(scope, "type-mismatch", name, message, "Test what its answer leads to.");
}

function bindCalled({ name, args }: SubjectNode, scope: Scope): StepShape | undefined {
  const member = findCalled(name, withWholeHost(scope));
  if (!member || !args) return member && { kind: "called", member };
  const bound = bindArguments(name, args, member.parameters, scope);
  return bound && { kind: "called", member, args: bound };
}

/** `throws` is a word here only if nothing has that name. */
function bindAnswer(node: ExpressionNode, type: DataType, scope: Scope): Expression | undefined {
  const isWord =
    node.kind === "name" &&
    node.name.text === "throws" &&
    !scope.variables.get("throws") &&
    !scope.constants.get("throws");
  return isWord
    ? { kind: "value", value: THROWS, type, span: spanOfNode(node, scope) }
    : bindExpressionAs(node, type, scope);
}

function bindGiven(name: Token, { answers = [] }: StepNode, scope: Scope): StepShape | undefined {
  const query = findMember(name, "query", withWholeHost(scope));
  const type = query?.result;
  if (!type) return undefined;
  const isInput = scope.variables.get(name.text)?.role === "input";
  const bound = allBound(
    answers
      .filter((each) => each.kind !== "token")
      .map((each) => (isInput ? bindExpressionAs : bindAnswer)(each, type, scope)),
  );
  return bound && { kind: "given", query, answers: bound };
}

export function bindStep(
  step: StepNode,
  scope: Scope,
  bindArgs = bindWrittenArguments,
): StepShape | undefined {
  const { keyword, subject, value, unit, name, text, place } = step;
  const word = keyword?.text ?? "send";
  if (subject?.dotted && word === "called" && scope.children.get(subject.name.text))
    return refuse(
      scope,
      "syntax",
      subject.name,
      "A child's methods keep their plain names here.",
      `Write called ${lastOf(subject).name.text}.`,
    );
  if (subject && !namesEvent(subject, keyword !== undefined, scope))
    return word === "send"
      ? bindOutcome(subject, step, scope, bindArgs)
      : refuse(
          scope,
          "syntax",
          lastOf(subject).name,
          `${word} takes no outcome of a task.`,
          "Leave it out.",
        );
  if (place)
    return refuse(
      scope,
      "syntax",
      place,
      "Only the outcome of a task names a state.",
      "Leave it out.",
    );
  if (subject && word === "called") return bindCalled(subject, scope);
  if (subject) return bindSending(word === "ignored" ? word : "send", subject, scope, bindArgs);
  if (name) return bindGiven(name, step, scope);
  if (text && word === "preview") return { kind: "preview", title: stringValueOf(text) };
  if (text && word === "fire") return bindFiring(text, scope);
  if (!value || word === "restart") return bindRestart(step, scope);
  const expression = bindExpressionAs(value, unit ? INT : BOOL, scope);
  if (!unit) return expression && { kind: "expect", condition: expression };
  const size = bindUnit(unit, scope);
  return expression && size && { kind: "wait", amount: expression, unit: size };
}

export function bindTest({ title, steps }: ItemNode & { kind: "test" }, scope: Scope): ChartTest {
  return {
    title: stringValueOf(title),
    span: spanOfNode(title, scope),
    steps: soundItems(steps.items).flatMap((node) => {
      const step = bindStep(node, scope);
      return step ? Object.assign(step, { span: spanOfNode(node, scope) }) : [];
    }),
  };
}
