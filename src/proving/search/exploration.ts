// The search for every situation, breadth first. It may find more than real runs reach, and never fewer.
import type { Chart, Property } from "../../chart/model/chart.js";
import { publicEventsOf } from "../../chart/model/structure.js";
import { Choices, effortFor } from "../choices.js";
import type { Needs } from "../data/needs.js";
import { PENDING, type Work } from "../stepping/layout.js";
import type { Offer } from "../stepping/offers.js";
import type { Incident } from "../stepping/setting.js";
import { type Outcome, Stepper } from "../stepping/stepper.js";
import { END, EVERY_TIMER, Graph, NOWHERE, TIED, WAIT, markOf } from "./graph.js";
import { Situations } from "./situations.js";

/** Of steps, between two pauses. */
const SLICE = 50_000;
const MOST_DEAD_ENDS = 10;

/** What was found, with the situation in which it shows or from which one step leads to it. That is -1 for the start. */
export interface Sighting<Found> {
  readonly found: Found;
  readonly at: number;
}

export class Exploration {
  readonly stepper: Stepper;
  readonly situations: Situations;
  readonly graph: Graph | undefined;
  /** The first sighting of each. */
  readonly breaches = new Map<Property, number>();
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

  constructor(chart: Chart, needs: Needs, limit: number) {
    this.choices = new Choices(effortFor(limit));
    const stepper = (this.stepper = new Stepper(chart, {
      needs,
      choices: this.choices,
      listener: {
        onSettle: (goesOn) => goesOn && this.checkInvariants(this.current),
        onIncident: (incident) => this.note(incident),
      },
    }));
    this.situations = new Situations(stepper.words.length, limit);
    this.graph = chart.properties.some(({ kind }) => kind === "possible") ? new Graph() : undefined;
    this.invariants = chart.properties
      .filter(({ kind }) => kind === "always")
      .map((property) => [property, stepper.compileTest(property.condition)]);
    this.events = publicEventsOf(chart).map((event) => {
      let offer: Offer | undefined;
      return () => stepper.send(event, (offer ??= stepper.triggers.ofEvent(event)));
    });
    this.timers = stepper.layout.work.filter(({ declared }) => declared.kind === "timer");
    this.tasks = stepper.layout.work.filter(({ declared }) => declared.kind === "run");
    this.triesRestart = stepper.isMovedByRestart;
  }

  /** Makes it the stepper's situation. */
  load(id: number): void {
    this.stepper.load(this.situations.words, id * this.situations.width);
  }

  /** Goes on for a while. False once every situation has been searched. */
  advance(): boolean {
    if (this.current < 0) {
      this.tryMove(() => this.stepper.start());
      this.current = 0;
    }
    for (this.steps = 0; this.current < this.situations.size && this.steps < SLICE; this.current++)
      this.expand();
    return this.current < this.situations.size;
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
    const graph = (this.recorded = this.graph?.isFull ? undefined : this.graph);
    this.hasWayOn = false;
    this.steps++;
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
    for (const { task, outcome } of reports) this.tryMove(() => stepper.hear(task, outcome));
  }

  private fireTimers(): void {
    const { stepper, recorded: graph } = this;
    this.load(this.current);
    const due = this.timers.filter((timer) => stepper.agenda.mayFireNext(timer));
    if (due.length === 0) return;
    graph?.tokens.push(WAIT);
    for (const timer of due) {
      let marks = markOf(timer);
      const at = graph?.tokens.length ?? 0;
      graph?.tokens.push(NOWHERE);
      this.tryMove(() => {
        const outcome = stepper.hear(timer);
        if (graph) marks |= this.marksAfter(timer);
        return outcome;
      });
      graph?.setMarks(at, marks);
    }
    graph?.tokens.push(END);
  }

  private marksAfter(fired: Work): number {
    const { agenda } = this.stepper;
    let [marks, isTied] = [0, false];
    for (const timer of this.timers) {
      if (agenda.stateOf(timer) !== PENDING) continue;
      const started = agenda.started.findLast(({ work }) => work === timer);
      // With no delay, a timer could start itself again for ever, and no time would pass.
      if (started) marks |= started.delay.low === 0 ? EVERY_TIMER | TIED : markOf(timer);
      else isTied ||= (timer.delay ?? fired.delay) === (fired.delay ?? timer.delay);
    }
    return isTied ? marks | TIED : marks;
  }

  private tryMove(move: () => Outcome): void {
    const { choices, recorded: graph } = this;
    for (let hasWay = true; hasWay; this.steps++) {
      if (this.current >= 0) this.load(this.current);
      const outcome = move();
      const target = outcome === "settled" ? this.arrive() : NOWHERE;
      if (outcome === "endless") this.endless ??= this.current;
      if (outcome === "endless" || (target >= 0 && target !== this.current)) this.hasWayOn = true;
      if (outcome !== "unchanged" || choices.made.length > 0) graph?.addOutcome(target, choices);
      hasWay = choices.advance();
      graph?.closeExhausted(choices);
    }
  }

  private arrive(): number {
    const { situations } = this;
    const known = situations.size;
    const id = situations.add(this.stepper.words, this.current);
    if (id === known && this.invariants.length > 0) {
      this.load(id);
      this.checkInvariants(id);
    }
    return id;
  }
}
