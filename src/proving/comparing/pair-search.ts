// Searches two versions of a chart side by side, for steps that a host may be able to tell apart.
// Data is compared by its terms, so finding no such step is a proof, and finding one is only a suspicion.
import type { Chart, TaskOutcome } from "../../chart/model/chart.js";
import { publicEventsOf } from "../../chart/model/structure.js";
import { Budget, SearchLimit } from "../budget.js";
import { Choices, effortFor } from "../choices.js";
import type { Needs } from "../data/needs.js";
import { termOf } from "../data/values.js";
import { Knowledge } from "../relations/knowledge.js";
import { Situations } from "../search/situations.js";
import type { Started } from "../stepping/agenda.js";
import { IDLE, type Work } from "../stepping/layout.js";
import { type Outcome, Stepper } from "../stepping/stepper.js";
import type { PackedVariable } from "../stepping/variables.js";
import { type CommonGround, type Pair, both } from "./common-ground.js";
import { Observer } from "./observer.js";

/** What a pair of situations has beyond the two. */
interface Links {
  /** The timers and tasks that started together with the same delay or call, and so end together. One may lack its partner. */
  readonly partners: readonly Pair<Work | undefined>[];
  /** For each variable that only one version has: a name that it shares with the variables that have its value. */
  readonly terms: readonly string[];
}

type Move = (stepper: Stepper, side: 0 | 1) => Outcome;

const SLICE = 10_000;
const MOST_SUSPECTS = 8;
/** After the first suspect, only this many more pairs are searched for others. */
const AFTER_FIRST_SUSPECT = 2000;
const MOST_LINKS = 100_000;

/**
 * Timers that are due together fire in the order in which they started, and so do the failures of doomed tasks.
 * Both lists hold what the later version has started: one in its partners' order, and one in its own.
 */
function hasSwappedTie(byPartner: readonly Started[], own: readonly Started[]): boolean {
  const mayTie = (a: Started, b: Started): boolean =>
    a.work.declared.kind === b.work.declared.kind &&
    a.delay.low <= b.delay.high &&
    b.delay.low <= a.delay.high;
  return byPartner.some((first, index) =>
    byPartner
      .slice(index + 1)
      .some((next) => own.indexOf(next) < own.indexOf(first) && mayTie(first, next)),
  );
}

export class PairSearch {
  readonly steppers: Pair<Stepper>;
  readonly situations: Situations;
  /** The pairs from which a step may differ. -1 stands for the start. */
  readonly suspects = new Set<number>();
  private readonly choices: Choices;
  private readonly observers: Pair<Observer>;
  private readonly events: readonly Move[];
  private readonly shared: readonly PackedVariable[];
  private readonly unshared: readonly (readonly [PackedVariable, Stepper])[];
  private readonly links: Links[] = [];
  private readonly linksByKey = new Map<string, number>();
  private readonly words: Int32Array;
  private current = -1;
  private lastToSearch = Infinity;
  private steps = 0;

  /** With `relatesWithin`, a step keeps the relations between its numbers, for as much work as that allows. */
  constructor(
    charts: Pair<Chart>,
    ground: CommonGround,
    needs: Needs,
    limit: number,
    relatesWithin?: Budget,
  ) {
    this.choices = new Choices(
      effortFor(limit),
      relatesWithin,
      relatesWithin && new Knowledge(relatesWithin),
    );
    this.observers = both(charts, (_, side) => new Observer(ground, side));
    this.steppers = both(charts, (chart, side) => {
      const stepper = new Stepper(chart, {
        needs,
        choices: this.choices,
        keepsAll: true,
        listener: this.observers[side],
      });
      this.observers[side].watch(stepper);
      return stepper;
    });
    const common = new Set(ground.variables.flat());
    this.shared = this.steppers[0].variables.filter(({ variable }) => common.has(variable));
    this.unshared = this.steppers.flatMap((stepper) =>
      stepper.variables
        .filter(({ variable }) => !common.has(variable))
        .map((each) => [each, stepper] as const),
    );
    const events = both(
      charts,
      (chart) => new Map(publicEventsOf(chart).map((event) => [event.name, event])),
    );
    this.events = [...new Set(events.flatMap((each) => [...each.keys()]))].map(
      (name) => (stepper, side) => {
        const event = events[side].get(name);
        return event ? stepper.send(event) : stepper.ignore();
      },
    );
    this.words = new Int32Array(this.steppers[0].words.length + this.steppers[1].words.length + 1);
    this.situations = new Situations(this.words.length, limit);
  }

  /** The two situations of a pair, without their links. */
  keyOf(id: number): string {
    const { words, width } = this.situations;
    return words.subarray(id * width, (id + 1) * width - 1).join();
  }

  /** Goes on for a while. False once it has nothing more to do. */
  advance(): boolean {
    if (this.current < 0) {
      this.tryMove((stepper) => stepper.start());
      this.current = 0;
    }
    const hasMore = (): boolean =>
      this.current < Math.min(this.situations.size, this.lastToSearch) &&
      this.suspects.size < MOST_SUSPECTS;
    for (this.steps = 0; hasMore() && this.steps < SLICE; this.current++) this.expand();
    return hasMore();
  }

