import { didYouMean } from "../../diagnostics/suggest.js";
import { memoize } from "../../support/memoize.js";
import { stringValueOf } from "../../syntax/literals.js";
import { type Group, type Token, soundItems } from "../../syntax/tree.js";
import {
  BOOL,
  DOUBLE,
  type DataType,
  type DeclaredType,
  INT,
  LONG,
  STRING,
  type Typed,
  typesJustInside,
} from "../model/types.js";
import type { TypeDeclarationNode, TypeNode, TypedNode } from "../syntax/tree.js";
import {
  type Scope,
  allBound,
  declaredBy,
  namedBy,
  refuse,
  refuseRepeats,
  refuseUnknown,
} from "./scope.js";

const BUILT_IN = new Map<string, DataType>(
  [BOOL, INT, DOUBLE, STRING].map((type) => [type.kind, type]),
);
/** A chart may declare a `Long` of its own, which then hides the built-in one. */
export const RESERVED_TYPE_NAMES = [...BUILT_IN.keys(), "List"];
export const BUILT_IN_NAMES = [...RESERVED_TYPE_NAMES, LONG.kind];
export const LANGUAGES = ["swift", "kotlin", "java", "ts", "python"];

/** Compilers take time that grows fast with the depth of a type. */
const MOST_LEVELS = 20;
/** Names with dots, and the brackets of any language's generics. Nothing in it can begin other code. */
const SPELLING = /^[A-Za-z_[][\w.<>[\], ?]{0,200}$/;

const levelsOf = memoize((type: DataType): number => {
  return typesJustInside(type).reduce((most, each) => Math.max(most, levelsOf(each) + 1), 0);
});

export function bindType(node: TypeNode, scope: Scope, depth = 0): DataType | undefined {
  if (depth > MOST_LEVELS)
    return refuse(
      scope,
      "too-deep",
      node,
      `A type may have ${MOST_LEVELS} levels.`,
      "Give the inner part a record.",
    );
  const of = node.of && bindType(node.of, scope, depth + 1);
  if (node.of && !of) return undefined;
  if (node.kind === "secretType") return of;
  if (node.kind === "optionalType") {
    return of?.kind === "optional"
      ? refuse(scope, "invalid-type", node.mark, "This type is optional already.", "Remove the ?.")
      : of && { kind: "optional", of };
  }
  const name = node.name.text;
  if (name === "List")
    return of
      ? { kind: "list", of }
      : refuse(
          scope,
          "invalid-type",
          node,
          "A List needs the type of its items.",
          "Write List<String>.",
        );
  if (of) {
    const remedy = `Give it a name, as in: type Ours swift "${name}<…>" kotlin "${name}<…>".`;
    return refuse(scope, "invalid-type", node.name, "Only List takes a type in brackets.", remedy);
  }
  const known = (): string[] => [...scope.types.keys(), ...BUILT_IN_NAMES];
  return (
    BUILT_IN.get(name) ??
    scope.types.get(name) ??
    (name === LONG.kind && !scope.doubtful.has(name) && !scope.ambiguous?.has(name)
      ? LONG
      : undefined) ??
    refuseUnknown(
      scope,
      "unknown-type",
      node.name,
      `There is no type ${name}.`,
      known,
      `For a type of the host's, declare: type ${name}`,
    )
  );
}

export function bindTyped(node: TypedNode, scope: Scope): Typed | undefined {
  const type = bindType(node.type, scope);
  return (
    type && { ...declaredBy(node, node.name, scope), type, isSecret: node.secret !== undefined }
  );
}

/** Parameters, or the fields of a record. */
export function bindTypedList(
  list: Group<TypedNode> | undefined,
  scope: Scope,
): readonly Typed[] | undefined {
  const nodes = soundItems(list?.items);
  for (const { was: [word] = [] } of list?.open.text === "(" ? nodes : [])
    if (word)
      refuse(scope, "misplaced", word, "No snapshot holds a parameter's name.", "Remove the was.");
  refuseRepeats(
    scope,
    "duplicate-parameter",
    nodes.map(({ name }) => namedBy(name, scope)),
  );
  return allBound(nodes.map((node) => bindTyped(node, scope)));
}

export function refuseLanguage(
  language: Token,
  scope: Pick<Scope, "source" | "problems">,
): undefined {
  const remedy =
    didYouMean(language.text, LANGUAGES) ?? `The languages are ${LANGUAGES.join(", ")}.`;
  return refuse(
    scope,
    "unknown-language",
    language,
    `Whip has no language ${language.text}.`,
    remedy,
  );
}

function bindSpellings(tokens: readonly Token[], scope: Scope): Map<string, string> {
  const spellings = new Map<string, string>();
  for (const [index, language] of tokens.entries()) {
    const text = tokens[index + 1];
    if (index % 2 === 1 || !text) continue;
    const spelling = stringValueOf(text);
    if (!LANGUAGES.includes(language.text)) refuseLanguage(language, scope);
    else if (spellings.has(language.text))
      refuse(
        scope,
        "duplicate-name",
        language,
        `This type has a name in ${language.text} already.`,
        "Keep one of them.",
      );
    else if (!SPELLING.test(spelling) || spelling.endsWith("?"))
      refuse(
        scope,
        "invalid-type",
        text,
        "This is not the name of a type.",
        'Write one such as "java.math.BigDecimal", and put a ? where it is used.',
      );
    spellings.set(language.text, spelling);
  }
  return spellings;
}

export function bindTypeDeclaration(
  node: TypeDeclarationNode,
  scope: Scope,
): DeclaredType | undefined {
  const named = declaredBy(node, node.name, scope);
  switch (node.kind) {
    case "enum": {
      const values = soundItems(node.values.items).map((value) =>
        declaredBy(value, value.name, scope),
      );
      refuseRepeats(scope, "duplicate-name", values);
      return values.length > 0
        ? { kind: "enum", ...named, values }
        : refuse(
            scope,
            "invalid-type",
            node.name,
            `The enum ${named.name} has no values.`,
            "List one at least.",
          );
    }
    case "record": {
      const fields = bindTypedList(node.fields, scope);
      if (fields?.some(({ type }) => levelsOf(type) >= MOST_LEVELS))
        return refuse(
          scope,
          "too-deep",
          node.name,
          `A type may have ${MOST_LEVELS} levels.`,
          "Hold fewer records inside each other.",
        );
      return fields?.length === 0
        ? refuse(
            scope,
            "invalid-type",
            node.name,
            `The record ${named.name} has no fields.`,
            "Give it one at least.",
          )
        : fields && { kind: "record", ...named, fields };
    }
    case "hostType":
      return { kind: "host", ...named, spellings: bindSpellings(node.spellings, scope) };
  }
}
