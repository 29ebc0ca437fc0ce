import { join } from "node:path";
import { type Diagnostic, hasErrors } from "../diagnostics/diagnostic.js";
import { diagnosticsOf } from "../diagnostics/failure.js";
import type { GitState } from "../git/operations.js";
import { readOne } from "../git/tree.js";
import { isPresent, missingCheckout, nothingToDo } from "../project/config/missing-checkouts.js";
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
import { onDisk } from "../project/files/view.js";
import { Journal } from "../project/manifest/journal.js";
import { type Plan, Planner } from "../project/plan/planner.js";
import type { Policy } from "../project/status/file-status.js";
import { applyAll, surveyAll } from "../project/write/generate.js";
import { displayPath } from "../support/paths.js";
import { newAmong } from "./announcements.js";
import { followsFrom, handEdit, needsNothing, sparedIn, statusesOf } from "./checkouts.js";
import { type Hold, Holds, gitStateAt, mayBeSwitching } from "./holds.js";
import type { Round, Status } from "./status.js";
import { type Interest, interestIn } from "./watched-paths.js";

/** The sources that are new, gone or different. */
function changedSources(plan: Plan, before = plan): Set<string> {
  const was = new Map(before.sources.map(({ name, content }) => [name, content]));
  const changed = plan.sources
    .filter(({ name, content }) => !was.get(name)?.equals(content))
    .map(({ name }) => name);
  for (const { name } of plan.sources) was.delete(name);
  return new Set([...changed, ...was.keys()]);
}

/**
 * `generate`, again and again. A plain save is written at once. Anything else might be half of
 * something, such as a truncated file or a branch switch, and waits until things have settled.
 */
export class Rounds {
  interest: Interest;
  private readonly disk = new Disk(true);
  private readonly files = onDisk(this.disk);
  private readonly planner = new Planner(this.files);
  private readonly holds = new Holds();
  private config: { readonly content: Buffer; readonly parsed: Config } | undefined;
  private last: { readonly project: Project; readonly plan: Plan } | undefined;
  private status: Status | undefined;
  private spared: ReadonlySet<string> = new Set();
  /** The problems of the last round that got as far as a plan. */
  private standing: readonly Diagnostic[] = [];

  constructor(private readonly selection: Selection) {
    this.interest = interestIn(selection.configPath);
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
        this.interest = interestIn(project.configPath, project, this.last?.plan);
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
    const project = toProject(parsed, this.selection);
    if (project.outputs.length === 0) throw nothingToDo();
    const places = ({ checkouts }: Project): string =>
      JSON.stringify(checkouts.map(({ name, folder }) => [name, folder]));
    const before = this.last?.project;
    this.config = { content, parsed };
    return before && before.configText === project.configText && places(before) === places(project)
      ? before
      : project;
  }

  /** Whether a checkout matches the sources, now or before this save, but for hand edits that were already known. */
  private async isInStep(
    project: Project,
    checkout: PresentCheckout,
    plan: Plan,
    journal: Journal,
  ): Promise<boolean> {
    const policy: Policy = { spares: ({ file }) => this.spared.has(file) };
    for (const each of new Set([plan, this.last?.plan ?? plan])) {
      if (
        (await surveyAll(this.files, project, [checkout], each, journal, policy)).every(
          needsNothing,
        )
      )
        return true;
    }
    return false;
  }

  private async generate(project: Project, settled: boolean): Promise<Round | undefined> {
    const present = project.checkouts.filter(isPresent);
    const missing = project.checkouts.filter(
      ({ name }) => !present.some((each) => each.name === name),
    );
    const readStates = (): (GitState | undefined)[] =>
      [project.root, ...present.map(({ folder }) => folder)].map(gitStateAt);
    const [own, ...states] = readStates();
    if (!settled && present.some(({ folder }, index) => this.holds.hasMoved(folder, states[index])))
      return undefined;

    this.disk.forgetUnused();
    const plan = await this.planner.plan(project, { hurry: !settled });
    const saved = changedSources(plan, this.last?.plan);
    const journal = new Journal(project.root);
    const holds = new Map<string, Hold>();
    for (const [index, checkout] of present.entries()) {
      const hold = await this.holds.judge(checkout, states[index], () =>
        this.isInStep(project, checkout, plan, journal),
      );
      // While git writes in the sources' repository, they may be half one branch and half another.
      if (hold ?? own?.indexLocked) holds.set(checkout.name, hold ?? { kind: "locked" });
    }
    const free = present.filter(({ name }) => !holds.has(name));
    const policy: Policy = { spares: ({ from }) => !from.some((name) => saved.has(name)) };
    const surveys = await surveyAll(this.files, project, free, plan, journal, policy);
    if (JSON.stringify(readStates()) !== JSON.stringify([own, ...states])) return undefined;

    const spared = surveys.flatMap(sparedIn);
    const outside = [...missing.map(missingCheckout), ...spared.map(handEdit)];
    const found = [...outside, ...surveys.flatMap(({ diagnostics }) => diagnostics)];
    const isPlainSave =
      !hasErrors(newAmong(plan.diagnostics, this.status)) &&
      newAmong(found, this.status).length === 0 &&
      ![...holds.values()].some(({ kind }) => kind === "locked") &&
      surveys.every((each) => followsFrom(each, saved));
    if (!isPlainSave && (!settled || (this.last && states.some(mayBeSwitching)))) return undefined;

    this.interest = interestIn(project.configPath, project, plan);
    const { changes, diagnostics, failed } = applyAll(project, plan, surveys, journal);
    const causes = [
      ...(this.last && project !== this.last.project ? [project.configPath] : []),
      ...[...saved].map((name) => join(project.root, name)),
    ].map(displayPath);
    this.last = { project, plan };
    this.spared = new Set(spared);
    this.standing = [...plan.diagnostics, ...outside, ...diagnostics];
    const checkouts = statusesOf(project, holds, surveys, failed);
    return {
      causes,
      changes,
      status: {
        project: project.name,
        sources: plan.sources,
        diagnostics: this.standing,
        checkouts,
      },
    };
  }
}
