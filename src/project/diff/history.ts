import { dirname, join } from "node:path";
import { changedSnapshotsOf } from "../../chart/model/changed-snapshots.js";
import type { Chart } from "../../chart/model/chart.js";
import { compareCharts } from "../../chart/model/compare.js";
import { allNamesOf } from "../../chart/model/former-names.js";
import { lostSnapshotsOf } from "../../chart/model/lost-snapshots.js";
import { missingWasOf } from "../../chart/model/renames.js";
import { compareMachines } from "../../classic/model/compare.js";
import type { Machine } from "../../classic/model/machine.js";
import { type Diagnostic, hasErrors, withoutRepeats } from "../../diagnostics/diagnostic.js";
import { Failure } from "../../diagnostics/failure.js";
import { GitTree } from "../../git/git-tree.js";
import { requireRepository } from "../../git/repository.js";
import { requireCommit } from "../../git/revisions.js";
import { readOne } from "../../git/tree.js";
import type { Comparison } from "../../model/comparison.js";
import type { Named } from "../../model/names.js";
import { type Behaviour, compareBehaviour } from "../../proving/comparing/behaviour.js";
import type { Pace } from "../../proving/search/pace.js";
import { relativePathInside } from "../../support/paths.js";
import { appConfig, pinnedConfig } from "../check/app-sources.js";
import { Context } from "../check/context.js";
import type { FoundApp, Request } from "../config/discover.js";
import { loadProject } from "../config/project.js";
import { nearestProjectOrApp, noProject } from "../config/select-project.js";
import { sameContent } from "../files/content.js";
import { View } from "../files/view.js";
import { type Files, WorkingTree } from "../files/working-tree.js";
import { readManifest } from "../manifest/manifest.js";
import { readSources } from "../plan/inputs.js";
import { Planner, type Source } from "../plan/planner.js";

export interface DiffRequest extends Request {
  readonly revision?: string;
  readonly fetch?: boolean;
  readonly branch?: string;
  /** For the search of each changed chart. */
  readonly pace: Pace;
}

export interface MachineChange extends Comparison {
  readonly name: string;
  readonly source: string;
  readonly kind: "added" | "removed" | "changed";
  /** Present for a chart, whose host the other fields call an impl. */
  readonly isChart?: true;
  /** Of a chart that both revisions have. Each completes "stored snapshots in which …". */
  readonly lostSnapshots?: readonly string[];
  /** Each completes "after a stored snapshot is restored, …". */
  readonly changedSnapshots?: readonly string[];
  /** Declarations with `was` that would keep what those snapshots hold. */
  readonly missingWas?: readonly string[];
  readonly behaviour?: Behaviour;
}

export interface History {
  readonly machines: readonly MachineChange[];
  readonly notes: readonly string[];
}

export async function sourcesAt(files: Files, configPath: string): Promise<readonly Source[]> {
  const { sources } = await readSources(files, await loadProject(files, { configPath }));
  return new Planner(files).parse(sources);
}

/** The past cannot be mended, so what is wrong with it is only noted. */
async function earlierSources(
  files: Files,
  configPath: string | undefined,
  notes: string[],
): Promise<readonly Source[]> {
  if (configPath === undefined || !(await readOne(files, configPath))) return [];
  return sourcesAt(files, configPath).catch((thrown: unknown) => {
    if (!(thrown instanceof Failure) || thrown.diagnostics.some(({ code }) => code === "git"))
      throw thrown;
    notes.push("The earlier whip.yml has errors, so every machine counts as new.");
    return [];
  });
}

/** A source that became a chart, or stopped being one, shares nothing with what it was. */
function compareVersions(
  was: Machine | Chart | undefined,
  now: Machine | Chart | undefined,
): Comparison & Pick<MachineChange, "isChart"> {
  const [chartBefore, machineBefore] = was?.origin === "chart" ? [was] : [undefined, was];
  const [chart, machine] = now?.origin === "chart" ? [now] : [undefined, now];
  const isChart = (now ?? was)?.origin === "chart";
  const comparison = isChart
    ? { ...compareCharts(chartBefore, chart), isChart }
    : compareMachines(machineBefore, machine);
  if (!now || (machineBefore && !chart) || (chartBefore && chart)) return comparison;
  const lostStates = chartBefore?.states.map(({ name }) => name) ?? [
    ...(machineBefore?.states.keys() ?? []),
  ];
  return { ...comparison, lostStates };
}

function goesBy(machine: Named | undefined, name: string | undefined): boolean {
  return machine && name !== undefined
    ? allNamesOf(machine).includes(name)
    : machine?.name === name;
}

