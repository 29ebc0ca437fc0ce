import {
  COMMON_TYPES,
  INDENT,
  declaredLabel,
  enumCase,
  escape,
  label,
  local,
} from "../../../emit/languages/swift.js";
import { wordSet } from "../../../emit/naming/names.js";
import { runtime } from "../../../emit/printing/fixed-code.js";
import type { Chart, ChartEvent } from "../../model/chart.js";
import type { Typed } from "../../model/types.js";
import type { Type } from "../../program/program.js";
import { API_TYPES, type PrivateTypes, declaredTypeNames, hostSpelling } from "../api.js";
import type { ChartNameRules } from "../name-check.js";
import code from "./Chart.swift";

export const RUNTIME = runtime(code, INDENT);

const API = wordSet(
  "_status can engine onError onSnapshot onUnhandled restore send snapshot start status statuses stop",
);
/** Even in backticks, these mean something else after a dot. */
const NO_MEMBER = wordSet("Protocol Self Type deinit init self");
const LIBRARY = wordSet(`
  Any Array Bool CaseIterable Double Foundation Hashable Int Int32 KeyPath Member Mirror MutationResult Observable Observation ObservationTracked
  Optional RawValue AllCases String Swift`);

function isLibrary(name: string): boolean {
  return !API_TYPES.includes(name) && (RUNTIME.usesType(name) || LIBRARY.has(name));
}

/** The fixed code declares it. It keeps a value type off the main actor. */
export function valueProtocolOf({ name }: Chart): string {
  return `${name}WhipValue`;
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
    case "node":
      return types?.Node ?? "";
    case "event":
      return "Event";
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
      return prefix + escape(type.name);
    case "host":
      return hostSpelling(type, "swift");
    case "struct":
      return types?.[type.name] ?? type.name;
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
export function hasMethod(chart: Chart): (event: ChartEvent) => boolean {
  const types = new Set([chart.name, ...API_TYPES, ...declaredTypeNames(chart)]);
  return ({ name }) =>
    !API.has(name) && !NO_MEMBER.has(name) && !types.has(name) && !isLibrary(name);
}

export function nameRules(chart: Chart): ChartNameRules {
  const isNoMember = (name: string): boolean => NO_MEMBER.has(name);
  const isNoType = (name: string): boolean =>
    isLibrary(name) ||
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
    hostMember: { spell: escape, taken: isNoMember },
    event: { spell: escape, taken: (name) => /^(Protocol|Self|Type|self)$/.test(name) },
    statusMember: {
      spell: escape,
      taken: (name) => isNoMember(name) || name === "customMirror" || hidesType(name),
    },
    hidesLibrary: () => false,
  };
}
