// Sums such as `2 * a - b + 5`, over unknown whole numbers. They never saturate, and BigInts keep them exact.

export interface Sum {
  readonly constant: bigint;
  /** By the name of an unknown. None is 0. */
  readonly factors: ReadonlyMap<string, bigint>;
}

const NO_FACTORS: ReadonlyMap<string, bigint> = new Map();

export function constantSum(value: number): Sum {
  return { constant: BigInt(value), factors: NO_FACTORS };
}

export function sumOfUnknown(name: string): Sum {
  return { constant: 0n, factors: new Map([[name, 1n]]) };
}

export const ZERO = constantSum(0);

/** `a + times * b`. */
export function added(a: Sum, b: Sum, times = 1n): Sum {
  const factors = new Map(a.factors);
  for (const [name, factor] of b.factors) {
    const total = (factors.get(name) ?? 0n) + times * factor;
    if (total === 0n) factors.delete(name);
    else factors.set(name, total);
  }
  return { constant: a.constant + times * b.constant, factors };
}

export function scaled(sum: Sum, times: bigint): Sum {
  return added(ZERO, sum, times);
}

/** A sum that is claimed to be at most 0. Its factors have no common divisor. */
export interface Inequality extends Sum {
  /** The same for two that differ only in their constants. */
  readonly shape: string;
}

function greatestDivisor(a: bigint, b: bigint): bigint {
  return b === 0n ? (a < 0n ? -a : a) : greatestDivisor(b, a % b);
}

/** `sum <= 0`. The unknowns are whole, so `2 * a + 1 <= 0` becomes `a + 1 <= 0`. */
export function notPositive({ constant, factors }: Sum): Inequality {
  const divisor = [...factors.values()].reduce(greatestDivisor, 0n) || 1n;
  const divided = [...factors]
    .map(([name, factor]) => [name, factor / divisor] as const)
    .sort(([a], [b]) => (a < b ? -1 : 1));
  return {
    constant: constant / divisor + (constant % divisor > 0n ? 1n : 0n),
    factors: new Map(divided),
    shape: divided.map(([name, factor]) => `${factor}<${name}>`).join(""),
  };
}

export function atMost(a: Sum, b: Sum): Inequality {
  return notPositive(added(a, b, -1n));
}

export function below(a: Sum, b: Sum): Inequality {
  return atMost({ ...a, constant: a.constant + 1n }, b);
}

export function negated(inequality: Inequality): Inequality {
  return below(ZERO, inequality);
}

export function keyOfInequality({ shape, constant }: Inequality): string {
  return `${shape}+${constant}`;
}
