// What `whip verify` reports without being asked.
import { BUILT_INS } from "../../chart/builtins/table.js";
import type { Chart, ChartState, ChartTransition, Expression } from "../../chart/model/chart.js";
import { isChild } from "../../chart/model/children.js";
import { partsOf } from "../../chart/model/code.js";
import { describeExpression, describeOwnTransition } from "../../chart/model/describe.js";
import { allExpressions, isTop, rootOf, transitionsOf } from "../../chart/model/structure.js";
import { titleOfTask } from "../../chart/model/tasks.js";
import { isWhole } from "../../chart/model/types.js";
import { funcsReachedBy } from "../../chart/model/uses.js";
import type { Span } from "../../diagnostics/diagnostic.js";
import { Needs } from "../data/needs.js";
import { type Result, type ShownRun, placeOf } from "../results.js";
import type { Exploration } from "../search/exploration.js";
import { needsOfRealRuns } from "../search/lens.js";
import type { Incident } from "../stepping/setting.js";
import { type Goal, Witnesses } from "./witnesses.js";

/** Something that is reported if a run shows it. */
interface Suspicion {
  readonly goal: Goal;
  resultWith(run: ShownRun | undefined): Result | undefined;
}

/** A chart with more situations needs a longer search before its arithmetic has been reached. */
function effortForArithmetic(situations: number): number {
  return Math.min(500 + 25 * situations, 20_000);
}

function warning(kind: string, span: Span, message: string, run?: ShownRun): Result {
  return { kind, verdict: "warning", message, ...placeOf(span), run };
}

function describeIncident(incident: Incident): string {
  switch (incident.kind) {
    case "overflow":
      return `${describeExpression(incident.subject)} hits the end of ${incident.subject.type.kind === "Long" ? "a Long" : "an Int"}'s range, and stops there.`;
    case "division-by-zero":
      return `${describeExpression(incident.subject)} divides by zero, which gives 0.`;
    case "unheard-result":
      return `No transition takes this result of ${titleOfTask(incident.subject.task)}.`;
    case "unheard-failure":
      return `No transition takes this failure of ${titleOfTask(incident.subject.task)}.`;
  }
}

function resultOf(incident: Incident, run: ShownRun): Result {
  const kind = incident.kind === "unheard-failure" ? "unheard-result" : incident.kind;
  return warning(kind, incident.subject.span, describeIncident(incident), run);
}

function suspectLoop(chart: Chart, at: number): Suspicion {
  return {
    goal: { kind: "endless", at },
    resultWith: (run) =>
      run
        ? { kind: "endless-loop", verdict: "error", message: run.loop, ...placeOf(chart.span), run }
        : warning(
            "endless-loop",
            chart.span,
            "A step may never settle, though no run was found that shows it.",
          ),
  };
}

function suspicionsOf(
  { stepper, endless, deadEnds, incidents }: Exploration,
  seesEveryMove: boolean,
): Suspicion[] {
  const { chart } = stepper;
  const spanOf = (names: string): Span =>
    (
      chart.states.find(({ name, kind }) => kind !== "final" && names.split(", ").includes(name)) ??
      chart
    ).span;
  return [
    ...(endless === undefined ? [] : [suspectLoop(chart, endless)]),
    ...[...(seesEveryMove ? deadEnds : [])].map(([names, at]): Suspicion => ({
      goal: { kind: "situation", at, isWanted: (ids) => ids.includes(at) },
      resultWith: (run) =>
        run &&
        warning(
          "dead-end",
          spanOf(names),
          `Nothing leads on from ${names}, and the chart has not finished.`,
          run,
        ),
    })),
    ...incidents.map(({ found: incident, at }): Suspicion => ({
      goal: { kind: "incident", incident, at },
      resultWith: (run) => run && resultOf(incident, run),
    })),
  ];
}

/** It can happen after an update of the app, which the search does not try. */
function isFailureOfChild({ trigger }: ChartTransition): boolean {
  return trigger.kind === "task" && trigger.outcome === "failed" && isChild(trigger.run.task);
}

/** What a search has come across, as far as real runs show it. A slice shows no dead end, as another region or a counter may still move. */
export function confirmedFindings(
  exploration: Exploration,
  effort: number,
  seesEveryMove: boolean,
): Result[] {
  const [suspicions, { chart }] = [suspicionsOf(exploration, seesEveryMove), exploration.stepper];
  if (suspicions.length === 0) return [];
  const witnesses = new Witnesses(
    chart,
    needsOfRealRuns(chart, exploration.lens),
    "extreme",
    exploration,
  ).find(
    suspicions.map(({ goal }) => goal),
    effort,
  );
  return suspicions.flatMap((each) => each.resultWith(witnesses.get(each.goal)?.run) ?? []);
}

/** From whole searches that between them cover every state. Of states inside each other, and their transitions, it names the outermost. A parent need not use all of a child. */
export function unreachedParts(chart: Chart, explorations: readonly Exploration[]): Result[] {
  const [reached, taken] = [new Set<ChartState>(), new Set<ChartTransition>()];
  for (const { stepper } of explorations) {
    for (const { position, state } of stepper.layout.nodes)
      if (stepper.configuration.wasEntered[position] && isTop(rootOf(state))) reached.add(state);
    for (const { isTaken, declared } of stepper.triggers.all) if (isTaken) taken.add(declared);
  }
  return [
    ...chart.states
      .filter((state) => !reached.has(state) && state.parent && reached.has(state.parent))
      .map((state) => warning("unreachable-state", state.span, `No run reaches ${state.name}.`)),
    ...transitionsOf(chart)
      .filter((each) => !taken.has(each) && reached.has(each.source) && !isFailureOfChild(each))
      .map((each) =>
        warning(
          "unreachable-transition",
          each.span,
          `No run takes ${describeOwnTransition(each)}.`,
        ),
      ),
  ];
}

function isWholeArithmetic(expression: Expression): boolean {
  const isArithmetic =
    (expression.kind === "builtIn" && expression.builtIn === BUILT_INS.negate) ||
    (expression.kind === "binary" && expression.operator !== "??");
  return isArithmetic && isWhole(expression.type);
}

/** A situation leaves out data that steers nothing, so a short search of its own tries all arithmetic, with modest values. */
export function faultyArithmetic(chart: Chart, situations: number): Result[] {
  const subjects = allExpressions(chart, funcsReachedBy(chart))
    .flatMap((each) => partsOf(each))
    .filter(isWholeArithmetic);
  if (subjects.length === 0) return [];
  const goals = subjects.flatMap((subject) =>
    (["overflow", "division-by-zero"] as const).map(
      (kind) => ({ kind: "incident", incident: { kind, subject } }) as const,
    ),
  );
  const runs = new Witnesses(chart, new Needs([chart], isWholeArithmetic), "modest").find(
    goals,
    effortForArithmetic(situations),
  );
  return goals.flatMap((goal) => {
    const run = runs.get(goal)?.run;
    return run ? resultOf(goal.incident, run) : [];
  });
}
