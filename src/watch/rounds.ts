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
import { WriteLog } from "../project/manifest/write-log.js";
import { type Plan, Planner } from "../project/plan/planner.js";
import { CHANGED_MEANWHILE } from "../project/write/apply.js";
import { applyAll, findAbandoned, runOf } from "../project/write/generate.js";
import { memoizeByText } from "../support/memoize.js";
import { displayPath } from "../support/paths.js";
import { newAmong } from "./announcements.js";
import { type Snapshot, changedInputs } from "./changed-inputs.js";
import { CheckoutKeeper, type Ruling } from "./checkout-keeper.js";
import { followsFrom, handEdit, sparedIn, statusesOf, writtenIn } from "./checkouts.js";
import { type Changes, sortChanges } from "./git-moves.js";
import { type GitState, GitStates, gitHasStepped, mayBeBetweenSteps } from "./git-states.js";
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
  private readonly log: WriteLog;
  private config: { readonly content: Buffer; readonly parsed: Config } | undefined;
  private last: Snapshot | undefined;
  private status: Status | undefined;
  /** The inputs when their changes were last sorted into saves and git's. A round cannot do that while git writes. */
  private sorted: { readonly snapshot: Snapshot; readonly sourcesGit?: GitState } | undefined;
  /** The states of the repositories in the last round. */
  private gitText = "";
  /** By each checkout's folder. */
  private keepers = new Map<string, CheckoutKeeper>();
  /** Warnings of generated files that Whip no longer looks after. */
  private abandoned: readonly Diagnostic[] = [];
  /** The problems of the last round that got as far as a plan. */
  private standing: readonly Diagnostic[] = [];

  constructor(private readonly selection: Selection) {
    this.watchedPaths = watchedPathsOf(selection.configPath);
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
      const { project = "", sources = [], checkouts = [], paused = [] } = this.status ?? {};
      round = {
        causes: [],
        changes: [],
        status: {
          project,
          sources,
          checkouts,
          paused,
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

  /** Whether all that the round would do or say follows from the sources that were just saved. */
  private isPlainSave(
    plan: Plan,
    rulings: readonly Ruling[],
    problems: readonly Diagnostic[],
    changes: Changes | undefined,
  ): boolean {
    if (!changes || changes.moves.length > 0) return false;
    const saved = new Set(changes.saves.map(({ subject }) => subject));
    return (
      !hasErrors(newAmong(plan.diagnostics, this.status)) &&
      newAmong(problems, this.status).length === 0 &&
      rulings.every(
        ({ hold, isNewHold, prepared }) =>
          (hold?.kind === "operation" || (hold?.kind !== "locked" && !isNewHold)) &&
          (!prepared || followsFrom(prepared, saved)),
      )
    );
  }

  /** A checkout that is not among them is forgotten, and starts afresh when it returns. */
  private keepersOf(present: readonly PresentCheckout[]): Map<string, CheckoutKeeper> {
    return new Map(
      present.map(({ folder }) => [folder, this.keepers.get(folder) ?? new CheckoutKeeper()]),
    );
  }

  private async generate(project: Project, settled: boolean): Promise<Round | undefined> {
    const { present, missing } = await sortByPresence(project.checkouts);
    const folders = [project.root, ...present.map(({ folder }) => folder)];
    const gitBefore = await this.readGitStates(folders);
    const [sourcesGit, ...states] = gitBefore;
    const gitText = JSON.stringify(gitBefore);

    // A quick round goes by the events, unless git has been at work. A settled one looks at every file.
    this.disk.startRound(!settled && gitText === this.gitText);
    const plan = await this.planner.plan(project, { skipSlowFormats: !settled });
    const run = runOf(this.files, project, plan, this.log);
    const snapshot = { project, plan };
    const inputs = changedInputs(snapshot, this.sorted?.snapshot);
    const changes = sourcesGit?.isLocked
      ? undefined
      : await sortChanges(inputs, this.gitStates, this.sorted?.sourcesGit);
    const keepers = this.keepersOf(present);
    const rulings: Ruling[] = [];
    for (const [index, checkout] of present.entries()) {
      const situation = {
        run,
        git: states[index],
        sourcesGit,
        changes,
        earlierPlan: this.sorted?.snapshot.plan,
      };
      const ruling = await keepers.get(checkout.folder)?.rule(checkout, situation);
      if (ruling) rulings.push(ruling);
    }
    if (JSON.stringify(await this.readGitStates(folders)) !== gitText) return undefined;

    const prepared = rulings.flatMap((ruling) => ruling.prepared ?? []);
    const outside = [
      ...missing.map(missingCheckout),
      ...prepared.flatMap(sparedIn).map(handEdit),
      ...this.gitStates.refusals,
    ];
    const problems = [...outside, ...prepared.flatMap(({ diagnostics }) => diagnostics)];
    const hasSettled = settled && !(this.last && gitBefore.some(mayBeBetweenSteps));
    if (!hasSettled && !this.isPlainSave(plan, rulings, problems, changes)) return undefined;

    this.watchedPaths = watchedPathsOf(project.configPath, project, plan);
    const applied = applyAll(run, prepared, ({ name, folder }) => {
      const before = states[present.findIndex((checkout) => checkout.name === name)];
      if (gitHasStepped(folder, before))
        throw failure(CHANGED_MEANWHILE, `Git began to write in ${name}.`);
    });
    for (const file of prepared.flatMap(writtenIn)) this.disk.forget(file);
    const interrupted = applied.diagnostics.some(({ code }) => code === CHANGED_MEANWHILE);
    if (interrupted && applied.changes.length === 0) return undefined;

    const isNewProject = project !== this.last?.project;
    if (isNewProject || inputs.some(({ content }) => !content) || this.abandoned.length > 0)
      this.abandoned = await findAbandoned(run, prepared);
    const causes = new Set([
      ...(isNewProject && this.last ? [project.configPath] : []),
      ...(changes ? inputs.map(({ file }) => file) : []),
    ]);
    for (const ruling of rulings) ruling.remember(applied.written.has(ruling.checkout.name));
    this.keepers = keepers;
    this.gitText = gitText;
    this.last = snapshot;
    if (changes) this.sorted = { snapshot, sourcesGit };
    this.standing = [
      ...plan.diagnostics,
      ...outside,
      ...applied.diagnostics.filter(({ code }) => code !== CHANGED_MEANWHILE),
      ...this.abandoned,
    ];
    return {
      causes: [...causes].map(displayPath),
      changes: applied.changes,
      status: {
        project: project.name,
        sources: plan.sources,
        diagnostics: this.standing,
        checkouts: statusesOf(project, rulings, applied.failed),
        paused: rulings.filter(({ prepared }) => !prepared).map(({ checkout }) => checkout.name),
      },
    };
  }
}
