import {
  type Choice,
  type Comparison,
  type Difference,
  compareChoiceMaps,
  compareTexts,
} from "../../model/comparison.js";
import { groupBy } from "../../support/group.js";
import { describeAction, describeEvent, describeExpression, describeNext } from "./describe.js";
import { inChoiceOrder } from "./dispatch.js";
import { describeMember, implMembers } from "./impl.js";
import { type Machine, type Transition, isPublic } from "./machine.js";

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
