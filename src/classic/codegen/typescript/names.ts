import type { ValueType } from "../../model/types.js";
import { type Inferred, wholeType } from "../../model/impl.js";
import type { Machine } from "../../model/machine.js";
import { importsOf } from "../imports.js";
import { quote } from "../../../emit/printing/literals.js";
import { type TypeStyle, printType } from "../print-type.js";
import type { NameRules } from "../name-check.js";
import { enumConstant, stateConstant, wordSet } from "../../../emit/naming/names.js";
import { runtime } from "../../../emit/printing/fixed-code.js";
import code from "./machine.ts.txt";

export const INDENT = "  ";
export const RUNTIME = runtime(code, INDENT);
/** Prettier has no opt-out for a whole file, only this one for the statement below it. */
export const KEEP_LAYOUT = "// prettier-ignore";

const KEYWORDS = wordSet(`
  arguments await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public
  return static super switch this throw true try typeof undefined var void while with yield`);
const NO_TYPE = wordSet(
  "any as asserts bigint boolean console exports infer intrinsic keyof never number object readonly require string symbol type unique unknown whipIsState",
);
export const API = wordSet(`
  afterEnter afterLeave beforeEnter beforeLeave changeState constructor enterInitialState forwardData onData onUnhandled
  restore sendData snapshot state transition`);
const BUILT_IN = { String: "string", Int: "number", Double: "number", Bool: "boolean" };

/** For a variable or a type. A member may be any word. */
export function escape(name: string): string {
  return KEYWORDS.has(name) ? `${name}_` : name;
}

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
