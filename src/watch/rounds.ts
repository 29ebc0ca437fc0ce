import { dirname } from "node:path";
import { type Diagnostic, hasErrors } from "../diagnostics/diagnostic.js";
import { diagnosticsOf, failure } from "../diagnostics/failure.js";
import { findRepository } from "../git/repository.js";
import { readOne } from "../git/tree.js";
import {
  missingCheckout,
  nothingToDo,
  sortByPresence,
} from "../project/config/missing-checkouts.js";
import {
  type PresentCheckout,
  type Project,
  type Selection,
  loadConfig,
  toProject,
} from "../project/config/project.js";
import type { Config } from "../project/config/read-config.js";
import { Disk } from "../project/files/disk.js";
import { whileWriting } from "../project/files/lock.js";
import { WorkingTree } from "../project/files/working-tree.js";
import { Journal } from "../project/manifest/journal.js";
import { WriteLog } from "../project/manifest/write-log.js";
import { type Plan, Planner } from "../project/plan/planner.js";
import { CHANGED_MEANWHILE } from "../project/write/apply.js";
import type { Policy, Run } from "../project/write/checkout-update.js";
import { applyAll, findAbandoned, tryToPrepare } from "../project/write/generate.js";
import { memoizeByText } from "../support/memoize.js";
import { displayPath } from "../support/paths.js";
import { newAmong } from "./announcements.js";
import {
  followsFrom,
  handEdit,
  needsNothing,
  sparedIn,
  statusesOf,
  writtenIn,
} from "./checkouts.js";
import { type GitState, GitStates, gitHasStepped, mayBeBetweenSteps } from "./git-states.js";
import { Holds, type Ruling } from "./holds.js";
import { type Snapshot, savedSettings, savedSources } from "./saves.js";
import type { Round, Status } from "./status.js";
import { type WatchedPaths, watchedPathsOf } from "./watched-paths.js";

/**
 * `generate`, again and again. A plain save is written at once. Anything else might be half of
 * something, such as a truncated file or a branch switch, and waits until things have settled.
 */
export class Rounds {
  watchedPaths: WatchedPaths;
  private readonly disk = new Disk(true);
  private readonly files = new WorkingTree(this.disk);
  private readonly planner = new Planner(this.files);
  private readonly gitStates = new GitStates();
  private readonly holds: Holds;
  private readonly log: WriteLog;
  private config: { readonly content: Buffer; readonly parsed: Config } | undefined;
  private last: Snapshot | undefined;
  private status: Status | undefined;
  private spared: ReadonlySet<string> = new Set();
  /** Warnings of generated files that Whip no longer looks after. */
  private abandoned: readonly Diagnostic[] = [];
  /** The problems of the last round that got as far as a plan. */
  private standing: readonly Diagnostic[] = [];

  constructor(private readonly selection: Selection) {
    this.watchedPaths = watchedPathsOf(selection.configPath);
    this.holds = new Holds(selection);
    this.log = new WriteLog(dirname(selection.configPath));
  }

  /** The project's folder and its checkouts', as of the last round. */
  get projectFolders(): string[] {
    const project = this.last?.project;
    return project
      ? [project.root, ...project.checkouts.flatMap(({ folder }) => folder ?? [])]
      : [];
  }

  /** Asks git now about what it has done since the last round, so that the next save need not wait for that. */
  async refreshGitStates(): Promise<void> {
    await this.readGitStates(this.projectFolders);
  }

  /** Takes note that a file has changed. Without a path, any may have. */
  forget(path?: string): void {
    this.disk.forget(path);
  }

  /** Whether the last round left a slow format for a settled one. */
  get hasPostponed(): boolean {
    return this.last?.plan.postponed === true;
  }

  /** Undefined if it has to wait for a settled round. */
  async run(settled: boolean): Promise<Round | undefined> {
    let round: Round | undefined;
    try {
      const project = await this.loadProject();
      if (!settled && project !== this.last?.project) return undefined;
      if (project !== this.last?.project)
        this.watchedPaths = watchedPathsOf(project.configPath, project, this.last?.plan);
      round = await whileWriting(project.root, () => this.generate(project, settled));
    } catch (thrown) {
      if (!settled) return undefined;
      const { project = "", sources = [], checkouts = [] } = this.status ?? {};
      round = {
        causes: [],
        changes: [],
        status: {
          project,
          sources,
          checkouts,
          diagnostics: [...diagnosticsOf(thrown), ...this.standing],
        },
      };
    }
    this.status = round?.status ?? this.status;
    return round;
  }

  /** The same object for as long as nothing about it changes, which is what the planner's cache goes by. */
  private async loadProject(): Promise<Project> {
    const { configPath } = this.selection;
    const content = (await readOne(this.files, configPath))?.content ?? Buffer.alloc(0);
    const known = this.config?.content.equals(content) ? this.config.parsed : undefined;
    const parsed = known ?? (await loadConfig(this.files, configPath));
    const project = await toProject(parsed, this.selection);
    if (project.outputs.length === 0) throw nothingToDo();
    const places = ({ checkouts }: Project): string =>
      JSON.stringify(checkouts.map(({ name, folder }) => [name, folder]));
    const before = this.last?.project;
    this.config = { content, parsed };
    return before && before.configText === project.configText && places(before) === places(project)
      ? before
      : project;
  }

