// Fourier–Motzkin elimination, which shows that some inequalities cannot all hold.
//
//   off - total <= 0        total - off + 1 <= 0
//
// An unknown is removed by adding each inequality that bounds it from above to each that bounds it from below.
// Here that leaves `1 <= 0`, which is false. Finding no contradiction proves nothing: the solutions may all be fractions.
import { type Inequality, added, notPositive, scaled } from "./sums.js";

/** Each removal can square their number. */
const MOST_INEQUALITIES = 300;

/** Of those with one shape, the strictest says it all. */
function strictest(inequalities: Iterable<Inequality>): Inequality[] {
  const byShape = new Map<string, Inequality>();
  for (const each of inequalities) {
    const other = byShape.get(each.shape);
    if (!other || other.constant < each.constant) byShape.set(each.shape, each);
  }
  return [...byShape.values()];
}

/** The unknown whose removal makes the fewest new inequalities. */
function cheapestUnknown(inequalities: readonly Inequality[]): string | undefined {
  const counts = new Map<string, { above: number; below: number }>();
  for (const { factors } of inequalities)
    for (const [name, factor] of factors) {
      const count = counts.get(name) ?? { above: 0, below: 0 };
      count[factor > 0n ? "above" : "below"]++;
      counts.set(name, count);
    }
  let [cheapest, least]: [string | undefined, number] = [undefined, Infinity];
  for (const [name, count] of counts)
    if (count.above * count.below < least) [cheapest, least] = [name, count.above * count.below];
  return cheapest;
}

function without(name: string, inequalities: readonly Inequality[]): Inequality[] {
  const factorIn = ({ factors }: Inequality): bigint => factors.get(name) ?? 0n;
  const lowerBounds = inequalities.filter((each) => factorIn(each) < 0n);
  return inequalities.flatMap((upper) => {
    const factor = factorIn(upper);
    if (factor <= 0n) return factor === 0n ? upper : [];
    return lowerBounds.map((lower) =>
      notPositive(added(scaled(upper, -factorIn(lower)), lower, factor)),
    );
  });
}

/** `spend` hears how many inequalities each round goes through. */
export function contradict(
  inequalities: Iterable<Inequality>,
  spend: (amount: number) => void,
): boolean {
  for (let left = strictest(inequalities); ;) {
    if (left.some(({ shape, constant }) => shape === "" && constant > 0n)) return true;
    const name = cheapestUnknown(left);
    if (name === undefined || left.length > MOST_INEQUALITIES) return false;
    const next = without(name, left);
    spend(next.length + left.length);
    left = strictest(next);
  }
}
