// Holds a project's checkouts against what its sources make.
import { basename, dirname, join } from "node:path";
import { type Diagnostic, asWarning, hasErrors, warning } from "../../diagnostics/diagnostic.js";
import { diagnosticsOf } from "../../diagnostics/failure.js";
import { count } from "../../diagnostics/wording.js";
import { ignoredAmong } from "../../git/ignored.js";
import { findRepository } from "../../git/repository.js";
import { unlessGitIsMissing } from "../../git/run.js";
import { realPath } from "../../support/file-system.js";
import { memoizeByText } from "../../support/memoize.js";
import { displayPath } from "../../support/paths.js";
import { nothingToDo } from "../config/missing-checkouts.js";
import { type Project, narrowedTo } from "../config/project.js";
import type { Origin } from "../manifest/manifest.js";
import { entryOf, originOf } from "../manifest/origin.js";
import { requireOwnManifest } from "../manifest/own-manifest.js";
import { WriteLog } from "../manifest/write-log.js";
import { readInputs } from "../plan/inputs.js";
import { Planner, filesInUse } from "../plan/planner.js";
import { findStrays } from "../status/stray-files.js";
import { findUnavailableSources } from "../status/unavailable-sources.js";
import type { Sources } from "./blame.js";
import { coveredCheckouts } from "./checkouts.js";
import { type Comparison, compareCheckout } from "./compare.js";
import type { Context } from "./context.js";
import { type CheckoutRecord, readRecord, recordedPaths } from "./record.js";
import { withRemedies } from "./remedies/index.js";
import { type CheckResult, NOTHING, combine, resultOfFailure } from "./result.js";
import { type ScopedPlan, hasFewSources, planScope } from "./scope.js";

export interface ProjectOptions {
  /** The check runs in an app's own repository, and covers that checkout alone. */
  readonly inApp?: boolean;
  /** The command was not aimed at this project, so a checkout that is elsewhere is only warned of. */
  readonly incidental?: boolean;
}

async function warnOfIgnored(
  { view }: Context,
  { checkout, manifestFile }: CheckoutRecord,
  files: readonly string[],
): Promise<Diagnostic[]> {
  const repository =
    view.form === "working" &&
    !view.cloneAround(checkout.folder) &&
    findRepository(checkout.folder);
  if (!repository || files.length === 0) return [];
  const realFolder = memoizeByText(realPath);
  const paths = [...files, manifestFile].map((file) =>
    join(realFolder(dirname(file)), basename(file)),
  );
  try {
    const [first, ...rest] = (await unlessGitIsMissing(ignoredAmong(repository, paths))) ?? [];
    if (first === undefined) return [];
    const message = `Git ignores ${displayPath(first)}${rest.length > 0 ? ` and ${count(rest.length, "more generated file")}` : ""}, so CI will find it missing.`;
    return [warning("ignored-output", undefined, message, "Take it out of .gitignore.")];
  } catch (thrown) {
    // The verdict on a working tree does not depend on git.
    return diagnosticsOf(thrown).map(asWarning);
  }
}

function originFor(
  { project }: Sources,
  { checkout, manifest }: CheckoutRecord,
  inApp: boolean,
): Origin {
  const stated = originOf(project, checkout.name);
  // A copy of the sources outside their own repository does not know where whip.yml is in it.
  const knowsConfig = !inApp && findRepository(project.root) !== undefined;
  return knowsConfig ? stated : { ...stated, config: manifest?.config ?? stated.config };
}

