import { type Diagnostic, error, startOf, warning } from "../../../diagnostics/diagnostic.js";
import type { Named } from "../../../model/machine.js";
import type { Decoded } from "../../decode.js";
import { spanOf } from "../syntax/lexer.js";
import { type DirectiveSyntax, endOf, list } from "../syntax/tree.js";

export interface Header {
  readonly className: Named;
  readonly start?: Named;
  readonly package: readonly Named[];
  readonly enums: readonly Named[];
  readonly isPublic: boolean;
  readonly onMainActor: boolean;
}

/** Reports a name with `.` or `::` where one word is needed. */
export function plainName(named: Named, problems: Diagnostic[]): Named {
  if (!/^[A-Za-z_]\w*$/.test(named.name)) {
    problems.push(
      error(
        "invalid-name",
        named.span,
        `${named.name} cannot be a name here.`,
        "A name takes A to Z, digits and _, and starts with no digit.",
      ),
    );
  }
  return named;
}

/** What the directives above the maps say. */
export function readHeader(
  source: Decoded,
  directives: readonly DirectiveSyntax[],
  problems: Diagnostic[],
): Header {
  const single = new Map<string, Named>();
  const enums = new Map<string, Named>();
  for (const directive of directives) {
    const [keyword, path] = [directive.keyword, list(directive.path)];
    const [first, last] = [path[0], path.at(-1)];
    if (!first || !last) {
      const word = /^%(\w+|\{)/.exec(keyword.text)?.[0] ?? "";
      const span = spanOf(source, { ...keyword, text: word });
      if (word !== "%include")
        problems.push(
          warning(
            "no-effect",
            span,
            `${word === "%{" ? "%{ … %}" : word} has no effect in Whip.`,
            "It is safe to remove.",
          ),
        );
      continue;
    }
    const value = {
      name: path.map(({ text }) => text).join("."),
      span: { source, start: first.offset, end: endOf(last) },
    };
    const earlier = single.get(keyword.text);
    if (keyword.text === "%enum")
      enums.set(value.name, enums.get(value.name) ?? plainName(value, problems));
    else if (!earlier) single.set(keyword.text, value);
    else if (earlier.name !== value.name) {
      problems.push(
        error(
          "duplicate-directive",
          spanOf(source, keyword),
          `${keyword.text} is already ${earlier.name}.`,
          "Keep one of them.",
        ),
      );
    }
  }

  const required = (keyword: string, example: string): Named | undefined => {
    const value = single.get(keyword);
    if (!value)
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
    single.get("%access"),
    single.get("%actor"),
    single.get("%package"),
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
    enums: [...enums.values()],
    isPublic: access?.name === "public",
    onMainActor: actor !== undefined,
  };
}
