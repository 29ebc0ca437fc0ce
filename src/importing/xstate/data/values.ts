// What an expression of a script stands for, and how it is written where a chart needs a value of some type.
// A literal, an object or a list has no type until it is used: "idle" may be a String or an enum's value.
import { RANKS } from "../../../chart/model/code.js";
import { fitsInt, literalOf } from "../../literals.js";
import { type Json, isUndefined } from "../json.js";
import type { Closure } from "../script/code.js";
import { type TypeNames, nameOfField } from "./type-names.js";
import {
  type Learner,
  type Type,
  cellOf,
  isNumber,
  shapeOf,
  typeOfShape,
  unknownType,
  untranslatable,
  withOptional,
} from "./types.js";

/** An expression of a chart. */
export interface Term {
  readonly kind: "term";
  readonly text: string;
  readonly type: Type;
  /** Of its outermost operator. A conditional has 0. */
  readonly rank?: number;
  /** Its type is optional, but the script would have thrown on nil. */
  readonly isSure?: boolean;
}

/** A part is worked out only when it is needed, so one that cannot be translated spoils no other. */
export interface ObjectValue {
  readonly kind: "object";
  readonly fields: ReadonlyMap<string, () => Value>;
  /** The record that it is a changed copy of. */
  readonly base?: Term;
  /** For a key that is not among the fields. Without this, that is `undefined`. */
  readonly other?: (key: string) => Value;
  /** Though it has an `other`, its fields are all that it holds so far. */
  readonly isWhole?: boolean;
}

export type Locals = ReadonlyMap<string, () => Value>;

export type Value =
  | Term
  | ObjectValue
  | { readonly kind: "literal"; readonly value: string | number | boolean | null }
  | {
      readonly kind: "list";
      readonly parts: readonly { readonly value: Value; readonly isSpread: boolean }[];
    }
  | {
      readonly kind: "choice";
      readonly test: Term;
      readonly yes: () => Value;
      readonly no: () => Value;
    }
  | (Closure & { readonly locals?: Locals });

export const NIL: Value = { kind: "literal", value: null };
export const [BOOL, STRING] = [typeOfShape({ kind: "Bool" }), typeOfShape({ kind: "String" })];
export const UNARY = 8;
export const POSTFIX = 9;
const LONGEST = 4000;

export function term(text: string, type: Type, rank?: number): Term {
  return text.length > LONGEST ? untranslatable() : { kind: "term", text, type, rank };
}

export function inBrackets({ text, rank = POSTFIX }: Term, least: number): string {
  return rank < least ? `(${text})` : text;
}

/** A number as an Int. */
export function rounded(number: Term): string {
  return shapeOf(number.type)?.kind === "Int"
    ? number.text
    : `${inBrackets(number, POSTFIX)}.rounded`;
}

export function joined(left: Term, operator: keyof typeof RANKS, right: Term, type = BOOL): Term {
  const rank = RANKS[operator];
  const chains = operator === "&&" || operator === "||";
  return term(
    `${inBrackets(left, type === BOOL && !chains ? rank + 1 : rank)} ${operator} ${inBrackets(right, chains ? rank : rank + 1)}`,
    type,
    rank,
  );
}

/** Its `fields` are all that it holds. */
export function hasAllFields({ base, other, isWhole }: ObjectValue): boolean {
  return !base && (!other || isWhole === true);
}

export function objectOf(fields: Readonly<Record<string, Value | undefined>>): ObjectValue {
  const known = Object.entries(fields).map(
    ([key, value]) => [key, (): Value => value ?? untranslatable()] as const,
  );
  return { kind: "object", fields: new Map(known), other: untranslatable };
}

export function valueOfJson(json: Json): Value {
  const { value, items, fields, code, gaps } = json;
  if (code?.kind === "function") return code;
  if (code || (items && gaps?.length)) return untranslatable();
  if (items)
    return {
      kind: "list",
      parts: items.map((item) => ({ value: valueOfJson(item), isSpread: false })),
    };
  if (!fields) return isUndefined(json) ? NIL : { kind: "literal", value: value ?? null };
  const parts = [...fields].map(([key, field]) => [key, (): Value => valueOfJson(field)] as const);
  return {
    kind: "object",
    fields: new Map(parts),
    other: gaps?.length ? untranslatable : undefined,
  };
}

export class Writer {
  constructor(
    readonly learner: Learner,
    readonly types: TypeNames,
  ) {}

  /** With the type that it has by itself. `name` is for a record that it needs. */
  alone(value: Value, name = "value"): Term {
    return value.kind === "term" ? value : this.as(value, unknownType(name, true));
  }

  /** Not optional. */
  present(value: Value): Term {
    const own = this.alone(value);
    return own.type.isOptional ? this.as(own, withOptional(own.type, false)) : own;
  }

