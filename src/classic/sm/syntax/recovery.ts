// A source that does not parse is cut into directives and maps, and whatever piece still does not
// parse is cut again: into states, transitions, and at last a transition's parts and statements.
import { type Diagnostic, MAX_DIAGNOSTICS, error } from "../../../diagnostics/diagnostic.js";
import { Boundaries, isDirective } from "../../../syntax/boundaries.js";
import type { Decoded } from "../../../syntax/decode.js";
import type { Mismatch } from "../../../syntax/grammar-runner.js";
import { spanOf } from "../../../syntax/tokens.js";
import type { BrokenNode, Group, Token } from "../../../syntax/tree.js";
import { type StartSymbols, runGrammar } from "./run-grammar.js";
import { syntaxError } from "./syntax-error.js";
import type {
  BlockNode,
  CodeNode,
  DirectiveNode,
  MapNode,
  SourceNode,
  StateNode,
  TransitionNode,
} from "./tree.js";

/** Reads one broken source. Its methods take the indexes of a piece's first token and of the one after its last. */
export class Recovery {
  private readonly boundaries: Boundaries;
  /** The index of the last token that an error was reported at. A piece gets one error. */
  private reportedAt = -1;

  constructor(
    private readonly source: Decoded,
    private readonly tokens: readonly Token[],
    private readonly problems: Diagnostic[],
  ) {
    this.boundaries = new Boundaries(tokens);
  }

  readSource(): SourceNode {
    const last = this.tokens.length - 1;
    const items: (DirectiveNode | MapNode | BrokenNode)[] = [];
    let hasMap = false;
    for (let from = 0, to; from < last; from = to) {
      const first = this.tokenAt(from);
      if (first.type === "map" || (first.type === "unknownDirective" && this.opensMap(from))) {
        to = this.mapEnd(from, last);
        items.push(this.readMap(from, to));
        hasMap = true;
        continue;
      }
      to = this.boundaries.find(from + 1, last, (token) => /^%[^%]/.test(token.text));
      if (hasMap && isDirective(first)) this.reportLateDirective(first);
      items.push(this.readPart("directive", from, to));
    }
    return { kind: "source", items, end: this.tokenAt(last) };
  }

  private tokenAt(index: number): Token {
    const token = this.tokens[index];
    if (!token) throw new RangeError(`There is no token ${index}.`);
    return token;
  }

  private parse<Start extends keyof StartSymbols>(
    start: Start,
    from: number,
    to: number,
  ): StartSymbols[Start] | Mismatch {
    return runGrammar(start, { tokens: this.tokens, from, to });
  }

  /** Reports the mismatch, unless the piece that begins at `from` has an error already. */
  private report(mismatch: Mismatch, from: number, to: number): void {
    if (this.reportedAt >= from) return;
    this.reportedAt = Math.min(mismatch.at, to - 1);
    if (this.problems.length < MAX_DIAGNOSTICS)
      this.problems.push(syntaxError(this.source, this.tokens, mismatch));
  }

  private reportLateDirective(keyword: Token): void {
    const [span, hint] = [spanOf(this.source, keyword), "Move it above the first %map."];
    this.problems.push(error("syntax", span, "A directive cannot follow a map.", hint));
  }

  private reportUnclosed(open: number, to: number): void {
    const span = spanOf(this.source, this.tokenAt(open));
    this.problems.push(error("syntax", span, "This brace is never closed.", "Close it with }."));
    this.reportedAt = to - 1;
  }

  private broken(from: number, to: number): BrokenNode {
    return { kind: "broken", tokens: this.tokens.slice(from, to) };
  }

  /** A piece that is not cut any further. */
  private readPart<Start extends keyof StartSymbols>(
    start: Start,
    from: number,
    to: number,
  ): StartSymbols[Start] | BrokenNode {
    const node = this.parse(start, from, to);
    if (node.kind !== "mismatch") return node;
    this.report(node, from, to);
    return this.broken(from, to);
  }

  /** Whether a name and `%%` follow, so that the word here is a misspelt `%map`. */
  private opensMap(index: number): boolean {
    return this.boundaries.textAt(index + 2) === "%%";
  }

  /** Past the map's second `%%`, or at the next map. */
  private mapEnd(from: number, to: number): number {
    const endsMap = ({ type, text }: Token, index: number): boolean =>
      type === "map" || (text === "%%" && index > from + 2);
    const end = this.boundaries.find(from + 1, to, endsMap);
    return this.boundaries.textAt(end) === "%%" ? end + 1 : end;
  }

