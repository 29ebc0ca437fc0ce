// What every language's API is made from.
import { printable } from "../../diagnostics/problem.js";
import { camelCase, capitalize, freeName, wordsOf } from "../../emit/naming/names.js";
import type { Import, Language, Named } from "../../model/names.js";
import { zip } from "../../support/group.js";
import type { Chart, ChartState, FailureType, HostMember } from "../model/chart.js";
import { apiEventsOf, statusMemberOf, typeIn } from "../model/child-api.js";
import { hostMembersOf, timersAndTasksOf, wholeOf } from "../model/children.js";
import { partsReachedBy } from "../model/code.js";
import { secretsOf, shownAmong } from "../model/secrets.js";
import {
  type Lane,
  callOf,
  codeOf,
  lanesOf,
  publicEventsOf,
  statesWithRoot,
  statusFuncsOf,
} from "../model/structure.js";
import type { DataType, EnumType, HostType, RecordType, Typed } from "../model/types.js";
import { borrowedBy, fileOf, homesOf } from "../model/uses.js";
import type { ChartProgram, Term } from "../program/program.js";

/** The types that every chart has, without its name in front. */
export const API_TYPES = ["Host", "Clock", "Event", "State", "Status"];

/** The name of a lane's enum. */
export function laneType({ owner }: Lane): string {
  return owner.parent ? capitalize(owner.name) : "State";
}

/** The name of a lane's member of the status. */
export function laneMember({ owner }: Lane): string {
  return owner.parent ? camelCase(wordsOf(owner.name)) : "state";
}

export function laneComment({ owner }: Lane): string {
  return owner.parent
    ? `The innermost active state in the region ${owner.name}, if that is active.`
    : "The innermost active state outside any region.";
}

export function isMember({ name }: ChartState): string {
  return `is${capitalize(name)}`;
}

export function hostSpelling({ name, spellings }: HostType, language: Language): string {
  return spellings.get(language) ?? name;
}

const LEADING_NAME = /(?<![\w.])[A-Za-z_]\w*/g;

/** The names that a host's type has without a qualifier: `Map` and `java` for `Map<java.net.URI>`. */
export function leadingNames(type: HostType, language: Language): string[] {
  return hostSpelling(type, language).match(LEADING_NAME) ?? [];
}

/** Its spelling, with another text for each of those names. */
export function withLeadingNames(
  type: HostType,
  language: Language,
  textFor: (name: string) => string,
): string {
  return hostSpelling(type, language).replace(LEADING_NAME, textFor);
}

function hostTypesIn(type: DataType | undefined): HostType[] {
  if (type && "of" in type) return hostTypesIn(type.of);
  return type?.kind === "host" ? [type] : [];
}

export function typesOfMember({ parameters, result, item }: HostMember): DataType[] {
  return [...parameters.map(({ type }) => type), result ?? item ?? []].flat();
}

/** The host's types that the generated code names. */
export function hostTypesOf(chart: Chart): HostType[] {
  const borrowed = borrowedBy(chart).types.filter((type) => type.kind === "host");
  if (!chart.types.some(({ kind }) => kind === "host")) return borrowed;
  const calls = partsReachedBy([...codeOf(chart), ...statusFuncsOf(chart).map(callOf)]);
  const funcs = calls.flatMap((part) => (part.kind === "call" ? part.func : []));
  const typed = [
    ...chart.variables,
    ...funcs.flatMap(({ parameters, result }) => [...parameters, { type: result }]),
    ...chart.events.flatMap(({ parameters }) => parameters),
    ...chart.types.flatMap((type) => (type.kind === "record" ? type.fields : [])),
  ];
  return [
    ...new Set(
      [
        ...borrowed,
        ...typed.map(({ type }) => type),
        ...chart.members.flatMap(typesOfMember),
      ].flatMap(hostTypesIn),
    ),
  ];
}

export function hostNamesIn(types: readonly DataType[], language: Language): Set<string> {
  return new Set(types.flatMap(hostTypesIn).flatMap((type) => leadingNames(type, language)));
}

