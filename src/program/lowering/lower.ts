import { type Machine, allTransitions } from "../../model/machine.js";
import { memoize } from "../../support/memoize.js";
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
import { announced, blocksOf } from "./steps.js";
import { lowerDispatch, lowerRoutes } from "./tables.js";

const HAS_STARTED = compareStates(STATE, "!=", NO_STATE);

function lowerTakeEvent(machine: Machine): Procedure {
  const conditions = [HAS_STARTED, call(lowerDispatch(machine))];
  const body = allTransitions(machine).some(({ next }) => next.kind === "pop")
    ? [assign(NOTHING_TO_POP, FALSE), give(logic("&&", [...conditions, not(NOTHING_TO_POP)]))]
    : [give(logic("&&", conditions))];
  return { name: { verb: "takeEvent" }, result: "flag", body };
}

const lowerChangeState = memoize((machine: Machine): Procedure => {
  const isElsewhere = logic("&&", [HAS_STARTED, compareStates(STATE, "!=", TARGET)]);
  return {
    name: { verb: "changeState" },
    parameters: [TARGET],
    body: [when(isElsewhere, [assign(DESTINATION, TARGET), run(call(lowerRoutes(machine)))])],
  };
});

/** A machine's program. All formats of a run share it. */
export const lower = memoize((machine: Machine): Program => {
  const { entry, exit } = blocksOf(machine);
  const enter = [run(call(MOVE_TO, TARGET)), ...entry];
  return {
    currentState: CURRENT_STATE,
    start: { name: { verb: "start" }, parameters: [TARGET], body: [announced(TARGET, enter)] },
    takeEvent: lowerTakeEvent(machine),
    // Swift and Kotlin never ask for it, and it is as large as the rest.
    get changeState() {
      return lowerChangeState(machine);
    },
    enterState: { name: { verb: "enterState" }, parameters: [TARGET], body: enter },
    exitState: { name: { verb: "exitState" }, body: [...exit, run(call(MOVE_TO, NO_STATE))] },
    snapshot: SNAPSHOT,
    restore: RESTORE,
  };
});
