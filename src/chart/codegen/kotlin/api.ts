// The declarations that an app sees.
import { INDENT, escape } from "../../../emit/languages/kotlin.js";
import { enumConstant, packageName, wordSet } from "../../../emit/naming/names.js";
import { type Lines, spacedIfLong } from "../../../emit/printing/lines.js";
import { zip } from "../../../support/group.js";
import type { Chart, ChartState, HostMember } from "../../model/chart.js";
import { apiEventsOf, typeIn } from "../../model/child-api.js";
import { shownAmong } from "../../model/secrets.js";
import { type Lane, lanesOf } from "../../model/structure.js";
import { failureTypesOf } from "../../model/tasks.js";
import { type DeclaredType, type Typed, shownFieldsOf } from "../../model/types.js";
import { homesOf } from "../../model/uses.js";
import type { ChartProgram } from "../../program/program.js";
import {
  addedMembersOf,
  childFilesOf,
  exceptionComment,
  exceptionNameOf,
  importsFor,
  isMember,
  laneComment,
  laneMember,
  laneType,
  printedVariables,
  statusTermsOf,
} from "../api.js";
import { block, docComment, docCommentFor } from "../braces.js";
import { commaList, linesOf, rowsOf } from "../code.js";
import type { PrintedProgram } from "../dialect.js";
import { jvmEnum } from "../jvm.js";
import { type TypePlace, declaredParameters, eventClass, hasMethod, kotlinType } from "./names.js";

/** What every file sees without an import, and an event may well be named after. */
const IN_KOTLIN = wordSet(
  "Any Array Boolean Byte Char Double Error Exception Float Int Long Number Pair Result Short String Throwable Unit",
);
const IN_COLLECTIONS = wordSet("Collection List Map Set");

/** The `toString` of a status, or of a data class that has secrets. */
function printToString(title: string, shown: readonly string[], returned = "String"): string {
  const parts = shown.map(
    (name) =>
      `${name}=${escape(name) === name && name !== "field" ? `$${name}` : `\${${escape(name)}}`}`,
  );
  return `override fun toString(): ${returned} = "${title}(${parts.join(", ")})"`;
}

/** Gives a data class a body, if some of its properties must not be printed. */
function withoutSecrets(
  declaration: Lines,
  title: string,
  all: readonly Typed[],
  shown: readonly Typed[],
  returned?: string,
): Lines {
  if (shown.length === all.length) return declaration;
  const body = printToString(
    title,
    shown.map(({ name }) => name),
    returned,
  );
  return [...declaration.slice(0, -1), `${declaration.at(-1) as string} { ${body} }`];
}

function printType(type: DeclaredType): Lines {
  if (type.kind === "host") return [];
  if (type.kind === "enum")
    return [
      ...docCommentFor(type),
      ...jvmEnum(`public enum class ${escape(type.name)}`, type.values, docCommentFor),
    ];
  const [head, fields] = [
    `public data class ${escape(type.name)}(`,
    declaredParameters(type.fields, {}, "public val "),
  ];
  const documented = zip(type.fields, fields).flatMap(([field, text]) => [
    ...docCommentFor(field),
    `${text},`,
  ]);
  const declaration =
    documented.length > fields.length
      ? [head, documented, ")"]
      : linesOf(commaList(head, fields, ")", INDENT));
  return [
    ...docCommentFor(type),
    ...withoutSecrets(declaration, type.name, type.fields, shownFieldsOf(type)),
  ];
}

/**
 * Inside `Event`, the class of an event `order` hides a type `Order`, which then needs its full name.
 * A type outside any package has none, and gets an import under another name.
 */