async function compareWithPlan(
  context: Context,
  sources: Sources,
  record: CheckoutRecord,
  { plan, paths }: ScopedPlan,
  inApp: boolean,
): Promise<CheckResult> {
  const { project } = sources;
  const { checkout } = record;
  const planned = plan.files.filter((file) => file.checkout === checkout.name);
  const comparison: Comparison = {
    project: project.name,
    record,
    origin: originFor(sources, record, inApp),
    expected: planned.map(entryOf),
    sources,
    inUse: () => filesInUse(plan),
    paths: paths?.get(checkout.name),
  };
  const known = [
    ...planned.map(({ file }) => file),
    ...[...recordedPaths(record)].map((path) => join(checkout.folder, path)),
  ];
  const { changes, view } = context;
  const [{ findings, diagnostics, checked }, ignored, strays] = await Promise.all([
    compareCheckout(context, comparison),
    warnOfIgnored(
      context,
      record,
      planned.map(({ file }) => file),
    ),
    findStrays(view.outputs, project, checkout, known, changes && ((file) => changes.has(file))),
  ]);
  const drift = await withRemedies(context, comparison, findings, { inApp });
  return { drift, diagnostics: [...diagnostics, ...ignored, ...strays], notes: [], checked };
}

/** Errors for the sources that the manifests name and that cannot be read, as far as the change concerns them. */
async function unavailableIn(
  { view }: Context,
  { project, inputs }: Sources,
  records: readonly CheckoutRecord[],
  { paths }: ScopedPlan,
): Promise<Diagnostic[]> {
  const entries = records.flatMap(({ checkout, listed }) =>
    [...listed.values()].filter(({ path }) => paths?.get(checkout.name)?.has(path) ?? true),
  );
  return [
    ...(
      await findUnavailableSources(project, inputs, entries, { onDisk: view.form === "working" })
    ).values(),
  ];
}

/** Adds the drift outside a change's scope, which never fails. */
function withNotices(result: CheckResult, whole: CheckResult): CheckResult {
  const named = new Set(result.drift.map(({ file }) => file));
  const notices = whole.drift
    .filter(({ file }) => !named.has(file))
    .map((drift) => ({ ...drift, fails: false }));
  const errors = whole.diagnostics.filter(({ severity }) => severity === "error");
  const broken = new Set(errors.flatMap(({ span }) => span?.source.path ?? []));
  return {
    ...result,
    drift: [...result.drift, ...notices],
    notes: [
      ...result.notes,
      ...[...broken].map((path) => `${path} has errors, but not by this change.`),
    ],
    checked: Math.max(result.checked, whole.checked),
  };
}

export async function checkAgainstSources(
  context: Context,
  declared: Project,
  { inApp = false, incidental = false }: ProjectOptions,
): Promise<CheckResult> {
  const { view, request } = context;
  if (declared.outputs.length === 0 && request.hook === undefined && !incidental)
    throw nothingToDo();
  const { checkouts, ...remarks } = await coveredCheckouts(context, declared, incidental);
  const project = narrowedTo(declared, checkouts);
  const [inputs, records] = await Promise.all([
    readInputs(view.sources, project),
    Promise.all(checkouts.map((checkout) => readRecord(context, project.name, checkout))),
  ]);
  const log = new WriteLog(project.root);
  for (const { manifest } of records) await requireOwnManifest(manifest, project, inputs, log);

  const [sources, planner] = [{ project, inputs }, new Planner(view.sources)];
  const compareAll = async (scoped: ScopedPlan): Promise<CheckResult> => {
    const diagnostics = [
      ...scoped.plan.diagnostics,
      ...(await unavailableIn(context, sources, records, scoped)),
    ];
    const compared = hasErrors(diagnostics)
      ? []
      : await Promise.all(
          records.map((record) => compareWithPlan(context, sources, record, scoped, inApp)),
        );
    return combine([{ ...NOTHING, diagnostics }, ...compared]);
  };
  const scoped = await planScope(context, planner, sources, records);
  const result = combine([{ ...NOTHING, ...remarks }, await compareAll(scoped)]);
  // Drift that the change did not bring is named only where that costs nothing.
  if (!scoped.paths || !hasFewSources(sources) || hasErrors(result.diagnostics)) return result;
  return withNotices(
    result,
    await compareAll({ plan: await planner.plan(project, { given: inputs }) }).catch(
      resultOfFailure,
    ),
  );
}
