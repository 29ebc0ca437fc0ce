import { COMMON_TYPES, escape } from "../../../emit/languages/kotlin.js";
import { OBJECT_METHODS } from "../../../emit/naming/jvm.js";
import { capitalize, enumConstant, wordSet } from "../../../emit/naming/names.js";
import type { Chart, ChartEvent } from "../../model/chart.js";
import { apiEventsOf } from "../../model/child-api.js";
import type { Typed } from "../../model/types.js";
import type { Type } from "../../program/program.js";
import {
  API_TYPES,
  declaredTypeNames,
  memoryTypeIn,
  statusValuesOf,
  withLeadingNames,
} from "../api.js";
import type { ChartNameRules } from "../name-check.js";
import { type PrivateTypes, privateType } from "../private-types.js";

const API = wordSet(`
  can getOnError getOnSnapshot getOnUnhandled getStatus restore send setOnError setOnSnapshot setOnUnhandled snapshot start stop`);
/** What generated code names without a qualifier. A test compiles every other word of that code as a name. */
const LIBRARY = wordSet(
  "Any Boolean Companion Double Int List Long MutableList MutableMap String Suppress Throwable Unit dynamic java kotlin kotlinx",
);

export const isPublic = ({ access }: Chart): boolean => access?.name !== "internal";

function isLibrary(name: string): boolean {
  return !API_TYPES.includes(name) && LIBRARY.has(name);
}

/** How types are written at one place. `own` spells the chart's, and `other` a name from outside it. */
export interface TypePlace {
  readonly types?: PrivateTypes;
  readonly own?: (name: string) => string;
  readonly other?: (name: string) => string;
}

export function kotlinType(type: Type, place: TypePlace = {}): string {
  const { types, own = escape, other = String } = place;
  const inner = (each: Type): string => kotlinType(each, place);
  switch (type.kind) {
    case "Int":
    case "Double":
    case "String":
    case "Long":
      return other(type.kind);
    case "Bool":
      return other("Boolean");
    case "event":
      return privateType(types, "Event");
    case "error":
      return "Throwable";
    case "table":
      return "MutableMap<String, String>";
    case "void":
      return "Unit";
    case "list":
      return `${other("List")}<${inner(type.of)}>`;
    case "buffer":
      return `MutableList<${inner(type.of)}>`;
    case "optional":
      return type.of.kind === "function" ? `(${inner(type.of)})?` : `${inner(type.of)}?`;
    case "function":
      return `(${type.parameters.map(inner).join(", ")}) -> ${inner(type.result)}`;
    case "enum":
    case "record":
      return type.home ? `${other(escape(type.home.name))}.${escape(type.name)}` : own(type.name);
    case "host":
      return withLeadingNames(type, "kotlin", other);
    case "struct":
      return type.home ? inner(memoryTypeIn(type.home, "kotlin")) : privateType(types, type.name);
  }
}

export function declaredParameters(
  parameters: readonly Typed[],
  place?: TypePlace,
  modifiers = "",
): string[] {
  return parameters.map(
    ({ name, type }) => `${modifiers}${escape(name)}: ${kotlinType(type, place)}`,
  );
}

export function eventClass({ name }: Pick<ChartEvent, "name">): string {
  return capitalize(name);
}

/** An event whose method would clash has none, and goes through `send`. */
export function hasMethod(chart: Chart): (event: ChartEvent) => boolean {
  const types = new Set([...API_TYPES, ...declaredTypeNames(chart)]);
  return ({ name }) => !API.has(name) && !OBJECT_METHODS.has(name) && !types.has(name);
}

/** Two properties whose names differ only in their first letter's case have one getter on the JVM. */
function asGetter(name: string): string {
  return /^is[^a-z]/.test(name) ? name : `get${capitalize(name)}`;
}

export function nameRules(chart: Chart): ChartNameRules {
  const types = new Set([chart.name, ...API_TYPES, ...declaredTypeNames(chart)]);
  const hidesType = (name: string): boolean => types.has(name) || isLibrary(name);
  const hasEventLikeChart = apiEventsOf(chart).some((event) => eventClass(event) === chart.name);
  /** A variable named as a type is would hide it from the status's other members. */
  const getters = new Set(
    statusValuesOf(chart)
      .filter(({ name }) => types.has(name))
      .map(({ name }) => asGetter(name)),
  );
  const isNoType = (name: string): boolean => isLibrary(name) || !/^[A-Z]/.test(name);
  return {
    id: "kotlin",
    language: "Kotlin",
    chart: { spell: escape, taken: (name) => API_TYPES.includes(name) || isLibrary(name) },
    commonTypes: COMMON_TYPES,
    type: { spell: escape, taken: isNoType },
    value: { spell: enumConstant },
    field: { spell: asGetter, taken: (name) => name === "getClass" },
    eventParameter: { spell: asGetter, taken: (name) => name === "getClass" },
    hostParameter: { spell: escape },
    input: { spell: escape, taken: (name) => /^(host|scope|clock|engine)$/.test(name) },
    hostMember: { spell: escape, taken: (name) => OBJECT_METHODS.has(name) },
    // Inside `Event`, a class of that name would hide the interface, and the way to it if one has the chart's name too.
    event: {
      spell: (name) => eventClass({ name }),
      taken: (name) => name === "Companion" || (name === "Event" && hasEventLikeChart),
    },
    statusMember: { spell: asGetter, taken: (name) => name === "getClass" || getters.has(name) },
    refusalOf: (home) =>
      isPublic(chart) && !isPublic(home)
        ? [
            `In Kotlin, ${chart.name} is public and ${home.name} is not.`,
            "Give both the same %access.",
          ]
        : undefined,
    hidesLibrary: (name) => hidesType(name),
  };
}
