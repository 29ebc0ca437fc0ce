import type { Diagnostic } from "../../../diagnostics/diagnostic.js";
import type { Machine } from "../machine.js";
import { ambiguousTransition } from "./ambiguous-transition.js";
import { deadGuard } from "./dead-guard.js";
import { emptyEnum } from "./empty-enum.js";
import { growingStack } from "./growing-stack.js";
import { hostWords } from "./host-words.js";
import { idleStatement } from "./idle-statement.js";
import { mixedArguments } from "./mixed-arguments.js";
import { popEvent } from "./pop-event.js";
import { typeMismatch } from "./type-mismatch.js";
import { unreachableState } from "./unreachable-state.js";

const RULES = [
  ambiguousTransition,
  popEvent,
  deadGuard,
  typeMismatch,
  mixedArguments,
  hostWords,
  idleStatement,
];
/** These report that something is absent, and it may be in the part that did not parse. */
const RULES_FOR_A_WHOLE_MACHINE = [unreachableState, emptyEnum, growingStack];

export function applyRules(machine: Machine): Diagnostic[] {
  const rules = machine.isPartial ? RULES : [...RULES, ...RULES_FOR_A_WHOLE_MACHINE];
  return rules.flatMap((rule) => rule(machine));
}
