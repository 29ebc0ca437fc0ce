// Leaving and entering states, and taking the transitions that were chosen.
import type { ChartState } from "../model/chart.js";
import { ancestorsOf, statesWithRoot } from "../model/structure.js";
import { BOOL } from "../model/types.js";
import type { NodeCase, Procedure, Statement, Term } from "../program/program.js";
import {
  FALSE,
  NODE,
  TRUE,
  VOID,
  and,
  append,
  assign,
  at,
  call,
  choose,
  count,
  declareMutable,
  each,
  equal,
  forEach,
  get,
  give,
  int,
  isEmpty,
  last,
  list,
  listOf,
  local,
  loop,
  node,
  not,
  notEqual,
  only,
  operate,
  optionalOf,
  orElse,
  run,
  test,
  toOptional,
  when,
  whenPresent,
} from "../program/build.js";
import { moves } from "./choosing.js";
import { lowerBlock, stepPlace } from "./code.js";
import { type Lowering, once, procedure, runProcedure } from "./context.js";
import { firstOf, inSequence, orNil, switchesOnNode } from "./splitting.js";
import { raiseDone } from "./transitions.js";
import {
  childToward,
  initialIn,
  isFinalIn,
  isInside,
  isLeaf,
  parentIn,
  regionsIn,
} from "./support/tree.js";
import { cancelWorkOf } from "./support/work-list.js";

const NODES = listOf(NODE);

/** Runs what one state has for it, if any has something. */
function perState(
  lowering: Lowering,
  name: string,
  subject: Term,
  bodyOf: (state: ChartState) => readonly Statement[],
): readonly Statement[] {
  const cases = once(lowering, `cases ${name}`, (): NodeCase[] =>
    statesWithRoot(lowering.chart)
      .map((state) => ({ state, body: bodyOf(state) }))
      .filter(({ body }) => body.length > 0),
  );
  const heading = { name, isOwn: true };
  const dispatch = procedure(lowering, { ...heading, parameters: { state: NODE } }, ({ state }) =>
    inSequence(heading, switchesOnNode(state, cases)),
  );
  return only(cases.length > 0, runProcedure(dispatch, subject));
}

function blockOf(
  lowering: Lowering,
  state: ChartState,
  kind: "entry" | "exit",
): readonly Statement[] {
  const block = lowerBlock(state[kind], stepPlace(lowering));
  return only<Statement>(block.length > 0, { kind: "note", note: { kind, state } }, ...block);
}

function isDone(lowering: Lowering, subject: Term): Term {
  const done = procedure(
    lowering,
    { name: "isDone", parameters: { state: NODE }, result: BOOL },
    ({ state }) => [
      when(not(isEmpty(regionsIn(lowering, state))), [
        give(
          each("all", regionsIn(lowering, state), "region", (region) => isDone(lowering, region)),
        ),
      ]),
      give(
        each("any", lowering.active, "child", (child) =>
          and(isFinalIn(lowering, child), equal(parentIn(lowering, child), state)),
        ),
      ),
    ],
  );
  return call(done, subject);
}

/** Raises `done` for a state that has entered a final child, and for each parallel state that is done with it. */
function completion(lowering: Lowering, state: ChartState): readonly Statement[] {
  const around = ancestorsOf(state);
  const parallels = around.slice(
    0,
    around.findIndex(({ kind }) => kind !== "parallel"),
  );
  return [state, ...parallels].flatMap((each) => {
    const raising = raiseDone(lowering, each);
    if (!raising) return [];
    return each === state ? raising : when(isDone(lowering, node(each)), [raising]);
  });
}

function entryOf(lowering: Lowering, state: ChartState): readonly Statement[] {
  const entry = blockOf(lowering, state, "entry");
  if (state.kind !== "final" || !state.parent) return entry;
  return state.parent.parent
    ? [...entry, ...completion(lowering, state.parent)]
    : [
        ...entry,
        ...blockOf(lowering, state, "exit"),
        assign(get(lowering.memory.finished, lowering.current), TRUE),
      ];
}