/** The imports for a language, each once: the source's, and those of a used file whose host types it borrows. */
export function importsFor(chart: Chart, language: Language): Import[] {
  // TypeScript imports a borrowed type where it names it.
  const borrowed =
    language === "ts" ? [] : borrowedBy(chart).types.filter(({ kind }) => kind === "host");
  const files = new Set([chart, ...borrowed.flatMap(({ home }) => home ?? [])]);
  const own = [...files]
    .flatMap(({ imports }) => imports)
    .filter((each) => each.language === language);
  return [...new Map(own.map((each) => [`${each.name} ${each.from ?? ""}`, each])).values()];
}

/** The names of the types that the chart declares, a region's enum included. */
export function declaredTypeNames(chart: Chart): string[] {
  return [
    ...chart.types.filter(({ kind }) => kind !== "host").map(({ name }) => name),
    ...lanesOf(chart).slice(1).map(laneType),
  ];
}

/** What stands before the name of an enum or a record: that of its used file, or else `own`. */
export function qualifierOf(
  { home }: FailureType,
  own: string,
  escape: (name: string) => string,
): string {
  return home ? `${escape(home.name)}.` : own;
}

/** The names of the used files that its code names. Nothing in the code may hide one. */
export function homeNamesOf(chart: Chart): string[] {
  return homesOf(chart).map(({ name }) => name);
}

/** The types that it has besides those that it declares. */
export function apiTypesOf({ isTypes }: Chart): readonly string[] {
  return isTypes ? [] : API_TYPES;
}

/** The name of a type that only some charts have. It gives way to a type of the source's, or of the host's. */
export function addedTypeName(chart: Chart, name: string, language: Language): string {
  const taken = new Set([
    chart.name,
    ...homeNamesOf(chart),
    ...declaredTypeNames(chart).map(capitalize),
    ...hostNamesIn(hostTypesOf(chart), language),
    ...[...chart.events, ...chart.children].map((each) => each.name),
  ]);
  return taken.has(name) ? freeName(`Whip${name}`, (each) => taken.has(each)) : name;
}

/** The name of a member that charts of earlier releases lacked. It gives way to the method of an event. */
function addedMemberName(chart: Chart, name: string): string {
  const plain = (each: string): string => each.toLowerCase().replace(/^[gs]et|_/g, "");
  const methods = new Set(apiEventsOf(chart).map((event) => plain(event.name)));
  const isTaken = (each: string): boolean => methods.has(plain(each));
  return isTaken(name) ? freeName(`whip${capitalize(name)}`, isTaken) : name;
}

/** What a chart's fixed code has in place of those members. `spell` gives the language's form of each. */
export function wordsForAddedMembers(
  chart: Chart,
  { traceText = "" }: { readonly traceText?: string },
  language: Language,
  spell: (name: string) => string = String,
): Record<string, string> {
  return {
    RESTORE_PROBLEM: spell(addedMemberName(chart, "restoreProblem")),
    ON_TRANSITION: spell(addedMemberName(chart, "onTransition")),
    TRACE_METHOD: (language === "java" ? String : spell)(addedMemberName(chart, "trace")),
    TRACE_TEXT: traceText,
    FAKE_TYPE: addedTypeName(chart, "WhipFake", language),
    STEP_TYPE: addedTypeName(chart, "Step", language),
  };
}

/** The class that a host throws to give a task's reason for failing. TypeScript and Python put the chart's name in front. */
export function exceptionNameOf(chart: Chart, type: FailureType, language: Language): string {
  const suffix = language === "kotlin" || language === "java" ? "Exception" : "Error";
  return addedTypeName(fileOf(type, chart), capitalize(type.name) + suffix, language);
}

export function exceptionComment({ name }: FailureType): string {
  return `Throw this from a task that fails with ${name}. The chart gets the value as the reason.`;
}

