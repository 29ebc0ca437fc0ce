import { COMMON_TYPES, INDENT, escape } from "../../../emit/languages/kotlin.js";
import { OBJECT_METHODS } from "../../../emit/naming/jvm.js";
import { enumConstant, pascalCase, wordSet } from "../../../emit/naming/names.js";
import { fixedCode } from "../../../emit/printing/fixed-code.js";
import type { Lines } from "../../../emit/printing/lines.js";
import { memoize, memoizeLast } from "../../../support/memoize.js";
import type { Machine, State } from "../../model/machine.js";
import type { ValueType } from "../../model/types.js";
import { importsOf } from "../imports.js";
import type { NameRules } from "../name-check.js";
import { className, stateWords } from "../names.js";
import { type TypeStyle, printType } from "../print-type.js";
import code from "./Machine.kt";

export const RUNTIME = fixedCode(code, INDENT);

const API = wordSet(`
  afterEnter afterLeave beforeEnter beforeLeave currentState delegate enterInitialState enterState exitState
  getCurrentState getDelegate onUnhandled restore snapshot`);
/** Words that the generated code needs where a type of that name would be found first. */
const NO_TYPE = wordSet("Any dynamic java kotlin currentState delegate");
const BUILT_IN = { String: "String", Int: "Int", Double: "Double", Bool: "Boolean" };

/** A parameter's name inside a transition, where it must not hide the impl. */
export function local(name: string): string {
  return name === "delegate" ? "delegate_" : escape(name);
}

export const stateName = memoize((state: State) => pascalCase(stateWords(state)));

export function stateObject(machine: Machine, state: State): string {
  return `${machine.name}State${stateName(state)}`;
}

const TYPES: TypeStyle = { builtIn: BUILT_IN, enumName: escape, optional: (type) => `${type}?` };

export function kotlinType(type: ValueType): string {
  return printType(type, TYPES);
}

export function importLines(machine: Machine): Lines {
  if (machine.imports.length === 0) return [];
  const lines = importsOf(machine, nameRules(machine)).map(
    ({ name }) => `import ${name.split(".").map(escape).join(".")}`,
  );
  return lines.length > 0 ? [...lines, ""] : [];
}

export const nameRules = memoizeLast((machine: Machine): NameRules => {
  const suffixes = [
    "State",
    "StateInvalid",
    "StateChangeEvent",
    "Impl",
    "ListenerRegistration",
    "WhipEngine",
  ];
  const types = new Set([
    className(machine),
    ...suffixes.map((suffix) => machine.name + suffix),
    ...machine.enums.map(({ name }) => name),
  ]);
  return {
    id: "kotlin",
    language: "Kotlin",
    suffixes,
    commonTypes: COMMON_TYPES,
    type: {
      spell: escape,
      taken: (name) =>
        RUNTIME.usesType(name) || Object.values(BUILT_IN).includes(name) || NO_TYPE.has(name),
    },
    state: { spell: (state) => stateObject(machine, state), taken: (name) => types.has(name) },
    event: { spell: escape, taken: (name) => API.has(name) || OBJECT_METHODS.has(name) },
    parameter: { spell: local, taken: (name) => name.startsWith(`${machine.name}State`) },
    enumValue: { spell: enumConstant },
    implMember: { spell: escape },
  };
});
