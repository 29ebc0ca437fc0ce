// The declarations that an app sees.
import { ascii, escape } from "../../../emit/languages/java.js";
import { enumConstant } from "../../../emit/naming/names.js";
import { type Lines, spaced } from "../../../emit/printing/lines.js";
import type { Named } from "../../../model/names.js";
import type { Chart, FailureType, HostMember } from "../../model/chart.js";
import { typeIn } from "../../model/child-api.js";
import { shownAmong } from "../../model/secrets.js";
import { type Lane, lanesOf } from "../../model/structure.js";
import { failureTypesOf, hasStreams } from "../../model/tasks.js";
import { type DeclaredType, type Typed, shownFieldsOf } from "../../model/types.js";
import type { ChartProgram } from "../../program/program.js";
import {
  addedMembersOf,
  addedTypeName,
  childFilesOf,
  exceptionComment,
  exceptionNameOf,
  isMember,
  laneComment,
  laneMember,
  laneType,
  printedVariables,
  statusTermsOf,
} from "../api.js";
import { block, docComment, docCommentFor } from "../braces.js";
import type { PrintedProgram } from "../dialect.js";
import { jvmEnum } from "../jvm.js";
import type { PrivateTypes } from "../private-types.js";
import {
  boxedType,
  declaredParameters,
  eventClassesOf,
  getter,
  hasMethod,
  javaType,
  sourceTypeOf,
  variable,
} from "./names.js";

/** `javac` reads an escape such as `\\u000A` even in a comment, and warns of `@deprecated`. */
export function javadocFor(named: Named): string[] {
  return docCommentFor(named, (line) =>
    line.replace(/[\\@<>&]/g, (sign) => `&#${sign.charCodeAt(0)};`),
  ).map(ascii);
}

function printToString(name: string, members: readonly string[]): string {
  const parts = members.map(
    (member, index) => `${index > 0 ? ", " : ""}${member}=" + ${getter(member)}() + "`,
  );
  return `@Override public String toString() { return "${name}${parts.length > 0 ? `(${parts.join("")})` : ""}"; }`;
}

/** An immutable class that compares by its fields. */
function valueClass(
  name: string,
  fields: readonly Typed[],
  shown: readonly Typed[],
  parent = "",
): Lines {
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
        ...fields.flatMap((field) => [
          ...javadocFor(field),
          `public ${javaType(field.type)} ${getter(field.name)}() { return ${variable(field.name)}; }`,
        ]),
        `@Override public boolean equals(Object other) { return other instanceof ${name}${comparisons.join("")}; }`,
        `@Override public int hashCode() { return Objects.hash(${[`"${name}"`, ...names].join(", ")}); }`,
        printToString(
          name,
          shown.map((field) => field.name),
        ),
      ],
    ]),
  );
}

function printType(type: DeclaredType): Lines {
  if (type.kind === "host") return [];
  const name = escape(type.name);
  return [
    ...javadocFor(type),
    ...(type.kind === "enum"
      ? jvmEnum(`public enum ${name}`, type.values, javadocFor)
      : valueClass(name, type.fields, shownFieldsOf(type))),
  ];
}

function exceptionClass(chart: Chart, type: FailureType): Lines {
  const [name, value] = [exceptionNameOf(chart, type, "java"), escape(type.name)];
  return [
    ...docComment(exceptionComment(type)),
    ...block(`public static final class ${name} extends java.lang.RuntimeException`, [
      "private static final long serialVersionUID = 1;",
      `private final transient ${value} value;`,
      "",
      `public ${name}(${value} value) { this.value = value; }`,
      "",
      `public ${value} getValue() { return value; }`,
    ]),
  ];
}

function sourceInterface(chart: Chart, { Support, Source }: PrivateTypes): Lines {
  return [
    "/** The items of a stream. */",
    ...block(
      `public interface ${addedTypeName(chart, "Source", "java")}<WhipItem> extends ${Support}.${Source}<WhipItem>`,
      [
        "/** Gives the next item, or an empty Optional at the end. The chart asks for one at a time. */",
        "@Override CompletableFuture<java.util.Optional<WhipItem>> next();",
        "/** Called once, from any thread, when the stream has ended, failed or been cancelled. */",
        "@Override void close();",
      ],
    ),
  ];
}

export function hostSignature(chart: Chart, member: HostMember, prefix = ""): string {
  const { kind, name, parameters, item } = member;
  const result = member.result ?? ({ kind: "void" } as const);
  const awaited = item
    ? `${sourceTypeOf(chart, member, prefix)}<${boxedType(item, undefined, prefix)}>`
    : boxedType(result, undefined, prefix);
  const type =
    kind === "task" ? `CompletableFuture<${awaited}>` : javaType(result, undefined, prefix);
  return `${type} ${escape(name)}(${declaredParameters(parameters, prefix)})`;
}

export function printDeclaredTypes(chart: Chart): Lines[] {
  return [
    ...chart.types.map(printType),
    ...failureTypesOf(chart).map((type) => exceptionClass(chart, type)),
  ];
}

export function printTypes(chart: Chart, types: PrivateTypes): Lines {
  const inherited = childFilesOf(chart).map((file) => boxedType(typeIn(file, "Host")));
  const events = [...eventClassesOf(chart)].map(([{ parameters }, name]) =>
    valueClass(name, parameters, shownAmong(chart, parameters), " extends Event"),
  );
  return spaced([
    ...printDeclaredTypes(chart),
    hasStreams(chart) ? sourceInterface(chart, types) : [],
    ...lanesOf(chart).map((lane) => [
      ...docComment(laneComment(lane)),
      ...jvmEnum(`public enum ${laneType(lane)}`, lane.states),
    ]),
    block("public abstract static class Event", spaced([["private Event() {}"], ...events])),
    block(
      `public interface Host${inherited.length > 0 ? ` extends ${inherited.join(", ")}` : ""}`,
      addedMembersOf(chart).flatMap((member) => [
        ...javadocFor(member),
        `${hostSignature(chart, member)};`,
      ]),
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

export function printStatus(program: ChartProgram, printed: PrintedProgram): Lines {
  const { chart, status } = program;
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
      ...[...status.isActive].flatMap(([state, term]) => [
        ...javadocFor(state),
        method(isMember(state), "boolean", printed.ofStatus(term, "memory")),
      ]),
      ...statusTermsOf(program).flatMap(([each, term]) => [
        ...javadocFor(each),
        method(each.name, javaType(each.type), printed.ofStatus(term, "memory")),
      ]),
      method("finished", "boolean", printed.ofStatus(status.finished, "memory")),
      printToString("Status", shown),
    ],
  ]);
}
