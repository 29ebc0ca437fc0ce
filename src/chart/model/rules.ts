// What is wrong with a chart whose names and types are all right.
import { type Diagnostic, error, warning } from "../../diagnostics/diagnostic.js";
import { lineOf } from "../../diagnostics/problem.js";
import { repeats } from "../../support/group.js";
import type { Chart, ChartState, ChartTransition, HostMember } from "./chart.js";
import { isChild } from "./children.js";
import { partsOf } from "./code.js";
import { describeGuard, describeTarget, describeTrigger } from "./describe.js";
import { leakedSecrets } from "./secrets.js";
import {
  allExpressions,
  allStatements,
  ancestorsOf,
  areInDifferentRegions,
  domainOf,
  isInside,
  statesEntered,
  statesWithRoot,
  transitionsOf,
  triggerKeyOf,
} from "./structure.js";

/** No state has two transitions with one trigger and one guard. */
function repeatedTransitions(chart: Chart): Diagnostic[] {
  const keyOf = (each: ChartTransition): string => `${triggerKeyOf(each)} ${describeGuard(each)}`;
  return statesWithRoot(chart).flatMap(({ transitions }) =>
    repeats(transitions, keyOf).map(([again, first]) => {
      const line = lineOf(first.span);
      if (again.guard) {
        const message = `The transition on line ${line} has this guard too, and comes first.`;
        return warning("dead-guard", again.guard.span, message, "Change or remove one of them.");
      }
      const trigger =
        again.trigger.kind === "none" ? "without a trigger" : `for ${describeTrigger(again)}`;
      const message = `Line ${line} has an unguarded transition ${trigger} already.`;
      return error("ambiguous-transition", again.span, message, "Give one of them a guard.");
    }),
  );
}

function causeOfFailure(task: HostMember): string {
  if (isChild(task)) return ", as it may after an update of the app";
  return task.isRepeatable ? "" : ", as it does when the app is killed";
}

/** Every task that runs has a transition for its failure. */
function unhandledFailures(chart: Chart): Diagnostic[] {
  const handled = new Set(
    transitionsOf(chart).flatMap(({ trigger }) =>
      trigger.kind === "task" && trigger.outcome === "failed" ? trigger.run : [],
    ),
  );
  return statesWithRoot(chart).flatMap(({ work }) =>
    work.flatMap((run) =>
      run.kind === "run" && !handled.has(run)
        ? warning(
            "unhandled-failure",
            run.span,
            `Nothing happens if ${run.task.name} fails${causeOfFailure(run.task)}.`,
            `Add a transition ${run.task.name}.failed to this state.`,
          )
        : [],
    ),
  );
}

/** Some chain of transitions leads to every state, if guards are left aside. */
function unreachableStates(chart: Chart): Diagnostic[] {
  const reached = new Set<ChartState>([chart.root, ...statesEntered(chart.root, [])]);
  const reach = (states: readonly ChartState[]): void =>
    states.forEach((each) => reached.add(each));
  for (const { transitions } of reached) {
    for (const transition of transitions.filter(({ targets }) => targets.length > 0)) {
      reach(statesEntered(domainOf(transition), transition.targets));
      // A shallow history enters a child that was reached before, but by that child's own initial state.
      for (const target of transition.targets.filter(({ kind }) => kind === "history"))
        for (const child of target.parent?.children ?? []) reach(statesEntered(child, []));
    }
  }
  return chart.states
    .filter((state) => !reached.has(state) && ancestorsOf(state).every((each) => reached.has(each)))
    .map(({ name, span }) =>
      warning(
        "unreachable-state",
        span,
        `Nothing leads to ${name}.`,
        "Add a transition to it, or remove it.",
      ),
    );
}

/** Something raises every private event. */
function unraisedEvents(chart: Chart): Diagnostic[] {
  const raised = new Set(
    allStatements(chart).flatMap((each) => (each.kind === "raise" ? each.event : [])),
  );
  return chart.events
    .filter((event) => event.isPrivate && !raised.has(event))
    .map(({ name, span }) =>
      warning(
        "no-effect",
        span,
        `${name} is private, and nothing raises it.`,
        "Raise it, or let the host send it.",
      ),
    );
}

/** A transition from one region to another says `reenter`, since it does more than it seems to. */
function crossingTransitions(chart: Chart): Diagnostic[] {
  return transitionsOf(chart).flatMap(({ source, targets, reenters, span }) => {
    const other = targets.find((target) => areInDifferentRegions(source, target));
    const parallel = other && ancestorsOf(source).find((state) => isInside(other, state));
    if (!parallel || reenters) return [];
    return warning(
      "restarts-regions",
      span,
      `${other.name} is in another region, so this leaves ${parallel.name} and enters it again. Every region starts over, with its timers and tasks.`,
      `Raise an event for the other region to take. If the restart is meant, write ${describeTarget({ targets, reenters: true })}.`,
    );
  });
}

/** Something reads every `let`. One that nothing reads is never worked out, so it asks no query. */
function unusedLocals(chart: Chart): Diagnostic[] {
  const declared = allStatements(chart).flatMap((each) => (each.kind === "let" ? each.local : []));
  if (declared.length === 0) return [];
  const used = new Set(
    allExpressions(chart)
      .flatMap((each) => partsOf(each))
      .flatMap((part) => (part.kind === "local" ? part.local : [])),
  );
  return declared
    .filter((local) => !used.has(local))
    .map(({ name, span }) =>
      warning("no-effect", span, `Nothing reads ${name}.`, "Use it, or remove the let."),
    );
}

const RULES = [repeatedTransitions, crossingTransitions];
/** These report that something is absent, and it may be in a part that has errors. */
const RULES_FOR_A_WHOLE_CHART = [
  unhandledFailures,
  unreachableStates,
  unraisedEvents,
  unusedLocals,
  leakedSecrets,
];

export function applyChartRules(chart: Chart): Diagnostic[] {
  const rules = chart.isPartial ? RULES : [...RULES, ...RULES_FOR_A_WHOLE_CHART];
  return rules.flatMap((rule) => rule(chart));
}
