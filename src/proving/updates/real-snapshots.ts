// Real runs of an earlier version, whose snapshots the runs that break an update begin with.
import { itemAt } from "../../support/group.js";
import { effortAlong } from "../choices.js";
import { type PlannedRun, RealSearch, guideAlong } from "../runs/real-search.js";
import { LONGEST_RUN, Replay } from "../runs/replay.js";
import { type Action, type Moment, TimedChart, keyOfMoment } from "../runs/timed-chart.js";
import { Exploration, type Origin } from "../search/exploration.js";

/** Beside those that the search points to, this many of the nearest are tried. */
const NEAREST = 60;

export class RealSnapshots {
  private readonly runs = new Map<Moment, PlannedRun>();

  constructor(
    private readonly timed: TimedChart,
    private readonly origin: Origin,
  ) {}

  /** `suspects` are situations of today's chart. */
  startsFor(exploration: Exploration, suspects: readonly number[], effort: number): Action[] {
    const sources = suspects.flatMap(
      (id) => this.origin.sources.get(exploration.situations.pathTo(id)[0] ?? -1) ?? [],
    );
    const runs = [
      ...this.nearest(effort),
      ...[...new Set(sources)].flatMap((id) => this.runTo(id, effort) ?? []),
    ];
    for (const run of runs) this.runs.set(itemAt(run.end, 0), run);
    return runs.map(({ end }) => ({ kind: "update", end: itemAt(end, 0) }));
  }

  /** As the interpreter writes it. Undefined if it cannot play the run. */
  snapshotAt(end: Moment): string | undefined {
    const replay = new Replay(this.timed.stepper.chart);
    const isPlayed = this.runs.get(end)?.steps.every((step) => {
      const played = replay.play(step);
      return played && played.trouble === undefined && played.loop === undefined;
    });
    return isPlayed ? replay.recording.sandbox.runner.snapshot() : undefined;
  }

  private searchFor(goalsAfterStep: () => readonly number[]): RealSearch<number> {
    return new RealSearch([this.timed], this.timed.stepper.setting.choices, {
      before: () => undefined,
      after: ([outcome]) => (outcome === "settled" ? goalsAfterStep() : []),
    });
  }

  private nearest(effort: number): PlannedRun[] {
    const seen = new Set<string>();
    const search = this.searchFor(() => [seen.add(keyOfMoment(this.timed.save())).size]);
    return [
      ...search
        .find(
          Array.from({ length: NEAREST }, (_, index) => index + 1),
          effort,
        )
        .values(),
    ];
  }

  private runTo(id: number, effort: number): PlannedRun | undefined {
    const [{ earlier }, { stepper }] = [this.origin, this.timed];
    const [search, path] = [
      this.searchFor(() => earlier.situationsLike(stepper)),
      earlier.situations.pathTo(id),
    ];
    const follow = (isStrict: boolean): PlannedRun | undefined =>
      search
        .find(
          [id],
          effortAlong(path, effort),
          guideAlong(path, () => earlier.situationsLike(stepper), isStrict),
        )
        .get(id);
    return path.length > LONGEST_RUN ? undefined : (follow(true) ?? follow(false));
  }
}
