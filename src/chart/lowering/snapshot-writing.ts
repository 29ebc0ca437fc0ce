// The parts of a chart's snapshot. support/snapshot-text.ts defines the format.
import { capitalize } from "../../emit/naming/names.js";
import { zip } from "../../support/group.js";
import type { Chart, ChartState } from "../model/chart.js";
import { type ChildRun, childRunsOf } from "../model/children.js";
import { BOOL, type DataType, INT, STRING, type Typed } from "../model/types.js";
import {
  STRINGS,
  assign,
  at,
  call,
  choose,
  concat,
  count,
  declare,
  each,
  get,
  give,
  indicesOf,
  is,
  join,
  joinText,
  list,
  local,
  not,
  only,
  operate,
  or,
  present,
  test,
  text,
  when,
} from "../program/build.js";
import type { Procedure, Statement, Term } from "../program/program.js";
import { type Lowering, override } from "./context.js";
import { compare, enumTables, fieldsOf, keyFor, wordFor } from "./data.js";
import { candidatesForInnermost, fieldIn, isActive } from "./memory.js";
import { procedure } from "./procedures.js";
import { concatAll, extractTerm, inSequence, longList } from "./splitting.js";
import { SNAPSHOT_VERSION, tagged, writePrimitive } from "./support-code/snapshot-text.js";
import { WANTS_SNAPSHOTS } from "./support-code/snapshot-updating.js";
import { innermostAmong, keyOf, namesOf } from "./support-code/tree.js";
import { OVER, workEntries } from "./support-code/work-list.js";

export function keyOfItem(key: Term, index: Term): Term {
  return joinText(key, ".", operate("toText", STRING, index));
}

function write(lowering: Lowering, type: DataType, name: Term, subject: Term): Term {
  const heading = { name: `write${wordFor(type)}`, topic: "snapshots" } as const;
  const writing = (wordsOf: (key: Term, value: Term) => Term): Term => {
    const signature = {
      ...heading,
      key: `write ${keyFor(type)}`,
      parameters: { key: STRING, value: type },
      result: STRING,
    };
    return call(
      procedure(lowering, signature, ({ key, value }) => [give(wordsOf(key, value))]),
      name,
      subject,
    );
  };
  switch (type.kind) {
    case "Bool":
    case "Int":
    case "Long":
    case "Double":
    case "String":
      return call(writePrimitive(lowering.support, type), name, subject);
    case "enum": {
      const [values, names] = enumTables(lowering, type);
      return writing((key, value) =>
        tagged(key, "enum", at(names, operate("indexOf", INT, values, value))),
      );
    }
    case "optional":
      return writing((key, value) =>
        choose(
          test("isNil", value),
          joinText(key, "=nil"),
          write(lowering, type.of, key, present(value)),
        ),
      );
    case "list":
      return writing((key, value) => {
        const items = each("map", indicesOf(count(value)), "index", (index) =>
          write(lowering, type.of, keyOfItem(key, index), at(value, index)),
        );
        return join(
          concat(
            list(STRINGS, tagged(key, "list", operate("toText", STRING, count(value)))),
            items,
          ),
          " ",
        );
      });
    case "record":
      return writing((key, value) => {
        const fields = zip(type.fields, fieldsOf(type, value)).map(([field, item]) =>
          write(lowering, field.type, joinText(key, `.${field.name}`), item),
        );
        return join(longList(heading, STRINGS, [joinText(key, "=record:"), ...fields]), " ");
      });
    case "host":
      throw new Error("A variable that holds a host's type is unsaved.");
  }
}

function writeVariable(lowering: Lowering, variable: Typed, view: Term): Term {
  return write(
    lowering,
    variable.type,
    text(variable.name),
    fieldIn(lowering.memory.variables, variable, view),
  );
}

/** The names of the active innermost states inside these roots, with commas between them. */
export function innermostNames(
  { support, memory }: Lowering,
  view: Term,
  ...roots: readonly ChartState[]
): Term {
  const candidates = candidatesForInnermost(memory, roots, view);
  return call(
    namesOf(support),
    support.features.nesting ? call(innermostAmong(support), candidates) : candidates,
  );
}

