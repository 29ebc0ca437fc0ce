// Decides a `possible` on the graph of situations. A trap has no way out even among the extra runs that the search
// allows. A proof counts only on ways that the host can really take, whichever way each guess and each race goes.
import { PENDING, type Work } from "../stepping/layout.js";
import type { Exploration } from "./exploration.js";
import { ALL, ANY, END, type Graph, TIED, WAIT, markOf, marksIn } from "./graph.js";

/** How sure a way out of a situation is. */
const NONE = 0;
/** It needs the host to have a turn here. */
const BY_ACTING = 1;
/** The condition holds here, or waiting is the first step. */
const BY_WAITING = 2;
/** Of situations looked at for the sake of timers that must fire in the end. */
const MOST_LOOKS = 30_000_000;

export interface Prospects {
  /** 1 for each situation from which no way leads to the condition. */
  readonly traps: Uint8Array;
  /** The first situation that has no sure way out, or -1. */
  readonly firstDoubtful: number;
}

/** A timer that has to fire some time, and the situations in which waiting for it is still taken to lead out. */
interface Hope {
  readonly mark: number;
  readonly within: Uint8Array;
}

/** Says whether it was marked. */
function unmark(marks: Uint8Array, id: number): boolean {
  const wasMarked = marks[id] === 1;
  marks[id] = 0;
  return wasMarked;
}

export class WaysOut {
  /** The situations that lead to `id` are `sources` from `firstSource[id]` up to `firstSource[id + 1]`. */
  private readonly firstSource: Int32Array;
  private readonly sources: Int32Array;
  private readonly size: number;
  private levels = new Uint8Array();
  private at = 0;

  constructor(
    private readonly exploration: Exploration,
    private readonly graph: Graph,
  ) {
    this.size = exploration.situations.size;
    const first = (this.firstSource = new Int32Array(this.size + 1));
    const forEachEdge = (visit: (from: number, to: number) => void): void => {
      const lastSource = new Int32Array(this.size).fill(-1);
      for (let [from, at] = [0, 0]; from < graph.ends.length; from++)
        for (const end = graph.ends.at(from); at < end; at++) {
          const to = graph.tokens.at(at);
          if (to >= 0 && lastSource[to] !== from) visit((lastSource[to] = from), to);
        }
    };
    forEachEdge((_, to) => (first[to] = (first[to] ?? 0) + 1));
    for (let id = 1; id <= this.size; id++) first[id] = (first[id] ?? 0) + (first[id - 1] ?? 0);
    this.sources = new Int32Array(first[this.size] ?? 0);
    forEachEdge((from, to) => (this.sources[(first[to] = (first[to] ?? 0) - 1)] = from));
  }

  /** `canBe` says whether the condition can have a value in the stepper's situation. */
  prospectsOf(canBe: (value: boolean) => boolean, isWhole: boolean): Prospects {
    const traps = new Uint8Array(this.size);
    const levels = (this.levels = new Uint8Array(this.size));
    const hopeful = this.where((id) => {
      this.exploration.load(id);
      const mayHold = canBe(true);
      if (mayHold && !canBe(false)) levels[id] = BY_WAITING;
      return mayHold || id >= this.graph.ends.length;
    });
    traps.fill(1);
    for (const id of hopeful) traps[id] = 0;
    this.spreadBack(hopeful, (id) => unmark(traps, id));
    if (isWhole && !traps.includes(1)) this.findSureWays();
    return { traps, firstDoubtful: levels.indexOf(NONE) };
  }

  private where(holds: (id: number) => boolean): number[] {
    const found: number[] = [];
    for (let id = 0; id < this.size; id++) if (holds(id)) found.push(id);
    return found;
  }

  /** Offers each situation that leads to a changed one to `update`, which says whether it changed too. */
  private spreadBack(changed: number[], update: (id: number) => boolean): void {
    const { firstSource, sources } = this;
    for (let id; (id = changed.pop()) !== undefined;)
      for (let at = firstSource[id] ?? 0; at < (firstSource[id + 1] ?? 0); at++)
        if (update(sources[at] ?? 0)) changed.push(sources[at] ?? 0);
  }

  private findSureWays(): void {
    const { levels, exploration } = this;
    const timers = exploration.stepper.work.filter(({ declared }) => declared.kind === "timer");
    const raise = (id: number): boolean => {
      const before = levels[id] ?? NONE;
      if (before >= (timers.length > 0 ? BY_WAITING : BY_ACTING)) return false;
      return (levels[id] = Math.max(before, this.levelOf(id))) > before;
    };
    this.spreadBack(
      this.where((id) => levels[id] !== NONE),
      raise,
    );
    for (let [looks, hasGained] = [0, true]; hasGained && looks < MOST_LOOKS;) {
      hasGained = false;
      for (const timer of timers) {
        if (!levels.includes(NONE)) return;
        const gained = this.savedByWaitingFor(timer);
        for (const id of gained) levels[id] = BY_WAITING;
        hasGained ||= gained.length > 0;
        this.spreadBack(gained, raise);
        looks += this.size;
      }
    }
  }

  /** Other timers may fire any number of times first. Each takes time, so this one's deadline comes. */
  private savedByWaitingFor(timer: Work): number[] {
    const { exploration } = this;
    const hope = { mark: markOf(timer), within: new Uint8Array(this.size) };
    const candidates = this.where((id) => {
      if (this.levels[id] === BY_WAITING) return false;
      exploration.load(id);
      return exploration.stepper.agenda.stateOf(timer) === PENDING;
    });
    for (const id of candidates) hope.within[id] = 1;
    const drop = (id: number): boolean =>
      hope.within[id] === 1 && this.levelOf(id, hope) !== BY_WAITING && unmark(hope.within, id);
    this.spreadBack(candidates.filter(drop), drop);
    return candidates.filter((id) => hope.within[id] === 1);
  }

  private levelOf(id: number, hope?: Hope): number {
    const { graph } = this;
    if (id >= graph.ends.length) return NONE;
    let level = NONE;
    for (this.at = graph.startOf(id); this.at < graph.ends.at(id);)
      if (graph.tokens.at(this.at) === WAIT)
        return this.isSavedByWaiting(hope) ? BY_WAITING : level;
      else if (this.isSure(BY_ACTING)) level = BY_ACTING;
    return level;
  }

  private isSavedByWaiting(hope: Hope | undefined): boolean {
    const { tokens } = this.graph;
    for (this.at++; tokens.at(this.at) !== END;) {
      const marks = marksIn(tokens.at(this.at++));
      if (
        !this.isSure(
          marks & TIED ? BY_WAITING : BY_ACTING,
          hope && !(marks & hope.mark) ? hope.within : undefined,
        )
      )
        return false;
    }
    return true;
  }

  /** Reads one outcome or group. */
  private isSure(least: number, hoped?: Uint8Array): boolean {
    const { tokens } = this.graph;
    const token = tokens.at(this.at++);
    if (token >= 0) return (this.levels[token] ?? NONE) >= least || hoped?.[token] === 1;
    if (token !== ALL && token !== ANY) return false;
    let [some, every] = [false, true];
    while (tokens.at(this.at) !== END)
      if (this.isSure(least, hoped)) some = true;
      else every = false;
    this.at++;
    return token === ALL ? every : some;
  }
}
