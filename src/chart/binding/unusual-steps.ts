// The steps of a test that ordinary runs do not need: going on from a snapshot, and work that ends out of its order.

import { stringValueOf } from "../../syntax/literals.js";
import type { Token } from "../../syntax/tree.js";
import {
  type ChartState,
  type Firing,
  type HostMember,
  MILLISECONDS,
  type Restart,
} from "../model/chart.js";
import { fold } from "../model/fold.js";
import { keyOfWorkIn } from "../model/inputs.js";
import { titleOfTask } from "../model/tasks.js";
import { timersOf } from "../model/timers.js";
import { INT } from "../model/types.js";
import { listOf } from "../../diagnostics/wording.js";
import { type Dotted, type StepNode, namesAlong } from "../syntax/tree.js";
import { findStateOfChild } from "./children.js";
import { bindExpressionAs } from "./expressions.js";
import { type Scope, findState, refuse } from "./scope.js";
import { bindUnit } from "./transitions.js";

export function bindRestart(
  { keyword, text, value, unit }: StepNode,
  scope: Scope,
): Restart | undefined {
  if (text)
    return { kind: "restart", from: stringValueOf(text), resumes: keyword?.text === "resume" };
  if (!value || !unit) return { kind: "restart" };
  const [amount, size] = [bindExpressionAs(value, INT, scope), bindUnit(unit, scope)];
  return amount && size && { kind: "restart", after: Number(fold(amount)) * MILLISECONDS[size] };
}

/** `fire "Waiting"` is the first timer of that state, `"Waiting/2"` its second, and `"/1"` one at the top. */
export function bindFiring(text: Token, scope: Scope): Firing | undefined {
  const written = stringValueOf(text);
  const key = written.includes("/") ? written : `${written}/1`;
  const keys = (scope.everyState?.() ?? []).flatMap((state) =>
    timersOf(state).map(({ position }) => keyOfWorkIn(state, position)),
  );
  if (keys.includes(key)) return { kind: "fire", key };
  return refuse(
    scope,
    "unknown-name",
    text,
    `There is no timer ${key}.`,
    keys.length > 0 ? `The timers are ${listOf(keys.slice(0, 20), "and")}.` : "The chart has none.",
  );
}

/** The `Left` of `load.done in Left`. */
export function findOwner(place: Dotted, task: HostMember, scope: Scope): ChartState | undefined {
  const state = place.dotted
    ? findStateOfChild(namesAlong(place), scope)
    : findState(place.name, scope);
  if (!state || state.work.some((work) => work.kind === "run" && work.task === task)) return state;
  const message = `${state.name} does not run ${titleOfTask(task)}.`;
  return refuse(scope, "unknown-name", place.name, message, "Name the state that has the Run.");
}
