// Values from JSON, which says nothing of their types.
import { fitsInt, literalOf } from "../literals.js";
import { Names, camelCased, capitalized } from "../names.js";
import type { Sketch } from "../sketch.js";
import type { Json } from "./json.js";

export interface TypedValue {
  readonly type: string;
  readonly text: string;
}

export class Values {
  /** A record's name may be that of no variable and no method. */
  constructor(
    private readonly sketch: Sketch,
    private readonly names: Names,
  ) {}

  /** `name` is what it is called, for a record that it needs. */
  of(json: Json, name: string): TypedValue {
    const { value, items, fields, span } = json;
    if (items) return this.list(json, items, name);
    if (fields) return this.record(json, name);
    if (value === null) return { type: "String?", text: "nil" };
    const text = literalOf(value);
    if (text === undefined) this.sketch.refuse(span, "A value that a chart cannot spell");
    const type =
      typeof value === "number"
        ? fitsInt(value)
          ? "Int"
          : "Double"
        : typeof value === "string"
          ? "String"
          : "Bool";
    return { type, text: text ?? "" };
  }

  /** An object's fields, as parameters with their arguments. */
  fieldsOf({
    fields = new Map<string, Json>(),
  }: Json): readonly [parameters: string, args: string] {
    const names = new Names(fields.keys());
    const values = [...fields].map(([key, json]) => ({
      name: names.fresh(key, "value"),
      ...this.of(json, key),
    }));
    return [
      values.map(({ name, type }) => `${name}: ${type}`).join(", "),
      values.map(({ text }) => text).join(", "),
    ];
  }

  private list({ span }: Json, items: readonly Json[], name: string): TypedValue {
    const values = items.map((item) => this.of(item, `${name} item`));
    const types = [...new Set(values.map(({ type }) => type))].sort();
    if (types.length > 1 && types.join() !== "Double,Int")
      this.sketch.refuse(span, "A list with items of several types");
    return {
      type: `List<${types[0] ?? "String"}>`,
      text: `[${values.map(({ text }) => text).join(", ")}]`,
    };
  }

  private record(json: Json, name: string): TypedValue {
    const [fields, args] = this.fieldsOf(json);
    const type = this.names.of(
      `${capitalized(camelCased(name))}Data`,
      "Record",
      `record ${fields}`,
    );
    const [{ types }, text] = [this.sketch.sections, `record ${type} { ${fields} }`];
    if (!types.some((each) => each.text === text)) types.push({ text, span: json.span });
    return { type, text: `${type}(${args})` };
  }
}
