// One version of an open file, as the rest of Whip sees it: with LF line ends. Lines and columns are the editor's own all the same.
import type { Position, Range, TextEdit } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { tokenizeChart } from "../chart/syntax/lexer.js";
import { type WrittenUse, usesIn } from "../chart/syntax/uses.js";
import { tokenize } from "../classic/sm/syntax/lexer.js";
import { isChart, isYaml } from "../compiler/source-kinds.js";
import { reachableFrom } from "../support/group.js";
import { MAX_BYTES } from "../syntax/limits.js";
import type { Token } from "../syntax/tree.js";
import { type ChartNamesFound, readChartNames } from "./symbols/chart.js";
import { ClassicScanner } from "./symbols/classic.js";
import type { Extent, NamesFound, Symbols } from "./symbols/symbols.js";

/** Text in place of an extent. */
export interface Change extends Extent {
  readonly text: string;
}

export class Document {
  readonly text: string;
  /** The last part of its address. */
  readonly name: string;
  readonly isChart: boolean;
  private readonly lines: TextDocument;
  private readonly lineEnd: string;
  private known: (ChartNamesFound | NamesFound) | undefined;
  private written: readonly WrittenUse[] | undefined;

  constructor(
    readonly uri: string,
    readonly saved: string,
    /** The files that it uses, as far as they are there and lead into no circle. */
    readonly used: readonly Document[] = [],
  ) {
    // A byte-order mark keeps its column.
    this.text = saved
      .replace(/\r\n?/g, "\n")
      .replace(/^\uFEFF+/, (marks) => " ".repeat(marks.length));
    this.name = uri.slice(uri.lastIndexOf("/") + 1);
    this.isChart = !isYaml(uri) && isChart(this);
    this.lines = TextDocument.create(uri, "whip", 0, this.text);
    this.lineEnd = /\r\n?|\n/.exec(saved)?.[0] ?? "\n";
  }

  get symbols(): Symbols {
    return this.names.symbols;
  }

  /** What its `%use` lines say. */
  get uses(): readonly WrittenUse[] {
    return (this.written ??=
      this.isChart && this.text.length <= MAX_BYTES
        ? usesIn({ path: this.uri, text: this.text })
        : []);
  }

  /** Itself, and the files that it uses, however deep. */
  get withUsed(): readonly Document[] {
    return reachableFrom<Document>([this], ({ used }) => used);
  }

  private get names(): ChartNamesFound | NamesFound {
    return (this.known ??= this.findNames(this.tokens()));
  }

  /** Only the `end`, for YAML and for a file past the limit. */
  tokens(): Token[] {
    const text = isYaml(this.uri) || this.text.length > MAX_BYTES ? "" : this.text;
    return this.isChart ? tokenizeChart(text) : tokenize(text);
  }

  /** `cursor` is the index of the token for whose place offers are gathered. */
  findNames(tokens: readonly Token[], cursor?: number): NamesFound {
    return this.isChart
      ? readChartNames(
          { path: this.uri, text: this.text },
          tokens,
          cursor,
          this.used.flatMap(({ names }) => ("declared" in names ? names : [])),
        )
      : new ClassicScanner(tokens, cursor).scan();
  }

  offsetAt(position: Position): number {
    return this.lines.offsetAt(position);
  }

  rangeOf({ start, end }: Extent): Range {
    return { start: this.lines.positionAt(start), end: this.lines.positionAt(end) };
  }

  editFor(change: Change): TextEdit {
    return { range: this.rangeOf(change), newText: change.text.replaceAll("\n", this.lineEnd) };
  }

  /** The changes must be in order, and apart. */
  textAfter(changes: readonly Change[]): string {
    const kept = (index: number): string =>
      this.text.slice(changes[index - 1]?.end ?? 0, changes[index]?.start);
    return changes.map(({ text }, index) => kept(index) + text).join("") + kept(changes.length);
  }
}
