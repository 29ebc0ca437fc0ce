import { type Lines, indent } from "./lines.js";

/**
 * What goes into a language's fixed code. In that file, comment lines direct the filling:
 * `@slot name` stands for generated lines, and `@if flag`, `@else` and `@end` choose lines.
 */
export interface Filling {
  /** Text to replace in the fixed code, such as `Xyz`. An earlier key wins over a later one. */
  readonly words: Readonly<Record<string, string>>;
  readonly flags?: Readonly<Record<string, boolean>>;
  readonly slots: Readonly<Record<string, Lines>>;
}

type Part = { readonly when: readonly (readonly [flag: string, value: boolean])[] } & (
  { readonly text: string } | { readonly slot: string; readonly prefix: string }
);

function parse(text: string): Part[] {
  const parts: Part[] = [];
  let when: Part["when"] = [];
  let from = 0;
  for (const { 0: line, 1: prefix = "", 2: directive, 3: name = "", index } of text.matchAll(
    /^( *)(?:\/\/|#) @(slot|if|else|end) ?(\w*)\n/gm,
  )) {
    parts.push({ when, text: text.slice(from, index) });
    from = index + line.length;
    if (directive === "slot") parts.push({ when, slot: name, prefix });
    else if (directive === "if") when = [...when, [name, true]];
    else
      when = [
        ...when.slice(0, -1),
        ...(directive === "else" ? when.slice(-1).map(([flag]) => [flag, false] as const) : []),
      ];
  }
  return [...parts, { when, text: text.slice(from) }];
}

/** A language's fixed code: the queue, the lock and the listeners. */
export interface Runtime {
  fill(filling: Filling): string;
  /** Whether the code says this word unqualified, so that a type of that name would change its meaning. */
  uses(word: string): boolean;
}

export function runtime(code: string, unit: string): Runtime {
  let parts: Part[] | undefined;
  let identifiers: Set<string> | undefined;
  return {
    fill({ words, flags = {}, slots }) {
      const pattern = new RegExp(Object.keys(words).join("|"), "g");
      // A checkout of Whip itself may have CRLF line ends.
      const filled = (parts ??= parse(code.replaceAll("\r\n", "\n")))
        .filter(({ when }) => when.every(([flag, value]) => (flags[flag] ?? false) === value))
        .map((part) => {
          if ("text" in part) return part.text.replace(pattern, (word) => words[word] ?? word);
          const lines = indent(slots[part.slot] ?? [], unit, part.prefix);
          return lines.length === 0 ? "" : `${lines.join("\n")}\n`;
        });
      return filled.join("");
    },
    uses(word) {
      identifiers ??= new Set(
        code.replace(/"""[^]*?"""|\/\*[^]*?\*\/|(?:\/\/|#).*|"[^"\n]*"|\.\w+/g, " ").match(/\w+/g),
      );
      return identifiers.has(word);
    },
  };
}
