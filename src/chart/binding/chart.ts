import { type Diagnostic, type SourceText, hasErrors } from "../../diagnostics/diagnostic.js";
import type { Named } from "../../model/names.js";
import type { Decoded } from "../../syntax/decode.js";
import type { Reporting } from "../../syntax/literals.js";
import { type BrokenNode, type Token, soundItems } from "../../syntax/tree.js";
import type { Chart, Use } from "../model/chart.js";
import { applyChartRules } from "../model/rules.js";
import { isHistory } from "../model/structure.js";
import { usedFilesOf } from "../model/uses.js";
import { type ParsedChart, parseChart } from "../syntax/parse.js";
import { type ItemNode, chartDirectiveIn } from "../syntax/tree.js";
import { checkChildren } from "./child-rules.js";
import { declareEvents } from "./events.js";
import { checkFormerNames } from "./former-names.js";
import { bindProperty } from "./properties.js";
import { type Scope, namedBy, refuse, refuseRepeats } from "./scope.js";
import { checkInputNames } from "./signature.js";
import { bindState } from "./states.js";
import { bindTest, namesForTests } from "./tests.js";
import { type Surroundings, declareAll } from "./top-scope.js";
import { RESERVED_TYPE_NAMES } from "./types.js";

function brokenWordsIn(items: readonly (ItemNode | Token | BrokenNode)[]): string[] {
  return items.flatMap((item) => {
    if (item.kind === "state") return brokenWordsIn(item.body.items);
    return item.kind === "broken" ? item.tokens.map(({ text }) => text) : [];
  });
}

function declaredName(item: ItemNode): Token | undefined {
  if (item.kind === "var") return item.declared.name;
  return "name" in item ? item.name : undefined;
}

/** No name stands for two things where a use could mean either. */
function checkNames(items: readonly ItemNode[], states: readonly Named[], scope: Scope): void {
  const inputs = soundItems(chartDirectiveIn(items)?.inputs?.items).map(({ declared }) =>
    namedBy(declared.name, scope),
  );
  const namesOf = (...keywords: string[]): Named[] =>
    items.flatMap((item) => {
      const name = "keyword" in item && keywords.includes(item.keyword.text) && declaredName(item);
      return name ? namedBy(name, scope) : [];
    });
  refuseRepeats(scope, "duplicate-state", states);
  refuseRepeats(scope, "duplicate-name", [
    ...inputs,
    ...namesOf("enum", "record", "type", "const", "var", "child"),
  ]);
  refuseRepeats(
    scope,
    "duplicate-name",
    namesOf("record", "func", "query", "action", "task", "stream"),
  );
  const variables = new Set([...inputs, ...namesOf("var")].map(({ name }) => name));
  for (const item of items)
    if (item.kind === "func" && item.parameters.items.length === 0 && variables.has(item.name.text))
      refuse(
        scope,
        "duplicate-name",
        item.name,
        `A variable has the name ${item.name.text} too, and the status would show both.`,
        "Rename one of them.",
      );
  for (const { name, span } of namesOf("task", "stream").filter((task) =>
    scope.states.get(task.name),
  ))
    refuse(
      scope,
      "duplicate-name",
      span,
      `A state has the name ${name} too, so ${name}.done could mean either.`,
      "Rename one of them.",
    );
  for (const { name, span } of namesOf("enum", "record", "type").filter((type) =>
    RESERVED_TYPE_NAMES.includes(type.name),
  ))
    refuse(scope, "reserved-name", span, `${name} is a built-in type.`, "Rename it.");
}

const IN_TYPES_FILE: readonly ItemNode["kind"][] = [
  "directive",
  "import",
  "use",
  "enum",
  "record",
  "hostType",
  "const",
  "func",
];

/** Without what a `%types` file cannot have, if it is one. */
function allowedItems(items: readonly ItemNode[], reporting: Reporting): readonly ItemNode[] {
  const isDirective = (item: ItemNode, text: string): boolean =>
    item.kind === "directive" && item.keyword.text === text;
  if (!items.some((item) => isDirective(item, "%types"))) return items;
  return items.filter((item) => {
    if (IN_TYPES_FILE.includes(item.kind) && !isDirective(item, "%chart")) return true;
    const first = "keyword" in item ? item.keyword : item;
    refuse(
      reporting,
      "misplaced",
      first,
      "A %types file holds only enums, records, types, constants and funcs.",
      "Move this to a chart.",
    );
    return false;
  });
}

/** Generated code tells files apart by their names alone. */
function checkFileNames(chart: Chart, scope: Scope): void {
  const known = new Map([[chart.name, chart]]);
  for (const { file, span } of chart.uses)
    for (const each of [file, ...usedFilesOf(file)]) {
      const other = known.get(each.name) ?? each;
      known.set(each.name, each);
      if (other !== each)
        refuse(
          scope,
          "name-clash",
          span,
          `${each.span.source.path} has the name ${each.name}, and so has ${other.span.source.path}.`,
          "Rename one of them.",
        );
    }
}

export interface ChartContext extends Pick<Surroundings, "isUsed"> {
  readonly uses?: readonly Use[];
}

/** Builds what it can of a chart, and adds to `problems`. */
export function readChart(
  source: Decoded,
  fileName: string,
  problems: Diagnostic[],
  context: ChartContext = {},
): Chart {
  return bindChart(parseChart(source), source, fileName, problems, context);
}

export function bindChart(
  { tree, problems: syntaxErrors }: ParsedChart,
  source: SourceText,
  fileName: string,
  problems: Diagnostic[],
  { uses = [], isUsed }: ChartContext,
): Chart {
  for (const problem of syntaxErrors) problems.push(problem);
  const items = allowedItems(soundItems(tree.items), { source, problems });
  const doubtful = new Set(syntaxErrors.length > 0 ? brokenWordsIn(tree.items) : []);
  const { header, drafts, scope, events, bindAll } = declareAll(
    items,
    { source, problems },
    {
      used: [...new Set(uses.map(({ file }) => file))],
      isUsed,
    },
    doubtful,
  );
  const nested = drafts.slice(1).map(({ state }) => state);

  checkNames(items, nested, scope);
  const declared = bindAll();
  declareEvents(
    drafts.flatMap((draft) => draft.items),
    events,
    scope,
  );
  for (const draft of header.isTypes ? [] : drafts)
    bindState(draft, scope, syntaxErrors.length > 0);
  const properties = items.flatMap(
    (item) => (item.kind === "property" && bindProperty(item, scope)) || [],
  );
  const untested: Chart = {
    origin: "chart",
    fileName,
    ...header,
    uses,
    ...declared,
    events: [...events.values()],
    root: drafts[0].state,
    states: nested.filter((state) => !isHistory(state)),
    histories: nested.filter(isHistory),
    properties,
    tests: [],
    isPartial: false,
  };
  const inTests = { ...scope, allowsAny: true, ...namesForTests(untested) };
  const tests = items.flatMap((item) => (item.kind === "test" ? bindTest(item, inTests) : []));
  const chart = { ...untested, tests, isPartial: hasErrors(problems) };
  if (chart.children.length > 0) checkChildren(chart, scope);
  checkInputNames(chart, scope);
  checkFormerNames(chart, scope);
  checkFileNames(chart, scope);
  for (const problem of applyChartRules(chart)) problems.push(problem);
  return chart;
}
