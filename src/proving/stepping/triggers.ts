// A chart's transitions, compiled and sorted by what fires them.
import type {
  Chart,
  ChartEvent,
  ChartState,
  ChartTransition,
  TaskOutcome,
  Trigger,
  Work as DeclaredWork,
} from "../../chart/model/chart.js";
import { rootOfEvent } from "../../chart/model/children.js";
import { asksHost } from "../../chart/model/code.js";
import { fixedEntries, routeOf } from "../../chart/model/resolved.js";
import { inChoiceOrder, rootOf, statesWithRoot } from "../../chart/model/structure.js";
import { groupBy } from "../../support/group.js";
import { memoize } from "../../support/memoize.js";
import { SearchLimit } from "../budget.js";
import type { Compiler } from "./code.js";
import type { Layout } from "./layout.js";
import { type CompiledTransition, type Offer, offerOf } from "./offers.js";

export interface Triggers {
  readonly all: readonly CompiledTransition[];
  /** The chart's own, and then each child's. */
  readonly eventless: readonly Offer[];
  /** A transition without a trigger asks a query, so even an event that nothing takes may lead on. */
  readonly asksWhenSettling: boolean;
  ofEvent(event: ChartEvent): Offer | undefined;
  ofDone(state: ChartState): Offer | undefined;
  /** A timer's, or a task's or a child's for one outcome. */
  ofWork(work: DeclaredWork, outcome: TaskOutcome): readonly CompiledTransition[];
}

/** Each event has its own copy of the `Default` transitions. */
const MOST_COPIES = 500_000;

function subjectOf(trigger: Trigger): object | string {
  switch (trigger.kind) {
    case "event":
      return trigger.event;
    case "done":
      return trigger.state;
    case "timer":
      return trigger.timer;
    case "task":
      return trigger.run;
    case "default":
    case "none":
      return trigger.kind;
  }
}

function compile(
  declared: ChartTransition,
  layout: Layout,
  compiler: Compiler,
): CompiledTransition {
  const { guard, action, targets } = declared;
  const domain = routeOf(declared)?.domain;
  const entered = domain && fixedEntries(domain, targets);
  return {
    declared,
    guard: guard && compiler.condition(guard),
    action: compiler.block(action),
    domain: domain && layout.nodeOf(domain),
    entered: entered?.map((state) => layout.nodeOf(state)),
    byRecords: new Map(),
    isTaken: false,
    patch: undefined,
  };
}

export function compileTriggers(
  chart: Chart,
  layout: Layout,
  compiler: Compiler,
  ignored?: ReadonlySet<ChartState>,
): Triggers {
  const all = statesWithRoot(chart)
    .filter((state) => !ignored?.has(state))
    .flatMap(({ transitions }) => inChoiceOrder(transitions))
    .map((each) => compile(each, layout, compiler));
  const bySubject = groupBy(all, ({ declared }) => subjectOf(declared.trigger));
  const of = (subject: object | string): readonly CompiledTransition[] =>
    bySubject.get(subject) ?? [];
  const offers = new Map<object, Offer | undefined>();
  let copies = 0;
  const offer = (subject: object, fallbacks: readonly CompiledTransition[]): Offer | undefined => {
    if (offers.has(subject)) return offers.get(subject);
    if ((copies += fallbacks.length) > MOST_COPIES)
      throw new SearchLimit("it has too many events for its many Default transitions");
    offers.set(subject, offerOf([...of(subject), ...fallbacks], layout));
    return offers.get(subject);
  };
  const byOutcome = memoize((work: DeclaredWork) =>
    groupBy(of(work), ({ declared: { trigger } }) =>
      trigger.kind === "task" ? trigger.outcome : "done",
    ),
  );
  const byRoot = (subject: string): Map<ChartState, readonly CompiledTransition[]> =>
    groupBy(of(subject), ({ declared }) => rootOf(declared.source));
  const defaults = byRoot("default");
  return {
    all,
    eventless: [...byRoot("none").values()].flatMap((own) => offerOf(own, layout) ?? []),
    asksWhenSettling: of("none").some(({ declared: { guard } }) => guard && asksHost(guard)),
    ofEvent: (event) => offer(event, defaults.get(rootOfEvent(chart, event)) ?? []),
    ofDone: (state) => offer(state, []),
    ofWork: (work, outcome) => byOutcome(work).get(outcome) ?? [],
  };
}