  as(value: Value, type: Type): Term {
    switch (value.kind) {
      case "term":
        return this.termAs(value, type);
      case "literal":
        return this.literalAs(value.value, type);
      case "object":
        return this.objectAs(value, type);
      case "list":
        return this.listAs(value, type);
      case "choice": {
        const [yes, no] = [value.yes(), value.no()];
        // The first branch may leave the type narrower than the second needs.
        if (cellOf(type).isLocal) for (const each of [yes, no]) this.as(each, type);
        const [first, second] = [this.as(yes, type), this.as(no, type)];
        const own = withOptional(type, first.type.isOptional || second.type.isOptional);
        const text = `if (${value.test.text}) ${inBrackets(first, 1)} else ${second.text}`;
        const isSure = [first, second].every((each) => each.isSure ?? !each.type.isOptional);
        return { ...term(text, own, 0), isSure };
      }
      case "function":
        return untranslatable();
    }
  }

  private termAs(value: Term, type: Type): Term {
    const widens =
      shapeOf(value.type)?.kind === "Int" &&
      shapeOf(type)?.kind === "Double" &&
      !value.type.isOptional;
    if (shapeOf(value.type)?.kind === "Double" && shapeOf(type)?.kind === "Int")
      this.learner.learn(type, { kind: "Double" });
    // A number from outside may have a fraction, whatever it is stored in.
    else if (!shapeOf(value.type) && isNumber(type))
      for (const each of [value.type, type]) this.learner.learn(each, { kind: "Double" });
    else if (!shapeOf(type) && isNumber(value.type))
      this.learner.learn(type, shapeOf(value.type) ?? { kind: "Int" });
    else if (!widens) this.learner.join(value.type, type);
    if (!value.type.isOptional || type.isOptional) return value;
    const blank = value.isSure ? this.types.blankOf(type) : undefined;
    if (blank !== undefined)
      return joined(value, "??", term(blank, type), withOptional(type, false));
    this.learner.makeOptional(type);
    return value;
  }

  private literalAs(value: string | number | boolean | null, type: Type): Term {
    const { learner } = this;
    if (value === null) {
      learner.makeOptional(type);
      return term("nil", type);
    }
    const kind =
      typeof value === "number"
        ? fitsInt(value)
          ? "Int"
          : "Double"
        : typeof value === "string"
          ? "String"
          : "Bool";
    const before = shapeOf(type)?.kind;
    if (before === undefined || (before === "Int" && kind === "Double"))
      learner.learn(type, { kind });
    const [shape, own] = [shapeOf(type), withOptional(type, false)];
    if (shape?.kind === "enum" && typeof value !== "boolean" && shape.values.has(value))
      return term(this.types.valueOf(type, shape, value), own);
    if (shape?.kind !== kind && !(shape?.kind === "Double" && kind === "Int")) untranslatable();
    const text = literalOf(value, shape.kind === "Double") ?? untranslatable();
    return term(text, own, text.startsWith("-") ? UNARY : undefined);
  }

  private objectAs(value: ObjectValue, type: Type): Term {
    const [{ learner }, { fields, base }] = [this, value];
    if (base) learner.join(base.type, type);
    else if (!hasAllFields(value) || (fields.size === 0 && !shapeOf(type))) untranslatable();
    if (!shapeOf(type))
      learner.learn(type, {
        kind: "record",
        name: cellOf(type).name,
        fields: new Map(),
        isOpen: true,
      });
    const shape = shapeOf(type);
    if (shape?.kind !== "record") return untranslatable();
    const given = new Map(
      [...fields].map(([key, field]) => [key, this.as(field(), learner.fieldOf(type, key)).text]),
    );
    if (base && given.size === 0) return this.termAs(base, type);
    const changes = [...given].map(([key, text]) => `${nameOfField(shape, key)}: ${text}`);
    if (base)
      return term(
        `${inBrackets(this.present(base), POSTFIX)}.with(${changes.join(", ")})`,
        withOptional(type, false),
      );
    const all = [...shape.fields].map(
      ([key, field]) => given.get(key) ?? this.literalAs(null, field).text,
    );
    return term(`${this.types.present(type)}(${all.join(", ")})`, withOptional(type, false));
  }

  private listAs({ parts }: Value & { readonly kind: "list" }, type: Type): Term {
    const { name, isLocal } = cellOf(type);
    if (!shapeOf(type))
      this.learner.learn(type, { kind: "list", item: unknownType(`${name} item`, isLocal) });
    const [shape, own] = [shapeOf(type), withOptional(type, false)];
    if (shape?.kind !== "list") return untranslatable();
    const pieces: (Term | string[])[] = [];
    for (const { value, isSpread } of parts) {
      const last = pieces.at(-1);
      if (isSpread) pieces.push(this.as(value, own));
      else if (Array.isArray(last)) last.push(this.as(value, shape.item).text);
      else pieces.push([this.as(value, shape.item).text]);
    }
    const [first = term("[]", own), ...rest] = pieces.map((piece) =>
      Array.isArray(piece) ? term(`[${piece.join(", ")}]`, own) : piece,
    );
    return rest.reduce((sum, piece) => joined(sum, "+", piece, own), first);
  }
}