async function compareSources(
  before: readonly Source[],
  after: readonly Source[],
  notes: string[],
  pace: Pace,
): Promise<History> {
  const broken = after.flatMap(({ diagnostics }): readonly Diagnostic[] =>
    hasErrors(diagnostics) ? diagnostics : [],
  );
  if (broken.length > 0) throw new Failure(withoutRepeats(broken));
  const names = new Set(after.map(({ name }) => name));
  const left = new Set(before);
  // A source that was only renamed is still the same machine.
  const pairs = after.map((now) => {
    const was = [...left].find(
      ({ name, machine }) =>
        name === now.name || (!names.has(name) && goesBy(now.machine, machine?.name)),
    );
    if (was) left.delete(was);
    if (was && !was.machine) notes.push(`${was.name} had errors before, so it counts as new.`);
    return { source: now.name, was: was?.machine, now: now.machine };
  });
  const gone = [...left].map(({ name, machine }) => ({
    source: name,
    was: machine,
    now: undefined,
  }));
  const machines: MachineChange[] = [];
  for (const { source, was, now } of [...pairs, ...gone]) {
    const change: MachineChange = {
      source,
      name: (now ?? was)?.name ?? "",
      kind: was && now ? "changed" : now ? "added" : "removed",
      ...compareVersions(was, now),
    };
    if (change.differences.length + change.movedIds.length === 0) continue;
    const ofCharts = was?.origin === "chart" &&
      !was.isTypes &&
      now?.origin === "chart" &&
      !now.isTypes && {
        lostSnapshots: lostSnapshotsOf(was, now),
        changedSnapshots: changedSnapshotsOf(was, now),
        missingWas: missingWasOf(was, now),
        behaviour: await compareBehaviour([was, now], pace),
      };
    machines.push({ ...change, ...ofCharts });
  }
  return { machines, notes };
}

async function treeAt(root: string, revision: string | undefined): Promise<GitTree> {
  return revision === undefined
    ? GitTree.ofHead(root)
    : GitTree.ofCommit(root, await requireCommit(root, revision));
}

async function diffProject(configPath: string, { revision, pace }: DiffRequest): Promise<History> {
  const repository = requireRepository(dirname(configPath), "whip diff");
  const [past, notes] = [
    new View("working", repository, await treeAt(repository.root, revision)),
    [],
  ];
  return compareSources(
    await earlierSources(past.sources, configPath, notes),
    await sourcesAt(new WorkingTree(), configPath),
    notes,
    pace,
  );
}

/** In an app, the machines change when the pin of its submodule moves, or with the sources' branch of the same name. */
async function diffApp(request: DiffRequest, app: FoundApp): Promise<History> {
  const { manifestFile, submodule } = app;
  const { root } = requireRepository(dirname(manifestFile), "whip diff");
  const [tree, manifest] = [
    await treeAt(root, request.revision),
    await readManifest(new WorkingTree(), manifestFile),
  ];
  if (!manifest || (!submodule && !request.fetch)) throw noProject(request.cwd, true);
  const [then, now] = await Promise.all([
    readOne(tree, manifestFile),
    readOne(new WorkingTree(), manifestFile),
  ]);
  if (!submodule && then && now && sameContent(then.content, now.content))
    return { machines: [], notes: [] };

  const [past, present] = [
    await Context.open({ ...request, form: "working" }),
    await Context.open({ ...request, form: "working" }),
  ];
  try {
    const configPath = await appConfig(present, app, manifest);
    if (configPath === undefined) throw noProject(request.cwd, true);
    const pin = submodule && tree.pinOf(submodule.folder);
    const notes = [...present.fetched];
    let earlier: string | undefined;
    if (!submodule)
      earlier = join(
        (
          await past.fetch(manifest.repo ?? "", dirname(manifestFile), {
            branches: await past.baseBranch(request.revision),
          })
        ).tree.root,
        manifest.config,
      );
    else if (pin !== undefined) earlier = await pinnedConfig(past, submodule, pin, manifest);
    if (submodule && pin !== undefined && earlier === undefined)
      notes.push(
        `${relativePathInside(root, submodule.folder) ?? ""} lacks the earlier commit, so every machine counts as new. Add --fetch.`,
      );
    return await compareSources(
      await earlierSources(past.view.sources, earlier, notes),
      await sourcesAt(present.view.sources, configPath),
      notes,
      request.pace,
    );
  } finally {
    past.close();
    present.close();
  }
}

/** How the machines' behaviour changed since a revision. */
export async function historyOf(request: DiffRequest): Promise<History> {
  const found = await nearestProjectOrApp(request);
  if (found.kind === "app" && found.foundBy !== "flag") return diffApp(request, found);
  return diffProject(found.configPath ?? "", request);
}
