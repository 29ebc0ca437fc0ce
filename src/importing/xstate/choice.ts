// Where XState chooses other transitions than a chart would.
import type { ChartState } from "../../chart/model/chart.js";
import {
  ancestorsOf,
  areInDifferentRegions,
  canBeDone,
  isInside,
} from "../../chart/model/structure.js";
import { type Sketch, upToUnguarded } from "../sketch.js";
import type { Handlers, Transition } from "./handlers.js";

/** The event's own, and then the wildcards that take it, the longest first. */
export function descriptorsOf(event: string): string[] {
  const words = event.split(".");
  return [
    event,
    ...words.map((_, index) => `${words.slice(0, words.length - index).join(".")}.*`),
    "*",
  ];
}

export function transitionsFor({ on }: Handlers, event: string): readonly Transition[] {
  return upToUnguarded(descriptorsOf(event).flatMap((descriptor) => on.get(descriptor) ?? []));
}

function isParallel({ kind }: ChartState): boolean {
  return kind === "parallel";
}

/**
 * Once a region takes an event, XState asks no state around it. A chart's other regions still do, and both transitions
 * fire unless they conflict. This is the condition on which the outer state must be passed over, if there is one.
 */
export function conditionToYield(
  outer: Handlers,
  event: string,
  takers: readonly Handlers[],
): string | undefined {
  if (outer.state.children.length === 0) return undefined;
  const stays = (handlers: Handlers): boolean =>
    transitionsFor(handlers, event).some(({ target }) => target === "nil");
  const inner = takers.filter(
    ({ state }) =>
      isInside(state, outer.state) &&
      ancestorsOf(state).some((each) => isParallel(each) && !isInside(outer.state, each)),
  );
  // A region outside may overrule the inner transition, and then nothing would conflict with the outer one.
  const mayBothFire = ancestorsOf(outer.state).some(isParallel) || [outer, ...inner].some(stays);
  if (inner.length === 0 || !mayBothFire) return undefined;
  const conditions = inner.map((handlers) => {
    const guards = transitionsFor(handlers, event).map(({ guard }) => guard);
    const place = `in(${handlers.state.name})`;
    return guards.includes(undefined) ? `!${place}` : `!(${place} && (${guards.join(" || ")}))`;
  });
  return conditions.join(" && ");
}

/** XState's `*` also takes its own events for timers, actors and states that are done. A chart's `Default` takes none of them. */
export function checkWildcards(sketch: Sketch, all: readonly Handlers[]): void {
  const isSure = (transitions: readonly Transition[]): boolean =>
    transitions.some(({ guard }) => guard === undefined);
  const hasAlways = all.some(({ always }) => always.length > 0);
  const sources = all.flatMap(({ state, ends, onDone }) => {
    const isDone = state.parent !== undefined && canBeDone(state);
    const lists = [...ends.values(), ...(isDone ? [onDone] : [])];
    return lists.length > 0
      ? { state, isTaken: lists.every(isSure), mayMoveOn: isDone && hasAlways }
      : [];
  });
  for (const { state, on } of all) {
    const [wildcard] = on.get("*") ?? [];
    const heard =
      wildcard &&
      sources.find(
        (source) =>
          source.mayMoveOn ||
          isInside(state, source.state) ||
          areInDifferentRegions(state, source.state) ||
          (!source.isTaken && (source.state === state || isInside(source.state, state))),
      );
    if (heard)
      sketch.refuse(
        wildcard.span,
        `A * that would also take XState's own events of ${heard.state.name}`,
        "Name the events.",
      );
  }
}

export function checkAlways(sketch: Sketch, all: readonly Handlers[]): void {
  const owners = all.filter(({ always }) => always.length > 0);
  // Such states are left in the step after the one that enters them, and so they are in written order.
  const isPassedThrough = ({ state, always }: Handlers): boolean =>
    state.children.length === 0 && upToUnguarded(always).at(-1)?.guard === undefined;
  const inRegions = owners.filter(({ state }) => ancestorsOf(state).some(isParallel));
  for (const own of owners) {
    const stays = upToUnguarded(own.always).find(({ target }) => target === "nil");
    if (stays) sketch.refuse(stays.span, "An always that stays in its state");
    const rival = inRegions.find(
      (other) =>
        areInDifferentRegions(own.state, other.state) &&
        !(isPassedThrough(own) && isPassedThrough(other)),
    );
    if (rival)
      sketch.refuse(
        own.always[0]?.span ?? own.state.span,
        `An always that may fire together with that of ${rival.state.name}, in the order in which their regions last moved,`,
      );
  }
}
