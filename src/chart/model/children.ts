// A chart with its children. Each child has a copy of its chart, with a root of its own beside the parent's, so that
// the lowering and the prover see one chart with several roots:
//
//   Onboarding: PhoneEntry, VerifyingPhone { Run verify(…) }     verify: verify.Sending, verify.Entering
//
// Only the start and the end of a child tie its root to the state that runs it.
import { groupBy } from "../../support/group.js";
import { memoize } from "../../support/memoize.js";
import type {
  Chart,
  ChartEvent,
  ChartState,
  Child,
  Expression,
  HostMember,
  Property,
  Run,
  Work,
} from "./chart.js";
import { statesWithRoot } from "./structure.js";
import { BOOL } from "./types.js";

export function isChild(task: HostMember): task is Child {
  return "chart" in task;
}

/** A state's `Run` of a child. */
export interface ChildRun {
  readonly owner: ChartState;
  readonly run: Run;
  readonly child: Child;
}

export const childRunsIn = memoize((owner: ChartState): readonly ChildRun[] =>
  owner.work.flatMap((run) =>
    run.kind === "run" && isChild(run.task) ? { owner, run, child: run.task } : [],
  ),
);

/** In written order, and a chart's before those of its children. */
export function childRunsOf(chart: Chart): ChildRun[] {
  return chart.children.length > 0 ? statesWithRoot(chart).flatMap(childRunsIn) : [];
}

/** Its work, without the children. */
export function timersAndTasksOf({ work }: ChartState): Work[] {
  return work.filter((each) => each.kind === "timer" || !isChild(each.task));
}

/** Each child is followed by its own. */
function descendantsOf({ children }: Chart): Child[] {
  return children.flatMap((child) => [child, ...descendantsOf(child.chart)]);
}

function invariantsOf({ name, chart: { root, properties } }: Child): Property[] {
  return properties
    .filter(({ kind }) => kind === "always")
    .map((property) => {
      const { condition, title, span } = property;
      const isRunning: Expression = { kind: "in", state: root, type: BOOL, span };
      const holds: Expression = { kind: "value", value: true, type: BOOL, span };
      return {
        ...property,
        title: `${name}: ${title}`,
        condition: {
          kind: "conditional",
          operands: [isRunning, condition, holds],
          type: BOOL,
          span,
        },
      };
    });
}

/** The chart with all the parts of its children, however deep. Their roots are among its states. */
export const wholeOf = memoize((chart: Chart): Chart => {
  if (chart.own ?? chart.children.length === 0) return chart;
  const children = descendantsOf(chart);
  const family = [chart, ...children.map((child) => child.chart)];
  return {
    ...chart,
    own: chart,
    children,
    states: family.flatMap(statesWithRoot).slice(1),
    histories: family.flatMap(({ histories }) => histories),
    variables: family.flatMap(({ variables }) => variables),
    funcs: family.flatMap(({ funcs }) => funcs),
    members: family.flatMap(({ members }) => members),
    events: family.flatMap(({ events }) => events),
    properties: [...chart.properties, ...children.flatMap(invariantsOf)],
  };
});

/** The chart's own parts, and then each child's. */
export function familyOf(chart: Chart): Chart[] {
  return [chart.own ?? chart, ...wholeOf(chart).children.map((child) => child.chart)];
}

const rootsOfEvents = memoize(
  (chart: Chart) =>
    new Map(familyOf(chart).flatMap(({ root, events }) => events.map((event) => [event, root]))),
);

/** Only the states inside it can take the event. */
export function rootOfEvent(chart: Chart, event: ChartEvent): ChartState {
  return rootsOfEvents(chart).get(event) ?? chart.root;
}

/** The methods that the host must have, each once: the chart's own, and its children's. */
export function hostMembersOf(chart: Chart): readonly HostMember[] {
  const { members, children } = wholeOf(chart);
  if (children.length === 0) return members;
  return [...groupBy(members, ({ name }) => name).values()].map(([first]) => first);
}
