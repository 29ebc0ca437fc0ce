// Reading the entries of the snapshot that is being restored. A reader that finds a value of another type
// gives any value, and notes its key as the `misfit`.
import { itemAt } from "../../../support/group.js";
import { BOOL, DOUBLE, INT, LONG, STRING, type WholeType } from "../../model/types.js";
import {
  INTS,
  STRINGS,
  TRUE,
  and,
  assign,
  at,
  call,
  concat,
  contains,
  count,
  declare,
  each,
  forEach,
  get,
  give,
  int,
  is,
  isNot,
  joinText,
  list,
  listOf,
  literal,
  local,
  long,
  not,
  only,
  operate,
  optionalOf,
  orElse,
  split,
  test,
  text,
  when,
  whenPresent,
} from "../../program/build.js";
import type { Operator, Procedure, Statement, Term, Type } from "../../program/program.js";
import { procedure } from "../procedures.js";
import { type Support, inTree } from "./context.js";
import { currentName } from "./renaming.js";
import type { PlainType } from "./snapshot-text.js";
import {
  isHistoryNode,
  isInsideNode,
  nameOfNode,
  nodesNamed,
  parentOfNode,
  statesToward,
} from "./tree.js";

/** What the snapshot says of a key. Empty if nothing. */
export function savedEntry({ fields }: Support, key: Term): Term {
  return orElse(operate("lookUp", optionalOf(STRING), get(fields.saved), key), text(""));
}

function allFit({ fields }: Support): Term {
  return is(get(fields.misfit), text(""));
}

/** Only the first counts, as reading goes on with values that mean nothing. */
function noteMisfit(support: Support, key: Term): Statement {
  return when(allFit(support), [assign(get(support.fields.misfit), key)]);
}

function misfit(support: Support, key: Term, standIn: Term): Statement[] {
  return [noteMisfit(support, key), give(standIn)];
}

export function savedKey(support: Support): Procedure {
  const comment = "The first of a value's current and former keys that the snapshot has.";
  return procedure(
    support,
    { name: "savedKey", comment, parameters: { keys: STRINGS }, result: STRING },
    ({ keys }) => [
      forEach("key", keys, (key) => [when(call(isSaved(support), key), [give(key)])]),
      give(at(keys, int(0))),
    ],
  );
}

export function isSaved(support: Support): Procedure {
  return procedure(
    support,
    { name: "isSaved", parameters: { key: STRING }, result: BOOL },
    ({ key }) => [give(isNot(savedEntry(support, key), text("")))],
  );
}

export function isSavedAsNil(support: Support): Procedure {
  return procedure(
    support,
    { name: "isSavedAsNil", parameters: { key: STRING }, result: BOOL },
    ({ key }) => [give(contains(list(STRINGS, text("nil"), text("")), savedEntry(support, key)))],
  );
}

export function payload(support: Support): Procedure {
  const comment = "The text of a saved value, which must have this tag.";
  return procedure(
    support,
    { name: "payload", comment, parameters: { key: STRING, tag: STRING }, result: STRING },
    ({ key, tag }) => {
      const parts = local("parts", STRINGS);
      return [
        declare(parts, split(savedEntry(support, key), ":")),
        when(and(is(count(parts), int(2)), is(at(parts, int(0)), tag)), [give(at(parts, int(1)))]),
        ...misfit(support, key, text("")),
      ];
    },
  );
}

export function readName(support: Support): Procedure {
  const comment = "The position of a saved name among these.";
  const parameters = { key: STRING, tag: STRING, names: STRINGS };
  return procedure(
    support,
    { name: "restoreName", comment, parameters, result: INT },
    ({ key, tag, names }) => {
      const name = local("name", STRING);
      return [
        declare(name, call(payload(support), key, tag)),
        when(not(contains(names, name)), [noteMisfit(support, key)]),
        give(operate("indexOf", INT, names, name)),
      ];
    },
  );
}

export function readLength(support: Support): Procedure {
  const { saved } = support.fields;
  const comment =
    "Of a saved list. Each item has an entry, so no length leads to more work than the snapshot is long.";
  return procedure(
    support,
    { name: "restoreLength", comment, parameters: { key: STRING }, result: INT },
    ({ key }) => [
      whenPresent(
        "length",
        operate("readInt", optionalOf(INT), call(payload(support), key, text("list"))),
        (length) => [
          when(
            and(
              allFit(support),
              test("atLeast", length, int(0)),
              test("less", length, operate("size", INT, get(saved))),
            ),
            [give(length)],
          ),
        ],
      ),
      ...misfit(support, key, int(0)),
    ],
  );
}

