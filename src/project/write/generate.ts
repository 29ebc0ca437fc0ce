import { type Diagnostic, hasErrors, withoutRepeats } from "../../diagnostics/diagnostic.js";
import { Failure, diagnosticsOf } from "../../diagnostics/failure.js";
import { missingCheckout, nothingToDo, sortByPresence } from "../config/missing-checkouts.js";
import type { PresentCheckout, Project } from "../config/project.js";
import { isTemporary } from "../files/atomic.js";
import { whileWriting } from "../files/lock.js";
import type { Files } from "../files/working-tree.js";
import { Journal } from "../manifest/journal.js";
import { findLeftBehind } from "../manifest/left-behind.js";
import { WriteLog } from "../manifest/write-log.js";
import { type Plan, Planner } from "../plan/planner.js";
import { findStrays } from "../status/stray-files.js";
import { type FileChange, applyUpdate } from "./apply.js";
import { type CheckoutUpdate, type Policy, type Run, prepareUpdate } from "./checkout-update.js";
import { findUndoing } from "./undoing.js";

export interface Generation {
  readonly changes: readonly FileChange[];
  readonly diagnostics: readonly Diagnostic[];
}

export interface Applied extends Generation {
  /** The names of the checkouts that have an error. */
  readonly failed: ReadonlySet<string>;
  /** The names of those whose update was written, which an error in one file does not prevent. */
  readonly written: ReadonlySet<string>;
}

/** A checkout's update, or why there is none. */
export type Prepared =
  | CheckoutUpdate
  | { readonly checkout: PresentCheckout; readonly diagnostics: readonly Diagnostic[] };

/** A watcher keeps its log of writes from run to run. */
export function runOf(
  files: Files,
  project: Project,
  plan: Plan,
  log = new WriteLog(project.root),
): Run {
  return { files, project, plan, journal: new Journal(project.root), log };
}

export function tryToPrepare(
  run: Run,
  checkout: PresentCheckout,
  policy: Policy,
): Promise<Prepared> {
  return prepareUpdate(run, checkout, policy).catch((thrown: unknown) => ({
    checkout,
    diagnostics: diagnosticsOf(thrown),
  }));
}

/** A checkout that fails leaves the others to go on, unless it asks for a later Whip: then nothing is written. */
export function applyAll(
  run: Run,
  prepared: readonly Prepared[],
  mayGoOn?: (checkout: PresentCheckout) => void,
): Applied {
  const diagnostics = prepared.flatMap((each) => each.diagnostics);
  const outdated = diagnostics.some(({ code }) => code === "upgrade");
  const failed = new Set(
    prepared
      .filter((each) => outdated || hasErrors(each.diagnostics))
      .map(({ checkout }) => checkout.name),
  );
  const written = new Set<string>();
  const changes = prepared.flatMap((each) => {
    if (outdated || !("actions" in each)) return [];
    try {
      const made = applyUpdate(run, each, () => mayGoOn?.(each.checkout));
      written.add(each.checkout.name);
      return made;
    } catch (thrown) {
      diagnostics.push(...diagnosticsOf(thrown));
      failed.add(each.checkout.name);
      return [];
    }
  });
  return { changes, diagnostics: withoutRepeats(diagnostics), failed, written };
}

/** Warnings of generated files that Whip no longer looks after. */
export async function findAbandoned(
  { files, project, plan, log }: Run,
  prepared: readonly Prepared[],
): Promise<Diagnostic[]> {
  const warnings = await findLeftBehind(files, project, log);
  // What a broken source makes is not known.
  for (const each of hasErrors(plan.diagnostics) ? [] : prepared)
    if ("files" in each)
      warnings.push(
        ...(await findStrays(
          files,
          project,
          each.checkout,
          each.files.map(({ file }) => file),
          // This run clears away what a killed one left.
          (file) => !isTemporary(file),
        )),
      );
  return warnings;
}

/** Brings every checkout up to date. With `strict`, a warning about a source or a teammate's work stops it before it writes. */
export async function generate(
  files: Files,
  project: Project,
  { force, strict }: { readonly force?: boolean; readonly strict?: boolean },
): Promise<Generation & { readonly plan: Plan; readonly notes?: readonly string[] }> {
  const { present, missing } = await sortByPresence(project.checkouts);
  if (missing.length > 0) throw new Failure(missing.map(missingCheckout));
  if (project.outputs.length === 0) throw nothingToDo();
  return whileWriting(project.root, async () => {
    const plan = await new Planner(files).plan(project);
    if (strict && plan.diagnostics.length > 0)
      return { plan, changes: [], diagnostics: plan.diagnostics };
    const run = runOf(files, project, plan);
    const prepared: Prepared[] = [];
    for (const checkout of present) prepared.push(await tryToPrepare(run, checkout, { force }));
    const undoings = await Promise.all(
      prepared.flatMap((each) => ("actions" in each ? findUndoing(run, each, force) : [])),
    );
    const undone = undoings.flatMap((each) => each.diagnostics);
    if (hasErrors(undone) || (strict && undone.length > 0))
      return { plan, changes: [], diagnostics: [...plan.diagnostics, ...undone] };
    const { changes, diagnostics } = applyAll(run, prepared);
    const abandoned = await findAbandoned(run, prepared);
    return {
      plan,
      changes,
      notes: undoings.flatMap(({ notes }) => notes),
      diagnostics: [...plan.diagnostics, ...diagnostics, ...undone, ...abandoned],
    };
  });
}
