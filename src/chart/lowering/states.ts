// Entering and exiting states. Each state's steps are written once, and a transition only calls them,
// so the code grows with the number of states and transitions and not with their product.
import { capitalize } from "../../emit/naming/names.js";
import type { ChartState, ChartTransition } from "../model/chart.js";
import { childRunsIn, familyOf, timersAndTasksOf } from "../model/children.js";
import { childToward, hasSlot, isRegion, routeOf, watchedStatesOf } from "../model/resolved.js";
import {
  ancestorsOf,
  canBeDone,
  initialOf,
  isEnding,
  isHistory,
  isInside,
  rootOf,
  statesEntered,
} from "../model/structure.js";
import { INT } from "../model/types.js";
import {
  FALSE,
  INTS,
  NO_STATE,
  TRUE,
  VOID,
  assign,
  call,
  forEach,
  get,
  list,
  listOf,
  node,
  run,
  runProcedure,
  when,
} from "../program/build.js";
import type { Statement, Term } from "../program/program.js";
import { weightOf } from "../program/walk.js";
import { stepContext } from "./code.js";
import { type Lowering, noting } from "./context.js";
import { TURNS, assignVariable, candidatesForInnermost, fieldIn, isActive } from "./memory.js";
import { once, procedure } from "./procedures.js";
import {
  extract,
  extractTerm,
  inSequence,
  logic,
  longList,
  nodeList,
  switchesOn,
} from "./splitting.js";
import { lowerBlock } from "./statements.js";
import { innermostAmong, keyOf, statesToward, wordForState } from "./support-code/tree.js";
import { startWorkLater, stopWork } from "./support-code/work-list.js";

/** A longer way to a target is found at run time, in the tree of states. */
const MOST_ENTRY_STEPS = 12;

/** A call of the procedure with this body. A body of one plain statement, or of none, stands in its place. */
function stepOf(
  lowering: Lowering,
  verb: string,
  state: ChartState,
  bodyOf: () => readonly Statement[],
): readonly Statement[] {
  return once(lowering, `${verb} ${keyOf(state)}`, () => {
    const body = bodyOf();
    const [first] = body;
    const isPlain = (statement: Statement): boolean =>
      weightOf([statement]) <= 4 && statement.kind !== "if" && statement.kind !== "switch";
    if (!first || (body.length === 1 && isPlain(first))) return body;
    const heading = { name: verb + wordForState(state), topic: state };
    return [run(extract(heading, VOID, inSequence(heading, body)))];
  });
}

function blockOf(
  lowering: Lowering,
  state: ChartState,
  kind: "entry" | "exit",
): readonly Statement[] {
  const block = lowerBlock(state[kind], stepContext(lowering, state));
  return block.length > 0 ? [...noting(lowering, { kind, state }), ...block] : [];
}

/** Records in the memory that a state has become active, or is so no more. */
function mark(
  { memory, current }: Lowering,
  state: ChartState,
  isNowActive: boolean,
): readonly Statement[] {
  if (memory.regionFlags.has(state))
    return [assign(fieldIn(memory.regionFlags, state, current), isNowActive ? TRUE : FALSE)];
  if (!state.parent || isRegion(state)) return [];
  return [
    assign(fieldIn(memory.slots, state.parent, current), isNowActive ? node(state) : NO_STATE),
  ];
}

function isDone(lowering: Lowering, state: ChartState): Term {
  const heading = { name: `is${capitalize(state.name)}Done`, topic: state };
  if (state.kind !== "parallel") {
    const finals = state.children.filter(({ kind }) => kind === "final");
    return logic(
      heading,
      "||",
      finals.map((final) => isActive(lowering.memory, final, lowering.current)),
    );
  }
  return once(lowering, `done ${state.name}`, () =>
    extractTerm(
      heading,
      logic(
        heading,
        "&&",
        state.children.map((region) => isDone(lowering, region)),
      ),
    ),
  );
}

/** Raises `done` for a state that has entered a final child, and for each parallel state that is done with it. */
function completion(lowering: Lowering, state: ChartState): readonly Statement[] {
  const around = ancestorsOf(state);
  const parallels = around.slice(
    0,
    around.findIndex(({ kind }) => kind !== "parallel"),
  );
  return [state, ...parallels.filter(canBeDone)].flatMap((each) => {
    const raising = lowering.raise(lowering, { kind: "done", state: each }, []);
    return each === state || raising.length === 0 ? raising : when(isDone(lowering, each), raising);
  });
}

