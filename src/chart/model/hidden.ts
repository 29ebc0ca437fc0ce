// What a trace cannot tell: secrets, and whatever is worked out from them.

import { memoize } from "../../support/memoize.js";
import type { Chart, Expression, Statement, Variable } from "./chart.js";
import { wholeOf } from "./children.js";
import { operandsOf, statementsIn } from "./code.js";
import { type Holder, flowsOf } from "./flows.js";
import { secretsOf, shownAmong } from "./secrets.js";
import { allStatements } from "./structure.js";
import { hasSecretField } from "./types.js";

export interface Hidden {
  /** Whether its value may depend on a secret. */
  readonly isIn: (expression: Expression) => boolean;
  /** The variables that are no secret, but may follow from one. A trace says what becomes of them. */
  readonly variables: readonly Variable[];
  /** The statements inside an `if` that a secret may decide. */
  readonly statements: ReadonlySet<Statement>;
}

function comparesSecretFields(part: Expression): boolean {
  const compares = part.kind === "binary" ? /^[=!]=$/.test(part.operator) : part.kind === "builtIn";
  return compares && operandsOf(part).filter(({ type }) => hasSecretField(type)).length > 1;
}

/** Of the chart and its children. */
export const hiddenOf = memoize((own: Chart): Hidden => {
  const chart = wholeOf(own);
  const [all, isSecret, derived] = [
    flowsOf(chart),
    secretsOf(chart),
    new Set<Holder | undefined>(),
  ];
  const isIn = (part: Expression): boolean => {
    const holder = all.holderOf(part);
    if (isSecret(holder) || derived.has(holder) || comparesSecretFields(part)) return true;
    // A trace has the answer, whatever the question was.
    if (part.kind === "query") return false;
    return operandsOf(part).some(isIn) || (part.kind === "call" && isIn(part.func.body));
  };
  for (let size = -1; size < derived.size;) {
    size = derived.size;
    for (const { kind, into, value, conditions } of all.flows)
      if (kind !== "field" && !derived.has(into) && [value, ...conditions].some(isIn))
        derived.add(into);
  }
  const statements = allStatements(chart).flatMap((each) =>
    each.kind === "if" && isIn(each.condition)
      ? statementsIn([...each.body, ...each.otherwise])
      : [],
  );
  return {
    isIn,
    statements: new Set(statements),
    variables: shownAmong(chart, chart.variables).filter((each) => derived.has(each)),
  };
});
