// A chart has no `Set` or `Map`, so such a type becomes one of the host's, which each language spells in its own way.
import type { ValueType } from "../../classic/model/types.js";
import type { Language } from "../../model/names.js";

/** The names that differ from a classic source's. */
const NAMES: Readonly<Record<Language, Readonly<Record<string, string>>>> = {
  swift: { List: "Array", Map: "Dictionary" },
  kotlin: { Bool: "Boolean" },
  java: {
    Bool: "Boolean",
    Int: "Integer",
    List: "java.util.List",
    Set: "java.util.Set",
    Map: "java.util.Map",
  },
  ts: { Bool: "boolean", Int: "number", Double: "number", String: "string", List: "Array" },
  python: {
    Bool: "bool",
    Int: "int",
    Double: "float",
    String: "str",
    List: "list",
    Set: "set",
    Map: "dict",
  },
};

/** Undefined for a type with an enum or an optional inside, which a chart's spellings cannot name. */
export function spellingOf(type: ValueType, language: Language): string | undefined {
  if (type.kind === "enum" || type.kind === "optional") return undefined;
  const [name, args] =
    type.kind === "host"
      ? [type.name, type.args.map((each) => spellingOf(each, language))]
      : [type.kind, []];
  if (args.includes(undefined)) return undefined;
  const own = Object.hasOwn(NAMES[language], name) ? (NAMES[language][name] ?? name) : name;
  if (args.length === 0) return own;
  return language === "python" ? `${own}[${args.join(", ")}]` : `${own}<${args.join(", ")}>`;
}
