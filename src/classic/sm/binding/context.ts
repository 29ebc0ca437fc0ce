import { type Diagnostic, type SourceText, error } from "../../../diagnostics/diagnostic.js";
import type { Named } from "../../../model/names.js";
import type { Reporting } from "../../../syntax/literals.js";
import { spanOf } from "../../../syntax/tokens.js";
import { type Token, endOf } from "../../../syntax/tree.js";
import type { MachineEvent } from "../../model/machine.js";
import { type NameNode, wordsIn } from "../syntax/tree.js";

export interface EnumSymbol extends Named {
  /** Where the source lists no values, each is added at its first use. */
  readonly values: Map<string, Named>;
  readonly isListed: boolean;
}

/** The symbols of one source. */
export interface Context extends Reporting {
  /** The names of each map's states. */
  readonly states: ReadonlyMap<string, ReadonlySet<string>>;
  /** The words of the broken pieces that may have been states or maps. */
  readonly unreadWords: ReadonlySet<string>;
  readonly enums: ReadonlyMap<string, EnumSymbol>;
  /** An event is added where it is first used. */
  readonly events: Map<string, MachineEvent>;
  /** Some transition is a `push`. */
  readonly pushes: boolean;
}

export function nameOf(token: Token, source: SourceText): Named {
  return { name: token.text, span: spanOf(source, token) };
}

export function dottedNameOf(node: NameNode, source: SourceText): Named {
  const words = wordsIn(node);
  return {
    name: words.map(({ text }) => text).join("."),
    span: { source, start: (words[0] ?? node.word).offset, end: endOf(node.word) },
  };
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
