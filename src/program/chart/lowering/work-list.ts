// The list of the active states' timers and tasks: adding to it, and cancelling.
import { STRING } from "../../../model/chart/types.js";
import type { Procedure, Statement, Term } from "../program.js";
import {
  NODE,
  TRUE,
  VOID,
  assign,
  call,
  choose,
  concat,
  each,
  equal,
  forEach,
  functionOf,
  get,
  give,
  joinText,
  list,
  literal,
  notEqual,
  operate,
  optionalOf,
  orElse,
  run,
  text,
  when,
} from "./build.js";
import { type Lowering, attempt, procedure, runProcedure } from "./context.js";

export const CANCEL = functionOf([], VOID);
const OVER = text("over");

/** What the snapshot that is being restored says of a key. Empty if nothing. */
export function savedEntry({ fields }: Lowering, key: Term): Term {
  return orElse(operate("lookUp", optionalOf(STRING), get(fields.saved), key), text(""));
}

export function addWork(lowering: Lowering, added: Term): readonly Statement[] {
  const [{ key, isOver }, all] = [lowering.work, get(lowering.fields.work)];
  return [
    assign(get(isOver, added), equal(savedEntry(lowering, get(key, added)), OVER)),
    assign(all, concat(all, list(all.type, added))),
  ];
}

/** As a snapshot has it. */
export function entryOfWork(lowering: Lowering, subject: Term): Term {
  const { struct, key, isOver, isTimer, deadline } = lowering.work;
  const entry = procedure(
    lowering,
    { name: "entryOf", parameters: { item: struct }, result: STRING },
    ({ item }) => [
      when(get(isOver, item), [give(joinText(get(key, item), "=over"))]),
      give(
        joinText(
          get(key, item),
          "=",
          choose(
            get(isTimer, item),
            operate("toText", STRING, get(deadline, item)),
            text("running"),
          ),
        ),
      ),
    ],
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
