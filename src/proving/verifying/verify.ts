// Searches a chart's situations, and gives each of its properties a verdict.
import type { Chart, ChartState, Property } from "../../chart/model/chart.js";
import { wholeOf } from "../../chart/model/children.js";
import { groupBy } from "../../support/group.js";
import type { ChartResults, Result } from "../results.js";
import { type Lens, isPlain, plainLens, watchedBy } from "../search/lens.js";
import { type Pace, effortAfter } from "../search/pace.js";
import { ignorableStates } from "../slicing/slice.js";
import { confirmedFindings, faultyArithmetic, unreachedParts } from "./findings.js";
import { decideProperties, judge } from "./refining.js";
import { Searches, explanationOf } from "./searches.js";
import { surveyInSlices } from "./survey.js";
import { type EarlierVersion, verifyUpdate } from "./updates.js";

/** Of the effort for a real run. */
const EFFORT_FOR_FINDINGS = 0.1;

/** Errors first, and then by their place. Each is said once. */
function inReadingOrder(findings: readonly Result[]): Result[] {
  const keyOf = ({ file, line, column, message }: Result): string =>
    `${file} ${line} ${column} ${message ?? ""}`;
  return [...new Map(findings.toReversed().map((each) => [keyOf(each), each])).values()].sort(
    (a, b) => a.verdict.localeCompare(b.verdict) || a.line - b.line || a.column - b.column,
  );
}

/** One lens for each `whenever`, and one for all the other properties that have the same slice. */
function lensesFor(chart: Chart, properties: readonly Property[], isLoopFree: boolean): Lens[] {
  const sliced = properties.map((property) => {
    // A loop in any region stops the whole chart, and only an `always` holds then.
    const ignored =
      property.kind === "always" || isLoopFree
        ? ignorableStates(chart, [property])
        : new Set<ChartState>();
    return { property, ignored };
  });
  const groups = groupBy(sliced, ({ property, ignored }) =>
    property.kind === "whenever" ? property : [...ignored].map(({ name }) => name).join(),
  );
  return [...groups.values()].map((group) => ({
    ...plainLens(group.map(({ property }) => property)),
    ignored: group[0].ignored,
  }));
}

export interface Updates {
  readonly since?: readonly EarlierVersion[];
  /** A snapshot that is lost is then only warned of. */
  readonly allowsLoss?: boolean;
}

export async function verify(
  own: Chart,
  pace: Pace,
  { since = [], allowsLoss = false }: Updates = {},
): Promise<ChartResults> {
  const chart = wholeOf(own);
  const searches = new Searches(chart, pace);
  const plain = plainLens(chart.properties.filter(({ kind }) => kind !== "whenever"));
  const first = await searches.run(plain, searches.budget);
  const isSmall = first.cut === undefined;
  let survey = isSmall ? [first.exploration] : await surveyInSlices(searches);
  const isLoopFree = survey?.every(({ endless }) => endless === undefined) ?? false;

  const { results } = judge(searches, first, plain.properties);
  const open = chart.properties.filter(
    (each) => (results.get(each)?.verdict ?? "undecided") === "undecided",
  );
  const lenses = lensesFor(chart, open, isLoopFree);
  let whole = first;
  for (const [index, lens] of lenses.entries()) {
    const forgetsHistories = !isSmall && chart.histories.length > 0;
    const isAsFirst = lens.ignored.size === 0 && !forgetsHistories && !watchedBy(lens);
    const share = 1 / (lenses.length - index + Number(!survey && !isAsFirst));
    const verdicts = await decideProperties(
      searches,
      { ...lens, forgetsHistories },
      share,
      isAsFirst ? first : undefined,
    );
    for (const [property, result] of verdicts.results) results.set(property, result);
    if (!survey && verdicts.attempt.isLong && isPlain(verdicts.attempt.exploration.lens))
      whole = verdicts.attempt;
  }
  if (!survey && !whole.isLong && !searches.isInterrupted)
    whole = await searches.run(
      plainLens(plain.properties.filter(({ kind }) => kind === "always")),
      searches.budget,
      { isLong: true },
    );
  if (whole.cut === undefined) survey ??= [whole.exploration];

  const effort = searches.isInterrupted ? 0 : effortAfter(undefined, pace) * EFFORT_FOR_FINDINGS;
  const sighted = new Set([whole.exploration, ...(survey ?? [])]);
  const size = (survey ?? [whole.exploration]).reduce((sum, each) => sum + each.situations.size, 0);
  const findings = [
    ...[...sighted].flatMap((each) =>
      confirmedFindings(each, effort / sighted.size, each === whole.exploration),
    ),
    ...(survey ? unreachedParts(chart, survey) : []),
    ...faultyArithmetic(chart, size),
  ];
  for (const version of since) {
    const ofUpdate = new Searches(chart, pace);
    ofUpdate.isInterrupted = searches.isInterrupted;
    findings.push(...(await verifyUpdate(ofUpdate, version, results, allowsLoss)));
    searches.isInterrupted = ofUpdate.isInterrupted;
  }
  return {
    chart: chart.name,
    file: chart.span.source.path,
    situations: isSmall ? size : searches.mostSituations,
    since: since.length > 0 ? since.map(({ revision }) => revision) : undefined,
    cutShort: survey ? undefined : explanationOf(whole),
    results: [
      ...chart.properties.flatMap((each) => results.get(each) ?? []),
      ...inReadingOrder(findings),
    ],
  };
}
