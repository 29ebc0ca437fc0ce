// In the program that replays a trace, a secret is only a stand-in. So whoever replays has a say wherever one decides.

import { itemAt } from "../../support/group.js";
import type { Expression } from "../model/chart.js";
import { operandsOf } from "../model/code.js";
import { hiddenOf } from "../model/hidden.js";
import { BOOL, type Typed, unwrapped } from "../model/types.js";
import { blankValue } from "../model/values.js";
import { assign, not, orElse, runtime, toOptional } from "../program/build.js";
import type { Procedure, Term } from "../program/program.js";
import type { Lowering } from "./context.js";
import { valueTerm } from "./data.js";
import { fieldIn } from "./memory.js";
import { procedure } from "./procedures.js";
import { logic } from "./splitting.js";

function isHidden({ chart, traits }: Lowering, expression: Expression): boolean {
  return traits.isReplayed === true && hiddenOf(chart).isIn(expression);
}

/** The parts of a condition that read no secret keep their say. `lower` gives a part's plain term. */
export function lowerCondition(
  lowering: Lowering,
  condition: Expression,
  lower: (part: Expression) => Term,
): Term {
  if (!isHidden(lowering, condition)) return lower(condition);
  const parts = (): Term[] =>
    operandsOf(condition).map((each) => lowerCondition(lowering, each, lower));
  if (condition.kind === "logic") return logic({ name: "condition" }, condition.operator, parts());
  if (condition.kind === "builtIn" && condition.builtIn.name === "!")
    return not(itemAt(parts(), 0));
  const term = lower(condition);
  return term.kind === "literal" ? term : runtime("decide", BOOL, term);
}

/** For an optional that is about to be unwrapped. A task has its arguments until the trace says that it failed. */
export function lowerPresence(
  lowering: Lowering,
  optional: Expression,
  term: Term,
  isForTask = false,
): Term {
  if (!isHidden(lowering, optional)) return term;
  const type = unwrapped(optional.type);
  const standIn = valueTerm(blankValue(type), type);
  return isForTask
    ? toOptional(orElse(term, standIn))
    : runtime("decide", term.type, term, standIn);
}

export function correctionsOf(lowering: Lowering): Map<Typed, Procedure> {
  const { chart, memory, traits, current, settled } = lowering;
  return new Map(
    (traits.isReplayed ? hiddenOf(chart).variables : []).map((variable) => [
      variable,
      procedure(
        lowering,
        { name: `correct ${variable.name}`, parameters: { value: variable.type } },
        ({ value }) =>
          [current, settled].map((view) =>
            assign(fieldIn(memory.variables, variable, view), value),
          ),
      ),
    ]),
  );
}
