// Where a machine is: its state, and the states that pushed. Every machine has these same procedures.
import type { Local, Procedure, Slot, Term } from "../program.js";
import {
  FALSE,
  NO_STATE,
  TARGET,
  TRUE,
  assign,
  call,
  compareStates,
  give,
  not,
  runtime,
  when,
} from "./build.js";

export const STATE: Slot = { kind: "slot", name: "state", type: "optionalState" };
const STACK: Slot = { kind: "slot", name: "stack", type: "states" };
/** Where a `pop` or a `changeState` is going. */
export const DESTINATION: Slot = { kind: "slot", name: "destination", type: "optionalState" };
/** The event chose a `pop` with nothing pushed. It is unhandled, and no other transition is tried. */
export const NOTHING_TO_POP: Slot = { kind: "slot", name: "nothingToPop", type: "flag" };

const TEXT: Local = { kind: "local", name: "text", type: "text" };
const STATES: Local = { kind: "local", name: "states", type: "states" };
const SEPARATOR: Term = { kind: "string", value: "/" };
const PRESENT_STATE: Term = { kind: "present", operand: STATE };

export const CURRENT_STATE: Procedure = {
  name: { verb: "currentState" },
  result: "optionalState",
  isAtomic: true,
  body: [give(STATE)],
};

export const MOVE_TO: Procedure = {
  name: { verb: "moveTo" },
  parameters: [{ ...TARGET, type: "optionalState" }],
  isAtomic: true,
  body: [assign(STATE, TARGET)],
};

export const PUSH: Procedure = {
  name: { verb: "push" },
  parameters: [TARGET],
  isAtomic: true,
  body: [{ kind: "append", slot: STACK, value: PRESENT_STATE }, assign(STATE, TARGET)],
};

/** Says whether anything is pushed, and if so makes that the destination. */
export const PREPARE_POP: Procedure = {
  name: { verb: "preparePop" },
  result: "flag",
  body: [
    when({ kind: "isEmpty", list: STACK }, [assign(NOTHING_TO_POP, TRUE), give(FALSE)]),
    assign(DESTINATION, { kind: "last", list: STACK }),
    give(TRUE),
  ],
};

/** The Exit or the action may have emptied the stack. The machine still goes where listeners were told. */
export const POP: Procedure = {
  name: { verb: "pop" },
  isAtomic: true,
  body: [
    assign(STATE, DESTINATION),
    when(not({ kind: "isEmpty", list: STACK }), [{ kind: "removeLast", slot: STACK }]),
  ],
};

export const EMPTY_STACK: Procedure = {
  name: { verb: "emptyStack" },
  isAtomic: true,
  body: [{ kind: "clear", slot: STACK }],
};

export const SNAPSHOT: Procedure = {
  name: { verb: "snapshot" },
  result: "text",
  isAtomic: true,
  body: [
    when(compareStates(STATE, "==", NO_STATE), [give({ kind: "string", value: "" })]),
    give(runtime("joinKeys", { kind: "appended", list: STACK, item: PRESENT_STATE }, SEPARATOR)),
  ],
};

const RESUME: Procedure = {
  name: { verb: "resume" },
  parameters: [STATES],
  result: "flag",
  isAtomic: true,
  body: [
    when({ kind: "isEmpty", list: STATES }, [give(FALSE)]),
    assign(STATE, { kind: "last", list: STATES }),
    assign(STACK, STATES),
    { kind: "removeLast", slot: STACK },
    give(TRUE),
  ],
};

export const RESTORE: Procedure = {
  name: { verb: "restore" },
  parameters: [TEXT],
  result: "flag",
  body: [give(call(RESUME, runtime("splitKeys", TEXT, SEPARATOR)))],
};