function printEvents(chart: Chart, aliases: Set<string>): Lines {
  const events = apiEventsOf(chart);
  const classes = new Set(events.map(eventClass));
  const other = (name: string): string => {
    if (!classes.has(name)) return name;
    const imported = importsFor(chart, "kotlin").find((each) => each.name.endsWith(`.${name}`));
    if (imported) return imported.name.split(".").map(escape).join(".");
    if (IN_KOTLIN.has(name) || IN_COLLECTIONS.has(name))
      return `kotlin.${IN_KOTLIN.has(name) ? "" : "collections."}${name}`;
    const home = homesOf(chart).find((each) => each.name === name) ?? chart;
    if (home.package.length > 0) return `${packageName(home, escape)}.${name}`;
    aliases.add(`import ${name} as Outer${name}`).add(`import ${name}`);
    return `Outer${name}`;
  };
  const own = (name: string): string =>
    classes.has(name) ? `${other(chart.name)}.${name}` : escape(name);
  const lines = events.flatMap((event) => {
    const [name, fields] = [
      eventClass(event),
      declaredParameters(event.parameters, { own, other }, "public val "),
    ];
    const declaration = linesOf(
      `${fields.length > 0 ? commaList(`public data class ${name}(`, fields, ")", INDENT) : `public data object ${name}`} : ${own("Event")}`,
    );
    const shown = shownAmong(chart, event.parameters);
    return withoutSecrets(declaration, name, event.parameters, shown, other("String"));
  });
  return block("public sealed interface Event", lines);
}

export function hostSignature(
  { kind, name, parameters, result, item }: HostMember,
  place?: TypePlace,
): string {
  const type = item
    ? `kotlinx.coroutines.flow.Flow<${kotlinType(item, place)}>`
    : result && kotlinType(result, place);
  return `${kind === "task" ? "suspend " : ""}fun ${escape(name)}(${declaredParameters(parameters, place).join(", ")})${type === undefined ? "" : `: ${type}`}`;
}

export function printDeclaredTypes(chart: Chart): Lines[] {
  return [
    ...chart.types.map(printType),
    ...failureTypesOf(chart).map((type) => [
      ...docComment(exceptionComment(type)),
      `public class ${exceptionNameOf(chart, type, "kotlin")}(public val value: ${escape(type.name)}) : kotlin.Exception()`,
    ]),
  ];
}

/** Adds to `aliases` the imports that these lines need. */
export function printTypes(chart: Chart, aliases: Set<string>): Lines {
  const inherited = childFilesOf(chart).map((file) => kotlinType(typeIn(file, "Host")));
  const lanes = lanesOf(chart).map((lane) => [
    ...docComment(laneComment(lane)),
    ...jvmEnum(`public enum class ${laneType(lane)}`, lane.states),
  ]);
  return spacedIfLong([
    ...printDeclaredTypes(chart),
    ...lanes,
    printEvents(chart, aliases),
    block(
      `public interface Host${inherited.length > 0 ? ` : ${inherited.join(", ")}` : ""}`,
      addedMembersOf(chart).flatMap((member) => [
        ...docCommentFor(member),
        `public ${hostSignature(member)}`,
      ]),
    ),
  ]);
}

export function printEventMethods(chart: Chart): Lines {
  return apiEventsOf(chart)
    .filter(hasMethod(chart))
    .map((event) => {
      const { name, parameters } = event;
      const values =
        parameters.length > 0 ? `(${parameters.map((each) => escape(each.name)).join(", ")})` : "";
      const owner = parameters.some((each) => each.name === "Event") ? `${chart.name}.` : "";
      return `public fun ${escape(name)}(${declaredParameters(parameters).join(", ")}): Unit = send(${owner}Event.${eventClass(event)}${values})`;
    });
}

/** `memory` is the name of the status's one stored property. */
export function printStatus(program: ChartProgram, printed: PrintedProgram, memory: string): Lines {
  const { chart, status } = program;
  const property = (name: string, type: string, value: string): string =>
    `public val ${escape(name)}: ${type} get() = ${value}`;
  const shown = [
    ...lanesOf(chart).map(laneMember),
    ...printedVariables(chart).map(({ name }) => name),
    "finished",
  ];
  const laneProperty = (lane: Lane): Lines => {
    const valueOf = ({ name }: ChartState): string => `${laneType(lane)}.${enumConstant(name)}`;
    // One of the chart's own states is always active, so its last needs no test.
    const [tested, last] = lane.owner.parent
      ? [lane.states, undefined]
      : [lane.states.slice(0, -1), lane.states.at(-1)];
    const rows = rowsOf(
      [
        ...tested.map((state) => `${isMember(state)} -> ${valueOf(state)}`),
        `else -> ${last ? valueOf(last) : "null"}`,
      ],
      "; ",
    );
    const head = property(laneMember(lane), laneType(lane) + (last ? "" : "?"), "when");
    return rows.length === 1 ? [`${head} { ${rows.join("")} }`] : block(head, rows);
  };
  return [
    ...lanesOf(chart).flatMap(laneProperty),
    ...[...status.isActive].flatMap(([state, term]) => [
      ...docCommentFor(state),
      property(isMember(state), "Boolean", printed.ofStatus(term, memory)),
    ]),
    ...statusTermsOf(program).flatMap(([variable, term]) => [
      ...docCommentFor(variable),
      property(variable.name, kotlinType(variable.type), printed.ofStatus(term, memory)),
    ]),
    property("finished", "Boolean", printed.ofStatus(status.finished, memory)),
    printToString("Status", shown),
  ];
}