/** The statements as a procedure of a state, unless there is just one. */
function stateStep(
  lowering: Lowering,
  name: string,
  subject: Term,
  bodyOf: (state: Term) => readonly Statement[],
): readonly Statement[] {
  const inline = bodyOf(subject);
  return inline.length === 1
    ? inline
    : [
        runProcedure(
          procedure(lowering, { name, parameters: { state: NODE } }, ({ state }) => bodyOf(state)),
          subject,
        ),
      ];
}

/** Before the start it runs no Entry, which is how a snapshot's states are restored. */
export function enter(lowering: Lowering, subject: Term): readonly Statement[] {
  const { features, active, fields, memory, current } = lowering;
  return stateStep(lowering, "enter", subject, (state) => {
    const entry = perState(lowering, "runEntry", state, (each) => entryOf(lowering, each));
    return [
      run(operate(features.regions ? "insertInOrder" : "append", VOID, active, state)),
      ...only(features.work, append(get(fields.entered), state)),
      ...only(entry.length > 0, when(get(memory.hasStarted, current), entry)),
    ];
  });
}

function leave(lowering: Lowering, subject: Term): readonly Statement[] {
  const finishes = (state: ChartState): boolean => state.kind === "final" && !state.parent?.parent;
  return stateStep(lowering, "leave", subject, (state) => [
    ...perState(lowering, "runExit", state, (each) =>
      finishes(each) ? [] : blockOf(lowering, each, "exit"),
    ),
    ...only(lowering.features.work, cancelWorkOf(lowering, state)),
    run(operate("remove", VOID, lowering.active, state)),
  ]);
}

function remember(lowering: Lowering, subject: Term): readonly Statement[] {
  const { active, current, memory } = lowering;
  return perState(lowering, "remember", subject, (state) =>
    [...memory.histories]
      .filter(([history]) => history.parent === state)
      .map(([{ kind }, field]) => {
        const isKept = (inner: Term): Term =>
          kind === "history"
            ? equal(parentIn(lowering, inner), node(state))
            : and(isLeaf(lowering, inner), isInside(lowering, inner, node(state)));
        return assign(get(field, current), each("filter", active, "inner", isKept));
      }),
  );
}

function leaveInside(lowering: Lowering, domain: Term): readonly Statement[] {
  const { active, features, chart } = lowering;
  if (!features.nesting) return leave(lowering, last(active));
  const leaving = procedure(
    lowering,
    { name: "leaveInside", parameters: { outer: NODE } },
    ({ outer }) => {
      const forEachInside = (step: typeof leave, isBackwards: boolean): Statement =>
        forEach(
          "state",
          active,
          (state) => [when(isInside(lowering, state, outer), step(lowering, state))],
          isBackwards,
        );
      return [
        ...(chart.histories.length > 0 ? [forEachInside(remember, false)] : []),
        features.regions
          ? forEachInside(leave, true)
          : loop(notEqual(last(active), outer), leave(lowering, last(active))),
      ];
    },
  );
  return [runProcedure(leaving, domain)];
}

function recall(lowering: Lowering): Procedure {
  const [heading, result] = [{ name: "recall", isOwn: true }, optionalOf(NODES)];
  const comment = "The states that a history stands for. Nil for any other node.";
  return procedure(
    lowering,
    { ...heading, comment, parameters: { history: NODE }, result },
    ({ history }) => {
      const cases = [...lowering.memory.histories].map(([state, field]) => {
        const record = get(field, lowering.current);
        return {
          state,
          body: [give(toOptional(choose(isEmpty(record), initialIn(lowering, history), record)))],
        };
      });
      return orNil(
        firstOf(
          heading,
          result,
          switchesOnNode(history, cases).map((each) => [each]),
        ),
        result,
      );
    },
  );
}