function setTurn({ memory, current }: Lowering, root: ChartState, turn: Term): Statement {
  return assign(fieldIn(memory.turns, root, current), turn);
}

/** It does no harm to a child that is not running. */
function endChildrenOf(lowering: Lowering, state: ChartState): Statement[] {
  return childRunsIn(state).flatMap(({ child }) => exit(lowering, child.chart.root));
}

function finish(lowering: Lowering, root: ChartState): readonly Statement[] {
  if (root.isChild) return [setTurn(lowering, root, TURNS.done)];
  return [
    ...endChildrenOf(lowering, root),
    assign(get(lowering.memory.finished, lowering.current), TRUE),
  ];
}

/** Enters the state alone, and nothing inside it. */
export function enter(lowering: Lowering, state: ChartState): readonly Statement[] {
  const afterEntry = (): readonly Statement[] => {
    if (isEnding(state))
      return [...blockOf(lowering, state, "exit"), ...finish(lowering, rootOf(state))];
    return state.kind === "final" && state.parent ? completion(lowering, state.parent) : [];
  };
  return stepOf(lowering, "enter", state, () => [
    ...mark(lowering, state, true),
    ...(timersAndTasksOf(state).length > 0
      ? [runProcedure(startWorkLater(lowering.support), node(state))]
      : []),
    ...childRunsIn(state).map(({ child }) => setTurn(lowering, child.chart.root, TURNS.start)),
    ...blockOf(lowering, state, "entry"),
    ...afterEntry(),
  ]);
}

/** The histories' records, as the support code takes them. */
export function recordsIn({ memory, current }: Lowering): Term {
  return longList(
    { name: "records" },
    listOf(INTS),
    [...memory.records.values()].map((field) => get(field, current)),
  );
}

function enterByTree(
  lowering: Lowering,
  outer: ChartState,
  wanted: readonly ChartState[],
): Statement {
  const heading = {
    name: "enterToward",
    comment: "For a history or a long way: finds the states to enter in the tree.",
  };
  const entering = procedure(
    lowering,
    { ...heading, parameters: { within: INT, targets: INTS } },
    ({ within, targets }) => [
      forEach(
        "state",
        call(statesToward(lowering.support), within, targets, recordsIn(lowering)),
        (state) =>
          inSequence(
            heading,
            switchesOn(
              state,
              lowering.chart.states
                .filter(({ parent }) => parent)
                .map((each) => ({
                  label: node(each),
                  body: enter(lowering, each),
                })),
            ),
          ),
      ),
    ],
  );
  return runProcedure(entering, node(outer), nodeList(wanted));
}

/** Gives up, with undefined, on a way that takes more than `room` steps. */
function stepsToward(
  lowering: Lowering,
  outer: ChartState,
  targets: readonly ChartState[],
  room: number,
): Statement[] | undefined {
  if (targets.some((target) => isHistory(target) && target.parent === outer))
    return [enterByTree(lowering, outer, targets)];
  const children =
    outer.kind === "parallel"
      ? outer.children
      : targets.slice(0, 1).flatMap((target) => childToward(outer, target) ?? []);
  if (children.length > room) return undefined;
  const steps: Statement[] = [];
  for (const child of children) {
    const inside = targets.filter((target) => isInside(target, child));
    const inner =
      inside.length > 0
        ? stepsToward(lowering, child, inside, room - children.length)
        : enterInitial(lowering, child);
    if (!inner) return undefined;
    steps.push(...enter(lowering, child), ...inner);
  }
  return steps;
}

/** Enters what lies between an active state and the targets, and then the initial states inside those. */
export function enterToward(
  lowering: Lowering,
  outer: ChartState,
  targets: readonly ChartState[],
): readonly Statement[] {
  const inside = targets.filter((target) => isInside(target, outer));
  if (inside.length === 0) return enterInitial(lowering, outer);
  return (
    stepsToward(lowering, outer, inside, MOST_ENTRY_STEPS) ?? [enterByTree(lowering, outer, inside)]
  );
}

