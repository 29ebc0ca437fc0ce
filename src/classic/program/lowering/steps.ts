// What one transition does, and in which order.
import { type Expression, isLiteral } from "../../model/expression.js";
import {
  type Machine,
  type StateKey,
  type Transition,
  parametersOf,
  stateAt,
} from "../../model/machine.js";
import type { Procedure, Statement, Term } from "../program.js";
import { call, run, runtime, when } from "./build.js";
import { DESTINATION, EMPTY_STACK, MOVE_TO, POP, PREPARE_POP, PUSH, STATE } from "./position.js";
import { type Place, inSequence, switchProcedure } from "./splitting.js";
import { lowerArgument, lowerTerm } from "./terms.js";

const RUN_AFTER_LISTENERS = run(runtime("runAfterListeners"));

function lowerAction(place: Place, action: readonly Expression[]): readonly Statement[] {
  return inSequence(
    place,
    action
      .filter((statement) => !isLiteral(statement))
      .map((each) => run(each.kind === "emptyStack" ? call(EMPTY_STACK) : lowerTerm(each))),
  );
}

function lowerBlocks(machine: Machine, kind: "entry" | "exit"): Statement[] {
  const name = { verb: kind };
  const cases = [...machine.states.values()]
    .filter((state) => !state[kind].every(isLiteral))
    .map((state) => {
      const note: Statement = { kind: "note", note: { kind, state: state.key } };
      return { key: state.key, bound: [], body: [note, ...lowerAction({ name }, state[kind])] };
    });
  return cases.length > 0 ? [run(call(switchProcedure(name, STATE, cases)))] : [];
}

/** A machine, with what all its transitions share. */
export interface Lowering {
  readonly machine: Machine;
  /** The statements that run the current state's Entry. There are none where no state has one. */
  readonly entry: readonly Statement[];
  readonly exit: readonly Statement[];
}

export function loweringOf(machine: Machine): Lowering {
  return { machine, entry: lowerBlocks(machine, "entry"), exit: lowerBlocks(machine, "exit") };
}

/** A change of state as listeners hear it. If a `before` listener cancels, nothing else runs. */
export function announced(
  target: Term,
  steps: readonly Statement[],
  afterwards: readonly Statement[] = [],
): Statement {
  return when(runtime("runBeforeListeners", target), [
    ...steps,
    RUN_AFTER_LISTENERS,
    ...afterwards,
  ]);
}

/** `mayExit` is false where no state that can take the transition has an Exit. */
export function lowerTransition(
  { machine, entry, exit }: Lowering,
  transition: Transition,
  place: Place,
  mayExit: boolean,
): Statement[] {
  const { next } = transition;
  const taken: Statement = { kind: "note", note: { kind: "taken", transition } };
  const action = lowerAction(place, transition.action);
  const leave = mayExit ? [...exit, ...action] : action;
  const arrive = (move: Procedure, key: StateKey): Statement[] => [
    run(call(move, { kind: "state", key })),
    ...(stateAt(machine, key).entry.length > 0 ? entry : []),
  ];
  switch (next.kind) {
    case "stay":
      return [taken, ...action];
    case "go": {
      const steps = [...leave, ...arrive(MOVE_TO, next.state)];
      return [taken, announced({ kind: "state", key: next.state }, steps)];
    }
    case "push": {
      const first = next.via === undefined ? action : [...leave, ...arrive(MOVE_TO, next.via)];
      const steps = [...first, ...arrive(PUSH, next.state)];
      return [taken, announced({ kind: "state", key: next.state }, steps)];
    }
    case "pop": {
      const event = next.event?.name;
      const declared = parametersOf(machine, event ?? "");
      const args = next.args.map((each, index) => lowerArgument(each, declared[index]?.type));
      const change = announced(
        { kind: "present", operand: DESTINATION },
        [...leave, run(call(POP))],
        event === undefined ? [] : [{ kind: "sendNext", event, args }],
      );
      return [when(call(PREPARE_POP), [taken, change])];
    }
  }
}
