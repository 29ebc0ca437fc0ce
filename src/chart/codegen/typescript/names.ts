import { NO_TYPE, escape } from "../../../emit/languages/typescript.js";
import { capitalize, wordSet } from "../../../emit/naming/names.js";
import { quote } from "../../../emit/printing/literals.js";
import type { Chart, ChartEvent, FailureType } from "../../model/chart.js";
import type { HostType, Typed } from "../../model/types.js";
import type { Type } from "../../program/program.js";
import { addedTypeName, memoryTypeIn, withLeadingNames } from "../api.js";
import type { ChartNameRules } from "../name-check.js";
import { type PrivateTypes, privateType } from "../private-types.js";

/** With `then`, awaiting a chart would send the event. */
const API = wordSet(
  "_engine can onError onSnapshot onUnhandled restore send snapshot start status stop subscribe then",
);
/** What generated code names without a qualifier. A test compiles every other word of that code as a name. */
const LIBRARY = wordSet(
  "AbortController AbortSignal Array ArrayBuffer BigInt Boolean DataView Date Infinity Map Math NaN Number Object Promise PromiseLike ReturnType String _",
);

/** What the fixed code declares or calls outside its classes. */
export const FIXED_FUNCTIONS = wordSet(`
  chart checksum clamp clearTimeout clock console divide escape fromBits host parseInt readInt readLong
  setTimeout signal statusOf toBits unescape`);

function isLibrary(name: string): boolean {
  return LIBRARY.has(name);
}

/** A module has no nested types, so each has the chart's name in front. */
export function exportedName(chart: Pick<Chart, "name">, name: string): string {
  return chart.name + capitalize(name);
}

/** The compiler never refuses an import of such a name for being unused. */
export function namespaceOf({ name }: Pick<Chart, "name">): string {
  return `_${name}`;
}

/** The name under which a chart exports the function that makes its status, for the code of its parents. */
export function statusMakerOf(chart: Chart): string {
  return exportedName(chart, addedTypeName(chart, "WhipStatus", "ts"));
}

/** For something that is exported together with this type. */
export function nameBeside(
  { home }: FailureType,
  name: string,
  chart: Pick<Chart, "name">,
): string {
  return home ? `${namespaceOf(home)}.${exportedName(home, name)}` : exportedName(chart, name);
}

/** What a used file imports is imported in place. */
function hostTypeOf(type: HostType): string {
  const imports = (type.home?.imports ?? []).filter(({ language }) => language === "ts");
  return withLeadingNames(type, "ts", (name) => {
    const from = imports.find((each) => each.name === name)?.from;
    return from === undefined ? name : `import(${quote(from)}).${name}`;
  });
}

export function tsType(type: Type, chart: Pick<Chart, "name">, types?: PrivateTypes): string {
  const inner = (each: Type): string => tsType(each, chart, types);
  const tight = (each: Type): string =>
    ["Bool", "Int", "Long", "Double", "String", "enum", "record", "struct"].includes(each.kind)
      ? inner(each)
      : `(${inner(each)})`;
  switch (type.kind) {
    case "Int":
    case "Double":
    case "Long":
      return "number";
    case "Bool":
      return "boolean";
    case "String":
      return "string";
    case "event":
      return privateType(types, "Event");
    case "error":
      return "unknown";
    case "table":
      return "Map<string, string>";
    case "void":
      return "void";
    case "list":
      return `readonly ${tight(type.of)}[]`;
    case "buffer":
      return `${tight(type.of)}[]`;
    case "optional":
      return `${type.of.kind === "function" ? tight(type.of) : inner(type.of)} | null`;
    case "function":
      return `(${type.parameters.map((each, index) => `${"ab"[index] ?? ""}: ${inner(each)}`).join(", ")}) => ${inner(type.result)}`;
    case "enum":
    case "record":
      return nameBeside(type, type.name, chart);
    case "host":
      return hostTypeOf(type);
    case "struct":
      return type.home ? inner(memoryTypeIn(type.home, "ts")) : privateType(types, type.name);
  }
}

export function declaredParameters(parameters: readonly Typed[], chart: Chart): string[] {
  return parameters.map(({ name, type }) => `${escape(name)}: ${tsType(type, chart)}`);
}

/** An event's own `type` is its name. */
export function eventField(name: string): string {
  return name === "type" ? "type_" : name;
}

/** An event whose method would clash has none, and goes through `send`. */
export function hasMethod({ name }: ChartEvent): boolean {
  return !API.has(name) && !(name in Object.prototype);
}

export function nameRules(chart: Chart, isHelperInUse: (name: string) => boolean): ChartNameRules {
  const isFunction = (name: string): boolean => FIXED_FUNCTIONS.has(name) || isHelperInUse(name);
  const asWritten = (name: string): string => name;
  const property = { spell: asWritten, taken: (name: string) => name === "__proto__" };
  return {
    id: "ts",
    language: "TypeScript",
    chart: {
      spell: escape,
      taken: (name) =>
        isLibrary(name) || NO_TYPE.has(name) || name !== chart.name || isFunction(name),
    },
    type: { spell: (name) => exportedName(chart, name), taken: isLibrary },
    value: { spell: asWritten },
    field: property,
    eventParameter: { ...property, spell: (name) => escape(eventField(name)) },
    hostParameter: { spell: escape },
    input: property,
    hostMember: { spell: asWritten, taken: (name) => name in Object.prototype || name === "new" },
    event: { spell: asWritten },
    // A func is a getter of a class.
    statusMember: {
      spell: asWritten,
      taken: (name) =>
        name === "__proto__" ||
        (name === "constructor" && chart.funcs.some((func) => func.name === name)),
    },
    hidesLibrary: (name) => isLibrary(name) || isFunction(name),
  };
}
