// The edits after which a snapshot of the earlier version still restores, but may mean something else.
// lost-snapshots.ts has those after which it does not restore.
import { listOf } from "../../diagnostics/wording.js";
import type { Chart, ChartState, HostMember, Timer } from "./chart.js";
import { isChild } from "./children.js";
import { describeFirstValue, describeState, describeWork } from "./describe.js";
import { lostSnapshotsOf } from "./lost-snapshots.js";
import {
  ancestorsOf,
  areInDifferentRegions,
  isEnding,
  isInside,
  statesEntered,
  statesWithRoot,
} from "./structure.js";
import { constantDelayOf, timersOf } from "./timers.js";
import { type DataType, unwrapped } from "./types.js";

/** A state of the later version, and the one of that name in the earlier. */
type Namesake = (state: ChartState) => ChartState | undefined;

const isInnermost = ({ children }: ChartState): boolean => children.length === 0;

function newFieldsOf(path: string, earlier: DataType, later: DataType): string[] {
  const [before, after] = [unwrapped(earlier), unwrapped(later)];
  if (before.kind === "list" && after.kind === "list")
    return newFieldsOf(`each item of ${path}`, before.of, after.of);
  if (before.kind !== "record" || after.kind !== "record") return [];
  return after.fields.flatMap(({ name, type }) => {
    const known = before.fields.find((field) => field.name === name);
    if (known) return newFieldsOf(`the ${name} of ${path}`, known.type, type);
    return type.kind === "optional" ? `the ${name} of ${path} is nil` : [];
  });
}

function changesOfVariables(before: Chart, after: Chart): string[] {
  const saved = new Map(
    before.variables.filter(({ isSaved }) => isSaved).map((each) => [each.name, each]),
  );
  const gone = [...saved.keys()].filter(
    (name) => !after.variables.some((each) => each.name === name),
  );
  return after.variables.flatMap((variable) => {
    const { name, type, isSaved, role } = variable;
    const known = saved.get(name);
    if (known && isSaved) return newFieldsOf(name, known.type, type);
    if (!known && !isSaved) return [];
    const loss =
      known || gone.length === 0
        ? ""
        : `, and the saved ${listOf(gone, "and")} ${gone.length > 1 ? "are" : "is"} ignored`;
    const given = after.root.isChild ? "what the Run gives" : "what the constructor gives";
    return `${name} is ${role === "input" ? given : describeFirstValue(variable)} whatever state is active${loss}`;
  });
}

/** The timer whose deadline this one takes, by the rules of lowering/timer-matching.ts. */
function predecessorOf(
  timer: Timer,
  later: readonly Timer[],
  earlier: readonly Timer[],
  knowsDelays: boolean,
): Timer | undefined {
  const twinOf = ({ writtenAmount, unit }: Timer): Timer | undefined =>
    earlier.find(
      (each) => knowsDelays && each.writtenAmount === writtenAmount && each.unit === unit,
    );
  const inPlace = earlier[timer.position - 1];
  const isFree = later.length >= earlier.length && !later.some((each) => twinOf(each) === inPlace);
  return twinOf(timer) ?? (isFree ? inPlace : undefined);
}

function changesOfTimers(state: ChartState, was: ChartState | undefined): string[] {
  const [later, earlier] = [timersOf(state), was ? timersOf(was) : []];
  return later.flatMap((timer) => {
    const subject = `${describeWork(timer)} of ${describeState(state)}`;
    const fateWith = (other: Timer | undefined): string | undefined => {
      if (!other) return `${subject} starts afresh`;
      const delay = constantDelayOf(timer);
      const isAlike =
        delay === constantDelayOf(other) &&
        (delay !== undefined || describeWork(timer) === describeWork(other));
      if (describeWork(timer) !== describeWork(other) && !isAlike)
        return `${subject} goes on from ${describeWork(other)}`;
      return isAlike ? undefined : `${subject} keeps a deadline from its old delay`;
    };
    const [recent, older] = [true, false].map((knowsDelays) =>
      fateWith(predecessorOf(timer, later, earlier, knowsDelays)),
    );
    return [
      ...(recent === undefined ? [] : [recent]),
      ...(older === undefined || older === recent
        ? []
        : [`${older}, if code from before output revision 4 wrote the snapshot`]),
    ];
  });
}

function changesOfTasks(state: ChartState, was: ChartState | undefined): string[] {
  const tasksOf = (owner: ChartState | undefined): HostMember[] =>
    (owner?.work ?? []).flatMap((each) => (each.kind === "run" ? each.task : []));
  return tasksOf(state).flatMap((task) => {
    const { name, isRepeatable = false } = task;
    const [subject, earlier] = [
      `the ${isChild(task) ? "child" : "task"} ${name} of ${describeState(state)}`,
      tasksOf(was).find((each) => each.name === name && isChild(each) === isChild(task)),
    ];
    if (!earlier) return `${subject} ${isRepeatable ? "starts" : "fails without having run"}`;
    if ((earlier.isRepeatable ?? false) === isRepeatable) return [];
    return `${subject} ${isRepeatable ? "runs again, where it used to fail" : "fails, where it used to run again"}`;
  });
}

