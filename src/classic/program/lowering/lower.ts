import { type Machine, allTransitions } from "../../model/machine.js";
import { memoizeLast } from "../../../support/memoize.js";
import type { Procedure, Program } from "../program.js";
import {
  FALSE,
  NO_STATE,
  TARGET,
  assign,
  call,
  compareStates,
  give,
  logic,
  not,
  run,
  when,
} from "./build.js";
import {
  CURRENT_STATE,
  DESTINATION,
  MOVE_TO,
  NOTHING_TO_POP,
  RESTORE,
  SNAPSHOT,
  STATE,
} from "./position.js";
import { type Lowering, announced, loweringOf } from "./steps.js";
import { lowerDispatch, lowerRoutes } from "./tables.js";

const HAS_STARTED = compareStates(STATE, "!=", NO_STATE);

function lowerTakeEvent(lowering: Lowering): Procedure {
  const conditions = [HAS_STARTED, call(lowerDispatch(lowering))];
  const body = allTransitions(lowering.machine).some(({ next }) => next.kind === "pop")
    ? [assign(NOTHING_TO_POP, FALSE), give(logic("&&", [...conditions, not(NOTHING_TO_POP)]))]
    : [give(logic("&&", conditions))];
  return { name: { verb: "takeEvent" }, result: "flag", body };
}

function lowerChangeState(lowering: Lowering): Procedure {
  const isElsewhere = logic("&&", [HAS_STARTED, compareStates(STATE, "!=", TARGET)]);
  return {
    name: { verb: "changeState" },
    parameters: [TARGET],
    body: [when(isElsewhere, [assign(DESTINATION, TARGET), run(call(lowerRoutes(lowering)))])],
  };
}

/** A machine's program. Its formats are printed one after another, and share it. */
export const lower = memoizeLast((machine: Machine): Program => {
  const lowering = loweringOf(machine);
  const { entry, exit } = lowering;
  let changeState: Procedure | undefined;
  const enter = [run(call(MOVE_TO, TARGET)), ...entry];
  return {
    currentState: CURRENT_STATE,
    start: { name: { verb: "start" }, parameters: [TARGET], body: [announced(TARGET, enter)] },
    takeEvent: lowerTakeEvent(lowering),
    // Swift and Kotlin never ask for it, and it is as large as the rest.
    get changeState() {
      return (changeState ??= lowerChangeState(lowering));
    },
    enterState: { name: { verb: "enterState" }, parameters: [TARGET], body: enter },
    exitState: { name: { verb: "exitState" }, body: [...exit, run(call(MOVE_TO, NO_STATE))] },
    snapshot: SNAPSHOT,
    restore: RESTORE,
  };
});
