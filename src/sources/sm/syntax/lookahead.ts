import type nearley from "nearley";
import type { Token } from "./tree.js";

export interface Terminal {
  readonly type?: string;
  readonly literal?: string;
}

type Rules = nearley.Grammar["byName"];

/** The rules that can match nothing, or begin with a token of this type and text. */
function rulesBefore({ rules }: nearley.Grammar, type: string, text: string): Rules {
  const [empty, begins] = [new Set<string>(), new Set<string>()];
  const kept = new Set<nearley.Rule>();
  for (let size = -1; size < empty.size + begins.size;) {
    size = empty.size + begins.size;
    for (const rule of rules) {
      const symbols = rule.symbols as readonly (string | Terminal)[];
      const solid = symbols.findIndex((symbol) => typeof symbol !== "string" || !empty.has(symbol));
      const fits = symbols.some(
        (symbol, index) =>
          (solid < 0 || index <= solid) &&
          (typeof symbol === "string"
            ? begins.has(symbol)
            : symbol.type === type || symbol.literal === text),
      );
      if (solid < 0) empty.add(rule.name);
      if (fits) begins.add(rule.name);
      if (solid < 0 || fits) kept.add(rule);
    }
  }
  const byName: Rules = {};
  for (const rule of rules) if (kept.has(rule)) (byName[rule.name] ??= []).push(rule);
  return byName;
}

/**
 * Nearley predicts every rule at every token. Given only those that the next token allows, it
 * finds the same parse in about half the time.
 */
export function lookahead(grammar: nearley.Grammar): (next: Token | undefined) => Rules {
  const literals = new Set(
    grammar.rules.flatMap(({ symbols }) =>
      (symbols as readonly Terminal[]).flatMap(({ literal }) => literal ?? []),
    ),
  );
  const known = new Map<string, Rules>();
  return (next) => {
    const kind = !next ? "" : literals.has(next.text) ? next.text : next.type;
    let rules = known.get(kind);
    if (!rules) known.set(kind, (rules = rulesBefore(grammar, next?.type ?? "", next?.text ?? "")));
    return rules;
  };
}
