/** Compares versions such as 2.2.10 by their numbers. A missing number counts as 0. */
export function isOlder(version: string, than: string): boolean {
  const [a = [], b = []] = [version, than].map((text) =>
    (/^[\d.]*/.exec(text)?.[0] ?? "").split(".").map(Number),
  );
  const differences = [0, 1, 2].map((index) => (a[index] ?? 0) - (b[index] ?? 0));
  return (differences.find((difference) => difference !== 0) ?? 0) < 0;
}