  private load(): Links {
    this.choices.knowledge?.forgetSince(0);
    if (this.current < 0) return { partners: [], terms: [] };
    const [{ words, width }, [earlier, later]] = [this.situations, this.steppers];
    const offset = this.current * width;
    earlier.load(words, offset);
    later.load(words, offset + earlier.words.length);
    const links = this.links[words[offset + width - 1] ?? 0] as Links;
    this.unshared.forEach(([variable], index) => variable.forget(links.terms[index]));
    return links;
  }

  private expand(): void {
    const { partners } = this.load();
    const due = partners.filter((pair) =>
      both(
        pair,
        (work, side) =>
          !work || work.declared.kind === "run" || this.steppers[side].agenda.mayFireNext(work),
      ).every(Boolean),
    );
    const reports = due.flatMap((pair) =>
      this.outcomesOf(pair[0]).map((outcome) => [pair, outcome] as const),
    );
    this.steps++;
    for (const move of this.events) this.tryMove(move);
    for (const [pair, outcome] of reports)
      this.tryMove((stepper, side) =>
        pair[side] ? stepper.hear(pair[side], outcome) : stepper.stay(),
      );
    if (this.steppers.some((stepper) => stepper.isMovedByRestart))
      this.tryMove((stepper) => stepper.restart());
  }

  /** What a timer or a task of the earlier version can report next. */
  private outcomesOf(work: Work | undefined): readonly TaskOutcome[] {
    return work?.declared.kind === "run" ? this.steppers[0].agenda.nextOutcomesOf(work) : ["done"];
  }

  private tryMove(move: Move): void {
    const { steppers, observers } = this;
    do {
      this.steps++;
      const before = this.load();
      for (const observer of observers) observer.beginStep(this.current < 0);
      const outcomes = both(steppers, move);
      const [earlier, later] = both(observers, (observer, side) =>
        observer.endStep(outcomes[side], steppers[side]),
      );
      const { partners, mayEndOutOfOrder } = this.partnersAfter(before);
      const losesTask = partners.some(
        (pair) => pair.includes(undefined) && pair.some((work) => work?.declared.kind === "run"),
      );
      if (earlier !== later || losesTask || mayEndOutOfOrder || outcomes.includes("endless")) {
        this.suspects.add(this.current);
        this.lastToSearch = Math.min(this.lastToSearch, this.current + AFTER_FIRST_SUSPECT);
      } else if (outcomes.includes("settled")) this.arrive({ partners, terms: this.termsNow() });
    } while (this.choices.advance());
  }

  private partnersAfter({
    partners,
  }: Links): Pick<Links, "partners"> & { mayEndOutOfOrder: boolean } {
    const started = both(this.steppers, ({ agenda }) =>
      agenda.started.filter(
        ({ work }, index) =>
          agenda.stateOf(work) !== IDLE &&
          agenda.started.findLastIndex((each) => each.work === work) === index,
      ),
    );
    const kept = partners.map((pair) =>
      both(pair, (work, side) =>
        work &&
        this.steppers[side].agenda.stateOf(work) !== IDLE &&
        !started[side].some((each) => each.work === work)
          ? work
          : undefined,
      ),
    );
    const [earlier, later] = [started[0], [...started[1]]];
    const paired = earlier.map((own): Pair<Started | undefined> => {
      const index = later.findIndex(({ term }) => term === own.term);
      return [own, index < 0 ? undefined : later.splice(index, 1)[0]];
    });
    const fresh = [...paired, ...later.map((own) => [undefined, own] as const)];
    const rankOf = ([a, b]: Pair<Work | undefined>): number =>
      a?.position ?? -1 - (b?.position ?? 0);
    return {
      partners: [...kept, ...fresh.map((pair) => both(pair, (each) => each?.work))]
        .filter((pair) => pair.some(Boolean))
        .sort((a, b) => rankOf(a) - rankOf(b)),
      mayEndOutOfOrder: hasSwappedTie(
        paired.flatMap(([, partner]) => partner ?? []),
        started[1],
      ),
    };
  }

  private termsNow(): string[] {
    if (this.unshared.length === 0) return [];
    const names = new Map<string, string>();
    for (const each of this.shared.toReversed())
      names.set(termOf(each.get(this.steppers[0].words)), each.variable.name);
    return this.unshared.map(([variable, { words }], index) => {
      const term = termOf(variable.get(words));
      if (!names.has(term)) names.set(term, `only ${index}`);
      return names.get(term) ?? "";
    });
  }

  private arrive(links: Links): void {
    const [{ words }, [earlier, later]] = [this, this.steppers];
    const key = [...links.partners.flat().map((work) => work?.position), ...links.terms].join();
    if (!this.linksByKey.has(key)) this.linksByKey.set(key, this.links.push(links) - 1);
    if (this.links.length > MOST_LINKS) throw new SearchLimit("the situations fill its memory");
    words.set(earlier.words);
    words.set(later.words, earlier.words.length);
    words[words.length - 1] = this.linksByKey.get(key) ?? 0;
    this.situations.add(words, this.current);
  }
}
