// Restores what snapshot-writing.ts wrote, for this chart or an older one. A reader that finds a value
// of another type gives any value, and clears `fits`.
import { BOOL, DOUBLE, type DataType, INT, STRING } from "../model/types.js";
import type { Operator, Procedure, Statement, Term } from "../program/program.js";
import {
  FALSE,
  IS_STOPPED,
  NODE,
  TRUE,
  VOID,
  and,
  assign,
  at,
  call,
  choose,
  contains,
  count,
  declare,
  each,
  equal,
  forEach,
  get,
  give,
  int,
  joinText,
  last,
  list,
  listOf,
  literal,
  local,
  make,
  node,
  not,
  notEqual,
  only,
  operate,
  optionalOf,
  or,
  run,
  split,
  test,
  text,
  toOptional,
  when,
  whenPresent,
} from "../program/build.js";
import { type Lowering, procedure, runProcedure } from "./context.js";
import { indicesOf, keyFor, wordFor } from "./data.js";
import { settle } from "./support/settling.js";
import { SNAPSHOT_VERSION, checksumOf, enumTables, keyOfItem } from "./snapshot-writing.js";
import { inSequence, longList } from "./splitting.js";
import { enter, enterInside } from "./states.js";
import { isHistoryIn, isInside, nodeNamed } from "./support/tree.js";
import { savedEntry } from "./support/work-list.js";
import { expire } from "./support/work-ending.js";
import { startWork } from "./work.js";
import { matchAllTimers, rankInSnapshot } from "./support/timer-matching.js";

export const LONGEST_SNAPSHOT = 10_000_000;

function misfit({ fields }: Lowering, standIn: Term): Statement[] {
  return [assign(get(fields.fits), FALSE), give(standIn)];
}

function payload(lowering: Lowering, name: Term, wanted: string): Term {
  const comment = "The text of a saved value, which must have this tag.";
  const reading = procedure(
    lowering,
    { name: "payload", comment, parameters: { key: STRING, tag: STRING }, result: STRING },
    ({ key, tag }) => {
      const parts = local("parts", listOf(STRING));
      return [
        declare(parts, split(savedEntry(lowering, key), ":")),
        when(and(equal(count(parts), int(2)), equal(at(parts, int(0)), tag)), [
          give(at(parts, int(1))),
        ]),
        ...misfit(lowering, text("")),
      ];
    },
  );
  return call(reading, name, text(wanted));
}

function readerOf(lowering: Lowering, type: DataType, key: Term): readonly Statement[] {
  const parsed = (operator: Operator, tag: string, standIn: Term): Statement[] => [
    whenPresent(
      "value",
      operate(operator, optionalOf(type), payload(lowering, key, tag)),
      (value) => [give(value)],
    ),
    ...misfit(lowering, standIn),
  ];
  const named = (tag: string, values: Term, names: Term): Statement[] => {
    const name = local("name", STRING);
    return [
      declare(name, payload(lowering, key, tag)),
      when(not(contains(names, name)), [assign(get(lowering.fields.fits), FALSE)]),
      give(at(values, operate("indexOf", INT, names, name))),
    ];
  };
  switch (type.kind) {
    case "Bool":
      return named(
        "bool",
        list(listOf(BOOL), FALSE, TRUE),
        list(listOf(STRING), text("false"), text("true")),
      );
    case "Int":
      return parsed("readInt", "int", int(0));
    case "Double": {
      const wasInt = equal(at(split(savedEntry(lowering, key), ":"), int(0)), text("int"));
      return [
        when(wasInt, [give(operate("toDouble", DOUBLE, read(lowering, INT, key)))]),
        ...parsed("fromBits", "double", literal(0, DOUBLE)),
      ];
    }
    case "String":
      return parsed("unescape", "text", text(""));
    case "enum":
      return named("enum", ...enumTables(lowering, type));
    case "optional": {
      const isNil = contains(
        list(listOf(STRING), text("nil"), text("")),
        savedEntry(lowering, key),
      );
      return [give(choose(isNil, literal(null, type), toOptional(read(lowering, type.of, key))))];
    }
    case "list": {
      const { fits, saved } = lowering.fields;
      const items = (length: Term): Term =>
        each("map", indicesOf(length), "index", (index) =>
          read(lowering, type.of, keyOfItem(key, index)),
        );
      // Each item has an entry, so no length leads to more work than the snapshot is long.
      const isPossible = (length: Term): Term =>
        and(
          get(fits),
          test("atLeast", length, int(0)),
          test("less", length, operate("size", INT, get(saved))),
        );
      return [
        whenPresent(
          "length",
          operate("readInt", optionalOf(INT), payload(lowering, key, "list")),
          (length) => [when(isPossible(length), [give(items(length))])],
        ),
        ...misfit(lowering, list(type)),
      ];
    }
    case "record": {
      const operands = type.fields.map((field) =>
        read(lowering, field.type, joinText(key, `.${field.name}`)),
      );
      return [
        run(payload(lowering, key, "record")),
        give({ kind: "record", record: type, type, operands }),
      ];
    }
    case "host":
      throw new Error("A variable that holds a host's type is unsaved.");
  }
}

