// The names in a chart's declarations, states and tests. They come from the compiler's own tree, repaired where the
// text is broken, so each kind of node that the grammar gains must be handled here before Whip builds.
import { spanOfNode } from "../../chart/binding/scope.js";
import { declareAll } from "../../chart/binding/top-scope.js";
import { LANGUAGES } from "../../chart/binding/types.js";
import type { UsedFile } from "../../chart/binding/used-names.js";
import { MILLISECONDS } from "../../chart/model/chart.js";
import { outcomesOf } from "../../chart/model/tasks.js";
import { CHART_DIRECTIVES } from "../../chart/syntax/lexer.js";
import { repairChart } from "../../chart/syntax/repair.js";
import {
  type ItemNode,
  type StepNode,
  type TargetNode,
  type TimerNode,
  type TriggerNode,
  namesIn,
} from "../../chart/syntax/tree.js";
import type { SourceText } from "../../diagnostics/diagnostic.js";
import { itemAt } from "../../support/group.js";
import { lazily } from "../../support/memoize.js";
import type { Terminal } from "../../syntax/lookahead.js";
import { type Token, soundItems } from "../../syntax/tree.js";
import { readCall, readExpressions, readType, readTyped } from "./chart-code.js";
import { ChartNames, type Enclosing } from "./chart-names.js";
import { readBlock } from "./chart-statements.js";
import { type Kind, type NamesFound, Symbols, choicesOf } from "./symbols.js";

const STATES = choicesOf("state");
const UNITS = Object.keys(MILLISECONDS);
const TYPE_KINDS = { enum: "enum", record: "record", hostType: "type" } as const;

function outcomesAfter(names: ChartNames, { text }: Token): readonly string[] {
  const task = names.top.scope.members.get(text);
  return task ? outcomesOf(task) : ["done"];
}

function readTarget(names: ChartNames, target: TargetNode | undefined): void {
  for (const name of target?.state ? [target.state] : namesIn(target?.states?.items ?? []))
    names.mention(name, STATES);
}

function readTrigger(names: ChartNames, node: TriggerNode | TimerNode): Enclosing {
  if (node.kind === "timer") {
    readExpressions(names, [node.amount]);
    names.offer(node.unit, [], UNITS);
    return names.top;
  }
  const { name, outcome, parameters } = node;
  names.offer(name, choicesOf("event", "task"), ["Default"]);
  if (outcome) {
    names.mention(name, choicesOf("state", "task"));
    names.offer(outcome, [], () => outcomesAfter(names, name));
  }
  const declaration =
    outcome || name.text === "Default" ? names.unshared(name) : names.declare("event", name, node);
  readTyped(names, parameters, "parameter", declaration);
  return names.within(declaration, parameters);
}

function readStep(
  names: ChartNames,
  { keyword, subject, value, unit, name, answers = [] }: StepNode,
): void {
  if (subject) {
    const kinds: Kind[] =
      keyword?.text === "called" ? ["action", "task"] : [subject.outcome ? "task" : "event"];
    if (!keyword) names.offer(subject.name, choicesOf("event", "task"));
    if (subject.outcome) names.offer(subject.outcome, [], () => outcomesAfter(names, subject.name));
    readCall(names, subject.name, choicesOf(...kinds), subject.args);
  }
  if (name) names.mention(name, choicesOf("query"));
  if (unit) names.offer(unit, [], UNITS);
  readExpressions(names, [value, ...soundItems(answers)]);
}

