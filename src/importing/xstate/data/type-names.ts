// Writes types as a chart has them, and declares each one when it is first named.
import type { Span } from "../../../diagnostics/diagnostic.js";
import { Names, camelCased, capitalized } from "../../names.js";
import type { Line } from "../../sketch.js";
import { type RecordShape, type Shape, type Type, cellOf, hasPart, shapeOf } from "./types.js";

type EnumShape = Shape & { readonly kind: "enum" };

/** A type is often named after a field, such as `type` or `status`, and generated code has types of these names itself. */
const TAKEN_IN_APPS =
  /^(Type|Protocol|Self|Any|State|Status|Event|Host|Clock|Bool|Int|Long|Double|String|List)$/;

/** The chart's name for each of these, by position. */
function namesFor(written: readonly string[]): string[] {
  const names = new Names(written);
  return written.map((each) => names.fresh(each, "value"));
}

export function nameOfField({ fields }: RecordShape, key: string): string {
  const keys = [...fields.keys()];
  return namesFor(keys)[keys.indexOf(key)] ?? key;
}

export class TypeNames {
  readonly lines: Line[] = [];
  /** Each type of the host's, and each record whose fields are a guess, with a sentence on that. */
  readonly doubts = new Map<string, { readonly span: Span; readonly message: string }>();
  private readonly known = new Map<object, string>();

  /** In JSON, a value that says nothing of its type is taken for a string, as no code could use it otherwise. */
  constructor(
    private readonly names: Names,
    private readonly isFromJson: boolean,
    /** Of what is being translated. */
    public span: Span,
  ) {}

  of(type: Type): string {
    return this.present(type) + (type.isOptional ? "?" : "");
  }

  /** Without its `?`. */
  present(type: Type): string {
    const cell = cellOf(type);
    const shape =
      cell.shape ?? (this.isFromJson ? { kind: "String" } : { kind: "host", name: cell.name });
    if (shape.kind === "list") return `List<${this.of(shape.item)}>`;
    if (!("name" in shape)) return shape.kind;
    const name =
      this.known.get(cell.shape ?? cell) ?? this.declare(shape, cell.shape !== undefined);
    this.known.set(cell.shape ?? cell, name);
    return name;
  }

  valueOf(type: Type, { values }: EnumShape, value: string | number): string {
    return `${this.present(type)}.${namesFor([...values.values()])[[...values.keys()].indexOf(value)] ?? ""}`;
  }

  /** `head` is an input's name, or `var` and a variable's. */
  declarationOf(head: string, type: Type): string {
    return `${this.holdsHostType(type) ? "unsaved " : ""}${head}: ${this.of(type)}`;
  }

  /** A chart cannot save such a value, nor compare two. */
  private holdsHostType(type: Type): boolean {
    return hasPart(
      type,
      (part) => (shapeOf(part)?.kind ?? (this.isFromJson ? "String" : "host")) === "host",
    );
  }

  /** The plainest value of the type, if it has one. */
  blankOf(type: Type): string | undefined {
    const shape = shapeOf(type);
    if (type.isOptional) return "nil";
    if (!shape || shape.kind === "host") return undefined;
    if (shape.kind === "enum") return this.valueOf(type, shape, [...shape.values.keys()][0] ?? "");
    if (shape.kind !== "record")
      return { Bool: "false", Int: "0", Double: "0.0", String: '""', list: "[]" }[shape.kind];
    const fields = [...shape.fields.values()].map((field) => this.blankOf(field));
    return fields.includes(undefined) ? undefined : `${this.present(type)}(${fields.join(", ")})`;
  }

  private declare(shape: Shape & { readonly name: string }, isKnown: boolean): string {
    const [{ span }, isOpen] = [this, shape.kind === "record" && shape.isOpen];
    const plain = capitalized(camelCased(shape.name).replace(/^_+/, ""));
    const written = TAKEN_IN_APPS.test(plain) && !isOpen ? `${plain}Value` : plain;
    const body =
      shape.kind === "record"
        ? ` { ${[...shape.fields].map(([key, type]) => `${nameOfField(shape, key)}: ${this.of(type)}`).join(", ")} }`
        : shape.kind === "enum"
          ? ` { ${namesFor([...shape.values.values()]).join(", ")} }`
          : "";
    const keyword = shape.kind === "host" ? "type" : shape.kind;
    const key = this.isFromJson
      ? `${keyword}${body}`
      : `${keyword} ${isKnown ? written : this.known.size}${body}`;
    const name = this.names.of(
      isOpen && shape.name !== FAILURE ? `${written}Data` : written,
      capitalized(keyword),
      key,
    );
    const text = `${keyword} ${name}${body}`;
    if (!this.lines.some((line) => line.text === text)) this.lines.push({ text, span });
    if (shape.kind === "host")
      this.doubts.set(name, {
        span,
        message: `Give the apps a type ${name}, or say in the chart what it holds.`,
      });
    else if (isOpen && shape.name !== FAILURE && !this.isFromJson)
      this.doubts.set(name, {
        span,
        message: `Check the record ${name}. It has only the fields that the machine's code names.`,
      });
    return name;
  }
}

/** The record that stands for any error. */
export const FAILURE = "Failure";
