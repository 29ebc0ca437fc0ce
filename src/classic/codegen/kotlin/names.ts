import type { ValueType } from "../../model/types.js";
import type { Machine, State } from "../../model/machine.js";
import { memoize, memoizeLast } from "../../../support/memoize.js";
import { importsOf } from "../imports.js";
import { type TypeStyle, printType } from "../print-type.js";
import { OBJECT_METHODS } from "../../../emit/naming/jvm.js";
import type { NameRules } from "../name-check.js";
import {
  className,
  enumConstant,
  packageName,
  pascalCase,
  stateWords,
  wordSet,
} from "../../../emit/naming/names.js";
import { runtime } from "../../../emit/printing/fixed-code.js";
import code from "./Machine.kt";
import type { Lines } from "../../../emit/printing/lines.js";

export const INDENT = "    ";
export const RUNTIME = runtime(code, INDENT);

const KEYWORDS = wordSet(`
  as break class continue do else false for fun if in interface is null object package return super this throw true try
  typealias typeof val var when while`);
const API = wordSet(`
  afterEnter afterLeave beforeEnter beforeLeave currentState delegate enterInitialState enterState exitState
  getCurrentState getDelegate onUnhandled restore snapshot`);
export const COMMON_TYPES = wordSet(`
  Array Byte Char Collection Error Exception Float Lazy List Long Map Nothing Number Pair Regex Result Sequence Set Short
  Throwable Triple Unit`);
/** Words that the generated code needs where a type of that name would be found first. */
const NO_TYPE = wordSet("Any dynamic java kotlin currentState delegate");
const BUILT_IN = { String: "String", Int: "Int", Double: "Double", Bool: "Boolean" };

export function escape(name: string): string {
  return KEYWORDS.has(name) ? `\`${name}\`` : name;
}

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

export function packageLines(machine: Pick<Machine, "package">): Lines {
  return machine.package.length > 0 ? [`package ${packageName(machine, escape)}`, ""] : [];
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
