import type { Bundle } from "../compiler/bundle.js";
import type { Problem } from "../diagnostics/problem.js";

/** What the server sends the page after each round. The page parses the sources itself, to run the interpreter. */
export interface Update {
  readonly project: string;
  /** What the sources' repositories have checked out. It changes with a commit, a reset or a switch. */
  readonly commits: string;
  readonly checkouts: readonly {
    readonly name: string;
    readonly state: string;
    readonly detail: string;
  }[];
  readonly problems: readonly Problem[];
  readonly sources: readonly {
    readonly name: string;
    /** As problems name it. */
    readonly file: string;
    readonly machine?: string;
    /** The last text without errors. Left out where this page has it already. */
    readonly text?: string;
    /** Comes with the text of a chart that uses other files, and has that and theirs. */
    readonly bundle?: Bundle;
  }[];
}
