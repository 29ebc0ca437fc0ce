import { type Diagnostic, warning } from "../../diagnostics/diagnostic.js";
import { type Spelling, checkScope } from "../../emit/naming/clashes.js";
import type { Language, Named } from "../../model/names.js";
import { memoizeLast } from "../../support/memoize.js";
import {
  type Machine,
  type State,
  allParts,
  eventsWithMethods,
  parameterTypes,
} from "../model/machine.js";
import { PRIVATE_MEMBER, className } from "./names.js";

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
