// A chart that does not parse is cut at its states. Among a state's other items, parsing goes on
// at the first one that seems to begin after each error.
import { type Diagnostic, MAX_DIAGNOSTICS, error } from "../../diagnostics/diagnostic.js";
import { Boundaries } from "../../syntax/boundaries.js";
import type { Decoded } from "../../syntax/decode.js";
import type { Mismatch } from "../../syntax/grammar-runner.js";
import { unlink } from "../../syntax/lists.js";
import { spanOf } from "../../syntax/tokens.js";
import type { BrokenNode, Token } from "../../syntax/tree.js";
import { runChartGrammar } from "./run-grammar.js";
import { chartSyntaxError } from "./syntax-error.js";
import type { ItemNode, MemberNode } from "./tree.js";
import { unclosedByIndentation } from "./unclosed.js";

type Item = ItemNode | BrokenNode;

/** How many places before an error are tried as the end of the last sound item. */
const MOST_TRIES = 3;

class Recovery {
  private readonly boundaries: Boundaries;

  constructor(
    private readonly source: Decoded,
    private readonly tokens: readonly Token[],
    private readonly problems: Diagnostic[],
  ) {
    this.boundaries = new Boundaries(tokens);
  }

  /** The innermost brace that is never closed. */
  unclosedBrace(): Token | undefined {
    return this.tokens.findLast(
      ({ text }, index) => text === "{" && this.boundaries.closerOf(index, Infinity) === undefined,
    );
  }

  /** The items between two indexes, of the chart or of a state. */
  readItems(from: number, to: number, isTop: boolean): Item[] {
    let items: Item[] = [];
    let starts = [from];
    const finishRun = (end: number): void => {
      items = items.concat(this.readRun([...starts, end], isTop));
    };
    for (let index = from; index < to; index++) {
      const [keyword, name, open] = this.tokens.slice(index, index + 3);
      const close = open?.text === "{" ? this.boundaries.closerOf(index + 2, to) : undefined;
      if (
        keyword &&
        name &&
        open &&
        close &&
        /^(state|parallel|final)$/.test(keyword.text) &&
        /^(word|declarer|stepWord)$/.test(name.type)
      ) {
        finishRun(index);
        const inner = this.readItems(index + 3, close, false) as (MemberNode | BrokenNode)[];
        const body = { kind: "group", open, items: inner, close: this.tokens[close] } as const;
        items.push({ kind: "state", keyword, name, body });
        [index, starts] = [close, [close + 1]];
        continue;
      }
      if (index > from && this.mayBeginItem(index) && starts.at(-1) !== index) starts.push(index);
      index = this.boundaries.closerOf(index, to) ?? index;
    }
    finishRun(to);
    return items;
  }

  private mayBeginItem(index: number): boolean {
    const { leading = "", text = "" } = this.tokens[index] ?? {};
    return text !== "{" && (leading.includes("\n") || this.boundaries.textAt(index - 1) === "}");
  }

  /** Items without a state among them. `places` has each index at which one may begin, and then the end. */
  private readRun(places: readonly number[], isTop: boolean): Item[] {
    const { tokens, problems } = this;
    const [start, to] = [isTop ? "topPiece" : "statePiece", places.at(-1) ?? 0] as const;
    let items: Item[] = [];
    for (let from = places[0] ?? to; from < to;) {
      if (problems.length >= MAX_DIAGNOSTICS)
        return [...items, { kind: "broken", tokens: tokens.slice(from, to) }];
      const rest = runChartGrammar(start, { tokens, from, to });
      if (rest.kind === "piece") return items.concat(unlink(rest.items));
      problems.push(chartSyntaxError(this.source, tokens, rest));
      const earlier = places.filter((place) => place > from && place <= rest.at && place < to);
      for (const end of earlier.slice(-MOST_TRIES).reverse()) {
        const sound = runChartGrammar(start, { tokens, from, to: end });
        if (sound.kind === "mismatch") continue;
        [items, from] = [items.concat(unlink(sound.items)), end];
        break;
      }
      const next = places.find((place) => place > from && place >= rest.at) ?? to;
      items.push({ kind: "broken", tokens: tokens.slice(from, next) });
      from = next;
    }
    return items;
  }
}

/** The items of a chart on which the parser stopped at `first`. Adds an error for each broken one. */
export function recoverChart(
  source: Decoded,
  tokens: readonly Token[],
  first: Mismatch,
  problems: Diagnostic[],
): Item[] {
  const recovery = new Recovery(source, tokens, problems);
  const unclosed = recovery.unclosedBrace();
  if (!unclosed) return recovery.readItems(0, tokens.length - 1, true);
  // With a brace missing, nobody can tell which state anything after it is in.
  const brace =
    unclosedByIndentation(tokens, first) ?? (first.at >= tokens.length - 1 ? unclosed : undefined);
  problems.push(
    brace
      ? error("syntax", spanOf(source, brace), "This brace is never closed.", "Close it with }.")
      : chartSyntaxError(source, tokens, first),
  );
  return [{ kind: "broken", tokens: tokens.slice(0, -1) }];
}
