import {
  type Choice,
  type Comparison,
  type Difference,
  compareChoiceMaps,
  compareTexts,
} from "../../model/comparison.js";
import type { Named } from "../../model/names.js";
import { groupBy } from "../../support/group.js";
import type { Chart, ChartState, Variable } from "./chart.js";
import { hostMembersOf, wholeOf } from "./children.js";
import {
  describeBlock,
  describeExpression,
  describeFirstValue,
  describeFunc,
  describeMember,
  describeParameters,
  describeState,
  describeStatements,
  describeStates,
  describeTarget,
  describeTrigger,
  describeValue,
  describeWork,
} from "./describe.js";
import { allNamesOf, byAllNames } from "./former-names.js";
import { renamableIn } from "./renames.js";
import { secretsOf } from "./secrets.js";
import { fallbackOf, inChoiceOrder, initialOf, statesWithRoot } from "./structure.js";
import { type DeclaredType, describeType, fullNameOf } from "./types.js";
import { type Borrowed, borrowedBy, usedFilesOf } from "./uses.js";

type Texts = readonly (readonly [string, string])[];

function placeOf({ kind, parent }: ChartState): string {
  return parent?.parent ? `${kind} in ${parent.name}` : kind;
}

function describeDeclaration(type: DeclaredType): string {
  if (type.kind === "host")
    return ["type", ...[...type.spellings].map((pair) => pair.join(" "))].join(" ");
  return type.kind === "enum" ? "enum" : `record { ${describeParameters(type.fields)} }`;
}

function describeVariable(variable: Variable): string {
  const { type, isSaved, role } = variable;
  const head = `${isSaved ? "" : "unsaved "}${describeType(type)}`;
  return role
    ? `${head}, ${role === "input" ? "an input" : "the result"}`
    : `${head} = ${describeFirstValue(variable)}`;
}

/** A change to what a chart borrows is a change to the chart. */
function declarationsOf<Kind extends keyof Borrowed>(
  chart: Chart,
  kind: Kind,
): Borrowed[Kind][number][] {
  return [...chart[kind], ...borrowedBy(chart)[kind]];
}

function nameIn(chart: Chart, { name, span }: Named): string {
  const home = usedFilesOf(chart).find((file) => file.span.source === span.source);
  return home ? `${home.name}.${name}` : name;
}

function ofEachState(textOf: (state: ChartState) => string): (chart: Chart) => Texts {
  return (chart) =>
    statesWithRoot(chart)
      .map((state) => [describeState(state), textOf(state)] as const)
      .filter(([, text]) => text !== "");
}

