import { type Diagnostic, error, warning } from "../../diagnostics/diagnostic.js";
import { lineOf } from "../../diagnostics/problem.js";
import {
  type Language,
  type Machine,
  type Named,
  type State,
  allParts,
  eventsWithMethods,
  parameterTypes,
} from "../model/machine.js";
import { memoizeLast } from "../../support/memoize.js";
import { PRIVATE_MEMBER, className } from "../../emit/naming/names.js";

/** How one kind of name is spelled in a language, and which spellings the generated code needs for itself. */
export interface Spelling<Item = string> {
  readonly spell: (item: Item) => string;
  readonly taken?: (spelled: string) => boolean;
}

export interface NameRules {
  readonly id: Language;
  /** As messages name it. */
  readonly language: string;
  /** The machine's class, and enums. */
  readonly type: Spelling;
  /** The types that the target declares beside the class, without the machine's name in front. */
  readonly suffixes: readonly string[];
  /** Types that most apps use without a qualifier. A type of that name in the app hides them. */
  readonly commonTypes?: ReadonlySet<string>;
  readonly state: Spelling<State>;
  readonly event: Spelling;
  readonly parameter: Spelling;
  readonly enumValue: Spelling;
  readonly implMember: Spelling;
}

const NO_WORD = /^_*$/;

function nameOf(item: Named): string {
  return "key" in item ? String(item.key) : item.name;
}

/** Names of one scope are neither taken by generated code nor equal once spelled. */
export function checkScope<Item extends Named>(
  language: string,
  items: Iterable<Item>,
  spell: (item: Item) => string,
  taken?: (spelled: string) => boolean,
): Diagnostic[] {
  const problems: Diagnostic[] = [];
  const seen = new Map<string, Item>();
  for (const item of items) {
    const escaped = spell(item);
    const spelled = escaped.startsWith("`") ? escaped.slice(1, -1) : escaped;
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

const implNames = memoizeLast((machine: Machine): readonly Named[] => {
  const names = new Map<string, Named>();
  for (const part of allParts(machine)) {
    const name = part.kind === "reference" && part.root === "impl" ? part.path[0] : undefined;
    if (name !== undefined && !names.has(name)) names.set(name, { name, span: part.span });
  }
  return [...names.values()];
});

export function checkEnumValues(
  machine: Machine,
  { language, enumValue }: NameRules,
): Diagnostic[] {
  return machine.enums.flatMap(({ values }) =>
    checkScope(language, values, ({ name }) => enumValue.spell(name), enumValue.taken),
  );
}

/** Whether this is the machine's name with one of the target's suffixes. */
function isCompanion(machine: Machine, rules: NameRules, name: string): boolean {
  return name.startsWith(machine.name) && rules.suffixes.includes(name.slice(machine.name.length));
}

/** The class, and the types that the target declares beside it. The impl is the host's. */
export function declaredTypes(machine: Machine, rules: NameRules): string[] {
  const suffixes = rules.suffixes.filter((suffix) => suffix !== "Impl");
  return [className(machine), ...suffixes.map((suffix) => machine.name + suffix)];
}

export function isTypeNameTaken(machine: Machine, rules: NameRules, name: string): boolean {
  return (
    rules.type.taken?.(name) === true ||
    declaredTypes(machine, rules).includes(name) ||
    machine.enums.some((enumeration) => enumeration.name === name)
  );
}

function checkHiddenTypes(types: readonly Named[], rules: NameRules): Diagnostic[] {
  return types
    .filter(({ name }) => rules.commonTypes?.has(name) && !rules.type.taken?.(name))
    .map(({ name, span }) =>
      warning(
        "hides-type",
        span,
        `${name} hides the ${name} of ${rules.language} or its frameworks from the app's other files.`,
        "Rename it.",
      ),
    );
}

/** A parameter may have a generated type. More often, the app has a type of that name too. */
function checkPayloads(machine: Machine, rules: NameRules): Diagnostic[] {
  return parameterTypes(machine).flatMap(({ type, span }) =>
    type.kind === "host" && isCompanion(machine, rules, type.name) && !type.name.endsWith("Impl")
      ? warning(
          "name-clash",
          span,
          `Whip declares ${type.name} in ${rules.language}, so the app cannot have a type of that name.`,
          "If it has one, rename that type or the machine.",
        )
      : [],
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
    PRIVATE_MEMBER.test(spelled) || isCompanion(machine, rules, spelled);
  const types = [{ name: className(machine), span: machine.span }, ...machine.enums];
  const typeNames = new Set(types.map(({ name }) => name));
  const isOurs = (spelled: string): boolean => isGenerated(spelled) || typeNames.has(spelled);
  const events = eventsWithMethods(machine);
  return [
    ...scope(types, rules.type, isGenerated),
    ...checkHiddenTypes(types, rules),
    ...checkPayloads(machine, rules),
    ...checkScope(rules.language, machine.states.values(), rules.state.spell, rules.state.taken),
    ...scope(events, rules.event, isOurs),
    ...events.flatMap(({ parameters }) =>
      parameters.length > 0 ? scope(parameters, rules.parameter, isOurs) : [],
    ),
    ...checkEnumValues(machine, rules),
    ...scope(implNames(machine), rules.implMember),
  ];
}
