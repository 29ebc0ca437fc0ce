import type { Import, Named } from "../../model/names.js";
import { memoize } from "../../support/memoize.js";

/** The used file that declares a type. It is one object for all of that file's types. */
export interface Home extends Named {
  readonly isTypes: boolean;
  readonly imports: readonly Import[];
}

interface Declared extends Named {
  /** Absent for a type of the source itself. */
  readonly home?: Home;
}

export interface EnumType extends Declared {
  readonly kind: "enum";
  readonly values: readonly Named[];
}

/** A record never holds itself, so every value has a finite depth that its type shows. */
export interface RecordType extends Declared {
  readonly kind: "record";
  readonly fields: readonly Typed[];
}

export interface HostType extends Declared {
  readonly kind: "host";
  /** By language, where it has another name there. */
  readonly spellings: ReadonlyMap<string, string>;
}

export type DeclaredType = EnumType | RecordType | HostType;

export interface WholeType {
  readonly kind: "Int" | "Long";
}

/** The type of a chart's value. A declared type is one object wherever it is used. */
export type DataType =
  | { readonly kind: "Bool" | "Double" | "String" }
  | WholeType
  | { readonly kind: "list"; readonly of: DataType }
  | { readonly kind: "optional"; readonly of: DataType }
  | DeclaredType;

/** A parameter, a field of a record, a variable, a constant or a local. */
export interface Typed extends Named {
  readonly type: DataType;
  /** The source says `secret`. model/secrets.ts knows what else is. */
  readonly isSecret?: boolean;
}

export const BOOL = { kind: "Bool" } as const;
export const INT = { kind: "Int" } as const;
export const LONG = { kind: "Long" } as const;
export const DOUBLE = { kind: "Double" } as const;
export const STRING = { kind: "String" } as const;

/** The type as a source spells it, unless `nameOf` names its declared part in another way. */
export function describeType(
  type: DataType,
  nameOf = ({ name }: DeclaredType): string => name,
): string {
  switch (type.kind) {
    case "Bool":
    case "Int":
    case "Long":
    case "Double":
    case "String":
      return type.kind;
    case "list":
      return `List<${describeType(type.of, nameOf)}>`;
    case "optional":
      return `${describeType(type.of, nameOf)}?`;
    case "enum":
    case "record":
    case "host":
      return nameOf(type);
  }
}

export function sameType(a: DataType, b: DataType): boolean {
  // A source may declare a `Long` of its own, so the names alone do not tell.
  if (a.kind !== b.kind) return false;
  if ("of" in a && "of" in b) return sameType(a.of, b.of);
  return "name" in a && "name" in b ? a.name === b.name && a.home === b.home : true;
}

/** It tells a used file's type from the source's own of that name. */
export function fullNameOf({ name, home }: DeclaredType): string {
  return home ? `${home.name}.${name}` : name;
}

/** Each widens to those after it. */
const NUMBER_KINDS: readonly DataType["kind"][] = ["Int", "Long", "Double"];

export function isNumber({ kind }: DataType): boolean {
  return NUMBER_KINDS.includes(kind);
}

export function isWhole(type: DataType): type is WholeType {
  return type.kind === "Int" || type.kind === "Long";
}

export function widensTo(narrow: DataType, wide: DataType): boolean {
  return isNumber(narrow) && NUMBER_KINDS.indexOf(narrow.kind) < NUMBER_KINDS.indexOf(wide.kind);
}

/** An optional of an optional is one optional. */
export function orNil(type: DataType): DataType {
  return type.kind === "optional" ? type : { kind: "optional", of: type };
}

export function unwrapped(type: DataType): DataType {
  return type.kind === "optional" ? type.of : type;
}

/** That of its items, of what it holds, or of each of its fields. */
export function typesJustInside(type: DataType): DataType[] {
  if ("of" in type) return [type.of];
  return type.kind === "record" ? type.fields.map((field) => field.type) : [];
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

const hasSecretInside = memoize(({ fields }: RecordType): boolean =>
  fields.some(({ isSecret, type }) => isSecret === true || hasSecretField(type)),
);

/** Whether it is a record with a secret field, or has one anywhere inside. */
export function hasSecretField(type: DataType): boolean {
  if ("of" in type) return hasSecretField(type.of);
  return type.kind === "record" && hasSecretInside(type);
}

export function shownFieldsOf({ fields }: RecordType): Typed[] {
  return fields.filter(({ isSecret }) => !isSecret);
}
