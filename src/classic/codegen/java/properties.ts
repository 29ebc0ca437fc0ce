import { type Diagnostic, error } from "../../../diagnostics/diagnostic.js";
import { escape, javaString } from "../../../emit/languages/java.js";
import { checkScope } from "../../../emit/naming/clashes.js";
import { isJavaType } from "../../../emit/naming/jvm.js";
import { capitalize } from "../../../emit/naming/names.js";
import { type Lines, braces } from "../../../emit/printing/lines.js";
import type { Machine, Property } from "../../model/machine.js";
import { PRIVATE_MEMBER } from "../names.js";
import { API } from "./names.js";

const NUMBER_SUFFIXES: Readonly<Record<string, string>> = { long: "L", float: "f", double: "d" };

/** A default is Java code, but for the cases where YAML's spelling would not compile. */
function initialValue({ type: { name: type }, default: text }: Property): string | undefined {
  if (text === undefined || text === null) return undefined;
  if (type === "String" || type === "java.lang.String")
    return /^"([^"\\\n]|\\.)*"$/.test(text) ? text : javaString(text);
  if (/^(char|Character)$/.test(type) && text.length === 1)
    return `'${text === "'" ? "\\'" : javaString(text).slice(1, -1)}'`;
  if (/^(true|false)$/i.test(text)) return text.toLowerCase();
  return /^-?\d+(\.\d+)?$/.test(text) && Object.hasOwn(NUMBER_SUFFIXES, type.toLowerCase())
    ? text + (NUMBER_SUFFIXES[type.toLowerCase()] ?? "")
    : text;
}

export function propertyField(property: Property): string {
  const value = initialValue(property);
  return `private volatile ${property.type.name} ${escape(property.name)}${value === undefined ? "" : ` = ${value}`};`;
}

export function accessors({ name, type: { name: type } }: Property): Lines {
  const field = escape(name);
  return [
    ...braces(`public ${type} get${capitalize(name)}()`, [`return ${field};`]),
    "",
    ...braces(`public void set${capitalize(name)}(${type} ${field})`, [
      `this.${field} = ${field};`,
    ]),
    "",
  ];
}

function checkTypes({ properties }: Machine): Diagnostic[] {
  return properties
    .filter(({ type }) => !isJavaType(type.name))
    .map(({ type }) =>
      error(
        "invalid-type",
        type.span,
        `${type.name} is not a Java type.`,
        "Write one such as String, int[] or List<String>.",
      ),
    );
}

export function checkProperties(machine: Machine): Diagnostic[] {
  const taken = (method: string): boolean => API.has(method) || machine.events.has(method);
  // A field hides a package or a type of its name.
  const hides = (field: string): boolean =>
    PRIVATE_MEMBER.test(field) || ["java", "String", `${machine.name}State`].includes(field);
  return [
    ...checkTypes(machine),
    ...checkScope("Java", machine.properties, ({ name }) => escape(name), hides),
    ...checkScope(
      "Java",
      machine.properties,
      ({ name }) => `get${capitalize(name)}`,
      (getter) => taken(getter) || taken(`s${getter.slice(1)}`),
    ),
  ];
}
