import type { ValueType } from "../../../model/expression.js";
import type { Inferred } from "../../../model/impl.js";
import { typeText } from "../../printing/literals.js";
import type { NameRules } from "../../naming/name-check.js";
import { enumConstant, stateConstant, wordSet } from "../../naming/names.js";
import { runtime } from "../../printing/fixed-code.js";
import code from "./machine.ts.txt";

export const INDENT = "  ";
export const RUNTIME = runtime(code, INDENT);

const KEYWORDS = wordSet(`
  arguments await break case catch class const continue debugger default delete do else enum eval export extends false
  finally for function if implements import in instanceof interface let new null package private protected public
  return static super switch this throw true try typeof undefined var void while with yield`);
const NO_TYPE = wordSet(
  "any as asserts bigint boolean exports infer intrinsic keyof never number object readonly require string symbol type unique unknown",
);
const API = wordSet(`
  afterEnter afterLeave beforeEnter beforeLeave changeState constructor enterInitialState forwardData onData onUnhandled
  restore sendData snapshot state transition`);
const BUILT_IN = { String: "string", Int: "number", Double: "number", Bool: "boolean" };

/** For a variable or a type. A member may be any word. */
export function escape(name: string): string {
  return KEYWORDS.has(name) ? `${name}_` : name;
}

export function tsType(type: ValueType): string {
  return typeText(type, BUILT_IN, escape).replace(/\?+/g, " | null");
}

/** Where the uses leave a type open, the host decides. */
export function inferredType({ type, optional }: Inferred): string {
  return type ? tsType(type) + (optional ? " | null" : "") : "any";
}

export const NAME_RULES: NameRules = {
  language: "TypeScript",
  suffixes: [
    "State",
    "Impl",
    "StateChangeEvent",
    "StateError",
    "DataEvent",
    "ListenerRegistration",
  ],
  type: { spell: escape, taken: (name) => RUNTIME.uses(name) || NO_TYPE.has(name) },
  state: { spell: stateConstant },
  event: { spell: (name) => name, taken: (name) => API.has(name) },
  parameter: { spell: escape },
  enumValue: { spell: enumConstant },
  implMember: { spell: (name) => name, taken: (name) => name === "constructor" },
};
