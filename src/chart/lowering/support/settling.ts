// What happens from an event until observers see the result.
import { statesEntered } from "../../model/structure.js";
import { BOOL, INT, holds } from "../../model/types.js";
import type { Field, Procedure, Statement, Term } from "../../program/program.js";
import {
  FALSE,
  IS_STOPPED,
  NODE,
  TRUE,
  VOID,
  and,
  append,
  assign,
  bufferOf,
  call,
  contains,
  declare,
  declareMutable,
  each,
  forEach,
  get,
  give,
  int,
  isEmpty,
  join,
  list,
  listOf,
  local,
  loop,
  make,
  node,
  not,
  only,
  operate,
  or,
  run,
  runtime,
  test,
  when,
  whenPresent,
} from "../../program/build.js";
import { isAnyChosen, offerType, select } from "../choosing.js";
import { type Lowering, isFinished, procedure, runProcedure } from "../context.js";
import { compare } from "../data.js";
import { MOST_STEPS, stopInLoop } from "./loops.js";
import { writeChangedVariables, giveNewSnapshot } from "./snapshot-updating.js";
import { inSequence, logic, longList } from "../splitting.js";
import { enter, take } from "../states.js";
import { offerFromHost, offerWithoutTrigger } from "../transitions.js";
import { isLeaf, nameIn } from "./tree.js";
import { cancelAll, entryOfWork } from "./work-list.js";
import { startWork } from "../work.js";

/** The states of these last steps are taken to be the loop. */
const STEPS_SHOWN = 1000;
const EVENT = { kind: "event" } as const;

export function sameStatus(lowering: Lowering): Procedure {
  const { struct, active, finished, revision, variables } = lowering.memory;
  const heading = { name: "sameStatus", isStatic: true };
  const shown = [
    ...[active, finished, revision].filter((field) => struct.fields.includes(field)),
    ...[...variables].flatMap(([{ type }, field]) => (holds(type, "host") ? [] : field)),
  ];
  return procedure(
    lowering,
    { ...heading, parameters: { a: struct, b: struct }, result: BOOL },
    ({ a, b }) => [
      give(
        logic(
          heading,
          "&&",
          shown.map((field) => compare(lowering, "same", get(field, a), get(field, b))),
        ),
      ),
    ],
  );
}

function copyOfMemory(lowering: Lowering): Term {
  const {
    memory: { struct },
    fields,
    current,
    traits,
  } = lowering;
  if (traits.copiesStructs) return current;
  const heading = { name: "copyMemory" };
  const copying = procedure(lowering, { ...heading, result: struct }, () => {
    const copy = local("copy", struct);
    const copyOf = (field: Field): Statement => {
      const [target, value] = [get(field, copy), get(field, current)];
      if (field.type.kind !== "buffer") return assign(target, value);
      return traits.reusesMemory
        ? run(runtime("refill", VOID, target, value))
        : assign(target, operate("toBuffer", field.type, value));
    };
    const spare = get(fields.spare);
    return [
      ...(traits.reusesMemory
        ? [declare(copy, spare), assign(spare, get(fields.settled))]
        : [declare(copy, make(struct))]),
      ...inSequence(heading, struct.fields.map(copyOf)),
      give(copy),
    ];
  });
  return call(copying);
}

function commit(lowering: Lowering): Procedure {
  const { features, fields, memory, current } = lowering;
  const comment =
    "The chart has settled: it gets its new status, gives out its snapshot, and then tells observers.";
  return procedure(lowering, { name: "commit", comment }, () => {
    const [before, settled, isChanged] = [
      local("before", memory.struct),
      get(fields.settled),
      local("isChanged", BOOL),
    ];
    const work = (): Statement[] => [
      features.finishing
        ? when(
            isFinished(lowering, current),
            [runProcedure(cancelAll(lowering))],
            [startWork(lowering, settle)],
          )
        : startWork(lowering, settle),
      assign(
        get(memory.work, current),
        each("map", get(fields.work), "item", (item) => entryOfWork(lowering, item)),
      ),
    ];
    return [
      ...(features.work ? work() : []),
      ...writeChangedVariables(lowering),
      declare(before, settled),
      assign(settled, copyOfMemory(lowering)),
      { kind: "note", note: { kind: "settled" } },
      declare(isChanged, not(call(sameStatus(lowering), before, settled))),
      when(isChanged, [run(runtime("publish", VOID, settled))]),
      giveNewSnapshot(lowering, before),
      when(isChanged, [run(runtime("tellObservers", VOID))]),
    ];
  });
}

