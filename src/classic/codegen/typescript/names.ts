import { INDENT, NO_TYPE, escape } from "../../../emit/languages/typescript.js";
import { enumConstant, wordSet } from "../../../emit/naming/names.js";
import { fixedCode } from "../../../emit/printing/fixed-code.js";
import { quote } from "../../../emit/printing/literals.js";
import { type Inferred, wholeType } from "../../model/impl.js";
import type { Machine } from "../../model/machine.js";
import type { ValueType } from "../../model/types.js";
import { importsOf } from "../imports.js";
import type { NameRules } from "../name-check.js";
import { stateConstant } from "../names.js";
import { type TypeStyle, printType } from "../print-type.js";
import code from "./machine.ts.txt";

export const RUNTIME = fixedCode(code, INDENT);
export const API = wordSet(`
  afterEnter afterLeave beforeEnter beforeLeave changeState constructor enterInitialState forwardData onData onUnhandled
  restore sendData snapshot state transition`);
const BUILT_IN = { String: "string", Int: "number", Double: "number", Bool: "boolean" };

const TYPES: TypeStyle = {
  builtIn: BUILT_IN,
  enumName: escape,
  optional: (type) => `${type} | null`,
  list: (item, { kind }) => (kind === "optional" ? `(${item})[]` : `${item}[]`),
};

export function tsType(type: ValueType): string {
  return printType(type, TYPES);
}

/** Where the uses leave a type open, the host decides. */
export function inferredType(inferred: Inferred): string {
  const type = wholeType(inferred);
  return type ? tsType(type) : "any";
}

export const NAME_RULES: NameRules = {
  id: "ts",
  language: "TypeScript",
  suffixes: [
    "State",
    "Impl",
    "StateChangeEvent",
    "StateError",
    "DataEvent",
    "ListenerRegistration",
  ],
  type: { spell: escape, taken: (name) => RUNTIME.usesType(name) || NO_TYPE.has(name) },
  state: { spell: stateConstant },
  event: { spell: (name) => name, taken: (name) => API.has(name) },
  parameter: { spell: escape },
  enumValue: { spell: enumConstant },
  implMember: { spell: (name) => name, taken: (name) => name === "constructor" },
};

/** The source's imports of these names. The compiler may refuse one that is unused, or a type that is imported as a value. */
export function importLines(
  machine: Machine,
  types: ReadonlySet<string>,
  values: ReadonlySet<string> = new Set(),
): string[] {
  return importsOf(machine, NAME_RULES)
    .filter(({ name }) => values.has(name) || types.has(name))
    .map(
      ({ name, from = "" }) =>
        `import ${values.has(name) ? "" : "type "}{ ${name} } from ${quote(from)};`,
    );
}
