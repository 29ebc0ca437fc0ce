// Finds what each chart was at a revision, for `whip verify --since`.
import { dirname, resolve } from "node:path";
import type { Chart } from "../../chart/model/chart.js";
import { allNamesOf } from "../../chart/model/former-names.js";
import { bundleOf } from "../../compiler/bundle.js";
import { Failure } from "../../diagnostics/failure.js";
import { GitTree } from "../../git/git-tree.js";
import { requireRepository } from "../../git/repository.js";
import { requireCommit } from "../../git/revisions.js";
import { readOne } from "../../git/tree.js";
import { memoizeByText } from "../../support/memoize.js";
import { View } from "../files/view.js";
import type { Files } from "../files/working-tree.js";
import { readNamedSource } from "../plan/named-sources.js";
import { sourcesAt } from "./history.js";

async function chartsOfProject(
  files: Files,
  configPath: string | undefined,
  revision: string,
  notes: string[],
): Promise<Chart[]> {
  if (configPath === undefined || !(await readOne(files, configPath))) return [];
  try {
    return (await sourcesAt(files, configPath)).flatMap(({ machine }) =>
      machine?.origin === "chart" ? machine : [],
    );
  } catch (thrown) {
    if (!(thrown instanceof Failure) || thrown.diagnostics.some(({ code }) => code === "git"))
      throw thrown;
    notes.push(
      `whip.yml has errors at ${revision}, so a chart that has moved since then counts as new.`,
    );
    return [];
  }
}

function isUnchanged(before: Chart, after: Chart): boolean {
  const textOf = (chart: Chart): string => JSON.stringify(bundleOf(chart).map(({ text }) => text));
  return textOf(before) === textOf(after);
}

/** For each chart that has changed since the revision, what it was. A snapshot names its chart, so one that has moved is found by that name. */
export async function chartsAt(
  revision: string,
  charts: readonly Chart[],
  configPath: string | undefined,
  notes: string[],
): Promise<Map<Chart, Chart>> {
  const pastOf = memoizeByText(async (root) => {
    const tree = await GitTree.ofCommit(root, await requireCommit(root, revision));
    return new View("working", requireRepository(root, "--since"), tree).sources;
  });
  const pastAround = (file: string): Promise<Files> =>
    pastOf(requireRepository(dirname(file), "--since").root);
  const ofProject =
    configPath === undefined
      ? []
      : await chartsOfProject(await pastAround(configPath), configPath, revision, notes);
  const found = new Map<Chart, Chart>();
  for (const chart of charts) {
    const { path } = chart.span.source;
    const past = await pastAround(resolve(path));
    const inPlace = (await readOne(past, resolve(path))) && (await readNamedSource(past, path));
    const atPath =
      inPlace?.machine?.origin === "chart" && !inPlace.machine.isTypes
        ? inPlace.machine
        : undefined;
    const isNamed = (each: Chart | undefined): boolean =>
      each?.isTypes === false && allNamesOf(chart).includes(each.name);
    const hasMoved = charts.some(
      (other) => other !== chart && allNamesOf(other).includes(atPath?.name ?? ""),
    );
    const before = [atPath, ...ofProject].find(isNamed) ?? (hasMoved ? undefined : atPath);
    if (before && !isUnchanged(before, chart)) found.set(chart, before);
    if (!before)
      notes.push(
        `${path} ${inPlace && !inPlace.machine ? "has errors" : "is no chart yet"} at ${revision}, so no snapshot of that version is tried.`,
      );
  }
  return found;
}
