// The declarations that an app sees.
import { escape } from "../../../emit/languages/java.js";
import { enumConstant } from "../../../emit/naming/names.js";
import { type Lines, spaced } from "../../../emit/printing/lines.js";
import type { Chart, HostMember } from "../../model/chart.js";
import { type Lane, lanesOf } from "../../model/structure.js";
import type { DeclaredType, Typed } from "../../model/types.js";
import type { ChartProgram } from "../../program/program.js";
import {
  type PrivateTypes,
  isMember,
  laneComment,
  laneMember,
  laneType,
  printedVariables,
} from "../api.js";
import { block, docComment } from "../braces.js";
import { wrapped } from "../code.js";
import type { PrintedProgram } from "../dialect.js";
import {
  boxedType,
  declaredParameters,
  eventClassesOf,
  getter,
  hasMethod,
  javaType,
  variable,
} from "./names.js";

function printToString(name: string, members: readonly string[]): string {
  const parts = members.map(
    (member, index) => `${index > 0 ? ", " : ""}${member}=" + ${getter(member)}() + "`,
  );
  return `@Override public String toString() { return "${name}${parts.length > 0 ? `(${parts.join("")})` : ""}"; }`;
}

/** An immutable class that compares by its fields. */
function valueClass(name: string, fields: readonly Typed[], parent = ""): Lines {
  const names = fields.map((field) => variable(field.name));
  const comparisons = names.map(
    (each) => ` && Objects.equals(this.${each}, ((${name}) other).${each})`,
  );
  return block(
    `public static final class ${name}${parent}`,
    spaced([
      fields.map((field) => `private final ${javaType(field.type)} ${variable(field.name)};`),
      block(
        `public ${name}(${declaredParameters(fields)})`,
        names.map((each) => `this.${each} = ${each};`),
      ),
      [
        ...fields.map(
          (field) =>
            `public ${javaType(field.type)} ${getter(field.name)}() { return ${variable(field.name)}; }`,
        ),
        `@Override public boolean equals(Object other) { return other instanceof ${name}${comparisons.join("")}; }`,
        `@Override public int hashCode() { return Objects.hash(${[`"${name}"`, ...names].join(", ")}); }`,
        printToString(
          name,
          fields.map((field) => field.name),
        ),
      ],
    ]),
  );
}

export function enumOf(head: string, values: readonly string[]): Lines {
  const rows = wrapped(values);
  return rows.length === 1 ? [`${head} { ${rows.join("")} }`] : block(head, rows);
}

function printType(type: DeclaredType): Lines {
  if (type.kind === "host") return [];
  return type.kind === "enum"
    ? enumOf(
        `public enum ${escape(type.name)}`,
        type.values.map(({ name }) => enumConstant(name)),
      )
    : valueClass(escape(type.name), type.fields);
}

export function hostSignature(member: HostMember, prefix = ""): string {
  const { kind, name, parameters } = member;
  const result = member.result ?? ({ kind: "void" } as const);
  const type =
    kind === "task"
      ? `CompletableFuture<${boxedType(result, undefined, prefix)}>`
      : javaType(result, undefined, prefix);
  return `${type} ${escape(name)}(${declaredParameters(parameters, prefix)})`;
}

export function printTypes(chart: Chart): Lines {
  const events = [...eventClassesOf(chart)].map(([{ parameters }, name]) =>
    valueClass(name, parameters, " extends Event"),
  );
  return spaced([
    ...chart.types.map(printType),
    ...lanesOf(chart).map((lane) => [
      ...docComment(laneComment(lane)),
      ...enumOf(
        `public enum ${laneType(lane)}`,
        lane.states.map(({ name }) => enumConstant(name)),
      ),
    ]),
    block("public abstract static class Event", spaced([["private Event() {}"], ...events])),
    block(
      "public interface Host",
      chart.members.map((member) => `${hostSignature(member)};`),
    ),
  ]);
}

export function printEventMethods(chart: Chart): Lines {
  return [...eventClassesOf(chart)]
    .filter(([event]) => hasMethod(event))
    .map(
      ([{ name, parameters }, type]) =>
        `public void ${name}(${declaredParameters(parameters)}) { send(new Event.${type}(${parameters.map((each) => variable(each.name)).join(", ")})); }`,
    );
}

export function printStatus(
  { chart, features, fields }: ChartProgram,
  printed: PrintedProgram,
  types: PrivateTypes,
): Lines {
  const method = (name: string, type: string, value: string): string =>
    `public ${type} ${getter(name)}() { return ${value}; }`;
  const laneMethod = (lane: Lane): Lines =>
    block(`public ${laneType(lane)} ${getter(laneMember(lane))}()`, [
      ...lane.states.map(
        (state) =>
          `if (${getter(isMember(state))}()) return ${laneType(lane)}.${enumConstant(state.name)};`,
      ),
      "return null;",
    ]);
  const shown = [
    ...lanesOf(chart).map(laneMember),
    ...printedVariables(chart).map(({ name }) => name),
    "finished",
  ];
  return spaced([
    ...lanesOf(chart).map(laneMethod),
    [
      ...chart.states.map((state) =>
        method(
          isMember(state),
          "boolean",
          `memory.active.contains(${types.Node}.${printed.nodes.get(state) ?? ""})`,
        ),
      ),
      ...[...fields.variables].map(([{ name, type }, field]) =>
        method(name, javaType(type), `memory.${printed.nameOf(field)}`),
      ),
      method("finished", "boolean", features.finishing ? "memory.finished" : "false"),
      printToString("Status", shown),
    ],
  ]);
}
