// The bound on a chart's searches. It counts work and not time, so a verdict is the same on every machine.

/** Ends a search that cannot go on. Its message completes "The search ended, as …". */
export class SearchLimit extends Error {}

/** What each kind of work costs. A unit is about the time of the plainest step. */
export const WORK = {
  step: 1,
  /** A step costs a unit more for this many words of its situation. */
  wordsInAUnit: 3,
  choice: 8,
  /** Keeping a value that is no plain Int, and its text. */
  value: 2,
  lettersInAUnit: 4,
  /** Working out a built-in, for each item, or arithmetic on vague numbers. */
  operation: 6,
  lookUp: 1,
  inequality: 5,
  zone: 12,
  edge: 4,
  restore: 20,
  /** What a step of a real run may take, on average. */
  realStep: 60,
} as const;

export const OUT_OF_WORK = "it reached its limit of work";

export class Budget {
  constructor(
    public left = Number.MAX_SAFE_INTEGER,
    private whole?: Budget,
  ) {}

  /** A part of it, so that one search cannot use up what the others need. */
  part(most: number): Budget {
    return new Budget(Math.min(Math.floor(most), this.left), this);
  }

  spend(amount: number): void {
    this.deduct(amount);
    if (this.left < 0) throw new SearchLimit(OUT_OF_WORK);
  }

  /** Its search is over. What is worked out after that is not counted. */
  close(): void {
    [this.left, this.whole] = [Number.MAX_SAFE_INTEGER, undefined];
  }

  private deduct(amount: number): void {
    this.left -= amount;
    this.whole?.deduct(amount);
  }
}
