import { COMMON_TYPES, INDENT, escape } from "../../../emit/languages/java.js";
import { OBJECT_METHODS } from "../../../emit/naming/jvm.js";
import { enumConstant, wordSet } from "../../../emit/naming/names.js";
import { fixedCode } from "../../../emit/printing/fixed-code.js";
import type { Machine, State } from "../../model/machine.js";
import { type ValueType, isBuiltIn } from "../../model/types.js";
import { importsOf } from "../imports.js";
import type { NameRules } from "../name-check.js";
import { stateConstant } from "../names.js";
import { type TypeStyle, printType } from "../print-type.js";
import code from "./Machine.java";

export const RUNTIME = fixedCode(code, INDENT);

export const API = wordSet(`
  afterEnter afterLeave beforeEnter beforeLeave changeState enterInitialState forwardData getState onData onUnhandled
  restore sendData snapshot transition ${[...OBJECT_METHODS].join(" ")}`);
const NO_TYPE = wordSet("java permits record sealed var yield Boolean Double Integer");
const PRIMITIVE = { String: "String", Int: "int", Double: "double", Bool: "boolean" };
const BOXED = { String: "String", Int: "Integer", Double: "Double", Bool: "Boolean" };

export function stateName(state: State): string {
  return escape(stateConstant(state));
}

const BOXED_TYPES: TypeStyle = { builtIn: BOXED, enumName: escape, optional: (type) => type };

export function javaType(type: ValueType): string {
  return isBuiltIn(type.kind) ? PRIMITIVE[type.kind] : printType(type, BOXED_TYPES);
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
  commonTypes: COMMON_TYPES,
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