const HEADING = { name: "snapshotParts", topic: "snapshots" } as const;

/** The histories and the variables of the chart itself, or of one child. */
function entriesOf(lowering: Lowering, { histories, variables }: Chart, view: Term): Term[] {
  const { memory, support } = lowering;
  const partFor = (variable: Typed): Term => {
    const [entry, written] = [
      memory.entries.get(variable),
      writeVariable(lowering, variable, view),
    ];
    return entry ? choose(is(get(entry, view), text("")), written, get(entry, view)) : written;
  };
  return [
    ...histories.map((history) =>
      joinText(`@${history.name}=`, call(namesOf(support), fieldIn(memory.records, history, view))),
    ),
    ...variables.filter(({ isSaved }) => isSaved).map(partFor),
  ];
}

/** Its entry has the child's innermost states, or `over`. */
export function keyOfChild(owner: ChartState, name: string): Term {
  return text(`${keyOf(owner)}/${name}`);
}

function partsOfChild(lowering: Lowering, childRun: ChildRun, settled: Term): Term {
  const [{ memory }, { owner, child }] = [lowering, childRun];
  const { root } = child.chart;
  const signature = {
    ...HEADING,
    name: `partsOf${capitalize(child.name)}`,
    key: child,
    parameters: { view: memory.struct, key: STRING, isOwnerActive: BOOL },
    result: STRINGS,
  };
  const writing = procedure(lowering, signature, ({ view, key, isOwnerActive }) => [
    when(not(isOwnerActive), [give(list(STRINGS))]),
    when(not(isActive(memory, root, view)), [give(list(STRINGS, joinText(key, `=${OVER}`)))]),
    give(
      longList(HEADING, STRINGS, [
        joinText(key, "=", innermostNames(lowering, view, root)),
        ...entriesOf(lowering, child.chart, view),
      ]),
    ),
  ]);
  return call(writing, settled, keyOfChild(owner, child.name), isActive(memory, owner, settled));
}

export function snapshotParts(lowering: Lowering): Procedure {
  const { chart, memory, features, support, settled } = lowering;
  const view = local("view", memory.struct);
  const parts = longList(HEADING, STRINGS, [
    text(`${SNAPSHOT_VERSION} ${chart.name}`),
    innermostNames(lowering, view, chart.root),
    ...entriesOf(lowering, chart.own ?? chart, view),
  ]);
  const all = [
    // Swift takes very long over a list in a chain of sums.
    features.children ? extractTerm({ ...HEADING, name: "ownParts" }, parts) : parts,
    ...childRunsOf(chart).map((each) => partsOfChild(lowering, each, view)),
    ...only(features.work, get(memory.work, view)),
  ];
  return override(
    support.hooks.snapshotParts,
    [declare(view, settled), give(concatAll(HEADING, all))],
    "snapshots",
  );
}

/**
 * Runs just before the memory is copied. While the app takes snapshots, the memory keeps the text of each long
 * variable, so that an event pays only for those that it changes.
 */
export function updateSnapshotTexts(lowering: Lowering): readonly Statement[] {
  const { memory, features, support, current, settled } = lowering;
  const updates = [...memory.entries].map(([variable, field]) => {
    const [entry, valueIn] = [
      get(field, current),
      (view: Term): Term => fieldIn(memory.variables, variable, view),
    ];
    const isStale = or(
      is(entry, text("")),
      not(compare(lowering, "identical", valueIn(current), valueIn(settled))),
    );
    return when(isStale, [
      assign(entry, choose(WANTS_SNAPSHOTS, writeVariable(lowering, variable, current), text(""))),
    ]);
  });
  return [
    ...inSequence({ name: "updateTexts", topic: "snapshots" }, updates),
    ...(features.work ? [assign(get(memory.work, current), call(workEntries(support)))] : []),
  ];
}
