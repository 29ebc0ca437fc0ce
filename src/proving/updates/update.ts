// Which parts of a chart go on from which parts of its earlier version, by the rules in docs/behaviour.md.
import { labelOf } from "../../chart/lowering/support-code/timer-matching.js";
import type { Chart, ChartState, Timer, Variable } from "../../chart/model/chart.js";
import { allNamesOf, predecessorAmong } from "../../chart/model/former-names.js";
import { isTop } from "../../chart/model/structure.js";
import { timersOf } from "../../chart/model/timers.js";
import { memoize } from "../../support/memoize.js";
import { type Work, layoutOf } from "../stepping/layout.js";
import type { TimerOrder } from "../stepping/setting.js";

/** Both have all the parts of their children. */
export interface Update {
  readonly before: Chart;
  readonly after: Chart;
}

/** Each saved variable whose value an earlier one gives, with that one. */
export const savedVariablesOf = memoize(
  ({ before, after }: Update): ReadonlyMap<Variable, Variable> => {
    const saved = before.variables.filter(({ isSaved }) => isSaved);
    return new Map(
      after.variables.flatMap((variable) => {
        const earlier = variable.isSaved ? predecessorAmong(saved, variable) : undefined;
        return earlier ? [[variable, earlier] as const] : [];
      }),
    );
  },
);

/** The states whose timers and tasks a snapshot may list under this one's name. One that has that name itself comes first. */
export function predecessorsOf(state: ChartState, { before }: Update): ChartState[] {
  if (isTop(state)) return [before.root];
  return allNamesOf(state).flatMap(
    (name) => before.states.find((each) => each.name === name) ?? [],
  );
}

/** By its written delay, or else by its position. */
export function earlierTimer(
  timer: Timer,
  owner: ChartState,
  earlierOwner: ChartState,
): Timer | undefined {
  const [timers, earlier] = [timersOf(owner), timersOf(earlierOwner)];
  const alike = (own: Timer): Timer | undefined =>
    earlier.find((each) => labelOf(each) === labelOf(own));
  const atPosition = earlier.length > timers.length ? undefined : earlier[timer.position - 1];
  return (
    alike(timer) ?? (timers.some((other) => alike(other) === atPosition) ? undefined : atPosition)
  );
}

/** What still holds of the order of timers, where some go on from deadlines that the earlier version set. */
export function timerOrderAfter(update: Update): TimerOrder {
  const [earlierWork, { work }] = [layoutOf(update.before).work, layoutOf(update.after)];
  const sourcesOf = memoize(({ declared, owner: { state } }: Work): Work[] =>
    predecessorsOf(state, update).flatMap((earlierOwner) => {
      const timer =
        declared.kind === "timer" ? earlierTimer(declared, state, earlierOwner) : undefined;
      return earlierWork.find((each) => each.declared === timer) ?? [];
    }),
  );
  const keepsDelay = (timer: Work): boolean =>
    sourcesOf(timer).every(({ delay }) => delay === timer.delay);
  const staysBefore = (first: Work, second: Work): boolean => {
    if (!keepsDelay(first) || !keepsDelay(second)) return false;
    const [source, ...others] = sourcesOf(first);
    const isInheritedToo = (each: Work): boolean =>
      source !== undefined &&
      others.length === 0 &&
      each.earlier.includes(source) &&
      predecessorsOf(first.owner.state, update).length === 1;
    return sourcesOf(second).every(isInheritedToo);
  };
  return {
    earlier: work.map((timer) => timer.earlier.filter((other) => staysBefore(other, timer))),
    delays: work.map((timer) => (keepsDelay(timer) ? timer.delay : undefined)),
  };
}
