import { memoizeLast } from "../../support/memoize.js";
import { type Machine, allParts, parameterTypes } from "./machine.js";
import type { ValueType } from "./types.js";

/** The first word of a host's type, which is what an import would bring in. */
export function importedNameOf(type: ValueType): string[] {
  return type.kind === "host" ? type.name.split(".", 1) : [];
}

/** The names that a machine takes from its host's scope: in pseudo code, and in its parameters' types. */
export const hostNamesOf = memoizeLast((machine: Machine) => ({
  values: new Set(
    allParts(machine).flatMap((part) =>
      part.kind === "reference" && part.root === "host" ? (part.path[0]?.split("::", 1) ?? []) : [],
    ),
  ),
  types: new Set(parameterTypes(machine).flatMap(({ type }) => importedNameOf(type))),
}));
