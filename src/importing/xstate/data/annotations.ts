// TypeScript's types, as far as a chart has their like. Any other becomes one of the host's.
import type { Node, TSType } from "@babel/types";
import type { Annotation } from "../script/code.js";
import type { Constants } from "../script/constants.js";
import { type Scope, origin } from "../script/scope.js";
import { plainKeyOf, typeAfter } from "../script/syntax.js";
import { type Shape, type Type, typeOfShape, unknownType } from "./types.js";

/** A type with its aliases followed. */
interface Resolved {
  readonly node: Node;
  readonly scope: Scope;
  readonly name?: string;
}

export interface Field {
  readonly annotation: Annotation;
  readonly isOptional: boolean;
}

const PLAIN: Readonly<Record<string, Shape>> = {
  TSBooleanKeyword: { kind: "Bool" },
  TSStringKeyword: { kind: "String" },
  TSNumberKeyword: { kind: "Double" },
};
const NOTHING = /^TS(Null|Undefined|Void|Never)Keyword$/;
const MOST_DEEP = 8;
const MOST_ALIASES = 50;

export class Annotations {
  /** By the text of a type that has parts. It is undefined while those are being read. */
  private readonly shapes = new Map<string, Type | undefined>();

  /** `failure` stands for `Error`. */
  constructor(
    private readonly constants: Constants,
    private readonly failure: Type,
  ) {}

  /** `name` is for a type that has none of its own. */
  typeOf(annotation: Annotation, name: string, depth = 0): Type {
    const all = this.alternativesOf(annotation);
    const some = all.filter(({ node }) => !NOTHING.test(node.type));
    const isVague =
      some.length === 0 || some.some(({ node }) => /^TS(Any|Unknown)Keyword$/.test(node.type));
    const isOptional = some.length < all.length;
    if (isVague) return { ...unknownType(name), isOptional };
    const { cell } = this.presentTypeOf(
      some,
      this.resolve(annotation).name ?? (some.length === 1 ? some[0]?.name : undefined) ?? name,
      depth,
    );
    return { cell, isOptional, isDeclared: true };
  }

  typeOfField({ annotation, isOptional }: Field, name: string, depth = 0): Type {
    const type = this.typeOf(annotation, name, depth);
    return { ...type, isOptional: type.isOptional || isOptional };
  }

  isNothing(annotation: Annotation): boolean {
    return this.alternativesOf(annotation).every(({ node }) => NOTHING.test(node.type));
  }

  /** `T` for `Promise<T>`. */
  awaited(annotation: Annotation): Annotation | undefined {
    const { node, scope, name } = this.resolve(annotation);
    const [result] =
      name === "Promise" && node.type === "TSTypeReference"
        ? (node.typeParameters?.params ?? [])
        : [];
    return result && { node: result, scope };
  }

  /** The members of a union, or else the type itself. */
  alternativesOf(annotation: Resolved, depth = 0): Resolved[] {
    const resolved = this.resolve(annotation);
    const { node, scope } = resolved;
    if (node.type !== "TSUnionType" || depth > MOST_DEEP) return [resolved];
    return node.types.flatMap((each) => this.alternativesOf({ node: each, scope }, depth + 1));
  }

  /** Each value that a union of literals or an enum has, with its name. Undefined for any other type. */
  literalsOf(
    alternatives: readonly Resolved[],
  ): Map<string | number | boolean, string> | undefined {
    const values = new Map<string | number | boolean, string>();
    for (const { node, scope } of alternatives) {
      const json = this.valueNamedBy(node, scope);
      for (const [name, { value }] of json?.fields ?? [[json?.name, json ?? {}] as const])
        if (value === undefined || value === null) return undefined;
        else values.set(value, name ?? String(value));
    }
    return values;
  }

  /** Undefined unless all that it holds is known to be plain fields. */
  fieldsOf(annotation: Resolved, depth = 0): Map<string, Field> | undefined {
    const { node, scope, name } = this.resolve(annotation);
    if (depth > MOST_DEEP) return undefined;
    const [inner] =
      name === "Partial" && node.type === "TSTypeReference"
        ? (node.typeParameters?.params ?? [])
        : [];
    const all = inner && this.fieldsOf({ node: inner, scope }, depth + 1);
    if (all) return new Map([...all].map(([key, field]) => [key, { ...field, isOptional: true }]));
    const isInterface = node.type === "TSInterfaceDeclaration";
    const bases = isInterface
      ? (node.extends ?? [])
      : node.type === "TSIntersectionType"
        ? node.types
        : [];
    const members = isInterface
      ? node.body.body
      : node.type === "TSTypeLiteral"
        ? node.members
        : [];
    if (bases.length === 0 && !isInterface && node.type !== "TSTypeLiteral") return undefined;
    const fields = new Map<string, Field>();
    for (const base of bases) {
      const inherited = this.fieldsOf({ node: base, scope }, depth + 1);
      if (!inherited) return undefined;
      for (const [key, field] of inherited) fields.set(key, field);
    }
    for (const member of members) {
      if (member.type !== "TSPropertySignature") return undefined;
      const [key, type] = [
        plainKeyOf(member.key, member.computed),
        typeAfter(member.typeAnnotation),
      ];
      if (key === undefined || !type) return undefined;
      fields.set(key, { annotation: { node: type, scope }, isOptional: member.optional === true });
    }
    return fields;
  }

