// Relations between values. A situation keeps a vague number only by its class, and so forgets how two of them compare:
//
//   tick [n < limit] nil { n += 1 }        always "…" [n <= limit]
//
// This adds *facts* to a situation: those of a fixed list of claims that surely hold in it. A step begins by assuming
// `n <= limit`. Its guard adds `n + 1 <= limit`, and its action defines the new n as the old one plus 1, which cannot
// saturate there. At its end, each claim is tried against all that. `n <= limit` follows, so it is a fact again.
import { INT, isWhole, unwrapped } from "../../chart/model/types.js";
import { itemAt, zip } from "../../support/group.js";
import { SearchLimit } from "../budget.js";
import { Choices } from "../choices.js";
import { shapeOf } from "../data/places.js";
import { rangeOf } from "../data/ranges.js";
import { type Bounds, isKnown, termOf } from "../data/values.js";
import { type Code, Compiler } from "../stepping/code.js";
import { Stepper } from "../stepping/stepper.js";
import { type Candidates, compileQuantity } from "./candidates.js";
import { Knowledge, type Lesson } from "./knowledge.js";
import { type Inequality, type Sum, ZERO, added, notPositive } from "./sums.js";

interface FactSet {
  /** For each variable in use: the first one that surely has the same value. */
  readonly twins: readonly number[];
  readonly inequalities: readonly Inequality[];
  /** For each test: what it surely gives, if that is known. */
  readonly tests: readonly (boolean | undefined)[];
}

/** The sum of each quantity. One that depends on a guess has none. */
export type Quantities = ReadonlyMap<string, Sum | undefined>;

const MOST_FACT_SETS = 100_000;
const MOST_WAYS_OF_A_TEST = 64;

/** The sum with each quantity's value in place of its name. */
export function substituted({ constant, factors }: Sum, quantities: Quantities): Sum | undefined {
  let total: Sum = { ...ZERO, constant };
  for (const [name, factor] of factors) {
    const value = quantities.get(name);
    if (!value) return undefined;
    total = added(total, value, factor);
  }
  return total;
}

export class Facts {
  private readonly sets: FactSet[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly choices: Choices;
  private readonly quantities: readonly (readonly [string, Code, Bounds])[];
  private readonly tests: readonly (() => boolean)[];
  private assumed = { situation: -1, mark: 0 };

  constructor(
    private readonly stepper: Stepper,
    readonly knowledge: Knowledge,
    readonly candidates: Candidates,
  ) {
    this.choices = stepper.setting.choices.aside();
    const compiler = new Compiler(stepper, this.choices);
    this.quantities = [...candidates.quantities].map(([name, expression]) => [
      name,
      compileQuantity(expression, compiler),
      rangeOf(isWhole(expression.type) ? expression.type : INT),
    ]);
    this.tests = candidates.tests.map((test) => compiler.condition(test));
  }

  /** For a start, of which nothing is known. */
  forget(): void {
    this.knowledge.forgetSince(0);
    this.assumed = { situation: -1, mark: 0 };
  }

  /** After a search that has ended in the middle of a step. */
  reset(): void {
    this.choices.abandon();
    this.forget();
  }

  /** The stepper has just loaded this situation, which has these facts. */
  assume(situation: number, number: number): void {
    const [{ knowledge }, { inUse }, facts] = [this, this.stepper, itemAt(this.sets, number)];
    facts.twins.forEach((twin, index) => inUse[index]?.forget(inUse[twin]?.variable.name));
    if (situation === this.assumed.situation) return void knowledge.forgetSince(this.assumed.mark);
    this.forget();
    const quantities = this.quantitiesNow();
    for (const inequality of facts.inequalities) {
      const sum = substituted(inequality, quantities);
      if (sum) knowledge.assume(notPositive(sum));
    }
    for (const [test, value] of zip(this.tests, facts.tests))
      if (value !== undefined) this.assumeTest(test, value);
    this.assumed = { situation, mark: knowledge.mark };
  }

  /** The number of the facts that hold at the end of the stepper's step. */
  capture(): number {
    const [{ knowledge, candidates }, quantities] = [this, this.quantitiesNow()];
    const holding = candidates.inequalities.map((inequality) => {
      const sum = substituted(inequality, quantities);
      return sum !== undefined && knowledge.implies(notPositive(sum));
    });
    const tests = this.tests.map((test) => {
      const values = new Set(this.waysOf(test)?.map(({ value }) => value));
      return values.size === 1 ? values.has(true) : undefined;
    });
    const twins = this.twinsNow();
    const key = [twins, holding.map(Number).join(""), tests].join(" ");
    if (!this.numbers.has(key)) {
      if (this.sets.length === MOST_FACT_SETS)
        throw new SearchLimit("the situations fill its memory");
      const inequalities = candidates.inequalities.filter((_, index) => holding[index]);
      this.numbers.set(key, this.sets.push({ twins, inequalities, tests }) - 1);
    }
    return this.numbers.get(key) ?? 0;
  }

  quantitiesNow(): Quantities {
    const { knowledge, choices } = this;
    return new Map(
      this.quantities.map(([name, code, range]) => {
        const { mark } = knowledge;
        const value = code();
        if (choices.made.length === 0) return [name, knowledge.sumOf(value, range)];
        choices.abandon();
        knowledge.forgetSince(mark);
        return [name, undefined];
      }),
    );
  }

  private twinsNow(): number[] {
    const { inUse, words } = this.stepper;
    const keys = inUse.map((each) =>
      isKnown([each.packedIn(words)])
        ? undefined
        : `${shapeOf(unwrapped(each.variable.type))} ${termOf(each.get(words))}`,
    );
    return keys.map((key, index) => (key === undefined ? index : keys.indexOf(key)));
  }

  /** Each way that the test can go, with what that way learns. Undefined if there are too many. */
  private waysOf(test: () => boolean): { value: boolean; lessons: Lesson[] }[] | undefined {
    const { knowledge, choices } = this;
    const [{ mark }, ways] = [knowledge, [] as { value: boolean; lessons: Lesson[] }[]];
    do ways.push({ value: test(), lessons: knowledge.forgetSince(mark) });
    while (ways.length <= MOST_WAYS_OF_A_TEST && choices.advance());
    choices.abandon();
    return ways.length <= MOST_WAYS_OF_A_TEST ? ways : undefined;
  }

  /** Learns what all the ways to this value have in common. */
  private assumeTest(test: () => boolean, value: boolean): void {
    const [first, ...others] = this.waysOf(test)?.filter((way) => way.value === value) ?? [];
    for (const lesson of first?.lessons ?? [])
      if (others.every(({ lessons }) => lessons.some(({ id }) => id === lesson.id)))
        this.knowledge.learn(lesson);
  }
}
