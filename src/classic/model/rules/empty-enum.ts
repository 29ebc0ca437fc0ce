import { type Diagnostic, warning } from "../../../diagnostics/diagnostic.js";
import { type Machine, parameterTypes } from "../machine.js";

/** Every `%enum` has a value, listed or used. */
export function emptyEnum(machine: Machine): Diagnostic[] {
  const empty = machine.enums.filter(({ values }) => values.length === 0);
  if (empty.length === 0) return [];
  const types = new Set(
    parameterTypes(machine).flatMap(({ type }) => (type.kind === "enum" ? type.name : [])),
  );
  return empty.map(({ name, span }) =>
    types.has(name)
      ? warning(
          "empty-enum",
          span,
          `The enum ${name} has no values.`,
          `List them: %enum ${name} { first, second }`,
        )
      : warning(
          "unused-enum",
          span,
          `Nothing uses the enum ${name}.`,
          `Write ${name}.value, or remove this line.`,
        ),
  );
}
