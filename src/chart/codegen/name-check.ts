// Every name of a chart either compiles in a language or is reported.
import { type Diagnostic, error, warning } from "../../diagnostics/diagnostic.js";
import { type Spelling, checkScope } from "../../emit/naming/clashes.js";
import type { CodeOptions } from "../../emit/target.js";
import type { Language, Named } from "../../model/names.js";
import type { Chart } from "../model/chart.js";
import { apiEventsOf } from "../model/child-api.js";
import { hostMembersOf } from "../model/children.js";
import { inputsOf } from "../model/first-values.js";
import { lanesOf } from "../model/structure.js";
import { homesOf, spanOfUse } from "../model/uses.js";
import {
  apiTypesOf,
  declaredTypeNames,
  hostNamesIn,
  hostTypesOf,
  importsFor,
  isMember,
  laneMember,
  laneType,
  leadingNames,
  statusValuesOf,
} from "./api.js";
import { SUPPORT_TYPES } from "./private-types.js";

export interface ChartNameRules {
  readonly id: Language;
  /** As messages name it. */
  readonly language: string;
  readonly chart: Spelling;
  /** Types that most apps use without a qualifier. A chart of that name hides them. */
  readonly commonTypes?: ReadonlySet<string>;
  /** An enum, a record, or one of the types that every chart has. */
  readonly type: Spelling;
  /** An enum's value, or a state in a lane's enum. */
  readonly value: Spelling;
  /** Of a record. */
  readonly field: Spelling;
  readonly eventParameter: Spelling;
  readonly hostParameter: Spelling;
  readonly hostMember: Spelling;
  /** As a parameter of the constructor. */
  readonly input: Spelling;
  readonly event: Spelling;
  readonly statusMember: Spelling;
  /** Why its code cannot name the types of this used file, if it cannot. */
  readonly refusalOf?: (home: Chart) => readonly [problem: string, remedy: string] | undefined;
  /** Whether an import of this name would hide something that the fixed code uses. */
  readonly hidesLibrary: (name: string) => boolean;
}

function checkHostNames(chart: Chart, rules: ChartNameRules): Diagnostic[] {
  const { id, language } = rules;
  const declared = new Set(
    [...apiTypesOf(chart), ...declaredTypeNames(chart)].map(rules.type.spell),
  );
  const hidden = hostTypesOf(chart).flatMap((type) => {
    const name = leadingNames(type, id).find((each) => declared.has(each));
    const remedy = `Give its full name, as in: type Ours ${id} "…", or rename one of them.`;
    return name === undefined
      ? []
      : error(
          "name-clash",
          type.span,
          `In ${language} the chart has a type ${name} of its own, which hides this one.`,
          remedy,
        );
  });
  const imports = importsFor(chart, id).flatMap(({ name, span }) =>
    id === "swift" || name.endsWith("*") ? [] : { name: name.replace(/.*\./, ""), span },
  );
  const isTaken = (name: string): boolean => name === chart.name || rules.hidesLibrary(name);
  return [...hidden, ...checkScope(language, imports, ({ name }) => name, isTaken)];
}

function checkHomes(chart: Chart, { id, language, refusalOf }: ChartNameRules): Diagnostic[] {
  const homes = homesOf(chart);
  if (homes.length === 0) return [];
  const hiding = new Set([
    ...declaredTypeNames(chart),
    ...[...statusValuesOf(chart), ...chart.events, ...chart.members].map(({ name }) => name),
    ...chart.types
      .flatMap((type) => (type.kind === "record" ? type.fields : []))
      .map(({ name }) => name),
    ...hostNamesIn(hostTypesOf(chart), id),
  ]);
  return homes.flatMap((home) => {
    const span = spanOfUse(chart, home);
    if (hiding.has(home.name))
      return error(
        "name-clash",
        span,
        `Something in ${chart.name} has the name ${home.name} too, and would hide the used file in ${language}.`,
        "Rename one of them.",
      );
    const refusal = refusalOf?.(home);
    return refusal ? error("invalid-use", span, ...refusal) : [];
  });
}

export function checkChartNames(
  chart: Chart,
  rules: ChartNameRules,
  options: CodeOptions,
): Diagnostic[] {
  const { language } = rules;
  const scope = <Item extends Named>(
    items: readonly Item[],
    { spell, taken }: Spelling,
    also: readonly string[] = [],
    nameOf = (item: Item): string => item.name,
  ): Diagnostic[] =>
    checkScope(
      language,
      items,
      (item) => spell(nameOf(item)),
      (spelled) => also.includes(spelled) || taken?.(spelled) === true,
    );
  const [lanes, events] = [lanesOf(chart), apiEventsOf(chart)];
  const regions = lanes.slice(1);
  const as = ({ name, span }: Named, meant: string): Named & { readonly meant: string } => ({
    name,
    span,
    meant,
  });
  const meaning = ({ meant }: { readonly meant: string }): string => meant;
  const types = [
    ...chart.types.filter(({ kind }) => kind !== "host").map((type) => as(type, type.name)),
    ...regions.map((lane) => as(lane.owner, laneType(lane))),
  ];
  const statusMembers = [
    ...chart.states.map((state) => as(state, isMember(state))),
    ...regions.map((lane) => as(lane.owner, laneMember(lane))),
    ...statusValuesOf(chart).map((value) => as(value, value.name)),
  ];
  const hides = `${chart.name} hides the ${chart.name} of ${language} or its frameworks from the app's other files.`;
  return [
    ...scope([chart], rules.chart),
    ...(rules.commonTypes?.has(chart.name)
      ? [warning("hides-type", chart.span, hides, "Rename it.")]
      : []),
    ...scope(types, rules.type, [chart.name, ...apiTypesOf(chart).map(rules.type.spell)], meaning),
    ...checkHostNames(chart, rules),
    ...checkHomes(chart, rules),
    ...checkSupportNames(chart, language, options),
    ...chart.types.flatMap((type) =>
      type.kind === "host"
        ? []
        : type.kind === "enum"
          ? scope(type.values, rules.value)
          : scope(type.fields, rules.field),
    ),
    ...lanes.flatMap(({ states }) => scope(states, rules.value)),
    ...scope(events, rules.event),
    ...events.flatMap(({ parameters }) => scope(parameters, rules.eventParameter)),
    ...scope(hostMembersOf(chart), rules.hostMember),
    ...scope(inputsOf(chart), rules.input),
    ...chart.members.flatMap(({ parameters }) => scope(parameters, rules.hostParameter)),
    ...scope(
      statusMembers,
      rules.statusMember,
      ["state", "finished"].map(rules.statusMember.spell),
      meaning,
    ),
  ];
}

/** With shared support, no chart and no type of a chart can have the name of one of its types. */
function checkSupportNames(chart: Chart, language: string, { support }: CodeOptions): Diagnostic[] {
  const named = support ? [chart, ...chart.types] : [];
  return checkScope(
    language,
    named.filter(({ name }) => Object.values<string>(SUPPORT_TYPES).includes(name)),
    ({ name }) => name,
    () => true,
  );
}
