import {
  COMMON_TYPES,
  INDENT,
  SOFT_KEYWORDS,
  enumCase,
  escape,
  local,
} from "../../../emit/languages/swift.js";
import { camelCase, wordSet } from "../../../emit/naming/names.js";
import { fixedCode } from "../../../emit/printing/fixed-code.js";
import { memoize } from "../../../support/memoize.js";
import type { Machine, State } from "../../model/machine.js";
import type { ValueType } from "../../model/types.js";
import { importsOf } from "../imports.js";
import type { NameRules } from "../name-check.js";
import { stateWords } from "../names.js";
import { type TypeStyle, printType } from "../print-type.js";
import code from "./Machine.swift";

export const RUNTIME = fixedCode(code, INDENT);

const API = wordSet(`
  afterEnter afterLeave beforeEnter beforeLeave currentState delegate enterInitialState enterState exitState
  implementations initialState onUnhandled performTransition restore snapshot Swift`);
const BUILT_IN = { String: "String", Int: "Int", Double: "Double", Bool: "Bool" };

export const stateCase = memoize((state: State) => escape(camelCase(stateWords(state))));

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

export function importLines(machine: Machine): string[] {
  return importsOf(machine, NAME_RULES)
    .filter(({ name }) => name !== "Foundation")
    .map(({ name }) => `import ${name}`);
}
