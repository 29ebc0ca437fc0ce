import {
  COMMON_TYPES,
  declaredLabel,
  enumCase,
  escape,
  label,
  local,
} from "../../../emit/languages/swift.js";
import { wordSet } from "../../../emit/naming/names.js";
import type { CodeOptions } from "../../../emit/target.js";
import type { Chart, ChartEvent } from "../../model/chart.js";
import type { Typed } from "../../model/types.js";
import type { Type } from "../../program/program.js";
import {
  API_TYPES,
  declaredTypeNames,
  homeNamesOf,
  hostSpelling,
  memoryTypeIn,
  qualifierOf,
} from "../api.js";
import type { ChartNameRules } from "../name-check.js";
import { type PrivateTypes, privateType } from "../private-types.js";

const API = wordSet(
  "_status can engine onError onSnapshot onUnhandled restore send snapshot start status statuses stop",
);
/** Even in backticks, these mean something else after a dot. */
const NO_MEMBER = wordSet("Protocol Self Type deinit init self");
/** What generated code names without a qualifier. A test compiles every other word of that code as a name. */
const LIBRARY = wordSet(`
  AllCases Any Array ArraySlice AsyncStream BinaryInteger Bool CaseIterable Comparable CustomReflectable Double Equatable Foundation
  Hashable Int Int32 Int64 KeyPath KeyValuePairs MainActor Member Mirror MutationResult Observable Observation ObservationIgnored ObservationTracked
  Optional RawValue Self Sendable String Swift UInt16 UInt64 UTF16 Void _ _Concurrency`);

/** What a chart that is an `ObservableObject` needs too. */
const COMBINE = ["Combine", "ObjectWillChangePublisher", "objectWillChange"];

export const isPublic = ({ access }: Chart): boolean => access?.name === "public";

function isLibrary(name: string): boolean {
  return !API_TYPES.includes(name) && LIBRARY.has(name);
}

/** `types` is absent outside the chart's class, where `prefix` comes before the chart's types. */
export function swiftType(type: Type, types?: PrivateTypes, prefix = ""): string {
  const inner = (each: Type): string => swiftType(each, types, prefix);
  switch (type.kind) {
    case "Bool":
    case "Int":
    case "Double":
    case "String":
      return type.kind;
    case "Long":
      return "Int64";
    case "event":
      return privateType(types, "Event");
    case "error":
      return "any Swift.Error";
    case "table":
      return "[String: String]";
    case "void":
      return "Void";
    case "list":
    case "buffer":
      return `[${inner(type.of)}]`;
    case "optional":
      return type.of.kind === "function" || /^any /.test(inner(type.of))
        ? `(${inner(type.of)})?`
        : `${inner(type.of)}?`;
    case "function":
      return `@MainActor (${type.parameters.map(inner).join(", ")}) -> ${inner(type.result)}`;
    case "enum":
    case "record":
      return qualifierOf(type, prefix, escape) + escape(type.name);
    case "host":
      return hostSpelling(type, "swift");
    case "struct":
      return type.home ? inner(memoryTypeIn(type.home, "swift")) : privateType(types, type.name);
  }
}

/** With labels, and with another inner name where a label cannot be one. */
export function declaredParameters(parameters: readonly Typed[], prefix = ""): string {
  return parameters
    .map(
      ({ name, type }) =>
        `${declaredLabel(name)}${local(name) === name ? "" : ` ${local(name)}`}: ${swiftType(type, undefined, prefix)}`,
    )
    .join(", ");
}

export function labelled(parameters: readonly Typed[], values: readonly string[]): string[] {
  return parameters.map(({ name }, index) => `${label(name)}: ${values[index] ?? ""}`);
}

/** An event whose method would clash has none, and goes through `send`. */
export function hasMethod(chart: Chart, { observe }: CodeOptions): (event: ChartEvent) => boolean {
  const types = new Set([
    chart.name,
    ...homeNamesOf(chart),
    ...API_TYPES,
    ...declaredTypeNames(chart),
    ...(observe ? COMBINE : []),
  ]);
  return ({ name }) =>
    !API.has(name) && !NO_MEMBER.has(name) && !types.has(name) && !isLibrary(name);
}

export function nameRules(chart: Chart, { observe }: CodeOptions): ChartNameRules {
  const isCombine = (name: string): boolean => observe !== undefined && COMBINE.includes(name);
  const isNoMember = (name: string): boolean => NO_MEMBER.has(name);
  const isNoType = (name: string): boolean =>
    isLibrary(name) ||
    isCombine(name) ||
    isNoMember(name) ||
    API.has(name) ||
    local(name) !== name ||
    !/^[A-Z]/.test(name);
  const types = new Set([chart.name, ...API_TYPES, ...declaredTypeNames(chart)]);
  const hidesType = (name: string): boolean => types.has(name) || isLibrary(name);
  const parameter = { spell: local };
  return {
    id: "swift",
    language: "Swift",
    chart: {
      spell: escape,
      taken: (name) =>
        API_TYPES.includes(name) ||
        isLibrary(name) ||
        isCombine(name) ||
        isNoMember(name) ||
        API.has(name) ||
        local(name) !== name ||
        /^(host|clock|chart)$/.test(name),
    },
    commonTypes: COMMON_TYPES,
    type: { spell: escape, taken: isNoType },
    value: { spell: enumCase, taken: (name) => isNoMember(name) || name === "allCases" },
    field: { spell: local, taken: (name) => /^(Protocol|Self|Type|init|self)_?$/.test(name) },
    eventParameter: parameter,
    hostParameter: parameter,
    input: { spell: local, taken: (name) => /^(host|clock)$/.test(name) },
    hostMember: { spell: escape, taken: isNoMember },
    event: { spell: escape, taken: (name) => /^(Protocol|Self|Type|self)$/.test(name) },
    statusMember: {
      spell: escape,
      taken: (name) => isNoMember(name) || name === "customMirror" || hidesType(name),
    },
    refusalOf: (home) =>
      isPublic(chart) && !isPublic(home)
        ? [
            `In Swift, ${chart.name} is public and ${home.name} is not.`,
            `Give ${home.fileName} a line %access public.`,
          ]
        : undefined,
    hidesLibrary: () => false,
  };
}