  private readMap(from: number, to: number): MapNode | BrokenNode {
    const whole = this.parse("map", from, to);
    if (whole.kind !== "mismatch") return whole;
    if (whole.at <= from + 2) this.report(whole, from, to);
    if (from + 1 >= to || this.tokenAt(from + 1).type !== "word") return this.broken(from, to);
    const open = from + 2 < to && this.opensMap(from) ? this.tokenAt(from + 2) : undefined;
    const first = from + (open ? 3 : 2);
    const close =
      to > first && this.tokenAt(to - 1).text === "%%" ? this.tokenAt(to - 1) : undefined;
    const states = this.readStates(first, close ? to - 1 : to);
    this.report(whole, from, to);
    const [keyword, name] = [this.tokenAt(from), this.tokenAt(from + 1)];
    return { kind: "map", keyword, name, open, states, close };
  }

  private readStates(first: number, last: number): (StateNode | BrokenNode)[] {
    const states: (StateNode | BrokenNode)[] = [];
    for (let from = first, to; from < last; from = to) {
      to = this.boundaries.stateEndByBraces(from, last);
      const whole = this.parse("state", from, to);
      if (whole.kind === "mismatch") {
        to = this.boundaries.stateEndByLayout(from, to);
        states.push(this.readBrokenState(whole, from, to));
      } else states.push(whole);
    }
    return states;
  }

  private readBrokenState(mismatch: Mismatch, from: number, to: number): StateNode | BrokenNode {
    const name = this.tokenAt(from);
    if (mismatch.at <= from + 1) this.report(mismatch, from, to);
    if (name.type !== "word") return this.broken(from, to);
    const blocks: (BlockNode | BrokenNode)[] = [];
    let open = from + 1;
    while (open < to && !this.boundaries.opensTransitions(open, from)) {
      const end = this.boundaries.afterBraces(open, to);
      blocks.push(this.readBlock(open, end));
      open = end;
    }
    const transitions = open < to ? this.readTransitions(open, to) : undefined;
    const isCutOff = transitions && !transitions.close && this.tokenAt(to).type !== "end";
    if (isCutOff && this.reportedAt < from) this.reportUnclosed(open, to);
    this.report(mismatch, from, to);
    return { kind: "state", name, blocks, transitions };
  }

  private readBlock(from: number, to: number): BlockNode | BrokenNode {
    const whole = this.parse("block", from, to);
    if (whole.kind !== "mismatch") return whole;
    this.report(whole, from, to);
    if (whole.at <= from + 1) return this.broken(from, to);
    return { kind: "block", name: this.tokenAt(from), action: this.readAction(from + 1, to) };
  }

  /** A list in braces. `readItem` gives an item, and the index after it. */
  private readBraces<Item>(
    open: number,
    to: number,
    readItem: (from: number, last: number) => readonly [Item | Token | BrokenNode, number],
  ): Group<Item> {
    const isClosed = this.boundaries.closerOf(open, to) === to - 1;
    const last = isClosed ? to - 1 : to;
    const items: (Item | Token | BrokenNode)[] = [];
    for (let from = open + 1; from < last;) {
      const [item, next] = readItem(from, last);
      items.push(item);
      from = next;
    }
    const close = isClosed ? this.tokenAt(last) : undefined;
    return { kind: "group", open: this.tokenAt(open), items, close };
  }

  private readTransitions(open: number, to: number): Group<TransitionNode> {
    return this.readBraces<TransitionNode>(open, to, (from, last) => {
      const end = this.boundaries.afterBraces(from, last);
      return [this.readTransition(from, end), end];
    });
  }

  private readTransition(from: number, to: number): TransitionNode | BrokenNode {
    const whole = this.parse("transition", from, to);
    if (whole.kind !== "mismatch") return whole;
    this.report(whole, from, to);
    if (whole.at === from) return this.broken(from, to);
    const brace = this.boundaries.firstBrace(from, to);
    /** The end of the part in these brackets, which is `index` itself if no such part begins there. */
    const partEnd = (index: number, opener: string): number =>
      index < brace && this.boundaries.textAt(index) === opener
        ? (this.boundaries.closerOf(index, brace) ?? brace - 1) + 1
        : index;
    const guardAt = partEnd(from + 1, "(");
    const targetAt = partEnd(guardAt, "[");
    return {
      kind: "transition",
      event: this.tokenAt(from),
      signature: guardAt > from + 1 ? this.readPart("signature", from + 1, guardAt) : undefined,
      guard: targetAt > guardAt ? this.readPart("guard", guardAt, targetAt) : undefined,
      target:
        targetAt < brace ? this.readPart("target", targetAt, brace) : this.broken(brace, brace),
      action: brace < to ? this.readAction(brace, to) : undefined,
    };
  }

  private readAction(open: number, to: number): Group<CodeNode> {
    return this.readBraces<CodeNode>(open, to, (from, last) => {
      const end = this.boundaries.statementEnd(from, last);
      return end === from
        ? [this.tokenAt(from), from + 1]
        : [this.readPart("code", from, end), end];
    });
  }
}
