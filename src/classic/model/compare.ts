import { describeAction, describeEvent, describeExpression, describeNext } from "./describe.js";
import { inChoiceOrder } from "./dispatch.js";
import { groupBy } from "../../support/group.js";
import { describeMember, implMembers } from "./impl.js";
import { type Machine, type Transition, isPublic } from "./machine.js";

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
    | "initial"
    | "regions"
    | "work"
    | "type"
    | "constant"
    | "variable"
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

function choiceOf({ guard, next, action }: Transition): Choice {
  return {
    guard: guard ? `[${describeExpression(guard)}]` : "",
    target: describeNext(next),
    action: `{${action.length > 0 ? ` ${describeAction(action)} ` : ""}}`,
  };
}

function choicesOf(machine: Machine | undefined): Map<string, Choice[]> {
  const owners = (machine?.maps ?? []).flatMap(({ name, states, defaults }) => [
    ...states,
    { key: `${name}::Default`, transitions: defaults },
  ]);
  return new Map(
    owners.flatMap(({ key, transitions }) =>
      [...groupBy(inChoiceOrder(transitions), ({ event }) => `${key} on ${event}`)].map(
        ([where, own]) => [where, own.map(choiceOf)],
      ),
    ),
  );
}

/** What of a machine is compared as plain text, by kind and by name. */
const ASPECTS: readonly (readonly [
  Difference["what"],
  (machine: Machine) => (readonly [string, string])[],
])[] = [
  ["start", ({ initial }) => [["", initial]]],
  ["state", ({ states }) => [...states.keys()].map((key) => [key, ""])],
  [
    "entry",
    ({ states }) =>
      [...states.values()]
        .filter(({ entry }) => entry.length > 0)
        .map(({ key, entry }) => [key, describeAction(entry)]),
  ],
  [
    "exit",
    ({ states }) =>
      [...states.values()]
        .filter(({ exit }) => exit.length > 0)
        .map(({ key, exit }) => [key, describeAction(exit)]),
  ],
  [
    "event",
    ({ events }) =>
      [...events.values()].map((event) => [
        event.name,
        event.parameters.length > 0 ? describeEvent(event) : "",
      ]),
  ],
  [
    "enum value",
    ({ enums }) =>
      enums.flatMap(({ name, values }) =>
        values.map((value) => [`${name}.${value.name}`, ""] as const),
      ),
  ],
  [
    "property",
    ({ properties }) =>
      properties.map(({ name, type, default: value }) => [
        name,
        value === undefined ? type.name : `${type.name} = ${value ?? "null"}`,
      ]),
  ],
  [
    "setting",
    (machine) =>
      Object.entries({
        class: machine.name,
        package: machine.package.map(({ name }) => name).join("."),
        access: isPublic(machine) ? "public" : "",
        imports: machine.imports
          .map(({ language, name, from = "" }) => `${language} ${name} ${from}`.trim())
          .join(", "),
        actor: machine.onMainActor ? "main" : "",
      }).filter(([, value]) => value !== ""),
  ],
];

/** How a machine's behaviour changed. Layout, comments and spelling make no difference. Either may be absent. */
export function compareMachines(
  before: Machine | undefined,
  after: Machine | undefined,
): Comparison {
  const [needed, needs] = [before, after].map(
    (machine) => new Set(machine ? implMembers(machine).map(describeMember) : []),
  );
  const ids = new Map([...(after?.states.values() ?? [])].map(({ id, key }) => [id, key]));
  const earlier = after ? [...(before?.states.values() ?? [])] : [];
  return {
    differences: [
      ...ASPECTS.flatMap(([what, textsOf]) =>
        compareTexts(what, new Map(before && textsOf(before)), new Map(after && textsOf(after))),
      ),
      ...compareChoiceMaps(choicesOf(before), choicesOf(after)),
    ],
    implToWrite: [...(needs ?? [])].filter((member) => !needed?.has(member)),
    implUnused: [...(needed ?? [])].filter((member) => !needs?.has(member)),
    lostStates: earlier.filter(({ key }) => !after?.states.has(key)).map(({ key }) => key),
    movedIds: earlier
      .filter(({ id, key }) => ids.get(id) !== key)
      .map(({ id, key }) => ({ id, before: key, after: ids.get(id) }))
      .sort((a, b) => a.id - b.id),
  };
}
