import { type Diagnostic, warning } from "../../diagnostics/diagnostic.js";
import { typeName } from "../expression.js";
import type { Machine } from "../machine.js";

/** Every `%enum` gives a value or a parameter's type. */
export function unusedEnum(machine: Machine): Diagnostic[] {
  const types = new Set(
    [...machine.events.values()].flatMap((event) =>
      event.parameters.map(({ type }) => typeName(type)),
    ),
  );
  return machine.enums
    .filter(({ name, values }) => values.length === 0 && !types.has(name))
    .map(({ name, span }) =>
      warning(
        "unused-enum",
        span,
        `Nothing uses the enum ${name}.`,
        `Write ${name}.value, or remove this line.`,
      ),
    );
}
