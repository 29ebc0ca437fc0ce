// Plays one run in both versions of a chart, and says what a host sees to differ.
import type { ChartStatus } from "../../chart/interpreter/runner.js";
import { describeStatusFunc } from "../../chart/interpreter/status-values.js";
import type { Chart } from "../../chart/model/chart.js";
import { describeArguments, describeValue } from "../../chart/model/describe.js";
import { groupBy } from "../../support/group.js";
import type { ShownRun } from "../results.js";
import type { PlannedRun } from "../runs/real-search.js";
import { Replay, type Written, stepsOfTest } from "../runs/replay.js";
import { type Call, type Played, type Question, describeAnswer } from "../testing/recording.js";
import { type CommonGround, type Pair, both } from "./common-ground.js";
import { inEarlierOrder } from "./signatures.js";

export interface Divergence {
  /** Its states and variables are the later version's. */
  readonly run: ShownRun;
  /** What the host sees of each version in the last step, as far as the other does not show it too. */
  readonly before: readonly string[];
  readonly after: readonly string[];
}

function describeCall({ member, args }: Call): string {
  return `${member.kind === "task" ? "runs" : "calls"} ${member.name}${describeArguments(args, member.parameters)}`;
}

/** One version's run, with what a host sees of it. */
class Side {
  readonly replay: Replay;
  private facts: readonly string[] = [];

  constructor(
    chart: Chart,
    private readonly ground: CommonGround,
    private readonly side: 0 | 1,
  ) {
    this.replay = new Replay(chart, side);
  }

  sightsIn(played: Played | undefined): string[] {
    if (!played) return ["leaves it unhandled", ...this.runningTasks()];
    if (played.loop !== undefined) return ["never settles"];
    return [
      ...(played.isUnhandled ? ["leaves it unhandled"] : []),
      ...played.seen.flatMap((each) =>
        "member" in each
          ? describeCall(inEarlierOrder(this.ground, each.member, each.args))
          : this.changesIn(each),
      ),
      ...this.runningTasks(),
    ];
  }

  private runningTasks(): string[] {
    return [...this.replay.recording.sandbox.tasks]
      .map(({ task }) => `has ${task.name} running`)
      .sort();
  }

  private changesIn(status: ChartStatus): string[] {
    const { active, variables, finished } = status;
    const [{ side, ground }, before] = [this, new Set(this.facts)];
    this.facts = [
      ...ground.states.map(
        (pair) => `${active.includes(pair[side]) ? "enters" : "leaves"} ${pair[side].name}`,
      ),
      ...ground.variables.map(
        (pair) =>
          `sets ${pair[side].name} = ${describeValue(variables.get(pair[side]) ?? null, pair[side].type)}`,
      ),
      ...ground.funcs.map(
        (pair) => `shows ${pair[side].name}() = ${describeStatusFunc(status, pair[side])}`,
      ),
      ...(finished ? ["finishes"] : []),
    ];
    return this.facts.filter(
      (fact) => !before.has(fact) && (before.size > 0 || !fact.startsWith("leaves")),
    );
  }
}

/** Each query's answers from the version that asks it more often. Undefined where no `given` could say both. */
function mergeQuestions(played: Pair<Played | undefined>): Question[] | undefined {
  const [earlier, later] = both(played, (each) =>
    groupBy(each?.questions ?? [], ({ member }) => member.name),
  );
  const merged: Question[] = [];
  for (const name of new Set([...later.keys(), ...earlier.keys()])) {
    const [short = [], long = []] = [earlier.get(name) ?? [], later.get(name) ?? []].sort(
      (a, b) => a.length - b.length,
    );
    if (short.some((each, index) => describeAnswer(each) !== describeAnswer(long[index] ?? each)))
      return undefined;
    merged.push(...long);
  }
  return merged;
}

/** A host may answer by a query's arguments, which a `given` cannot say. */
function commentsOn(played: Pair<Played | undefined>): string[] {
  const lines = played
    .flatMap((each) => each?.questions ?? [])
    .map(
      (each) =>
        `// ${each.member.name}${describeArguments(each.args, each.member.parameters)} answers ${describeAnswer(each)}`,
    );
  return [...new Set(lines)];
}

/** Undefined unless the interpreter shows a difference. */
export function replayPair(
  charts: Pair<Chart>,
  ground: CommonGround,
  { steps }: PlannedRun,
): Divergence | undefined {
  const sides = both(charts, (chart, side) => new Side(chart, ground, side));
  const written: Written[] = [];
  for (const step of steps) {
    const played = both(sides, ({ replay }) => replay.play(step));
    const questions = mergeQuestions(played);
    const shown = played[1] ?? played[0];
    if (!shown || played.some((each) => each?.trouble !== undefined)) return undefined;
    written.push({
      input: shown.input,
      isUnhandled: played.every((each) => each?.isUnhandled ?? true),
      questions: questions ?? shown.questions,
      comments: questions ? [] : commentsOn(played),
    });
    const [before, after] = both(sides, (each, side) => each.sightsIn(played[side]));
    if (before.join("\n") === after.join("\n")) continue;
    const [lost, gained] = [
      before.filter((each) => !after.includes(each)),
      after.filter((each) => !before.includes(each)),
    ];
    const run = sides[1].replay.recording.show(stepsOfTest(written));
    return lost.length + gained.length > 0
      ? { run, before: lost, after: gained }
      : { run, before, after };
  }
  return undefined;
}
