// Events and values as a person types them into a simulation. Each function throws a `Failure` for text that does not fit.
import { type Diagnostic, hasErrors } from "../diagnostics/diagnostic.js";
import { Failure } from "../diagnostics/failure.js";
import type { Named } from "../model/names.js";
import { type Decoded, decode } from "../syntax/decode.js";
import { fixedValueOf } from "./binding/declarations.js";
import { bindArguments, bindExpressionAs } from "./binding/expressions.js";
import { type Scope, refuse } from "./binding/scope.js";
import { type ArgumentBinder, bindStep, namesForTests } from "./binding/tests.js";
import { pureFuncsOf } from "./binding/used-names.js";
import type { Chart, Expression } from "./model/chart.js";
import { type Input, STEP_WORDS, THROWS, inputOf } from "./model/inputs.js";
import { publicEventsOf } from "./model/structure.js";
import type { DataType } from "./model/types.js";
import { usedFilesOf } from "./model/uses.js";
import { type Value, blankValue } from "./model/values.js";
import { parseTyped } from "./syntax/parse.js";
import type { StepNode } from "./syntax/tree.js";

function byName<Item extends Named>(items: readonly Item[]): Map<string, Item> {
  return new Map(items.map((item) => [item.name, item]));
}

function within<Result>(
  chart: Chart,
  text: string,
  bind: (source: Decoded, scope: Scope) => Result | undefined,
): Result {
  const [source, problems] = [decode("event", text), [] as Diagnostic[]];
  // A later name wins, and a value may hold a type from any depth.
  const files = [...usedFilesOf(chart).toReversed(), chart];
  const result = bind(source, {
    ...{ source, problems, doubtful: new Set<string>(), nesting: { depth: 0 }, allowsAny: true },
    ...{
      types: byName(files.flatMap(({ types }) => types)),
      constants: byName(files.flatMap(({ constants }) => constants)),
      variables: byName(chart.variables),
      funcs: byName([...files.flatMap(pureFuncsOf), ...chart.funcs]),
    },
    ...{
      members: byName(chart.members),
      children: byName(chart.children),
      ...namesForTests(chart),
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
const bindArgumentsOrBlanks: ArgumentBinder = ({ name, args }, parameters, scope) =>
  args
    ? bindArguments(name, args, parameters, scope)
    : parameters.map(({ type, span }) => ({ kind: "value", value: blankValue(type), type, span }));

function bindInput(node: StepNode, scope: Scope): Input | undefined {
  const step = bindStep(node, scope, bindArgumentsOrBlanks);
  if (!step) return undefined;
  if (
    step.kind === "given" ||
    step.kind === "expect" ||
    step.kind === "called" ||
    step.kind === "preview" ||
    step.kind === "ignored"
  )
    return refuse(
      scope,
      "syntax",
      node,
      "This step belongs in a test.",
      "Give an event, wait 30s, task.done, task.failed or restart.",
    );
  return inputOf(step, (expression) => fixedValueOf(expression, scope) ?? null);
}

/** `submit("a")`, `wait 30s`, `verify.done(Verdict.right)`, `verify.failed` or `restart`. */
export function readInput(chart: Chart, text: string): Input {
  // An event may have the name of a step.
  const word = /^\s*(\w+)\s*(\(.*\))?\s*$/s.exec(text)?.[1] ?? "";
  const isEvent =
    STEP_WORDS.includes(word) && publicEventsOf(chart).some(({ name }) => name === word);
  return within(chart, isEvent ? `send ${text}` : text, (source, scope) =>
    bindInput(parseTyped("step", source), scope),
  );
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

/** The same for what a query answers, which may also be `throws`. */
export function readAnswer(chart: Chart, text: string, type: DataType): Value {
  return text === "throws" ? THROWS : readChartValue(chart, text, type);
}
