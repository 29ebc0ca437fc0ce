// The declarations that an app sees.
import { INDENT, escape } from "../../../emit/languages/kotlin.js";
import { enumConstant, packageName, wordSet } from "../../../emit/naming/names.js";
import { type Lines, spaced } from "../../../emit/printing/lines.js";
import type { Chart, HostMember } from "../../model/chart.js";
import { lanesOf, publicEventsOf } from "../../model/structure.js";
import type { DeclaredType } from "../../model/types.js";
import type { ChartProgram } from "../../program/program.js";
import {
  type PrivateTypes,
  importsFor,
  isMember,
  laneComment,
  laneMember,
  laneType,
  printedVariables,
} from "../api.js";
import { block, docComment } from "../braces.js";
import { commaList, linesOf, wrapped } from "../code.js";
import type { PrintedProgram } from "../dialect.js";
import { type TypePlace, declaredParameters, eventClass, hasMethod, kotlinType } from "./names.js";

/** What every file sees without an import, and an event may well be named after. */
const IN_KOTLIN = wordSet(
  "Any Array Boolean Byte Char Double Error Exception Float Int Long Number Pair Result Short String Throwable Unit",
);
const IN_COLLECTIONS = wordSet("Collection List Map Set");

export function enumClass(head: string, values: readonly string[]): Lines {
  const rows = wrapped(values);
  return rows.length === 1 ? [`${head} { ${rows.join("")} }`] : block(head, rows);
}

function printType(type: DeclaredType): Lines {
  if (type.kind === "host") return [];
  return type.kind === "enum"
    ? enumClass(
        `public enum class ${escape(type.name)}`,
        type.values.map(({ name }) => enumConstant(name)),
      )
    : linesOf(
        commaList(
          `public data class ${escape(type.name)}(`,
          declaredParameters(type.fields, {}, "public val "),
          ")",
          INDENT,
        ),
      );
}

/**
 * Inside `Event`, the class of an event `order` hides a type `Order`, which then needs its full name.
 * A type outside any package has none, and gets an import under another name.
 */
function printEvents(chart: Chart, aliases: Set<string>): Lines {
  const events = publicEventsOf(chart);
  const classes = new Set(events.map(eventClass));
  const other = (name: string): string => {
    if (!classes.has(name)) return name;
    const imported = importsFor(chart, "kotlin").find((each) => each.name.endsWith(`.${name}`));
    if (imported) return imported.name.split(".").map(escape).join(".");
    if (IN_KOTLIN.has(name) || IN_COLLECTIONS.has(name))
      return `kotlin.${IN_KOTLIN.has(name) ? "" : "collections."}${name}`;
    if (chart.package.length > 0) return `${packageName(chart, escape)}.${name}`;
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
    return linesOf(
      `${fields.length > 0 ? commaList(`public data class ${name}(`, fields, ")", INDENT) : `public data object ${name}`} : ${own("Event")}`,
    );
  });
  return block("public sealed interface Event", lines);
}

export function hostSignature(
  { kind, name, parameters, result }: HostMember,
  place?: TypePlace,
): string {
  return `${kind === "task" ? "suspend " : ""}fun ${escape(name)}(${declaredParameters(parameters, place).join(", ")})${result ? `: ${kotlinType(result, place)}` : ""}`;
}

/** Adds to `aliases` the imports that these lines need. */
export function printTypes(
  chart: Chart,
  { nodes }: PrintedProgram,
  types: PrivateTypes,
  aliases: Set<string>,
): Lines {
  const lanes = lanesOf(chart).map((lane) => [
    ...docComment(laneComment(lane)),
    ...enumClass(
      `public enum class ${laneType(lane)}(internal val node: ${types.Node})`,
      lane.states.map(
        (state) => `${enumConstant(state.name)}(${types.Node}.${nodes.get(state) ?? ""})`,
      ),
    ),
  ]);
  return spaced([
    ...chart.types.map(printType),
    ...lanes,
    printEvents(chart, aliases),
    block(
      "public interface Host",
      chart.members.map((member) => `public ${hostSignature(member)}`),
    ),
  ]);
}

export function printEventMethods(chart: Chart): Lines {
  return publicEventsOf(chart)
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
export function printStatus(
  { chart, features, fields }: ChartProgram,
  printed: PrintedProgram,
  types: PrivateTypes,
  memory: string,
): Lines {
  const property = (name: string, type: string, value: string): string =>
    `public val ${escape(name)}: ${type} get() = ${value}`;
  const shown = [
    ...lanesOf(chart).map(laneMember),
    ...printedVariables(chart).map(({ name }) => name),
    "finished",
  ];
  const text = shown
    .map(
      (name) =>
        `${name}=${escape(name) === name && name !== "field" ? `$${name}` : `\${${escape(name)}}`}`,
    )
    .join(", ");
  return [
    ...lanesOf(chart).map((lane) =>
      property(
        laneMember(lane),
        laneType(lane) + (lane.owner.parent ? "?" : ""),
        `${laneType(lane)}.entries.first${lane.owner.parent ? "OrNull" : ""} { it.node in ${memory}.active }`,
      ),
    ),
    ...chart.states.map((state) =>
      property(
        isMember(state),
        "Boolean",
        `${types.Node}.${printed.nodes.get(state) ?? ""} in ${memory}.active`,
      ),
    ),
    ...[...fields.variables].map(([{ name, type }, field]) =>
      property(name, kotlinType(type), `${memory}.${printed.nameOf(field)}`),
    ),
    property("finished", "Boolean", features.finishing ? `${memory}.finished` : "false"),
    `override fun toString(): String = "Status(${text})"`,
  ];
}