/** What of a chart is compared as plain text, by kind and by name. */
const ASPECTS: readonly (readonly [Difference["what"], (chart: Chart) => Texts])[] = [
  ["child", ({ children }) => children.map(({ name, file }) => [name, file.name])],
  [
    "state",
    ({ states }) =>
      states.filter(({ parent }) => parent).map((state) => [state.name, placeOf(state)]),
  ],
  [
    "state",
    ({ histories }) =>
      histories.map((history) => [
        history.name,
        `${placeOf(history)}, default ${describeStates(fallbackOf(history))}`,
      ]),
  ],
  ["initial", ofEachState((state) => describeStates(initialOf(state)))],
  [
    "regions",
    ofEachState(({ kind, children }) =>
      kind === "parallel" ? children.map(({ name }) => name).join(", ") : "",
    ),
  ],
  ["entry", ofEachState(({ entry }) => describeStatements(entry))],
  ["exit", ofEachState(({ exit }) => describeStatements(exit))],
  ["work", ofEachState(({ work }) => work.map(describeWork).join("; "))],
  [
    "event",
    ({ events }) =>
      events.map(({ name, parameters, isPrivate }) => [
        name,
        (isPrivate ? "private " : "") +
          (parameters.length > 0 || isPrivate ? `${name}(${describeParameters(parameters)})` : ""),
      ]),
  ],
  [
    "type",
    (chart) =>
      declarationsOf(chart, "types").map((type) => [fullNameOf(type), describeDeclaration(type)]),
  ],
  [
    "enum value",
    (chart) =>
      declarationsOf(chart, "types").flatMap((type) =>
        type.kind === "enum"
          ? type.values.map(({ name }) => [`${fullNameOf(type)}.${name}`, ""] as const)
          : [],
      ),
  ],
  [
    "constant",
    (chart) =>
      declarationsOf(chart, "constants").map((each) => [
        nameIn(chart, each),
        describeValue(each.value, each.type),
      ]),
  ],
  [
    "variable",
    ({ variables }) => variables.map((variable) => [variable.name, describeVariable(variable)]),
  ],
  [
    "func",
    (chart) =>
      declarationsOf(chart, "funcs").map((func) => [nameIn(chart, func), describeFunc(func)]),
  ],
  [
    "host method",
    (chart) =>
      hostMembersOf(chart).map((member) => [
        member.name,
        (member.isRepeatable ? "repeatable " : "") + describeMember(member),
      ]),
  ],
  [
    "secret",
    (chart) =>
      [
        ...chart.variables.filter(({ isSaved }) => isSaved).map((each) => ["", each] as const),
        ...chart.events.flatMap(({ name, parameters }) =>
          parameters.map((each) => [`${name}.`, each] as const),
        ),
        ...declarationsOf(chart, "types").flatMap((type) =>
          type.kind === "record" ? type.fields.map((each) => [`${type.name}.`, each] as const) : [],
        ),
      ]
        .filter(([, holder]) => secretsOf(chart)(holder))
        .map(([owner, { name }]) => [owner + name, ""]),
  ],
  [
    "former name",
    (chart) =>
      renamableIn(chart)
        .flatMap(({ items }) => items)
        .flatMap(({ name, formerNames = [] }) =>
          formerNames.map((former) => [`${name} was ${former.name}`, ""] as const),
        ),
  ],
  [
    "setting",
    (chart) =>
      Object.entries({
        chart: chart.name,
        package: chart.package.map(({ name }) => name).join("."),
        trace: String(chart.traceLength ?? ""),
        access: chart.access?.name ?? "",
        imports: chart.imports
          .map(({ language, name, from = "" }) => `${language} ${name} ${from}`.trim())
          .join(", "),
      }).filter(([, value]) => value !== ""),
  ],
];

function choicesOf(chart: Chart | undefined): Map<string, Choice[]> {
  const transitions = (chart ? statesWithRoot(chart) : []).flatMap((state) =>
    inChoiceOrder(state.transitions),
  );
  const groups = groupBy(
    transitions,
    (each) =>
      `${describeState(each.source)} ${each.trigger.kind === "none" ? "without a trigger" : `on ${describeTrigger(each)}`}`,
  );
  return new Map(
    [...groups].map(([where, own]) => [
      where,
      own.map((each) => ({
        guard: each.guard ? `[${describeExpression(each.guard)}]` : "",
        target: describeTarget(each),
        action: describeBlock(each.action),
      })),
    ]),
  );
}

/** How a chart changed. Layout, comments and tests make no difference. Either may be absent. */
export function compareCharts(earlier: Chart | undefined, later: Chart | undefined): Comparison {
  const [before, after] = [earlier && wholeOf(earlier), later && wholeOf(later)];
  const [needed = [], needs = []] = [before, after].map(
    (chart) => chart && hostMembersOf(chart).map(describeMember),
  );
  const isSameChart = before && after && allNamesOf(after).includes(before.name);
  const kept = byAllNames(isSameChart ? after.states : []);
  return {
    differences: [
      ...ASPECTS.flatMap(([what, textsOf]) =>
        compareTexts(what, new Map(before && textsOf(before)), new Map(after && textsOf(after))),
      ),
      ...compareChoiceMaps(choicesOf(before), choicesOf(after)),
    ],
    implToWrite: needs.filter((member) => !needed.includes(member)),
    implUnused: needed.filter((member) => !needs.includes(member)),
    // A snapshot names only the innermost states.
    lostStates: (later ? (earlier?.states ?? []) : [])
      .flatMap((state) => (state.children.length === 0 ? allNamesOf(state) : []))
      .filter((name) => !kept.has(name)),
    movedIds: [],
  };
}
