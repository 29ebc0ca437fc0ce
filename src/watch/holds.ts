// Why the watcher leaves a checkout, or some of its files, alone.
import { basename } from "node:path";
import { DOUBTS, nameCommit, nameFiles } from "../project/history/wording.js";
import type { WorkAhead } from "../project/history/work-ahead.js";

export type Hold =
  | { readonly kind: "operation"; readonly operation: string }
  | { readonly kind: "locked" | "conflict" }
  /** Writing would undo what the app has committed. */
  | { readonly kind: "ahead"; readonly work: readonly WorkAhead[] }
  /** Git has moved one side, and no save calls for these files. It is the one hold that lets saves through. */
  | {
      readonly kind: "out of step";
      readonly paths: readonly string[];
      readonly moved: "sources" | "app" | "one repository";
    };

const MOST_NAMED = 3;

function fewOf(paths: readonly string[]): string {
  return nameFiles(
    paths.map((path) => basename(path)),
    MOST_NAMED,
  );
}

function describeWorkAhead(work: readonly WorkAhead[]): string {
  const certain = work.filter(({ doubt }) => !doubt);
  const doubt = certain.length === 0 ? work[0]?.doubt : undefined;
  if (doubt)
    return `${DOUBTS[doubt]}, so it may be ahead of the sources; pull the sources if they are behind, and run \`whip generate\``;
  return `it has committed changes to ${fewOf(certain.map(({ path }) => path))} from sources that you do not have${nameCommit(certain)}; pull the sources, or run \`whip generate\` to undo that`;
}

export function describeHold(hold: Hold, checkout: string): string {
  switch (hold.kind) {
    case "operation":
      return `a ${hold.operation} is under way`;
    case "locked":
      return "git holds its index lock";
    case "conflict":
      return "its manifest has a conflict; run `whip generate`";
    case "ahead":
      return describeWorkAhead(hold.work);
    case "out of step": {
      const files = `${fewOf(hold.paths)} ${hold.paths.length === 1 ? "is" : "are"} out of step`;
      if (hold.moved === "one repository")
        return `${files} with the sources; run \`whip generate\``;
      const [first, second] =
        hold.moved === "app" ? [checkout, "the sources"] : ["the sources", checkout];
      return `${files} since git moved ${first}; do the same in ${second}, or run \`whip generate\``;
    }
  }
}
