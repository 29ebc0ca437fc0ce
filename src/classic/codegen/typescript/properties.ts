// A YAML source's `properties`, as public fields. The same source may go to Java, so a type or a
// default may be Java's. Whatever TypeScript cannot take of those is left open, and the file compiles.
import { type Diagnostic, warning } from "../../../diagnostics/diagnostic.js";
import { isJavaType } from "../../../emit/naming/jvm.js";
import { quote } from "../../../emit/printing/literals.js";
import type { Machine, Property } from "../../model/machine.js";
import { PRIVATE_MEMBER } from "../names.js";
import { API } from "./names.js";

/** For each TypeScript type, its spellings in either language. */
const PLAIN_TYPES = {
  string: "string String char Character java.lang.String",
  number: "number int long short byte float double Integer Long Short Byte Float Double",
  boolean: "boolean Boolean",
  any: "any Object",
  object: "object",
  unknown: "unknown",
};
const GENERIC_TYPES = {
  Array: "Array List ArrayList LinkedList Collection",
  Set: "Set HashSet LinkedHashSet TreeSet",
  Map: "Map HashMap LinkedHashMap TreeMap",
  Record: "Record",
  Promise: "Promise",
};
/** Anything beyond these characters is TypeScript's alone, and passes as it is written. */
const MAY_BE_JAVA = /^[\p{L}\w.<>[\]?, ]*$/u;
const QUOTED = /^(?:"[^"\\\n]*"|'[^'\\\n]*')$/;

function translate(name: string, table: Readonly<Record<string, string>>): string | undefined {
  const word = name.replace(/^java\.util\./, "");
  return Object.entries(table).find(([, spellings]) => spellings.split(" ").includes(word))?.[0];
}

function typeOf(machine: Machine, { type: { name: text } }: Property): string {
  if (!MAY_BE_JAVA.test(text)) return text;
  if (!isJavaType(text)) return "any";
  const parts = text.replaceAll(" ", "").split(/([<>,]|\[\])/);
  const translated = parts.map((part, index) => {
    if (index % 2 === 1 || part === "" || part === `${machine.name}State`) return part;
    return translate(part, parts[index + 1] === "<" ? GENERIC_TYPES : PLAIN_TYPES);
  });
  return translated.includes(undefined) ? "any" : translated.join("").replaceAll(",", ", ");
}

/** A default as each kind of literal that it can be. */
function readLiteral(text: string): Partial<Record<"number" | "flag" | "quoted", string>> {
  const isQuoted = QUOTED.test(text) || /^"(?:[^"\\\n]|\\[nrt"\\]){0,1000}"$/.test(text);
  return {
    number: /^(-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?)[dfl]?$/i.exec(text)?.[1],
    flag: /^(true|false)$/i.test(text) ? text.toLowerCase() : undefined,
    quoted: isQuoted ? text : undefined,
  };
}

/** The default for a type that only TypeScript has, such as a union. It is never Java code. */
function valueOfOwnType(type: string, text: string): string {
  const { number, flag, quoted } = readLiteral(text);
  const options = type.split("|").map((option) => option.trim());
  const takesText = options.some((option) => option === "string" || QUOTED.test(option));
  const literal =
    (options.includes("number") ? number : undefined) ??
    (options.includes("boolean") ? flag : undefined);
  return literal ?? quoted ?? (takesText ? quote(text) : text);
}

/** Undefined for a default that is Java code. */
function valueOf(machine: Machine, property: Property, text: string): string | undefined {
  const type = typeOf(machine, property);
  const { number, flag, quoted } = readLiteral(text);
  if (type === "string") return quoted ?? quote(text);
  if (type === "number") return number;
  if (type === "boolean") return flag;
  if (!MAY_BE_JAVA.test(property.type.name)) return valueOfOwnType(type, text);
  const isEmptyCollection = text === "[]" || /^new [\w.]+(<.*>)?\(\)$/.test(text);
  if (/^Array<|\[\]$/.test(type)) return isEmptyCollection ? "[]" : undefined;
  if (/^(Set|Map)</.test(type)) return isEmptyCollection ? `new ${type.slice(0, 3)}()` : undefined;
  if (text === "{}" && /^(Record<|object$|any$)/.test(type)) return text;
  const state = text.replace(`${machine.name}State.`, "");
  if (type === `${machine.name}State`) return machine.states.has(state) ? quote(state) : undefined;
  return /^(any|unknown)$/.test(type)
    ? (number ?? flag ?? quoted ?? (text === "[]" ? text : undefined))
    : undefined;
}

function isTaken(machine: Machine, { name }: Property): boolean {
  const isOfEveryObject = name in Object.prototype;
  return API.has(name) || machine.events.has(name) || PRIVATE_MEMBER.test(name) || isOfEveryObject;
}

export function propertyFields(machine: Machine): string[] {
  return machine.properties
    .filter((property) => !isTaken(machine, property))
    .map((property) => {
      const { name, default: text } = property;
      const value = typeof text === "string" ? valueOf(machine, property, text) : undefined;
      const type = typeOf(machine, property);
      if (text === null) return `${name}: ${type} = null!;`;
      return value === undefined ? `${name}!: ${type};` : `${name}: ${type} = ${value};`;
    });
}

export function checkProperties(machine: Machine): Diagnostic[] {
  return machine.properties.flatMap((property) => {
    const { name, span, default: text } = property;
    if (isTaken(machine, property)) {
      const message = `The TypeScript class has a member ${name} already, so it gets no field.`;
      return warning("name-clash", span, message, "Rename the property.");
    }
    if (typeof text !== "string" || valueOf(machine, property, text) !== undefined) return [];
    const message = `The default of ${name} is not one that TypeScript can take, so the field starts undefined.`;
    return warning(
      "no-effect",
      span,
      message,
      "Write a plain value, or set the field in the host.",
    );
  });
}
