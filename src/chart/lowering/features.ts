import { zip } from "../../support/group.js";
import type { Chart } from "../model/chart.js";
import { timersAndTasksOf } from "../model/children.js";
import { asksHost } from "../model/code.js";
import { allStatements, statesWithRoot, transitionsOf } from "../model/structure.js";
import { hasStreams } from "../model/tasks.js";
import { sameType } from "../model/types.js";
import type { Features, Traits } from "../program/program.js";
import { canBeLong } from "./memory.js";

/** What the support code must have for a chart, which has all the parts of its children. */
export function featuresOf(
  chart: Chart,
  { hostThrows, canResume = false, isReplayed }: Traits,
): Features {
  const work = statesWithRoot(chart).flatMap(timersAndTasksOf);
  const children = chart.children.length > 0;
  const runs = work.filter((each) => each.kind === "run");
  const triggers = new Set(transitionsOf(chart).map(({ trigger }) => trigger.kind));
  // Java's API names a type of the support code for streams, even if no state runs one.
  const streams = hasStreams(chart);
  const hasTasks = streams || runs.length > 0;
  return {
    nesting: chart.histories.length > 0 || chart.states.some(({ children }) => children.length > 0),
    timers: runs.length < work.length,
    tasks: hasTasks,
    streams,
    reasons: runs.some(({ task }) => task.failure),
    repeating: runs.some(({ task }) => canResume || task.isRepeatable),
    work: hasTasks || work.length > 0,
    missingArguments: runs.some(({ args, task }) =>
      zip(args, task.parameters).some(
        ([argument, { type }]) =>
          !sameType(argument.type, type) || (hostThrows && asksHost(argument)),
      ),
    ),
    children,
    eventless: children || triggers.has("none"),
    raising:
      children || triggers.has("done") || allStatements(chart).some(({ kind }) => kind === "raise"),
    finishing: chart.root.children.some(({ kind }) => kind === "final"),
    tracing: chart.traceLength !== undefined && !isReplayed,
    renaming: [chart, ...chart.states, ...chart.histories].some(({ formerNames }) => formerNames),
    longValues: chart.variables.some(canBeLong),
    entries:
      children ||
      hasTasks ||
      work.length + chart.histories.length > 0 ||
      (canResume && triggers.has("none")) ||
      chart.variables.some(({ isSaved }) => canResume || isSaved),
  };
}