export function enterInside(lowering: Lowering, domain: Term, named: Term): readonly Statement[] {
  const { features, chart } = lowering;
  if (!features.nesting) return [forEach("target", named, (target) => enter(lowering, target))];
  const comment =
    "Enters what lies between a state and the targets, and then the initial states inside those.";
  const entering = procedure(
    lowering,
    { name: "enterInside", comment, parameters: { state: NODE, targets: NODES } },
    ({ state, targets }) => {
      const wanted = local("wanted", NODES);
      const toward = childToward(lowering, state, wanted);
      const descend = (child: Term): Statement[] => [
        ...enter(lowering, child),
        ...enterInside(lowering, child, wanted),
      ];
      const intoChild = whenPresent("child", toward, descend);
      return [
        when(isLeaf(lowering, state), [give()]),
        declareMutable(wanted, targets),
        when(test("isNil", toward), [assign(wanted, initialIn(lowering, state))]),
        ...(chart.histories.length > 0
          ? [
              whenPresent("child", toward, (child) => [
                assign(wanted, orElse(call(recall(lowering), child), wanted)),
              ]),
            ]
          : []),
        features.regions
          ? when(
              isEmpty(regionsIn(lowering, state)),
              [intoChild],
              [forEach("region", regionsIn(lowering, state), descend)],
            )
          : intoChild,
      ];
    },
  );
  return [runProcedure(entering, domain, named)];
}

/** Most transitions only swap one innermost state for its sibling, and need no search among the regions. */
function isSwap(lowering: Lowering, chosen: Term): Term {
  const { struct, source, within, targets } = lowering.transition;
  const comment = "Whether it leads from one innermost state to another of the same parent.";
  const swap = procedure(
    lowering,
    { name: "isSwap", comment, parameters: { transition: struct }, result: BOOL },
    ({ transition }) => {
      const ends = [get(source, transition), at(get(targets, transition), int(0))];
      return [
        when(notEqual(count(get(targets, transition)), int(1)), [give(FALSE)]),
        give(
          and(
            ...ends.flatMap((end) => [
              equal(parentIn(lowering, end), get(within, transition)),
              isLeaf(lowering, end),
            ]),
          ),
        ),
      ];
    },
  );
  return call(swap, chosen);
}

/** Takes one transition, or a list of them where there can be rivals: all Exits, then the actions, then all Entries. */
export function take(lowering: Lowering, chosen: Term): Statement {
  const { struct, source, within, targets, action } = lowering.transition;
  const { regions, rivals, nesting } = lowering.features;
  type Phase = (transition: Term) => readonly Statement[];
  const leaving: Phase = (transition) => [
    when(moves(lowering, transition), leaveInside(lowering, get(within, transition))),
  ];
  const acting: Phase = (transition) => [
    run(operate("runIfPresent", VOID, get(action, transition))),
  ];
  const entering: Phase = (transition) => {
    const steps = enterInside(lowering, get(within, transition), get(targets, transition));
    return nesting ? [when(moves(lowering, transition), steps)] : steps;
  };
  const leavingSource: Phase = (transition) => leave(lowering, get(source, transition));
  const enteringTarget: Phase = (transition) =>
    enter(lowering, at(get(targets, transition), int(0)));

  if (!rivals) {
    const signature = { name: "take", parameters: { transition: struct } };
    const takingOne = procedure(lowering, signature, ({ transition }) => {
      const inOrder = (...phases: Phase[]): Statement[] =>
        phases.flatMap((phase) => phase(transition));
      const general = inOrder(leaving, acting, entering);
      return regions
        ? [
            when(
              isSwap(lowering, transition),
              inOrder(leavingSource, acting, enteringTarget),
              general,
            ),
          ]
        : general;
    });
    return runProcedure(takingOne, chosen);
  }
  const either =
    (short: Phase, general: Phase): Phase =>
    (transition) => [when(isSwap(lowering, transition), short(transition), general(transition))];
  const takingAll = procedure(
    lowering,
    {
      name: "take",
      comment: "All Exits, then the actions, then all Entries.",
      parameters: { transitions: listOf(struct) },
    },
    ({ transitions }) => [
      forEach("transition", transitions, either(leavingSource, leaving), true),
      forEach("transition", transitions, acting),
      forEach("transition", transitions, either(enteringTarget, entering)),
    ],
  );
  return runProcedure(
    takingAll,
    chosen.type.kind === "list" ? chosen : list(listOf(struct), chosen),
  );
}
