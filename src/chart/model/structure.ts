// What follows from how a chart's states are nested.
import { memoize } from "../../support/memoize.js";
import type {
  Chart,
  ChartEvent,
  ChartState,
  ChartTransition,
  Expression,
  Func,
  Statement,
} from "./chart.js";
import { expressionsOf, statementsIn } from "./code.js";
import { titleOfTask } from "./tasks.js";

export function isHistory({ kind }: ChartState): boolean {
  return kind === "history" || kind === "deep history";
}

/** The states around this one, from its parent to the root. */
export function ancestorsOf(state: ChartState): ChartState[] {
  const ancestors: ChartState[] = [];
  for (let { parent } = state; parent; { parent } = parent) ancestors.push(parent);
  return ancestors;
}

export function rootOf(state: ChartState): ChartState {
  return state.parent ? rootOf(state.parent) : state;
}

/** Whether it is the root of the chart itself, and not of a child. */
export function isTop({ parent, isChild }: ChartState): boolean {
  return !parent && !isChild;
}

/** Whether entering it finishes the chart, or the child. */
export function isEnding({ kind, parent }: ChartState): boolean {
  return kind === "final" && !parent?.parent;
}

export function isInside(state: ChartState, outer: ChartState): boolean {
  for (let { parent } = state; parent; { parent } = parent) if (parent === outer) return true;
  return false;
}

/** Whether two targets lie in different regions of one parallel state. */
export function areInDifferentRegions(a: ChartState, b: ChartState): boolean {
  const around = new Set([b, ...ancestorsOf(b)]);
  const common = [a, ...ancestorsOf(a)].find((state) => around.has(state));
  const coversAll = (state: ChartState): boolean =>
    state === common || (isHistory(state) && state.parent === common);
  return common?.kind === "parallel" && !coversAll(a) && !coversAll(b);
}

export function canBeDone({ kind, children }: ChartState): boolean {
  return kind === "parallel"
    ? children.every(canBeDone)
    : children.some((child) => child.kind === "final");
}

/** The state that a transition stays inside. It leaves every active state within that one. */
export function domainOf({
  source,
  targets,
  reenters,
}: Pick<ChartTransition, "source" | "targets" | "reenters">): ChartState {
  const candidates = [...(reenters ? [] : [source]), ...ancestorsOf(source)];
  return (
    candidates.find(
      (state) => state.kind === "state" && targets.every((target) => isInside(target, state)),
    ) ?? source
  );
}

function firstChildOf(state: ChartState): readonly ChartState[] {
  return state.kind === "parallel" ? [] : state.children.slice(0, 1);
}

/** Where entering a state leads if no target is inside it. Empty where each region goes its own way. */
export function initialOf(state: ChartState): readonly ChartState[] {
  return state.initial.length > 0 ? state.initial : firstChildOf(state);
}

/** What a history stands for before its state was ever left. It is never a history of the same state. */
export function fallbackOf(history: ChartState): readonly ChartState[] {
  const { initial, parent = history } = history;
  if (initial.length > 0) return initial;
  const sibling = parent.initial.find((state) => isHistory(state) && state.parent === parent);
  if (!sibling) return initialOf(parent);
  return sibling.initial.length > 0 ? sibling.initial : firstChildOf(parent);
}

/**
 * The states inside `state` that are entered on the way to `targets`, in order.
 * `recall` gives what a history stands for. By default none is recorded.
 */
export function statesEntered(
  state: ChartState,
  targets: readonly ChartState[],
  recall = fallbackOf,
  into: ChartState[] = [],
): ChartState[] {
  const inside = targets.filter((target) => isInside(target, state));
  const chosen = inside.length > 0 ? inside : initialOf(state);
  const history = chosen.find((target) => isHistory(target) && target.parent === state);
  const wanted = history ? recall(history) : chosen;
  const toward = wanted[0] && [wanted[0], ...ancestorsOf(wanted[0])];
  const children =
    state.kind === "parallel" ? state.children : toward?.filter(({ parent }) => parent === state);
  for (const child of children ?? []) {
    into.push(child);
    statesEntered(child, wanted, recall, into);
  }
  return into;
}

/** A part of the status: the chart's `state`, or a region's. */
export interface Lane {
  /** The root, or a region that has children. */
  readonly owner: ChartState;
  /** Its states without children and its parallel ones, outside any further region. */
  readonly states: readonly ChartState[];
}

export const lanesOf = memoize((chart: Chart): readonly Lane[] => {
  const innermost = (state: ChartState): ChartState[] =>
    state.kind === "state" && state.children.length > 0
      ? state.children.flatMap(innermost)
      : [state];
  const regions = chart.states.filter(
    ({ kind, parent, children }) =>
      kind === "state" && parent?.kind === "parallel" && children.length > 0,
  );
  return [chart.root, ...regions].map((owner) => ({ owner, states: innermost(owner) }));
});

export function statesWithRoot(chart: Chart): ChartState[] {
  return [chart.root, ...chart.states];
}

export const transitionsOf = memoize((chart: Chart): readonly ChartTransition[] =>
  statesWithRoot(chart).flatMap(({ transitions }) => transitions),
);

export function publicEventsOf({ events }: Chart): ChartEvent[] {
  return events.filter(({ isPrivate }) => !isPrivate);
}

/** The transitions of one trigger and state, in the order in which they are tried. */
export function inChoiceOrder(transitions: readonly ChartTransition[]): ChartTransition[] {
  return [
    ...transitions.filter(({ guard }) => guard),
    ...transitions.filter(({ guard }) => !guard),
  ];
}

/** The same for every transition that one event, timer or result may fire. */
export function triggerKeyOf({ trigger }: Pick<ChartTransition, "trigger">): string {
  switch (trigger.kind) {
    case "event":
      return trigger.event.name;
    case "default":
      return "Default";
    case "none":
      return "";
    case "done":
      return `${trigger.state.name}.done`;
    case "timer":
      return `after ${trigger.timer.position}`;
    case "task":
      return `${titleOfTask(trigger.run.task)}.${trigger.outcome}`;
  }
}

export const allStatements = memoize((chart: Chart): readonly Statement[] =>
  statementsIn(
    statesWithRoot(chart).flatMap(({ entry, exit, transitions }) =>
      entry.concat(
        exit,
        transitions.flatMap(({ action }) => action),
      ),
    ),
  ),
);

/** The funcs without parameters, which are members of the status. A `%types` file has no status. */
export function statusFuncsOf({ isTypes, funcs }: Chart): Func[] {
  return isTypes ? [] : funcs.filter(({ parameters }) => parameters.length === 0);
}

/** The call of a func without parameters. */
export const callOf = memoize((func: Func): Expression => ({
  kind: "call",
  func,
  operands: [],
  type: func.result,
  span: func.span,
}));

/** Every guard, delay, argument, operand of a statement, and first value that reads an input. */
export const codeOf = memoize((chart: Chart): readonly Expression[] => [
  ...transitionsOf(chart).flatMap(({ guard }) => guard ?? []),
  ...statesWithRoot(chart).flatMap(({ work }) =>
    work.flatMap((each) => (each.kind === "timer" ? each.amount : each.args)),
  ),
  ...allStatements(chart).flatMap(expressionsOf),
  ...chart.variables.flatMap(({ firstValue }) => firstValue ?? []),
]);

/** Those, and the body of each func. */
export function allExpressions(chart: Chart, funcs = chart.funcs): readonly Expression[] {
  return [...codeOf(chart), ...funcs.map(({ body }) => body)];
}
