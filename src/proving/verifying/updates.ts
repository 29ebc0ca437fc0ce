// What `whip verify --since` adds: the properties again, from each snapshot of an earlier version, and the snapshots that are lost.
import type { Chart, Property, Variable } from "../../chart/model/chart.js";
import { wholeOf } from "../../chart/model/children.js";
import { allNamesOf, byAllNames } from "../../chart/model/former-names.js";
import { misfitsBetween, partedStates } from "../../chart/model/lost-snapshots.js";
import { missingWasOf } from "../../chart/model/renames.js";
import { describeType } from "../../chart/model/types.js";
import type { Span } from "../../diagnostics/diagnostic.js";
import { listOf } from "../../diagnostics/wording.js";
import { groupBy } from "../../support/group.js";
import { type Result, type Verdict, placeOf } from "../results.js";
import { plainLens } from "../search/lens.js";
import { type Update, savedVariablesOf } from "../updates/update.js";
import { decideProperties } from "./refining.js";
import { type Attempt, Searches, coarserLens } from "./searches.js";

export interface EarlierVersion {
  /** As the user named it, such as a tag. */
  readonly revision: string;
  readonly chart: Chart;
}

const MOST_TRIES = 4;
const MOST_LOSSES = 10;

/** Searches until it has seen every snapshot, if it can. */
async function searchSnapshots(searches: Searches, update: Update): Promise<Attempt> {
  const budget = searches.budget.part(searches.budget.left / 4);
  let attempt = await searches.run({ ...plainLens([]), update }, budget);
  for (let tries = 1; tries < MOST_TRIES && attempt.cut !== undefined && !attempt.isLong; tries++) {
    const coarser = coarserLens(attempt);
    attempt = await searches.run(coarser ?? attempt.exploration.lens, budget, { isLong: !coarser });
  }
  return attempt;
}

/** Each completes "snapshots in which …". Where the search did not see them all, it names every state that has gone. */
function lossesIn({ exploration, cut }: Attempt, { before, after }: Update): string[] {
  const names = byAllNames(after.states);
  const gone = before.states.filter(
    ({ name, children }) => children.length === 0 && !names.has(name),
  );
  return [
    ...new Set([
      ...(exploration.origin?.restoring.losses ?? []),
      ...(cut === undefined
        ? []
        : [...gone.map(({ name }) => `${name} is active`), ...partedStates(before, after)]),
      ...misfitsBetween(before, after),
    ]),
  ];
}

/** Each saved variable that has gone, with a new one of its type. */
function droppedVariables(update: Update): [dropped: Variable, added: Variable][] {
  const saved = savedVariablesOf(update);
  const [kept, isOwn] = [
    new Set(saved.values()),
    ({ isSaved, role }: Variable): boolean => isSaved && role !== "result",
  ];
  const added = update.after.variables.filter((each) => isOwn(each) && !saved.has(each));
  const childOf = ({ name }: Variable): string => name.replace(/[^.]*$/, "");
  return update.before.variables.flatMap((dropped) => {
    const isHeir = (each: Variable): boolean =>
      describeType(each.type) === describeType(dropped.type) && childOf(each) === childOf(dropped);
    const index = isOwn(dropped) && !kept.has(dropped) ? added.findIndex(isHeir) : -1;
    return index < 0
      ? []
      : added.splice(index, 1).map((heir): [Variable, Variable] => [dropped, heir]);
  });
}

function lostSnapshots(
  revision: string,
  update: Update,
  attempt: Attempt | undefined,
  verdict: Verdict,
): Result[] {
  const { before, after } = update;
  const lost = (span: Span, message: string): Result => ({
    kind: "lost-snapshot",
    verdict,
    message,
    ...placeOf(span),
  });
  if (!attempt)
    return [
      lost(
        after.span,
        `No snapshot of ${revision} restores, as the chart has another name. Write %chart ${after.name} was ${before.name}.`,
      ),
    ];
  const offers = missingWasOf(before, after).filter((each) => !/^(var|history|%chart) /.test(each));
  const advice = offers.length > 0 ? ` If it was renamed, write ${listOf(offers, "and")}.` : "";
  const losses = lossesIn(attempt, update);
  const named = [
    ...losses.slice(0, MOST_LOSSES),
    ...(losses.length > MOST_LOSSES ? [`${losses.length - MOST_LOSSES} more such cases hold`] : []),
  ];
  const plain = ({ name }: Variable): string => name.replace(/.*\./, "");
  return [
    ...(losses.length > 0
      ? [
          lost(
            after.span,
            `A snapshot of ${revision} no longer restores if ${listOf(named, "or")}.${advice}`,
          ),
        ]
      : []),
    ...droppedVariables(update).map(([dropped, added]) =>
      lost(
        added.span,
        `A snapshot of ${revision} loses its ${dropped.name}, and ${added.name} starts from its first value. If it was renamed, write ${plain(added)} was ${plain(dropped)}.`,
      ),
    ),
  ];
}

/** A verdict that is worse than the one so far takes its place. */
function worseOf(known: Result, found: Result, revision: string): Result {
  if (found.verdict === "proved")
    return known.message === undefined ? { ...known, message: found.message } : known;
  if (found.verdict === "undecided" && known.verdict === "undecided") return known;
  return { ...found, message: `From a snapshot of ${revision}: ${found.message ?? ""}` };
}

/** Changes the `verdicts` that an update makes worse, and gives its other findings. */
export async function verifyUpdate(
  searches: Searches,
  { revision, chart }: EarlierVersion,
  verdicts: Map<Property, Result>,
  allowsLoss: boolean,
): Promise<Result[]> {
  const update = { before: wholeOf(chart), after: searches.chart };
  const severity = allowsLoss ? "warning" : "error";
  if (!allNamesOf(update.after).includes(chart.name))
    return lostSnapshots(revision, update, undefined, severity);
  const attempt = await searchSnapshots(searches, update);
  const open = [...verdicts].flatMap(([property, { verdict }]) =>
    verdict === "broken" ? [] : property,
  );
  const groups = [
    ...groupBy(open, (each) => (each.kind === "whenever" ? each : "others")).values(),
  ];
  for (const [index, properties] of groups.entries()) {
    const { results } = await decideProperties(
      searches,
      { ...plainLens(properties), update },
      1 / (groups.length - index),
    );
    for (const [property, found] of results)
      verdicts.set(property, worseOf(verdicts.get(property) ?? found, found, revision));
  }
  return lostSnapshots(revision, update, attempt, severity);
}
