// Within one step, with no action in between, a real query gives one answer to one question.
// A search tries all answers, and this says whether the ones on the current way could be a real query's.
import type { Chart, Expression, Variable } from "../../chart/model/chart.js";
import { partsReachedBy } from "../../chart/model/code.js";
import { describeExpression } from "../../chart/model/describe.js";
import { fold } from "../../chart/model/fold.js";
import { zip } from "../../support/group.js";
import { memoize } from "../../support/memoize.js";
import { type Datum, keyOf, termOf } from "../data/values.js";

export type QueryCall = Expression & { readonly kind: "query" };

/** `doubtful` answers differ, and are for arguments that may or may not be equal. */
export type AnswersAre = "steady" | "doubtful" | "unsteady";

interface Answered {
  readonly site: QueryCall;
  /** Two answers with different keys are surely different. */
  readonly key: string;
  /** Nothing has happened since that could change its arguments, or the host. */
  isFresh: boolean;
}

/** Two sites with the same text have the same arguments, while none of the variables changes. */
const argumentsOf = memoize(({ operands }: QueryCall) => {
  const parts = partsReachedBy(operands);
  const isPlain = parts.every(({ kind }) => !["parameter", "local", "query", "in"].includes(kind));
  return {
    text: isPlain ? operands.map((each) => describeExpression(each)).join() : undefined,
    variables: new Set(parts.flatMap((part) => (part.kind === "variable" ? part.variable : []))),
    constants: operands.map((each) => fold(each)),
  };
});

function surelyDiffer(a: QueryCall, b: QueryCall): boolean {
  return zip(argumentsOf(a).constants, argumentsOf(b).constants).some(
    ([left, right]) => left !== undefined && right !== undefined && termOf(left) !== termOf(right),
  );
}

function surelyAgree(a: QueryCall, b: QueryCall): boolean {
  const { text } = argumentsOf(a);
  return text !== undefined && text === argumentsOf(b).text && a.query === b.query;
}

export function asksAnything(chart: Chart): boolean {
  return chart.members.some(({ kind }) => kind === "query");
}

export class Steadiness {
  verdict: AnswersAre = "steady";
  private answered: Answered[] = [];

  /** Equal for two ways on which the same answers are left to give. */
  get key(): string {
    const keys = this.answered.map(({ site, key, isFresh }) =>
      [site.span.start, key, isFresh].join(),
    );
    return [this.verdict, ...new Set(keys)].join(" ");
  }

  noteAnswer(site: QueryCall, answer: Datum): void {
    const key = keyOf(answer);
    for (const earlier of this.answered) {
      const isOtherQuestion =
        earlier.site.query.name !== site.query.name || surelyDiffer(earlier.site, site);
      if (isOtherQuestion || earlier.key === key || this.verdict === "unsteady") continue;
      this.verdict = earlier.isFresh && surelyAgree(earlier.site, site) ? "unsteady" : "doubtful";
    }
    this.answered = this.answered.filter((each) => each.site !== site || each.key !== key);
    this.answered.push({ site, key, isFresh: true });
  }

  noteAssignment(variable: Variable): void {
    for (const each of this.answered)
      if (argumentsOf(each.site).variables.has(variable)) each.isFresh = false;
  }

  /** The app's observers run then, and may change what it answers. */
  noteSettling(): void {
    for (const each of this.answered) each.isFresh = false;
  }

  /** After an action, and in a new step, a query may answer anew. */
  forgetAnswers(): void {
    if (this.answered.length > 0) this.answered = [];
  }
}