  private valueNamedBy(node: Node, scope: Scope): ReturnType<Constants["valueOf"]> | undefined {
    if (node.type === "TSLiteralType") return this.constants.valueOf(node.literal, scope);
    if (node.type === "TSEnumDeclaration") return this.constants.valueOf(node, scope);
    const name =
      node.type === "TSTypeReference"
        ? node.typeName
        : node.type === "TSTypeQuery"
          ? node.exprName
          : undefined;
    const isValue =
      name?.type === "TSQualifiedName" ||
      (node.type === "TSTypeQuery" && name?.type === "Identifier");
    const json = name && isValue ? this.constants.valueOf(name, scope) : undefined;
    return json?.fields ? undefined : json;
  }

  private resolve(annotation: Resolved, aliases = 0): Resolved {
    const { node, scope } = annotation;
    const next = (inner: Node, name = annotation.name, where = scope): Resolved =>
      aliases > MOST_ALIASES
        ? annotation
        : this.resolve({ node: inner, scope: where, name }, aliases + 1);
    if (
      node.type === "TSParenthesizedType" ||
      (node.type === "TSTypeOperator" && node.operator === "readonly")
    )
      return next(node.typeAnnotation);
    if (node.type !== "TSTypeReference" && node.type !== "TSExpressionWithTypeArguments")
      return annotation;
    const written = node.type === "TSTypeReference" ? node.typeName : node.expression;
    const name = written.type === "TSQualifiedName" ? written.right.name : written.name;
    const binding =
      written.type === "Identifier" ? origin(scope.find(name, "type"), "type") : undefined;
    const [argument] = node.typeParameters?.params ?? [];
    if (argument && name === "Readonly") return next(argument);
    if (argument || binding?.kind !== "declared") return { node, scope, name };
    return next(
      binding.node.type === "TSTypeAliasDeclaration" ? binding.node.typeAnnotation : binding.node,
      name,
      binding.scope,
    );
  }

  private presentTypeOf(alternatives: readonly Resolved[], name: string, depth: number): Type {
    const made = (shape: Shape): Type => typeOfShape(shape, false);
    const [only] = alternatives.length === 1 ? alternatives : [];
    const plain = only && PLAIN[only.node.type];
    if (plain) return made(plain);
    if (only?.name === "Error") return this.failure;
    const item = only && itemOf(only);
    if (item)
      return made({
        kind: "list",
        item: this.typeOf({ node: item, scope: only.scope }, `${name} item`, depth + 1),
      });
    const key = alternatives
      .map(({ node, scope }) =>
        scope.module.source.text.slice(node.start ?? 0, node.end ?? 0).replace(/\s+/g, ""),
      )
      .join("|");
    // A chart's record cannot hold itself.
    if (depth > MOST_DEEP || (this.shapes.has(key) && !this.shapes.get(key)))
      return made({ kind: "host", name });
    if (!this.shapes.has(key)) {
      this.shapes.set(key, undefined);
      this.shapes.set(key, made(this.shapeWithParts(alternatives, name, depth)));
    }
    return this.shapes.get(key) ?? unknownType(name);
  }

  private shapeWithParts(alternatives: readonly Resolved[], name: string, depth: number): Shape {
    const literals = [...(this.literalsOf(alternatives) ?? [])];
    if (literals.length > 0 && literals.every(([value]) => typeof value === "boolean"))
      return { kind: "Bool" };
    if (
      literals.length > 0 &&
      literals.every(([value, own]) => typeof value === "number" && own === String(value))
    )
      return { kind: "Double" };
    if (literals.length > 0 && literals.every(([value]) => typeof value !== "boolean"))
      return { kind: "enum", name, values: new Map(literals as [string | number, string][]) };
    const [first, second] = alternatives;
    const fields = [...((first && !second && this.fieldsOf(first)) || [])];
    if (
      fields.length === 0 ||
      fields.some(([, { annotation }]) => annotation.node.type === "TSFunctionType")
    )
      return { kind: "host", name };
    return {
      kind: "record",
      name,
      isOpen: false,
      fields: new Map(fields.map(([key, field]) => [key, this.typeOfField(field, key, depth + 1)])),
    };
  }
}

function itemOf({ node, name }: Resolved): TSType | undefined {
  if (node.type === "TSArrayType") return node.elementType;
  return node.type === "TSTypeReference" && /^(Readonly)?Array$/.test(name ?? "")
    ? node.typeParameters?.params[0]
    : undefined;
}
