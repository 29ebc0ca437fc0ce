// Makes a whole tree of any text, for the editor. The line under the cursor is seldom complete, and its names still count.
//
// Where the grammar cannot go on, this tries to skip the token, or to put in tokens that finish what is open: there, or
// at the start of one of the last lines. It takes the repair that lets the parse go furthest. So in
//
//   go [tries <
//   Run load()
//
// it puts `name ] name { }` before `Run`. Those tokens are marked as missing, and are the tree's error nodes.
import { itemAt } from "../../support/group.js";
import type { PartialParse } from "../../syntax/grammar-runner.js";
import type { Terminal } from "../../syntax/lookahead.js";
import { makeToken } from "../../syntax/tokens.js";
import { type Token, type TokenType, endOf } from "../../syntax/tree.js";
import { firstTooDeep } from "./parse.js";
import { beginChartParse, runChartGrammar } from "./run-grammar.js";
import type { ChartNode } from "./tree.js";

/** A repair that lets the parse take this many tokens past the error is as good as any. */
const HORIZON = 16;
const MOST_LINES_BACK = 2;
const MOST_INSERTED = 24;
/** After this many repairs, the rest of the text is left out. */
const MOST_REPAIRS = 200;
/** Enough to close the deepest nesting that a source may have. */
const MOST_FINISHERS = 2000;

/** Of the tokens that fit, the first of these leads to the end of what is open most quickly. */
const FINISHERS: readonly Terminal[] = [
  ...[")", "]", ">", "}", "{", ":", "else"].map((literal) => ({ literal })),
  { type: "word" },
  ...["(", "="].map((literal) => ({ literal })),
  { type: "string" },
];
const SEPARATORS: readonly Terminal[] = [{ literal: ";" }, { literal: "," }];

export interface RepairedChart {
  readonly tree: ChartNode;
  /** What the grammar would have taken in place of the token at the cursor. */
  readonly expectedAtCursor: readonly Terminal[];
}

/** A parse, and the index of the token that comes next. */
interface Progress {
  readonly parse: PartialParse;
  readonly index: number;
}

function withMissing(
  parse: PartialParse,
  { type, literal }: Terminal,
  before: Token | undefined,
): PartialParse | undefined {
  const text = literal ?? (type === "string" ? '""' : "");
  const offset = (before ? endOf(before) : 0) - text.length;
  return parse.after({
    ...makeToken((type ?? "sign") as TokenType, "", text, offset),
    isMissing: true,
  });
}

/** The parse after each of the tokens that together close all that is open. */
function* finishing(from: PartialParse, before: Token | undefined): Generator<PartialParse> {
  for (
    let parse: PartialParse | undefined = from;
    parse && !parse.expected.some(({ type }) => type === "end");
  ) {
    const { expected }: PartialParse = parse;
    const finisher = FINISHERS.find(({ type, literal }) =>
      expected.some((each) => each.type === type && each.literal === literal),
    );
    parse = withMissing(parse, finisher ?? itemAt(expected, 0), before);
    if (parse) yield parse;
  }
}

/** Undefined if the finishers go round in a circle. */
function finished(from: PartialParse, before: Token | undefined, end: Token): unknown {
  let [parse, inserted] = [from, 0];
  for (parse of finishing(from, before)) if (++inserted > MOST_FINISHERS) return undefined;
  return parse.after(end)?.result();
}

function insertionsAt({ parse, index }: Progress, tokens: readonly Token[]): Progress[] {
  const parses = SEPARATORS.flatMap(
    (separator) => withMissing(parse, separator, tokens[index - 1]) ?? [],
  );
  for (const each of finishing(parse, tokens[index - 1]))
    if (parses.push(each) > MOST_INSERTED) break;
  return parses.map((each) => ({ parse: each, index }));
}

/** The index of the first token that does not fit, or else `limit`. */
function reachOf({ parse, index }: Progress, tokens: readonly Token[], limit: number): number {
  let [current, reach]: [PartialParse | undefined, number] = [parse, index];
  while (reach < limit && (current = current.after(itemAt(tokens, reach)))) reach++;
  return reach;
}

/** It always gets past the error. Of equal repairs, one that ends a line is the likeliest, and skipping the least likely. */
function bestRepair(
  stuck: Progress,
  lineStarts: readonly Progress[],
  tokens: readonly Token[],
): Progress {
  const limit = Math.min(stuck.index + HORIZON, tokens.length);
  const skipping = { parse: stuck.parse, index: stuck.index + 1 };
  const places = [
    ...lineStarts.toReversed(),
    ...(lineStarts.at(-1)?.index === stuck.index ? [] : [stuck]),
  ];
  let [best, furthest] = [skipping, Math.max(reachOf(skipping, tokens, limit) - 1, stuck.index)];
  for (const repair of places.flatMap((place) => insertionsAt(place, tokens))) {
    const reach = reachOf(repair, tokens, limit);
    if (reach > furthest) [best, furthest] = [repair, reach];
    if (reach === limit) break;
  }
  return best;
}

/** The last token is the `end`. `cursor` is the index of a token. */
export function repairChart(all: readonly Token[], cursor = -1): RepairedChart {
  const tooDeep = firstTooDeep(all);
  const end = itemAt(all, all.length - 1);
  const tokens = all.slice(0, tooDeep ? all.indexOf(tooDeep) : -1);
  const whole =
    cursor < 0
      ? runChartGrammar("chartSource", { tokens: [...tokens, end], from: 0, to: tokens.length + 1 })
      : undefined;
  if (whole?.kind === "chart") return { tree: whole, expectedAtCursor: [] };

  let progress: Progress = { parse: beginChartParse(), index: 0 };
  let [lineStarts, expectedAtCursor, repairs] = [[] as Progress[], [] as readonly Terminal[], 0];
  while (progress.index < tokens.length && repairs < MOST_REPAIRS) {
    const { parse, index } = progress;
    const token = itemAt(tokens, index);
    const beginsLine = token.leading.includes("\n");
    // A repair of the line above decides what may begin this one. In mid-line, a repair would hide what is wanted.
    if (index === cursor && (beginsLine || expectedAtCursor.length === 0))
      expectedAtCursor = parse.expected;
    if (beginsLine) lineStarts = [...lineStarts, progress].slice(-MOST_LINES_BACK);
    const next = parse.after(token);
    if (next) progress = { parse: next, index: index + 1 };
    else {
      progress = bestRepair(progress, lineStarts, tokens);
      lineStarts = [];
      repairs++;
    }
  }
  const tree =
    finished(progress.parse, tokens[progress.index - 1], end) ??
    finished(beginChartParse(), undefined, end);
  return { tree: tree as ChartNode, expectedAtCursor };
}
