import { type Diagnostic, hasErrors } from "../../diagnostics/diagnostic.js";
import { Failure, diagnosticsOf } from "../../diagnostics/failure.js";
import { isPresent, missingCheckout, nothingToDo } from "../config/missing-checkouts.js";
import type { PresentCheckout, Project } from "../config/project.js";
import { whileWriting } from "../files/lock.js";
import type { Files } from "../files/view.js";
import { Journal } from "../manifest/journal.js";
import { writeReceipt } from "../manifest/receipt.js";
import { type Plan, Planner } from "../plan/planner.js";
import { type Survey, survey } from "../status/checkout-status.js";
import type { Policy } from "../status/file-status.js";
import { type FileChange, carryOut } from "./apply.js";

export interface Generation {
  readonly changes: readonly FileChange[];
  readonly diagnostics: readonly Diagnostic[];
}

/** A checkout's survey, or why there is none. */
export type Surveyed =
  Survey | { readonly checkout: PresentCheckout; readonly diagnostics: readonly Diagnostic[] };

export async function surveyAll(
  files: Files,
  project: Project,
  checkouts: readonly PresentCheckout[],
  plan: Plan,
  journal: Journal,
  policy: Policy,
): Promise<Surveyed[]> {
  const surveys: Surveyed[] = [];
  for (const checkout of checkouts) {
    try {
      surveys.push(
        await survey(files, project, checkout, plan, policy, journal.unfinished(checkout.folder)),
      );
    } catch (thrown) {
      surveys.push({ checkout, diagnostics: diagnosticsOf(thrown) });
    }
  }
  return surveys;
}

/** A checkout that fails leaves the others to go on, unless it asks for a later Whip: then nothing is written. */
export function applyAll(
  project: Project,
  plan: Plan,
  surveys: readonly Surveyed[],
  journal: Journal,
): Generation & { readonly failed: ReadonlySet<string> } {
  const diagnostics = surveys.flatMap((each) => each.diagnostics);
  const outdated = diagnostics.some(({ code }) => code === "upgrade");
  const failed = new Set(
    surveys
      .filter((each) => outdated || hasErrors(each.diagnostics))
      .map(({ checkout }) => checkout.name),
  );
  const changes = surveys.flatMap((each) => {
    try {
      return "actions" in each && !outdated ? carryOut(project, each, journal) : [];
    } catch (thrown) {
      diagnostics.push(...diagnosticsOf(thrown));
      failed.add(each.checkout.name);
      return [];
    }
  });
  writeReceipt(project, plan);
  return { changes, diagnostics, failed };
}

/** Brings every checkout up to date. With `strict`, a warning stops it before it writes. */
export async function generate(
  files: Files,
  project: Project,
  { force, strict }: { readonly force?: boolean; readonly strict?: boolean },
): Promise<Generation & { readonly plan: Plan }> {
  const missing = project.checkouts.filter((checkout) => !isPresent(checkout));
  if (missing.length > 0) throw new Failure(missing.map(missingCheckout));
  if (project.outputs.length === 0) throw nothingToDo();
  return whileWriting(project.root, async () => {
    const plan = await new Planner(files).plan(project);
    if (strict && plan.diagnostics.length > 0)
      return { plan, changes: [], diagnostics: plan.diagnostics };
    const journal = new Journal(project.root);
    const { changes, diagnostics } = applyAll(
      project,
      plan,
      await surveyAll(files, project, project.checkouts.filter(isPresent), plan, journal, {
        force,
      }),
      journal,
    );
    return { plan, changes, diagnostics: [...plan.diagnostics, ...diagnostics] };
  });
}
