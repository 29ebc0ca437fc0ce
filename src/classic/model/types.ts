export type BuiltInType = "String" | "Int" | "Double" | "Bool";

export type ValueType =
  | { readonly kind: BuiltInType }
  | { readonly kind: "enum"; readonly name: string }
  /** Any other name, such as `User` or `List<String>`. */
  | { readonly kind: "host"; readonly name: string; readonly args: readonly ValueType[] }
  | { readonly kind: "optional"; readonly of: ValueType };

export function isBuiltIn(name: string): name is BuiltInType {
  return name === "String" || name === "Int" || name === "Double" || name === "Bool";
}

export function isNumeric(type: ValueType | undefined): boolean {
  return type?.kind === "Int" || type?.kind === "Double";
}

/** Whether Whip knows all about values of this type: it is built in, or an enum. */
export function isKnown(type: ValueType | undefined): type is ValueType {
  return type !== undefined && type.kind !== "host" && type.kind !== "optional";
}

/** The type and those inside it, outermost first. */
export function typesWithin(type: ValueType): ValueType[] {
  if (type.kind === "optional") return [type, ...typesWithin(type.of)];
  return type.kind === "host" ? [type, ...type.args.flatMap(typesWithin)] : [type];
}

/** The type as a source spells it. */
export function typeName(type: ValueType): string {
  switch (type.kind) {
    case "String":
    case "Int":
    case "Double":
    case "Bool":
      return type.kind;
    case "enum":
      return type.name;
    case "host":
      return type.name + (type.args.length > 0 ? `<${type.args.map(typeName).join(", ")}>` : "");
    case "optional":
      return `${typeName(type.of)}?`;
  }
}
