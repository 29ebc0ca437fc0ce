// The list of the active states' timers and tasks: adding to it, and cancelling.
import { STRING } from "../../model/types.js";
import type { Field, Procedure, Statement, Term } from "../../program/program.js";
import {
  NODE,
  TRUE,
  VOID,
  assign,
  call,
  choose,
  concat,
  declare,
  each,
  equal,
  forEach,
  functionOf,
  get,
  give,
  joinText,
  list,
  literal,
  local,
  not,
  notEqual,
  only,
  operate,
  optionalOf,
  orElse,
  run,
  text,
  when,
} from "../../program/build.js";
import { type Lowering, attempt, procedure, runProcedure } from "../context.js";

export const CANCEL = functionOf([], VOID);
const OVER = text("over");

/** What the snapshot that is being restored says of a key. Empty if nothing. */
export function savedEntry({ fields }: Lowering, key: Term): Term {
  return orElse(operate("lookUp", optionalOf(STRING), get(fields.saved), key), text(""));
}

export function addWork(lowering: Lowering, added: Term): Statement {
  const all = get(lowering.fields.work);
  return assign(all, concat(all, list(all.type, added)));
}

/** Whether the snapshot that is being restored says that the timer has fired, or the task has ended. */
export function isSavedAsOver(lowering: Lowering, key: Term): Term {
  return equal(savedEntry(lowering, key), OVER);
}

/** The key of a timer's delay, in milliseconds. */
export function delayKey(key: Term): Term {
  return joinText(key, ".delay");
}

/**
 * As a snapshot has it. A task is `Paying/charge=running`. The first timer of a state is three words:
 * `Locked/1=1700000030000 Locked/1.delay=30000 Locked/after:30:s=1`. What has ended is `over`, and has no delay.
 */
export function entryOfWork(lowering: Lowering, subject: Term): Term {
  const { features, work } = lowering;
  const entry = procedure(
    lowering,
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
  return call(entry, subject);
}

/** So that ending the work does not cancel it. */
export function forgetCancel({ work: { cancel } }: Lowering, item: Term): Statement {
  return assign(get(cancel, item), literal(null, cancel.type));
}

/** Whatever is closed is never heard from. */
export function close(lowering: Lowering, subject: Term): Statement {
  const { struct, isOver, cancel } = lowering.work;
  const closing = procedure(
    lowering,
    {
      name: "close",
      comment: "After this, the timer or task is never heard from.",
      parameters: { item: struct },
    },
    ({ item }) => [
      assign(get(isOver, item), TRUE),
      ...attempt(lowering, run(operate("runIfPresent", VOID, get(cancel, item)))),
      forgetCancel(lowering, item),
    ],
  );
  return runProcedure(closing, subject);
}

export function cancelWorkOf(lowering: Lowering, subject: Term): Statement {
  const [owner, all] = [lowering.work.state, get(lowering.fields.work)];
  const cancelling = procedure(
    lowering,
    { name: "cancelWork", parameters: { state: NODE } },
    ({ state }) => [
      forEach("item", all, (item) => [
        when(equal(get(owner, item), state), [close(lowering, item)]),
      ]),
      assign(
        all,
        each("filter", all, "item", (item) => notEqual(get(owner, item), state)),
      ),
    ],
  );
  return runProcedure(cancelling, subject);
}

export function cancelAll(lowering: Lowering): Procedure {
  const { work, raised } = lowering.fields;
  return procedure(lowering, { name: "cancelAll" }, () => [
    ...(lowering.features.work
      ? [
          forEach("item", get(work), (item) => [close(lowering, item)]),
          assign(get(work), list(work.type)),
        ]
      : []),
    ...(lowering.features.raising ? [assign(get(raised), list(raised.type))] : []),
  ]);
}
