import { error, startOf, warning } from "../../../diagnostics/diagnostic.js";
import type { Named } from "../../../model/names.js";
import type { Reporting } from "../../../syntax/literals.js";
import { spanOf } from "../../../syntax/tokens.js";
import { type Token, soundItems } from "../../../syntax/tree.js";
import type { DirectiveNode, SourceNode } from "../syntax/tree.js";
import { type EnumSymbol, dottedNameOf, plainName } from "./context.js";

export interface Header {
  readonly className: Named;
  readonly start?: Named;
  readonly package: readonly Named[];
  readonly enums: ReadonlyMap<string, EnumSymbol>;
  /** What these import depends on the maps. */
  readonly importLines: readonly Token[];
  readonly access?: Named;
  readonly onMainActor: boolean;
}

/** Reports the directives that take a whole line and do nothing, and gives the others. */
function importLinesAmong(directives: readonly DirectiveNode[], reporting: Reporting): Token[] {
  return directives.flatMap(({ keyword: line }) => {
    const word = /^%(\w+|\{)/.exec(line.text)?.[0] ?? "";
    if (word === "%import") return line;
    if (line.type !== "lineDirective" || word === "%include") return [];
    const span = spanOf(reporting.source, { ...line, text: word });
    const message = `${word === "%{" ? "%{ … %}" : word} has no effect in Whip.`;
    reporting.problems.push(warning("no-effect", span, message, "It is safe to remove."));
    return [];
  });
}

/** An `%enum` may repeat, and then has the values of all its lists. */
function bindEnums(
  directives: readonly DirectiveNode[],
  { source, problems }: Reporting,
): Map<string, EnumSymbol> {
  const enums = new Map<string, EnumSymbol>();
  for (const { keyword, value, values: list } of directives) {
    if (keyword.type !== "enumDirective" || !value) continue;
    const named = plainName(dottedNameOf(value, source), problems);
    const { name, span } = enums.get(named.name) ?? named;
    const values = enums.get(name)?.values ?? new Map<string, Named>();
    for (const node of soundItems(list?.items)) {
      const listed = plainName(dottedNameOf(node, source), problems);
      if (!values.has(listed.name)) values.set(listed.name, listed);
    }
    enums.set(name, { name, span, values, isListed: values.size > 0 });
  }
  return enums;
}

/** The value of each directive that has only one, by its keyword. */
function bindSettings(
  directives: readonly DirectiveNode[],
  { source, problems }: Reporting,
): Map<string, Named> {
  const settings = new Map<string, Named>();
  for (const { keyword, value } of directives) {
    if (keyword.type !== "directive" || !value) continue;
    const [named, earlier] = [dottedNameOf(value, source), settings.get(keyword.text)];
    if (!earlier) settings.set(keyword.text, named);
    else if (earlier.name !== named.name) {
      const message = `${keyword.text} is already ${earlier.name}.`;
      problems.push(
        error("duplicate-directive", spanOf(source, keyword), message, "Keep one of them."),
      );
    }
  }
  return settings;
}

/** What the directives above the maps say. */
export function bindHeader(tree: SourceNode, reporting: Reporting): Header {
  const { source, problems } = reporting;
  const directives = tree.items.filter((item) => item.kind === "directive");
  const settings = bindSettings(directives, reporting);
  // A directive that seems to be missing may be the broken one.
  const isComplete = tree.items.every(({ kind }) => kind !== "broken");
  const required = (keyword: string, example: string): Named | undefined => {
    const value = settings.get(keyword);
    if (!value && isComplete)
      problems.push(
        error(
          "missing-directive",
          startOf(source),
          `This source has no ${keyword}.`,
          `Add a line such as: ${keyword} ${example}`,
        ),
      );
    return value;
  };
  const className = required("%class", "Login");
  const [access, actor, packageName] = [
    settings.get("%access"),
    settings.get("%actor"),
    settings.get("%package"),
  ];
  if (access && access.name !== "public" && access.name !== "internal") {
    problems.push(
      warning(
        "no-effect",
        access.span,
        `%access ${access.name} has no effect in Whip.`,
        "The choices are public and internal.",
      ),
    );
  }
  if (actor && actor.name !== "main")
    problems.push(
      error(
        "unknown-actor",
        actor.span,
        `${actor.name} is not an actor that Whip knows.`,
        "Write %actor main.",
      ),
    );
  return {
    className: className
      ? plainName(className, problems)
      : { name: "Machine", span: startOf(source) },
    start: required("%start", "Main::First"),
    package:
      packageName?.name
        .split(/\.|::/)
        .map((name) => plainName({ name, span: packageName.span }, problems)) ?? [],
    enums: bindEnums(directives, reporting),
    importLines: importLinesAmong(directives, reporting),
    access,
    onMainActor: actor !== undefined,
  };
}
