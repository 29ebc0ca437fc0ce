import type nearley from "nearley";
import type { Token } from "./tree.js";

export interface Terminal {
  readonly type?: string;
  readonly literal?: string;
}

type Rules = nearley.Grammar["byName"];

/** What a rule, or all rules of a name, can begin with. */
interface Beginning {
  readonly terminals: readonly Terminal[];
  readonly mayBeEmpty: boolean;
}

/** The grammar's only circles are rules that begin with their own name, as a list's do. */
function beginningsOf({ rules, byName }: nearley.Grammar): Map<nearley.Rule, Beginning> {
  const known = new Map<string, Beginning>();
  const ofSymbols = (symbols: readonly (string | Terminal)[]): Beginning => {
    let terminals: readonly Terminal[] = [];
    for (const symbol of symbols) {
      const own =
        typeof symbol === "string" ? ofName(symbol) : { terminals: [symbol], mayBeEmpty: false };
      terminals = terminals.concat(own.terminals);
      if (!own.mayBeEmpty) return { terminals, mayBeEmpty: false };
    }
    return { terminals, mayBeEmpty: true };
  };
  const ofName = (name: string): Beginning => {
    let beginning = known.get(name);
    if (beginning) return beginning;
    const all = (byName[name] ?? []).map(({ symbols }) => symbols as (string | Terminal)[]);
    const starts = all.filter(([first]) => first !== name).map(ofSymbols);
    const mayBeEmpty = starts.some((each) => each.mayBeEmpty);
    // After an empty list comes the list's first item.
    const items = mayBeEmpty ? all.filter(([first]) => first === name) : [];
    const terminals = [...starts, ...items.map((symbols) => ofSymbols(symbols.slice(1)))].flatMap(
      (each) => each.terminals,
    );
    known.set(name, (beginning = { terminals, mayBeEmpty }));
    return beginning;
  };
  return new Map(rules.map((rule) => [rule, ofSymbols(rule.symbols as (string | Terminal)[])]));
}

/**
 * Nearley predicts every rule at every token. Given only those that the next token allows, it
 * finds the same parse in about half the time.
 */
export function lookahead(grammar: nearley.Grammar): (next: Token | undefined) => Rules {
  const beginnings = beginningsOf(grammar);
  const literals = new Set<string | undefined>();
  for (const { symbols } of grammar.rules)
    for (const symbol of symbols as readonly Terminal[]) literals.add(symbol.literal);
  const known = new Map<string, Rules>();
  return (next) => {
    const kind = !next ? "" : literals.has(next.text) ? next.type + next.text : next.type;
    let rules = known.get(kind);
    if (rules) return rules;
    const fits = ({ type, literal }: Terminal): boolean =>
      next !== undefined && (type === next.type || literal === next.text);
    known.set(kind, (rules = {}));
    for (const [rule, { terminals, mayBeEmpty }] of beginnings)
      if (mayBeEmpty || terminals.some(fits)) (rules[rule.name] ??= []).push(rule);
    return rules;
  };
}
