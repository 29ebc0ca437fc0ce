// The differences between two versions of a chart, or of a classic machine.
import { groupBy } from "../support/group.js";

/** Something that is new, gone or other than it was. `before` and `after` are pseudo code. */
export interface Difference {
  readonly what:
    | "start"
    | "setting"
    | "state"
    | "entry"
    | "exit"
    | "event"
    | "transition"
    | "guard"
    | "target"
    | "action"
    | "order"
    | "enum value"
    | "property"
    // Only a chart has the rest.
    | "child"
    | "initial"
    | "regions"
    | "work"
    | "type"
    | "constant"
    | "variable"
    | "func"
    | "former name"
    | "secret"
    | "host method";
  readonly where: string;
  readonly before?: string;
  readonly after?: string;
}

export interface Comparison {
  readonly differences: readonly Difference[];
  /** What each team's impl must now have, and what it no longer needs. */
  readonly implToWrite: readonly string[];
  readonly implUnused: readonly string[];
  /** States whose stored snapshots no longer restore. */
  readonly lostStates: readonly string[];
  /** Kotlin ids that meant one state and now mean another, or none. */
  readonly movedIds: readonly {
    readonly id: number;
    readonly before: string;
    readonly after?: string;
  }[];
}

/** Compares two sets of named texts. */
export function compareTexts(
  what: Difference["what"],
  before: ReadonlyMap<string, string>,
  after: ReadonlyMap<string, string>,
): Difference[] {
  return [...new Set([...after.keys(), ...before.keys()])]
    .filter((where) => before.get(where) !== after.get(where))
    .map((where) => ({ what, where, before: before.get(where), after: after.get(where) }));
}

/** A transition as text. Without a guard, that is empty. */
export interface Choice {
  readonly guard: string;
  readonly target: string;
  readonly action: string;
}

const guardOf = ({ guard }: Choice): string => guard;

const effectOf = ({ target, action }: Choice): string => `${target} ${action}`;

/** The transitions of one state for one event. */
function compareChoices(
  where: string,
  before: readonly Choice[],
  after: readonly Choice[],
): Difference[] {
  const pairs = new Map<Choice, Choice>();
  const unpaired = new Set(before);
  for (const keyOf of [guardOf, effectOf, ({ target }: Choice): string => target]) {
    const candidates = groupBy(unpaired, keyOf);
    for (const now of after) {
      const was = pairs.has(now) ? undefined : candidates.get(keyOf(now))?.shift();
      if (was && unpaired.delete(was)) pairs.set(now, was);
    }
  }
  const whole = (transition: Choice): string =>
    `${guardOf(transition)} ${effectOf(transition)}`.trim();
  const changed = after.flatMap((now): Difference[] => {
    const was = pairs.get(now);
    if (!was) return [{ what: "transition", where, after: whole(now) }];
    const guarded = `${where} ${guardOf(now)}`.trim();
    const parts: Difference[] = [
      { what: "guard", where, before: guardOf(was) || "[]", after: guardOf(now) || "[]" },
      {
        what: "target",
        where: guarded,
        before: was.target,
        after: now.target,
      },
      { what: "action", where: guarded, before: was.action, after: now.action },
    ];
    return parts.filter((part) => part.before !== part.after);
  });
  const keptNow = after.filter((now) => now.guard && pairs.get(now)?.guard);
  const kept = new Set(keptNow.map((now) => pairs.get(now)));
  const keptBefore = before.filter((was) => kept.has(was));
  const reordered = keptNow.some((now, index) => pairs.get(now) !== keptBefore[index]);
  return [
    ...changed,
    ...[...unpaired].map((was): Difference => ({ what: "transition", where, before: whole(was) })),
    ...(reordered
      ? [
          {
            what: "order",
            where,
            before: keptBefore.map(guardOf).join(" "),
            after: keptNow.map(guardOf).join(" "),
          } as const,
        ]
      : []),
  ];
}

/** Each map leads from a state and a trigger to its transitions, in the order in which they are tried. */
export function compareChoiceMaps(
  before: ReadonlyMap<string, readonly Choice[]>,
  after: ReadonlyMap<string, readonly Choice[]>,
): Difference[] {
  return [...new Set([...after.keys(), ...before.keys()])].flatMap((where) =>
    compareChoices(where, before.get(where) ?? [], after.get(where) ?? []),
  );
}
