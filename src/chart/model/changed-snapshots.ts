// The edits after which a snapshot of the earlier version still restores, but may mean something else.
// lost-snapshots.ts has those after which it does not restore.
import { listOf } from "../../diagnostics/wording.js";
import type { Chart, ChartState, HostMember, Timer } from "./chart.js";
import { isChild } from "./children.js";
import { describeFirstValue, describeState, describeWork } from "./describe.js";
import { allNamesOf, byAllNames, goingBy, predecessorAmong } from "./former-names.js";
import { lostSnapshotsOf } from "./lost-snapshots.js";
import {
  ancestorsOf,
  areInDifferentRegions,
  isEnding,
  isInside,
  statesEntered,
} from "./structure.js";
import { constantDelayOf, timersOf } from "./timers.js";
import { type DataType, unwrapped } from "./types.js";

/** For a state of the later version, those of the earlier that restore as it. */
type Namesakes = (state: ChartState) => ChartState[];

const isInnermost = ({ children }: ChartState): boolean => children.length === 0;

function newFieldsOf(path: string, earlier: DataType, later: DataType): string[] {
  const [before, after] = [unwrapped(earlier), unwrapped(later)];
  if (before.kind === "list" && after.kind === "list")
    return newFieldsOf(`each item of ${path}`, before.of, after.of);
  if (before.kind !== "record" || after.kind !== "record") return [];
  return after.fields.flatMap((field) => {
    const [{ name, type }, known] = [field, predecessorAmong(before.fields, field)];
    if (known) return newFieldsOf(`the ${name} of ${path}`, known.type, type);
    return type.kind === "optional" ? `the ${name} of ${path} is nil` : [];
  });
}

function changesOfVariables(before: Chart, after: Chart): string[] {
  const saved = before.variables.filter(({ isSaved }) => isSaved);
  const gone = saved.map(({ name }) => name).filter((name) => !goingBy(after.variables, name));
  return after.variables.flatMap((variable) => {
    const { name, type, isSaved, role } = variable;
    const known = predecessorAmong(saved, variable);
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
      tasksOf(was).find(
        (each) => allNamesOf(task).includes(each.name) && isChild(each) === isChild(task),
      ),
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
  earlierOf: Namesakes,
  after: Chart,
): ChartState[] {
  const line = [leaf, ...ancestorsOf(leaf)];
  const isNamedToo = (region: ChartState): boolean =>
    after.states.some((state) => {
      const earlier = state === region || isInside(state, region) ? earlierOf(state) : [];
      return earlier.some((was) => isInnermost(was) && areInDifferentRegions(was, saved));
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

function changesOfStates(before: Chart, after: Chart, earlierOf: Namesakes): string[] {
  const pairs = after.states.flatMap((leaf) =>
    earlierOf(leaf)
      .filter(isInnermost)
      .map((saved) => [leaf, saved] as const),
  );
  return pairs.flatMap(([leaf, saved]) => {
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
        const was = earlierOf(state).find((each) => wasAround.includes(each));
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

function changesOfHistories(before: Chart, after: Chart, earlierOf: Namesakes): string[] {
  const statesInside = (chart: Chart, { parent }: ChartState): ChartState[] =>
    chart.states.filter((state) => parent && isInside(state, parent));
  return after.histories.flatMap((history) => {
    const [was, inside] = [
      predecessorAmong(before.histories, history),
      statesInside(after, history),
    ];
    if (!was)
      return inside.some((state) => earlierOf(state).length > 0)
        ? `the history ${history.name} remembers nothing`
        : [];
    const names = byAllNames(inside);
    const isKept =
      was.kind === history.kind && statesInside(before, was).every(({ name }) => names.has(name));
    return isKept ? [] : `the history ${history.name} may lead elsewhere`;
  });
}

/** A child whose part no longer fits fails, and its parent's snapshot is not lost. */
function changesOfChildren(before: Chart, after: Chart): string[] {
  return after.children.flatMap((child) => {
    const [{ name, chart }, earlier] = [child, predecessorAmong(before.children, child)?.chart];
    if (!earlier) return [];
    const resumable = byAllNames(chart.states.filter((state) => !isEnding(state)));
    const canResume = (state: ChartState): boolean => resumable.has(state.name);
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
  const byName = new Map(before.states.map((state) => [state.name, state]));
  const earlierOf: Namesakes = (state) =>
    state === after.root
      ? [before.root]
      : allNamesOf(state).flatMap((name) => byName.get(name) ?? []);
  return [
    ...changesOfVariables(before, after),
    ...changesOfStates(before, after, earlierOf),
    ...changesOfHistories(before, after, earlierOf),
    ...changesOfChildren(before, after),
  ];
}

/** Each completes "after a stored snapshot is restored, …". */
export function changedSnapshotsOf(before: Chart, after: Chart): string[] {
  return allNamesOf(after).includes(before.name) ? [...new Set(changesBetween(before, after))] : [];
}
