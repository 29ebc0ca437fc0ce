// The search for every situation, breadth first. It may find more than real runs reach, and never fewer.
import type { Chart, ChartTransition, Property } from "../../chart/model/chart.js";
import { publicEventsOf } from "../../chart/model/structure.js";
import { groupBy } from "../../support/group.js";
import { lazily } from "../../support/memoize.js";
import { Budget, WORK } from "../budget.js";
import { Choices, effortFor } from "../choices.js";
import { Deadlines } from "../deadlines/deadlines.js";
import { NO_CLOCKS, type Zone } from "../deadlines/zone.js";
import { QuietMoves } from "../endings/quiet-moves.js";
import { Facts } from "../relations/facts.js";
import { Knowledge } from "../relations/knowledge.js";
import type { Work } from "../stepping/layout.js";
import type { Offer } from "../stepping/offers.js";
import type { Incident } from "../stepping/setting.js";
import { type AnswersAre, asksAnything } from "../stepping/steadiness.js";
import { type Outcome, Stepper } from "../stepping/stepper.js";
import { Restoring } from "../updates/restoring.js";
import { timerOrderAfter } from "../updates/update.js";
import { END, Graph, NOWHERE, WAIT, markOf, marksAfter } from "./graph.js";
import { type Lens, needsOf, watchedBy } from "./lens.js";
import { claimsFor, deadlinesFor, spareWordsFor } from "./refinements.js";
import { Situations } from "./situations.js";

/** Of steps, between two pauses. */
const SLICE = 5000;
const MOST_DEAD_ENDS = 10;

/** What was found, with the situation in which it shows or from which one step leads to it. That is -1 for the start. */
export interface Sighting<Found> {
  readonly found: Found;
  readonly at: number;
}

/** Where the search of an update starts. */
export interface Origin {
  readonly earlier: Exploration;
  readonly restoring: Restoring;
  /** How many of the earlier version's situations have been restored. */
  restored: number;
  /** The one that first led to each start. For -1, it is the first in whose restore a property did not hold. */
  readonly sources: Map<number, number>;
}

export class Exploration {
  readonly stepper: Stepper;
  readonly situations: Situations;
  readonly graph: Graph | undefined;
  /** For a `whenever`. */
  readonly quiet: QuietMoves | undefined;
  readonly origin: Origin | undefined;
  /** The first sighting of each. For a `within`, it is a situation in which the time can run out. */
  readonly breaches = new Map<Property, number>();
  readonly firstTaken = new Map<ChartTransition, number>();
  readonly incidents: Sighting<Incident>[] = [];
  endless: number | undefined;
  /** Situations that nothing leaves, by the names of their states. */
  readonly deadEnds = new Map<string, number>();
  /** The situation whose moves are being tried. */
  private current = -1;
  private steps = 0;
  private hasWayOn = false;
  /** Whether the move under way goes into the graph. */
  private recorded: Graph | undefined;
  private readonly choices: Choices;
  private readonly invariants: readonly (readonly [Property, (value: boolean) => boolean])[];
  private readonly events: readonly (() => Outcome)[];
  private readonly timers: readonly Work[];
  private readonly tasks: readonly Work[];
  private readonly triesRestart: boolean;
  private readonly facts: Facts | undefined;
  private readonly deadlines: Deadlines | undefined;
  /** The words of a situation, without those for its facts and its zone. */
  private readonly plainWidth: number;
  private readonly stepWork: number;
  private readonly byPlainWords = lazily(() =>
    groupBy(
      Array.from({ length: this.situations.size }, (_, id) => id),
      (id) => {
        const offset = id * this.situations.width;
        return this.situations.words.subarray(offset, offset + this.plainWidth).join();
      },
    ),
  );

