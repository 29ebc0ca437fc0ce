import type { ValueType } from "../../model/expression.js";
import type { Inferred } from "../../model/impl.js";
import type { Machine } from "../../model/machine.js";
import type { ExpressionStyle } from "./print-term.js";

/** A value for a stub to return until someone writes the real one. Undefined where the type has no obvious one. */
export function placeholder(
  machine: Machine,
  { type, optional }: Inferred,
  style: ExpressionStyle,
): string | undefined {
  if (optional) return style.words.nil;
  switch (type?.kind) {
    case "Bool":
      return style.words.false;
    case "Int":
      return "0";
    case "Double":
      return "0.0";
    case "String":
    case undefined:
      return '""';
    case "enum": {
      const first = machine.enums.find(({ name }) => name === type.name)?.values[0];
      return first && style.enumValue(type.name, first.name);
    }
    case "host":
      return undefined;
  }
}

/** An inferred type, for a language with `Any` and `?`. */
export function typeOrAny(
  { type, optional }: Inferred,
  spell: (type: ValueType) => string,
): string {
  const text = type ? spell(type) : "Any";
  return optional && !text.endsWith("?") ? `${text}?` : text;
}
