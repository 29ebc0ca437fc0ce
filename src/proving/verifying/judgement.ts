// What one search says of a property: a verdict, or else what a real run would have to show.
import type { Property } from "../../chart/model/chart.js";
import { describeExpression } from "../../chart/model/describe.js";
import { describeDuration } from "../../chart/model/inputs.js";
import { unansweredIn } from "../endings/cycles.js";
import { type Result, placeOf } from "../results.js";
import { LONGEST_RUN } from "../runs/replay.js";
import { Exploration } from "../search/exploration.js";
import { Graph } from "../search/graph.js";
import type { Lens } from "../search/lens.js";
import { WaysOut } from "../search/ways-out.js";
import { causeOfDoubt } from "./causes.js";
import { type Attempt, explanationOf } from "./searches.js";
import type { Goal, Witness } from "./witnesses.js";

type Sighted = Goal & { readonly at: number };

/** It may be broken, and a run that reaches the goal shows that. */
export interface Suspect {
  readonly goal: Goal;
  /** The verdict with such a run, or without one. */
  resultWith(witness: Witness | undefined): Result;
}

const LOOP = "The chart may stop in an endless loop, and then nothing leads anywhere.";

export function verdictOn(
  { kind, title, span }: Property,
  verdict: Result["verdict"],
  message?: string,
): Result {
  return { kind, title, verdict, message, ...placeOf(span) };
}

function assumptionsOf({ kind, within }: Property, { timers }: Lens): string | undefined {
  if (within !== undefined)
    return "It assumes that the app is running, and that timers are on time.";
  const clock = "assumes that nobody sets the clock back.";
  if (kind !== "whenever") return timers.length > 0 ? `It ${clock}` : undefined;
  const quiet =
    "It assumes that each task ends, and that the user, the streams and restarts go quiet.";
  return timers.length > 0 ? `${quiet} It also ${clock}` : quiet;
}

function describeFault(
  { kind, response, within }: Property,
  { goesRound, unsteadyQuery }: Witness,
): string {
  const wanted = response ? describeExpression(response) : "";
  const fault =
    kind === "always"
      ? "It does not hold after this run."
      : kind === "possible"
        ? "After this run, nothing but a restart can lead to it."
        : within !== undefined
          ? `In this run, ${wanted} is not true within ${describeDuration(within)}.`
          : `This run ${goesRound ? "can go round for ever" : "comes to rest"}, and ${wanted} never becomes true.`;
  return unsteadyQuery
    ? `${fault} It needs ${unsteadyQuery.name} to give two answers to one question within a step. No run with steady answers was found.`
    : fault;
}

function suspectOf(property: Property, goal: Goal, doubt: string): Suspect {
  return {
    goal,
    resultWith: (witness) =>
      witness
        ? { ...verdictOn(property, "broken", describeFault(property, witness)), run: witness.run }
        : verdictOn(property, "undecided", doubt),
  };
}

export class Judgement {
  private readonly exploration: Exploration;
  private readonly cut: string | undefined;
  private waysOut: WaysOut | undefined;

  constructor(attempt: Attempt) {
    [this.exploration, this.cut] = [attempt.exploration, explanationOf(attempt)];
  }

  of(property: Property): Result | Suspect {
    const { exploration, cut } = this;
    if (
      exploration.situations.size === 0 &&
      cut === undefined &&
      !exploration.breaches.has(property)
    )
      return exploration.origin && exploration.endless === undefined
        ? verdictOn(property, "proved")
        : verdictOn(property, "undecided", "The chart never settles at its start.");
    const found = property.kind === "possible" ? this.trapFor(property) : this.breachOf(property);
    if (typeof found === "object") return this.suspect(property, found);
    // A real run may get further than a search that ended early.
    if (cut !== undefined && property.kind === "always")
      return suspectOf(property, { kind: "breach", property }, cut);
    if (cut !== undefined && property.within !== undefined)
      return suspectOf(property, { kind: "too late" }, cut);
    const mayLoop = property.kind !== "always" && exploration.endless !== undefined;
    const doubt = cut ?? (mayLoop ? LOOP : found);
    return doubt === undefined
      ? verdictOn(property, "proved", assumptionsOf(property, exploration.lens))
      : verdictOn(property, "undecided", doubt);
  }

  private breachOf(property: Property): Sighted | undefined {
    const { breaches, quiet } = this.exploration;
    if (quiet && !breaches.has(property)) {
      const unanswered = new Set(unansweredIn(quiet.graph));
      const [at] = unanswered;
      return at === undefined
        ? undefined
        : { kind: "unanswered", at, isWanted: (ids) => ids.some((id) => unanswered.has(id)) };
    }
    const at = breaches.get(property);
    if (at === undefined) return undefined;
    return property.kind === "always" ? { kind: "breach", property, at } : { kind: "too late", at };
  }

  /** Or else, as text, why the ways out are not sure. */
  private trapFor(property: Property): Sighted | string | undefined {
    const { exploration } = this;
    const graph = exploration.graph as Graph;
    const isWhole = this.cut === undefined;
    this.waysOut ??= new WaysOut(exploration, graph);
    const { traps, firstDoubtful } = this.waysOut.prospectsOf(
      exploration.stepper.compileTest(property.condition),
      isWhole,
    );
    // Where facts or zones tell situations apart, only a whole search has all those that may cover a real one.
    const at = isWhole || !exploration.isRefined ? traps.indexOf(1) : -1;
    if (at >= 0)
      return {
        kind: "situation",
        at,
        isWanted: (ids) => ids.length > 0 && ids.every((id) => traps[id] === 1),
      };
    if (firstDoubtful < 0 || !isWhole) return undefined;
    return graph.isFull
      ? "The ways between the situations do not fit in memory."
      : `No sure way to it was found from ${this.statesIn(firstDoubtful)}. ${causeOfDoubt(exploration)}`;
  }

  private statesIn(id: number): string {
    const { stepper, lens } = this.exploration;
    this.exploration.load(Math.max(id, 0));
    return (
      stepper.configuration
        .innermost()
        .filter(({ state }) => !lens.ignored.has(state))
        .map(({ state }) => state.name)
        .join(", ") || "its start"
    );
  }

  private suspect(property: Property, goal: Sighted): Suspect {
    const { exploration } = this;
    const { length } = exploration.situations.pathTo(goal.at);
    const place = exploration.situations.size > 0 ? this.statesIn(goal.at) : "its start";
    const doubt =
      length > LONGEST_RUN
        ? `It may fail after a run of ${length - 1} steps, which is too long to play. Try it with a smaller constant.`
        : `It may fail near ${place}, but no real run was found. ${causeOfDoubt(exploration)}`;
    return suspectOf(property, goal, doubt);
  }
}