/** Takes what an offer selects, and runs `ifTaken` after it, or else `otherwise`. */
function fire(
  lowering: Lowering,
  offer: Term,
  ifTaken: readonly Statement[],
  otherwise: readonly Statement[],
): readonly Statement[] {
  const selection = select(lowering, lowering.current, offer);
  const taking = (chosen: Term): Statement[] => [take(lowering, chosen), ...ifTaken];
  const chosen = local("chosen", selection.type);
  return lowering.features.rivals
    ? [declare(chosen, selection), when(isAnyChosen(chosen), taking(chosen), otherwise)]
    : [whenPresent("chosen", selection, taking, otherwise)];
}

function step(lowering: Lowering): Procedure {
  const raised = get(lowering.fields.raised);
  const comment =
    "Takes the transitions without a trigger, or else the next raised event. False if neither is left.";
  return procedure(lowering, { name: "step", comment, result: BOOL }, () => {
    const eventless = offerWithoutTrigger(lowering);
    const next = (): Statement[] => [
      when(isEmpty(raised), [give(FALSE)]),
      ...fire(lowering, operate("removeFirst", offerType(lowering), raised), [], []),
      give(TRUE),
    ];
    return [
      ...(eventless ? fire(lowering, eventless, [give(TRUE)], []) : []),
      ...(lowering.features.raising ? next() : [give(FALSE)]),
    ];
  });
}

export function settle(lowering: Lowering): Procedure {
  const { features, chart, active, current } = lowering;
  if (!features.eventless && !features.raising) return commit(lowering);
  return procedure(lowering, { name: "settle" }, () => {
    const [steps, seen] = [local("steps", INT), local("seen", bufferOf(NODE))];
    const names = join(
      each("map", seen, "state", (state) => nameIn(lowering, state)),
      ", ",
    );
    const collect = forEach("state", active, (state) => [
      when(and(isLeaf(lowering, state), not(contains(seen, state))), [append(seen, state)]),
    ]);
    return [
      declareMutable(steps, int(0)),
      declare(seen, list(seen.type)),
      loop(and(not(isFinished(lowering, current)), call(step(lowering))), [
        assign(steps, operate("plus", INT, steps, int(1))),
        when(test("greater", steps, int(MOST_STEPS - STEPS_SHOWN)), [collect]),
        when(test("greater", steps, int(MOST_STEPS)), stopInLoop(chart, names)),
      ]),
      runProcedure(commit(lowering)),
    ];
  });
}

export function start(lowering: Lowering): Procedure {
  const { chart, memory, current, active } = lowering;
  return procedure(lowering, { name: "start" }, () => {
    const initial = longList(
      { name: "initialStates", isStatic: true },
      listOf(NODE),
      [chart.root, ...statesEntered(chart.root, [])].map(node),
    );
    const entering = forEach("state", initial, (state) => enter(lowering, state));
    // The memory begins with the initial states, so they are entered again only where that does something.
    const doesSomething = enter(lowering, lowering.root).some(
      (each) => each.kind === "run" && each.value.kind === "call",
    );
    return [
      when(or(get(memory.hasStarted, current), IS_STOPPED), [give()]),
      assign(get(memory.hasStarted, current), TRUE),
      ...only(doesSomething, assign(active, list(active.type)), entering),
      runProcedure(settle(lowering)),
    ];
  });
}

export function send(lowering: Lowering): Procedure {
  return procedure(lowering, { name: "send", parameters: { event: EVENT } }, ({ event }) => {
    const unhandled = run(runtime("unhandled", VOID, event));
    return [
      runProcedure(start(lowering)),
      when(or(IS_STOPPED, isFinished(lowering, lowering.current)), [unhandled, give()]),
      ...fire(lowering, offerFromHost(lowering, event), [], [unhandled]),
      runProcedure(settle(lowering)),
    ];
  });
}

export function can(lowering: Lowering): Procedure {
  return procedure(
    lowering,
    { name: "can", parameters: { event: EVENT, view: lowering.memory.struct }, result: BOOL },
    ({ event, view: settled }) => [
      give(
        and(
          not(IS_STOPPED),
          not(isFinished(lowering, settled)),
          isAnyChosen(select(lowering, settled, offerFromHost(lowering, event))),
        ),
      ),
    ],
  );
}
