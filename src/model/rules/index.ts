import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { Machine } from "../machine.js";
import { ambiguousTransition } from "./ambiguous-transition.js";
import { deadGuard } from "./dead-guard.js";
import { popEvent } from "./pop-event.js";
import { typeMismatch } from "./type-mismatch.js";
import { unreachableState } from "./unreachable-state.js";
import { unusedEnum } from "./unused-enum.js";

const RULES = [
  ambiguousTransition,
  popEvent,
  deadGuard,
  typeMismatch,
  unreachableState,
  unusedEnum,
];

export function applyRules(machine: Machine): Diagnostic[] {
  return RULES.flatMap((rule) => rule(machine));
}
