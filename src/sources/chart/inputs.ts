// Events and values as a person types them into a simulation. Each function throws a `Failure` for text that does not fit.
import { type Diagnostic, hasErrors } from "../../diagnostics/diagnostic.js";
import { Failure } from "../../diagnostics/failure.js";
import { type Chart, type Expression, MILLISECONDS } from "../../model/chart/chart.js";
import { publicEventsOf } from "../../model/chart/structure.js";
import { type DataType, INT, type Typed } from "../../model/chart/types.js";
import { type Value, blankValue } from "../../model/chart/values.js";
import type { Named } from "../../model/machine.js";
import type { Input } from "../../program/chart/interpreter/simulation.js";
import { type Decoded, decode } from "../decode.js";
import { fixedValueOf } from "./binding/declarations.js";
import { bindArguments, bindExpressionAs, findMember } from "./binding/expressions.js";
import { type Scope, allBound, refuse, refuseUnknown } from "./binding/scope.js";
import { bindUnit } from "./binding/transitions.js";
import { parseTyped } from "./syntax/parse.js";
import type { StepNode, SubjectNode } from "./syntax/tree.js";

function byName<Item extends Named>(items: readonly Item[]): Map<string, Item> {
  return new Map(items.map((item) => [item.name, item]));
}

function within<Result>(
  chart: Chart,
  text: string,
  bind: (source: Decoded, scope: Scope) => Result | undefined,
): Result {
  const [source, problems] = [decode("event", text), [] as Diagnostic[]];
  const result = bind(source, {
    ...{ source, problems, doubtful: new Set<string>(), allowsAny: true },
    ...{
      types: byName(chart.types),
      constants: byName(chart.constants),
      variables: byName(chart.variables),
    },
    ...{
      members: byName(chart.members),
      states: byName(chart.states),
      events: byName(publicEventsOf(chart)),
    },
  });
  if (result === undefined || hasErrors(problems)) throw new Failure(problems);
  return result;
}

function valueOf(expression: Expression | undefined, scope: Scope): Value | undefined {
  return expression && fixedValueOf(expression, scope);
}

/** Without brackets, each argument is the plainest value of its type. */
function argumentsOf(
  { name, args }: SubjectNode,
  parameters: readonly Typed[],
  scope: Scope,
): readonly Value[] | undefined {
  if (!args) return parameters.map(({ type }) => blankValue(type));
  const expressions = bindArguments(name, args, parameters, scope);
  return expressions && allBound(expressions.map((each) => valueOf(each, scope)));
}

function bindSubject(subject: SubjectNode, scope: Scope): Input | undefined {
  const { name, outcome } = subject;
  if (!outcome) {
    const known = [...scope.events.keys()];
    const remedy =
      known.length > 0 ? `Its events are ${known.slice(0, 20).join(", ")}.` : "It has none.";
    const event =
      scope.events.get(name.text) ??
      refuseUnknown(
        scope,
        "unknown-event",
        name,
        `The host can send no event ${name.text}.`,
        () => known,
        remedy,
      );
    const args = event && argumentsOf(subject, event.parameters, scope);
    return args && { kind: "event", event, args };
  }
  if (outcome.text !== "done" && outcome.text !== "failed")
    return refuse(
      scope,
      "unknown-name",
      outcome,
      `A task has no outcome ${outcome.text}.`,
      "Write done or failed.",
    );
  const task = findMember(name, "task", scope);
  const parameters =
    task?.result && outcome.text === "done"
      ? [{ name: "result", span: task.span, type: task.result }]
      : [];
  const args = task && argumentsOf(subject, parameters, scope);
  return args && { kind: outcome.text, task, result: args[0] };
}

function bindStep(step: StepNode, scope: Scope): Input | undefined {
  const { keyword, subject, value, unit } = step;
  if (subject && (keyword?.text ?? "send") === "send") return bindSubject(subject, scope);
  if (!value || !unit)
    return refuse(
      scope,
      "syntax",
      step,
      "This step belongs in a test.",
      "Give an event, wait 30s, task.done or task.failed.",
    );
  const [amount, size] = [
    valueOf(bindExpressionAs(value, INT, scope), scope),
    bindUnit(unit, scope),
  ];
  return typeof amount === "number" && size
    ? { kind: "wait", milliseconds: Math.max(amount, 0) * MILLISECONDS[size] }
    : undefined;
}

/** `submit("a")`, `wait 30s`, `verify.done(Verdict.right)` or `verify.failed`. */
export function readInput(chart: Chart, text: string): Input {
  // An event may have the name of a step.
  const isEvent = publicEventsOf(chart).some(
    ({ name }) => name === /^\s*(\w+)\s*(\(.*\))?\s*$/s.exec(text)?.[1],
  );
  const typed =
    isEvent && /^\s*(send|ignored|wait|given|expect|called|restart)\b/.test(text)
      ? `send ${text}`
      : text;
  return within(chart, typed, (source, scope) => bindStep(parseTyped("step", source), scope));
}

/** Text needs no quotes, and an enum's value no type before it. */
export function readChartValue(chart: Chart, text: string, type: DataType): Value {
  const plain = type.kind === "optional" && text !== "nil" ? type.of : type;
  if (plain.kind === "String" && !/^".*"$/s.test(text)) return text;
  if (plain.kind === "enum" && plain.values.some(({ name }) => name === text)) return text;
  return within(chart, text, (source, scope) =>
    valueOf(bindExpressionAs(parseTyped("expression", source), type, scope), scope),
  );
}
