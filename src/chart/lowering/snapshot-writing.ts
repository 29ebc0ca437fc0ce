// The parts of a chart's snapshot. support/snapshot-text.ts defines the format.
import { capitalize } from "../../emit/naming/names.js";
import type { Chart, ChartState } from "../model/chart.js";
import { type ChildRun, childRunsOf } from "../model/children.js";
import { shownAmong } from "../model/secrets.js";
import { BOOL, STRING, type Typed } from "../model/types.js";
import {
  STRINGS,
  assign,
  call,
  choose,
  declare,
  get,
  give,
  is,
  joinText,
  list,
  local,
  not,
  only,
  or,
  text,
  when,
} from "../program/build.js";
import type { Procedure, Statement, Term } from "../program/program.js";
import { type Lowering, override } from "./context.js";
import { compare } from "./data.js";
import { candidatesForInnermost, fieldIn, isActive } from "./memory.js";
import { procedure } from "./procedures.js";
import { concatAll, extractTerm, inSequence, longList } from "./splitting.js";
import { SNAPSHOT_VERSION } from "./support-code/snapshot-text.js";
import { WANTS_SNAPSHOTS } from "./support-code/snapshot-updating.js";
import { innermostAmong, keyOf, namesOf } from "./support-code/tree.js";
import { OVER, workEntries } from "./support-code/work-list.js";
import { writeValue } from "./value-writing.js";

export function writeVariable(
  lowering: Lowering,
  variable: Typed,
  view: Term,
  isForTrace = false,
): Term {
  return writeValue(
    lowering,
    variable.type,
    text(variable.name),
    fieldIn(lowering.memory.variables, variable, view),
    isForTrace,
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
function entriesOf(
  lowering: Lowering,
  { histories, variables }: Chart,
  view: Term,
  isForTrace: boolean,
): Term[] {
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
    ...(isForTrace
      ? shownAmong(lowering.chart, variables).map((each) =>
          writeVariable(lowering, each, view, true),
        )
      : variables.filter(({ isSaved }) => isSaved).map(partFor)),
  ];
}

/** Its entry has the child's innermost states, or `over`. */
export function keyOfChild(owner: ChartState, name: string): Term {
  return text(`${keyOf(owner)}/${name}`);
}

function partsOfChild(
  lowering: Lowering,
  childRun: ChildRun,
  settled: Term,
  isForTrace: boolean,
): Term {
  const [{ memory }, { owner, child }] = [lowering, childRun];
  const { root } = child.chart;
  const signature = {
    ...HEADING,
    name: `partsOf${capitalize(child.name)}`,
    key: `parts ${child.name} ${String(isForTrace)}`,
    parameters: { view: memory.struct, key: STRING, isOwnerActive: BOOL },
    result: STRINGS,
  };
  const writing = procedure(lowering, signature, ({ view, key, isOwnerActive }) => [
    when(not(isOwnerActive), [give(list(STRINGS))]),
    when(not(isActive(memory, root, view)), [give(list(STRINGS, joinText(key, `=${OVER}`)))]),
    give(
      longList(HEADING, STRINGS, [
        joinText(key, "=", innermostNames(lowering, view, root)),
        ...entriesOf(lowering, child.chart, view, isForTrace),
      ]),
    ),
  ]);
  return call(writing, settled, keyOfChild(owner, child.name), isActive(memory, owner, settled));
}

/** A trace's snapshot has no secrets, and another first word. */
export function partsOfSnapshot(lowering: Lowering, view: Term, isForTrace: boolean): Term {
  const { chart, memory, features } = lowering;
  const parts = longList(HEADING, STRINGS, [
    text(isForTrace ? "from" : `${SNAPSHOT_VERSION} ${chart.name}`),
    innermostNames(lowering, view, chart.root),
    ...entriesOf(lowering, chart.own ?? chart, view, isForTrace),
  ]);
  const all = [
    // Swift takes very long over a list in a chain of sums.
    features.children ? extractTerm({ ...HEADING, name: "ownParts" }, parts) : parts,
    ...childRunsOf(chart).map((each) => partsOfChild(lowering, each, view, isForTrace)),
    ...only(features.work, get(memory.work, view)),
  ];
  return concatAll(HEADING, all);
}

export function snapshotParts(lowering: Lowering): Procedure {
  const view = local("view", lowering.memory.struct);
  return override(
    lowering.support.hooks.snapshotParts,
    [declare(view, lowering.settled), give(partsOfSnapshot(lowering, view, false))],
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