export function readPrimitive(support: Support, type: PlainType): Procedure {
  return procedure(
    support,
    { name: `restore${type.kind}`, parameters: { key: STRING }, result: type },
    ({ key }) => {
      const parsed = (operator: Operator, tag: string, standIn: Term): Statement[] => [
        whenPresent(
          "value",
          operate(operator, optionalOf(type), call(payload(support), key, text(tag))),
          (value) => [give(value)],
        ),
        ...misfit(support, key, standIn),
      ];
      /** A variable's type may have widened since the snapshot. */
      const ifSavedAs = (narrow: WholeType, widen: Operator): Statement =>
        when(
          is(at(split(savedEntry(support, key), ":"), int(0)), text(narrow.kind.toLowerCase())),
          [give(operate(widen, type, call(readPrimitive(support, narrow), key)))],
        );
      switch (type.kind) {
        case "Bool":
          return [
            give(
              is(
                call(
                  readName(support),
                  key,
                  text("bool"),
                  list(STRINGS, text("false"), text("true")),
                ),
                int(1),
              ),
            ),
          ];
        case "Int":
          return parsed("readInt", "int", int(0));
        case "Long":
          return [
            ifSavedAs(INT, "toLong"),
            whenPresent(
              "value",
              operate("readLong", optionalOf(LONG), call(payload(support), key, text("long"))),
              (value) => [when(is(operate("clampLong", LONG, value), value), [give(value)])],
            ),
            ...misfit(support, key, long(0)),
          ];
        case "Double":
          return [
            ifSavedAs(INT, "toDouble"),
            ifSavedAs(LONG, "toDouble"),
            ...parsed("fromBits", "double", literal(0, DOUBLE)),
          ];
        case "String":
          return parsed("unescape", "text", text(""));
      }
    },
  );
}

export function readRecord(support: Support): Procedure {
  const comment = "The saved states of a history, without those that it can no longer stand for.";
  return procedure(
    support,
    { name: "restoreHistory", comment, parameters: { history: INT }, result: INTS },
    ({ history }) => {
      const states = local("states", INTS);
      return [
        declare(
          states,
          nodesNamed(support, savedEntry(support, joinText("@", nameOfNode(support, history)))),
        ),
        give(
          each("filter", states, "state", (state) =>
            and(
              isInsideNode(support, state, parentOfNode(support, history)),
              not(isHistoryNode(support, state)),
            ),
          ),
        ),
      ];
    },
  );
}

export function readStates(support: Support): Procedure {
  const { features, fields } = support;
  const comment =
    "Every state that is active with these innermost ones, in written order. Empty if the snapshot does not fit.";
  const parameters: Record<string, Type> = {
    names: STRING,
    ...(features.nesting && { records: listOf(INTS) }),
    ...(features.children && { root: INT }),
  };
  const reading: Procedure = procedure(
    support,
    { name: "restoreStates", comment, parameters, result: INTS },
    () => {
      const [states, active] = [local("states", INTS), local("active", INTS)];
      const [root = int(0), entered] = [reading.parameters[2], get(fields.entered)];
      const owners = concat(list(INTS, root), active);
      // Without nesting, the first state is the only active one, unless no state has its name.
      const firstState = each("filter", list(INTS, at(states, int(0))), "state", (state) =>
        isNot(state, int(0)),
      );
      const isSound = each("all", states, "state", (state) => contains(active, state));
      return [
        declare(states, nodesNamed(support, itemAt(reading.parameters, 0))),
        declare(
          active,
          features.nesting
            ? call(statesToward(support), root, states, itemAt(reading.parameters, 1))
            : firstState,
        ),
        when(not(and(features.entries ? allFit(support) : TRUE, isSound)), [give(list(INTS))]),
        ...only(
          features.work,
          assign(entered, features.children ? concat(entered, owners) : owners),
        ),
        give(active),
      ];
    },
  );
  return reading;
}

/** For a snapshot whose states or values `load` has refused. It names no value. */
export function whyNoFit(support: Support, saved: Term): Term {
  const signature = { name: "whyNoFit", parameters: { names: STRING }, result: STRING };
  const explaining = procedure(support, signature, ({ names }) => {
    const variable = at(split(get(support.fields.misfit), "."), int(0));
    return [
      forEach("name", split(names, ","), (name) => [
        when(not(contains(inTree(support, "names"), currentName(support, name))), [
          give(joinText("The snapshot is in the state ", name, ", which the chart no longer has.")),
        ]),
      ]),
      ...only(
        support.features.entries,
        when(not(allFit(support)), [
          give(joinText("The saved value of ", variable, " no longer fits its type.")),
        ]),
      ),
      give(joinText("The snapshot's states ", names, " can no longer be active together.")),
    ];
  });
  return call(explaining, saved);
}

export function readChild(support: Support): Procedure {
  const comment =
    "The saved states of a child. Whether its values fit is judged apart from its parent's.";
  return procedure(
    support,
    { name: "savedChild", comment, parameters: { key: STRING }, result: STRING },
    ({ key }) => [assign(get(support.fields.misfit), text("")), give(savedEntry(support, key))],
  );
}
