// A classic source's types, as a chart declares and writes them.
import { LANGUAGES } from "../../chart/binding/types.js";
import type { Machine } from "../../classic/model/machine.js";
import { type ValueType, typeName } from "../../classic/model/types.js";
import type { Span } from "../../diagnostics/diagnostic.js";
import type { Language } from "../../model/names.js";
import { Names } from "../names.js";
import type { Sketch } from "../sketch.js";
import { spellingOf } from "./spellings.js";

export class Types {
  private readonly names: Names;
  private readonly values = new Map<string, Names>();
  private readonly declared = new Set<string>();

  constructor(
    private readonly sketch: Sketch,
    { enums }: Machine,
  ) {
    this.names = new Names(
      enums.map(({ name }) => name),
      ["List"],
    );
    for (const { name, span, values } of enums) {
      this.values.set(name, new Names(values.map((value) => value.name)));
      const written = values.map((value) => this.valueName(name, value.name));
      if (values.length > 0)
        sketch.sections.types.push({
          text: `enum ${this.names.of(name, "Kind")} { ${written.join(", ")} }`,
          span,
        });
    }
  }

  enumValue(type: string, value: string): string {
    return `${this.names.of(type, "Kind")}.${this.valueName(type, value)}`;
  }

  /** `span` is where it is used. */
  of(type: ValueType, span: Span): string {
    if (type.kind === "optional") return `${this.of(type.of, span)}?`;
    if (type.kind === "enum") return this.names.of(type.name, "Kind");
    if (type.kind !== "host") return type.kind;
    const [item, ...more] = type.args;
    if (type.name === "List" && item && more.length === 0) return `List<${this.of(item, span)}>`;
    return this.hostType(type, span);
  }

  private hostType(type: ValueType, span: Span): string {
    const written = typeName(type);
    const name = this.names.of(written, "Type");
    const spellings = (name === written ? [] : (LANGUAGES as readonly Language[])).map(
      (language) => {
        const spelling = spellingOf(type, language);
        if (spelling === undefined)
          this.sketch.refuse(
            span,
            `The type ${written}, which has an enum or an optional inside,`,
            "Give it one name in the apps, with a type alias, and use that.",
          );
        return `${language} "${spelling ?? ""}"`;
      },
    );
    if (!this.declared.has(name))
      this.sketch.sections.types.push({ text: ["type", name, ...spellings].join(" "), span });
    this.declared.add(name);
    return name;
  }

  private valueName(type: string, value: string): string {
    return this.values.get(type)?.of(value, "value") ?? value;
  }
}
