// Fills a chart's memory from a snapshot of that chart or of an older one. What the snapshot lacks keeps its
// first value, and what the chart lacks is never asked for.
import { itemAt } from "../../support/group.js";
import { statesWithRoot } from "../model/structure.js";
import { constantDelayOf, timersOf } from "../model/timers.js";
import { type DataType, LONG, STRING } from "../model/types.js";
import {
  FALSE,
  INTS,
  NOW,
  STRINGS,
  TRUE,
  assign,
  at,
  call,
  choose,
  contains,
  declare,
  each,
  get,
  give,
  indicesOf,
  int,
  isEmpty,
  joinText,
  listOf,
  literal,
  local,
  long,
  make,
  node,
  only,
  run,
  runProcedure,
  text,
  toOptional,
  when,
} from "../program/build.js";
import type { Procedure, Statement, Term } from "../program/program.js";
import { type Lowering, override } from "./context.js";
import { enumTables, keyFor, wordFor } from "./data.js";
import { fieldIn } from "./memory.js";
import { procedure } from "./procedures.js";
import { keyOfItem } from "./snapshot-writing.js";
import { inSequence, longList, nodeList } from "./splitting.js";
import { recordsIn } from "./states.js";
import {
  isSaved,
  isSavedAsNil,
  payload,
  readLength,
  readName,
  readPrimitive,
  readRecord,
  readStates,
} from "./support-code/saved-values.js";
import { UNKNOWN_DELAY, labelOf, matchTimers } from "./support-code/timer-matching.js";
import { childAmong } from "./support-code/tree.js";

const HEADING = { name: "load", topic: "snapshots" } as const;

function read(lowering: Lowering, type: DataType, name: Term): Term {
  const { support } = lowering;
  const reading = (bodyOf: (key: Term) => readonly Statement[]): Term => {
    const signature = {
      ...HEADING,
      name: `restore${wordFor(type)}`,
      key: `read ${keyFor(type)}`,
      parameters: { key: STRING },
      result: type,
    };
    return call(
      procedure(lowering, signature, ({ key }) => bodyOf(key)),
      name,
    );
  };
  switch (type.kind) {
    case "Bool":
    case "Int":
    case "Long":
    case "Double":
    case "String":
      return call(readPrimitive(support, type), name);
    case "enum": {
      const [values, names] = enumTables(lowering, type);
      return at(values, call(readName(support), name, text("enum"), names));
    }
    case "optional":
      return reading((key) => [
        give(
          choose(
            call(isSavedAsNil(support), key),
            literal(null, type),
            toOptional(read(lowering, type.of, key)),
          ),
        ),
      ]);
    case "list":
      return reading((key) => [
        give(
          each("map", indicesOf(call(readLength(support), key)), "index", (index) =>
            read(lowering, type.of, keyOfItem(key, index)),
          ),
        ),
      ]);
    case "record":
      return reading((key) => {
        const operands = type.fields.map((field) =>
          read(lowering, field.type, joinText(key, `.${field.name}`)),
        );
        return [
          run(call(payload(support), key, text("record"))),
          give({ kind: "record", record: type, type, operands }),
        ];
      });
    case "host":
      throw new Error("A variable that holds a host's type is unsaved.");
  }
}

function readEntries(lowering: Lowering): readonly Statement[] {
  const { chart, memory, current, support } = lowering;
  const variables = chart.variables
    .filter(({ isSaved }) => isSaved)
    .map((variable) => {
      const key = text(variable.name);
      return when(call(isSaved(support), key), [
        assign(fieldIn(memory.variables, variable, current), read(lowering, variable.type, key)),
      ]);
    });
  const records = [...memory.records].map(([history, field]) =>
    assign(get(field, current), call(readRecord(support), node(history))),
  );
  return inSequence(HEADING, [...variables, ...records]);
}

function fillSlots(
  { chart, memory, current, support, features }: Lowering,
  active: Term,
): readonly Statement[] {
  const finals = chart.root.children.filter(({ kind }) => kind === "final");
  return inSequence(HEADING, [
    ...[...memory.slots].map(([state, field]) =>
      assign(
        get(field, current),
        features.nesting ? call(childAmong(support), node(state), active) : at(active, int(0)),
      ),
    ),
    ...[...memory.regionFlags].map(([region, field]) =>
      assign(get(field, current), contains(active, node(region))),
    ),
    ...only(
      features.finishing,
      assign(get(memory.finished, current), contains(nodeList(finals), at(active, int(0)))),
    ),
  ]);
}

/** Runs before any timer is resumed, as one that is too far off moves them all. */
function matchAllTimers({ chart, support }: Lowering): readonly Statement[] {
  const time = local("time", LONG);
  const matches = statesWithRoot(chart)
    .filter((state) => timersOf(state).length > 0)
    .map((state) => {
      const labels = timersOf(state).map((timer) => text(labelOf(timer)));
      const delays = timersOf(state).map((timer) => long(constantDelayOf(timer) ?? UNKNOWN_DELAY));
      return runProcedure(
        matchTimers(support),
        node(state),
        longList(HEADING, STRINGS, labels),
        longList(HEADING, listOf(LONG), delays),
        time,
      );
    });
  return [declare(time, NOW), ...inSequence(HEADING, matches)];
}

export function load(lowering: Lowering): Procedure {
  const { support, memory, current, features } = lowering;
  const [hook, active] = [support.hooks.load, local("active", INTS)];
  return override(
    hook,
    [
      ...readEntries(lowering),
      declare(
        active,
        call(
          readStates(support),
          itemAt(hook.parameters, 0),
          ...only(support.features.nesting, recordsIn(lowering)),
        ),
      ),
      when(isEmpty(active), [assign(current, make(memory.struct)), give(FALSE)]),
      ...fillSlots(lowering, active),
      ...(features.timers ? matchAllTimers(lowering) : []),
      give(TRUE),
    ],
    "snapshots",
  );
}
