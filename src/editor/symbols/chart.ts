// The names in a chart's declarations, states and tests. They come from the compiler's own tree, repaired where the
// text is broken, so each kind of node that the grammar gains must be handled here before Whip builds.
import { bindChart } from "../../chart/binding/chart.js";
import { spanOfNode } from "../../chart/binding/scope.js";
import { declareAll } from "../../chart/binding/top-scope.js";
import { LANGUAGES } from "../../chart/binding/types.js";
import { type Chart, MILLISECONDS } from "../../chart/model/chart.js";
import { wholeOf } from "../../chart/model/children.js";
import { outcomesOf } from "../../chart/model/tasks.js";
import { CHART_DIRECTIVES } from "../../chart/syntax/lexer.js";
import { repairChart } from "../../chart/syntax/repair.js";
import {
  type ItemNode,
  type StepNode,
  type TargetNode,
  type TimerNode,
  type TriggerNode,
  namesAlong,
  namesIn,
} from "../../chart/syntax/tree.js";
import { type SourceText, startOf } from "../../diagnostics/diagnostic.js";
import { itemAt } from "../../support/group.js";
import { lazily } from "../../support/memoize.js";
import type { Terminal } from "../../syntax/lookahead.js";
import { type Token, soundItems } from "../../syntax/tree.js";
import { readCall, readExpressions, readPath, readType, readTyped } from "./chart-code.js";
import { ChartNames, type Enclosing } from "./chart-names.js";
import { readBlock } from "./chart-statements.js";
import {
  type Choice,
  type Kind,
  type NamesFound,
  Symbols,
  choicesIn,
  choicesOf,
} from "./symbols.js";

const STATES = choicesOf("state");
const UNITS = Object.keys(MILLISECONDS);
const TYPE_KINDS = { enum: "enum", record: "record", hostType: "type" } as const;

function outcomesAfter(names: ChartNames, { text }: Token): readonly string[] {
  const task = names.top.scope.children.get(text) ?? names.top.scope.members.get(text);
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
  names.offer(name, choicesOf("event", "task", "child"), ["Default"]);
  if (outcome) {
    names.mention(name, choicesOf("state", "task", "child"));
    names.offer(outcome, [], () => outcomesAfter(names, name));
  }
  const declaration =
    outcome || name.text === "Default" ? names.unshared(name) : names.declare("event", name, node);
  readTyped(names, parameters, "parameter", declaration);
  return names.within(declaration, parameters);
}

/** The host's methods keep their plain names in a test, those of the children too. */
function choicesOfHost({ top: { scope } }: ChartNames, ...kinds: readonly Kind[]): Choice[] {
  const children = [...scope.children.keys()].flatMap((name) => scope.children.get(name) ?? []);
  const all = children.flatMap((child) => [child, ...wholeOf(child.chart).children]);
  return [...choicesOf(...kinds), ...all.flatMap((child) => choicesIn(child, ...kinds))];
}

function readGiven(names: ChartNames, name: Token): void {
  const [{ variables }, queries] = [names.top.scope, choicesOfHost(names, "query")];
  const isInput = (each: string): boolean => variables.get(each)?.role === "input";
  const isForInput = isInput(name.text);
  names.offer(name, queries, () => [...variables.keys()].filter(isInput));
  names.mention(name, isForInput ? choicesOf("variable") : queries);
}

function readStep(
  names: ChartNames,
  { keyword, subject, place, value, unit, name, answers = [] }: StepNode,
): void {
  if (subject && keyword?.text === "called")
    readCall(names, subject.name, choicesOfHost(names, "action", "task"), subject.args);
  else if (subject) readPath(names, namesAlong(subject), ["event", "task"], subject.args);
  if (place) readExpressions(names, [{ ...place, kind: "in" }]);
  if (name) readGiven(names, name);
  if (unit) names.offer(unit, [], UNITS);
  readExpressions(names, [value, ...soundItems(answers)]);
}

function readItem(names: ChartNames, node: ItemNode): void {
  switch (node.kind) {
    case "directive":
      if (node.keyword.text === "%access")
        names.offer(itemAt(node.path, 0), [], ["public", "internal"]);
      if (node.keyword.text === "%chart") names.declare("chart", itemAt(node.path, 0), node);
      for (const input of soundItems(node.inputs?.items)) {
        names.declare("variable", input.declared.name, input);
        readType(names, input.declared.type);
      }
      readType(names, node.result);
      return;
    case "use":
    case "trace":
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
        for (const value of soundItems(node.values.items))
          names.declare("value", value.name, value, owner);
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
    case "child":
      names.declare("child", node.name, node);
      names.mention(node.chart, choicesOf("chart"));
      return;
    case "private":
      for (const name of namesIn(node.names)) names.mention(name, choicesOf("event"));
      return;
    case "property":
      names.declare("property", node.title, node, names.unshared(node.title));
      for (const written of [node.condition, node.response])
        if (written) readExpressions(names, soundItems(written.items));
      if (node.amount) readExpressions(names, [node.amount]);
      return;
    case "test":
      names.declare("test", node.title, node, names.unshared(node.title));
      for (const step of soundItems(node.steps.items)) readStep(names, step);
      return;
    case "state": {
      const outer = names.container;
      names.container = names.declare("state", node.name, node) ?? outer;
      readExpressions(names, [node.result]);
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
      readCall(names, node.name, choicesOf("task", "child"), node.args);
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
  readonly declared: () => Chart;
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
  const { scope } = declareAll(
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
    declared: lazily(() => {
      const uses = used.map(({ declared }) => ({
        path: "",
        span: startOf(source),
        file: declared(),
      }));
      return bindChart({ tree, problems: [] }, source, "", [], { uses, isUsed: true });
    }),
    offers: [...names.offers, { choices: [], keywords: keywordsAmong(expectedAtCursor) }],
  };
}