function read(lowering: Lowering, type: DataType, name: Term): Term {
  const signature = {
    name: `restore${wordFor(type)}`,
    key: `read ${keyFor(type)}`,
    parameters: { key: STRING },
    result: type,
  };
  return call(
    procedure(lowering, signature, ({ key }) => readerOf(lowering, type, key)),
    name,
  );
}

function nodesNamed(lowering: Lowering, names: Term): Term {
  return each("map", split(names, ","), "name", (name) => nodeNamed(lowering, name));
}

/** What the snapshot lacks keeps its initial value, and what the chart lacks is never asked for. */
function readEntries(lowering: Lowering, words: Term): readonly Statement[] {
  const { chart, memory, current, fields, features } = lowering;
  const variables = chart.variables.flatMap((variable) => {
    const [field, key] = [memory.variables.get(variable), text(variable.name)];
    if (!variable.isSaved || !field) return [];
    return when(notEqual(savedEntry(lowering, key), text("")), [
      assign(get(field, current), read(lowering, variable.type, key)),
    ]);
  });
  const histories = [...memory.histories].map(([{ name, parent = chart.root }, field]) => {
    const isSound = (state: Term): Term =>
      and(isInside(lowering, state, node(parent)), not(isHistoryIn(lowering, state)));
    return assign(
      get(field, current),
      each(
        "filter",
        nodesNamed(lowering, savedEntry(lowering, text(`@${name}`))),
        "state",
        isSound,
      ),
    );
  });
  const parts = local("parts", listOf(STRING));
  const store = run(
    operate("store", VOID, get(fields.saved), at(parts, int(0)), at(parts, int(1))),
  );
  return [
    ...only(
      features.work || variables.length + histories.length > 0,
      forEach("word", words, (word) => [
        declare(parts, split(word, "=")),
        when(equal(count(parts), int(2)), [store]),
      ]),
    ),
    ...only(variables.length > 0, assign(get(fields.fits), TRUE)),
    ...inSequence({ name: "restoreEntries" }, [...variables, ...histories]),
  ];
}

/** Makes the memory that of a snapshot's words, and says whether they fit the chart. */
function loadMemory(lowering: Lowering): Procedure {
  const { chart, active, root, fields, features } = lowering;
  const comment = "False if the words do not fit this chart.";
  return procedure(
    lowering,
    { name: "load", comment, parameters: { words: listOf(STRING) }, result: BOOL },
    ({ words }) => {
      const states = local("states", listOf(NODE));
      const fits = chart.variables.some(({ isSaved }) => isSaved) ? get(fields.fits) : TRUE;
      const isActive = (state: Term): Term => and(notEqual(state, root), contains(active, state));
      return [
        ...readEntries(lowering, words),
        declare(states, nodesNamed(lowering, at(words, int(2)))),
        ...(features.work
          ? [assign(active, list(active.type)), ...enter(lowering, root)]
          : [assign(active, list(active.type, root))]),
        ...enterInside(lowering, root, states),
        give(
          and(
            fits,
            features.nesting
              ? each("all", states, "state", isActive)
              : and(equal(count(states), int(1)), not(contains(states, root))),
          ),
        ),
      ];
    },
  );
}

