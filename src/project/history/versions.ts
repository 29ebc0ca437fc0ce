// Whether an app's file is ahead of the sources or behind them, from the two histories alone.
//
// Both histories are lists of the contents that one generated file has had, newest first. For the
// sources, that is what each of their commits generates.
//
//   app       sources
//   a         b a       Behind: the sources made `a`, and went on.
//   b a       a         Ahead: the sources never made `b`.
//   a b a     b a       Ahead: the app went back to `a`, and the sources have not yet.
//   b a       a b a     Behind: the sources went back to `a`, and the app has not yet.

export interface Version {
  /** Undefined while there is no such file. */
  readonly hash: string | undefined;
  /** When it was committed. */
  readonly time: number;
}

/** Every history begins without the file. */
export const BEFORE_CREATION: Version = { hash: undefined, time: 0 };

/** Keeps the oldest of each run of equal versions: a commit that only edits a comment brings nothing new. */
export function withoutRepeatedVersions<Each extends Version>(versions: readonly Each[]): Each[] {
  return versions.filter(
    ({ hash }, index) => index === versions.length - 1 || hash !== versions[index + 1]?.hash,
  );
}

export type Standing =
  | "behind"
  /** No commit of the sources makes the app's version. */
  | "unmade"
  /** The sources made it once and went on. The app followed them, and then returned to it. */
  | "reverted";

export function standingOf(app: readonly Version[], sources: readonly Version[]): Standing {
  const [current = BEFORE_CREATION, ...earlier] = app;
  const madeAt = sources.findIndex(({ hash }) => hash === current.hash);
  if (madeAt < 0) return "unmade";
  const previous = earlier.find(({ hash }) => sources.some((each) => each.hash === hash));
  const madeLater = previous && sources.slice(0, madeAt).find(({ hash }) => hash === previous.hash);
  if (!madeLater) return "behind";
  // Each history has gone from one of the two versions to the other, so one of them is a revert.
  // Counting needs no clocks, and the times decide where the app has skipped some of the sources' steps.
  const countIn = (versions: readonly Version[]): number =>
    versions.filter(({ hash }) => hash === current.hash).length;
  return countIn(app) > countIn(sources) || current.time > madeLater.time ? "reverted" : "behind";
}