function enterInitial(lowering: Lowering, state: ChartState): readonly Statement[] {
  return stepOf(lowering, "enterInside", state, () => {
    const initial = initialOf(state);
    return initial.length > 0
      ? enterToward(lowering, state, initial)
      : state.children.flatMap((region) => [
          ...enter(lowering, region),
          ...enterInitial(lowering, region),
        ]);
  });
}

export function enterChart(lowering: Lowering): readonly Statement[] {
  const { chart } = lowering;
  // The memory begins with the initial states, but no Entry may find one of them active before its turn.
  const early = statesEntered(chart.root, []).filter((state) => watchedStatesOf(chart).has(state));
  return [
    ...early.flatMap((state) => mark(lowering, state, false)),
    ...enterRoot(lowering, chart.root),
  ];
}

export function enterRoot(lowering: Lowering, root: ChartState): readonly Statement[] {
  return [...enter(lowering, root), ...enterToward(lowering, root, initialOf(root))];
}

/** A child that has ended leaves nothing in the memory. */
function forgetChild(lowering: Lowering, root: ChartState): Statement[] {
  const { chart, memory, current } = lowering;
  const { variables = [], histories = [] } =
    familyOf(chart).find((each) => each.root === root) ?? {};
  return [
    ...variables.flatMap((variable) =>
      assignVariable(memory, variable, current, memory.variables.get(variable)?.initial as Term),
    ),
    ...histories.map((history) => assign(fieldIn(memory.records, history, current), list(INTS))),
    setTurn(lowering, root, TURNS.none),
  ];
}

function remember({ memory, current, support }: Lowering, state: ChartState): Statement[] {
  const kept = ({ kind }: ChartState): Term => {
    if (kind === "deep history")
      return call(innermostAmong(support), candidatesForInnermost(memory, [state], current));
    return hasSlot(state)
      ? list(INTS, fieldIn(memory.slots, state, current))
      : nodeList(state.children);
  };
  return [...memory.records]
    .filter(([history]) => history.parent === state)
    .map(([history, field]) => assign(get(field, current), kept(history)));
}

function exitChildren(lowering: Lowering, state: ChartState): readonly Statement[] {
  if (!hasSlot(state))
    return state.children.toReversed().flatMap((region) => exit(lowering, region));
  const cases = state.children.map((child) => ({
    label: node(child),
    body: exit(lowering, child),
  }));
  return switchesOn(fieldIn(lowering.memory.slots, state, lowering.current), cases);
}

function exitInside(lowering: Lowering, state: ChartState): readonly Statement[] {
  return stepOf(lowering, "exitInside", state, () => exitChildren(lowering, state));
}

/**
 * Exits whatever is active inside the state, and then the state. Its parent's slot still names it afterwards,
 * unless code could notice: that slot is about to be set, or to be cleared by the parent's exit.
 */
export function exit(lowering: Lowering, state: ChartState): readonly Statement[] {
  const { chart, memory, current, support } = lowering;
  return stepOf(lowering, "exit", state, () => [
    ...remember(lowering, state),
    ...(state.transitions.some((each) => routeOf(each)?.domain === state)
      ? exitInside
      : exitChildren)(lowering, state),
    ...(hasSlot(state) ? [assign(fieldIn(memory.slots, state, current), NO_STATE)] : []),
    ...endChildrenOf(lowering, state),
    ...(isEnding(state) ? [] : blockOf(lowering, state, "exit")),
    ...(timersAndTasksOf(state).length > 0 ? [runProcedure(stopWork(support), node(state))] : []),
    ...(state.isChild ? forgetChild(lowering, state) : []),
    ...(watchedStatesOf(chart).has(state) ? mark(lowering, state, false) : []),
  ]);
}

export function exitsOf(lowering: Lowering, transition: ChartTransition): readonly Statement[] {
  const route = routeOf(transition);
  if (!route) return [];
  const { domain, exited } = route;
  return exited ? exit(lowering, exited) : exitInside(lowering, domain);
}

export function entriesOf(lowering: Lowering, transition: ChartTransition): readonly Statement[] {
  const route = routeOf(transition);
  return route ? enterToward(lowering, route.domain, transition.targets) : [];
}
