// The list of the active states' timers and tasks: adding to it, and cancelling.
import { INT, LONG, STRING } from "../../model/types.js";
import {
  INTS,
  IS_STOPPED,
  NOW,
  STRINGS,
  TRUE,
  VOID,
  assign,
  call,
  choose,
  concat,
  declare,
  each,
  forEach,
  get,
  give,
  is,
  isEmpty,
  isNot,
  joinText,
  list,
  literal,
  local,
  long,
  not,
  only,
  operate,
  run,
  runProcedure,
  text,
  when,
} from "../../program/build.js";
import type { Field, Procedure, Statement, Term } from "../../program/program.js";
import { attempt, procedure } from "../procedures.js";
import type { Support } from "./context.js";
import { savedEntry } from "./saved-values.js";
import { nameOfNode } from "./tree.js";

export const OVER = "over";

export function addWork(support: Support, added: Term): Statement {
  const all = get(support.fields.work);
  return assign(all, concat(all, list(all.type, added)));
}

/** Whether the snapshot that is being restored says that the timer has fired, or the task has ended. */
export function isSavedAsOver(support: Support, key: Term): Term {
  return is(savedEntry(support, key), text(OVER));
}

/** The key of a timer's delay, in milliseconds. */
export function delayKey(key: Term): Term {
  return joinText(key, ".delay");
}

/**
 * The work as a snapshot has it. A task is `Paying/charge=running`. The first timer of a state is three words:
 * `Locked/1=1700000030000 Locked/1.delay=30000 Locked/after:30:s=1`. What has ended is `over`, and has no delay.
 */
export function workEntries(support: Support): Procedure {
  const { features, work, fields } = support;
  const entry = procedure(
    support,
    { name: "entryOf", parameters: { item: work.struct }, result: STRING },
    ({ item }) => {
      const [key, isOver, label] = [
        get(work.key, item),
        get(work.isOver, item),
        get(work.label, item),
      ];
      const number = (field: Field): Term => operate("toText", STRING, get(field, item));
      const ofTask = give(joinText(key, choose(isOver, text("=over"), text("=running"))));
      if (!features.timers) return [ofTask];
      const pending = local("pending", STRING);
      return [
        ...only(features.tasks, when(not(get(work.isTimer, item)), [ofTask])),
        when(isOver, [give(joinText(key, "=over ", label))]),
        declare(pending, joinText(key, "=", number(work.deadline), " ")),
        give(joinText(pending, key, ".delay=", number(work.delay), " ", label)),
      ];
    },
  );
  return procedure(support, { name: "workEntries", result: STRINGS }, () => [
    give(each("map", get(fields.work), "item", (item) => call(entry, item))),
  ]);
}

/** So that ending the work does not cancel it. */
export function forgetCancel({ work: { cancel } }: Support, item: Term): Statement {
  return assign(get(cancel, item), literal(null, cancel.type));
}

/** Whatever is closed is never heard from. */
export function close(support: Support, subject: Term): Statement {
  const { struct, isOver, cancel } = support.work;
  const closing = procedure(
    support,
    {
      name: "close",
      comment: "After this, the timer or task is never heard from.",
      parameters: { item: struct },
    },
    ({ item }) => [
      assign(get(isOver, item), TRUE),
      ...attempt(support, run(operate("runIfPresent", VOID, get(cancel, item)))),
      forgetCancel(support, item),
    ],
  );
  return runProcedure(closing, subject);
}

/** The key of a timer or a task, from what tells it from the others of its state. */
export function keyOfWork(support: Support, state: Term, name: Term): Term {
  return joinText(nameOfNode(support, state), "/", name);
}

export function startWorkLater(support: Support): Procedure {
  const entered = get(support.fields.entered);
  const comment =
    "The timers and tasks of a state start once the chart has settled, if the state is still active then.";
  return procedure(
    support,
    { name: "startWorkLater", comment, parameters: { state: INT } },
    ({ state }) => [assign(entered, concat(entered, list(INTS, state)))],
  );
}

export function startEntered(support: Support): Procedure {
  const [entered, time] = [get(support.fields.entered), local("time", LONG)];
  return procedure(support, { name: "startEntered" }, () => [
    when(isEmpty(entered), [give()]),
    declare(time, support.features.timers ? NOW : long(0)),
    assign(
      entered,
      each("sortedBy", entered, "state", (state) => state),
    ),
    forEach("state", entered, (state) => [
      when(not(IS_STOPPED), [runProcedure(support.hooks.startWork, state, time)]),
    ]),
    assign(entered, list(INTS)),
  ]);
}

export function stopWork(support: Support): Procedure {
  const [owner, all, entered] = [
    support.work.state,
    get(support.fields.work),
    get(support.fields.entered),
  ];
  return procedure(support, { name: "stopWork", parameters: { state: INT } }, ({ state }) => [
    forEach("item", all, (item) => [when(is(get(owner, item), state), [close(support, item)])]),
    assign(
      all,
      each("filter", all, "item", (item) => isNot(get(owner, item), state)),
    ),
    assign(
      entered,
      each("filter", entered, "other", (other) => isNot(other, state)),
    ),
  ]);
}

export function cancelAll(support: Support): Procedure {
  const { work, raised, forChildren } = support.fields;
  return procedure(support, { name: "cancelAll" }, () => [
    ...(support.features.work
      ? [
          forEach("item", get(work), (item) => [close(support, item)]),
          assign(get(work), list(work.type)),
        ]
      : []),
    ...(support.features.raising ? [assign(get(raised), list(raised.type))] : []),
    ...only(support.features.children, assign(get(forChildren), list(forChildren.type))),
  ]);
}
