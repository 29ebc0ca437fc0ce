import { escape, local, member } from "../../../emit/languages/python.js";
import {
  capitalize,
  enumConstant,
  pascalCase,
  wordSet,
  wordsOf,
} from "../../../emit/naming/names.js";
import type { Chart, ChartEvent } from "../../model/chart.js";
import { apiEventsOf } from "../../model/child-api.js";
import { wholeOf } from "../../model/children.js";
import { failureTypesOf } from "../../model/tasks.js";
import type { DeclaredType, Typed } from "../../model/types.js";
import { borrowedBy, homesOf } from "../../model/uses.js";
import type { Type } from "../../program/program.js";
import {
  apiTypesOf,
  childFilesOf,
  declaredTypeNames,
  exceptionNameOf,
  hostSpelling,
  memoryTypeIn,
  sharedMemoryName,
} from "../api.js";
import type { ChartNameRules } from "../name-check.js";
import { type PrivateTypes, privateType } from "../private-types.js";

const API = wordSet(
  "can on_error on_snapshot on_unhandled restore send snapshot start status stop subscribe",
);
/** In a class, a member of one of these names would hide the type from the members after it. A data class takes `mro` for a default. */
const ANNOTATIONS = wordSet("bool float int mro object property str");
/** What the code names that Python has built in. */
export const BUILT_INS = wordSet(`
  BaseException Exception False None RuntimeError True all annotations any bool bytes chr dict float format hash int isinstance len list max min object ord property range
  next reversed self sorted str tuple zip`);
/** A file of one of these names would hide a module that the code imports. */
const MODULES = wordSet(
  "asyncio collections dataclasses enum logging math re struct threading time typing",
);

function isLibrary(name: string): boolean {
  return BUILT_INS.has(name) || name.startsWith("_");
}

/** A module has no nested types, so each has the chart's name in front. */
export function exportedName(chart: Pick<Chart, "name">, name: string): string {
  return chart.name + capitalize(name);
}

export function eventClass(chart: Pick<Chart, "name">, { name }: Pick<ChartEvent, "name">): string {
  return `${chart.name}${pascalCase(wordsOf(name))}Event`;
}

export function pythonType(type: Type, chart: Pick<Chart, "name">, types?: PrivateTypes): string {
  const inner = (each: Type): string => pythonType(each, chart, types);
  switch (type.kind) {
    case "Int":
    case "Long":
      return "int";
    case "Double":
      return "float";
    case "Bool":
      return "bool";
    case "String":
      return "str";
    case "event":
      return privateType(types, "Event");
    case "error":
      return "BaseException";
    case "table":
      return "dict[str, str]";
    case "void":
      return "None";
    case "list":
      return `_typing.Sequence[${inner(type.of)}]`;
    case "buffer":
      return `list[${inner(type.of)}]`;
    case "optional":
      return `${inner(type.of)} | None`;
    case "function":
      return `_typing.Callable[[${type.parameters.map(inner).join(", ")}], ${type.result.kind === "void" ? "object" : inner(type.result)}]`;
    case "enum":
    case "record":
      return exportedName(type.home ?? chart, type.name);
    case "host":
      return hostSpelling(type, "python");
    case "struct":
      return type.home ? inner(memoryTypeIn(type.home, "python")) : privateType(types, type.name);
  }
}

/** The enums, records and exceptions that it imports from a used file's module. */
export function namesFrom(home: Chart, chart: Chart): string[] {
  const isAtHome = (type: DeclaredType): boolean =>
    type.kind !== "host" && type.home?.name === home.name;
  const failures = new Set(
    wholeOf(chart)
      .members.flatMap(({ failure }) => failure ?? [])
      .filter(isAtHome),
  );
  return [
    ...borrowedBy(chart)
      .types.filter(isAtHome)
      .map(({ name }) => name),
    ...[...failures].map((type) => exceptionNameOf(chart, type, "python")),
  ]
    .map((name) => exportedName(home, name))
    .sort();
}

/** The same, and what its code needs of the chart of a child. */
export function codeNamesFrom(home: Chart, chart: Chart): string[] {
  const ofChild = childFilesOf(wholeOf(chart)).includes(home)
    ? [
        ...["Event", "Status", sharedMemoryName(home, "python")].map((name) =>
          exportedName(home, name),
        ),
        ...apiEventsOf(home).map((event) => eventClass(home, event)),
      ]
    : [];
  return [...namesFrom(home, chart), ...ofChild].sort();
}

/** A field, a property or a method of the host's. */
export function attribute(name: string): string {
  const spelled = local(name);
  return ANNOTATIONS.has(spelled) ? `${spelled}_` : spelled;
}

export function declaredParameters(parameters: readonly Typed[], chart: Chart): string {
  return [
    "self",
    ...parameters.map(({ name, type }) => `${attribute(name)}: ${pythonType(type, chart)}`),
  ].join(", ");
}

/** An event whose method would clash has none, and goes through `send`. */
export function hasMethod({ name }: ChartEvent): boolean {
  return !API.has(member(name)) && attribute(name) === member(name) && !member(name).endsWith("_");
}

export function nameRules(chart: Chart): ChartNameRules {
  const eventClasses = new Set(apiEventsOf(chart).map((event) => eventClass(chart, event)));
  const own = new Set([
    ...eventClasses,
    ...declaredTypeNames(chart).map((name) => exportedName(chart, name)),
  ]);
  const named = { spell: attribute };
  return {
    id: "python",
    language: "Python",
    chart: {
      spell: escape,
      taken: (name) =>
        isLibrary(name) ||
        MODULES.has(name) ||
        name !== chart.name ||
        /^(chart|clock|host|loop)$/.test(name),
    },
    type: {
      spell: (name) => exportedName(chart, name),
      taken: (name) => isLibrary(name) || eventClasses.has(name),
    },
    value: { spell: enumConstant },
    field: named,
    eventParameter: named,
    hostParameter: named,
    input: { spell: attribute, taken: (name) => /^(host|clock|loop)$/.test(name) },
    hostMember: named,
    event: { spell: (name) => eventClass(chart, { name }).toLowerCase() },
    statusMember: named,
    refusalOf(home) {
      const taken = new Set([
        chart.name,
        ...own,
        ...apiTypesOf(chart).map((name) => exportedName(chart, name)),
        ...failureTypesOf(chart).map((type) =>
          exportedName(chart, exceptionNameOf(chart, type, "python")),
        ),
        ...homesOf(chart).flatMap((other) => (other === home ? [] : codeNamesFrom(other, chart))),
      ]);
      const name = codeNamesFrom(home, chart).find((each) => taken.has(each));
      return name === undefined
        ? undefined
        : [`In Python, two types would have the name ${name}.`, "Rename one of them."];
    },
    hidesLibrary: (name) => isLibrary(name) || own.has(name),
  };
}
