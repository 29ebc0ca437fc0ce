// Where each situation leads without a restart, for `possible`. A situation's moves are a run of Ints: the numbers of
// situations, in groups that say whether the host picks among them, or may have to face any of them.
import type { Choices } from "../choices.js";
import { Agenda } from "../stepping/agenda.js";
import { PENDING, type Work } from "../stepping/layout.js";
import type { AnswersAre } from "../stepping/steadiness.js";
import { IntList } from "./int-list.js";

/** Opens a group of which the host can pick any. */
export const ANY = -1;
/** Opens a group of which any may happen. */
export const ALL = -2;
/** Opens the timers that may fire next. Each is its marks, and then its outcome. */
export const WAIT = -3;
export const END = -4;
/** An outcome that is no situation, or that is recorded on another way. */
export const NOWHERE = -5;
const FIRST_MARKS = -6;

/** Timers share the marks' bits, which only loses proofs. */
const TIMER_BITS = 28;
export const EVERY_TIMER = 2 ** TIMER_BITS - 1;
/** Another timer is due at the same moment, so the host has no turn after this one. */
export const TIED = 2 ** TIMER_BITS;
const MOST_TOKENS = 2 ** 25;

/** Set in a firing's marks if it spends that timer, or starts it again. */
export function markOf(timer: { readonly position: number }): number {
  return 1 << (timer.position % TIMER_BITS);
}

/** Of the timers that a firing has started again, and whether another may be due with it. */
export function marksAfter(fired: Work, timers: readonly Work[], agenda: Agenda): number {
  let [marks, isTied] = [0, false];
  for (const timer of timers) {
    if (agenda.stateOf(timer) !== PENDING) continue;
    const started = agenda.started.findLast(({ work }) => work === timer);
    // With no delay, a timer could start itself again for ever, and no time would pass.
    if (started) marks |= started.delay.low === 0 ? EVERY_TIMER | TIED : markOf(timer);
    else isTied ||= (timer.delay ?? fired.delay) === (fired.delay ?? timer.delay);
  }
  return isTied ? marks | TIED : marks;
}

export function marksIn(token: number): number {
  return FIRST_MARKS - token;
}

export class Graph {
  readonly tokens = new IntList();
  /** Where the tokens of each situation end. One that was not searched in full has no entry. */
  readonly ends = new IntList();
  private openChoices = 0;

  get isFull(): boolean {
    return this.tokens.length > MOST_TOKENS - 2 ** 20;
  }

  startOf(id: number): number {
    return id === 0 ? 0 : this.ends.at(id - 1);
  }

  /** Adds the outcome of one way, inside a group for each choice that led to it. */
  addOutcome(outcome: number, { made }: Choices, answers: AnswersAre): void {
    for (; this.openChoices < made.length; this.openChoices++)
      this.tokens.push(made[this.openChoices]?.isGuess ? ALL : ANY);
    // Doubtful answers may lead there, and no proof may count on it.
    if (answers === "doubtful")
      for (const token of [ALL, outcome, NOWHERE, END]) this.tokens.push(token);
    else this.tokens.push(answers === "steady" ? outcome : NOWHERE);
  }

  /** After the choices have advanced. */
  closeExhausted({ made }: Choices): void {
    for (; this.openChoices > made.length; this.openChoices--) this.tokens.push(END);
  }

  setMarks(at: number, marks: number): void {
    this.tokens.items[at] = FIRST_MARKS - marks;
  }
}