/** The states that `restore` makes active for a saved innermost state, but for the regions that the snapshot names itself. */
function statesRestoredFor(
  leaf: ChartState,
  saved: ChartState,
  earlierOf: Namesake,
  after: Chart,
): ChartState[] {
  const line = [leaf, ...ancestorsOf(leaf)];
  const isNamedToo = (region: ChartState): boolean =>
    after.states.some((state) => {
      const was = state === region || isInside(state, region) ? earlierOf(state) : undefined;
      return was !== undefined && isInnermost(was) && areInDifferentRegions(was, saved);
    });
  const regions = line
    .flatMap(({ kind, children }) => (kind === "parallel" ? children : []))
    .filter((region) => !line.includes(region) && !isNamedToo(region));
  return [
    ...line,
    ...statesEntered(leaf, []),
    ...regions.flatMap((region) => [region, ...statesEntered(region, [])]),
  ];
}

function changesOfStates(before: Chart, after: Chart, earlierOf: Namesake): string[] {
  return after.states.flatMap((leaf) => {
    const saved = earlierOf(leaf);
    if (!saved || !isInnermost(saved)) return [];
    const wasAround = [saved, ...ancestorsOf(saved)];
    const endsChart = ({ kind, parent }: ChartState, { root }: Chart): boolean =>
      kind === "final" && parent === root;
    const isRefinished =
      (leaf.kind === "final") !== (saved.kind === "final") ||
      endsChart(leaf, after) !== endsChart(saved, before);
    return [
      ...(isRefinished
        ? [`being in ${leaf.name} no longer says the same about what has finished`]
        : []),
      ...statesRestoredFor(leaf, saved, earlierOf, after).flatMap((state) => {
        const was = wasAround.find((each) => each === earlierOf(state));
        const isNoticed = !was && (isInnermost(state) || state.entry.length > 0);
        return [
          ...(isNoticed ? [`${state.name} may become active without having been entered`] : []),
          ...changesOfTimers(state, was),
          ...changesOfTasks(state, was),
        ];
      }),
    ];
  });
}

function changesOfHistories(before: Chart, after: Chart, earlierOf: Namesake): string[] {
  const namesInside = (chart: Chart, { parent }: ChartState): string[] =>
    chart.states.filter((state) => parent && isInside(state, parent)).map(({ name }) => name);
  return after.histories.flatMap((history) => {
    const [was, inside] = [
      before.histories.find(({ name }) => name === history.name),
      namesInside(after, history),
    ];
    if (!was)
      return after.states.some((state) => inside.includes(state.name) && earlierOf(state))
        ? `the history ${history.name} remembers nothing`
        : [];
    const isKept =
      was.kind === history.kind && namesInside(before, was).every((name) => inside.includes(name));
    return isKept ? [] : `the history ${history.name} may lead elsewhere`;
  });
}

/** A child whose part no longer fits fails, and its parent's snapshot is not lost. */
function changesOfChildren(before: Chart, after: Chart): string[] {
  return after.children.flatMap(({ name, chart }) => {
    const earlier = before.children.find((each) => each.name === name)?.chart;
    if (!earlier) return [];
    const canResume = ({ name: saved }: ChartState): boolean =>
      chart.states.some((state) => state.name === saved && !isEnding(state));
    const lostStates = earlier.states.filter(
      (state) => isInnermost(state) && !isEnding(state) && !canResume(state),
    );
    const causes = [
      ...lostStates.map((state) => `${state.name} was active`),
      ...lostSnapshotsOf(earlier, chart),
    ];
    return [
      ...causes.map((cause) => `the child ${name} fails if ${cause}`),
      ...changesBetween(earlier, chart),
    ];
  });
}

function changesBetween(before: Chart, after: Chart): string[] {
  const byName = new Map(statesWithRoot(before).map((state) => [describeState(state), state]));
  const earlierOf: Namesake = (state) => byName.get(describeState(state));
  return [
    ...changesOfVariables(before, after),
    ...changesOfStates(before, after, earlierOf),
    ...changesOfHistories(before, after, earlierOf),
    ...changesOfChildren(before, after),
  ];
}

/** Each completes "after a stored snapshot is restored, …". */
export function changedSnapshotsOf(before: Chart, after: Chart): string[] {
  return before.name === after.name ? [...new Set(changesBetween(before, after))] : [];
}
