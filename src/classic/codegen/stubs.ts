import type { ValueType } from "../model/types.js";
import { type Inferred, wholeType } from "../model/impl.js";
import type { Machine } from "../model/machine.js";
import type { Dialect } from "./dialect.js";

/** A value for a stub to return until someone writes the real one. Undefined where the type has no obvious one. */
export function placeholder(
  machine: Machine,
  { type, optional }: Inferred,
  style: Dialect,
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
    case "optional":
      return style.words.nil;
    case "host":
      return undefined;
  }
}

/** An inferred type, for a language with `Any` and `?`. */
export function typeOrAny(inferred: Inferred, spell: (type: ValueType) => string): string {
  const type = wholeType(inferred);
  return type ? spell(type) : `Any${inferred.optional ? "?" : ""}`;
}