function readItem(names: ChartNames, node: ItemNode): void {
  switch (node.kind) {
    case "directive":
      if (node.keyword.text === "%access")
        names.offer(itemAt(node.path, 0), [], ["public", "internal"]);
      return;
    case "use":
      return;
    case "import": {
      const last = itemAt(node.path, node.path.length - 1);
      names.offer(node.language, [], LANGUAGES);
      // Swift imports a module. The others import one of the host's types by its name.
      if (last.type === "word" && node.language.text !== "swift")
        names.mention(last, choicesOf("type"));
      return;
    }
    case "enum":
    case "record":
    case "hostType": {
      const owner = names.declare(TYPE_KINDS[node.kind], node.name, node);
      if (node.kind === "record") readTyped(names, node.fields, "field", owner);
      if (node.kind === "enum" && owner)
        for (const value of namesIn(node.values.items)) names.declare("value", value, value, owner);
      return;
    }
    case "const":
      names.declare("constant", node.name, node);
      readExpressions(names, [node.value]);
      return;
    case "var":
      names.declare("variable", node.declared.name, node);
      readType(names, node.declared.type);
      readExpressions(names, [node.value]);
      return;
    case "method":
      readTyped(
        names,
        node.parameters,
        "parameter",
        names.declare(
          node.keyword.text === "stream" ? "task" : (node.keyword.text as Kind),
          node.name,
          node,
        ),
      );
      readType(names, node.result);
      if (node.failure) names.mention(node.failure, choicesOf("enum", "record"));
      return;
    case "func": {
      const owner = names.declare("func", node.name, node);
      if (owner?.start === node.name.offset)
        owner.headEnd = spanOfNode(node.result, names.top.scope).end;
      readTyped(names, node.parameters, "parameter", owner);
      readType(names, node.result);
      readExpressions(names, [node.value], names.within(owner, node.parameters));
      return;
    }
    case "private":
      for (const name of namesIn(node.names)) names.mention(name, choicesOf("event"));
      return;
    case "property":
      names.declare("property", node.title, node, names.unshared(node.title));
      readExpressions(names, soundItems(node.condition.items));
      return;
    case "test":
      names.declare("test", node.title, node, names.unshared(node.title));
      for (const step of soundItems(node.steps.items)) readStep(names, step);
      return;
    case "state": {
      const outer = names.container;
      names.container = names.declare("state", node.name, node) ?? outer;
      for (const item of soundItems(node.body.items)) readItem(names, item);
      names.container = outer;
      return;
    }
    case "history":
      names.declare("state", node.name, node);
      readTarget(names, node.target);
      return;
    case "initial":
      readTarget(names, node.target);
      return;
    case "block":
      readBlock(names, node.body);
      return;
    case "run":
      readCall(names, node.name, choicesOf("task"), node.args);
      return;
    case "transition": {
      const trigger = node.trigger ? readTrigger(names, node.trigger) : names.top;
      readExpressions(names, soundItems(node.guard?.items), trigger);
      readTarget(names, node.target);
      readBlock(names, node.action, trigger);
      return;
    }
  }
}

/** The words that the grammar takes at a place. `any` is only for a test's step, and `deep` never stands alone. */
function keywordsAmong(expected: readonly Terminal[]): string[] {
  return expected.flatMap(({ type, literal = "" }) => {
    if (type === "directive") return CHART_DIRECTIVES;
    if (literal === "deep") return "deep history";
    return /^[A-Za-z]/.test(literal) && literal !== "any" ? literal : [];
  });
}

export interface ChartNamesFound extends NamesFound {
  /** What a file that uses this one gets, as far as it has no errors. */
  readonly declared: () => UsedFile;
}

/** `cursor` is the index of the token for whose place it gathers offers. */
export function readChartNames(
  source: SourceText,
  tokens: readonly Token[],
  cursor?: number,
  used: readonly ChartNamesFound[] = [],
): ChartNamesFound {
  const { tree, expectedAtCursor } = repairChart(tokens, cursor);
  const items = soundItems(tree.items);
  const { header, scope, bindAll } = declareAll(
    items,
    { source, problems: [] },
    { used: used.map(({ declared }) => declared()) },
  );
  const names = new ChartNames(
    scope,
    tokens[cursor ?? -1],
    new Symbols(
      source.path,
      used.map(({ symbols }) => symbols),
    ),
  );
  for (const item of items) readItem(names, item);
  names.symbols.mentions.sort((a, b) => a.start - b.start);
  return {
    symbols: names.symbols,
    declared: lazily(() => ({ name: header.name, ...bindAll() })),
    offers: [...names.offers, { choices: [], keywords: keywordsAmong(expectedAtCursor) }],
  };
}
