// A *zone* bounds the time that each of some clocks has left, and the difference of each two: a difference-bound matrix.
// Times are whole milliseconds. A clock that is overdue has less than none left.
import type { Bounds } from "../data/values.js";

export interface Zone {
  /** A number for each clock. The first is `NOW`. */
  readonly clocks: readonly number[];
  /** For the clocks at two positions, the most that the first can have left beyond the second. Each is as tight as it can be. */
  readonly bounds: readonly number[];
}

/** A clock that always has nothing left, so that a bound against it is a bound on one clock. */
export const NOW = -1;
export const NO_CLOCKS: Zone = { clocks: [NOW], bounds: [0] };

/** Over a thousand years. Sums of longer times could be rounded. */
const LONGEST_TIME = 2 ** 45;

function boundOf({ clocks, bounds }: Zone, first: number, second: number): number {
  return bounds[first * clocks.length + second] ?? Infinity;
}

function zoneOf(clocks: readonly number[], bound: (first: number, second: number) => number): Zone {
  const bounds: number[] = [];
  for (let first = 0; first < clocks.length; first++)
    for (let second = 0; second < clocks.length; second++) bounds.push(bound(first, second));
  return { clocks, bounds };
}

/** The part in which one clock has at most `most` more left than the other. Undefined if there is none. */
export function constrained(
  zone: Zone,
  clock: number,
  other: number,
  most: number,
): Zone | undefined {
  const [from, to] = [zone.clocks.indexOf(clock), zone.clocks.indexOf(other)];
  if (boundOf(zone, to, from) + most < 0) return undefined;
  if (boundOf(zone, from, to) <= most) return zone;
  return zoneOf(zone.clocks, (first, second) =>
    Math.min(
      boundOf(zone, first, second),
      boundOf(zone, first, from) + most + boundOf(zone, to, second),
    ),
  );
}

/** With only these clocks, in this order. */
export function restricted(zone: Zone, clocks: readonly number[]): Zone {
  const positions = clocks.map((clock) => zone.clocks.indexOf(clock));
  return zoneOf(clocks, (first, second) =>
    boundOf(zone, positions[first] ?? 0, positions[second] ?? 0),
  );
}

export function withClock(zone: Zone, clock: number, left: Bounds): Zone {
  const last = zone.clocks.length;
  const [low, high] = [
    Math.min(left.low, LONGEST_TIME),
    left.high > LONGEST_TIME ? Infinity : left.high,
  ];
  return zoneOf([...zone.clocks, clock], (first, second) => {
    if (first === last) return second === last ? 0 : high + boundOf(zone, 0, second);
    return second === last ? boundOf(zone, first, 0) - low : boundOf(zone, first, second);
  });
}

/** After any time has passed. */
export function elapsed(zone: Zone): Zone {
  return zoneOf(zone.clocks, (first, second) =>
    first === 0 && second > 0 ? Infinity : boundOf(zone, first, second),
  );
}

/** Both must have the same clocks. */
export function covers(outer: Zone, inner: Zone): boolean {
  return outer.bounds.every((bound, index) => bound >= (inner.bounds[index] ?? Infinity));
}
