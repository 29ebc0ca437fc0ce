// What the models of charts and of classic sources have in common.
import type { Span } from "../diagnostics/diagnostic.js";

export interface Named {
  readonly name: string;
  readonly span: Span;
  /** In a chart, the lines of the comment above its declaration. */
  readonly documentation?: readonly string[];
  /** In a chart, the names after `was`, which older snapshots have for it. */
  readonly formerNames?: readonly Named[];
}

export type Language = "swift" | "kotlin" | "java" | "ts" | "python";

/** A module in Swift, a dotted name in Kotlin and Java, or a name out of the module `from`. */
export interface Import extends Named {
  readonly language: Language;
  readonly from?: string;
}

/** Where a chart or a classic machine comes from, and where its code goes. */
export interface Provenance extends Named {
  /** The source's file name, without folders. */
  readonly fileName: string;
  readonly package: readonly Named[];
}