/** The lines of a declaration's doc comment. Control characters and marks of direction would mislead a reader or a compiler. */
export function documentationOf({ documentation = [] }: Named): string[] {
  return documentation.map((line) =>
    printable(line)
      .replace(/[\p{Cf}\p{Zl}\p{Zp}]/gu, "")
      .trimEnd(),
  );
}

/** The variables, the children, and the funcs without parameters. */
export function statusValuesOf(chart: Chart): Typed[] {
  return [
    ...chart.variables,
    ...chart.children.map(statusMemberOf),
    ...statusFuncsOf(chart).map((func) => ({ ...func, type: func.result })),
  ];
}

/** The same, each with the term that reads it. */
export function statusTermsOf({ chart, status }: ChartProgram): (readonly [Typed, Term])[] {
  return zip(statusValuesOf(chart), [
    ...status.variables.values(),
    ...status.children.values(),
    ...status.funcs.values(),
  ]);
}

/** The variables and children that a status shows when it is printed. */
export function printedVariables(chart: Chart): Typed[] {
  return [...shownAmong(chart, chart.variables), ...chart.children.map(statusMemberOf)];
}

/** Whether a fake host has anything to take over. */
export function runsTasks(chart: Chart): boolean {
  return statesWithRoot(wholeOf(chart)).some((state) =>
    timersAndTasksOf(state).some(({ kind }) => kind === "run"),
  );
}

/** Whether its `Event` has a parameter that must not be printed. */
export function hasSecretEvents(chart: Chart): boolean {
  return publicEventsOf(chart).some(({ parameters }) => parameters.some(secretsOf(chart)));
}

/** The charts of its children, each once. Its `Host` extends theirs. */
export function childFilesOf({ children }: Chart): Chart[] {
  return [...new Set(children.map(({ file }) => file))];
}

/** The methods that its `Host` declares. It inherits any that a child has too. */
export function addedMembersOf(chart: Chart): HostMember[] {
  const inherited = new Set(
    childFilesOf(chart)
      .flatMap(hostMembersOf)
      .map(({ name }) => name),
  );
  return chart.members.filter(({ name }) => !inherited.has(name));
}

/** The files of its children, however deep, whose `Host` declares this method. */
export function declarersOf(chart: Chart, { name }: HostMember): Chart[] {
  return childFilesOf(wholeOf(chart)).filter((file) =>
    addedMembersOf(file).some((member) => member.name === name),
  );
}

/** The name under which a chart's file gives its memory to the files of its parents. */
export function sharedMemoryName(chart: Chart, language: Language): string {
  return addedTypeName(chart, "WhipMemory", language);
}

/** The memory of a child's chart, as a type of that file. */
export function memoryTypeIn(home: Chart, language: Language): RecordType {
  return typeIn(home, sharedMemoryName(home, language));
}

/** With a comma after each, to stand before a constructor's clock. */
export function beforeClock(parameters: readonly string[]): string {
  return parameters.map((each) => `${each}, `).join("");
}

/** How a language writes the plainest value of each type, which a stub returns. */
export interface Blanks {
  readonly plain: Readonly<
    Record<"Bool" | "Int" | "Long" | "Double" | "String" | "list" | "optional", string>
  >;
  enumValue(type: EnumType, value: string): string;
  record(type: RecordType, values: readonly string[]): string;
}

/** Undefined where it would need a value of the host's. */
export function blankText(type: DataType, blanks: Blanks): string | undefined {
  if (type.kind === "host") return undefined;
  if (type.kind === "enum") return blanks.enumValue(type, type.values[0]?.name ?? "");
  if (type.kind !== "record") return blanks.plain[type.kind];
  const values = type.fields.flatMap((field) => blankText(field.type, blanks) ?? []);
  return values.length === type.fields.length ? blanks.record(type, values) : undefined;
}

/** A name for the status's one stored property, beside those of the variables and regions. */
export function statusMemoryName({ variables, funcs, states, children }: Chart): string {
  const taken = new Set(
    [...variables, ...funcs, ...states, ...children].map(({ name }) => name.toLowerCase()),
  );
  return freeName("memory", (name) => taken.has(name));
}
