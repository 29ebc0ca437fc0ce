// What a simulation needs to know of a snapshot that it is given, beyond whether it restores.

/** Undefined if no timer is pending. */
export function earliestDeadlineIn(snapshot: string): number | undefined {
  const deadlines = [...snapshot.matchAll(/ [\w.]*\/\d+=(-?\d{1,16})(?=[ #])/g)].map(([, digits]) =>
    Number(digits),
  );
  return deadlines.length > 0 ? deadlines.reduce((a, b) => Math.min(a, b)) : undefined;
}