  private async readGitStates(folders: readonly string[]): Promise<(GitState | undefined)[]> {
    const stateOf = memoizeByText((root) => this.gitStates.at(root));
    return Promise.all(folders.map((folder) => stateOf(findRepository(folder)?.root ?? folder)));
  }

  private async isInStep(run: Run, checkout: PresentCheckout): Promise<boolean> {
    const policy: Policy = { spares: ({ file }) => this.spared.has(file) };
    for (const plan of new Set([run.plan, this.last?.plan ?? run.plan]))
      if (needsNothing(await tryToPrepare({ ...run, plan }, checkout, policy))) return true;
    return false;
  }

  /** Whether all that the round would do or say follows from the sources that were just saved. */
  private isPlainSave(
    plan: Plan,
    rulings: readonly Ruling[],
    problems: readonly Diagnostic[],
    saved: ReadonlySet<string>,
  ): boolean {
    return (
      !hasErrors(newAmong(plan.diagnostics, this.status)) &&
      newAmong(problems, this.status).length === 0 &&
      rulings.every((ruling) => {
        const { hold, prepared } = ruling;
        if (prepared) return followsFrom(prepared, saved);
        return hold?.kind === "operation" || (hold?.kind !== "locked" && !this.holds.isNew(ruling));
      })
    );
  }

  private async generate(project: Project, settled: boolean): Promise<Round | undefined> {
    const { present, missing } = await sortByPresence(project.checkouts);
    const folders = [project.root, ...present.map(({ folder }) => folder)];
    const gitBefore = await this.readGitStates(folders);
    const [sourcesGit, ...states] = gitBefore;
    if (!settled && present.some(({ folder }, index) => this.holds.hasMoved(folder, states[index])))
      return undefined;

    // A quick round goes by the events, and a settled one looks at every file.
    this.disk.startRound(!settled);
    const plan = await this.planner.plan(project, { skipSlowFormats: !settled });
    const run: Run = {
      files: this.files,
      project,
      plan,
      journal: new Journal(project.root),
      log: this.log,
    };
    const saved = savedSources(run, this.last);
    const saves = [...saved.values(), ...savedSettings(run, this.last)];
    const policy: Policy = { spares: ({ from }) => !from.some((name) => saved.has(name)) };
    const rulings: Ruling[] = [];
    for (const [index, checkout] of present.entries()) {
      rulings.push(
        await this.holds.rule({
          run,
          checkout,
          git: states[index],
          sourcesGit,
          saves,
          policy,
          isInStep: () => this.isInStep(run, checkout),
        }),
      );
    }
    if (JSON.stringify(await this.readGitStates(folders)) !== JSON.stringify(gitBefore))
      return undefined;

    const prepared = rulings.flatMap((ruling) => ruling.prepared ?? []);
    const spared = prepared.flatMap(sparedIn);
    const outside = [
      ...missing.map(missingCheckout),
      ...spared.map(handEdit),
      ...this.gitStates.refusals,
    ];
    const problems = [...outside, ...prepared.flatMap(({ diagnostics }) => diagnostics)];
    const hasSettled = settled && !(this.last && states.some(mayBeBetweenSteps));
    if (!hasSettled && !this.isPlainSave(plan, rulings, problems, new Set(saved.keys())))
      return undefined;

    this.watchedPaths = watchedPathsOf(project.configPath, project, plan);
    const { changes, diagnostics, failed } = applyAll(run, prepared, ({ name, folder }) => {
      const before = states[present.findIndex((checkout) => checkout.name === name)];
      if (gitHasStepped(folder, before))
        throw failure(CHANGED_MEANWHILE, `Git began to write in ${name}.`);
    });
    for (const file of prepared.flatMap(writtenIn)) this.disk.forget(file);
    const interrupted = diagnostics.some(({ code }) => code === CHANGED_MEANWHILE);
    if (interrupted && changes.length === 0) return undefined;

    const configChanged = this.last !== undefined && project !== this.last.project;
    if (
      !this.last ||
      configChanged ||
      [...saved.values()].some(({ content }) => !content) ||
      this.abandoned.length > 0
    )
      this.abandoned = await findAbandoned(run, prepared);
    this.holds.remember(rulings);
    this.last = { project, plan };
    this.spared = new Set(spared);
    this.standing = [
      ...plan.diagnostics,
      ...outside,
      ...diagnostics.filter(({ code }) => code !== CHANGED_MEANWHILE),
      ...this.abandoned,
    ];
    return {
      causes: [
        ...(configChanged ? [project.configPath] : []),
        ...[...saved.values()].map(({ file }) => file),
      ].map(displayPath),
      changes,
      status: {
        project: project.name,
        sources: plan.sources,
        diagnostics: this.standing,
        checkouts: statusesOf(project, rulings, failed),
      },
    };
  }
}
