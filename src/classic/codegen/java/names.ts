import { type ValueType, isBuiltIn } from "../../model/types.js";
import type { Machine, State } from "../../model/machine.js";
import { OBJECT_METHODS } from "../../../emit/naming/jvm.js";
import { importsOf } from "../imports.js";
import { type TypeStyle, printType } from "../print-type.js";
import { banner } from "../../../emit/printing/banner.js";
import { hex4, quote } from "../../../emit/printing/literals.js";
import type { NameRules } from "../name-check.js";
import { enumConstant, stateConstant, wordSet } from "../../../emit/naming/names.js";
import { runtime } from "../../../emit/printing/fixed-code.js";
import code from "./Machine.java";

export const INDENT = "    ";
export const RUNTIME = runtime(code, INDENT);

const KEYWORDS = wordSet(`
  abstract assert boolean break byte case catch char class const continue default do double else enum extends false
  final finally float for goto if implements import instanceof int interface long native new null package private
  protected public return short static strictfp super switch synchronized this throw throws transient true try void
  volatile while`);
export const API = wordSet(`
  afterEnter afterLeave beforeEnter beforeLeave changeState enterInitialState forwardData getState onData onUnhandled
  restore sendData snapshot transition ${[...OBJECT_METHODS].join(" ")}`);
const NO_TYPE = wordSet("java permits record sealed var yield Boolean Double Integer");
const PRIMITIVE = { String: "String", Int: "int", Double: "double", Bool: "boolean" };
const BOXED = { String: "String", Int: "Integer", Double: "Double", Bool: "Boolean" };

export function escape(name: string): string {
  return KEYWORDS.has(name) ? `${name}_` : name;
}

export function stateName(state: State): string {
  return escape(stateConstant(state));
}

const BOXED_TYPES: TypeStyle = { builtIn: BOXED, enumName: escape, optional: (type) => type };

export function javaType(type: ValueType): string {
  return isBuiltIn(type.kind) ? PRIMITIVE[type.kind] : printType(type, BOXED_TYPES);
}

export function javaString(value: string): string {
  return quote(value);
}

export const NAME_RULES: NameRules = {
  id: "java",
  language: "Java",
  suffixes: [
    "State",
    "Impl",
    "StateChangeEvent",
    "DataEvent",
    "StateException",
    "StateListenerRegistration",
    "DataListenerRegistration",
  ],
  type: { spell: escape, taken: (name) => RUNTIME.usesType(name) || NO_TYPE.has(name) },
  commonTypes: wordSet(
    "Byte Character Error Exception Float Long Math Process Record Short System Thread Void",
  ),
  state: { spell: stateName },
  event: { spell: escape, taken: (name) => API.has(name) },
  parameter: { spell: escape },
  enumValue: { spell: enumConstant },
  implMember: { spell: escape },
};

/** The source's own imports. */
export function importLines(machine: Machine): string[] {
  return importsOf(machine, NAME_RULES).map(({ name }) => `import ${name};`);
}

/** `javac` reads files in the platform's encoding, and ASCII is the same in all. */
export function ascii(text: string): string {
  return text.replace(/[\u0080-\uFFFF]/g, (character) => `\\u${hex4(character)}`);
}

export function head(machines: readonly Pick<Machine, "fileName">[], inPackage: string): string[] {
  return [
    `// ${banner(...machines)}`,
    "// @formatter:off",
    "// spotless:off",
    "// CHECKSTYLE:OFF",
    "",
    ...(inPackage === "" ? [] : [`package ${inPackage};`, ""]),
  ];
}
