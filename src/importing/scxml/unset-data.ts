// SCXML data may begin as undefined, and a chart's variable cannot. That makes no difference if every run assigns it before reading it.
import type {
  Chart,
  ChartState,
  Expression,
  Statement,
  Variable,
} from "../../chart/model/chart.js";
import { expressionsOf, partsOf } from "../../chart/model/code.js";
import { domainOf, statesEntered } from "../../chart/model/structure.js";

/** It leaves guards aside, so it may say yes where no real run reads it. */
export function mayBeReadUnset(chart: Chart, variable: Variable): boolean {
  let isMisread = false;
  const read = (expressions: readonly Expression[]): void => {
    isMisread ||= expressions
      .flatMap((each) => partsOf(each))
      .some((part) => part.kind === "variable" && part.variable === variable);
  };
  /** Whether the statements surely assign it. Those after that are of no concern. */
  const assigns = (statements: readonly Statement[]): boolean =>
    statements.some((statement) => {
      if (statement.kind === "if") {
        read([statement.condition]);
        return [statement.body, statement.otherwise].map(assigns).every(Boolean);
      }
      read(expressionsOf(statement));
      return statement.kind === "assign" && statement.variable === variable;
    });
  // Once it is set it stays so. A history that is recorded before then leads to states that are in this set already.
  const activeWhileUnset = new Set<ChartState>();
  const enter = (states: readonly ChartState[]): void => {
    if (!states.some(({ entry }) => assigns(entry)))
      for (const state of states) activeWhileUnset.add(state);
  };
  enter([chart.root, ...statesEntered(chart.root, [])]);
  for (const { exit, transitions } of activeWhileUnset) {
    assigns(exit);
    for (const transition of transitions) {
      const { guard, action, targets } = transition;
      read(guard ? [guard] : []);
      if (assigns(action) || targets.length === 0) continue;
      const entered = statesEntered(domainOf(transition), targets);
      enter(entered);
      // A shallow history enters any child by that child's own initial state.
      for (const { parent } of targets.filter(({ kind }) => kind === "history"))
        for (const child of parent?.children.filter((each) => activeWhileUnset.has(each)) ?? [])
          enter([child, ...statesEntered(child, [])]);
    }
  }
  return isMisread;
}
