import type { ValueType } from "../../../model/types.js";
import type { Machine, State } from "../../../model/machine.js";
import { memoize } from "../../../support/memoize.js";
import { importsOf } from "../../codegen/imports.js";
import { type TypeStyle, printType } from "../../codegen/print-type.js";
import type { NameRules } from "../../naming/name-check.js";
import { camelCase, stateWords, wordSet, wordsOf } from "../../naming/names.js";
import { runtime } from "../../printing/fixed-code.js";
import code from "./Machine.swift";

export const INDENT = "    ";
export const RUNTIME = runtime(code, INDENT);

const KEYWORDS = wordSet(`
  Any Protocol Self Type as associatedtype await break case catch class continue default defer deinit do else enum
  extension fallthrough false fileprivate for func guard if import in init inout internal is let nil operator
  precedencegroup private protocol public repeat rethrows return self static struct subscript super switch throw throws
  true try typealias var where while`);
/** Words that are names in most places, and something else before an argument or a type. */
const SOFT_KEYWORDS = wordSet(
  "_const __owned __shared any borrowing consume consuming copy discard each isolated sending some then unsafe yield",
);
const API = wordSet(`
  afterEnter afterLeave beforeEnter beforeLeave currentState delegate enterInitialState enterState exitState
  implementations initialState onUnhandled performTransition restore snapshot Swift`);
const BUILT_IN = { String: "String", Int: "Int", Double: "Double", Bool: "Bool" };

export function escape(name: string): string {
  return KEYWORDS.has(name) ? `\`${name}\`` : name;
}

/** A parameter's name inside a method. */
export function local(name: string): string {
  return KEYWORDS.has(name) || SOFT_KEYWORDS.has(name) ? `${name}_` : name;
}

/** Swift warns of backticks around a label that needs none. */
export function label(name: string): string {
  return name === "inout" ? escape(name) : name;
}

export function declaredLabel(name: string): string {
  return name === "let" || name === "var" ? escape(name) : label(name);
}

export const stateCase = memoize((state: State) => escape(camelCase(stateWords(state))));

export function enumCase(name: string): string {
  return escape(camelCase(wordsOf(name)));
}

const TYPES: TypeStyle = {
  builtIn: BUILT_IN,
  enumName: escape,
  optional: (type) => `${type}?`,
  list: (item) => `[${item}]`,
  map: (key, value) => `[${key}: ${value}]`,
};

export function swiftType(type: ValueType): string {
  return printType(type, TYPES);
}

export const NAME_RULES: NameRules = {
  id: "swift",
  language: "Swift",
  suffixes: [
    "State",
    "Event",
    "Error",
    "Host",
    "Impl",
    "Delegate",
    "StateChangeEvent",
    "ListenerRegistration",
    "WhipEngine",
    "WhipLock",
  ],
  commonTypes: wordSet(`
    App Array Binding Button Calendar Character Clock Collection Color Data Date Decimal Dictionary Duration Environment
    Error Font Form Group Image Label List Locale Menu Never Notification Operation Optional Picker Range Result Scene
    Section Sequence Set State Task Text Thread Timer Toggle URL UUID View Void`),
  type: {
    spell: escape,
    taken: (name) =>
      RUNTIME.usesType(name) ||
      API.has(name) ||
      Object.hasOwn(BUILT_IN, name) ||
      SOFT_KEYWORDS.has(name) ||
      /^(Any|Protocol|Self|Type|init|self|super)$/.test(name),
  },
  state: { spell: stateCase, taken: (name) => name === "invalid" },
  event: { spell: escape, taken: (name) => API.has(name) || Object.hasOwn(BUILT_IN, name) },
  parameter: { spell: local, taken: (name) => name === "Swift" },
  enumValue: { spell: enumCase },
  implMember: { spell: escape },
};

export function importLines(machine: Machine): string[] {
  return importsOf(machine, NAME_RULES)
    .filter(({ name }) => name !== "Foundation")
    .map(({ name }) => `import ${name}`);
}

/** A formatter that rewrote the file would make it drift. */
export const OPT_OUTS = [
  "// swift-format-ignore-file",
  "// swiftformat:disable all",
  "// swiftlint:disable all",
];
