import { printable } from "../../diagnostics/problem.js";

/** What every kind of diagram draws. */
export interface Diagram {
  readonly clusters: readonly Cluster[];
  readonly edges: readonly Arrow[];
  readonly initial: string;
}

/** A map, or a chart's state with the states inside it. With neither a name nor a heading, it has no frame. */
export interface Cluster {
  readonly id: string;
  readonly name: string;
  readonly heading?: Box;
  readonly isRegion?: boolean;
  readonly isParallel?: boolean;
  readonly nodes: readonly Box[];
  readonly clusters?: readonly Cluster[];
}

export interface Box {
  /** Safe as a bare word in every diagram language. */
  readonly id: string;
  /** `any` stands for a map's `Default` state or a whole chart, and `return` for whichever state pushed. */
  readonly kind: "state" | "any" | "return" | "heading" | "final" | "history" | "label";
  /** Of a label: the box whose arrow it is on. */
  readonly owner?: string;
  readonly key?: string;
  readonly title: string;
  readonly notes: readonly string[];
}

export interface Arrow {
  readonly from: string;
  readonly to: string;
  /** `resume` leads to where `B/push(X)` will return, or to a history's default. */
  readonly kind: "go" | "stay" | "push" | "pop" | "resume" | "initial" | "region";
  readonly label: readonly string[];
  /** Of half an arrow, to or from its label: the box that the whole leaves. */
  readonly owner?: string;
  readonly endsAtLabel?: boolean;
  readonly leadsUp?: boolean;
}

const LINE_WIDTH = 36;

const MOST_LINES = 12;

/** One line if the parts fit, else a part a line, with long ones broken at blanks. */
export function wrap(parts: readonly string[]): string[] {
  const whole = printable(parts.join(" "));
  if (whole.length <= LINE_WIDTH) return [whole];
  const pattern = new RegExp(`\\S.{0,${LINE_WIDTH + 10}}(?= |$)|\\S{1,${LINE_WIDTH * 2}}`, "gsu");
  const lines = parts.flatMap((part) => printable(part).match(pattern) ?? []);
  return lines.length > MOST_LINES ? [...lines.slice(0, MOST_LINES), "…"] : lines;
}
