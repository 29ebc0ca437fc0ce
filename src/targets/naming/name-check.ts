import { type Diagnostic, error } from "../../diagnostics/diagnostic.js";
import { lineOf } from "../../diagnostics/problem.js";
import {
  type Machine,
  type Named,
  type State,
  allParts,
  eventsWithMethods,
} from "../../model/machine.js";
import { className } from "./names.js";
import { PRIVATE_MEMBER } from "../codegen/print-program.js";

/** How one kind of name is spelled in a language, and which spellings the generated code needs for itself. */
export interface Spelling<Item = string> {
  readonly spell: (item: Item) => string;
  readonly taken?: (spelled: string) => boolean;
}

export interface NameRules {
  readonly language: string;
  /** The machine's class, and enums. */
  readonly type: Spelling;
  /** The types that the target declares beside the class, without the machine's name in front. */
  readonly suffixes: readonly string[];
  readonly state: Spelling<State>;
  readonly event: Spelling;
  readonly parameter: Spelling;
  readonly enumValue: Spelling;
  readonly implMember: Spelling;
}

const NO_WORD = /^_*$/;

/** Names of one scope are neither taken by generated code nor equal once spelled. */
export function checkScope<Item extends Named>(
  language: string,
  items: Iterable<Item>,
  spell: (item: Item) => string,
  taken?: (spelled: string) => boolean,
): Diagnostic[] {
  const problems: Diagnostic[] = [];
  const seen = new Map<string, Item>();
  const nameOf = (item: Item): string => ("key" in item ? String(item.key) : item.name);
  for (const item of items) {
    const spelled = spell(item).replaceAll("`", "");
    const first = seen.get(spelled);
    if (NO_WORD.test(item.name) || taken?.(spelled)) {
      problems.push(
        error(
          "reserved-name",
          item.span,
          `${nameOf(item)} cannot be a name in ${language}, where generated code needs ${spelled || item.name} for itself.`,
          "Rename it.",
        ),
      );
    } else if (first) {
      problems.push(
        error(
          "name-clash",
          item.span,
          `${nameOf(item)} and ${nameOf(first)}, on line ${lineOf(first.span)}, both become ${spelled} in ${language}.`,
          "Rename one of them.",
        ),
      );
    } else seen.set(spelled, item);
  }
  return problems;
}

function implNames(machine: Machine): Iterable<Named> {
  const names = new Map<string, Named>();
  for (const part of allParts(machine)) {
    const name = part.kind === "reference" && part.root === "impl" ? part.path[0] : undefined;
    if (name !== undefined && !names.has(name)) names.set(name, { name, span: part.span });
  }
  return names.values();
}

export function checkEnumValues(
  machine: Machine,
  { language, enumValue }: NameRules,
): Diagnostic[] {
  return machine.enums.flatMap(({ values }) =>
    checkScope(language, values, ({ name }) => enumValue.spell(name), enumValue.taken),
  );
}

/** Every name of the machine either compiles in the language or is reported. */
export function checkNames(machine: Machine, rules: NameRules): Diagnostic[] {
  const scope = (
    names: Iterable<Named>,
    { spell, taken }: Spelling,
    also?: (spelled: string) => boolean,
  ): Diagnostic[] =>
    checkScope(
      rules.language,
      names,
      ({ name }) => spell(name),
      (spelled) => taken?.(spelled) === true || also?.(spelled) === true,
    );
  const isGenerated = (spelled: string): boolean =>
    PRIVATE_MEMBER.test(spelled) ||
    (spelled.startsWith(machine.name) &&
      rules.suffixes.includes(spelled.slice(machine.name.length)));
  const types = [{ name: className(machine), span: machine.span }, ...machine.enums];
  const typeNames = new Set(types.map(({ name }) => name));
  const isOurs = (spelled: string): boolean => isGenerated(spelled) || typeNames.has(spelled);
  const events = eventsWithMethods(machine);
  return [
    ...scope(types, rules.type, isGenerated),
    ...checkScope(rules.language, machine.states.values(), rules.state.spell, rules.state.taken),
    ...scope(events, rules.event, isOurs),
    ...events.flatMap(({ parameters }) =>
      parameters.length > 0 ? scope(parameters, rules.parameter, isOurs) : [],
    ),
    ...checkEnumValues(machine, rules),
    ...scope(implNames(machine), rules.implMember),
  ];
}
