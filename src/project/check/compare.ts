// Holds one checkout against what it should have.
import { basename, join } from "node:path";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { readOne } from "../../git/tree.js";
import { hashOf } from "../files/hash.js";
import {
  type ManifestEntry,
  type Origin,
  printManifest,
  sameEntry,
  sameOrigin,
} from "../manifest/manifest.js";
import { type InspectedFile, inspectCheckout } from "../status/checkout-status.js";
import type { ExpectedFile } from "../status/file-status.js";
import { type Sources, answersForFile, answersForHead, sourcesOf } from "./blame.js";
import type { Context } from "./context.js";
import type { Drift } from "./drift.js";
import type { CheckoutRecord } from "./record.js";

export interface Comparison {
  readonly project: string;
  readonly record: CheckoutRecord;
  readonly origin: Origin;
  readonly expected: readonly ExpectedFile[];
  /** Absent where the check goes by the manifest alone. */
  readonly sources?: Sources;
  readonly inUse?: () => readonly string[];
  /** The paths to compare, where that is not all. */
  readonly paths?: ReadonlySet<string>;
}

/** Drift that has no remedy yet. */
export interface Finding extends Omit<Drift, "mend"> {
  /** Absent for the manifest itself. */
  readonly inspected?: InspectedFile;
}

export interface Findings {
  readonly findings: readonly Finding[];
  readonly diagnostics: readonly Diagnostic[];
  readonly checked: number;
}

function kindOfDrift({ status, actual, expected }: InspectedFile): Drift["kind"] | undefined {
  switch (status) {
    case "current":
    case "gone":
      return undefined;
    case "missing":
      return "missing";
    case "stale":
    case "unlisted":
    case "not executable":
      return "stale";
    case "edited":
    case "foreign":
      return "edited";
    case "claimed":
      if (!actual) return "missing";
      return hashOf(actual) === expected?.sha256 ? "stale" : "edited";
    case "orphaned":
    case "edited orphan":
      return "orphaned";
  }
}

function placeOf(
  { view }: Context,
  { checkout }: CheckoutRecord,
  path: string,
): Pick<Drift, "checkout" | "path" | "file" | "shownFile"> {
  const file = join(checkout.folder, path);
  return { checkout: checkout.name, path, file, shownFile: view.outputs.show(file) };
}

/** What the manifest should say. Entries that were not compared stay as they are. */
export function expectedManifest({
  record,
  origin,
  expected,
  paths,
}: Comparison): string | undefined {
  const entries = [
    ...expected.filter(({ path }) => paths?.has(path) ?? true),
    ...[...record.listed.values()].filter(({ path }) => paths?.has(path) === false),
  ];
  return entries.length > 0 ? printManifest(origin, entries) : undefined;
}

/** The manifest has drifted where its head is wrong, or an entry of a file that is itself in step. */
async function compareManifest(
  context: Context,
  comparison: Comparison,
  inStep: readonly InspectedFile[],
): Promise<Finding[]> {
  const { record, origin, sources } = comparison;
  const { manifest, manifestFile } = record;
  const misrecorded = inStep.filter(
    ({ path, expected, listed }) =>
      !sameEntry(expected, listed) || (sources !== undefined && record.listedTwice.has(path)),
  );
  const hasWrongHead = manifest !== undefined && !sameOrigin(manifest, origin);
  if (misrecorded.length === 0 && !hasWrongHead) return [];
  const answers = await Promise.all([
    hasWrongHead && answersForHead(context, record, sources),
    ...misrecorded.map((each) => answersForFile(context, record, sources, each)),
  ]);
  return [
    {
      ...placeOf(context, record, basename(manifestFile)),
      kind: manifest ? "stale" : "missing",
      sources: [],
      fails: answers.includes(true),
      actual: (await readOne(context.view.outputs, manifestFile))?.content,
      expected: expectedManifest(comparison),
    },
  ];
}

export async function compareCheckout(context: Context, comparison: Comparison): Promise<Findings> {
  const { project, record, sources, inUse, paths } = comparison;
  const inScope = <Entry extends ManifestEntry>(entries: Iterable<Entry>): Entry[] =>
    [...entries].filter(({ path }) => paths?.has(path) ?? true);
  const expected = inScope(comparison.expected);
  const files = await inspectCheckout(context.view.outputs, {
    project,
    folder: record.checkout.folder,
    expected,
    listed: inScope(record.listed.values()),
    alsoWritten: inScope(record.listedAtBase?.values() ?? []),
    inUse,
  });

  const findings: Finding[] = [];
  const inStep: InspectedFile[] = [];
  for (const inspected of files
    .filter(({ escape }) => !escape)
    .sort((a, b) => (a.path < b.path ? -1 : 1))) {
    const kind = kindOfDrift(inspected);
    if (!kind) inStep.push(inspected);
    else
      findings.push({
        ...placeOf(context, record, inspected.path),
        kind,
        sources: sourcesOf(inspected, sources).map((source) => context.view.sources.show(source)),
        fails: await answersForFile(context, record, sources, inspected),
        actual: inspected.actual?.content,
        expected: inspected.expected?.planned?.output.content,
        inspected,
      });
  }
  return {
    findings: [...findings, ...(await compareManifest(context, comparison, inStep))],
    diagnostics: files.flatMap(({ escape }) => escape ?? []),
    checked: expected.length,
  };
}
