// What one way of a step has learnt of its vague values, by their terms: inequalities, and the answers to guesses.
import { Budget, WORK } from "../budget.js";
import { type Bounds, type Datum, isVague } from "../data/values.js";
import { contradict } from "./elimination.js";
import {
  type Inequality,
  type Sum,
  atMost,
  constantSum,
  keyOfInequality,
  negated,
  sumOfUnknown,
} from "./sums.js";

/** Something that was learnt. Equal ones have the same `id`. */
export type Lesson = { readonly id: string } & (
  | { readonly kind: "answer"; readonly question: string; readonly answer: boolean }
  | { readonly kind: "definition"; readonly term: string; readonly sum: Sum }
  | { readonly kind: "inequality"; readonly inequality: Inequality }
);

const MOST_REMEMBERED = 20_000;

export class Knowledge {
  private readonly lessons: Lesson[] = [];
  private readonly answers = new Map<string, boolean>();
  private readonly definitions = new Map<string, Sum>();
  private readonly inequalities = new Map<string, Inequality>();
  private readonly contradictions = new Map<string, boolean>();

  constructor(private readonly budget: Budget) {}

  /** For `forgetSince`. */
  get mark(): number {
    return this.lessons.length;
  }

  /** Gives what it has forgotten. */
  forgetSince(mark: number): Lesson[] {
    const forgotten = this.lessons.splice(mark);
    for (const lesson of forgotten)
      if (lesson.kind === "answer") this.answers.delete(lesson.question);
      else if (lesson.kind === "definition") this.definitions.delete(lesson.term);
      else this.inequalities.delete(lesson.id);
    return forgotten;
  }

  learn(lesson: Lesson): void {
    switch (lesson.kind) {
      case "answer":
        if (this.answers.has(lesson.question)) return;
        this.answers.set(lesson.question, lesson.answer);
        break;
      case "definition":
        if (this.definitions.has(lesson.term)) return;
        this.definitions.set(lesson.term, lesson.sum);
        break;
      case "inequality":
        if (this.inequalities.has(lesson.id)) return;
        this.inequalities.set(lesson.id, lesson.inequality);
    }
    this.lessons.push(lesson);
  }

  /** For a step that begins in another version's situation. */
  learnAllOf(other: Knowledge): void {
    for (const lesson of other.lessons) this.learn(lesson);
  }

  answerTo(question: string): boolean | undefined {
    return this.answers.get(question);
  }

  noteAnswer(question: string, answer: boolean): void {
    this.learn({ kind: "answer", id: `${question}=${String(answer)}`, question, answer });
  }

  /** The value with this term is exactly this sum. */
  define(term: string, sum: Sum): void {
    const id = `${term}:=${[...sum.factors].join()} ${sum.constant}`;
    this.learn({ kind: "definition", id, term, sum });
  }

  assume(inequality: Inequality): void {
    if (inequality.shape !== "")
      this.learn({ kind: "inequality", id: keyOfInequality(inequality), inequality });
  }

  assumeWithin(sum: Sum, { low, high }: Bounds): void {
    this.assume(atMost(constantSum(low), sum));
    this.assume(atMost(sum, constantSum(high)));
  }

  /** Of a whole number. `range` is that of its type. */
  sumOf(value: Datum, range: Bounds): Sum {
    if (!isVague(value)) return constantSum(Number(value));
    const defined = this.definitions.get(value.term);
    if (defined) return defined;
    const sum = sumOfUnknown(value.term);
    const { low, high } = value.kind === "range" ? value : range;
    const question = `${value.term} in ${low}..${high}`;
    if (!this.answers.has(question)) {
      this.noteAnswer(question, true);
      this.assumeWithin(sum, { low, high });
    }
    return sum;
  }

  /** False only if they surely contradict what is known. */
  allows(...claims: readonly Inequality[]): boolean {
    if (claims.every(({ shape }) => shape === ""))
      return claims.every(({ constant }) => constant <= 0n);
    const related = this.relatedTo(claims);
    const key = [...claims.map(keyOfInequality), ...related.keys()].join();
    this.budget.spend(WORK.lookUp * (related.size + 1));
    let isContradiction = this.contradictions.get(key);
    if (isContradiction === undefined) {
      isContradiction = contradict([...claims, ...related.values()], (amount) =>
        this.budget.spend(WORK.inequality * amount),
      );
      if (this.contradictions.size === MOST_REMEMBERED) this.contradictions.clear();
      this.contradictions.set(key, isContradiction);
    }
    return !isContradiction;
  }

  implies(claim: Inequality): boolean {
    return !this.allows(negated(claim));
  }

  /** The inequalities that share an unknown with the claims, however indirectly. */
  private relatedTo(claims: readonly Inequality[]): Map<string, Inequality> {
    const names = new Set(claims.flatMap(({ factors }) => [...factors.keys()]));
    const related = new Map<string, Inequality>();
    for (const name of names)
      for (const [id, inequality] of this.inequalities)
        if (inequality.factors.has(name) && !related.has(id)) {
          related.set(id, inequality);
          for (const other of inequality.factors.keys()) names.add(other);
        }
    return related;
  }
}
