// Records the graph that cycles.ts judges, while a search runs.
import { zip } from "../../support/group.js";
import { SearchLimit, WORK } from "../budget.js";
import type { Candidates } from "../relations/candidates.js";
import { Facts, substituted } from "../relations/facts.js";
import { type Sum, atMost, below, scaled, sumOfUnknown } from "../relations/sums.js";
import { DOOMED, IDLE, PENDING, type Work } from "../stepping/layout.js";
import { Stepper } from "../stepping/stepper.js";
import type { QuietMove, Stop } from "./cycles.js";

const MOST_RANKS = 30;
const MOST_MOVES = 1_000_000;

/** A stream may go quiet without ending, unless it is about to fail. */
export function mustEnd(work: Work, { agenda }: Stepper): boolean {
  const [{ declared }, state] = [work, agenda.stateOf(work)];
  return (
    state === DOOMED || (state === PENDING && (declared.kind === "timer" || !declared.task.item))
  );
}

/** Each quantity may go either way, and so may the gap in each guard. */
function ranksOf({ quantities, inequalities }: Candidates): Sum[] {
  const single = [...quantities.keys()].flatMap((name) => [
    sumOfUnknown(name),
    scaled(sumOfUnknown(name), -1n),
  ]);
  const gaps = new Map(
    inequalities.filter(({ factors }) => factors.size > 1).map((each) => [each.shape, each]),
  );
  return [...single, ...gaps.values()].slice(0, MOST_RANKS);
}

export class QuietMoves {
  readonly graph = new Map<number, Stop>();
  private readonly ranks: readonly Sum[];
  private pending: readonly Work[] = [];
  private moves: QuietMove[] | undefined;
  private ranksBefore: readonly (Sum | undefined)[] = [];
  private count = 0;

  constructor(
    private readonly stepper: Stepper,
    private readonly facts: Facts | undefined,
  ) {
    this.ranks = facts ? ranksOf(facts.candidates) : [];
  }

  /** The stepper has loaded this situation, whose moves are tried next. */
  begin(id: number): void {
    const { stepper } = this;
    this.moves = stepper.obligation?.isOwed ? [] : undefined;
    if (!this.moves) return;
    this.pending = stepper.work.filter((work) => mustEnd(work, stepper));
    this.ranksBefore = this.ranksNow();
    this.graph.set(id, {
      pending: this.pending.map(({ position }) => position),
      moves: this.moves,
    });
  }

  /** The stepper has just heard from this timer or task. */
  add(heard: Work, to: number): void {
    const { stepper, moves, pending, facts } = this;
    if (
      !moves ||
      !pending.includes(heard) ||
      !stepper.obligation?.isOwed ||
      stepper.hasNewObligation
    )
      return;
    if (++this.count > MOST_MOVES)
      throw new SearchLimit("the ways between the situations fill its memory");
    stepper.setting.choices.budget.spend(WORK.edge);
    const { agenda } = stepper;
    const hasEnded = (work: Work): boolean =>
      agenda.stateOf(work) === IDLE || agenda.started.some((each) => each.work === work);
    let [lowers, keeps] = [0, 0];
    for (const [index, [before, after]] of zip(this.ranksBefore, this.ranksNow()).entries()) {
      if (!before || !after || !facts?.knowledge.implies(atMost(after, before))) continue;
      keeps |= 1 << index;
      if (facts.knowledge.implies(below(after, before))) lowers |= 1 << index;
    }
    moves.push({
      to,
      ended: pending.filter(hasEnded).map(({ position }) => position),
      lowers,
      keeps,
    });
  }

  private ranksNow(): (Sum | undefined)[] {
    const quantities = this.facts?.quantitiesNow();
    return quantities ? this.ranks.map((rank) => substituted(rank, quantities)) : [];
  }
}
