import { COMMON_TYPES, escape } from "../../../emit/languages/java.js";
import { OBJECT_METHODS } from "../../../emit/naming/jvm.js";
import { capitalize, enumConstant, freeName, wordSet } from "../../../emit/naming/names.js";
import { memoize } from "../../../support/memoize.js";
import type { Chart, ChartEvent, HostMember } from "../../model/chart.js";
import { apiEventsOf } from "../../model/child-api.js";
import type { Typed } from "../../model/types.js";
import type { Type } from "../../program/program.js";
import {
  API_TYPES,
  addedTypeName,
  declaredTypeNames,
  declarersOf,
  homeNamesOf,
  hostNamesIn,
  hostSpelling,
  hostTypesOf,
  memoryTypeIn,
  qualifierOf,
} from "../api.js";
import type { ChartNameRules } from "../name-check.js";
import { type PrivateTypes, privateType } from "../private-types.js";

const API = wordSet(
  "can getStatus restore send setOnError setOnSnapshot setOnUnhandled snapshot start stop subscribe yield",
);
/** What generated code names without a qualifier. A test compiles every other word of that code as a name. */
const LIBRARY = wordSet(`
  ArrayList BiFunction Boolean Collections CompletableFuture Consumer Double Function Integer List Long Object Objects Override Predicate Runnable
  RuntimeException SafeVarargs String Supplier SuppressWarnings Throwable Void java permits record sealed var yield`);

const PRIMITIVES: Partial<Record<Type["kind"], string>> = {
  Bool: "boolean",
  Int: "int",
  Double: "double",
  Long: "long",
  void: "void",
};

function isLibrary(name: string): boolean {
  return !API_TYPES.includes(name) && LIBRARY.has(name);
}

export function isPrimitive({ kind }: Type): boolean {
  return kind in PRIMITIVES;
}

/** `prefix` comes before the chart's types, outside its class. */
export function boxedType(type: Type, types?: PrivateTypes, prefix = ""): string {
  const inner = (each: Type): string => boxedType(each, types, prefix);
  switch (type.kind) {
    case "Double":
    case "String":
    case "Long":
      return type.kind;
    case "Bool":
      return "Boolean";
    case "Int":
      return "Integer";
    case "event":
      return privateType(types, "Event");
    case "error":
      return "Throwable";
    case "table":
      return "java.util.Map<String, String>";
    case "void":
      return "Void";
    case "list":
    case "buffer":
      return `List<${inner(type.of)}>`;
    case "optional":
      return inner(type.of);
    case "function": {
      const { parameters, result } = type;
      if (result.kind === "void")
        return parameters[0] ? `Consumer<${inner(parameters[0])}>` : "Runnable";
      return `${["Supplier", "Function", "BiFunction"][parameters.length] ?? ""}<${[...parameters, result].map(inner).join(", ")}>`;
    }
    case "enum":
    case "record":
      return qualifierOf(type, prefix, escape) + escape(type.name);
    case "host":
      return hostSpelling(type, "java");
    case "struct":
      return type.home ? inner(memoryTypeIn(type.home, "java")) : privateType(types, type.name);
  }
}

export function javaType(type: Type, types?: PrivateTypes, prefix = ""): string {
  return PRIMITIVES[type.kind] ?? boxedType(type, types, prefix);
}

/** For a parameter or a field, which must not hide a class or a package that the code beside it calls. */
export function variable(name: string): string {
  return isLibrary(name) || API_TYPES.includes(name) ? `${name}_` : escape(name);
}

export function declaredParameters(parameters: readonly Typed[], prefix = ""): string {
  return parameters
    .map(({ name, type }) => `${javaType(type, undefined, prefix)} ${variable(name)}`)
    .join(", ");
}

export function getter(name: string): string {
  return /^is[A-Z]/.test(name) ? name : `get${capitalize(name)}${/^class$/i.test(name) ? "_" : ""}`;
}

/** By event. A class that would hide another type has `Event` after its name. */
export const eventClassesOf = memoize((chart: Chart): ReadonlyMap<ChartEvent, string> => {
  const types = new Set([
    chart.name,
    ...homeNamesOf(chart),
    ...API_TYPES,
    ...declaredTypeNames(chart),
    ...hostNamesIn(hostTypesOf(chart), "java"),
  ]);
  const events = apiEventsOf(chart);
  const plain = new Set(events.map(({ name }) => capitalize(name)));
  const isTaken = (name: string): boolean => types.has(name) || isLibrary(name);
  return new Map(
    events.map((event) => {
      const name = capitalize(event.name);
      return [
        event,
        isTaken(name) ? freeName(`${name}Event`, (each) => isTaken(each) || plain.has(each)) : name,
      ];
    }),
  );
});

/** An event whose method would clash has none, and goes through `send`. */
export function hasMethod({ name }: ChartEvent): boolean {
  return !API.has(name) && !OBJECT_METHODS.has(name) && escape(name) === name;
}

export function nameRules(chart: Chart): ChartNameRules {
  const isNoType = (name: string): boolean => isLibrary(name) || !/^[A-Z]/.test(name);
  const property = { spell: getter };
  return {
    id: "java",
    language: "Java",
    chart: {
      spell: escape,
      taken: (name) => API_TYPES.includes(name) || isLibrary(name) || name !== chart.name,
    },
    commonTypes: COMMON_TYPES,
    type: { spell: escape, taken: isNoType },
    value: { spell: enumConstant },
    field: property,
    eventParameter: property,
    hostParameter: { spell: variable },
    input: { spell: variable, taken: (name) => /^(host|clock|engine)$/.test(name) },
    hostMember: { spell: escape, taken: (name) => OBJECT_METHODS.has(name) },
    event: { spell: capitalize },
    statusMember: { spell: getter },
    refusalOf: (home) =>
      chart.package.length > 0 && home.package.length === 0
        ? [
            `${home.name} is in no package, and Java cannot import such a class.`,
            `Give ${home.fileName} a %package.`,
          ]
        : undefined,
    hidesLibrary: (name) => isLibrary(name) && name !== "List",
  };
}

/** The interface of a stream's items. It is that of a child's file, where the chart inherits the stream. */
export function sourceTypeOf(chart: Chart, member: HostMember, prefix = ""): string {
  const [home] = declarersOf(chart, member);
  return (home ? `${home.name}.` : prefix) + addedTypeName(home ?? chart, "Source", "java");
}
