import type { ValueType } from "../../model/types.js";
import type { Machine, State } from "../../model/machine.js";
import { memoize } from "../../../support/memoize.js";
import { importsOf } from "../imports.js";
import { type TypeStyle, printType } from "../print-type.js";
import type { NameRules } from "../name-check.js";
import { camelCase, stateWords, wordSet, wordsOf } from "../../../emit/naming/names.js";
import { runtime } from "../../../emit/printing/fixed-code.js";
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

/** What an app names without a module in front, once it imports Foundation, SwiftUI or Combine. A type of its own would hide it. */
const COMMON_TYPES = wordSet(`
  Actor Alert Alignment Anchor Angle Animation App Array Axis Binding Bundle Button Calendar Canvas Capsule Character
  Circle Clock Codable Collection Color Commands Data Date Decimal Decoder Dictionary Divider Duration Edge Ellipse Empty
  Encoder Environment Error Fail Font Form Formatter Future Gauge Gesture Gradient Grid Group Image Just Label Layout
  Link List Locale Material Measurement Menu Mirror Namespace Never Notification Operation Optional Path Picker Pipe Port
  Predicate Process Progress Prominence Publisher Range Record Rectangle Regex Result Scanner Scene Scheduler Section
  Sequence Set Settings Shader Shape Slice Slider Spacer Spring State Stepper Stream Subject Subscriber Subscription Tab
  Table Task Text Thread Timer Toggle Transaction Transition URL UUID Unit View Visibility Void Widget Window`);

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
  commonTypes: COMMON_TYPES,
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

/** For code whose public declarations may name what these lines import. Under that feature, a plain import is internal. */
export function forPublicUse(imports: readonly string[]): readonly string[] {
  if (imports.length === 0) return [];
  const exported = imports.map((line) => `public ${line}`);
  return ["#if hasFeature(InternalImportsByDefault)", ...exported, "#else", ...imports, "#endif"];
}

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
