import { type Diagnostic, warning } from "../../diagnostics/diagnostic.js";
import type { Import } from "../../model/names.js";
import { repeats } from "../../support/group.js";
import { importedNameOf } from "../model/host-names.js";
import { implMembers } from "../model/impl.js";
import type { Machine } from "../model/machine.js";
import { typesWithin } from "../model/types.js";
import { type NameRules, isTypeNameTaken } from "./name-check.js";

/** Kotlin has these, or types of its own that importing them would hide. */
const ALWAYS_THERE = /^java\.(lang\.[A-Z]\w*|util\.(List|Set|Map|Collection|Iterator))$/;

/** The name that an import brings into the file. A Swift module and a wildcard bring in none that Whip can know. */
function broughtInBy({ language, name }: Import): string | undefined {
  return language === "swift" || name.endsWith("*") ? undefined : name.split(".").at(-1);
}

function sortImports(machine: Machine, rules: NameRules): { usable: Import[]; clashing: Import[] } {
  const own = machine.imports.filter(({ language }) => language === rules.id);
  const distinct = [
    ...new Map(own.map((each) => [`${each.name} ${each.from ?? ""}`, each])).values(),
  ];
  const twice = new Set(
    repeats(distinct, (each) => broughtInBy(each) ?? each.name).map(([again]) => again),
  );
  const isTaken = (each: Import): boolean => {
    const name = broughtInBy(each);
    return twice.has(each) || (name !== undefined && isTypeNameTaken(machine, rules, name));
  };
  const isNeedless = (each: Import): boolean =>
    rules.id === "kotlin"
      ? ALWAYS_THERE.test(each.name)
      : /^java\.(lang|util)\./.test(each.name) && isTaken(each);
  const needed = distinct.filter((each) => !isNeedless(each));
  return { usable: needed.filter((each) => !isTaken(each)), clashing: needed.filter(isTaken) };
}

/** The imports to print for a language. */
export function importsOf(machine: Machine, rules: NameRules): Import[] {
  return machine.imports.length === 0 ? [] : sortImports(machine, rules).usable;
}

/** No import brings in a name that the file has already. */
export function checkImports(machine: Machine, rules: NameRules): Diagnostic[] {
  return (machine.imports.length === 0 ? [] : sortImports(machine, rules).clashing).map((each) =>
    warning(
      "name-clash",
      each.span,
      `${rules.language} code has a ${broughtInBy(each) ?? ""} already, so this is not imported.`,
      "Write the full name where it is used.",
    ),
  );
}

/** The names of the enums and of the host's types that the impl's members have, which its stub must import. */
export function typeNamesOfImpl(machine: Machine): Set<string> {
  return new Set(
    implMembers(machine)
      .flatMap(({ parameters = [], result }) => [...parameters, ...(result ? [result] : [])])
      .flatMap(({ type }) => (type ? typesWithin(type) : []))
      .flatMap((type) => (type.kind === "enum" ? [type.name] : importedNameOf(type))),
  );
}
