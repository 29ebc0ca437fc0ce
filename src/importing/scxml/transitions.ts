// An SCXML state's transitions, written out for each event that they take.
import type { ChartState } from "../../chart/model/chart.js";
import { describeTarget } from "../../chart/model/describe.js";
import { canBeDone, isHistory, isInside } from "../../chart/model/structure.js";
import { groupBy } from "../../support/group.js";
import {
  type Choice,
  type Sketch,
  type SketchState,
  transitionText,
  upToUnguarded,
} from "../sketch.js";
import type { Content } from "./content.js";
import type { DataModel } from "./data.js";
import { doneEventOf, prefixesMatching, prefixesOf } from "./events.js";
import { type StateTree, childrenOf } from "./states.js";
import type { Element } from "./xml.js";

interface Transition extends Choice {
  readonly element: Element;
  readonly prefixes: readonly string[];
  readonly target: string;
  readonly action: readonly string[];
}

interface Trigger {
  readonly text: string;
  /** For `Name.done`. */
  readonly done?: ChartState;
}

/** Wildcards can make as many as there are events times transitions. */
const MOST_WRITTEN = 100_000;

/** SCXML leaves only the states around the source and those that the history stands for, which a chart cannot know in advance. */
function dependsOnRecord(source: ChartState, isInternal: boolean, target: ChartState): boolean {
  const { parent = target, kind, initial } = target;
  const mayLeadDeep =
    kind === "deep history" || initial.some((each) => each.parent !== parent || isHistory(each));
  const isSheltered = source.parent !== parent || (isInternal && source.children.length > 0);
  return isHistory(target) && isInside(source, parent) && isSheltered && mayLeadDeep;
}

export class Transitions {
  /** The triggers that have been written. */
  readonly written = new Set<string>();
  private readonly byPrefix: ReadonlyMap<string, readonly { readonly trigger: Trigger }[]>;
  private count = 0;

  constructor(
    private readonly sketch: Sketch,
    private readonly tree: StateTree,
    private readonly data: DataModel,
    private readonly content: Content,
    events: ReadonlyMap<string, string>,
  ) {
    const ids = new Map([...tree.byId].map(([id, state]) => [state, id]));
    const triggers = [
      ...[...events].map(([event, text]) => [event, { text }] as const),
      ...sketch.states
        .filter(canBeDone)
        .map(
          (done) =>
            [doneEventOf(ids.get(done) ?? " "), { text: `${done.name}.done`, done }] as const,
        ),
    ];
    this.byPrefix = groupBy(
      triggers.flatMap(([event, trigger]) =>
        prefixesMatching(event).map((prefix) => ({ prefix, trigger })),
      ),
      ({ prefix }) => prefix,
    );
  }

  addTo(state: SketchState, element: Element): void {
    const all = childrenOf(element, "transition").map((each) => this.read(state, each));
    const hasWildcard = ({ prefixes }: Transition): boolean => prefixes.includes("");
    const triggersOf = (prefixes: readonly string[]): Trigger[] => [
      ...new Set(
        prefixes.flatMap(
          (prefix) => this.byPrefix.get(prefix)?.map(({ trigger }) => trigger) ?? [],
        ),
      ),
    ];
    // A `*` is written out only for the events that this state names, and for those that `Default` does not take.
    const underWildcard = all.some(hasWildcard)
      ? triggersOf([...all.flatMap(({ prefixes }) => prefixes.filter(Boolean)), "done.state"])
      : [];
    const takers = all.flatMap((transition) =>
      (hasWildcard(transition) ? underWildcard : triggersOf(transition.prefixes)).map(
        (trigger) => ({ trigger, transition }),
      ),
    );
    this.write(
      state,
      { text: "" },
      all.filter(({ prefixes }) => prefixes.length === 0),
    );
    for (const [trigger, own] of groupBy(takers, (each) => each.trigger)) {
      const transitions = own.map(({ transition }) => transition);
      // `Default` is tried after a named event's own transitions, and so stands for the wildcards that come last.
      const end = trigger.done
        ? transitions.length
        : transitions.findLastIndex((each) => !hasWildcard(each)) + 1;
      this.write(state, trigger, transitions.slice(0, end));
    }
    this.write(state, { text: "Default" }, all.filter(hasWildcard));
  }

  private write(
    state: SketchState,
    { text: trigger, done }: Trigger,
    transitions: readonly Transition[],
  ): void {
    for (const transition of upToUnguarded(transitions)) {
      const { element, target, action } = transition;
      // A chart raises it when the inner one is done last, and SCXML does not.
      if (done?.kind === "parallel" && done.children.some(({ kind }) => kind === "parallel"))
        this.sketch.refuse(
          element.span,
          `Waiting for ${done.name}, a parallel state with a parallel region,`,
          "Put that region inside a <state>.",
        );
      if (++this.count === MOST_WRITTEN)
        this.sketch.refuse(element.span, `Over ${MOST_WRITTEN} transitions`, "Split the machine.");
      if (this.count >= MOST_WRITTEN) return;
      this.written.add(trigger);
      state.lines.push({
        text: transitionText(trigger, transition, target, action),
        span: element.span,
      });
    }
  }

  private read(source: SketchState, element: Element): Transition {
    const targets = this.tree.named(element, "target");
    const isInternal = element.attributes.get("type") === "internal";
    if (targets.some((target) => dependsOnRecord(source, isInternal, target)))
      this.sketch.refuse(
        element.span,
        "A transition to a deep history from far inside its own state",
      );
    const reenters =
      !isInternal &&
      source.parent !== undefined &&
      source.kind === "state" &&
      targets.every((target) => isInside(target, source));
    return {
      element,
      prefixes: prefixesOf(element),
      guard: this.data.condition(element),
      target: describeTarget({ targets, reenters }),
      action: this.content.statementsOf(element.children),
    };
  }
}
