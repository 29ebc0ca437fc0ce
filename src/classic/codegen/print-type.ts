import type { BuiltInType, ValueType } from "../model/types.js";

/** How a language writes types. */
export interface TypeStyle {
  readonly builtIn: Readonly<Record<BuiltInType, string>>;
  enumName(name: string): string;
  optional(type: string): string;
  /** Without it, `Name<A, B>`. */
  generic?(name: string, args: readonly string[]): string;
  /** Without these, they are generic types of the names `List`, `Set` and `Map`. */
  list?(item: string, itemType: ValueType): string;
  set?(item: string): string;
  map?(key: string, value: string): string;
}

function printGeneric(name: string, types: readonly ValueType[], style: TypeStyle): string {
  const args = types.map((type) => printType(type, style));
  const [first = "", second = ""] = args;
  if (name === "List" && args.length === 1 && types[0] && style.list)
    return style.list(first, types[0]);
  if (name === "Set" && args.length === 1 && style.set) return style.set(first);
  if (name === "Map" && args.length === 2 && style.map) return style.map(first, second);
  return style.generic?.(name, args) ?? `${name}<${args.join(", ")}>`;
}

export function printType(type: ValueType, style: TypeStyle): string {
  switch (type.kind) {
    case "String":
    case "Int":
    case "Double":
    case "Bool":
      return style.builtIn[type.kind];
    case "enum":
      return style.enumName(type.name);
    case "host":
      return type.args.length === 0 ? type.name : printGeneric(type.name, type.args, style);
    case "optional":
      return style.optional(printType(type.of, style));
  }
}