  constructor(
    chart: Chart,
    readonly lens: Lens,
    limit: number,
    private readonly budget = new Budget(),
  ) {
    const { ignored, keepsRelations, update } = lens;
    const isEarlier = chart === update?.before;
    const [properties, watched] = isEarlier ? [[]] : [lens.properties, watchedBy(lens)];
    const [needs, spareWords] = [needsOf(chart, lens), spareWordsFor(lens)];
    const knowledge = keepsRelations ? new Knowledge(budget) : undefined;
    this.graph = properties.some(({ kind }) => kind === "possible") ? new Graph() : undefined;
    this.choices = new Choices(effortFor(limit), budget, knowledge);
    const stepper = (this.stepper = new Stepper(chart, {
      ...{ needs, ignored, watched, spareWords, forgetsHistories: lens.forgetsHistories },
      ...(isEarlier
        ? { mayBeKilledMidStep: true }
        : { timerOrder: update && timerOrderAfter(update) }),
      choices: this.choices,
      notesSteadiness: this.graph && asksAnything(chart),
      listener: {
        onSettle: (goesOn) => (goesOn || keepsRelations) && this.checkInvariants(this.current),
        onTake: (transition) => void this.firstTaken.set(transition, this.current),
        onIncident: (incident) => this.note(incident),
      },
    }));
    this.plainWidth = stepper.words.length - spareWords;
    this.stepWork = WORK.step + Math.floor((stepper.words.length - 1) / WORK.wordsInAUnit);
    this.situations = new Situations(stepper.words.length, limit);
    this.facts = knowledge && new Facts(stepper, knowledge, claimsFor(chart, lens, needs));
    this.deadlines = deadlinesFor(stepper, lens);
    if (update && !isEarlier) {
      const earlier = new Exploration(update.before, lens, limit, budget);
      this.origin = {
        earlier,
        restoring: new Restoring(update, earlier.stepper, stepper),
        restored: 0,
        sources: new Map(),
      };
    }
    // Timers without a delay can start each other for ever, and then no deadline comes in the search.
    const mayStopTime = stepper.work.some(
      ({ declared, delay }) => declared.kind === "timer" && !delay,
    );
    if (watched && (watched.within === undefined || mayStopTime))
      this.quiet = new QuietMoves(stepper, this.facts);
    this.invariants = properties
      .filter(({ kind }) => kind === "always")
      .map((property) => [property, stepper.compileTest(property.condition)]);
    this.events = publicEventsOf(chart).map((event) => {
      let offer: Offer | undefined;
      return () => stepper.send(event, (offer ??= stepper.triggers.ofEvent(event)));
    });
    this.timers = stepper.work.filter(({ declared }) => declared.kind === "timer");
    this.tasks = stepper.work.filter(({ declared }) => declared.kind === "run");
    this.triesRestart = stepper.isMovedByRestart;
  }

  /** Whether facts or zones tell its situations apart. */
  get isRefined(): boolean {
    return this.plainWidth < this.situations.width;
  }

  /** Makes it the stepper's situation. */
  load(id: number): void {
    this.stepper.load(this.situations.words, id * this.situations.width);
    this.facts?.assume(id, this.stepper.words[this.plainWidth] ?? 0);
  }

  /** The situations that have the states and classes of a stepper with real values. Their facts and zones may not fit it. */
  situationsLike(real: Stepper): readonly number[] {
    const { stepper, situations, plainWidth } = this;
    stepper.adopt(real);
    if (this.isRefined)
      return this.byPlainWords().get(stepper.words.subarray(0, plainWidth).join()) ?? [];
    const id = situations.find(stepper.words);
    return id < 0 ? [] : [id];
  }

  /** Lets the searches' limits go, so that the situations can be judged. */
  end(): void {
    this.choices.stop();
    this.facts?.reset();
    this.origin?.earlier.end();
    this.choices.hasGuessed ||= this.origin?.earlier.choices.hasGuessed ?? false;
  }

  /** Goes on for a while. False once every situation has been searched. */
  advance(): boolean {
    if (this.current < 0) {
      if (this.origin && this.restoreSome(this.origin)) return true;
      if (!this.origin) this.tryMove(() => this.stepper.start());
      this.current = 0;
    }
    for (this.steps = 0; this.current < this.situations.size && this.steps < SLICE; this.current++)
      this.expand();
    this.budget.spend(this.steps * this.stepWork);
    return this.current < this.situations.size;
  }

  /** It restores the snapshots as they are found, so that an early fault shows even where they have no end. False once all are. */
  private restoreSome(origin: Origin): boolean {
    const { earlier, restoring, sources } = origin;
    const hasMore = origin.restored < earlier.situations.size || earlier.advance();
    for (
      this.steps = 0;
      origin.restored < earlier.situations.size && this.steps < SLICE;
      origin.restored++
    ) {
      const [known, breaches] = [this.situations.size, this.breaches.size];
      this.tryMove(() => {
        earlier.load(origin.restored);
        if (earlier.facts) this.facts?.knowledge.learnAllOf(earlier.facts.knowledge);
        return restoring.restore();
      });
      for (let id = known; id < this.situations.size; id++) sources.set(id, origin.restored);
      if (this.breaches.size > breaches && !sources.has(-1)) sources.set(-1, origin.restored);
    }
    this.budget.spend(this.steps * WORK.restore);
    return hasMore || origin.restored < earlier.situations.size;
  }

  private note(incident: Incident): void {
    if (
      !this.incidents.some(
        ({ found }) => found.kind === incident.kind && found.subject === incident.subject,
      )
    )
      this.incidents.push({ found: incident, at: this.current });
  }

  private checkInvariants(at: number): void {
    for (const [property, canBe] of this.invariants)
      if (!this.breaches.has(property) && canBe(false)) this.breaches.set(property, at);
  }

