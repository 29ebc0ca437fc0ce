import { join } from "node:path";
import { type Diagnostic, hasErrors, warning } from "../diagnostics/diagnostic.js";
import { diagnosticsOf } from "../diagnostics/failure.js";
import { readOne } from "../git/tree.js";
import type { Config } from "../project/config.js";
import { Disk, shown } from "../project/disk.js";
import { type Surveyed, applyAll, surveyAll } from "../project/generate.js";
import { Journal } from "../project/journal.js";
import { whileWriting } from "../project/lock.js";
import { type Plan, Planner } from "../project/plan.js";
import { isPresent, missingCheckout, nothingToDo } from "../project/presence.js";
import {
  OWN_CHECKOUT,
  type PresentCheckout,
  type Project,
  type Selection,
  loadConfig,
  toProject,
} from "../project/project.js";
import type { Policy } from "../project/ownership.js";
import { onDisk } from "../project/view.js";
import { type Hold, Holds, describeHold, gitStateAt, mayBeSwitching } from "./holds.js";
import { type Interest, interestIn } from "./interest.js";
import { newAmong } from "./news.js";
import type { CheckoutStatus, Round, Status } from "./status.js";

function changedSources(plan: Plan, before: Plan | undefined): Set<string> {
  const [was, now] = [before ?? plan, plan].map(
    ({ sources }) => new Map(sources.map(({ name, content }) => [name, content])),
  );
  return new Set(
    [...(now?.keys() ?? []), ...(was?.keys() ?? [])].filter(
      (name) => !was?.get(name)?.equals(now?.get(name) ?? Buffer.from([0])),
    ),
  );
}

function handEdits(each: Surveyed): Diagnostic[] {
  return ("spared" in each ? each.spared : []).map((path) =>
    warning(
      "edited-by-hand",
      undefined,
      `${shown(join(each.checkout.folder, path))} was edited by hand.`,
      "It stays until its source changes or you run `whip generate`. Either keeps a backup.",
    ),
  );
}

function needsNothing(each: Surveyed | undefined): boolean {
  return each !== undefined && "actions" in each && each.actions.length === 0 && !each.manifest;
}

/** Whether all that a checkout needs follows from the sources that were just saved. */
function followsFrom(each: Surveyed, saved: ReadonlySet<string>): boolean {
  if (!("actions" in each)) return true;
  return (
    each.actions.every(
      ({ planned, foreign }) => !foreign && planned?.from.some((name) => saved.has(name)),
    ) &&
    (saved.size > 0 || !each.manifest)
  );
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

  private async generate(project: Project, settled: boolean): Promise<Round | undefined> {
    const present = project.checkouts.filter(isPresent);
    const readStates = (): ReturnType<typeof gitStateAt>[] =>
      [project.root, ...present.map(({ folder }) => folder)].map(gitStateAt);
    const [own, ...states] = readStates();
    if (!settled && present.some(({ folder }, index) => this.holds.hasMoved(folder, states[index])))
      return undefined;

    this.disk.forgetUnused();
    const plan = await this.planner.plan(project, { hurry: !settled });
    const saved = changedSources(plan, this.last?.plan);
    const journal = new Journal(project.root);
    const policy: Policy = { spares: ({ from }) => !from.some((name) => saved.has(name)) };
    const isInStep = async (checkout: PresentCheckout): Promise<boolean> => {
      const surveyed = async (each?: Plan): Promise<boolean> =>
        each !== undefined &&
        needsNothing(
          (
            await surveyAll(this.files, project, [checkout], each, journal, { spares: () => true })
          )[0],
        );
      return (await surveyed(plan)) || surveyed(this.last?.plan);
    };
    const holds = new Map<string, Hold | undefined>();
    for (const [index, checkout] of present.entries()) {
      // While git writes in the sources' repository, they may be half one branch and half another.
      holds.set(
        checkout.name,
        (await this.holds.judge(checkout, states[index], () => isInStep(checkout))) ??
          (own?.indexLocked ? { kind: "locked" } : undefined),
      );
    }
    const surveys = await surveyAll(
      this.files,
      project,
      present.filter(({ name }) => !holds.get(name)),
      plan,
      journal,
      policy,
    );
    if (JSON.stringify(readStates()) !== JSON.stringify([own, ...states])) return undefined;

    const outside = [
      ...project.checkouts
        .filter((checkout) => !present.includes(checkout as PresentCheckout))
        .map(missingCheckout),
      ...surveys.flatMap(handEdits),
    ];
    const isPlainSave =
      !hasErrors(newAmong(plan.diagnostics, this.status)) &&
      newAmong([...outside, ...surveys.flatMap(({ diagnostics }) => diagnostics)], this.status)
        .length === 0 &&
      ![...holds.values()].some((hold) => hold?.kind === "locked") &&
      surveys.every((each) => followsFrom(each, saved));
    if (!isPlainSave && (!settled || (this.last && states.some(mayBeSwitching)))) return undefined;

    this.interest = interestIn(project.configPath, project, plan);
    const { changes, diagnostics, failed } = applyAll(project, plan, surveys, journal);
    const causes = [
      ...(this.last && project !== this.last.project ? [shown(project.configPath)] : []),
      ...[...saved].map((name) => shown(join(project.root, name))),
    ];
    const statusOf = ({ name, folder = "" }: Project["checkouts"][number]): CheckoutStatus => {
      const hold = holds.get(name);
      if (hold) return { name, state: "held", detail: describeHold(hold) };
      const edited = surveys.some(
        (each) => each.checkout.name === name && handEdits(each).length > 0,
      );
      return {
        name,
        state: !holds.has(name)
          ? "missing"
          : failed.has(name)
            ? "failed"
            : edited
              ? "edited"
              : "in step",
        detail: shown(folder),
      };
    };
    const checkouts = [
      ...project.checkouts
        .filter(
          ({ name }) =>
            name !== OWN_CHECKOUT || project.outputs.some(({ checkout }) => checkout === name),
        )
        .map(statusOf),
      ...project.skipped.map((name): CheckoutStatus => ({
        name,
        state: "skipped",
        detail: "not on this computer",
      })),
    ];
    this.last = { project, plan };
    this.standing = [...plan.diagnostics, ...outside, ...diagnostics];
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
