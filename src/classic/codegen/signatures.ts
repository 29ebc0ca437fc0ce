import { type Diagnostic, error } from "../../diagnostics/diagnostic.js";
import { typeName } from "../model/types.js";
import { groupBy } from "../../support/group.js";
import { type ImplMember, type Inferred, implMembers } from "../model/impl.js";
import { type Machine, allParts } from "../model/machine.js";

/** A member for a language without overloads. Parameters past `required` may be left out. */
export interface Signature extends ImplMember {
  readonly required: number;
}

function join(uses: readonly Inferred[]): Inferred {
  const names = new Set(uses.map(({ type }) => type && typeName(type)));
  return {
    type: names.size === 1 ? uses[0]?.type : undefined,
    optional: uses.some(({ optional }) => optional),
  };
}

/** One signature for each name, properties first. A stub may guess at a type, and an interface may not. */
export function signaturesOf(machine: Machine, guesses: boolean): Signature[] {
  const signatures = [...groupBy(implMembers(machine, guesses), ({ name }) => name)].map(
    ([name, members]): Signature => {
      const lists = members
        .flatMap(({ parameters }) => (parameters ? [parameters] : []))
        .sort((a, b) => b.length - a.length);
      const results = members.flatMap(({ result }) => result ?? []);
      return {
        name,
        parameters: lists[0]?.map((parameter, index) => ({
          name: parameter.name,
          ...join(lists.flatMap((list) => list[index] ?? [])),
        })),
        required: lists.at(-1)?.length ?? 0,
        result: results.length > 0 ? join(results) : undefined,
      };
    },
  );
  return [
    ...signatures.filter(({ parameters }) => !parameters),
    ...signatures.filter(({ parameters }) => parameters),
  ];
}

/** No member of the impl is both read and called. */
export function checkSignatures(machine: Machine, language: string): Diagnostic[] {
  const uses = allParts(machine).flatMap((part) =>
    part.kind === "reference" && part.root === "impl"
      ? [
          {
            name: part.path[0],
            called: part.path.length === 1 && part.args !== undefined,
            span: part.span,
          },
        ]
      : [],
  );
  return [...groupBy(uses, ({ name }) => name)].flatMap(([name = "ctxt", [first, ...rest]]) => {
    const other = rest.find(({ called }) => called !== first.called);
    return other
      ? [
          error(
            "name-clash",
            other.span,
            `${name} is both a method and a property of the impl, which ${language} does not allow.`,
            "Rename one of them.",
          ),
        ]
      : [];
  });
}