  private expand(): void {
    const { stepper, current } = this;
    if (stepper.setting.mayBeKilledMidStep) {
      this.load(current);
      if (stepper.isKilled) return;
    }
    const graph = (this.recorded = this.graph?.isFull ? undefined : this.graph);
    this.hasWayOn = false;
    this.steps++;
    if (this.quiet) {
      this.load(current);
      this.quiet.begin(current);
    }
    for (const send of this.events) this.tryMove(send);
    if (this.tasks.length > 0) this.hearTasks();
    if (this.timers.length > 0) this.fireTimers();
    graph?.ends.push(graph.tokens.length);
    this.recorded = undefined;
    if (!(this.hasWayOn as boolean) && this.deadEnds.size < MOST_DEAD_ENDS)
      this.noteDeadEnd(current);
    if (this.triesRestart) this.tryMove(() => stepper.restart());
  }

  private noteDeadEnd(id: number): void {
    this.load(id);
    const states = this.stepper.configuration.innermost().map(({ state }) => state);
    const names = states.map(({ name }) => name).join(", ");
    if (states.some(({ kind }) => kind !== "final") && !this.deadEnds.has(names))
      this.deadEnds.set(names, id);
  }

  private hearTasks(): void {
    const { stepper } = this;
    this.load(this.current);
    const reports = this.tasks.flatMap((task) =>
      stepper.agenda.nextOutcomesOf(task).map((outcome) => ({ task, outcome })),
    );
    // A run that needs no failure is the plainer example.
    reports.sort((a, b) => Number(a.outcome === "failed") - Number(b.outcome === "failed"));
    for (const { task, outcome } of reports) this.tryMove(() => stepper.hear(task, outcome), task);
  }

  private fireTimers(): void {
    const { stepper, recorded: graph } = this;
    this.load(this.current);
    const zone = this.zoneOf(this.current);
    const due = this.timers.filter(
      (timer) =>
        stepper.agenda.mayFireNext(timer) && (this.deadlines?.mayFireNext(zone, timer) ?? true),
    );
    if (due.length === 0) return;
    graph?.tokens.push(WAIT);
    for (const timer of due) {
      let marks = markOf(timer);
      const at = graph?.tokens.length ?? 0;
      graph?.tokens.push(NOWHERE);
      this.tryMove(() => {
        const outcome = stepper.hear(timer);
        if (graph) marks |= marksAfter(timer, this.timers, stepper.agenda);
        return outcome;
      }, timer);
      graph?.setMarks(at, marks);
    }
    graph?.tokens.push(END);
  }

  /** The number of a situation's zone, which is its last word. */
  private zoneOf(id: number): number {
    const { words, width } = this.situations;
    return words[(id + 1) * width - 1] ?? 0;
  }

  private zoneBefore(heard: Work | undefined): Zone {
    const { current, origin } = this;
    const zone =
      current >= 0
        ? this.deadlines?.before(this.zoneOf(current), heard)
        : origin?.earlier.deadlines?.handedOn(
            origin.earlier.zoneOf(origin.restored),
            origin.restoring.inherited,
          );
    return zone ?? NO_CLOCKS;
  }

  private tryMove(move: () => Outcome, heard?: Work): void {
    const { choices, recorded: graph } = this;
    for (let hasWay = true; hasWay; this.steps++) {
      if (this.current >= 0) this.load(this.current);
      else this.facts?.forget();
      const outcome = move();
      const answers = this.answersOfWay();
      const target = outcome === "settled" ? this.arrive(heard) : NOWHERE;
      if (outcome === "endless") this.endless ??= this.current;
      if (outcome === "endless" || (target >= 0 && target !== this.current)) this.hasWayOn = true;
      if (outcome !== "unchanged" || choices.made.length > 0)
        graph?.addOutcome(target, choices, answers);
      hasWay = choices.advance();
      graph?.closeExhausted(choices);
    }
  }

  /** An action in a region that is ignored may come between two answers. */
  private answersOfWay(): AnswersAre {
    const verdict = this.stepper.host.steadiness?.verdict ?? "steady";
    return verdict === "unsteady" && this.lens.ignored.size > 0 ? "doubtful" : verdict;
  }

  private arrive(heard: Work | undefined): number {
    const { situations, stepper, facts, deadlines } = this;
    const [{ words }, known] = [stepper, situations.size];
    if (facts) words[this.plainWidth] = facts.capture();
    if (deadlines) words[words.length - 1] = deadlines.after(this.zoneBefore(heard));
    const id = situations.add(words, this.current);
    if (heard) this.quiet?.add(heard, id);
    if (id !== known) return id;
    const watched = stepper.obligation?.property;
    if (watched && !this.breaches.has(watched) && deadlines?.mayBeTooLate(this.zoneOf(id)))
      this.breaches.set(watched, id);
    // With facts, each step is checked as it settles, where more is known.
    if (!facts && this.invariants.length > 0) {
      this.load(id);
      this.checkInvariants(id);
    }
    return id;
  }
}