export function restore(lowering: Lowering): Procedure {
  const { chart, memory, current, fields, features, work } = lowering;
  return procedure(
    lowering,
    { name: "restore", parameters: { text: STRING }, result: BOOL },
    ({ text: saved }) => {
      const [halves, words] = [local("halves", listOf(STRING)), local("words", listOf(STRING))];
      const [all, interrupted] = [get(fields.work), local("interrupted", fields.work.type)];
      const [body, first] = [at(halves, int(0)), (index: number): Term => at(words, int(index))];
      const hasTable =
        features.work ||
        chart.histories.length > 0 ||
        chart.variables.some(({ isSaved }) => isSaved);
      const forgetTable = only(
        hasTable,
        assign(get(fields.saved), literal(null, fields.saved.type)),
      );
      const finals = longList(
        { name: "finalStates", isStatic: true },
        listOf(NODE),
        chart.root.children.filter(({ kind }) => kind === "final").map(node),
      );
      const finished = get(memory.finished, current);
      const load = (): Statement[] => [
        when(not(call(loadMemory(lowering), words)), [
          assign(current, make(memory.struct)),
          ...only(features.work, assign(get(fields.entered), list(fields.entered.type))),
          ...forgetTable,
          give(FALSE),
        ]),
      ];
      const loadOneState = (): Statement[] => {
        const [state, { active, root }] = [local("state", NODE), lowering];
        return [
          declare(state, nodeNamed(lowering, first(2))),
          when(equal(state, root), [give(FALSE)]),
          assign(active, list(active.type, root, state)),
        ];
      };
      const resumeWork = (): Statement[] => [
        ...(features.timers ? matchAllTimers(lowering) : []),
        features.finishing
          ? when(not(finished), [startWork(lowering, settle)])
          : startWork(lowering, settle),
        ...only(
          features.tasks,
          declare(
            interrupted,
            each("filter", all, "item", (item) => not(get(work.isTimer, item))),
          ),
        ),
        ...only(
          features.timers,
          assign(
            all,
            each("sortedBy", all, "item", (item) => rankInSnapshot(lowering, item, words)),
          ),
        ),
      ];
      return [
        when(
          or(
            get(memory.hasStarted, current),
            IS_STOPPED,
            test("greater", operate("length", INT, saved), int(LONGEST_SNAPSHOT)),
          ),
          [give(FALSE)],
        ),
        declare(halves, split(saved, "#")),
        declare(words, split(body, " ")),
        when(
          or(
            notEqual(count(halves), int(2)),
            notEqual(at(halves, int(1)), operate("toText", STRING, checksumOf(body))),
          ),
          [give(FALSE)],
        ),
        when(
          or(
            test("less", count(words), int(3)),
            notEqual(first(0), text(SNAPSHOT_VERSION)),
            notEqual(first(1), text(chart.name)),
          ),
          [give(FALSE)],
        ),
        ...(hasTable || features.nesting ? load() : loadOneState()),
        ...only(features.finishing, assign(finished, contains(finals, last(lowering.active)))),
        ...(features.work ? resumeWork() : []),
        ...forgetTable,
        assign(get(memory.hasStarted, current), TRUE),
        runProcedure(settle(lowering)),
        ...only(
          features.tasks,
          forEach("task", interrupted, (task) => [expire(lowering, settle, task)]),
        ),
        give(TRUE),
      ];
    },
  );
}
