import { type Diagnostic, error } from "../diagnostics/diagnostic.js";
import { lineOf } from "../diagnostics/problem.js";
import { flatten } from "../model/expression.js";
import { repeats } from "../model/group.js";
import {
  type Machine,
  type Named,
  type State,
  allExpressions,
  eventsWithMethods,
} from "../model/machine.js";
import { className } from "./naming.js";
import { PRIVATE_MEMBER } from "./transitions.js";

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

type Spelled = Named & { readonly spelled: string };

/** Names of one scope are neither taken by generated code nor equal once spelled. */
export function checkScope(
  language: string,
  names: readonly Spelled[],
  taken: (spelled: string) => boolean = () => false,
): Diagnostic[] {
  const unusable = (spelled: string): boolean => /^_*$/.test(spelled) || taken(spelled);
  const bare = names.map((item) => ({ ...item, spelled: item.spelled.replaceAll("`", "") }));
  return [
    ...bare
      .filter(({ name, spelled }) => /^_*$/.test(name) || unusable(spelled))
      .map(({ name, span, spelled }) =>
        error(
          "reserved-name",
          span,
          `${name} cannot be a name in ${language}, where generated code needs ${spelled || name} for itself.`,
          "Rename it.",
        ),
      ),
    ...repeats(bare, ({ spelled }) => spelled).map(([again, first]) =>
      error(
        "name-clash",
        again.span,
        `${again.name} and ${first.name}, on line ${lineOf(first.span)}, both become ${again.spelled} in ${language}.`,
        "Rename one of them.",
      ),
    ),
  ];
}

function implNames(machine: Machine): Named[] {
  const names = new Map<string, Named>();
  for (const part of flatten(allExpressions(machine))) {
    const name = part.kind === "reference" && part.root === "impl" ? part.path[0] : undefined;
    if (name !== undefined && !names.has(name)) names.set(name, { name, span: part.span });
  }
  return [...names.values()];
}

export function checkEnumValues(
  machine: Machine,
  { language, enumValue }: NameRules,
): Diagnostic[] {
  return machine.enums.flatMap(({ values }) =>
    checkScope(
      language,
      values.map((value) => ({ ...value, spelled: enumValue.spell(value.name) })),
      enumValue.taken,
    ),
  );
}

/** Every name of the machine either compiles in the language or is reported. */
export function checkNames(machine: Machine, rules: NameRules): Diagnostic[] {
  const scope = (
    names: readonly Named[],
    { spell, taken }: Spelling,
    also?: (spelled: string) => boolean,
  ): Diagnostic[] =>
    checkScope(
      rules.language,
      names.map(({ name, span }) => ({ name, span, spelled: spell(name) })),
      (spelled) => taken?.(spelled) === true || also?.(spelled) === true,
    );
  const generated = new Set(rules.suffixes.map((suffix) => machine.name + suffix));
  const types = new Set([
    ...generated,
    className(machine),
    ...machine.enums.map(({ name }) => name),
  ]);
  const isOurs = (spelled: string): boolean => PRIVATE_MEMBER.test(spelled) || types.has(spelled);
  const events = eventsWithMethods(machine);
  return [
    ...scope(
      [{ name: className(machine), span: machine.span }, ...machine.enums],
      rules.type,
      (spelled) => generated.has(spelled) || PRIVATE_MEMBER.test(spelled),
    ),
    ...checkScope(
      rules.language,
      [...machine.states.values()].map((state) => ({
        name: state.key,
        span: state.span,
        spelled: rules.state.spell(state),
      })),
      rules.state.taken,
    ),
    ...scope(events, rules.event, isOurs),
    ...events.flatMap(({ parameters }) => scope(parameters, rules.parameter, isOurs)),
    ...checkEnumValues(machine, rules),
    ...scope(implNames(machine), rules.implMember),
  ];
}
