// Searches a chart's situations, and gives each of its properties a verdict.
import type { Chart, Property } from "../../chart/model/chart.js";
import { wholeOf } from "../../chart/model/children.js";
import { Needs } from "../data/needs.js";
import { type ChartResults, type Result, placeOf } from "../results.js";
import { LONGEST_RUN } from "../runs/replay.js";
import { Exploration } from "../search/exploration.js";
import { explainCut } from "../search/growth.js";
import { type Pace, effortAfter, runPaced } from "../search/pace.js";
import { WaysOut } from "../search/ways-out.js";
import { type Suspicion, faultyArithmetic, suspicionsOf, unreachedParts } from "./findings.js";
import { type Goal, Witnesses } from "./witnesses.js";

function verdictOn(
  { kind, title, span }: Property,
  verdict: Result["verdict"],
  message?: string,
): Result {
  return { kind, title, verdict, message, ...placeOf(span) };
}

class Judgement {
  private waysOut: WaysOut | undefined;

  /** `cut` says why the search is not whole, if it is not. */
  constructor(
    private readonly exploration: Exploration,
    private readonly cut: string | undefined,
  ) {}

  /** A verdict, or else what a run would have to show. */
  of(property: Property): Result | Suspicion {
    const { exploration, cut } = this;
    const { graph, stepper } = exploration;
    if (exploration.situations.size === 0 && cut === undefined)
      return verdictOn(property, "undecided", "The chart never settles at its start.");
    const unbroken = verdictOn(property, cut === undefined ? "proved" : "undecided", cut);
    if (property.kind === "always" || !graph) {
      const at = exploration.breaches.get(property);
      return at === undefined
        ? unbroken
        : this.suspect(
            property,
            { kind: "breach", property, at },
            "It does not hold after this run.",
          );
    }
    this.waysOut ??= new WaysOut(exploration, graph);
    const { traps, firstDoubtful } = this.waysOut.prospectsOf(
      stepper.compileTest(property.condition),
      cut === undefined,
    );
    const goal = {
      kind: "situation",
      at: traps.indexOf(1),
      isWanted: (id: number) => traps[id] === 1,
    } as const;
    if (goal.at >= 0)
      return this.suspect(property, goal, "After this run, nothing but a restart can lead to it.");
    if (cut !== undefined) return unbroken;
    if (exploration.endless !== undefined)
      return verdictOn(
        property,
        "undecided",
        "The chart may stop in an endless loop, and then nothing leads anywhere.",
      );
    if (firstDoubtful < 0) return unbroken;
    const reason = graph.isFull
      ? "The ways between the situations do not fit in memory."
      : `A way to it from ${this.statesIn(firstDoubtful)} depends on a race of timers, or on data that the search only approximates.`;
    return verdictOn(property, "undecided", reason);
  }

  private statesIn(id: number): string {
    this.exploration.load(Math.max(id, 0));
    return this.exploration.stepper.configuration
      .innermost()
      .map(({ state }) => state.name)
      .join(", ");
  }

  private suspect(
    property: Property,
    goal: Goal & { readonly at: number },
    message: string,
  ): Suspicion {
    const { length } = this.exploration.situations.pathTo(goal.at);
    const doubt =
      length > LONGEST_RUN
        ? `It may fail after a run of ${length - 1} steps, which is too long to play.`
        : `It may fail near ${this.statesIn(goal.at)}, but no real run was found. That depends on a race of timers, or on data that the search only approximates.`;
    return {
      goal,
      resultWith: (run) =>
        run
          ? { ...verdictOn(property, "broken", message), run }
          : verdictOn(property, "undecided", doubt),
    };
  }
}

/** Errors first, and then by their place. Each is said once. */
function inReadingOrder(findings: readonly Result[]): Result[] {
  const keyOf = ({ file, line, column, message }: Result): string =>
    `${file} ${line} ${column} ${message ?? ""}`;
  return [...new Map(findings.toReversed().map((each) => [keyOf(each), each])).values()].sort(
    (a, b) => a.verdict.localeCompare(b.verdict) || a.line - b.line || a.column - b.column,
  );
}

export async function verify(own: Chart, pace: Pace): Promise<ChartResults> {
  const chart = wholeOf(own);
  const conditions = new Set(chart.properties.map(({ condition }) => condition));
  const needs = new Needs([chart], (expression) => conditions.has(expression));
  const exploration = new Exploration(chart, needs, pace.maxSituations);
  const { situations, stepper } = exploration;
  const reason = await runPaced(
    pace,
    () => situations.size,
    () => exploration.advance(),
  );
  stepper.setting.choices.abandon();
  const cutShort = reason === undefined ? undefined : explainCut(reason, situations, stepper);

  const judgement = new Judgement(exploration, cutShort);
  const [judged, suspicions] = [
    chart.properties.map((property) => judgement.of(property)),
    suspicionsOf(exploration),
  ];
  const goals = [...judged, ...suspicions].flatMap((each) => ("goal" in each ? each.goal : []));
  const runs = new Witnesses(chart, needs, "extreme", exploration).find(
    goals,
    effortAfter(reason, pace),
  );
  const resolve = (each: Result | Suspicion): Result | [] =>
    "goal" in each ? (each.resultWith(runs.get(each.goal)) ?? []) : each;
  const findings = [
    ...suspicions.flatMap(resolve),
    ...(cutShort === undefined ? unreachedParts(exploration) : []),
    ...faultyArithmetic(chart, situations.size),
  ];
  return {
    chart: chart.name,
    file: chart.span.source.path,
    situations: situations.size,
    cutShort,
    results: [...judged.flatMap(resolve), ...inReadingOrder(findings)],
  };
}
