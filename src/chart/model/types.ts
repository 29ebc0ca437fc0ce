import type { Named } from "../../model/names.js";

export interface EnumType extends Named {
  readonly kind: "enum";
  readonly values: readonly Named[];
}

/** A record never holds itself, so every value has a finite depth that its type shows. */
export interface RecordType extends Named {
  readonly kind: "record";
  readonly fields: readonly Typed[];
}

export interface HostType extends Named {
  readonly kind: "host";
  /** By language, where it has another name there. */
  readonly spellings: ReadonlyMap<string, string>;
}

export type DeclaredType = EnumType | RecordType | HostType;

/** The type of a chart's value. A declared type is one object wherever it is used. */
export type DataType =
  | { readonly kind: "Bool" | "Int" | "Double" | "String" }
  | { readonly kind: "list"; readonly of: DataType }
  | { readonly kind: "optional"; readonly of: DataType }
  | DeclaredType;

/** A parameter, a field of a record, a variable or a constant. */
export interface Typed extends Named {
  readonly type: DataType;
}

export const BOOL = { kind: "Bool" } as const;
export const INT = { kind: "Int" } as const;
export const DOUBLE = { kind: "Double" } as const;
export const STRING = { kind: "String" } as const;

/** The type as a source spells it. Two types are equal if this is. */
export function describeType(type: DataType): string {
  switch (type.kind) {
    case "Bool":
    case "Int":
    case "Double":
    case "String":
      return type.kind;
    case "list":
      return `List<${describeType(type.of)}>`;
    case "optional":
      return `${describeType(type.of)}?`;
    case "enum":
    case "record":
    case "host":
      return type.name;
  }
}

export function sameType(a: DataType, b: DataType): boolean {
  return a === b || describeType(a) === describeType(b);
}

export function unwrapped(type: DataType): DataType {
  return type.kind === "optional" ? type.of : type;
}

const kindsOfRecords = new WeakMap<RecordType, ReadonlySet<DataType["kind"]>>();

function kindsWithin(type: DataType): ReadonlySet<DataType["kind"]> {
  if ("of" in type) return new Set([type.kind, ...kindsWithin(type.of)]);
  if (type.kind !== "record") return new Set([type.kind]);
  const kinds =
    kindsOfRecords.get(type) ??
    new Set([type.kind, ...type.fields.flatMap((field) => [...kindsWithin(field.type)])]);
  kindsOfRecords.set(type, kinds);
  return kinds;
}

/** Whether the type is of one of these kinds, or has one anywhere inside. */
export function containsType(type: DataType, ...kinds: readonly DataType["kind"][]): boolean {
  const within = kindsWithin(type);
  return kinds.some((kind) => within.has(kind));
}
