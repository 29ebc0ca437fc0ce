import { Budget, SearchLimit, WORK } from "./budget.js";
import { Knowledge } from "./relations/knowledge.js";

export interface Choice {
  pick: number;
  readonly size: number;
  /** The host makes a choice. A guess is one that the search makes, as it lacks the data to know. */
  readonly isGuess: boolean;
}

/** Effort counts the ways of steps, and the transitions within long ones. */
const MOST_EFFORT_FOR_A_STEP = 300_000;
/** Enough for a loop to reach the limit of steps. */
const LEAST_EFFORT = 30_000;
const EFFORT_FOR_A_SITUATION = 20;

/** What a search may spend, so that few situations with very many ways cannot keep it going for hours. */
export function effortFor(situations: number): number {
  return LEAST_EFFORT + situations * EFFORT_FOR_A_SITUATION;
}

/** For a real run that follows a path of situations. */
export function effortAlong(path: readonly number[], least = LEAST_EFFORT): number {
  return least + path.length * 5 * EFFORT_FOR_A_SITUATION;
}

/** Leads a step through each way that it can go: it runs again for each, and is given other picks. */
export class Choices {
  /** Of the way that is under way. */
  readonly made: Choice[] = [];
  isFirstWay = true;
  /** Whether any way of any step has made a guess. */
  hasGuessed = false;
  /** For a step that goes one way only. Gives a number below `size`. */
  dice: ((size: number) => number) | undefined;
  private position = 0;
  private effortLeftAtFork = 0;
  private readonly picks = new Map<string, number>();

  /** With `knowledge`, a guess never contradicts what the way has learnt. */
  constructor(
    public effortLeft = Number.MAX_SAFE_INTEGER,
    readonly budget = new Budget(),
    readonly knowledge?: Knowledge,
  ) {}

  /** False while the step only repeats the beginning of an earlier way. */
  get isOnNewGround(): boolean {
    return this.position >= this.made.length;
  }

  /** How many the step has made so far. */
  get count(): number {
    return this.position;
  }

  /** For a search of real runs. Its steps may be long, so its work is bounded too. */
  allow(effort: number): void {
    this.effortLeft = effort;
    this.budget.left = effort * WORK.realStep;
  }

  spend(): void {
    if (--this.effortLeft < 0) throw new SearchLimit("its steps can go too many ways");
    if (!this.isFirstWay && this.effortLeftAtFork - this.effortLeft > MOST_EFFORT_FOR_A_STEP)
      throw new SearchLimit("one step can go too many ways");
  }

  /** A number below `size`. Within one way, the same `question` gets the same one. */
  choose(question: string, size: number, isGuess: boolean): number {
    if (size === 1) return 0;
    this.budget.spend(WORK.choice);
    this.hasGuessed ||= isGuess;
    const key = `${size} ${question}`;
    let pick = this.picks.get(key);
    if (pick === undefined) {
      if (this.isOnNewGround) this.made.push({ pick: this.dice?.(size) ?? 0, size, isGuess });
      pick = this.made[this.position++]?.pick ?? 0;
      this.picks.set(key, pick);
    }
    return pick;
  }

  guess(question: string): boolean {
    const answer = this.knowledge?.answerTo(question) ?? this.choose(question, 2, true) === 1;
    this.knowledge?.noteAnswer(question, answer);
    return answer;
  }

  /** Prepares the next way. False if there is none, and then it is ready for another step. */
  advance(): boolean {
    const { made } = this;
    if (made.length === 0) return false;
    this.position = 0;
    this.picks.clear();
    if (this.isFirstWay) [this.isFirstWay, this.effortLeftAtFork] = [false, this.effortLeft];
    this.spend();
    for (let last; (last = made.at(-1)); made.pop()) if (++last.pick < last.size) return true;
    this.isFirstWay = true;
    return false;
  }

  /** For working something out aside, without adding ways to the step. It knows what the step knows. */
  aside(): Choices {
    return new Choices(Number.MAX_SAFE_INTEGER, this.knowledge && this.budget, this.knowledge);
  }

  /** Its search is over. */
  stop(): void {
    this.abandon();
    this.budget.close();
    this.dice = undefined;
  }

  /** Gives up the ways that are left. */
  abandon(): void {
    this.made.length = this.position = 0;
    this.isFirstWay = true;
    this.picks.clear();
  }
}
